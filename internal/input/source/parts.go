package source

import (
	"bytes"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"maps"
	"path"
	"slices"
	"strings"

	"xrph/internal/budget"
	"xrph/internal/input/bundle"
	"xrph/internal/input/format"
	"xrph/internal/input/raster/zarr"
	"xrph/internal/store"
)

// parts are the files that a source of several is read from, with their stamps. One that is missing,
// or cannot be read, has an empty stamp.
type parts struct {
	root   store.Location
	stamps map[string]string
}

// partsWithin finds the files of a Zarr store's masks, or else the slices of a folder. Damage is
// not an error here: decode will meet it too, and the files up to it are the version.
func partsWithin(ctx context.Context, l store.Location) (parts, error) {
	f := &folder{ctx: ctx, root: l, stamps: map[string]string{}}
	p := parts{l, f.stamps}
	_, err := zarr.Find(f)
	if errors.Is(err, zarr.ErrNoStore) {
		var images []bundle.File
		images, err = format.Slices(f)
		p.stamps = map[string]string{}
		for _, image := range images {
			p.stamps[image.Name] = f.stamps[image.Name]
		}
	}
	maps.DeleteFunc(p.stamps, func(name, _ string) bool { // such as a file browser leaves
		return bundle.IsHidden(path.Base(name)) && !strings.HasPrefix(path.Base(name), ".z")
	})
	return p, ifItStops(ctx, err)
}

// partsBeside finds a header and the files that it names.
func partsBeside(ctx context.Context, l store.Location, header store.Info, names []string) (parts, error) {
	stamps := make([]string, len(names))
	err := budget.Each(ctx, len(names), func(ctx context.Context, i int) error {
		info, err := store.Stat(ctx, l.Dir().Join(names[i]))
		stamps[i] = info.Stamp
		return ifItStops(ctx, err)
	})
	p := parts{l.Dir(), map[string]string{l.Base(): header.Stamp}}
	for i, name := range names {
		p.stamps[name] = stamps[i]
	}
	return p, err
}

func ifItStops(ctx context.Context, err error) error {
	if StopsRun(ctx, err) {
		return err
	}
	return nil
}

// version returns earlier if no stamp has changed since. Otherwise local files are read for their
// checksums, so that a touch is no change. In a bucket that would double the requests, and so the
// stamps stand for the content.
func (p parts) version(ctx context.Context, earlier Version) (Version, error) {
	names := slices.Sorted(maps.Keys(p.stamps))
	marks := make([]string, len(names))
	for i, name := range names {
		marks[i] = p.stamps[name]
	}
	stamp := "parts-" + digest(names, marks)
	if _, known := earlier.parts(); known == stamp {
		return earlier, nil
	}
	if p.root.IsLocal() {
		err := budget.Each(ctx, len(names), func(ctx context.Context, i int) error {
			checksum, _, _, err := scan(ctx, p.root.Join(names[i]))
			if marks[i] = fmt.Sprint(checksum); err != nil {
				marks[i] = ""
			}
			return ifItStops(ctx, err)
		})
		if err != nil {
			return "", err
		}
	}
	for i, name := range names {
		if marks[i] == "" && p.stamps[name] != "" {
			stamp = "unread" // so that it is looked at again, though only its permissions change
		}
	}
	return Version(digest(names, marks) + " " + stamp), nil
}

func digest(names, marks []string) string {
	sum := sha256.New()
	for i, name := range names {
		fmt.Fprintf(sum, "%q %q\n", name, marks[i])
	}
	return fmt.Sprintf("%x", sum.Sum(nil)[:8])
}

// scan returns a file's checksum and as much of its start as may name other files. It holds no more.
func scan(ctx context.Context, l store.Location) (checksum uint32, start []byte, info store.Info, err error) {
	err = store.Scan(ctx, l, func(r io.Reader, found store.Info) error {
		var head bytes.Buffer
		_, err := head.ReadFrom(io.LimitReader(r, format.SniffLength))
		if err == nil && format.IsHeader(head.Bytes()) {
			_, err = head.ReadFrom(io.LimitReader(r, format.MaxHeader-format.SniffLength))
		}
		sum := crc32.NewIEEE()
		if start = head.Bytes(); err == nil {
			_, err = io.Copy(sum, io.MultiReader(bytes.NewReader(start), r))
		}
		checksum, info = sum.Sum32(), found
		return err
	})
	return checksum, start, info, err
}
