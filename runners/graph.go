package runners

import (
	"context"
	"encoding/json"
	"reflect"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/register"

	"xrph/internal/runfolder"
	"xrph/internal/store"
	"xrph/pipeline"
)

func init() {
	register.DoFn3x1[context.Context, []byte, func(shard), error](&shardsFn{})
	register.DoFn3x1[context.Context, shard, func(pipeline.Input), error](&fetchFn{})
	register.DoFn2x2[context.Context, pipeline.Part, int, error](&commitFn{})
	register.Emitter1[shard]()
	register.Emitter1[pipeline.Input]()
	beam.RegisterCoder(reflect.TypeFor[shard](), encodeShard, decodeShard)
}

func encodeShard(s shard) ([]byte, error) { return json.Marshal(s) }

func decodeShard(data []byte) (s shard, err error) {
	err = json.Unmarshal(data, &s)
	return s, err
}

// build returns the pipeline that every runner gets. Its size does not depend on the inputs.
func build(job Job, out store.Location) *beam.Pipeline {
	p, root := beam.NewPipelineWithRoot()
	scope := root.Scope("manifest")
	shards := beam.Reshuffle(scope, beam.ParDo(scope, &shardsFn{out}, beam.Impulse(scope)))
	inputs := beam.ParDo(root.Scope("fetch"), &fetchFn{job.Memory}, shards)
	beam.ParDo(root.Scope("commit"), &commitFn{out}, job.Plan.Expand(root, inputs))
	return p
}

// shardsFn emits the shards to do: on a cluster those that the launcher left in the output folder,
// and locally this pipeline's one.
type shardsFn struct{ Out store.Location }

func (f *shardsFn) ProcessElement(ctx context.Context, _ []byte, emit func(shard)) error {
	if local := turnOf(ctx); local != nil {
		emit(local.shard)
		return nil
	}
	var pending []shard
	if err := runfolder.ReadJSON(ctx, f.Out.Join(pendingName), &pending); err != nil {
		return err
	}
	for _, s := range pending {
		emit(s)
	}
	return nil
}
