package transforms

import (
	"fmt"

	"xrph/internal/budget"
	"xrph/internal/input/masks"
	"xrph/pipeline"
	"xrph/schemas"
	"xrph/xrphcore"
)

type decodeOptions struct {
	Foreground  string `yaml:"foreground" doc:"auto, bright, dark or alpha"`
	Threshold   string `yaml:"threshold" doc:"auto, otsu or a number"`
	Stack       string `yaml:"stack" doc:"frames or volume, for a file with several pages"`
	Labels      bool   `yaml:"labels" doc:"keep labels apart, for split's objects: labels"`
	Spacing     string `yaml:"spacing" doc:"S or SX,SY[,SZ]; if empty, a volume's header or else 1"`
	MaxPixels   int64  `yaml:"max_pixels" doc:"refuse a larger image"`
	MaxVertices int64  `yaml:"max_vertices" doc:"refuse a longer boundary"`
}

func (o decodeOptions) reading() masks.Options {
	return masks.Options{
		Foreground: o.Foreground, Threshold: o.Threshold, Stack: o.Stack, Labels: o.Labels,
		MaxPixels: o.MaxPixels, MaxVertices: o.MaxVertices,
	}
}

func init() {
	d := masks.Defaults()
	pipeline.FanOut[decodeOptions, pipeline.File, Image]{
		Name:     "decode",
		Doc:      "Reads a file's foreground. With stack: frames, each page is a specimen.",
		Defaults: decodeOptions{Foreground: d.Foreground, Threshold: d.Threshold, MaxPixels: d.MaxPixels, MaxVertices: d.MaxVertices},
		Check: func(o decodeOptions) error {
			if _, err := parseSpacing(o.Spacing); err != nil {
				return err
			}
			return o.reading().Check()
		},
		Run: decode,
	}.Register()
}

func decode(specimen *schemas.Specimen, o decodeOptions, data pipeline.File, emit func(schemas.Specimen, Image, error)) error {
	file, err := masks.Open(data, o.reading())
	if err != nil {
		return err
	}
	for frame := range file.Frames() {
		page := *specimen
		if o.Stack == "frames" {
			page.Specimen = fmt.Sprintf("%s#%d", specimen.Specimen, frame)
		}
		image, err := decodeFrame(&page, o, file, frame)
		// The later stages run inside emit, so this is what makes huge boundaries wait their turn.
		spend(image.workingMemory(), func() { emit(page, image, err) })
	}
	return nil
}

func spend(bytes int64, work func()) {
	budget.Work.Take(bytes)
	defer budget.Work.Give(bytes)
	work()
}

func decodeFrame(specimen *schemas.Specimen, o decodeOptions, file *masks.File, frame int) (image Image, err error) {
	var reading *masks.Reading
	spend(file.Memory(), func() { reading, err = file.Read(frame) })
	if err != nil {
		return image, err
	}
	size := reading.Size
	specimen.Width, specimen.Height = new(int32(size.Width)), new(int32(size.Height))
	if size.Dims() == 3 {
		specimen.Depth = new(int32(size.Depth))
	}
	specimen.Foreground, specimen.Threshold = new(reading.Foreground), reading.Threshold
	for _, warning := range reading.Warnings {
		specimen.Warn(warning)
	}
	if err := settleSpacing(specimen, o.Spacing, reading.Spacing); err != nil {
		return image, err
	}
	if reading.Mask != nil {
		return Image{[]Region{{Shape: reading.Mask.Shape()}}}, nil
	}
	for _, label := range reading.Labels {
		shape, err := xrphcore.NewShape(size, label.Runs)
		if err != nil {
			return image, err
		}
		image.Regions = append(image.Regions, Region{label.Value, shape})
	}
	return image, nil
}

// workingMemory estimates the bytes that the boundary and its intervals will take.
func (im Image) workingMemory() (bytes int64) {
	for _, r := range im.Regions {
		perRun := int64(400)
		if r.Shape.Size().Dims() == 3 {
			perRun = 3000
		}
		bytes += perRun * int64(len(r.Shape.Runs()))
	}
	return bytes
}
