package neighbours

// A Pose lays one ring of views on another: view k goes to view Turn + k, or if Mirrored to view
// Turn - k, round the ring.
type Pose struct {
	Turn     int32
	Mirrored bool
}

// inverse lays the other ring on the one. A mirrored turn undoes itself.
func (p Pose) inverse() Pose {
	if !p.Mirrored {
		p.Turn = -p.Turn
	}
	return p
}

// source returns which of n views goes to view k.
func (p Pose) source(k, n int) int {
	if p.Mirrored {
		return wrap(int(p.Turn)-k, n)
	}
	return wrap(k-int(p.Turn), n)
}

// Degrees returns the turn of a ring of n views, from 0 up to 360.
func (p Pose) Degrees(n int) float64 { return 360 * float64(wrap(int(p.Turn), n)) / float64(n) }

func wrap(k, n int) int { return (k%n + n) % n }

// An Alignment says which poses are tried.
type Alignment string

// The alignments, each of which tries the poses of the one before, and more.
const (
	AlignNone   Alignment = "none"
	AlignTurn   Alignment = "turn"
	AlignMirror Alignment = "mirror"
)

// poses lists the plainest first, which is the one that wins a tie.
func (a Alignment) poses(n int) []Pose {
	poses := make([]Pose, map[Alignment]int{AlignNone: 1, AlignTurn: n, AlignMirror: 2 * n}[a])
	for i := range poses {
		poses[i] = Pose{int32(i % n), i >= n}
	}
	return poses
}

// laps holds n views of one width twice round forwards, and twice round backwards. Every pose of them
// is then one stretch of memory.
type laps[F float32 | float64] struct {
	numbers  []F
	n, width int
}

func (l *laps[F]) load(views []F, n int) {
	l.n, l.width = n, len(views)/n
	l.numbers = append(append(l.numbers[:0], views...), views...)
	for k := range 2 * n {
		l.numbers = append(l.numbers, views[wrap(-k, n)*l.width:][:l.width]...)
	}
}

// posed takes a turn from 0 up to n.
func (l *laps[F]) posed(p Pose) []F {
	start := l.n - int(p.Turn)
	if p.Mirrored {
		start += 2 * l.n
	}
	return l.numbers[start*l.width:][:l.n*l.width]
}
