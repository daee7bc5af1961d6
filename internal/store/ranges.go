package store

import (
	"context"
	"os"
)

// View returns the file at l, as [Read] does. A large local file is mapped into memory instead, so
// that only the ranges that are looked at are read. The data is read-only, and the mapping lasts as
// long as the process, so View is for a command that reads one file.
func View(ctx context.Context, l Location) ([]byte, error) {
	const large = 16 << 20
	if l.IsLocal() {
		if info, err := os.Stat(l.Path); err == nil && info.Mode().IsRegular() && info.Size() >= large {
			if data, err := mapFile(l.Path, int(info.Size())); err == nil {
				return data, nil
			}
		}
	}
	data, _, err := Read(ctx, l)
	return data, err
}
