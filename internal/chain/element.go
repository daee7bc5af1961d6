package chain

import (
	"strings"

	"xrph/schemas"
)

// An Element is what passes between two links: a stage's value for one object, rows of a table, or
// a mark.
type Element struct {
	Shard, Entry int
	Place        int // among the shard's elements, from 0

	Step    string            // that made it
	Row     *schemas.Specimen // the object's, so far; never changed once it is here
	Value   value
	Stopped bool // the object failed or is empty, and Value is its one row
	Sibling bool // the object is not the first that a stage made of one image

	Pause bool   // the mark after the last sibling
	End   []byte // not nil on the end mark: what the chain's head has to tell its tail
}

// A value is the output of a stage, whose name gives its type.
type value struct {
	stage string
	data  any
}

// Admit returns the first element of an input, whose row says if it could not be read.
func Admit(shard, entry int, row schemas.Specimen, file []byte) Element {
	e := Element{Shard: shard, Entry: entry}
	if row.Status == schemas.StatusFailed {
		return e.stop(row)
	}
	row.Status = schemas.StatusOK
	e.Step, e.Row, e.Value = Manifest, &row, value{Manifest, file}
	return e
}

// stop returns the last word on an object of e's input.
func (e Element) stop(row schemas.Specimen) Element {
	row.Message = strings.ToValidUTF8(row.Message, "?")
	return Element{Shard: e.Shard, Entry: e.Entry, Step: Specimens, Row: &row, Value: value{Specimens, []schemas.Specimen{row}}, Stopped: true, Sibling: e.Sibling}
}
