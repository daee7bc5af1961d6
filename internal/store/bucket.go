package store

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strings"
	"sync/atomic"

	"gocloud.dev/blob"
)

const contentType = "application/octet-stream"

// pageSize is how many objects a request for a listing asks for.
var pageSize = 1000

// A bucket is an open bucket of one service.
type bucket struct {
	service
	blobs *blob.Bucket
	// exists is set once the bucket itself is known to be there.
	exists atomic.Bool
}

var (
	errNoObject = problem{ErrNotFound, "no such object"}
	errNoBucket = problem{ErrDenied, "no such bucket: check its name, or create it"}
	errNoKey    = problem{ErrNotFound, "a bucket, not an object"}
)

func (b *bucket) read(ctx context.Context, l Location, consume func(io.Reader, Info) error) error {
	return b.onObject(ctx, l, func(ctx context.Context, dog watchdog) error {
		r, err := b.blobs.NewReader(ctx, l.Path, &blob.ReaderOptions{BeforeRead: b.beforeRead})
		if err != nil {
			return err
		}
		defer func() { _ = r.Close() }()
		if r.Size() < 0 {
			return final{errors.New("the server did not state the object's size")}
		}
		return consume(dog.watch(r), b.describe(r.Size(), r.As))
	})
}

func (b *bucket) stat(ctx context.Context, l Location) (info Info, err error) {
	err = b.onObject(ctx, l, func(ctx context.Context, _ watchdog) error {
		attrs, err := b.blobs.Attributes(ctx, l.Path)
		if err == nil {
			info = b.describe(attrs.Size, attrs.As)
		}
		return err
	})
	return info, err
}

func (b *bucket) describe(size int64, as func(any) bool) Info {
	return Info{Size: size, Stamp: fmt.Sprintf("%d-%s", size, strings.Trim(b.version(as), `"`))}
}

func (b *bucket) write(ctx context.Context, l Location, content *io.SectionReader, permit func() error) error {
	if l.Path == "" {
		return errors.New("cannot write: the URL has no key after the bucket")
	}
	return b.onBucket(ctx, func(ctx context.Context, dog watchdog) error {
		dog.pause()
		if err := permit(); err != nil {
			return final{err}
		}
		options := blob.WriterOptions{ContentType: contentType}
		if b.uploadBuffer != nil {
			options.BufferSize = b.uploadBuffer(content.Size())
		}
		dog.allowUpload(content.Size())
		return b.blobs.Upload(ctx, l.Path, fromStart(content), &options)
	})
}

func (b *bucket) remove(ctx context.Context, l Location) error {
	return b.onObject(ctx, l, func(ctx context.Context, _ watchdog) error { return b.blobs.Delete(ctx, l.Path) })
}

func (b *bucket) list(ctx context.Context, l Location, enter func(string) bool, found func(Object) bool) error {
	prefix := l.Path
	if prefix != "" {
		prefix += "/"
	}
	for token := blob.FirstPageToken; len(token) > 0; {
		page, next, err := b.page(ctx, prefix, token, pageSize)
		if err != nil {
			return err
		}
		for _, o := range page {
			rel := strings.TrimPrefix(o.Key, prefix)
			isFolderMarker := strings.HasSuffix(o.Key, "/")
			if !isFolderMarker && canReach(rel, enter) && !found(Object{rel, b.describe(o.Size, o.As)}) {
				return nil
			}
		}
		token = next
	}
	return nil
}

func (b *bucket) page(ctx context.Context, prefix string, token []byte, size int) (page []*blob.ListObject, next []byte, err error) {
	err = b.onBucket(ctx, func(ctx context.Context, _ watchdog) error {
		page, next, err = b.blobs.ListPage(ctx, token, size, &blob.ListOptions{Prefix: prefix})
		return err
	})
	return page, next, err
}

// canReach reports whether enter admits every folder above the file rel.
func canReach(rel string, enter func(folder string) bool) bool {
	for i := range len(rel) {
		if rel[i] == '/' && !enter(rel[:i]) {
			return false
		}
	}
	return true
}

// onBucket makes a request for which "not found" can only mean the bucket.
func (b *bucket) onBucket(ctx context.Context, req request) error {
	err := b.retry(ctx, req)
	if err == nil {
		b.exists.Store(true)
	}
	if errors.Is(err, errNoObject) {
		return errNoBucket
	}
	return err
}

// onObject makes a request about the object at l. Services answer alike for a missing object and a
// missing bucket, so until some request has succeeded, a second one tells them apart.
func (b *bucket) onObject(ctx context.Context, l Location, req request) error {
	if l.Path == "" {
		return errNoKey
	}
	err := b.retry(ctx, req)
	if errors.Is(err, errNoObject) && !b.exists.Load() {
		if _, _, err := b.page(ctx, l.Path, blob.FirstPageToken, 1); errors.Is(err, errNoBucket) {
			return err
		}
	}
	if err == nil {
		b.exists.Store(true)
	}
	return err
}
