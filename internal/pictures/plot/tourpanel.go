package plot

import (
	"fmt"
	"math"
	"strconv"

	"github.com/dustin/go-humanize"

	"xrph/schemas"
	"xrph/xrphcore"
)

// A tour's chart, in the figure's units.
const (
	chartLeft  = 510
	chartWidth = figureWidth - margin - 12 - chartLeft
	chartTop   = 70
)

// A tourPanel is an object's many views: the shape with its ring on the left, and on the right a
// column for each view with its long intervals.
type tourPanel struct {
	tour
	row   schemas.Specimen
	frame Frame
	posts []xrphcore.Point // where each view is marked, in pixels
}

func newTourPanel(t tour, row schemas.Specimen, shape *Silhouette) tourPanel {
	p := tourPanel{tour: t, row: row}
	b := shape.bounds
	size, side := times(b.size(), shape.spacing), spacingOf(row)
	hub, radius := xrphcore.Point{X: (b.lo.X + b.hi.X) / 2, Y: (b.lo.Y + b.hi.Y) / 2}, 0.56*math.Hypot(size.X, size.Y)
	for _, s := range t.stops {
		post := shape.view.turn(s.from)
		if t.heights { // a direction has no place, so it goes on a circle round the shape
			step := shape.view.turn(xrphcore.Point{X: s.from.X / side.X, Y: s.from.Y / side.Y, Z: s.from.Z / side.Z})
			post = xrphcore.Point{X: hub.X + radius*step.X, Y: hub.Y + radius*step.Y}
		}
		p.posts, b = append(p.posts, post), b.with(post)
	}
	p.frame = shape.frame(b, 0.77, centreOf(row))
	return p
}

func (p tourPanel) flat() bool { return p.frame.view == flat }

// continuous reports whether each view is near enough to the next to follow an interval there.
func (p tourPanel) continuous() bool { return p.flat() && len(p.stops) >= 8 }

func (p tourPanel) draw(s *svg) {
	n, title, value := len(p.stops), "from a ring of "+counted(new(int64(len(p.stops))), "centre", "centres"), "radius"
	if p.heights {
		title, value = "by height in "+counted(new(int64(n)), "direction", "directions"), "height"
	}
	s.group(`font-size="16" font-weight="bold"`, func() { s.text(Spot{margin, 28}, start, ink, titleOf(p.row)+", "+title) })
	s.text(Spot{margin, 47}, start, muted, join(" ", "Dots on the shape are births.", p.frame.Remark()))
	s.text(Spot{figureWidth - margin, 47}, end, muted,
		fmt.Sprintf("The longest of each view: %s of %s intervals.", humanize.Comma(int64(p.shown())), humanize.Comma(int64(p.total))))

	s.group(fmt.Sprintf(`class="shape" transform="translate(%d %d)" clip-path="url(#frame)"`, margin, frameTop), func() {
		p.frame.drawSilhouette(s)
		p.drawBirths(s)
		s.group(`class="views"`, func() { p.drawPosts(s) })
	})
	s.group(`class="axis"`, func() {
		p.drawValueAxis(s, value+" ("+Unit(p.row)+")")
		p.drawViewAxis(s)
	})
	if p.continuous() {
		s.group(`class="ribbons"`, func() { p.drawRibbons(s) })
	} else {
		s.group(`class="bars"`, func() { p.drawColumns(s) })
	}
}

func (p tourPanel) drawBirths(s *svg) {
	colours := Colours()
	for _, at := range p.stops {
		for _, v := range at.bars {
			birth, _ := p.frame.Ends(v)
			s.birth(shrunk(birth), 1.7, colours[KindOf(v).Class])
		}
	}
	s.centre(shrunk(p.frame.Centre))
}

// labelStep spaces the views that are named, about eight in all.
func (p tourPanel) labelStep() int { return (len(p.stops) + 7) / 8 }

// drawPosts marks each centre with a dot, and each direction with an arrow.
func (p tourPanel) drawPosts(s *svg) {
	hub := Spot{frameSide / 2, frameSide / 2}
	if !p.heights {
		hub = shrunk(p.frame.Centre)
	}
	size := min(1, 64/float64(len(p.posts)))
	for k, post := range p.posts {
		at := shrunk(p.frame.place(post))
		way := Spot{at.X - hub.X, at.Y - hub.Y}
		if p.heights {
			u := p.frame.view.turn(p.stops[k].from)
			way = Spot{u.X, u.Y}
		}
		angle, colour := math.Atan2(way.Y, way.X), muted
		if k%p.labelStep() == 0 {
			sin, cos := math.Sincos(angle)
			colour = ink
			s.text(Spot{at.X + 26*cos, at.Y + 18*sin + 4.5}, middle, ink, p.label(k))
		}
		if p.heights {
			s.add(`<path transform="translate(%.2f %.2f) rotate(%.1f) scale(%.2g)" d="M-9 0H3m-4-3.5l4 3.5l-4 3.5" fill="none" stroke="%s" stroke-width="1.3"/>`,
				at.X, at.Y, angle*180/math.Pi, max(size, 0.4), colour)
		} else {
			s.circle(at, max(2.6*size, 0.8), colour, "none", 0)
		}
	}
}

// label names a view by its angle or, in 3D, by its number.
func (p tourPanel) label(k int) string {
	if !p.flat() {
		return strconv.Itoa(k)
	}
	return fmt.Sprintf("%.0f°", 360*float64(k)/float64(len(p.stops)))
}

// x gives a view's column. Ribbons have one more, to close the ring.
func (p tourPanel) x(k int) float64 {
	columns := len(p.stops)
	if p.continuous() {
		columns++
	}
	return chartLeft + chartWidth*(float64(k)+0.5)/float64(columns)
}

func (p tourPanel) y(value float64) float64 {
	return axisY - (axisY-chartTop)*(0.03+0.94*(value-p.low)/(p.high-p.low))
}

func (p tourPanel) drawValueAxis(s *svg, title string) {
	step := roundBelow((p.high - p.low) / 3.5)
	for i := math.Ceil(p.low / step); i*step <= p.high; i++ {
		y := p.y(i * step)
		s.line(Spot{chartLeft, y}, Spot{chartLeft + chartWidth, y}, faint, 0.6)
		s.text(Spot{chartLeft - 7, y + 4.5}, end, ink, number(i*step+0)) // adding 0 turns -0 into 0
	}
	s.group(fmt.Sprintf(`transform="translate(%d %d) rotate(-90)"`, chartLeft-56, (chartTop+axisY)/2), func() { s.text(Spot{}, middle, ink, title) })
}

func (p tourPanel) drawViewAxis(s *svg) {
	s.line(Spot{chartLeft, axisY}, Spot{chartLeft + chartWidth, axisY}, ink, 1)
	for k := 0; k < len(p.stops); k += p.labelStep() {
		s.line(Spot{p.x(k), axisY}, Spot{p.x(k), axisY + 5}, ink, 1)
		s.text(Spot{p.x(k), axisY + 19}, middle, ink, p.label(k))
	}
	title := "view, along a spiral from +z to −z"
	if p.flat() {
		title = "angle of the view, clockwise from the right"
	}
	s.text(Spot{chartLeft + chartWidth/2, axisY + 42.5}, middle, ink, title)
}

// drawRibbons sweeps each interval from view to view, once round the ring.
func (p tourPanel) drawRibbons(s *svg) {
	n, colours := len(p.stops), Colours()
	for k := range n {
		for _, l := range links(p.stops[k].bars, p.stops[(k+1)%n].bars) {
			a, b := Spot{p.x(k), p.y(l.from.Birth)}, Spot{p.x(k + 1), p.y(l.to.Birth)}
			c, d := Spot{b.X, p.y(l.to.Death)}, Spot{a.X, p.y(l.from.Death)}
			kind, opacity := KindOf(l.from), 0.2
			if kind == (Kind{xrphcore.EssPlus, 0}) {
				opacity = 0.07 // the others lie inside it
			}
			s.add(`<path d="M%.2f %.2fL%.2f %.2fV%.2fL%.2f %.2fz" fill="%s" fill-opacity="%g" shape-rendering="crispEdges"/>`,
				a.X, a.Y, b.X, b.Y, c.Y, d.X, d.Y, colours[kind.Class], opacity)
			s.line(a, b, colours[kind.Class], 1.4)
			s.line(c, d, colours[kind.Class], 0.6)
		}
	}
	for k := range n + 1 {
		for _, v := range p.stops[k%n].bars {
			p.drawBar(s, v, p.x(k), 0.3, min(2, 64/float64(n)))
		}
	}
}

// drawColumns stands each view's intervals side by side.
func (p tourPanel) drawColumns(s *svg) {
	most := 1
	for _, at := range p.stops {
		most = max(most, len(at.bars))
	}
	pitch := min(9, 0.8*(p.x(1)-p.x(0))/float64(most))
	for k, at := range p.stops {
		for i, v := range at.bars {
			p.drawBar(s, v, p.x(k)+pitch*(float64(i)-float64(len(at.bars)-1)/2), min(3, max(0.6*pitch, 0.8)), min(2.8, max(0.4*pitch, 1.2)))
		}
	}
}

func (p tourPanel) drawBar(s *svg, v schemas.Interval, x, width, dot float64) {
	colour, birth, death := Colours()[KindOf(v).Class], Spot{x, p.y(v.Birth)}, Spot{x, p.y(v.Death)}
	s.line(birth, death, colour, width)
	s.death(death, dot, colour)
	s.birth(birth, dot, colour)
}
