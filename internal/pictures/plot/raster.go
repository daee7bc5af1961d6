package plot

import (
	"bytes"
	"encoding/base64"
	"image"
	"image/color"
	"image/png"
	"iter"
	"math"
	"slices"
	"sync"

	"xrph/xrphcore"
)

// A grid covers a silhouette's bounds with cells that are no smaller than its pixels.
type grid struct {
	*Silhouette
	width, height int
	across, down  float64 // cells in a pixel
}

func (s *Silhouette) grid(pixels int) grid {
	size := s.bounds.size()
	room, unit := times(size, s.spacing), float64(pixels)/s.longerSide(s.bounds)
	width, height := min(size.X, math.Ceil(room.X*unit)), min(size.Y, math.Ceil(room.Y*unit))
	return grid{s, int(width), int(height), width / size.X, height / size.Y}
}

// coverage draws a 2D shape, darker where it covers more of a cell. Any cover at all leaves a
// mark, so that thin branches stay whole.
func (g grid) coverage(shape *xrphcore.Shape) string {
	covered := make([]float64, g.width*g.height)
	for _, r := range shape.Runs() {
		left, top := float64(r.X0)-0.5-g.bounds.lo.X, float64(r.Y)-0.5-g.bounds.lo.Y
		for y, tall := range overlaps(top*g.down, (top+1)*g.down, g.height) {
			for x, wide := range overlaps(left*g.across, (left+float64(r.X1-r.X0))*g.across, g.width) {
				covered[y*g.width+x] += tall * wide
			}
		}
	}
	palette := color.Palette{color.Transparent}
	for _, alpha := range []uint8{110, 195, 255} {
		palette = append(palette, color.NRGBA{0x9b, 0xa4, 0xb0, alpha})
	}
	return g.encode(palette, func(cell int) float64 { return min(3, math.Ceil(3*covered[cell]-1e-6)) })
}

// overlaps yields each of the first n cells that the range from lo to hi meets, and by how much.
func overlaps(lo, hi float64, n int) iter.Seq2[int, float64] {
	return func(yield func(int, float64) bool) {
		for i := int(lo); i < n && float64(i) < hi; i++ {
			if !yield(i, min(hi, float64(i+1))-max(lo, float64(i))) {
				return
			}
		}
	}
}

// shades is how many greys a relief has. With the background, they fit four bits.
const shades = 15

// relief draws the near surface of a volume, lighter where it is nearer and where it faces the
// light, which comes from the top left.
func (g grid) relief(shape *xrphcore.Shape) string {
	palette := color.Palette{color.Transparent}
	for i := range uint8(shades) {
		palette = append(palette, color.NRGBA{72 + 11*i, 82 + 11*i - i/3, 96 + 10*i, 255})
	}
	depths := g.depths(shape)
	return g.encode(palette, func(cell int) float64 {
		if math.IsInf(depths[cell], 1) {
			return 0
		}
		near := 1 - depths[cell]/g.bounds.size().Z
		return 1 + math.Round((shades-1)*(0.5*near+0.5*g.light(depths, cell%g.width, cell/g.width)))
	})
}

// depths returns how far behind the front of the bounds each cell first meets the shape, in voxels.
func (g grid) depths(shape *xrphcore.Shape) []float64 {
	depths := slices.Repeat([]float64{math.Inf(1)}, g.width*g.height)
	for _, r := range shape.Runs() {
		for x := r.X0; x < r.X1; x++ {
			p := minus(g.view.turn(pixel(x, r)), g.bounds.lo)
			cell := int(p.Y*g.down)*g.width + int(p.X*g.across)
			depths[cell] = min(depths[cell], p.Z)
		}
	}
	return depths
}

// light returns how squarely a cell's surface faces the light, from 0 to 1. The slope is taken
// over a few cells, to smooth the voxels' steps.
func (g grid) light(depths []float64, x, y int) float64 {
	const reach, cliff = 2, 6
	var slope xrphcore.Point
	var weight float64
	for j := -reach; j <= reach; j++ {
		for i := -reach; i <= reach; i++ {
			rise := float64(cliff)
			if x+i >= 0 && x+i < g.width && y+j >= 0 && y+j < g.height {
				rise = max(-cliff, min(cliff, depths[(y+j)*g.width+x+i]-depths[y*g.width+x]))
			}
			slope.X, slope.Y, weight = slope.X+float64(i)*rise, slope.Y+float64(j)*rise, weight+float64(i*i)
		}
	}
	cell := times(xrphcore.Point{X: 1 / g.across, Y: 1 / g.down, Z: 1}, g.spacing)
	dx, dy := slope.X/weight*cell.Z/cell.X, slope.Y/weight*cell.Z/cell.Y
	return max(0, (0.86-0.36*dx-0.36*dy)/math.Sqrt(1+dx*dx+dy*dy))
}

// encode returns a PNG, as a data URL, in which each cell has the colour that index picks.
func (g grid) encode(palette color.Palette, index func(cell int) float64) string {
	picture := image.NewPaletted(image.Rect(0, 0, g.width, g.height), palette)
	for cell := range picture.Pix {
		picture.Pix[cell] = uint8(index(cell))
	}
	var file bytes.Buffer
	encoder := png.Encoder{BufferPool: &compressors}
	_ = encoder.Encode(&file, picture) // fails only for an empty image or a failing writer
	return "data:image/png;base64," + base64.StdEncoding.EncodeToString(file.Bytes())
}

// compressors are kept because making one costs more than a small image does.
var compressors compressorPool

type compressorPool struct{ pool sync.Pool }

func (p *compressorPool) Put(b *png.EncoderBuffer) { p.pool.Put(b) }

func (p *compressorPool) Get() *png.EncoderBuffer {
	b, _ := p.pool.Get().(*png.EncoderBuffer)
	return b
}
