package runners

import (
	"context"
	"fmt"
	"maps"
	"slices"

	"xrph/internal/chain"
	"xrph/internal/input/source"
	"xrph/internal/runfolder"
	"xrph/internal/runfolder/tablefile"
	"xrph/internal/store"
)

// A reconciliation holds the receipts of an earlier run against today's inputs.
type reconciliation struct {
	*agenda
	listed   map[string]task           // by id
	versions map[string]source.Version // of today's files, by id
	columns  string
	carries  bool     // rows can be carried from a shard's files into their successors
	whole    []*order // for shards of which none can

	retriesOutdated bool // failures of an earlier release are worth another try, though their files are the same
	pressing        bool // there is a reason to write, other than the folder's age
}

// reconcile returns the agenda for the shards that have receipts, or refuses.
func (l *launch) reconcile(ctx context.Context) (*agenda, error) {
	folder, earlier := l.folder, l.folder.Record
	change, otherLimits := compareGraphs(earlier.Graph, l.Plan.Graph())
	if change != "" {
		return nil, fmt.Errorf("%s holds a run with %s: add --overwrite to replace it, or choose another --out", folder.Out, change)
	}
	if err := folder.ReadReceipts(ctx); err != nil {
		return nil, err
	}
	sameInputs := earlier.InputsDigest == l.record.InputsDigest
	adopted, err := folder.Adopt(ctx, l.entries, l.digests, sameInputs)
	if err != nil {
		return nil, err
	}
	r := l.newReconciliation(adopted)
	r.retriesOutdated, r.pressing = l.Sync || otherLimits, !folder.Finished || len(adopted) > 0 && !sameInputs
	if err := r.revisit(ctx, folder.Receipts, l.stamps); err != nil {
		return nil, err
	}
	for _, shard := range slices.Sorted(maps.Keys(folder.Receipts)) {
		r.judge(shard, folder.Receipts[shard], folder.Holds(shard, folder.Receipts[shard]))
	}
	for _, e := range l.entries {
		if r.pressing = r.pressing || !r.placed[e.ID]; !r.placed[e.ID] && !sameInputs {
			r.added.note(e.ID)
		}
	}
	if differs := r.added.count+r.changed.count+r.removed.count > 0; !l.Sync && (differs || len(adopted) > 0 && !sameInputs) {
		return nil, fmt.Errorf("%s holds a run with other inputs%s: add --sync to bring it up to date, or --overwrite to start afresh", folder.Out, r.differences())
	}
	if !r.pressing && len(folder.Receipts) == earlier.Shards {
		r.orders, r.outdated, r.whole = nil, nil, nil
	}
	for _, o := range r.whole {
		if err := r.redoWhole(o); err != nil {
			return nil, err
		}
	}
	return r.agenda, nil
}

func (l *launch) newReconciliation(adopted []int) *reconciliation {
	r := &reconciliation{
		agenda: &agenda{placed: make(map[string]bool, len(l.entries)), amended: map[int]bool{}},
		listed: make(map[string]task, len(l.entries)), versions: make(map[string]source.Version, len(l.entries)),
		columns: chain.ColumnsDigest(l.record.Tables),
		carries: !slices.ContainsFunc(l.record.Tables, func(table string) bool { return !tablefile.NamesSpecimens(chain.Find(table).Table.Schema()) }),
	}
	for i, e := range l.entries {
		r.listed[e.ID] = task{e, l.digests[i]}
	}
	for _, shard := range adopted {
		r.amended[shard] = true
	}
	return r
}

// revisit looks at the files of the entries that are as they were.
func (r *reconciliation) revisit(ctx context.Context, receipts map[int]*runfolder.Receipt, stamps map[store.Location]string) error {
	var ids []string
	var sightings []source.Sighting
	for _, receipt := range receipts {
		for _, e := range receipt.Entries {
			if t, listed := r.listed[e.ID]; listed && t.Digest == e.Digest {
				ids, sightings = append(ids, e.ID), append(sightings, source.Sighting{Location: t.Entry.Source, Version: e.Version})
			}
		}
	}
	versions, err := source.Revisit(ctx, sightings, stamps)
	for i, id := range ids {
		r.versions[id] = versions[i]
	}
	return err
}

// judge gives the order for one shard, if it needs one.
func (r *reconciliation) judge(shard int, receipt *runfolder.Receipt, held bool) {
	o, outdated := &order{Shard: shard, Earlier: receipt}, receipt.Columns != r.columns
	var staying []runfolder.Entry
	for i := range receipt.Entries {
		e := &receipt.Entries[i]
		stays, computed := r.judgeEntry(e, outdated)
		if now := r.versions[e.ID]; stays && now != e.Version && now.SameContent(e.Version) {
			e.Version, r.amended[shard] = now, true // so that a touched file is read only this once
		}
		if stays {
			staying = append(staying, *e)
		}
		if computed {
			o.Tasks = append(o.Tasks, r.listed[e.ID])
		}
	}
	spoilt := len(staying) < len(receipt.Entries) || receipt.IsOpen() || !held
	if r.pressing = r.pressing || spoilt; spoilt || outdated {
		o.Earlier = receipt.Opened(staying)
	} else if len(o.Tasks) == 0 {
		return
	}
	if r.orders = append(r.orders, o); outdated {
		r.outdated = append(r.outdated, shard)
	}
	if !held || !r.carries {
		r.whole = append(r.whole, o)
	}
}

// judgeEntry says whether an entry's rows may stay, and whether it is to be computed.
func (r *reconciliation) judgeEntry(e *runfolder.Entry, outdated bool) (stays, computed bool) {
	t, listed := r.listed[e.ID]
	if !listed || r.placed[e.ID] {
		r.removed.note(e.ID)
		return false, false
	}
	r.placed[e.ID] = true
	now := r.versions[e.ID]
	sameFile := now.SameContent(e.Version)
	switch {
	case t.Digest != e.Digest, e.Good > 0 && !sameFile && now != "" && e.Version != "":
		r.changed.note(e.ID)
		return false, true
	case e.Good > 0 && now == "":
		r.missing.note(t.Entry.Source.String())
		return true, false
	}
	due := !sameFile || e.Failed > 0 && (!outdated || r.retriesOutdated)
	r.pressing = r.pressing || due
	return true, due || outdated
}

// redoWhole computes the entries whose rows cannot be carried over.
func (r *reconciliation) redoWhole(o *order) error {
	for _, e := range o.Earlier.Entries {
		if slices.ContainsFunc(o.Tasks, func(t task) bool { return t.Entry.ID == e.ID }) {
			continue
		}
		if r.versions[e.ID] == "" {
			return fmt.Errorf("%s is missing, and the shard with its rows must be computed again: restore it, or take it out of the inputs and add --sync", r.listed[e.ID].Entry.Source)
		}
		o.Tasks = append(o.Tasks, r.listed[e.ID])
	}
	o.Earlier = o.Earlier.Opened(nil)
	return nil
}
