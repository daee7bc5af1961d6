package compare

import (
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"strconv"

	"github.com/apache/beam/sdks/v2/go/pkg/beam/options/jobopts"

	"xrph/internal/compare/neighbours"
	"xrph/internal/runfolder"
	"xrph/internal/store"
	"xrph/schemas"
)

// A plan is the content of plan.json: all that a worker needs to do any block.
type plan struct {
	Record
	Sources []source `json:"sources"` // the queries are in the first, and the candidates in the last
	Stamps  []string `json:"stamps"`  // change when the sources do
	Block   int      `json:"block"`   // queries in each
	Batch   int      `json:"batch"`   // candidates in memory at a time
}

// signatureViews is the number of views in the signatures table's views column.
const signatureViews = 32

func (c collection) plan(ctx context.Context, o Options) (*plan, error) {
	p := &plan{Record: c.record(o)}
	for _, from := range c {
		stamp, err := stampOf(ctx, from.Folder)
		if err != nil {
			return nil, err
		}
		p.Sources, p.Stamps = append(p.Sources, from.source), append(p.Stamps, stamp)
	}
	return p, c.settleViews(&p.Record)
}

// stampOf makes do with the stamp of run.json where an earlier release left no digest.
func stampOf(ctx context.Context, run *runfolder.Folder) (string, error) {
	if run.TablesDigest != "" {
		return run.TablesDigest, nil
	}
	info, err := store.Stat(ctx, run.Location.Join(runfolder.RecordName))
	return info.Stamp, err
}

// checkSources finds a run that has changed since the plan was made, so that blocks would not agree.
func (p *plan) checkSources(ctx context.Context) error {
	for i, from := range p.Sources {
		now, stamp := runfolder.Folder{Location: from.Location}, ""
		err := runfolder.ReadJSON(ctx, from.Location.Join(runfolder.RecordName), &now.Run)
		if err == nil {
			stamp, err = stampOf(ctx, &now)
		}
		if err != nil && !errors.Is(err, store.ErrNotFound) {
			return err
		}
		if stamp != p.Stamps[i] {
			return changed(from)
		}
	}
	return nil
}

func (c collection) record(o Options) Record {
	r := Record{
		FormatVersion: schemas.FormatVersion, ProgramVersion: runfolder.ProgramVersion(),
		Run: c[0].Location.String(), RunDigest: c[0].TablesDigest, Objects: int64(c[0].count()),
		Order: strconv.FormatFloat(o.Order, 'g', -1, 64), Options: o,
	}
	if len(c) > 1 {
		r.Against, r.AgainstDigest, r.AgainstObjects = c[1].Location.String(), c[1].TablesDigest, int64(c[1].count())
	}
	if bases[o.By].barcodes {
		r.Unit = c.commonUnit()
	}
	if o.Normalise != "size" {
		r.Warning = c.unitWarning(r.Unit)
	}
	return r
}

// settleViews records the alignment and the number of views.
func (c collection) settleViews(r *Record) error {
	if r.By == "intervals" {
		return nil
	}
	dims, err := c.dims(r.By)
	switch {
	case err != nil || r.By == "signature":
		return err
	case dims == 3 && r.By == "views":
		return errors.New("the views of volumes cannot be aligned: compare them --by signature")
	case dims == 3 && cmp.Or(r.Align, "none") != "none":
		return fmt.Errorf("--align %s is defined in 2D only: leave it out, or compare volumes --by signature, which ignores turns", r.Align)
	}
	r.Align, r.Views = cmp.Or(r.Align, map[int]string{2: "mirror", 3: "none"}[dims]), signatureViews
	if r.By == "views" {
		return nil
	}
	rig, err := c.rig(bases[r.By].table)
	r.Views = rig.Views
	return err
}

func readPlan(ctx context.Context, w runfolder.Writer) (*plan, error) {
	p := new(plan)
	err := runfolder.ReadJSON(ctx, w.Home().Join(runfolder.PlanName), p)
	if err == nil {
		p.Options.Order, err = strconv.ParseFloat(p.Order, 64)
	}
	return p, err
}

// id is the same for plans whose blocks are.
func (p plan) id() string {
	p.Sources = nil            // the record and the stamps stand for them
	text, _ := json.Marshal(p) // its numbers are finite
	return fmt.Sprintf("%.16x", sha256.Sum256(text))
}

// resumes takes over the sizes of an earlier plan, if they are all that differs.
func (p *plan) resumes(earlier *plan) bool {
	same := *p
	if same.Block, same.Batch = earlier.Block, earlier.Batch; same.id() != earlier.id() {
		return false
	}
	*p = same
	return true
}

const (
	rowsPerBlock  = 1 << 21
	blocksPerSlot = 2 // few, as each block reads all the candidates
)

// cut sizes the blocks, evenly unless a size is given.
func (p *plan) cut(size int) {
	if p.Block, p.Batch = size, size; size == 0 {
		p.Batch = bases[p.By].block
		queries := p.Sources[0].count()
		blocks := max(sharesOf(queries, min(p.Batch, max(1, rowsPerBlock/p.k()))), blocksPerSlot**jobopts.Parallelism)
		p.Block = sharesOf(queries, blocks)
	}
}

func sharesOf(n, size int) int { return (n-1)/size + 1 }

func (p *plan) candidates() source { return p.Sources[len(p.Sources)-1] }

// k returns how many neighbours each object gets.
func (p *plan) k() int {
	all := p.candidates().count()
	if len(p.Sources) == 1 {
		all--
	}
	return min(cmp.Or(p.Neighbours, all), all)
}

// A block is the unit of output and of resuming: some queries, against all the candidates.
type block struct {
	Number  int
	Queries neighbours.Range
}

func (b block) Part() int { return b.Number }
func (b block) Size() int { return b.Queries.Len() }

func (p *plan) blocks() (blocks []block) {
	for i, queries := range pieces(0, p.Sources[0].count(), p.Block) {
		blocks = append(blocks, block{i, queries})
	}
	return blocks
}

func pieces(first, end, size int) (all []neighbours.Range) {
	for first < end {
		all = append(all, neighbours.Range{First: first, End: first + min(size, end-first)})
		first = all[len(all)-1].End
	}
	return all
}
