// Package source fetches what a specimen is read from, and tells whether that has changed since.
package source

import (
	"context"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"strings"

	"xrph/internal/store"
)

// A Version names a source's content by its checksum, and by the stamp that saves reading it again.
// It is empty for a source that could not be read.
type Version string

func versionOf(checksum uint32, info store.Info) Version {
	return Version(fmt.Sprintf("%08x %s", checksum, info.Stamp))
}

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

// Read returns the bytes that the first stage receives. It calls admit as [store.ReadWith] does.
func Read(ctx context.Context, l store.Location, admit func(size int64) error) ([]byte, Version, error) {
	data, info, err := store.ReadWith(ctx, l, admit)
	if err != nil {
		return nil, "", err
	}
	return data, versionOf(crc32.ChecksumIEEE(data), info), nil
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
// holds none of them in memory.
func Revisit(ctx context.Context, earlier []Sighting) ([]Version, error) {
	listed, now := listStamps(ctx, earlier), make([]Version, len(earlier))
	return now, store.Each(ctx, len(earlier), func(ctx context.Context, i int) (err error) {
		if now[i], err = earlier[i].revisit(ctx, listed[earlier[i].Location]); StopsRun(ctx, err) {
			return err
		}
		return nil
	})
}

func (s Sighting) revisit(ctx context.Context, listedStamp string) (now Version, err error) {
	_, stamp := s.Version.parts()
	if stamp != "" && stamp == listedStamp {
		return s.Version, nil
	}
	if info, err := store.Stat(ctx, s.Location); err == nil && info.Stamp == stamp {
		return s.Version, nil
	}
	err = store.Scan(ctx, s.Location, func(r io.Reader, info store.Info) error {
		sum := crc32.NewIEEE()
		_, err := io.Copy(sum, r)
		if err == nil {
			now = versionOf(sum.Sum32(), info)
		}
		return err
	})
	return now, err
}

// A listing is worth its while for a bucket's folder with this many sources, and for as long as one
// object in this many is a source.
const worthListing = 20

// listStamps learns what stamps it can by the thousand, rather than by a request for each.
func listStamps(ctx context.Context, sources []Sighting) map[store.Location]string {
	counts := map[store.Location]int{}
	for _, s := range sources {
		if !s.Location.IsLocal() {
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
