// Package coco reads the segmentations of a COCO data set, or of a model's results in that form.
package coco

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"strconv"

	"xrph/internal/input/lenient"
	"xrph/internal/input/outline"
	"xrph/internal/input/raster"
)

// Match reports whether data is a data set, or a bare list of annotations.
func Match(data []byte) bool {
	for key, first := range lenient.Keys(data) {
		if key == "annotations" && first == '[' || key == "segmentation" && lenient.IsList(data) && first != '"' {
			return true
		}
	}
	return false
}

type image struct {
	ID     lenient.Word `json:"id"`
	Name   string       `json:"file_name"`
	Width  lenient.Word `json:"width"`
	Height lenient.Word `json:"height"`
}

type category struct {
	ID   lenient.Word `json:"id"`
	Name lenient.Word `json:"name"`
}

type annotation struct {
	ID           lenient.Word    `json:"id"`
	Image        lenient.Word    `json:"image_id"`
	Category     lenient.Word    `json:"category_id"`
	Segmentation json.RawMessage `json:"segmentation"`
	Segments     json.RawMessage `json:"segments_info"`
}

// A set gathers the three lists of a file, which come in any order.
type set struct {
	images     []image
	drawings   map[lenient.Word]*outline.Drawing // by the id of their image
	drawn      []lenient.Word                    // those ids, in order of appearance
	categories map[lenient.Word]string
	outlined   bool
}

var errPanoptic = errors.New("COCO's panoptic form is not supported: name the folder of its PNG files, with --objects labels")

// Open returns a drawing for each image, named by its file. An object is named by its category.
func Open(data []byte) ([]*outline.Drawing, error) {
	s := &set{drawings: map[lenient.Word]*outline.Drawing{}, categories: map[lenient.Word]string{}}
	file := struct {
		Images      lenient.Each[image]      `json:"images"`
		Categories  lenient.Each[category]   `json:"categories"`
		Annotations lenient.Each[annotation] `json:"annotations"`
	}{s.addImage, s.addCategory, s.addAnnotation}
	var err error
	if data = lenient.JSON(data); lenient.IsList(data) {
		err = json.Unmarshal(data, &file.Annotations)
	} else {
		err = json.Unmarshal(data, &file)
	}
	switch {
	case errors.Is(err, errPanoptic), errors.Is(err, outline.ErrTooMany):
		return nil, err
	case err != nil:
		return nil, raster.Damaged("%v", err)
	case !s.outlined && len(s.drawn) > 0:
		return nil, errors.New("the COCO annotations are boxes or points, with no segmentation: export them as instance segmentation")
	}
	return s.inOrder()
}

func (s *set) addImage(i image) error {
	if i.ID == "" {
		return fmt.Errorf("image %d has no id", len(s.images)+1)
	}
	if len(s.images) == outline.MaxObjects {
		return outline.ErrTooMany
	}
	s.images = append(s.images, i)
	return nil
}

func (s *set) addCategory(c category) error {
	s.categories[c.ID] = string(c.Name)
	return nil
}

func (s *set) addAnnotation(a annotation) error {
	if a.Segments != nil {
		return errPanoptic
	}
	d := s.drawings[a.Image]
	if d == nil {
		if len(s.drawn) == outline.MaxObjects {
			return outline.ErrTooMany
		}
		d = new(outline.Drawing)
		s.drawings[a.Image], s.drawn = d, append(s.drawn, a.Image)
	}
	figures, err := parseSegmentation(a.Segmentation, d)
	if err != nil && d.Fault == nil {
		d.Fault = raster.Damaged("annotation %.40s: %v", cmp.Or(string(a.ID), strconv.Itoa(len(d.Objects)+d.PassedOver+1)), err)
	}
	s.outlined = s.outlined || len(figures) > 0 || err != nil
	return d.Add(outline.Object{Name: string(a.Category), Figures: figures})
}

// inOrder returns the listed images, and then those that only annotations mention.
func (s *set) inOrder() ([]*outline.Drawing, error) {
	listed, uses := map[lenient.Word]bool{}, map[string]int{}
	for _, i := range s.images {
		if listed[i.ID] {
			return nil, raster.Damaged("two images have the id %.40q", i.ID)
		}
		listed[i.ID] = true
	}
	for _, id := range s.drawn {
		if !listed[id] {
			s.images = append(s.images, image{ID: id})
		}
	}
	for _, i := range s.images {
		uses[cmp.Or(i.Name, string(i.ID))]++
	}
	var drawings []*outline.Drawing
	for _, i := range s.images {
		// Names must tell the images apart, and ids do.
		drawings = append(drawings, s.finish(i, len(uses) == len(s.images)))
	}
	if len(drawings) == 0 {
		return nil, errors.New("the COCO file has no images: export it again")
	}
	return drawings, nil
}

func (s *set) finish(i image, byName bool) *outline.Drawing {
	d := cmp.Or(s.drawings[i.ID], new(outline.Drawing))
	if d.Name = string(i.ID); byName {
		d.Name = cmp.Or(i.Name, d.Name)
	}
	for k, o := range d.Objects {
		d.Objects[k].Name = cmp.Or(s.categories[lenient.Word(o.Name)], o.Name)
	}
	if width, height := side(i.Width), side(i.Height); width != 0 && height != 0 && d.Fault == nil {
		if err := setSize(d, width, height); err != nil {
			d.Fault = raster.Damaged("%v", err)
		}
	}
	return d
}

// side also reads 640.0 and "640". It is 0 if there is no number.
func side(w lenient.Word) int {
	n, _ := strconv.ParseFloat(string(w), 64)
	return int(min(max(n, -1), 1<<30))
}

// setSize holds each size that the file gives for an image against the others.
func setSize(d *outline.Drawing, width, height int) error {
	if min(width, height) < 1 || max(width, height) > raster.MaxSide {
		return fmt.Errorf("an image of %d x %d pixels", width, height)
	}
	if d.Width != 0 && (d.Width != width || d.Height != height) {
		return fmt.Errorf("run lengths for %d x %d pixels in an image of %d x %d", d.Width, d.Height, width, height)
	}
	d.Width, d.Height = width, height
	return nil
}
