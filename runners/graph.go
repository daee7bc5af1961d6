package runners

import (
	"context"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/register"

	"xrph/internal/chain"
)

func init() {
	register.DoFn3x1[context.Context, []byte, func(order), error](&ordersFn{})
	register.DoFn3x1[context.Context, order, func(chain.Element), error](&fetchFn{})
	register.DoFn3x1[context.Context, chain.Element, func(int), error](&commitFn{})
	register.Emitter1[order]()
	register.Emitter1[int]()
}

// build returns the pipeline that every runner gets, after its own source of orders. Its size does
// not depend on the inputs. With cores at 0, a worker uses all that it has.
func (l *launch) build(orders func(beam.Scope) beam.PCollection, cores int) *beam.Pipeline {
	p, root := beam.NewPipelineWithRoot()
	fetch := &fetchFn{Memory: l.Memory, Cores: cores, Launcher: programWith(l.chain.Stages())}
	commit := &commitFn{
		Writer: l.writer, Version: l.record.ProgramVersion, Columns: chain.ColumnsDigest(l.record.Tables),
		Tail: chain.Tail{Tables: l.record.Tables, Scratch: l.writer.Scratch()},
	}
	elements := beam.ParDo(root.Scope("fetch"), fetch, orders(root.Scope("manifest")))
	beam.ParDo(root.Scope("commit"), commit, l.chain.Expand(root, elements))
	return p
}
