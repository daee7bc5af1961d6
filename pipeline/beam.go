package pipeline

import (
	"fmt"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"
	reg "github.com/apache/beam/sdks/v2/go/pkg/beam/register"
	"go.yaml.in/yaml/v3"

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
	reg.Function3x0(admitFn)
	reg.DoFn3x0[element, func(element), func(int, result)](&stageFn{})
	reg.DoFn2x2[int, func(*result) bool, Part, error](&partFn{})
	reg.Emitter1[element]()
	reg.Emitter2[int, result]()
	reg.Iter1[result]()
}

// Expand adds the plan to a Beam pipeline, with one named ParDo for each stage. It takes a
// PCollection of [Input] and returns one of [Part]. Only rows cross its one shuffle.
func (p *Plan) Expand(scope beam.Scope, inputs beam.PCollection) beam.PCollection {
	elements, admitted := beam.ParDo2(scope.Scope("admit"), admitFn, inputs)
	results := []beam.PCollection{admitted}
	var expand func(steps []*step, in beam.PCollection)
	expand = func(steps []*step, in beam.PCollection) {
		for _, s := range steps {
			out, kept := beam.ParDo2(scope.Scope(s.Name), newStageFn(s), in)
			results = append(results, kept)
			expand(s.readers, out)
		}
	}
	expand(p.roots, elements)
	scope = scope.Scope("gather")
	byShard := beam.GroupByKey(scope, beam.Flatten(scope, results...))
	return beam.ParDo(scope, &partFn{Tables: p.Tables()}, byShard)
}

func admitFn(in Input, next func(element), keep func(int, result)) {
	admit(in, next, func(r result) { keep(in.Shard, r) })
}

// A stageFn names its stage, so that a worker can find it in its own registry.
type stageFn struct {
	Stage   string
	Options []byte // YAML

	definition *definition
	options    any
}

func newStageFn(s *step) *stageFn {
	return &stageFn{s.Stage, s.optionsText, s.definition, s.options}
}

func (f *stageFn) Setup() (err error) {
	if f.definition != nil {
		return nil
	}
	if f.definition, err = lookUp(f.Stage); err != nil {
		return err
	}
	var given map[string]any
	if err = yaml.Unmarshal(f.Options, &given); err == nil {
		f.options, err = f.definition.bind(given)
	}
	return err
}

func lookUp(stage string) (*definition, error) {
	if d := registry[stage]; d != nil {
		return d, nil
	}
	return nil, fmt.Errorf("this worker has no stage %q: build the worker binary from the same main as the launcher", stage)
}

func (f *stageFn) ProcessElement(e element, next func(element), keep func(int, result)) {
	f.definition.apply(f.options, e, next, func(r result) { keep(e.Shard, r) })
}

// A partFn encodes the results of one shard. Every table gets a file, even one with no rows.
type partFn struct{ Tables []string }

func (f *partFn) ProcessElement(shard int, nextResult func(*result) bool) (Part, error) {
	part := Part{Shard: shard, Files: map[string][]byte{}, Versions: map[int]string{}}
	var results []result
	for r := (result{}); nextResult(&r); {
		if results = append(results, r); r.Version != nil {
			part.Versions[r.Entry] = *r.Version
		}
	}
	batches := map[string][]any{}
	for _, r := range settle(results) {
		batches[r.Rows.stage] = append(batches[r.Rows.stage], r.Rows.data)
		if r.Rows.stage == specimenTable {
			part.Specimens = append(part.Specimens, r.Rows.data.([]schemas.Specimen)...)
		}
	}
	for _, name := range f.Tables {
		table, err := lookUp(name)
		if err == nil {
			part.Files[name], err = table.encode(batches[name])
		}
		if err != nil {
			return part, fmt.Errorf("encoding table %s: %w", name, err)
		}
	}
	return part, nil
}
