package main

import (
	"fmt"
	"io/fs"
	"net/http"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"xrph/internal/store"
	"xrph/internal/store/storetest"
	"xrph/schemas"
)

// uploadMeanings copies files and folders of testdata/meaning, by the starts of their names.
func uploadMeanings(t *testing.T, to store.Location, names ...string) {
	t.Helper()
	meanings := os.DirFS("../../testdata/meaning")
	err := fs.WalkDir(meanings, ".", func(path string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() || !slices.ContainsFunc(names, func(name string) bool { return strings.HasPrefix(path, name) }) {
			return err
		}
		return store.Write(t.Context(), to.Join(path), must(fs.ReadFile(meanings, path)))
	})
	if err != nil {
		t.Fatal(err)
	}
}

func areas(rows []schemas.Specimen) (text string) {
	for _, s := range rows {
		if s.Area != nil {
			text += fmt.Sprintf("%s %d; ", s.Specimen, *s.Area)
		}
	}
	return text
}

func TestSourcesOfManyFilesInAFolderAndInBuckets(t *testing.T) {
	storetest.Each(t, func(t *testing.T, root store.Location) {
		in, out := root.Join("in"), t.TempDir()
		uploadMeanings(t, in, "v2.ome.zarr", "v3.ome.zarr", "header.", "detached.", "coco.json")
		if got := areas(run(t, out, in.String()).Specimens); got != "detached.nhdr 4181; header.mhd 4181; v2.ome.zarr 4181; v3.ome.zarr 4181; " {
			t.Errorf("got %s", got)
		}

		if err := store.Delete(t.Context(), in.Join("v2.ome.zarr/0/0/0/0")); err != nil {
			t.Fatal(err)
		}
		_, stderr := xrph(t, 1, "run", in.String(), "--out", out)
		contains(t, stderr, "1 changed", "--sync")
		same(t, "after --sync", run(t, out, in.String(), "--sync"), run(t, "", in.String()))
	})
}

func TestSourcesInAManifestOnPrismAndInTheReport(t *testing.T) {
	root, out := must(store.Parse(t.TempDir())), t.TempDir()
	uploadMeanings(t, root, "v3.ome.zarr", "header.", "slices", "RoiSet.zip")
	const annotation = `{"image_id": %d, "segmentation": [[0, 0, 4, 0, 4, %[1]d, 0, %[1]d]]}`
	write(t, root.Join("coco.json").String(), fmt.Sprintf(`{"images": [{"id": 2, "file_name": "a#1.jpg"}, {"id": 3, "file_name": "b.jpg"}], "annotations": [%s, %s]}`,
		fmt.Sprintf(annotation, 2), fmt.Sprintf(annotation, 3)))
	manifest := write(t, root.Join("m.csv").String(), "id,path\na,v3.ome.zarr\nb,header.mhd\nc,slices/\nd#1,coco.json\ne,RoiSet.zip\n")
	want := run(t, out, manifest, "--stack", "slices", "--objects", "labels")
	if got := areas(want.Specimens); got != "a 4181; b 4181; c 4181; d#1#a#1.jpg 8; d#1#b.jpg 12; e 400; e 300; " {
		t.Errorf("got %s", got)
	}
	same(t, "on Prism", run(t, "", manifest, "--stack", "slices", "--objects", "labels", "--runner", "prism"), want)
	xrph(t, 0, "report", out, "--out", filepath.Join(out, "report.html"))
	if page := string(must(os.ReadFile(filepath.Join(out, "report.html")))); strings.Contains(page, "No shape:") {
		t.Error("the report lacks a shape")
	}
}

func TestAChunkThatCannotBeFetchedFailsItsSpecimen(t *testing.T) {
	root := storetest.S3(t, func(next http.Handler) http.Handler {
		return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
			if r.Method == http.MethodGet && strings.HasSuffix(r.URL.Path, "v2.ome.zarr/0/1/0/1") {
				w.WriteHeader(http.StatusForbidden)
				return
			}
			next.ServeHTTP(w, r)
		})
	})
	uploadMeanings(t, root, "v2.ome.zarr", "v3.ome.zarr")
	_, stderr := xrph(t, 3, "run", root.String(), "--out", t.TempDir())
	contains(t, stderr, "1 ok, 0 empty, 1 failed", "the Zarr chunk 0/1/0/1 cannot be read")
}
