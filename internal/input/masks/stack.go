package masks

import (
	"errors"
	"fmt"
	"reflect"

	"xrph/internal/input/raster"
)

// arrange leaves the file with a page for each frame to be read.
func arrange(file *raster.File, stack string) error {
	solid := file.Page(0).Depth > 0
	switch {
	case file.Pages > raster.MaxSide:
		return fmt.Errorf("the file has more than the limit of %d pages: split it", raster.MaxSide)
	case stack == asFrames, solid && file.Pages == 1:
		return nil
	case solid:
		return fmt.Errorf("the file has %d volumes: add --stack frames", file.Pages)
	case stack == asVolume && (file.Pages > 1 || file.Stack):
		return pile(file)
	case stack == asVolume:
		file.Warnings = append(file.Warnings, warnOnePage)
	case file.Pages > 1:
		return fmt.Errorf("the file has %d pages: add --stack frames or --stack volume", file.Pages)
	}
	return nil
}

// pile makes the pages the slices of one volume.
func pile(file *raster.File) error {
	if file.Mixed {
		return errors.New("the pages run over several of depth, time and channel, so they are no one volume: save one volume a file, or use --stack frames")
	}
	page, volume := file.Page, file.Page(0)
	for z := range file.Pages {
		slice := page(z)
		if !reflect.DeepEqual(slice.Layout, volume.Layout) {
			return fmt.Errorf("page %d differs from page 0 in size, type or palette, so they are no one volume: use --stack frames", z)
		}
		volume.Scratch = max(volume.Scratch, slice.Scratch)
	}
	volume.Depth = file.Pages
	volume.Decode = raster.Streamed(func(yield func([]byte) error) error {
		for z := range volume.Depth {
			rows, err := page(z).Decode()
			if err != nil {
				return err
			}
			if err := rows(yield); err != nil {
				return err
			}
		}
		return nil
	})
	file.Pages, file.Page = 1, func(int) raster.Image { return volume }
	return nil
}
