package xrphcore

// FillHoles returns the shape with its holes (in 3D, its cavities) made foreground.
func (s *Shape) FillHoles() *Shape {
	var gaps []Run // the background between two runs of one row
	for i := 1; i < len(s.runs); i++ {
		if left, right := s.runs[i-1], s.runs[i]; compareRows(left, right) == 0 {
			gaps = append(gaps, Run{left.X1, right.X0, left.Y, left.Z})
		}
	}
	region, regions := connect(gaps, throughSides)
	open := make([]bool, regions)
	rows := rowsOf(s.runs)
	for i, gap := range gaps {
		open[region[i]] = open[region[i]] || s.leaks(gap, rows)
	}

	var runs []Run
	gap := 0
	for i, r := range s.runs {
		if i > 0 && compareRows(s.runs[i-1], r) == 0 {
			gap++
			if !open[region[gap-1]] {
				runs[len(runs)-1].X1 = r.X1
				continue
			}
		}
		runs = append(runs, r)
	}
	return &Shape{s.size, runs}
}

// leaks reports whether a gap reaches past the first or last run of a row beside it, where the
// background leads out of the image.
func (s *Shape) leaks(gap Run, rows []row) bool {
	beside := [][2]int32{{-1, 0}, {1, 0}, {0, -1}, {0, 1}}
	for _, step := range beside[:2*(s.size.Dims()-1)] {
		r := findRow(rows, gap.Y+step[0], gap.Z+step[1])
		if r.first == r.end || gap.X0 < s.runs[r.first].X0 || gap.X1 > s.runs[r.end-1].X1 {
			return true
		}
	}
	return false
}
