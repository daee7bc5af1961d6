package pipeline

import (
	"fmt"
	"testing"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/register"
	_ "github.com/apache/beam/sdks/v2/go/pkg/beam/runners/direct" //nolint:staticcheck // as the runners use it
	_ "github.com/apache/beam/sdks/v2/go/pkg/beam/runners/prism"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/testing/passert"

	"xrph/internal/runfolder/tablefile"
	"xrph/schemas"
)

func init() { register.Function1x2(wordPart) }

func wordPart(part Part) (string, error) {
	text := fmt.Sprint(part.Shard, part.Versions)
	for _, s := range part.Specimens {
		text += fmt.Sprintf(" %s/%d:%s", s.Specimen, s.Object, s.Status)
	}
	sizes, err := tablefile.Decode[sizeRow](part.Files["sizes"])
	for _, row := range sizes {
		text += fmt.Sprint(" ", *row.Size)
	}
	return text, err
}

// The inputs come in no order. The sizes table has no key, and still loses the refused object's row.
func TestExpandGivesAPartForEachShard(t *testing.T) {
	plan, err := check("{stage: words}, {stage: sizes}, {stage: echo, from: words}, {stage: specimens}")
	if err != nil {
		t.Fatal(err)
	}
	input := func(shard, entry int, id, file string) Input {
		return Input{Shard: shard, Entry: entry, Specimen: schemas.Specimen{Specimen: id}, File: File(file), Version: "v" + id}
	}
	unread := Input{Shard: 7, Entry: 1, Specimen: schemas.Specimen{Specimen: "d", Status: schemas.StatusFailed}}
	for _, runner := range []string{"direct", "prism"} {
		p, root := beam.NewPipelineWithRoot()
		inputs := beam.Create(root, input(0, 0, "b", "four panic a"), input(7, 0, "c", ""), input(0, 1, "a", "to"), unread)
		passert.Equals(root, beam.ParDo(root, wordPart, plan.Expand(root, inputs)),
			"0 map[0:vb 1:va] a/1:ok b/1:ok b/2:failed b/3:ok 2 4 1", "7 map[0:vc 1:] c/0:empty d/0:failed")
		if _, err := beam.Run(t.Context(), runner, p); err != nil {
			t.Errorf("%s: %v", runner, err)
		}
	}
}
