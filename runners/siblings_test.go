package runners

import (
	"errors"
	"fmt"
	"os"
	"testing"
	"time"

	"xrph/pipeline"
	"xrph/schemas"
	"xrph/xrphcore"
)

// Labels 2 and 3 can pass the gate only together.
func TestTheObjectsOfOneInputShareIdleCores(t *testing.T) {
	l := newLab(t, 1)
	text := "P2 3000 1 65535"
	for label := range 1500 {
		text += fmt.Sprint(" 0 ", label+1)
	}
	check(t, os.WriteFile(l.path("00"), []byte(text), 0o600))
	graph := `stages: [{stage: decode, options: {labels: true}}, {stage: split, options: {objects: labels}}, {stage: gate, options: {shut: %v}},
 {stage: trace}, {stage: persist}, {stage: reconstruct}, {stage: intervals}, {stage: specimens, from: reconstruct}]`
	l.Plan, l.Workers = must(must(pipeline.ParseGraph(fmt.Appendf(nil, graph, false))).Check()), 1
	l.computes("")
	want := tablesIn(t, l.Out)
	l.Plan, l.Workers = must(must(pipeline.ParseGraph(fmt.Appendf(nil, graph, true))).Check()), 2
	l.computes("", overwriting)
	if l.holds(want); want.Counts.OK != 1499 || want.Counts.Failed != 1 {
		t.Errorf("the counts are %+v", want.Counts)
	}
}

type gateOptions struct{ Shut bool }

func init() {
	meeting := make(chan struct{})
	pipeline.Stage[gateOptions, *xrphcore.Shape, *xrphcore.Shape]{
		Name: "gate",
		Run: func(s *schemas.Specimen, o gateOptions, shape *xrphcore.Shape) (*xrphcore.Shape, error) {
			if s.Object == 700 {
				panic("as asked")
			}
			if o.Shut && (s.Object == 2 || s.Object == 3) {
				select {
				case meeting <- struct{}{}:
				case <-meeting:
				case <-time.After(time.Minute):
					return nil, errors.New("nobody came")
				}
			}
			return shape, nil
		},
	}.Register()
}
