package masks

import (
	"slices"

	"xrph/internal/input/raster"
	"xrph/xrphcore"
)

// This file decides which side of a division is the shape. A picture is made to be looked at, so it
// goes by what a viewer shows. Anything else is data, and goes by what is stored.

// isPicture reports whether a file is one page of 8 bits or fewer, in a format made for viewing.
func isPicture(file *raster.File) bool {
	a := file.Arrays[0]
	section := make(raster.Section, len(a.Axes))
	for i, axis := range a.Axes {
		if !file.Picture || axis.Name != raster.X && axis.Name != raster.Y && axis.Name != raster.Colours {
			return false
		}
		section[i] = raster.Along(axis.Name)
	}
	return a.Cut(section).Bits <= 8
}

// isPicture leaves out an 8-bit image of 0 and 1, which every viewer shows as black.
func (r *reader) isPicture() bool {
	d, s := r.decoded, r.seen
	zeroAndOne := d.Palette == nil && d.white == 255 && !s.tinted && s.greatest.level <= 1
	return r.file.picture && !zeroAndOne
}

// takeSide paints the shape.
func (r *reader) takeSide(d division) error {
	switch {
	case r.Foreground == nonzero, r.Foreground == zero:
		r.result.Foreground = r.Foreground
		return r.paint(func(p pixel) bool { return d.upper(p) == (r.Foreground == nonzero) })
	case d.labels:
		return r.mergeLabels()
	case r.result.Threshold == nil && len(r.seen.tallies) < 2 && (!r.guessesSide() || r.isPicture()):
		return r.paintUniform()
	case !r.guessesSide():
		return r.paintSide(d, d.shownDark == (r.Foreground == dark))
	}
	own, err := r.paintLikelySide(d)
	if err != nil {
		return err
	}
	if !r.inverts(own) {
		r.doubtSide(d, own)
		return nil
	}
	if err := r.paintSide(d, !r.likelySide(d)); err != nil {
		return err
	}
	r.doubtInversion(own)
	return nil
}

// likelySide reports whether the upper side is the shape, unless the border speaks against it. That
// is the bright side of a picture or a grey scan, and the non-zero side of data.
func (r *reader) likelySide(d division) (upper bool) { return !r.byViewer(d) || !d.shownDark }

func (r *reader) byViewer(d division) bool { return d.scan || r.isPicture() }

// inverts reports whether the other side is the shape. One file has one polarity, so a frame that
// leaves this open asks them all.
func (r *reader) inverts(own border) bool {
	if r.file.Frames() > 1 && !own.vetoes() {
		return r.file.border().inverts()
	}
	return own.inverts()
}

func (b border) inverts() bool {
	if b.byViewer {
		return b.twoSided && 3*b.covered > 2*b.pixels
	}
	return b.twoSided && b.covered == b.pixels
}

// vetoes reports whether this border alone keeps a file from being inverted.
func (b border) vetoes() bool { return !b.byViewer && b.covered < b.pixels }

// doubtSide warns if the likely side was taken, and the other is plausible.
func (r *reader) doubtSide(d division, b border) {
	switch hasZero := r.seen.byID[0] != nil; {
	case !b.twoSided && b.covered > 0 && r.result.Threshold != nil:
		r.warn(warnAllBright)
	case !b.twoSided && r.seen.hidden == 0 && len(r.seen.tallies) == 1 && d.upper(r.seen.least):
		r.warn(warnFull)
	case 3*b.covered <= b.pixels:
	case b.byViewer:
		r.warn(warnBorder)
	case 3*b.covered > 2*b.pixels, !hasZero && len(r.seen.tallies) == 2:
		r.warn(warnCrowded)
	}
}

// doubtInversion warns of the inverted shape, unless it is plainly ink on paper: it keeps off the
// border, which the gaps in a dense shape do not, and it is more than specks.
func (r *reader) doubtInversion(b border) {
	if !b.byViewer {
		r.warn(warnInvertedData)
		return
	}
	size, area := r.result.Size, float64(r.painted.pixels())
	onBorder := float64(b.pixels-b.covered) / float64(b.pixels)
	if onBorder > 0.05 || 3*onBorder > area/float64(pixelCount(size)) || r.isSpecks(area) {
		r.warn(warnInverted)
	}
}

// isSpecks reports whether the components are a few pixels each. Few shapes are thin enough for
// those to need counting.
func (r *reader) isSpecks(area float64) bool {
	const thin, few, plenty = 2.5, 8, 1 << 22
	if faces := float64(r.painted.faces()); faces <= thin*area || faces > plenty {
		return faces > thin*area
	}
	shape, err := xrphcore.NewShape(r.result.Size, r.painted.runs())
	return err == nil && area < few*float64(len(shape.Split()))
}

func (r *reader) paintSide(d division, upper bool) error {
	if r.result.Foreground = bright; upper == d.shownDark {
		r.result.Foreground = dark
	}
	return r.paint(func(p pixel) bool { return d.upper(p) == upper })
}

// paintUniform reads an image of one value as a viewer shows it. Zero and black are empty, unless
// dark is wanted.
func (r *reader) paintUniform() error {
	p := r.seen.least
	full := p.level != 0 && !r.decoded.showsBlack(p)
	r.result.Foreground = bright
	if r.Foreground == dark {
		r.result.Foreground, full = dark, r.decoded.showsBlack(p)
	}
	if full && r.seen.hidden == 0 {
		r.warn(warnFull)
	}
	return r.paint(func(pixel) bool { return full })
}

// A border says how much of the outermost pixels the likely side covers. Those of data are the
// outermost of each page.
type border struct {
	covered, pixels int64
	byViewer        bool
	twoSided        bool // there is another side to take
}

func (r *reader) paintLikelySide(d division) (border, error) {
	if err := r.paintSide(d, r.likelySide(d)); err != nil {
		return border{}, err
	}
	s, b := r.seen, border{byViewer: r.byViewer(d)}
	b.twoSided = d.upper(s.least) != d.upper(s.greatest) ||
		slices.ContainsFunc(s.tallies, func(t *tally) bool { return d.upper(t.pixel) != d.upper(s.least) })
	if b.byViewer {
		b.covered, b.pixels = r.painted.border(), s.border
	} else {
		b.covered, b.pixels = r.painted.pageBorders()
	}
	return b, nil
}

// wholeBorder adds up the borders of all frames. One that cannot be read has no say.
func (f *File) wholeBorder() (all border) {
	for frame := range f.Frames() {
		b, err := f.borderOf(frame)
		if err != nil {
			continue
		}
		if b.vetoes() {
			return b
		}
		all = border{all.covered + b.covered, all.pixels + b.pixels, all.byViewer || b.byViewer, all.twoSided || b.twoSided}
	}
	return all
}

func (f *File) borderOf(frame int) (border, error) {
	s, i := f.locate(frame)
	r, err := f.newReader(s.image(i, 0))
	if err != nil {
		return border{}, err
	}
	d := division{upper: isNonzero}
	if !r.Labels || !r.numbered() {
		if d, err = r.divide(); err != nil {
			return border{}, err
		}
	}
	return r.paintLikelySide(d)
}

// background returns the value that is no label. It is 0, unless another surrounds the labels.
// Where transparency does, every visible value is a label.
func (r *reader) background() (id int64, exists bool, err error) {
	s, d := r.seen, r.decoded
	frame := s.frame()
	switch {
	case r.Foreground == dark && d.Inverted:
		return s.least.id, true, nil
	case r.Foreground == dark:
		return s.greatest.id, true, nil
	case r.Foreground == bright, r.Foreground == nonzero:
		return 0, true, nil
	case r.cutOut:
		return 0, false, nil
	case frame == nil || frame.id == 0:
		return 0, true, nil
	case r.isPicture() && d.showsBlack(frame.pixel):
		return frame.id, true, nil // black need not be stored as 0
	case len(s.tallies) == 1:
		return 0, true, nil
	}
	paper := d.showsWhite(frame.pixel) && d.Kind != raster.Float || d.showsBlack(frame.pixel) || // a float of 1 is as likely a label
		s.byID[0] == nil && (!r.Labels || d.Channels >= 3 || len(s.tallies) == 2)
	if paper && !r.isPicture() {
		paper, err = r.nonzeroSurrounds()
	}
	if !paper {
		r.warn(warnFrame)
		return 0, true, err
	}
	r.warn(warnNotZero)
	return frame.id, true, err
}

// nonzeroSurrounds reports whether no page of the file has a 0 on its border.
func (r *reader) nonzeroSurrounds() (bool, error) {
	used := *r.result
	own, err := r.paintLikelySide(division{upper: isNonzero})
	*r.result = used
	return err == nil && !own.vetoes() && (r.file.Frames() == 1 || !r.file.border().vetoes()), err
}
