package masks

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"xrph/internal/input/raster"
)

var errNoLabels = errors.New("the values are not whole numbers or have JPEG noise, so they are no labels: use --objects components, with --threshold if need be")

// background returns the value that is no label. Where transparency surrounds the labels, every
// visible value is one.
func (r *reader) background() (id int64, exists bool) {
	s, d := r.seen, r.decoded
	frame := s.frame()
	switch {
	case r.Foreground == dark && d.Inverted:
		return s.least.id, true
	case r.Foreground == dark:
		return s.greatest.id, true
	case r.Foreground == bright:
		return 0, true
	case r.cutOut:
		return 0, false
	case frame == nil || frame.id == 0:
		return 0, true
	case d.showsBlack(frame.pixel):
		return frame.id, true // black need not be stored as 0
	case len(s.tallies) == 1:
		return 0, true
	case d.showsWhite(frame.pixel) && d.Kind != raster.Float, // a float of 1 is as likely a label
		s.byID[0] == nil && (!r.Labels || d.Channels >= 3 || len(s.tallies) == 2):
		r.warn(warnNotZero)
		return frame.id, true
	}
	r.warn(warnFrame)
	return 0, true
}

// mergeLabels makes every label foreground.
func (r *reader) mergeLabels() error {
	r.result.Foreground = labelled
	r.warn(warnLabels)
	background, exists := r.background()
	return r.paint(func(p pixel) bool { return !exists || p.id != background })
}

func (r *reader) readLabels() error {
	s := r.seen
	if r.decoded.Lossy || s.fractional {
		return r.readOneLabel()
	}
	if len(s.tallies) > 2 && !s.holdsRegions(r.decoded.Layout) {
		h, err := r.decoded.histogram(s, r.view)
		if err != nil {
			return err
		}
		if _, _, rest := s.bodies(); !rest.flat() && s.shades(h, false) != photograph {
			return r.readOneLabel()
		}
		r.warn(warnNotFlat)
	}
	r.result.Foreground = labelled
	background, exists := r.background()
	if len(s.tallies) == 1 && s.hidden == 0 && (!exists || s.least.id != background) {
		r.warn(warnFull)
	}
	labels, err := r.collect(func(p pixel) pixel {
		if p = r.view(p); exists && p.id == background {
			p.level = math.NaN()
		}
		return p
	})
	r.result.Labels = r.renumber(labels, background)
	return err
}

// readOneLabel reads a mask whose values cannot be labels as label 1.
func (r *reader) readOneLabel() error {
	err := r.readMask()
	if errors.Is(err, errPhotograph) || r.result.Foreground == labelled {
		return errNoLabels
	}
	if err != nil {
		return err
	}
	r.warn(warnOneLabel)
	if runs := runsOf(r.result.Mask); len(runs) > 0 {
		r.result.Labels = []Label{{1, runs}}
	}
	r.result.Mask = nil
	return nil
}

// renumber sorts the labels, after two changes. Greys stored as colours take their grey value. A
// label 0, such as black on white, takes the background's value or else the next free one.
func (r *reader) renumber(labels []Label, background int64) []Label {
	unit := int64(1)
	if radix := r.decoded.radix(); r.decoded.Channels >= 3 && !r.seen.tinted {
		unit = (radix+1)*radix + 1
	}
	spare := background / unit
	for i := range labels {
		labels[i].Value /= unit
		if background == 0 {
			spare = max(spare, labels[i].Value+1)
		}
	}
	if i := slices.IndexFunc(labels, func(l Label) bool { return l.Value == 0 }); i >= 0 {
		labels[i].Value = spare
	}
	slices.SortFunc(labels, func(a, b Label) int { return cmp.Compare(a.Value, b.Value) })
	return labels
}
