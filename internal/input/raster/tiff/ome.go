package tiff

import (
	"cmp"
	"encoding/xml"
	"io"
	"slices"
	"strings"

	"xrph/internal/input/raster"
)

func isOME(description string) bool {
	return strings.Contains(description, "<OME") || strings.Contains(description, ":OME ")
}

// omePixels is what OME-XML says of one image.
type omePixels struct {
	Order string `xml:"DimensionOrder,attr"` // fastest first, such as XYCZT
	SizeZ int    `xml:"SizeZ,attr"`
	SizeT int    `xml:"SizeT,attr"`
	SizeC int    `xml:"SizeC,attr"` // counts the samples of a pixel too

	X     float64 `xml:"PhysicalSizeX,attr"`
	Y     float64 `xml:"PhysicalSizeY,attr"`
	Z     float64 `xml:"PhysicalSizeZ,attr"`
	XUnit string  `xml:"PhysicalSizeXUnit,attr"`
	YUnit string  `xml:"PhysicalSizeYUnit,attr"`
	ZUnit string  `xml:"PhysicalSizeZUnit,attr"`

	Data []omePlanes `xml:"TiffData"`
}

// omePlanes says that the planes from one place on lie in the pages from IFD on.
type omePlanes struct {
	IFD   *int `xml:"IFD,attr"`
	Count *int `xml:"PlaneCount,attr"`
	Z     int  `xml:"FirstZ,attr"`
	T     int  `xml:"FirstT,attr"`
	C     int  `xml:"FirstC,attr"`
}

// omeSeries returns a series for each image. A description that lists more planes than the file has
// pages is of a set of files, and gives a series that does not hold.
func omeSeries(description string, pages []*page) (all []series) {
	var document struct {
		Images []omePixels `xml:"Image>Pixels"`
	}
	decoder := xml.NewDecoder(strings.NewReader(strings.ToValidUTF8(description, "µ")))
	decoder.CharsetReader = func(_ string, r io.Reader) (io.Reader, error) { return r, nil }
	if decoder.Decode(&document) != nil {
		return nil
	}
	next := 0
	for _, image := range document.Images {
		s := series{pages: pages, outer: image.axes(pages[min(next, len(pages)-1)])}
		image.calibrate(&s)
		count := raster.Count(s.outer)
		if count > len(pages)-next {
			if len(all) == 0 {
				return []series{s}
			}
			return []series{{pages: pages, calibration: s.calibration, steps: s.steps}}
		}
		s.pages = image.place(s.outer, pages, next)
		all, next = append(all, s), next+count
	}
	if next < len(pages) && len(all) > 0 {
		return []series{{pages: pages, calibration: all[0].calibration, steps: all[0].steps}}
	}
	return all
}

func (o omePixels) axes(first *page) (axes []raster.Axis) {
	order := strings.TrimPrefix(o.Order, "XY")
	if string(slices.Sorted(slices.Values([]byte(order)))) != "CTZ" {
		order = "CZT"
	}
	// A JPEG's colours come as one sample, so the tag is asked.
	lengths := map[byte]int{'Z': o.SizeZ, 'T': o.SizeT, 'C': o.SizeC / first.value(tagSamplesPerPixel, 1)}
	for _, name := range slices.Backward([]byte(order)) {
		axes = append(axes, raster.Axis{Name: raster.Name(name), Length: min(max(lengths[name], 1), raster.MaxSide)})
	}
	return axes
}

// place returns the page of each plane. Unless TiffData says otherwise, they follow from next on.
func (o omePixels) place(axes []raster.Axis, pages []*page, next int) []*page {
	placed := slices.Clone(pages[next : next+raster.Count(axes)])
	for _, d := range o.Data {
		plane := 0
		for _, a := range axes {
			plane = plane*a.Length + map[raster.Name]int{raster.Z: d.Z, raster.Time: d.T, raster.Channel: d.C}[a.Name]
		}
		if d.IFD == nil || plane < 0 || plane >= len(placed) {
			continue
		}
		if i, found := slices.BinarySearchFunc(pages, *d.IFD, func(p *page, ifd int) int { return cmp.Compare(p.index, ifd) }); found {
			copy(placed[plane:], pages[i:][:min(max(*cmp.Or(d.Count, new(1)), 0), len(pages)-i)])
		}
	}
	return placed
}

func (o omePixels) calibrate(s *series) {
	if o.X == 0 && o.Y == 0 && o.Z == 0 {
		return
	}
	unit := func(name string) raster.Length { return raster.ParseUnit(cmp.Or(name, "um")) }
	common := unit(o.XUnit).Unit
	s.calibration = raster.Calibration{Use: raster.InVolumes, Unit: common}
	s.steps = [3]float64{unit(o.XUnit).Step(o.X, common), unit(o.YUnit).Step(o.Y, common), unit(o.ZUnit).Step(o.Z, common)}
}
