package plot

import (
	"bytes"
	"encoding/xml"
	"fmt"
	"strings"
)

// The colours that are no class's.
const (
	ink   = "#1f2933"
	muted = "#5f6b7a"
	faint = "#d9dee4"
	white = "#fff"
)

// An svg is a drawing being written. It uses attributes and no style sheet, which is what
// drawing programs import best.
type svg struct{ bytes.Buffer }

func (s *svg) add(format string, args ...any) { fmt.Fprintf(s, format+"\n", args...) }

// group draws the content inside a group with the given attributes.
func (s *svg) group(attributes string, content func()) {
	s.add(`<g %s>`, attributes)
	content()
	s.add(`</g>`)
}

func (s *svg) line(from, to Spot, colour string, width float64) {
	s.add(`<line x1="%.2f" y1="%.2f" x2="%.2f" y2="%.2f" stroke="%s" stroke-width="%.3g"/>`, from.X, from.Y, to.X, to.Y, colour, width)
}

func (s *svg) circle(at Spot, radius float64, fill, stroke string, width float64) {
	s.add(`<circle cx="%.2f" cy="%.2f" r="%.2f" fill="%s" stroke="%s" stroke-width="%.3g"/>`, at.X, at.Y, radius, fill, stroke, width)
}

// An anchor is the part of a text that stands at its place.
type anchor string

const (
	start  anchor = "start"
	middle anchor = "middle"
	end    anchor = "end"
)

func (s *svg) text(at Spot, a anchor, colour, text string) {
	s.add(`<text x="%.2f" y="%.2f" text-anchor="%s" fill="%s">%s</text>`, at.X, at.Y, a, colour, escape(text))
}

// escape also replaces what XML cannot hold.
func escape(text string) string {
	var escaped strings.Builder
	_ = xml.EscapeText(&escaped, []byte(text)) // a Builder does not fail
	return escaped.String()
}

// birth, death and centre draw the three marks that the legend explains.
func (s *svg) birth(at Spot, radius float64, colour string) {
	s.circle(at, radius, colour, colour, radius/2)
}
func (s *svg) death(at Spot, radius float64, colour string) {
	s.circle(at, radius, white, colour, radius/2)
}

func (s *svg) centre(at Spot) {
	const cross = `<path d="M%.2f %.2fm-7 0h14m-7-7v14" stroke="%s" stroke-width="%g" stroke-linecap="round"/>`
	s.add(cross, at.X, at.Y, white, 4.0)
	s.add(cross, at.X, at.Y, ink, 1.8)
}
