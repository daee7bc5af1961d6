// Package compare turns a finished run, or two, into the neighbours table.
//
// The objects are cut into blocks, which go through Beam. A block meets the candidates one batch at a
// time, so memory does not grow with the collection.
package compare

import (
	"cmp"
	"context"
	"slices"

	"xrph/internal/dispatch"
	"xrph/internal/runfolder"
	"xrph/internal/store"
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

// A Job is what to compare, and where.
type Job struct {
	Run, Against *runfolder.Folder // without Against, the objects of Run are compared with one another
	Out          store.Location
	Options      // which must have passed their check

	Runner    string
	BlockSize int                   // 0 for that of an earlier attempt, or else the basis's own
	Progress  func(done, total int) // counts objects; may be nil
}

// A Summary is the outcome of a job.
type Summary struct {
	Record
	Resumed int  // objects that an earlier attempt had finished
	DryRun  bool // Dataflow's --dry_run: nothing was run or written
}

// Run does a job, or what an earlier attempt left of it. It replaces any other comparison in Out, and a
// finished one. Call beam.Init first.
func Run(ctx context.Context, j Job) (*Summary, error) {
	p, err := j.plan(ctx)
	if err != nil {
		return nil, err
	}
	unclaimed := runfolder.Writer{Out: j.Out, Compares: true}
	if dispatch.IsDryRun(j.Runner) {
		return &Summary{DryRun: true}, j.dispatched(unclaimed, nil, 0).DryRun(ctx)
	}
	earlier, err := readPlan(ctx, unclaimed)
	resumes := err == nil && (j.BlockSize == 0 || j.BlockSize == earlier.Block) && p.resumes(earlier)
	if err := dispatch.AwaitEarlierJob(ctx, j.Runner, unclaimed, resumes); err != nil {
		return nil, err
	}
	return j.execute(ctx, p)
}

// plan also finds what would stop the job, before the output folder is touched.
func (j Job) plan(ctx context.Context) (*plan, error) {
	for _, place := range []store.Location{j.Out, j.Run.Location, cmp.Or(j.Against, j.Run).Location} {
		if err := dispatch.CheckReach(j.Runner, place); err != nil {
			return nil, err
		}
	}
	if err := dispatch.CheckCluster(ctx, j.Runner); err != nil {
		return nil, err
	}
	if !bases[j.By].barcodes {
		j.Normalise = "size" // as a signature always is
	}
	c, err := collect(ctx, j.Run, j.Against, j.Options)
	if err != nil {
		return nil, err
	}
	p, err := c.plan(ctx, j.Options)
	if err == nil {
		p.cut(j.BlockSize)
	}
	return p, err
}

func (j Job) execute(ctx context.Context, p *plan) (*Summary, error) {
	blocks, s := p.blocks(), &Summary{Record: p.Record}
	s.Files = len(blocks)
	w, finished, err := runfolder.ClaimComparison(ctx, j.Out, p.id(), s.Files)
	if err == nil {
		err = runfolder.Put(ctx, w, w.Own(runfolder.PlanName), p)
	}
	for number := range finished {
		s.Resumed += blocks[number].Size()
	}
	if err == nil {
		blocks = slices.DeleteFunc(blocks, func(b block) bool { return finished[b.Number] != nil })
		err = j.dispatched(w, blocks, int(s.Objects)).Run(ctx)
	}
	if err == nil {
		s.Rows, err = w.SumBlocks(ctx, s.Files)
	}
	if err == nil {
		err = w.Delete(ctx, w.Own(runfolder.PlanName), w.Own(runfolder.OrdersName), w.Own(runfolder.JobName))
	}
	if err != nil {
		return nil, err
	}
	return s, runfolder.Put(ctx, w, runfolder.ComparisonName, s.Record)
}
