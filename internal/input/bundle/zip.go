package bundle

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"slices"
	"strings"

	"github.com/klauspost/compress/flate"

	"xrph/internal/input/raster"
)

// IsZip reports whether data starts as a Zip archive does.
func IsZip(data []byte) bool {
	return bytes.HasPrefix(data, []byte("PK\x03\x04")) || bytes.HasPrefix(data, []byte("PK\x05\x06"))
}

// A Zip is the files of an archive in memory. It lists them in the archive's order.
type Zip struct {
	data    []byte
	members []*zip.File
	byName  map[string]*zip.File // of equal names the last, which is how zarr rewrites a file
}

// OpenZip reads an archive's directory. If all of it lies in one folder, that folder is the top.
func OpenZip(data []byte) (*Zip, error) {
	r, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) { // Nothing is written, so no name can harm.
		return nil, raster.Broken(err)
	}
	r.RegisterDecompressor(zip.Deflate, flate.NewReader)
	members := slices.DeleteFunc(r.File, func(f *zip.File) bool {
		f.Name = strings.TrimPrefix(strings.ReplaceAll(f.Name, `\`, "/"), "./")
		return f.Name == "" || strings.HasSuffix(f.Name, "/") || strings.HasPrefix(f.Name, "__MACOSX/") || strings.HasSuffix(f.Name, ".DS_Store")
	})
	z, top := &Zip{data: data, byName: map[string]*zip.File{}}, sharedFolder(members)
	for _, f := range members {
		f.Name = f.Name[len(top):]
		z.byName[f.Name] = f
	}
	z.members = slices.DeleteFunc(members, func(f *zip.File) bool { return z.byName[f.Name] != f })
	return z, nil
}

func sharedFolder(members []*zip.File) string {
	if len(members) == 0 {
		return ""
	}
	folder := members[0].Name
	for _, f := range members {
		for folder != "" && (!strings.HasSuffix(folder, "/") || !strings.HasPrefix(f.Name, folder)) {
			folder = folder[:len(folder)-1]
		}
	}
	return folder
}

// List implements [Files].
func (z *Zip) List(folder string) ([]File, error) {
	var files []File
	for _, f := range z.members {
		if folder == "." || strings.HasPrefix(f.Name, folder+"/") {
			files = append(files, File{f.Name, sizeOf(f)})
		}
	}
	return files, nil
}

func sizeOf(f *zip.File) int64 { return int64(min(f.UncompressedSize64, 1<<62)) }

// Read implements [Files].
func (z *Zip) Read(name string, limit int64) ([]byte, error) {
	f := z.byName[name]
	if f == nil {
		return nil, fmt.Errorf("%s: %w", name, fs.ErrNotExist)
	}
	if sizeOf(f) > limit {
		return nil, TooLarge(name, limit)
	}
	return z.ReadRange(name, 0, sizeOf(f))
}

// ReadRange implements [Files]. The checksum is verified if the range is the whole file.
func (z *Zip) ReadRange(name string, offset, size int64) ([]byte, error) {
	const densest = 1032 // Deflate packs no more bytes than these into one
	f := z.byName[name]
	switch {
	case f == nil:
		return nil, fmt.Errorf("%s: %w", name, fs.ErrNotExist)
	case offset+size > sizeOf(f) || size/densest > int64(len(z.data)):
		return nil, raster.ErrCutOff
	case f.Method == zip.Store && size < sizeOf(f):
		start, err := f.DataOffset()
		if err != nil {
			return nil, raster.Broken(err)
		}
		return raster.Slice(z.data, int(start+offset), int(size))
	}
	r, err := z.Open(name)
	if err != nil {
		return nil, err
	}
	defer r.Close() //nolint:errcheck // Only memory is read.
	if _, err := io.CopyN(io.Discard, r, offset); err != nil {
		return nil, raster.Broken(err)
	}
	data := make([]byte, size)
	if _, err := io.ReadFull(r, data); err != nil || size < sizeOf(f) {
		return data, raster.Broken(err)
	}
	return data, raster.Finish(r)
}

// Open unpacks a listed file as it is read.
func (z *Zip) Open(name string) (io.ReadCloser, error) {
	const encrypted = 1
	f := z.byName[name]
	if f.Flags&encrypted != 0 || f.Method != zip.Store && f.Method != zip.Deflate {
		return nil, errors.New("a Zip archive with a password, or packed by another method than Deflate, is not supported: unpack it")
	}
	r, err := f.Open()
	return r, raster.Broken(err)
}
