package compare

import (
	"cmp"
	"context"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/register"

	"xrph/internal/budget"
	"xrph/internal/chain"
	"xrph/internal/dispatch"
	"xrph/internal/runfolder"
)

func init() {
	dispatch.Register[block]()
	register.DoFn3x1[context.Context, block, func(int), error](&blockFn{})
}

// blockFn searches a block and commits it. Only blocks' numbers pass through Beam: a worker reads the
// plan and the runs for itself.
type blockFn struct {
	Writer   runfolder.Writer
	Launcher string // its version
	Cores    int    // 0 for all

	progress func(done int) // only on the direct runner, which encodes no DoFn
}

func (f *blockFn) Setup() error { return chain.Mark(dispatch.CheckVersion(f.Launcher)) }

// ProcessElement emits the block's number, because Prism spins on a last stage with no output.
func (f *blockFn) ProcessElement(ctx context.Context, b block, emit func(int)) error {
	p, err := readPlan(ctx, f.Writer)
	if err = cmp.Or(f.Writer.Check(ctx), err); err != nil {
		return chain.Mark(err)
	}
	s := &search{plan: p, block: b, cores: cmp.Or(f.Cores, budget.AllCores()), progress: f.progress}
	if err = s.run(ctx); err == nil {
		err = s.commit(ctx, f.Writer)
	}
	if err == nil {
		emit(b.Number)
	}
	return chain.Mark(err)
}

// dispatched returns the job of some blocks. On this machine they go one at a time, each on all cores,
// so that memory holds only one.
func (j Job) dispatched(w runfolder.Writer, blocks []block, total int) dispatch.Job[block] {
	job := dispatch.Job[block]{Runner: j.Runner, Writer: w, Orders: blocks, Cores: j.Workers, Pipelines: 1, Total: total}
	fn := blockFn{Writer: w, Launcher: runfolder.ProgramVersion()}
	if j.Progress != nil {
		var before int
		job.Progress = func(done, total int) { before = done; j.Progress(done, total) }
		if j.Runner == "direct" { // a block may be the whole comparison, so the progress moves within it
			fn.progress = func(done int) { j.Progress(before+done, total) }
		}
	}
	job.Build = func(blocks dispatch.Source, cores int) *beam.Pipeline {
		p, root := beam.NewPipelineWithRoot()
		fn.Cores = cores
		beam.ParDo(root.Scope("search"), &fn, blocks(root.Scope("blocks")))
		return p
	}
	return job
}
