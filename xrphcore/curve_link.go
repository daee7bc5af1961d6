package xrphcore

// An end is the boundary vertex at one end of a run. End 2i is the left end of run i, and end 2i+1
// its right end.
type end struct {
	// place orders ends by row and then by x. At one x a left end goes before a right end, which is
	// what joins foreground through a corner.
	place int64
	next  int32 // the end that the boundary reaches after this one; once followed, ^ its strand
}

const oneRow = 1 << 32

func placeOf(x, y, isRight int32) int64 { return int64(y)*oneRow + int64(2*x+isRight) }

func (e *end) corner() corner { return corner{int32(e.place)&^1 - 1, int32(e.place >> 31)} }

// band numbers the groups of 64 rows.
func (e *end) band() int64 { return e.place >> 38 }

func (e *end) atEdgeOfBand() bool { return (e.place>>32+1)&63 < 2 }

// linkEnds draws the boundary between the rows. Each end meets two lines between rows: it is above
// one and below the other. Taken from left to right, the ends at one line bound the stretches where
// its two rows differ, so they are linked two by two. One merge of the ends with themselves, a row
// apart, does that for all lines. ends has room for two more, which stop the merge. It appends to
// tops each end at which a curve turns down on both sides, as every curve does where a scan meets it.
func linkEnds(ends []end, runs []Run, tops []int32) []int32 {
	n := int32(2 * len(runs))
	for i, r := range runs {
		ends[2*i].place, ends[2*i+1].place = placeOf(r.X0, r.Y, 0), placeOf(r.X1, r.Y, 1)
	}
	ends[n].place, ends[n+1].place = (MaxSide+2)*oneRow, (MaxSide+2)*oneRow
	for a, b := int32(0), int32(0); a < n; {
		// The boundary comes to a line from a left end above it, or from a right end below it.
		switch {
		case ends[a+1].place+oneRow < ends[b].place:
			ends[a+a&1].next = a + 1 - a&1
			a += 2
		case ends[b+1].place < ends[a].place+oneRow:
			ends[b+1-b&1].next = b + b&1
			tops, b = append(tops, b), b+2
		case a&1 == 0:
			ends[a].next = b
			a, b = a+1, b+1
		default:
			ends[b].next = a
			a, b = a+1, b+1
		}
	}
	return tops
}
