// Package source fetches what a specimen is read from, and tells whether that has changed since.
package source

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"hash/crc32"
	"strings"

	"xrph/internal/budget"
	"xrph/internal/input/format"
	"xrph/internal/store"
)

// A Version names a source's content by its checksum, and by the stamp that saves reading it again.
// It is empty for a source that could not be read.
type Version string

func (v Version) parts() (checksum, stamp string) {
	checksum, stamp, _ = strings.Cut(string(v), " ")
	return checksum, stamp
}

// SameContent reports whether two versions differ at most by a touch or a copy.
func (v Version) SameContent(other Version) bool {
	a, _ := v.parts()
	b, _ := other.parts()
	return a == b
}

// Fetch returns the bytes that the first stage receives: those of a file, or [format.Folder]. It calls
// admit as [store.ReadWith] does. Any other files of the source are left to [PlaceOf].
func Fetch(ctx context.Context, l store.Location, admit func(size int64) error) ([]byte, error) {
	data, _, err := store.ReadWith(ctx, l, admit)
	return orFolder(ctx, l, data, err)
}

// View is [Fetch] for one source alone, by [store.View].
func View(ctx context.Context, l store.Location) ([]byte, error) {
	data, err := store.View(ctx, l)
	return orFolder(ctx, l, data, err)
}

// orFolder looks below a location that gave no bytes. A bucket may mark a folder with an empty object,
// or grant access only below it.
func orFolder(ctx context.Context, l store.Location, data []byte, err error) ([]byte, error) {
	if len(data) > 0 || err != nil && !errors.Is(err, store.ErrNotFound) && !errors.Is(err, store.ErrForbidden) {
		return data, err
	}
	for _, listErr := range store.List(ctx, l) {
		if listErr == nil {
			return []byte(format.Folder), nil
		}
		return data, cmp.Or(ifItStops(ctx, listErr), err)
	}
	return data, err
}

// Read is [Fetch], with the version of all the source's files.
func Read(ctx context.Context, l store.Location, admit func(size int64) error) ([]byte, Version, error) {
	data, info, err := store.ReadWith(ctx, l, admit)
	if data, err = orFolder(ctx, l, data, err); err != nil {
		return nil, "", err
	}
	version, err := Sighting{Location: l}.versionOf(ctx, data[:min(len(data), format.MaxHeader)], crc32.ChecksumIEEE(data), info)
	return data, version, err
}

// StopsRun tells a fault that would hit every source from one that belongs to a single one.
func StopsRun(ctx context.Context, err error) bool {
	return err != nil && (ctx.Err() != nil || errors.Is(err, store.ErrUnavailable) ||
		errors.Is(err, store.ErrDenied) && !errors.Is(err, store.ErrForbidden))
}

// A Sighting is a source as it was once read.
type Sighting struct {
	Location store.Location
	Version  Version
}

// Revisit returns the version that each source has now. It reads only those with a new stamp, and
// holds none of them in memory. known has the stamps that the caller has just seen.
func Revisit(ctx context.Context, earlier []Sighting, known map[store.Location]string) ([]Version, error) {
	listed, now := listStamps(ctx, earlier, known), make([]Version, len(earlier))
	return now, budget.Each(ctx, len(earlier), func(ctx context.Context, i int) (err error) {
		s := earlier[i]
		if now[i], err = s.revisit(ctx, cmp.Or(known[s.Location], listed[s.Location])); StopsRun(ctx, err) {
			return err
		}
		return nil
	})
}

func (s Sighting) revisit(ctx context.Context, listedStamp string) (Version, error) {
	_, stamp := s.Version.parts()
	if stamp != "" && stamp == listedStamp {
		return s.Version, nil
	}
	if info, err := store.Stat(ctx, s.Location); err == nil && info.Stamp == stamp {
		return s.Version, nil
	}
	checksum, start, info, err := scan(ctx, s.Location)
	if start, err = orFolder(ctx, s.Location, start, err); err != nil {
		return "", err
	}
	return s.versionOf(ctx, start, checksum, info)
}

// versionOf returns the version of a source that begins with start.
func (s Sighting) versionOf(ctx context.Context, start []byte, checksum uint32, info store.Info) (_ Version, err error) {
	var p parts
	if string(start) == format.Folder {
		p, err = partsWithin(ctx, s.Location)
	} else if names := format.Parts(s.Location.Base(), start); names != nil {
		p, err = partsBeside(ctx, s.Location, info, names)
	} else {
		return Version(fmt.Sprintf("%08x %s", checksum, info.Stamp)), nil
	}
	if err != nil {
		return "", err
	}
	return p.version(ctx, s.Version)
}

// A listing is worth its while for a bucket's folder with this many sources, and for as long as one
// object in this many is a source.
const worthListing = 20

// listStamps learns what stamps it can by the thousand, rather than by a request for each.
func listStamps(ctx context.Context, sources []Sighting, known map[store.Location]string) map[store.Location]string {
	counts := map[store.Location]int{}
	for _, s := range sources {
		if !s.Location.IsLocal() && known[s.Location] == "" {
			counts[s.Location.Dir()]++
		}
	}
	stamps := map[store.Location]string{}
	for folder, wanted := range counts {
		if wanted < worthListing {
			continue
		}
		seen := 0
		for o, err := range store.List(ctx, folder) {
			if seen++; err != nil || seen > worthListing*wanted {
				break
			}
			stamps[folder.Join(o.Path)] = o.Stamp
		}
	}
	return stamps
}
