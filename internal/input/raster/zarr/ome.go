package zarr

import (
	"bytes"
	"cmp"
	"encoding/json"
	"slices"

	"xrph/internal/input/lenient"
	"xrph/internal/input/raster"
)

// attributes are what OME-Zarr and xarray record. OME-Zarr 0.5 moved its own under one key.
type attributes struct {
	omeAttributes
	OME        *omeAttributes `json:"ome"`
	Dimensions []string       `json:"_ARRAY_DIMENSIONS"`
}

type omeAttributes struct {
	Multiscales []multiscale    `json:"multiscales"`
	ImageLabel  json.RawMessage `json:"image-label"`
	Labels      json.RawMessage `json:"labels"` // a list of names, unless the key is a user's own
	Plate       struct {
		Wells []member `json:"wells"`
	} `json:"plate"`
	Well struct {
		Images []member `json:"images"`
	} `json:"well"`
}

func (a *attributes) ome() *omeAttributes {
	if a.OME != nil {
		return a.OME
	}
	return &a.omeAttributes
}

func (a *attributes) isOME() bool { return len(a.ome().Multiscales) > 0 || len(a.ome().members()) > 0 }

// members returns the paths that a plate, a well or a group of labels lists.
func (a *omeAttributes) members() []string {
	var paths []string
	if json.Unmarshal(a.Labels, &paths) != nil || len(a.Multiscales) > 0 {
		paths = nil
	}
	for _, m := range slices.Concat(a.Plate.Wells, a.Well.Images) {
		paths = append(paths, string(m.Path))
	}
	return paths
}

// labelNames returns the names among the properties of a label image, which are free in form.
func (a *omeAttributes) labelNames() map[int64]string {
	var label struct {
		Properties []struct {
			Value int64  `json:"label-value"`
			Name  string `json:"name"`
		} `json:"properties"`
	}
	if json.Unmarshal(a.ImageLabel, &label) != nil {
		return nil
	}
	names := map[int64]string{}
	for _, p := range label.Properties {
		names[p.Value] = p.Name
	}
	return names
}

type member struct {
	Path       lenient.Word `json:"path"`
	Transforms []transform  `json:"coordinateTransformations"`
}

// A multiscale is an image at several resolutions, the finest first.
type multiscale struct {
	Axes       []Axis      `json:"axes"`
	Datasets   []member    `json:"datasets"`
	Transforms []transform `json:"coordinateTransformations"`
}

type transform struct {
	Scale []float64 `json:"scale"`
}

// An Axis is as the store describes it. Any of its fields may be empty.
type Axis struct {
	Name string  `json:"name"`
	Type string  `json:"type"` // space, time or channel
	Unit string  `json:"unit"`
	Step float64 `json:"-"`
}

// UnmarshalJSON also takes a bare name, as in OME-Zarr 0.3.
func (a *Axis) UnmarshalJSON(data []byte) error {
	if bytes.HasPrefix(data, []byte(`"`)) {
		return json.Unmarshal(data, &a.Name)
	}
	type plain Axis
	return json.Unmarshal(data, (*plain)(a))
}

func namedAxes(names ...string) []Axis {
	axes := make([]Axis, len(names))
	for i, name := range names {
		axes[i].Name = name
	}
	return axes
}

// finestAxes returns the axes of the finest level, which has n.
func (m multiscale) finestAxes(n int) ([]Axis, error) {
	axes := m.Axes
	if axes == nil && n == 5 {
		axes = namedAxes("t", "c", "z", "y", "x") // always so before OME-Zarr 0.3
	}
	if axes == nil {
		return nil, nil
	}
	if len(axes) != n {
		return nil, raster.Damaged("OME-Zarr names %d axes of an array that has %d", len(axes), n)
	}
	for _, t := range slices.Concat(m.Datasets[0].Transforms, m.Transforms) {
		if t.Scale != nil && len(t.Scale) != n {
			return nil, raster.Damaged("OME-Zarr scales %d axes of an array that has %d", len(t.Scale), n)
		}
		for i, factor := range t.Scale {
			axes[i].Step = cmp.Or(axes[i].Step, 1) * factor
		}
	}
	return axes, nil
}
