package manifest

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path"
	"slices"
	"strings"

	"golang.org/x/sync/errgroup"

	"xrph/internal/store"
)

// addFolder adds the images below root, each under its path from there.
// It reports false if there is no file at all.
func (ld *loader) addFolder(ctx context.Context, input string, root store.Location) (found bool, err error) {
	skippedBefore := ld.Skipped
	files, err := ld.find(ctx, root, everything)
	if err != nil || len(files) == 0 && ld.Skipped == skippedBefore {
		return false, err
	}
	for _, file := range files {
		if isTable(file) && strings.EqualFold(strings.TrimSuffix(file, path.Ext(file)), "manifest") {
			ld.warn("%s was read as a folder, so the %s in it was not used: to use it, name it as the input", input, file)
		}
	}
	return true, ld.addImages(ctx, input, root, "", files)
}

// find returns the sorted paths below root that match p. It counts the hidden ones as skipped.
func (ld *loader) find(ctx context.Context, root store.Location, p pattern) ([]string, error) {
	hidden := map[string]bool{}
	isShown := func(rel string) bool {
		if name := path.Base(rel); isHidden(name) && !p.asksFor(name) {
			hidden[rel] = true
		}
		return !hidden[rel]
	}
	enter := func(folder string) bool {
		return p.mayMatchBelow(folder) && !ld.isExcluded(root.Join(folder)) && isShown(folder)
	}
	var files []string
	for file, err := range store.ListWhere(ctx, root, enter) {
		if err != nil {
			return nil, err
		}
		if p.matches(file.Path) && isShown(file.Path) {
			files = append(files, file.Path)
		}
	}
	ld.Skipped += len(hidden)
	slices.Sort(files)
	return files, nil
}

func (ld *loader) isExcluded(folder store.Location) bool {
	folder.Options = ld.options.Exclude.Options
	return folder == ld.options.Exclude
}

// addImages adds those of files, paths below root, that may be images. Each id starts with idPrefix.
func (ld *loader) addImages(ctx context.Context, input string, root store.Location, idPrefix string, files []string) error {
	images, err := keepImages(ctx, root, files)
	if err != nil {
		return err
	}
	if len(images) == 0 {
		return fmt.Errorf("%s has no images, only hidden or other files: the formats are PNG, TIFF, GIF, JPEG, BMP, Netpbm, .npy, NIfTI and NRRD", input)
	}
	ld.Skipped += len(files) - len(images)
	for _, file := range images {
		if err := ld.add(Entry{ID: escapeInvalid(idPrefix + file), Source: root.Join(file)}, origin{input: input}); err != nil {
			return err
		}
	}
	return nil
}

// concurrentPeeks hides a bucket's latency when many names say nothing about their files.
const concurrentPeeks = 32

// keepImages drops the files that are plainly not images: by name, or else because they are text.
func keepImages(ctx context.Context, root store.Location, files []string) ([]string, error) {
	keep := make([]bool, len(files))
	peeks, ctx := errgroup.WithContext(ctx)
	peeks.SetLimit(concurrentPeeks)
	for i, file := range files {
		if keep[i] = hasImageExtension(file); !keep[i] && !hasOtherExtension(file) {
			peeks.Go(func() (err error) {
				keep[i], err = mayBeImage(ctx, root.Join(file))
				return err
			})
		}
	}
	if err := peeks.Wait(); err != nil {
		return nil, err
	}
	var images []string
	for i, file := range files {
		if keep[i] {
			images = append(images, file)
		}
	}
	return images, nil
}

// mayBeImage keeps a file that it cannot read, so that the run reports it as a failed specimen.
func mayBeImage(ctx context.Context, l store.Location) (bool, error) {
	start, err := store.Peek(ctx, l, sniffLength)
	if err != nil && (ctx.Err() != nil || errors.Is(err, store.ErrUnavailable)) {
		return false, err
	}
	return err != nil || !isText(start), nil
}

// nothingAt is the error for an input that is no file and has no file below it.
func nothingAt(input string, l store.Location) error {
	if !l.IsLocal() {
		return fmt.Errorf("%s: no such object, and none below it: check the key", input)
	}
	if folder, err := os.Stat(l.String()); err == nil && folder.IsDir() {
		return fmt.Errorf("%s has no images: the folder is empty", input)
	}
	return fmt.Errorf("%s: no such file or folder: check the path", input)
}
