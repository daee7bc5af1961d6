package pipeline

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"xrph/schemas"
)

// An Input is one manifest entry with its file.
type Input struct {
	Shard, Entry int
	Specimen     schemas.Specimen // with the status "failed" and a message if the file could not be read
	File         File
	Version      string // of the file; passed through to [Part.Versions]
}

// An element is an object on its way through the graph.
type element struct {
	Shard, Entry int
	Specimen     schemas.Specimen
	Value        value
}

// A result is what an object leaves for its shard: rows of a table, the row of an object that
// stopped early, or the version of an input.
type result struct {
	Entry    int
	Specimen string
	Object   int64
	Rows     value
	Stopped  *schemas.Specimen
	Version  *string
}

// A value is the output of a stage, whose name gives its type.
type value struct {
	stage string
	data  any
}

// admit starts an input on its way.
func admit(in Input, next func(element), keep func(result)) {
	keep(result{Entry: in.Entry, Version: &in.Version})
	if in.Specimen.Status == schemas.StatusFailed {
		keep(stopped(in.Entry, in.Specimen))
		return
	}
	in.Specimen.Status = schemas.StatusOK
	next(element{in.Shard, in.Entry, in.Specimen, value{manifestName, in.File}})
}

func stopped(entry int, s schemas.Specimen) result {
	s.Message = strings.ToValidUTF8(s.Message, "?")
	return result{Entry: entry, Specimen: s.Specimen, Object: s.Object, Stopped: &s}
}

// apply runs a stage on one element. It is all that Beam and [Plan.Apply] do with a stage.
func (d *definition) apply(options any, e element, next func(element), keep func(result)) {
	var emitted, emitting bool
	emit := func(s schemas.Specimen, out any, err error) {
		emitted, emitting = true, true
		switch {
		case errors.Is(err, ErrEmpty):
			s.Status = schemas.StatusEmpty
			s.Warn(err.Error())
			keep(stopped(e.Entry, s))
		case err != nil:
			s.Status, s.Message = schemas.StatusFailed, fmt.Sprintf("%s: %v", s.Source, err)
			keep(stopped(e.Entry, s))
		case d.isTable():
			keep(result{Entry: e.Entry, Specimen: s.Specimen, Object: s.Object, Rows: value{d.name, out}})
		default:
			next(element{e.Shard, e.Entry, s, value{d.name, out}})
		}
		emitting = false
	}
	defer func() {
		if emitting {
			return // Beam reports its own faults by panicking through emit; they are not this object's
		}
		if cause := recover(); cause != nil {
			emit(e.Specimen, nil, fmt.Errorf("stage %s panicked, which is a bug in that stage: %v", d.name, cause))
		}
	}()
	if err := d.run(&e.Specimen, options, e.Value.data, emit); err != nil || !emitted {
		emit(e.Specimen, nil, cmp.Or(err, ErrEmpty))
	}
}

// settle puts results in the order of the tables, by specimen and object. An object that stopped
// anywhere keeps one row that says so, and no other.
func settle(results []result) []result {
	rank := func(r result) string {
		switch {
		case r.Stopped == nil:
			return "2"
		case r.Stopped.Status == schemas.StatusEmpty:
			return "1" + r.Stopped.Message
		}
		return "0" + r.Stopped.Message
	}
	compareObjects := func(a, b result) int {
		return cmp.Or(cmp.Compare(a.Specimen, b.Specimen), cmp.Compare(a.Object, b.Object), cmp.Compare(a.Entry, b.Entry))
	}
	results = slices.DeleteFunc(results, func(r result) bool { return r.Version != nil })
	slices.SortStableFunc(results, func(a, b result) int { return cmp.Or(compareObjects(a, b), cmp.Compare(rank(a), rank(b))) })
	var settled []result
	for _, r := range results {
		if n := len(settled); n > 0 && settled[n-1].Stopped != nil && compareObjects(settled[n-1], r) == 0 {
			continue
		}
		if r.Stopped != nil {
			r.Rows = value{specimenTable, []schemas.Specimen{*r.Stopped}}
		}
		settled = append(settled, r)
	}
	return settled
}

// Apply runs the plan on one input, here and without Beam. It shows visit each value that a stage
// gives, and then each object's rows of each table, as a slice.
func (p *Plan) Apply(in Input, visit func(specimen string, object int64, value any)) {
	var results []result
	keep := func(r result) { results = append(results, r) }
	var feed func(steps []*step, e element)
	feed = func(steps []*step, e element) {
		for _, s := range steps {
			s.apply(s.options, e, func(out element) {
				visit(out.Specimen.Specimen, out.Specimen.Object, out.Value.data)
				feed(s.readers, out)
			}, keep)
		}
	}
	admit(in, func(e element) { feed(p.roots, e) }, keep)
	for _, r := range settle(results) {
		visit(r.Specimen, r.Object, r.Rows.data)
	}
}
