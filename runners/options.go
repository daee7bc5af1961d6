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
	if err != nil || !slices.EqualFunc(earlier.Stages, now.Stages, wiredAlike) {
		return "other stages" + stageChanges(earlier, now), false
	}
	for i, was := range earlier.Stages {
		is := now.Stages[i]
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

func wiredAlike(a, b pipeline.Step) bool { return a.Stage == b.Stage && a.From == b.From }

// stageChanges names the stages that only one of the graphs has. It says nothing of an earlier graph
// that could not be read, and so has none.
func stageChanges(earlier, now pipeline.Graph) string {
	changes := slices.Concat(onlyIn(now, earlier, "adds "), onlyIn(earlier, now, "drops "))
	if len(changes) == 0 || len(earlier.Stages) == 0 {
		return ""
	}
	return " (this command " + strings.Join(changes, ", ") + ")"
}

func onlyIn(g, other pipeline.Graph, verb string) (changes []string) {
	for _, s := range g.Stages {
		if !slices.ContainsFunc(other.Stages, func(o pipeline.Step) bool { return o.Stage == s.Stage }) {
			changes = append(changes, verb+s.Stage)
		}
	}
	return changes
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
