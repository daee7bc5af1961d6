// Package compare turns a finished run, or two, into the neighbours table.
package compare

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strconv"

	"xrph/internal/compare/neighbours"
	"xrph/internal/runfolder"
	"xrph/internal/store"
	"xrph/schemas"
)

// A Record is the content of compare.json, which is written last and marks the table as complete.
type Record struct {
	FormatVersion  int    `json:"format_version"`
	ProgramVersion string `json:"program_version"`
	Run            string `json:"run"`
	RunDigest      string `json:"run_digest,omitempty"`
	Against        string `json:"against,omitempty"`
	AgainstDigest  string `json:"against_digest,omitempty"`
	Order          string `json:"order"` // text, since JSON has no infinity
	Options
	Views          int    `json:"views,omitempty"`
	Unit           string `json:"unit,omitempty"` // of length, to which the others were converted
	Warning        string `json:"warning,omitempty"`
	Objects        int64  `json:"objects"`
	AgainstObjects int64  `json:"against_objects,omitempty"`
	Rows           int64  `json:"rows"`
	Files          int    `json:"files"`
}

// Run finds the neighbours of a run's objects among those of against or, if that is nil, among one
// another. It replaces any earlier comparison in out. The options must have passed their check.
func Run(ctx context.Context, run, against *runfolder.Folder, out store.Location, o Options, progress func(done, total int)) (*Record, error) {
	if !bases[o.By].barcodes {
		o.Normalise = "size" // as a signature always is
	}
	c, err := collect(ctx, run, against, o)
	if err != nil {
		return nil, err
	}
	record := c.record(o)
	metric, err := c.load(ctx, record)
	if err != nil {
		return nil, err
	}
	if err := runfolder.RemoveComparison(ctx, out); err != nil {
		return nil, err
	}
	w := writer{out: out, objects: c.objects, record: record}
	task := neighbours.Task{Queries: c.sources[0].Range, Candidates: c.sources[len(c.sources)-1].Range, K: o.Neighbours, Workers: o.Workers}
	err = neighbours.Search(ctx, metric, task, func(i int, nearest []neighbours.Neighbour) error {
		progress(i+1, task.Queries.End)
		return w.add(ctx, i, nearest)
	})
	if errors.Is(err, context.Canceled) {
		return nil, errors.New("stopped before the comparison was complete: run it again")
	}
	if err != nil {
		return nil, err
	}
	return record, w.finish(ctx)
}

func collect(ctx context.Context, run, against *runfolder.Folder, o Options) (*collection, error) {
	runs, least, need := []*runfolder.Folder{run}, 2, "two"
	if against != nil {
		runs, least, need = append(runs, against), 1, "one"
	}
	c := new(collection)
	for _, run := range runs {
		before := len(c.objects)
		if err := c.add(ctx, run, o); err != nil {
			return nil, err
		}
		if n := len(c.objects) - before; n < least {
			return nil, fmt.Errorf("%s has %d objects that can be compared, and it takes %s: look at its specimens table", run.Location, n, need)
		}
	}
	return c, nil
}

func (c *collection) record(o Options) *Record {
	run := c.sources[0]
	r := &Record{
		FormatVersion: schemas.FormatVersion, ProgramVersion: runfolder.ProgramVersion(),
		Run: run.Location.String(), RunDigest: run.TablesDigest, Objects: int64(run.End),
		Order: strconv.FormatFloat(o.Order, 'g', -1, 64), Options: o,
	}
	if len(c.sources) > 1 {
		against := c.sources[1]
		r.Against, r.AgainstDigest, r.AgainstObjects = against.Location.String(), against.TablesDigest, int64(against.End-against.First)
	}
	if bases[o.By].barcodes {
		r.Unit = c.commonUnit()
	}
	if o.Normalise != "size" {
		r.Warning = c.unitWarning(r.Unit)
	}
	return r
}

// load reads what the objects are compared by, and records the alignment and the number of views.
func (c *collection) load(ctx context.Context, r *Record) (neighbours.Metric, error) {
	if r.By == "intervals" {
		return c.loadBarcodes(ctx, r)
	}
	dims, err := c.dims(r.By)
	switch {
	case err != nil:
		return nil, err
	case r.By == "signature":
		return c.loadSignatures(ctx)
	case dims == 3 && r.By == "views":
		return nil, errors.New("the views of volumes cannot be aligned: compare them --by signature")
	case dims == 3 && cmp.Or(r.Align, "none") != "none":
		return nil, fmt.Errorf("--align %s is defined in 2D only: leave it out, or compare volumes --by signature, which ignores turns", r.Align)
	}
	r.Align = cmp.Or(r.Align, map[int]string{2: "mirror", 3: "none"}[dims])
	if r.By == "views" {
		return c.loadViews(ctx, r)
	}
	return c.loadTransforms(ctx, r)
}
