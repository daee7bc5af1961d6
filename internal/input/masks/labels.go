package masks

import (
	"cmp"
	"errors"
	"slices"
)

var errNoLabels = errors.New("the values are not whole numbers or have JPEG noise, so they are no labels: use --objects components, with --threshold if need be")

// numbered reports whether the values can number labels.
func (r *reader) numbered() bool { return !r.decoded.Lossy && !r.seen.fractional }

// mergeLabels makes every label foreground.
func (r *reader) mergeLabels() error {
	r.result.Foreground = labelled
	r.warn(warnLabels)
	background, exists, err := r.background()
	if err != nil {
		return err
	}
	return r.paint(func(p pixel) bool { return !exists || p.id != background })
}

func (r *reader) readLabels() error {
	s := r.seen
	if !r.numbered() {
		return r.readOneLabel()
	}
	if len(s.tallies) > 2 && !r.holdsLabels() {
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
	background, exists, err := r.background()
	if err != nil {
		return err
	}
	if len(s.tallies) == 1 && s.hidden == 0 && (!exists || s.least.id != background) {
		r.warn(warnFull)
	}
	return r.keepLabels(func(p pixel) bool { return !exists || p.id != background }, background)
}

// keepLabels gives the result a label for each value that is inside.
func (r *reader) keepLabels(inside func(pixel) bool, background int64) error {
	labels, err := r.collect(inside)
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
	if runs := r.painted.runs(); len(runs) > 0 {
		r.result.Labels = []Label{{Value: 1, Runs: runs}}
	}
	return nil
}

// renumber sorts the labels, after two changes. Greys stored as colours take their grey value. A
// label 0, such as black on white, takes the background's value or else the next free one.
func (r *reader) renumber(labels []Label, background int64) []Label {
	unit := r.greyUnit()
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

// greyUnit returns the id of the value 1, which is not 1 if greys are stored as colours.
func (r *reader) greyUnit() int64 {
	if radix := r.decoded.radix(); r.decoded.Channels >= 3 && !r.seen.tinted {
		return (radix+1)*radix + 1
	}
	return 1
}
