package xrphcore

import (
	"math"
	"math/rand/v2"
	"testing"
)

func signatureOf(t testing.TB, m *Mask, spacing Spacing) []float32 {
	t.Helper()
	signature, err := Signature(m.Shape(), spacing)
	if err != nil {
		t.Fatal(err)
	}
	return signature
}

func sameNumbers(t *testing.T, got, want []float32, within float64) {
	t.Helper()
	if len(got) != len(want) {
		t.Fatalf("%d numbers, want %d", len(got), len(want))
	}
	for i := range got {
		if !(math.Abs(float64(got[i]-want[i])) <= within) {
			t.Errorf("number %d is %v, want %v", i, got[i], want[i])
			return
		}
	}
}

func TestSignatureSurvivesMovingMirroringTurningAndUnits(t *testing.T) {
	trials(t, 150, 2, 16, func(_ *rand.Rand, m *Mask, r Radial) {
		if m.Shape().Area() < 2 {
			return
		}
		w, h, s := m.size.Width, m.size.Height, r.Spacing
		want := signatureOf(t, m, s)
		for _, c := range []struct {
			spacing Spacing
			place   func(x, y int) (int, int)
		}{
			{s, func(x, y int) (int, int) { return x + 7, y + 3 }},
			{s, func(x, y int) (int, int) { return w - 1 - x, y }},
			{Spacing{X: s.Y, Y: s.X}, func(x, y int) (int, int) { return h - 1 - y, x }},
			{Spacing{X: s.X / 1000, Y: s.Y / 1000}, func(x, y int) (int, int) { return x, y }},
		} {
			moved := NewMask(Size{Width: 24, Height: 24})
			eachPixel(m.size, func(x, y, _ int) {
				if m.At(x, y, 0) {
					x, y = c.place(x, y)
					moved.Set(x, y, 0)
				}
			})
			sameNumbers(t, signatureOf(t, moved, c.spacing), want, 1e-5)
		}
	})
}

func TestOnePixelHasNoSignature(t *testing.T) {
	for _, picture := range []string{"..", ".#"} {
		if _, err := Signature(draw(picture).Shape(), Spacing{}); err == nil {
			t.Errorf("%q has a signature", picture)
		}
	}
}

// Two pixels 6 apart have a radius of gyration of 3, so a reach of 2 is 6: 2 columns, or 12 rows.
func TestRingIsRoundInTheUnitsOfTheSpacing(t *testing.T) {
	ring := draw("#.#").Shape().Ring(Radial{Centre: Point{X: 1}, Spacing: Spacing{X: 3, Y: 0.5}}, 4, 2)
	for k, want := range []Point{{X: 3}, {X: 1, Y: 12}, {X: -1}, {X: 1, Y: -12}} {
		if ring[k].Centre != want {
			t.Errorf("centre %d is %v, want %v", k, ring[k].Centre, want)
		}
	}
}
