package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"xrph/pipeline"
)

// A recipe is the part of a run's graph that makes the shapes.
type recipe struct{ plan *pipeline.Plan }

// recipeOf keeps the steps that lead to the traced boundary, so a plug-in that only adds a table
// need not be in this binary.
func recipeOf(text []byte) (recipe, error) {
	graph, err := pipeline.ParseGraph(text)
	if err != nil {
		return recipe{}, err
	}
	steps := lineOf(graph, "specimens")
	if i := slices.IndexFunc(steps, func(s pipeline.Step) bool { return s.Stage == "trace" }); i >= 0 {
		// A graph must end in the specimens table. With this tolerance, that costs least.
		steps = append(steps[:i+1],
			pipeline.Step{Stage: "persist"},
			pipeline.Step{Stage: "reconstruct", Options: map[string]any{"tolerance": math.MaxFloat64}},
			pipeline.Step{Stage: "specimens"})
	}
	plan, err := pipeline.Graph{Stages: steps}.Check()
	if err != nil {
		reason, _, _ := strings.Cut(err.Error(), ";")
		return recipe{}, fmt.Errorf("%s in this xrph: make the report with the program that made the run", reason)
	}
	return recipe{plan}, nil
}

// lineOf returns the steps from the manifest to the named one. A run's graph spells out every source.
func lineOf(graph pipeline.Graph, name string) []pipeline.Step {
	var line []pipeline.Step
	for range graph.Stages {
		i := slices.IndexFunc(graph.Stages, func(s pipeline.Step) bool { return cmp.Or(s.Name, s.Stage) == name })
		if i < 0 {
			break
		}
		line, name = append(line, graph.Stages[i]), graph.Stages[i].From
	}
	slices.Reverse(line)
	return line
}

// entryOf returns a specimen's id without all that may name a page of its source.
func entryOf(specimen string) string {
	entry, _, _ := strings.Cut(specimen, "#")
	return entry
}

// possiblePages returns each ending of an id that may name a page. Only the source can tell which does,
// since both an id in a manifest and the name of an image may have a # of their own.
func possiblePages(specimen string) []string {
	pages := []string{""}
	for i, c := range specimen {
		if c == '#' {
			pages = append(pages, specimen[i:])
		}
	}
	return pages
}
