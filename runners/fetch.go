package runners

import (
	"context"
	"errors"
	"fmt"
	"hash/crc32"
	"strings"

	"github.com/dustin/go-humanize"
	"golang.org/x/sync/errgroup"

	"xrph/internal/budget"
	"xrph/internal/input/manifest"
	"xrph/internal/store"
	"xrph/pipeline"
	"xrph/schemas"
)

// requestsAtOnce is how many small requests one task keeps in flight, to hide a bucket's latency.
const requestsAtOnce = 32

// fetchFn turns a shard into its inputs. It reads ahead as many files as the budget allows, all
// at once and before it takes a core, and reads the rest in their turn.
type fetchFn struct{ Memory int64 }

func (f *fetchFn) Setup() { budget.SetTotal(f.Memory) }

// A fetched file holds bytes of a pool until it is released.
type fetched struct {
	data []byte
	info store.Info
	err  error
	pool *budget.Pool
	held int64
}

func (f *fetched) release() {
	f.pool.Give(f.held)
	*f = fetched{pool: f.pool}
}

var errNoRoomAhead = errors.New("no room to read ahead")

func (f *fetchFn) ProcessElement(ctx context.Context, s shard, emit func(pipeline.Input)) error {
	files := make([]fetched, len(s.Entries))
	var reads errgroup.Group
	reads.SetLimit(requestsAtOnce)
	for i, e := range s.Entries {
		reads.Go(func() error {
			files[i] = f.read(ctx, e.Source, budget.Ahead)
			return nil
		})
	}
	_ = reads.Wait() // each file keeps its own error
	defer func() {
		for i := range files {
			files[i].release()
		}
	}()

	local := turnOf(ctx)
	local.takeCore()
	for i, e := range s.Entries {
		file := &files[i]
		if errors.Is(file.err, errNoRoomAhead) {
			*file = f.read(ctx, e.Source, budget.Files)
		}
		if ctx.Err() != nil {
			return ctx.Err()
		}
		if stopsRun(ctx, file.err) {
			return local.fail(file.err)
		}
		emit(inputOf(s.Index, i, e, file))
		file.release()
		local.inputDone()
	}
	return nil
}

func (f *fetchFn) read(ctx context.Context, source store.Location, pool *budget.Pool) fetched {
	file := fetched{pool: pool}
	file.data, file.info, file.err = store.ReadWith(ctx, source, func(size int64) error {
		switch {
		case size > f.Memory:
			return fmt.Errorf("its %s are more than the memory budget: raise --memory", humanize.IBytes(uint64(size)))
		case pool != budget.Ahead:
			pool.Take(size)
		case !pool.TryTake(size):
			return errNoRoomAhead
		}
		file.held = size
		return nil
	})
	return file
}

func inputOf(shard, index int, e manifest.Entry, file *fetched) pipeline.Input {
	s := e.Row()
	if file.err != nil {
		s.Status, s.Message = schemas.StatusFailed, file.err.Error()
		return pipeline.Input{Shard: shard, Entry: index, Specimen: s}
	}
	return pipeline.Input{Shard: shard, Entry: index, Specimen: s, File: file.data, Version: versionOf(file.data, file.info)}
}

// versionOf names a file's content by its checksum, and by the stamp that saves reading it again.
func versionOf(data []byte, info store.Info) string {
	return fmt.Sprintf("%08x %s", crc32.ChecksumIEEE(data), info.Stamp)
}

// hasChanged reports whether a file is no longer the version that a receipt names. A file that was
// only touched or copied has not changed.
func hasChanged(ctx context.Context, source store.Location, version string) (bool, error) {
	checksum, stamp, _ := strings.Cut(version, " ")
	info, err := store.Stat(ctx, source)
	if err == nil && info.Stamp == stamp {
		return false, nil
	}
	data, info, err := store.Read(ctx, source)
	if stopsRun(ctx, err) {
		return false, err
	}
	return err != nil || !strings.HasPrefix(versionOf(data, info), checksum), nil
}
