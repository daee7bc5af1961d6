package xrphcore

import (
	"cmp"
	"slices"
)

// A band is a range of columns of about one height, sorted along the diagonal. A row looks only at
// a window of each band, and that window is narrow in the crowded bands near the diagonal.
type band struct {
	first, end int32
	low, high  float64 // the least and greatest height
	refund     float64 // Wasserstein: no column's is greater
}

// A band has at least bandSize columns, and then goes on down to half its greatest height.
const bandSize = 16

// cutBands divides the columns, which come tallest first, into bands.
func (m *matcher) cutBands() {
	m.bands = m.bands[:0]
	for first, n := 0, len(m.columns); first < n; {
		high, end := m.columns[first].height, min(first+bandSize, n)
		for end < n && m.columns[end].height > high/2 {
			end++
		}
		m.bands = append(m.bands, band{first: int32(first), end: int32(end), low: m.columns[end-1].height, high: high})
		slices.SortFunc(m.columns[first:end], func(a, b columnDot) int { return cmp.Compare(a.middle, b.middle) })
		first = end
	}
}

// gap returns the least difference in height between p and a column of the band.
func (b *band) gap(p dot) float64 { return max(0, b.low-p.height, p.height-b.high) }

// windowStart returns the band's first column that is at most reach before p along the diagonal.
func (m *matcher) windowStart(b *band, p dot, reach float64) int32 {
	first, end := b.first, b.end
	for first < end {
		if half := (first + end) >> 1; p.middle-m.columns[half].middle > reach {
			first = half + 1
		} else {
			end = half
		}
	}
	return first
}
