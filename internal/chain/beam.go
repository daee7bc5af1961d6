package chain

import (
	"errors"
	"fmt"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/register"

	"xrph/internal/store"
)

func init() {
	register.DoFn2x1[Element, func(Element), error](&linkFn{})
	register.Emitter1[Element]()
}

// Expand adds a named ParDo for each link. It takes the elements of a [Head], and returns those for
// a [Tail].
func (c Chain) Expand(scope beam.Scope, elements beam.PCollection) beam.PCollection {
	for _, l := range c {
		elements = beam.ParDo(scope.Scope(l.Name), &linkFn{Link: l}, elements)
	}
	return elements
}

type linkFn struct {
	Link Link

	in       count
	out      Head
	siblings siblings
}

func (f *linkFn) Setup() error {
	err := f.Link.bind()
	if err != nil && !errors.Is(err, ErrStaleWorker) {
		err = fmt.Errorf("stage %s on a worker: %w: %w", f.Link.Name, err, ErrStaleWorker)
	}
	return Mark(err)
}

func (f *linkFn) ProcessElement(e Element, emit func(Element)) error {
	if err := f.in.receive(e); err != nil {
		return Mark(err)
	}
	f.siblings.pass(&f.Link, e, func(out Element) { emit(f.out.Number(out)) })
	return nil
}

func (f *linkFn) FinishBundle(func(Element)) error { return Mark(f.in.checkIdle()) }

// A Head numbers the elements that a ParDo sends, so that the next can tell if it got them all.
type Head struct{ sent int }

// Number gives e its place. An end mark starts the count again.
func (h *Head) Number(e Element) Element {
	e.Place = h.sent
	if h.sent++; e.End != nil {
		h.sent = 0
	}
	return e
}

// Beam does not promise that a shard's elements stay together and in order. Every runner that fuses
// the ParDos keeps them so, and a count finds out one that does not.
type count struct{ shard, received int }

var errBroken = errors.New("the runner has split a shard between its stages, so nothing of it is committed: let the runner fuse the stages, as it does by default")

func (c *count) receive(e Element) error {
	if e.Place != c.received || c.received > 0 && e.Shard != c.shard {
		return errBroken
	}
	if c.shard, c.received = e.Shard, c.received+1; e.End != nil {
		c.received = 0
	}
	return nil
}

func (c *count) checkIdle() error {
	if c.received > 0 {
		return errBroken
	}
	return nil
}

// A Tail is the state of the ParDo after a chain, which makes a [Draft] of each shard.
type Tail struct {
	Tables  []string
	Scratch store.Location

	in    count
	draft *Draft
}

// Receive writes e's rows. At an end mark it calls done with the shard's draft instead.
func (t *Tail) Receive(e Element, done func(*Draft) error) (err error) {
	if err = t.in.receive(e); err == nil && t.draft == nil {
		t.draft, err = NewDraft(t.Tables, t.Scratch)
	}
	switch {
	case err != nil:
		return Mark(err)
	case e.Pause:
		return nil
	case e.End == nil:
		return Mark(t.draft.Add(e))
	}
	defer t.Teardown()
	return Mark(done(t.draft))
}

// FinishBundle refuses to end in the middle of a shard.
func (t *Tail) FinishBundle() error { return Mark(t.in.checkIdle()) }

// Teardown drops the draft under way.
func (t *Tail) Teardown() {
	if t.draft != nil {
		t.draft.Close()
		t.draft = nil
	}
}
