package runners

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/dustin/go-humanize"

	"xrph/internal/budget"
	"xrph/internal/chain"
	"xrph/internal/input/source"
	"xrph/internal/store"
	"xrph/schemas"
)

// fetchFn is the head of the chain. It turns an order into its inputs, and an end mark.
type fetchFn struct {
	Memory   int64
	Cores    int
	Launcher program
}

// An endMark is what commitFn needs besides the rows.
type endMark struct {
	Order    order
	Versions []source.Version // of the tasks' files
}

func (f *fetchFn) Setup() error {
	budget.Set(f.Memory, f.Cores)
	return chain.Mark(f.Launcher.checkWorker())
}

func (f *fetchFn) ProcessElement(ctx context.Context, o order, emit func(chain.Element)) error {
	var head chain.Head
	versions, err := f.feed(ctx, o, func(e chain.Element) { emit(head.Number(e)) })
	if err != nil {
		return chain.Mark(err)
	}
	end, err := chain.Encode(endMark{o, versions})
	if err == nil {
		emit(head.Number(chain.Element{Shard: o.Shard, End: end}))
	}
	return err
}

// feed reads ahead as many files as the budget allows, all at once, and the rest in their turn. The
// stages run inside emit, so it holds a core for that, but not while it reads ahead.
func (f *fetchFn) feed(ctx context.Context, o order, emit func(chain.Element)) ([]source.Version, error) {
	files, versions := make([]fetched, len(o.Tasks)), make([]source.Version, len(o.Tasks))
	defer func() {
		for i := range files {
			files[i].release()
		}
	}()
	err := budget.Each(ctx, len(files), func(ctx context.Context, i int) error {
		return f.read(ctx, o.Tasks[i].Entry.Source, budget.Ahead, &files[i])
	})
	if err != nil {
		return nil, err
	}
	budget.Cores.Take(1)
	defer budget.Cores.Give(1)
	for i, t := range o.Tasks {
		file, row := &files[i], t.Entry.Row()
		if errors.Is(file.err, errNoRoomAhead) {
			err = f.read(ctx, t.Entry.Source, budget.Files, file)
		}
		if err = cmp.Or(ctx.Err(), err); err != nil {
			return nil, err
		}
		if file.err != nil {
			row.Status, row.Message = schemas.StatusFailed, file.err.Error()
		}
		versions[i] = file.version
		emit(chain.Admit(o.Shard, i, row, file.data))
		file.release()
	}
	return versions, nil
}

// A fetched file holds bytes of a pool until it is released.
type fetched struct {
	data    []byte
	version source.Version
	err     error
	pool    *budget.Pool
	held    int64
}

func (f *fetched) release() {
	if f.pool != nil {
		f.pool.Give(f.held)
	}
	*f = fetched{}
}

var errNoRoomAhead = errors.New("no room to read ahead")

// read returns only a fault that stops the run. Any other is the file's own.
func (f *fetchFn) read(ctx context.Context, from store.Location, pool *budget.Pool, file *fetched) error {
	file.data, file.version, file.err = source.Read(ctx, from, func(size int64) error {
		switch {
		case size > f.Memory:
			return fmt.Errorf("its %s are more than the memory budget: raise --memory", humanize.IBytes(uint64(size)))
		case pool != budget.Ahead:
			pool.Take(size)
		case !pool.TryTake(size):
			return errNoRoomAhead
		}
		file.pool, file.held = pool, size
		return nil
	})
	if source.StopsRun(ctx, file.err) {
		return file.err
	}
	return nil
}
