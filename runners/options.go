package runners

import (
	"fmt"
	"maps"
	"reflect"
	"slices"
	"strings"

	"xrph/pipeline"
)

// compareGraphs says how the recorded graph would give other rows than this one, or returns "". The
// limits decide only whether an image is refused, so they are told apart.
func compareGraphs(recorded []byte, now pipeline.Graph) (change string, otherLimits bool) {
	earlier, err := withDefaults(recorded)
	if err != nil || len(earlier.Stages) != len(now.Stages) {
		return "other stages", false
	}
	for i, was := range earlier.Stages {
		is := now.Stages[i]
		if was.Stage != is.Stage || was.From != is.From {
			return "other stages", false
		}
		for _, option := range slices.Sorted(maps.Keys(is.Options)) {
			switch {
			case reflect.DeepEqual(was.Options[option], is.Options[option]):
			case is.Stage == "decode" && strings.HasPrefix(option, "max_"):
				otherLimits = true
			default:
				return fmt.Sprintf("other options (%s was %#v, and is now %#v)", option, was.Options[option], is.Options[option]), false
			}
		}
	}
	return "", otherLimits
}

// withDefaults spells out the options that the stages have gained since a graph was recorded.
func withDefaults(recorded []byte) (pipeline.Graph, error) {
	graph, err := pipeline.ParseGraph(recorded)
	if err != nil {
		return graph, err
	}
	plan, err := graph.Check()
	if err != nil {
		return graph, err
	}
	return plan.Graph(), nil
}
