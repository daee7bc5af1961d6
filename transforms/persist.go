package transforms

import (
	"fmt"

	"xrph/internal/input/geometry"
	"xrph/pipeline"
	"xrph/schemas"
	"xrph/xrphcore"
)

type persistOptions struct {
	Filtration string `yaml:"filtration" doc:"exact, or the paper's vertex approximation (2D, square pixels)"`
}

func (o persistOptions) check() error {
	if o.Filtration != "exact" && o.Filtration != "vertex" {
		return fmt.Errorf("filtration %q must be exact or vertex", o.Filtration)
	}
	return nil
}

func init() {
	pipeline.Stage[persistOptions, *xrphcore.Boundary, *xrphcore.SignedPersistence]{
		Name:     "persist",
		Doc:      "Computes the boundary's extended persistence, with signs.",
		Defaults: persistOptions{Filtration: "exact"},
		Check:    persistOptions.check,
		Run:      persist,
	}.Register()
}

func persist(specimen *schemas.Specimen, o persistOptions, boundary *xrphcore.Boundary) (*xrphcore.SignedPersistence, error) {
	radial := geometry.Of(specimen).Radial()
	radial.Vertex = o.Filtration == "vertex"
	return boundary.Persist(radial)
}
