package runners

import (
	"cmp"
	"context"
	"encoding/json"
	"maps"
	"slices"

	"xrph/internal/budget"
	"xrph/internal/chain"
	"xrph/internal/dispatch"
	"xrph/internal/input/manifest"
	"xrph/internal/runfolder"
	"xrph/internal/runfolder/tablefile"
	"xrph/internal/store"
	"xrph/schemas"
)

// A launch is one attempt at a job.
type launch struct {
	Job
	chain   chain.Chain
	entries []manifest.Entry
	digests []string                  // of the entries
	stamps  map[store.Location]string // of those files that were found by a listing

	record schemas.Run
	writer runfolder.Writer // with no token until the folder is claimed
	folder *runfolder.State
	agenda *agenda
}

func newLaunch(job Job, out store.Location, listing manifest.Listing) (l *launch, err error) {
	l = &launch{Job: job, entries: listing.Entries, stamps: listing.Stamps, writer: runfolder.Writer{Out: out}, record: schemas.Run{
		FormatVersion: schemas.FormatVersion, ProgramVersion: runfolder.ProgramVersion(), Tables: job.Plan.Tables(),
	}}
	l.record.InputsDigest, l.digests = runfolder.Digests(l.entries)
	for _, input := range job.Inputs {
		location, err := store.Parse(input)
		if err != nil {
			return nil, err
		}
		l.record.Inputs = append(l.record.Inputs, location.String())
	}
	var steps []chain.Step
	for _, s := range job.Plan.Graph().Stages {
		steps = append(steps, chain.Step(s))
	}
	if l.chain, err = chain.Of(steps); err == nil {
		l.record.Graph, err = json.Marshal(job.Plan.Graph())
	}
	return l, err
}

// run claims the folder only once it knows that there is work, so that neither a refusal nor a
// command with nothing to do writes anything, or disturbs another run.
func (l *launch) run(ctx context.Context) error {
	folder, err := runfolder.Survey(ctx, l.writer.Out, l.record.Tables)
	if err == nil {
		err = l.plan(ctx, folder)
	}
	if err != nil {
		return err
	}
	if folder.Finished && len(l.agenda.orders) == 0 {
		l.record = *folder.Record
		return nil
	}
	for _, step := range []func(context.Context) error{l.awaitCluster, l.claim, l.prepare, l.execute} {
		if err := step(ctx); err != nil {
			return err
		}
	}
	return l.writer.Finish(ctx, l.folder, &l.record, l.agenda.shards())
}

// plan makes the agenda for a folder in this state, or refuses it.
func (l *launch) plan(ctx context.Context, folder *runfolder.State) (err error) {
	l.folder, l.agenda, l.record.ShardSize = folder, new(agenda), l.ShardSize
	if folder.Receipts = map[int]*runfolder.Receipt{}; folder.Record != nil && !l.Overwrite {
		l.record.ShardSize = cmp.Or(l.ShardSize, folder.Record.ShardSize)
		if l.agenda, err = l.reconcile(ctx); err != nil {
			return err
		}
	}
	l.record.Shards = l.agenda.allot(folder.Receipts, l.unplaced(), l.shardSize())
	return nil
}

// claim plans again if another run got something done in the meantime.
func (l *launch) claim(ctx context.Context) error {
	writer, folder, err := runfolder.Claim(ctx, l.writer.Out, l.record.Tables, l.Overwrite)
	if l.writer = writer; err != nil || l.folder.Same(folder) && l.folder.Finished == folder.Finished {
		return err
	}
	return l.plan(ctx, folder)
}

// prepare leaves a finished run as it is if only failures are retried, as that may change nothing.
func (l *launch) prepare(ctx context.Context) error {
	amended := slices.Collect(maps.Keys(l.agenda.amended))
	err := budget.Each(ctx, len(amended), func(ctx context.Context, i int) error {
		return l.writer.Sign(ctx, amended[i], l.folder.Receipts[amended[i]])
	})
	if err == nil && slices.ContainsFunc(l.agenda.orders, func(o *order) bool { return !o.isRetry() }) {
		err = l.writer.Reopen(ctx, l.folder)
	}
	if err == nil {
		err = l.writer.Start(ctx, l.folder, l.record)
	}
	for _, table := range l.record.Tables {
		if err == nil && len(l.agenda.outdated) > 0 {
			err = l.writer.SetAside(ctx, l.folder, table, tablefile.Columns(chain.Find(table).Table.Schema()), l.agenda.outdated)
		}
	}
	return err
}

func (l *launch) awaitCluster(ctx context.Context) error {
	if len(l.agenda.orders) > 0 {
		if err := dispatch.CheckCluster(ctx, l.Runner); err != nil {
			return err
		}
	}
	return dispatch.AwaitEarlierJob(ctx, l.Runner, l.writer, !l.Overwrite)
}

func (l *launch) execute(ctx context.Context) error { return l.job(l.agenda.orders).Run(ctx) }
