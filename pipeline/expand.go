package pipeline

import (
	"io"
	"reflect"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/register"

	"xrph/internal/chain"
	"xrph/internal/runfolder/tablefile"
	"xrph/schemas"
)

// A Part is one shard's share of every table.
type Part struct {
	Shard     int
	Files     map[string][]byte  // Parquet, by table
	Specimens []schemas.Specimen // the rows of the specimens table
	Versions  map[int]string     // of the inputs, by entry
}

func init() {
	register.Function1x2(keyFn)
	register.Function3x1(admitFn)
	register.DoFn2x1[chain.Element, func(Part), error](&partFn{})
	register.Emitter1[Part]()
	register.Iter1[Input]()
	// Beam finds a coder's functions by name, so each type needs its own.
	beam.RegisterCoder(reflect.TypeFor[Input](),
		func(v Input) ([]byte, error) { return chain.Encode(v) }, func(b []byte) (Input, error) { return chain.Decode[Input](b) })
	beam.RegisterCoder(reflect.TypeFor[Part](),
		func(v Part) ([]byte, error) { return chain.Encode(v) }, func(b []byte) (Part, error) { return chain.Decode[Part](b) })
}

// Expand adds the plan to a Beam pipeline, with one named ParDo for each stage. It takes a
// PCollection of [Input] and returns one of [Part]. The inputs cross one shuffle, which groups them
// by shard, and no row does. A part is held in memory, so keep shards small.
func (p *Plan) Expand(scope beam.Scope, inputs beam.PCollection) beam.PCollection {
	head := scope.Scope("admit")
	elements := beam.ParDo(head, admitFn, beam.GroupByKey(head, beam.ParDo(head, keyFn, inputs)))
	return beam.ParDo(scope.Scope("gather"), &partFn{chain.Tail{Tables: p.Tables()}}, p.chain.Expand(scope, elements))
}

func keyFn(in Input) (int, Input) { return in.Shard, in }

func admitFn(shard int, next func(*Input) bool, emit func(chain.Element)) error {
	var head chain.Head
	versions := map[int]string{}
	for in := (Input{}); next(&in); {
		versions[in.Entry] = in.Version
		emit(head.Number(in.admit()))
	}
	end, err := chain.Encode(versions)
	if err == nil {
		emit(head.Number(chain.Element{Shard: shard, End: end}))
	}
	return err
}

// A partFn gives every table a file, even one with no rows.
type partFn struct{ Tail chain.Tail }

func (f *partFn) ProcessElement(e chain.Element, emit func(Part)) error {
	return f.Tail.Receive(e, func(draft *chain.Draft) error {
		part, err := partOf(e, draft)
		if err == nil {
			emit(part)
		}
		return err
	})
}

func (f *partFn) FinishBundle(func(Part)) error { return f.Tail.FinishBundle() }
func (f *partFn) Teardown()                     { f.Tail.Teardown() }

func partOf(end chain.Element, draft *chain.Draft) (Part, error) {
	part := Part{Shard: end.Shard, Files: map[string][]byte{}}
	draft.Settle()
	files, err := draft.Finish(nil)
	if err != nil {
		return part, err
	}
	for table, file := range files {
		if part.Files[table], err = io.ReadAll(file.Content()); err != nil {
			return part, err
		}
	}
	if part.Specimens, err = tablefile.Decode[schemas.Specimen](part.Files[chain.Specimens]); err == nil {
		part.Versions, err = chain.Decode[map[int]string](end.End)
	}
	return part, err
}
