package neighbours

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"xrph/internal/input/masks"
	"xrph/xrphcore"
)

// A collection is a folder of public masks, and how to make diagrams of them.
type collection struct {
	folder    string
	tolerance float64
	normalise bool
}

var (
	mpeg7 = collection{"mpeg7", 0.7072, true}
	drive = collection{folder: "drive"}
	hrf   = collection{folder: "hrf"}
)

// load reads the collection from the public data, which XRPH_DATA points to.
func (c collection) load(t testing.TB) (names []string, diagrams []*xrphcore.Diagram) {
	t.Helper()
	root := os.Getenv("XRPH_DATA")
	if root == "" {
		t.Skip("XRPH_DATA is not set")
	}
	paths, err := filepath.Glob(filepath.Join(root, "data", c.folder, "*.*"))
	if err != nil || len(paths) == 0 {
		t.Fatalf("no masks in %s: %v", c.folder, err)
	}
	for _, path := range paths {
		d, err := c.diagram(path)
		if err != nil {
			t.Fatalf("%s: %v", path, err)
		}
		names, diagrams = append(names, filepath.Base(path)), append(diagrams, d)
	}
	return names, diagrams
}

func (c collection) diagram(path string) (*xrphcore.Diagram, error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	file, err := masks.Open(data, masks.Defaults())
	if err != nil {
		return nil, err
	}
	reading, err := file.Read(0)
	if err != nil {
		return nil, err
	}
	shape, scale := reading.Mask.Shape(), 1.0
	signed, err := shape.Trace().Persist(xrphcore.Radial{Centre: shape.Centroid()})
	if err != nil {
		return nil, err
	}
	if c.normalise {
		scale = shape.Gyration(xrphcore.Spacing{})
	}
	return xrphcore.NewDiagram(signed.Reconstruct(c.tolerance), scale), nil
}

func TestMostMPEG7ShapesAreNearestToTheirOwnClass(t *testing.T) {
	names, diagrams := mpeg7.load(t)
	class := func(i int) string { return strings.ToLower(names[i][:strings.LastIndex(names[i], "-")]) }
	same := 0
	for i, nearest := range collect(t, diagrams, 2, 1, 0) {
		if class(i) == class(nearest[0].Index) {
			same++
		}
	}
	if same != 1269 || len(names) != 1400 {
		t.Errorf("%d of %d are nearest to their own class, want 1269 of 1400", same, len(names))
	}
}

func TestSearchEqualsSortingAllPairsOfVesselMasks(t *testing.T) {
	_, diagrams := drive.load(t)
	for _, order := range []float64{1, 2, math.Inf(1)} {
		checkAgainstAllPairs(t, diagrams[:12], order, []int{2}, []int{2})
	}
}

func BenchmarkSearch(b *testing.B) {
	for _, c := range []collection{mpeg7, drive, hrf} {
		b.Run(c.folder, func(b *testing.B) {
			_, diagrams := c.load(b)
			for _, order := range []float64{1, 2, math.Inf(1)} {
				for _, k := range []int{1, 5, 10} {
					b.Run(fmt.Sprintf("order=%v/k=%d", order, k), func(b *testing.B) {
						for b.Loop() {
							collect(b, diagrams, order, k, 0)
						}
					})
				}
			}
		})
	}
}
