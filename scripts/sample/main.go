// Command sample writes the generated masks of testdata/sample and their manifest.
// Run it from the root of the module:
//
//	go run ./scripts/sample
package main

import (
	"bytes"
	"fmt"
	"image/png"
	"log"
	"math/rand/v2"
	"os"
	"path/filepath"
)

const (
	perGroup   = 6 // specimens
	perSubject = 2 // specimens that are said to come from one plant or animal, for examples/study.py
)

// A group is a set of specimens drawn by one rule.
type group struct {
	kind, folder, name string
	draw               func(dice) specimen
}

// A specimen is a mask and its centre, which is nil if the kind has no landmark.
type specimen struct {
	mask   canvas
	centre *point
}

// groups lists the two groups of each kind, side by side.
func groups() []group {
	return []group{
		{"leaf", "leaves", "lobed", lobedLeaf},
		{"leaf", "leaves", "toothed", toothedLeaf},
		{"neuron", "neurons", "sparse", sparseNeuron},
		{"neuron", "neurons", "bushy", bushyNeuron},
		{"vessel", "vessels", "tree", vesselTree},
		{"vessel", "vessels", "looped", loopedVessels},
	}
}

func main() {
	if err := write(filepath.Join("testdata", "sample")); err != nil {
		log.Fatal(err)
	}
}

// write puts the whole sample in dir.
func write(dir string) error {
	manifest := []byte("id,path,kind,group,subject,centre_x,centre_y\n")
	for g, group := range groups() {
		for i := range perGroup {
			drawn := group.draw(dice{rand.New(rand.NewPCG(uint64(g), uint64(i)))})
			drawn.mask.closePinholes()
			id := fmt.Sprintf("%s-%02d", group.kind, g%2*perGroup+i+1)
			path := group.folder + "/" + id + ".png"
			if err := save(filepath.Join(dir, path), drawn.mask); err != nil {
				return err
			}
			subject := (g*perGroup+i)/perSubject + 1
			manifest = fmt.Appendf(manifest, "%s,%s,%s,%s,s%02d,%s\n", id, path, group.kind, group.name, subject, drawn.centreCells())
		}
	}
	return os.WriteFile(filepath.Join(dir, "manifest.csv"), manifest, 0o644)
}

func (s specimen) centreCells() string {
	if s.centre == nil {
		return ","
	}
	return fmt.Sprintf("%.0f,%.0f", real(*s.centre), imag(*s.centre))
}

func save(path string, mask canvas) error {
	var file bytes.Buffer
	encoder := png.Encoder{CompressionLevel: png.BestCompression}
	if err := encoder.Encode(&file, mask.Paletted); err != nil {
		return err
	}
	if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
		return err
	}
	return os.WriteFile(path, file.Bytes(), 0o644)
}
