package masks

import (
	"math"

	"xrph/xrphcore"
)

// collect returns the runs of each value that is inside. Where the limit on vertices could be passed,
// the faces are counted first.
func (r *reader) collect(inside func(pixel) bool) ([]Label, error) {
	v := func(p pixel) pixel {
		if p = r.view(p); !inside(p) {
			p.level = math.NaN()
		}
		return p
	}
	if mostFaces(r.result.Size, r.seen.mostPixels(inside)) > r.MaxVertices {
		if err := r.countLabelFaces(v); err != nil {
			return nil, err
		}
	}
	var labels []Label
	places := map[int64]int{}
	err := r.decoded.eachSpans(v, func(spans, _ []span, y, z int) error {
		for _, s := range spans {
			if s.hidden() {
				continue
			}
			i, known := places[s.id]
			if !known {
				i, places[s.id] = len(labels), len(labels)
				labels = append(labels, Label{Value: s.id})
			}
			labels[i].Runs = extend(labels[i].Runs, s.start, s.end, y, z)
		}
		return nil
	})
	return labels, err
}

// A stretch is a run of one label, without its row.
type stretch struct {
	start, end int32
	id         int64
}

// countLabelFaces holds the faces of all labels against the limit, as countFaces does for a mask.
// Of a volume it keeps the stretches of one slice, each of which has added to the count.
func (r *reader) countLabelFaces(v view) error {
	var faces int64
	var row, above []stretch
	var slice [][]stretch
	return r.decoded.eachSpans(v, func(spans, _ []span, y, z int) error {
		row, above = appendStretches(above[:0], spans), row
		if y == 0 {
			above = above[:0]
		}
		faces += 2 * (int64(len(row)) + uncovered(row, above))
		if r.result.Size.Depth > 0 {
			if z == 0 {
				slice = append(slice, nil)
			}
			faces += 2 * uncovered(row, slice[y])
			slice[y] = append(slice[y][:0], row...)
		}
		return r.checkFaces(faces)
	})
}

func appendStretches(row []stretch, spans []span) []stretch {
	for _, s := range spans {
		switch last := len(row) - 1; {
		case s.hidden():
		case last >= 0 && row[last].id == s.id && row[last].end == int32(s.start):
			row[last].end = int32(s.end)
		default:
			row = append(row, stretch{int32(s.start), int32(s.end), s.id})
		}
	}
	return row
}

// uncovered counts the pixels of a row that have another value in the row before.
func uncovered(row, before []stretch) int64 {
	var count int64
	for _, s := range row {
		count += int64(s.end - s.start)
		for len(before) > 0 && before[0].end <= s.start {
			before = before[1:]
		}
		for i := 0; i < len(before) && before[i].start < s.end; i++ {
			if before[i].id == s.id {
				count -= int64(min(s.end, before[i].end) - max(s.start, before[i].start))
			}
		}
	}
	return count
}

// extend adds pixels to the last run if they follow it, or else as a new run.
func extend(runs []xrphcore.Run, start, end, y, z int) []xrphcore.Run {
	run := xrphcore.Run{X0: int32(start), X1: int32(end), Y: int32(y), Z: int32(z)}
	if n := len(runs) - 1; n >= 0 && runs[n].X1 == run.X0 && runs[n].Y == run.Y && runs[n].Z == run.Z {
		runs[n].X1 = run.X1
		return runs
	}
	return append(runs, run)
}
