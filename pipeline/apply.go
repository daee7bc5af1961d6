package pipeline

import (
	"xrph/internal/chain"
	"xrph/schemas"
)

// An Input is one manifest entry with its file.
type Input struct {
	Shard, Entry int
	Specimen     schemas.Specimen // with the status "failed" and a message if the file could not be read
	File         File
	Version      string // of the file; passed through to [Part.Versions]
}

func (in Input) admit() chain.Element { return chain.Admit(in.Shard, in.Entry, in.Specimen, in.File) }

// Apply runs the plan on one input, here and without Beam. It shows visit each value that a stage
// gives, and then each object's rows of each table, as a slice.
func (p *Plan) Apply(in Input, visit func(specimen string, object int64, value any)) {
	p.chain.Apply(in.admit(), visit)
}
