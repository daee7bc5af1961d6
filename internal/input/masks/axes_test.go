package masks

import (
	"encoding/binary"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"xrph/xrphcore"
)

// told reads every frame, and tells its suffix, size and area, then the warnings.
func told(data []byte, o Options) string {
	f, err := Open(data, o)
	var parts, warnings []string
	for frame := 0; err == nil && frame < f.Frames(); frame++ {
		var r *Reading
		if r, err = f.Read(frame); err == nil {
			parts, warnings = append(parts, fmt.Sprint(f.Suffix(frame), r.Size, area(r.Mask))), r.Warnings
		}
	}
	if err != nil {
		return "error: " + err.Error()
	}
	return strings.Join(append(parts, warnings...), "; ")
}

func TestAxesSayWhatAFileHolds(t *testing.T) {
	// Page n of the six has n+1 pixels.
	six := saved{xrphcore.Size{Width: 7, Height: 5, Depth: 6}, make([]byte, 7*5*6)}
	for n := range 6 {
		copy(six.bits[35*n+14:], slices.Repeat([]byte{1}, n+1))
	}
	imageJ := func(axes string) []byte { return six.tiff("ImageJ=1.54\nimages=6\n"+axes, 1) }
	npy := npyFile("|u1", "2, 3, 5, 7", six.bits)
	const volume, volumes = "{7 5 6} 21", "#0{7 5 3} 6; #1{7 5 3} 15"
	const planes = "#0{7 5 0} 1; #1{7 5 0} 2; #2{7 5 0} 3; #3{7 5 0} 4; #4{7 5 0} 5; #5{7 5 0} 6"
	for _, c := range []struct {
		data                       []byte
		stack, axes, channel, want string
	}{
		{imageJ("slices=6"), "", "", "", volume},
		{imageJ("slices=6"), asFrames, "", "", planes + "; " + warnNotTime},
		{imageJ("slices=6"), "", "TYX", "", planes},
		{imageJ("frames=6"), "", "", "", planes},
		{imageJ("frames=6"), asVolume, "", "", volume + "; " + warnNotDepth},
		{imageJ("channels=6"), "", "zyx", "", volume},
		{imageJ("slices=3\nframes=2"), "", "", "", volumes},
		{imageJ("slices=3\nchannels=2"), "", "", "1", "{7 5 3} 12"},
		{imageJ("slices=3\nchannels=2"), "", "", "2", "error: the file has 2 channels, counted from 0"},
		{imageJ("slices=3\nchannels=2"), asVolume, "", "", "error: the file has 2 channels: pick one with --channel"},
		{imageJ("slices=6"), "", "XYZ", "", "{6 5 7} 21"},
		{six.tiff(`{"shape": [2, 3, 5, 7], "axes": "TZYX"}`, 1), "", "", "", volumes},
		{six.tiff(`<OME><Image><Pixels DimensionOrder="XYZCT" SizeZ="3" SizeT="2"><TiffData IFD="3" PlaneCount="3"/>`+
			`<TiffData IFD="0" FirstT="1" PlaneCount="3"/></Pixels></Image></OME>`, 1), "", "", "", "#0{7 5 3} 15; #1{7 5 3} 6"},
		{npy, "", "TZYX", "", volumes},
		{npy, "", "ZCYX", "2", "{7 5 2} 9"},
		{npy, asFrames, "", "", planes},
		{npy, asVolume, "", "", "error: the file does not say which axis of (2, 3, 5, 7) is z"},
		{npy, "", "", "1", "error: the file does not say which axis of (2, 3, 5, 7) holds channels"},
		{npy, "", "ZYX", "", "error: --axes ZYX does not fit"},
		{six.nifti(7, 5, 3, 2), "", "", "", volumes},
		{six.nifti(7, 5, 3, 2), asFrames, "", "", volumes},
		{six.nifti(7, 5, 3, 1, 2), "", "", "1", "{7 5 3} 15"},
		{six.nifti(7, 30, 1), "", "", "", "{7 30 0} 21"},
		{six.nifti(7, 1, 30), "", "", "", "{7 30 0} 21"},
		{six.nifti(1, 7, 30), "", "", "", "{7 30 0} 21"},
		{six.nifti(7, 30, 1), asVolume, "", "", "{7 30 1} 21"},
	} {
		o := Defaults()
		o.Stack, o.Axes, o.Channel = c.stack, c.axes, c.channel
		if got := told(c.data, o); got != c.want && (!strings.HasPrefix(c.want, "error") || !strings.HasPrefix(got, c.want)) {
			t.Errorf("%.40q with %q, %q, %q:\ngot  %s\nwant %s", c.data, c.stack, c.axes, c.channel, got, c.want)
		}
	}
}

func TestOneFileHasOnePolarity(t *testing.T) {
	ring, full, corner := "\x01\x01\x01\x01\x00\x01\x01\x01\x01", strings.Repeat("\x01", 9), "\x00"+strings.Repeat("\x01", 8)
	o := Defaults()
	o.Stack = asFrames
	for frames, want := range map[string]string{
		ring + full:   "#0{3 3 0} 1; #1{3 3 0} 0; " + warnInvertedData,
		ring + corner: "#0{3 3 0} 8; #1{3 3 0} 8; " + warnCrowded,
		full + full:   "#0{3 3 0} 9; #1{3 3 0} 9; " + warnFull,
	} {
		if got := told(npyFile("|u1", "2, 3, 3", []byte(frames)), o); got != want {
			t.Errorf("%q: got %s", frames, got)
		}
	}
}

func TestFloats(t *testing.T) {
	for want, values := range map[string][]float64{
		"{8 1 0} 0":                {0, 0.01, 0, 0.04, 0.2, 0.02, 0.003, 0},
		"{8 1 0} 3":                {0, 0.01, 0.9, 0.99, 0.8, 0.02, 0.003, 0},
		"{8 1 0} 2; " + warnUnsure: {0, 0.3, 0.4, 0.6, 0.7, 0.45, 0.1, 0},
		"{8 1 0} 1; " + warnFaint:  {0, 0, 0, 0.004, 0, 0, 0, 0},
		"{8 1 0} 4; " + warnLabels: {0, 0.5, 0.5, 0, 1, 1, 0, 0},
		"{8 1 0} 3; " + warnRounded + "; " + warnLabels: {0.01, 0.98, 1.03, -0.02, 2.04, 0, 0, 0},
	} {
		var pixels []byte
		for _, v := range values {
			pixels = binary.LittleEndian.AppendUint64(pixels, math.Float64bits(v))
		}
		if got := told(npyFile("<f8", "1, 8", pixels), Defaults()); got != want {
			t.Errorf("%v: got %s, want %s", values, got, want)
		}
	}
}

func TestChosenLabels(t *testing.T) {
	for _, c := range []struct{ only, background, value, want string }{
		{"1,4-7", "", "", "[1 4 5]"},
		{"", "0,255", "", "[1 2 4 5]"},
		{"", "255", "", "[1 2 4 5 255]"}, // 0 takes the background's number
		{"-3--1,2", "", "", "[2]"},
		{"1-4", "2", "4", "[4]"},
		{"", "", "3", "[]"},
	} {
		o := withLabels()
		o.OnlyLabels, o.Background, o.LabelValue = c.only, c.background, c.value
		var got []int64
		r := mustRead(t, drawing("###### #1245# #....# ######"), o)
		for _, label := range r.Labels {
			got = append(got, label.Value)
		}
		if fmt.Sprint(got) != c.want || len(r.Warnings) > 0 {
			t.Errorf("%+v: got %v, %q", c, got, r.Warnings)
		}
	}
}
