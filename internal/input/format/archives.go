package format

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"path"
	"slices"

	"github.com/dustin/go-humanize"
	"github.com/klauspost/compress/gzip"

	"xrph/internal/input/bundle"
	"xrph/internal/input/lenient"
	"xrph/internal/input/outline/imagej"
	"xrph/internal/input/raster"
	"xrph/internal/input/raster/npy"
	"xrph/internal/input/raster/zarr"
)

func openZip(data []byte, r Request) (Contents, error) {
	archive, err := bundle.OpenZip(data)
	if err != nil {
		return Contents{}, err
	}
	members, _ := archive.List(".") // Only memory is read.
	only := func(keep func(bundle.File) bool) []bundle.File {
		return slices.DeleteFunc(slices.Clone(members), func(f bundle.File) bool { return !keep(f) })
	}
	isMarker := func(f bundle.File) bool { return zarr.IsMarker(f.Name) }
	switch rois, saved := only(imagej.IsMember), only(npy.IsMember); {
	case slices.ContainsFunc(members, isMarker):
		return openFolder(archive, r)
	case len(rois) > 0:
		return drawing(imagej.OpenSet(archive, rois))
	case r.Slices && extension(r.Name) != ".npz" && len(members) > 1:
		return openFolder(archive, r)
	case len(saved) > 0 && len(saved) == len(members):
		return arrays(npy.OpenArchive(archive, saved, r.Stack))
	case len(members) != 1:
		return Contents{}, fmt.Errorf("the content is a Zip archive of %d files: unpack it, or add --stack slices if they are those of a volume", len(members))
	}
	r.Place = Place{Name: path.Base(members[0].Name)}
	return openPacked(func() (io.Reader, error) { return archive.Open(members[0].Name) }, members[0].Size, r)
}

func openGzip(data []byte, r Request) (Contents, error) {
	if extension(r.Name) == ".gz" {
		r.Name = r.Name[:len(r.Name)-len(".gz")]
	}
	return openPacked(func() (io.Reader, error) { return gzip.NewReader(bytes.NewReader(data)) }, -1, r)
}

// openPacked unpacks a file whole, but not before its start has shown a format that is read, and its
// size is known to be within the limit. A size of -1 is found by a pass that keeps nothing.
func openPacked(stream func() (io.Reader, error), size int64, r Request) (Contents, error) {
	r.packed = true
	broken := func(err error) error {
		if err == nil {
			return nil
		}
		return fmt.Errorf("its gzip or Zip layer cannot be unpacked: %w", raster.Broken(err))
	}
	pass := func(to io.Writer, n int64) (int64, error) {
		from, err := stream()
		if err != nil {
			return 0, broken(err)
		}
		n, err = io.Copy(to, io.LimitReader(from, n))
		return n, broken(err)
	}
	var start bytes.Buffer
	if _, err := pass(&start, SniffLength*4); err != nil {
		return Contents{}, err
	}
	if readerOf(start.Bytes()) < 0 && !lenient.IsJSON(start.Bytes()) {
		return Contents{}, refusal(r.Name, start.Bytes())
	}
	var err error
	if size < 0 {
		size, err = pass(io.Discard, r.MaxUnpacked+1)
	}
	if err == nil && size > r.MaxUnpacked {
		err = fmt.Errorf("the file unpacks to more than the limit of %s: unpack it, or raise --max-pixels", humanize.IBytes(uint64(r.MaxUnpacked)))
	}
	if err != nil {
		return Contents{}, err
	}
	whole := bytes.NewBuffer(make([]byte, 0, size+bytes.MinRead))
	if _, err := pass(whole, size+1); err != nil {
		return Contents{}, err
	}
	return Open(whole.Bytes(), r)
}

func openFolder(files bundle.Files, r Request) (Contents, error) {
	switch file, err := zarr.Open(files, r.Stack); {
	case !errors.Is(err, zarr.ErrNoStore):
		return arrays(file, err)
	case !r.Slices:
		return Contents{}, errors.New("this is a folder, and no Zarr store: add --stack slices if its images are those of a volume, or else name each of them")
	}
	return arrays(openSlices(files, r))
}
