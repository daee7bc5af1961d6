package store

import (
	"cmp"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"sync"
	"syscall"
	"unicode/utf8"

	"gocloud.dev/blob"
	"gocloud.dev/blob/fileblob"
)

// disk is the local file system. Files are read through fileblob. The rest is done here, because
// fileblob rewrites some names, reserves others, and neither syncs nor follows links.
type disk struct{}

func (d disk) read(ctx context.Context, l Location, consume func(io.Reader, Info) error) error {
	// Opening a named pipe would block, so look first.
	if _, err := d.stat(ctx, l); err != nil {
		return err
	}
	r, file, err := openFile(ctx, l.file())
	if err != nil {
		return explain(err)
	}
	defer func() { _ = r.Close() }()
	info, err := describe(file.Stat())
	if err != nil {
		return err
	}
	// Given the chance, gocloud would do any copying, with a fresh MiB for each file.
	return consume(struct{ io.Reader }{r}, info)
}

// openFile opens a file through fileblob, or directly if fileblob would mistake its name or
// stumbles over a neighbour called NAME.attrs. Closing the reader closes the file.
func openFile(ctx context.Context, path string) (r io.ReadCloser, file *os.File, err error) {
	if name := filepath.Base(path); isPlainKey(name) {
		var b *blob.Bucket
		if b, err = openFolder(filepath.Dir(path)); err == nil {
			expose := func(as func(any) bool) error { as(&file); return nil }
			r, err = b.NewReader(ctx, name, &blob.ReaderOptions{BeforeRead: expose})
		}
		if err == nil {
			return r, file, nil
		}
	}
	file, err = os.Open(path)
	return file, file, err
}

// isPlainKey reports whether fileblob takes name as it stands.
func isPlainKey(name string) bool {
	isControl := func(r rune) bool { return r < ' ' }
	return utf8.ValidString(name) && !strings.Contains(name, "__0x") && !strings.ContainsFunc(name, isControl)
}

// openFolders keeps the buckets of a few folders, because opening one costs more than reading a
// small file. They hold no handle, so none needs closing.
var openFolders = struct {
	sync.Mutex
	buckets map[string]*blob.Bucket
}{buckets: map[string]*blob.Bucket{}}

const mostOpenFolders = 64

func openFolder(folder string) (*blob.Bucket, error) {
	openFolders.Lock()
	defer openFolders.Unlock()
	if b := openFolders.buckets[folder]; b != nil {
		return b, nil
	}
	b, err := fileblob.OpenBucket(folder, nil)
	if err != nil {
		return nil, err
	}
	if len(openFolders.buckets) == mostOpenFolders {
		clear(openFolders.buckets)
	}
	openFolders.buckets[folder] = b
	return b, nil
}

func (disk) stat(_ context.Context, l Location) (Info, error) {
	return describe(os.Stat(l.file()))
}

func describe(file fs.FileInfo, err error) (Info, error) {
	switch {
	case err != nil:
		return Info{}, explain(err)
	case file.IsDir():
		return Info{}, problem{ErrNotFound, "a folder, not a file"}
	case !file.Mode().IsRegular():
		return Info{}, errors.New("a pipe or device: save its content as a file")
	}
	return infoOf(file), nil
}

func infoOf(file fs.FileInfo) Info {
	return Info{Size: file.Size(), Stamp: fmt.Sprintf("%d-%d", file.Size(), file.ModTime().UnixNano())}
}

func (disk) write(_ context.Context, l Location, content *io.SectionReader, permit func() error) error {
	if err := replaceFile(l.file(), fromStart(content), permit); err != nil {
		return fmt.Errorf("cannot write: %w", withRemedy(err))
	}
	return nil
}

// replaceFile syncs data under a hidden name, gives it its own name, and syncs that.
func replaceFile(path string, data io.Reader, permit func() error) error {
	folder := filepath.Dir(path)
	if err := makeFolder(folder); err != nil {
		return err
	}
	partial := filepath.Join(folder, partialPrefix+rand.Text())
	err := writeSynced(partial, data)
	if err == nil {
		err = permit()
	}
	if err == nil {
		err = os.Rename(partial, path)
	}
	if err != nil {
		_ = os.Remove(partial)
		return err
	}
	return syncFolder(folder)
}

func writeSynced(path string, data io.Reader) error {
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	if _, err = io.Copy(file, data); err == nil {
		err = file.Sync()
	}
	return cmp.Or(err, file.Close())
}

// makingFolders keeps one writer from relying on a folder that another has yet to sync.
var makingFolders sync.Mutex

// makeFolder is os.MkdirAll that syncs the parent of each folder it makes.
func makeFolder(folder string) error {
	makingFolders.Lock()
	defer makingFolders.Unlock()
	existing := folder
	for isMissing(existing) && existing != filepath.Dir(existing) {
		existing = filepath.Dir(existing)
	}
	err := os.MkdirAll(folder, 0o777)
	for ; err == nil && folder != existing; folder = filepath.Dir(folder) {
		err = syncFolder(filepath.Dir(folder))
	}
	return err
}

func isMissing(path string) bool {
	_, err := os.Stat(path)
	return errors.Is(err, fs.ErrNotExist)
}

// syncFolder makes a folder's names durable, where the system can.
func syncFolder(folder string) error {
	if runtime.GOOS == "windows" {
		return nil
	}
	f, err := os.Open(folder)
	if err != nil {
		return err
	}
	defer func() { _ = f.Close() }()
	if err = f.Sync(); errors.Is(err, syscall.EINVAL) || errors.Is(err, errors.ErrUnsupported) {
		return nil
	}
	return err
}

func (disk) remove(_ context.Context, l Location) error {
	if err := os.Remove(l.file()); err != nil {
		return explain(err)
	}
	// A power cut must not bring back a file that vouches for others.
	return explain(syncFolder(l.Dir().file()))
}

// explain words an error of the operating system, and tells a missing file from other faults.
func explain(err error) error {
	if isAbsence(err) {
		return problem{ErrNotFound, "no such file"}
	}
	return withRemedy(err)
}

func isAbsence(err error) bool {
	return errors.Is(err, fs.ErrNotExist) || errors.Is(err, syscall.ENOTDIR)
}

// withRemedy strips an error of the operating system of its paths, and says what to do.
func withRemedy(err error) error {
	errno, ok := errors.AsType[syscall.Errno](err)
	if !ok {
		return err
	}
	switch errno {
	case syscall.ENOSPC, syscall.EDQUOT, syscall.EFBIG:
		return fmt.Errorf("%w: free some space, or use another disk", errno)
	case syscall.EACCES, syscall.EPERM, syscall.EROFS:
		return fmt.Errorf("%w: check the permissions of the file and its folders", errno)
	case syscall.ENOTDIR, syscall.EEXIST, syscall.EISDIR:
		return fmt.Errorf("%w: a file or folder of the same name is in the way", errno)
	}
	return errno
}
