package runners

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"

	"golang.org/x/sync/errgroup"

	"xrph/internal/input/manifest"
	"xrph/internal/runfolder"
	"xrph/internal/runfolder/tablefile"
	"xrph/internal/store"
	"xrph/schemas"
)

// The run's own bookkeeping, below the output folder. Spark and BigQuery pass over a leading _.
const (
	stateFolder   = "_xrph"
	startName     = stateFolder + "/start.json"   // run.json as it stands before any work
	pendingName   = stateFolder + "/pending.json" // the shards for a cluster's workers
	receiptFolder = stateFolder + "/receipts"
)

// A ledger is the state of a run in its output folder.
type ledger struct {
	out      store.Location
	record   schemas.Run
	shards   []shard
	receipts []*receipt // nil for a shard that is still to do
}

// openLedger starts a run in out, or takes up the one that is there. When it returns, out is known
// to be writable, and holds neither a run.json nor a receipt for any shard that is still to do.
func openLedger(ctx context.Context, job Job, out store.Location, entries []manifest.Entry) (*ledger, error) {
	l := &ledger{out: out, shards: cut(entries)}
	l.receipts = make([]*receipt, len(l.shards))
	var err error
	if l.record, err = recordOf(job, entries, len(l.shards)); err != nil {
		return nil, err
	}
	earlier, err := findEarlierRun(ctx, out)
	if err != nil {
		return nil, err
	}
	if err := earlier.refuseStrangers(ctx, l.record.Tables); err != nil {
		return nil, err
	}
	if job.Overwrite || earlier.record == nil {
		err = earlier.remove(ctx)
	} else {
		err = l.resume(ctx, earlier)
	}
	if err != nil {
		return nil, err
	}
	return l, runfolder.WriteJSON(ctx, out.Join(startName), l.record)
}

func recordOf(job Job, entries []manifest.Entry, shards int) (schemas.Run, error) {
	record := schemas.Run{
		FormatVersion: schemas.FormatVersion, ProgramVersion: runfolder.ProgramVersion(),
		Tables: job.Plan.Tables(), Shards: shards,
	}
	for _, input := range job.Inputs {
		location, err := store.Parse(input)
		if err != nil {
			return record, err
		}
		record.Inputs = append(record.Inputs, location.String())
	}
	digest := sha256.New()
	encoder := json.NewEncoder(digest)
	for _, e := range entries {
		if err := encoder.Encode(e); err != nil {
			return record, err
		}
	}
	record.InputsDigest = hex.EncodeToString(digest.Sum(nil))
	var err error
	record.Graph, err = json.Marshal(job.Plan.Graph())
	return record, err
}

func (l *ledger) pending() (shards []shard) {
	for i, s := range l.shards {
		if l.receipts[i] == nil {
			shards = append(shards, s)
		}
	}
	return shards
}

// resume keeps the shards that an earlier attempt finished without failures.
func (l *ledger) resume(ctx context.Context, earlier *earlierRun) error {
	if change := differences(*earlier.record, l.record); change != "" {
		return l.changed(change)
	}
	if err := l.readReceipts(ctx); err != nil {
		return err
	}
	type input struct {
		source  store.Location
		version string
	}
	var kept []input
	for i, r := range l.receipts {
		if r == nil || r.Counts.Failed > 0 || !earlier.holds(i, r) {
			l.receipts[i] = nil
			continue
		}
		for j, e := range l.shards[i].Entries {
			kept = append(kept, input{e.Source, r.Versions[j]})
		}
	}
	err := forEach(ctx, kept, func(ctx context.Context, in input) error {
		changed, err := hasChanged(ctx, in.source, in.version)
		if changed {
			return l.changed(fmt.Sprintf("an earlier version of %s", in.source))
		}
		return err
	})
	if err != nil {
		return err
	}
	return earlier.reopen(ctx, l.pending())
}

func (l *ledger) changed(what string) error {
	return fmt.Errorf("%s holds a run with %s: add --overwrite to replace it, or choose another --out", l.out, what)
}

// readReceipts looks for the receipts of the pending shards.
func (l *ledger) readReceipts(ctx context.Context) error {
	return forEach(ctx, l.pending(), func(ctx context.Context, s shard) error {
		r := new(receipt)
		err := runfolder.ReadJSON(ctx, l.out.Join(receiptName(s.Index)), r)
		if err == nil {
			l.receipts[s.Index] = r
		} else if errors.Is(err, store.ErrNotFound) {
			return nil
		}
		return err
	})
}

// complete writes run.json, if every input is accounted for.
func (l *ledger) complete(ctx context.Context) (schemas.Run, error) {
	for i, r := range l.receipts {
		if r == nil || len(r.Versions) != len(l.shards[i].Entries) {
			return l.record, fmt.Errorf("the job ended without finishing %s, as when it is cancelled or its workers see another disk: run the same command again to resume",
				l.out.Join(tablefile.Name("specimens", i)))
		}
	}
	total := sum(l.receipts)
	l.record.Counts, l.record.Notes = total.Counts, total.Notes
	return l.record, runfolder.WriteJSON(ctx, l.out.Join(runfolder.RecordName), l.record)
}

// forEach makes one small request for each item, many at once, and stops at the first error.
func forEach[T any](ctx context.Context, items []T, do func(context.Context, T) error) error {
	group, groupCtx := errgroup.WithContext(ctx)
	group.SetLimit(requestsAtOnce)
	for _, item := range items {
		if groupCtx.Err() == nil {
			group.Go(func() error { return do(groupCtx, item) })
		}
	}
	if err := group.Wait(); err != nil {
		return err
	}
	return ctx.Err()
}
