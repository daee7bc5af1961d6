package chain

import (
	"maps"

	"xrph/internal/budget"
)

// One input may have thousands of objects, and a run fewer inputs than cores. So while a core is
// idle, a link holds back the objects that are siblings, runs its stage on many at once, and sends
// the results on in their order. A pause follows the last sibling, so that all are done before the
// stage that read their image gives its memory back.

// A batch ends at so many elements, or so many pixels for each core. More would leave the cache
// between one link and the next.
const (
	batchElements = 1024
	batchPixels   = 1 << 19
)

// siblings are the elements that a link holds back.
type siblings struct {
	held   []Element
	pixels int64
}

func (s *siblings) pass(l *Link, e Element, next func(Element)) {
	if !e.Sibling || len(s.held) == 0 && !budget.Cores.HasRoom() {
		s.flush(l, next)
		l.pass(e, next)
		return
	}
	if e.Step == l.From {
		row := *e.Row
		row.Meta = maps.Clone(row.Meta) // siblings share one, to which a stage may add
		if e.Row = &row; row.Area != nil {
			s.pixels += *row.Area
		}
	}
	if s.held = append(s.held, e); len(s.held) == batchElements || s.pixels > batchPixels*budget.Cores.Size() {
		s.flush(l, next)
	}
}

func (s *siblings) flush(l *Link, next func(Element)) {
	if len(s.held) == 0 {
		return
	}
	held, results := s.held, make([][]Element, len(s.held))
	*s = siblings{}
	budget.Share(len(held), func(i int) {
		l.pass(held[i], func(out Element) { results[i] = append(results[i], out) })
	})
	for _, outs := range results {
		for _, out := range outs {
			next(out)
		}
	}
}
