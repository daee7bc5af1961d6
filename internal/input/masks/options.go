package masks

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
)

// The values of the options, which a Reading also reports.
const (
	auto       = "auto"
	bright     = "bright"
	dark       = "dark"
	alpha      = "alpha"
	labelled   = "labels"
	otsu       = "otsu"
	asFrames   = "frames"
	asVolume   = "volume"
	pixelLimit = 1 << 40 // keeps every count of bytes far inside an int64
)

// Options settle what a file could mean in two ways, and limit its size.
type Options struct {
	Foreground  string // auto, bright, dark or alpha
	Threshold   string // auto, otsu, or a number in the file's stored units
	Stack       string // for a file with several pages: frames or volume
	Labels      bool   // keep the stored integers, palette indices or colours apart
	MaxPixels   int64  // of one frame or volume
	MaxVertices int64  // faces between foreground and background pixels, summed over labels
}

// Defaults returns the options that hold when no flag is given.
func Defaults() Options {
	return Options{Foreground: auto, Threshold: auto, MaxPixels: 1 << 30, MaxVertices: 1 << 27}
}

// Check returns an error that names the flag of a bad option and the values it takes.
func (o Options) Check() error {
	_, numeric := o.number()
	switch {
	case !slices.Contains([]string{auto, bright, dark, alpha}, o.Foreground):
		return fmt.Errorf("--foreground %q is not auto, bright, dark or alpha", o.Foreground)
	case o.Threshold != auto && o.Threshold != otsu && !numeric:
		return fmt.Errorf("--threshold %q is not auto, otsu or a finite number", o.Threshold)
	case !slices.Contains([]string{"", asFrames, asVolume}, o.Stack):
		return fmt.Errorf("--stack %q is not frames or volume", o.Stack)
	case o.MaxPixels < 1 || o.MaxPixels > pixelLimit:
		return fmt.Errorf("--max-pixels %d is not between 1 and %d", o.MaxPixels, int64(pixelLimit))
	case o.MaxVertices < 1:
		return fmt.Errorf("--max-vertices %d is not 1 or more", o.MaxVertices)
	case o.Labels && o.Threshold != auto:
		return errors.New("--threshold leaves no labels for --objects labels: drop it, or use --objects components")
	}
	return nil
}

// number returns the threshold, if it is a number.
func (o Options) number() (float64, bool) {
	if o.Threshold == auto {
		return 0, false
	}
	t, err := strconv.ParseFloat(o.Threshold, 64)
	return t, err == nil && !math.IsNaN(t) && !math.IsInf(t, 0)
}
