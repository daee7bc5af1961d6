package store

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
)

func (disk) list(ctx context.Context, l Location, enter func(string) bool, found func(Object) bool) error {
	root, err := os.Stat(l.file())
	if isAbsence(err) || err == nil && !root.IsDir() {
		return nil
	}
	if err != nil {
		return withRemedy(err)
	}
	err = walk{root: l.file(), enter: enter, found: found}.folder(ctx, ".", []fs.FileInfo{root})
	if errors.Is(err, fs.SkipAll) {
		return nil
	}
	return err
}

// A walk lists a local folder. fileblob's own listing would not do: it hides unreadable folders,
// stops at links, and starts from the top again for each page.
type walk struct {
	root  string
	enter func(folder string) bool
	found func(Object) bool
}

// folder visits all that is in the folder rel. trail holds it and the folders that lead to it.
func (w walk) folder(ctx context.Context, rel string, trail []fs.FileInfo) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	entries, err := os.ReadDir(filepath.Join(w.root, rel))
	if err != nil && !isAbsence(err) {
		return fmt.Errorf("cannot list the folder %q: %w", rel, withRemedy(err))
	}
	for _, entry := range entries {
		if err := w.visit(ctx, path.Join(rel, entry.Name()), trail); err != nil {
			return err
		}
	}
	return nil
}

func (w walk) visit(ctx context.Context, rel string, trail []fs.FileInfo) error {
	name := filepath.Join(w.root, rel)
	file, err := os.Stat(name)
	switch {
	case err != nil:
		if _, err := os.Lstat(name); isAbsence(err) {
			return nil // It was removed a moment ago.
		}
		return w.report(Object{Path: rel}) // Reading it will say what is wrong, as for a broken link.
	case file.Mode().IsRegular():
		return w.report(Object{rel, infoOf(file)})
	case file.IsDir() && !leadsBack(file, trail) && w.enter(rel):
		return w.folder(ctx, rel, append(trail, file))
	}
	return nil
}

func (w walk) report(o Object) error {
	if !w.found(o) {
		return fs.SkipAll
	}
	return nil
}

func leadsBack(folder fs.FileInfo, trail []fs.FileInfo) bool {
	return slices.ContainsFunc(trail, func(above fs.FileInfo) bool { return os.SameFile(folder, above) })
}
