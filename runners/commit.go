package runners

import (
	"context"
	"fmt"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"
	"golang.org/x/sync/errgroup"

	"xrph/internal/runfolder"
	"xrph/internal/runfolder/tablefile"
	"xrph/internal/store"
	"xrph/pipeline"
)

// A receipt says that all table files of a shard are durable.
type receipt struct {
	tally
	Sizes    map[string]int64 `json:"sizes"`    // of the files, by table
	Versions map[int]string   `json:"versions"` // of the inputs, by their place in the shard
}

func receiptName(shard int) string { return fmt.Sprintf("%s/%05d.json", receiptFolder, shard) }

var (
	specimenCounter = beam.NewCounter("xrph", "specimens")
	failureCounter  = beam.NewCounter("xrph", "failures")
	intervalCounter = beam.NewCounter("xrph", "intervals")
)

// commitFn writes a shard's files and then its receipt. Doing so twice changes nothing.
type commitFn struct{ Out store.Location }

// ProcessElement returns the shard's number, because Prism spins on a last stage with no output.
func (f *commitFn) ProcessElement(ctx context.Context, part pipeline.Part) (int, error) {
	local := turnOf(ctx)
	local.leaveCore()
	r := receipt{tally: tallyOf(part.Specimens), Sizes: map[string]int64{}, Versions: part.Versions}
	writes, writeCtx := errgroup.WithContext(ctx)
	for table, file := range part.Files {
		r.Sizes[table] = int64(len(file))
		writes.Go(func() error { return store.Write(writeCtx, f.Out.Join(tablefile.Name(table, part.Shard)), file) })
	}
	if err := writes.Wait(); err != nil {
		return 0, local.fail(err)
	}
	if err := runfolder.WriteJSON(ctx, f.Out.Join(receiptName(part.Shard)), r); err != nil {
		return 0, local.fail(err)
	}
	local.committed(&r)
	specimenCounter.Inc(ctx, r.Counts.Specimens)
	failureCounter.Inc(ctx, r.Counts.Failed)
	intervalCounter.Inc(ctx, r.Counts.Intervals)
	return part.Shard, nil
}
