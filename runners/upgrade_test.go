package runners

import (
	"bytes"
	"fmt"
	"io"
	"maps"
	"os"
	"reflect"
	"strings"
	"testing"

	"xrph/internal/runfolder"
	"xrph/internal/runfolder/tablefile"
	"xrph/internal/store"
	"xrph/internal/store/storetest"
	"xrph/pipeline"
)

const firstRelease = "../testdata/format-1"

// oldLab has a copy of the first release's stored run, and its manifest. The two masks are missing.
func oldLab(t *testing.T, out store.Location) *lab {
	l := newLab(t, 0)
	for name := range stampsIn(t, firstRelease) {
		check(t, store.Write(t.Context(), out.Join(name), must(os.ReadFile(firstRelease+"/"+name))))
	}
	l.Out, l.ShardSize = out.String(), 0
	l.Plan = must(must(pipeline.ParseGraph(must(runfolder.Open(t.Context(), firstRelease)).Graph)).Check())
	l.rows = map[string]string{"a": "/srv/masks/leaf-01.png,x", "b": "/srv/masks/leaf-02.png,y"}
	return l
}

func (l *lab) checkColumnsAreAlike() {
	l.Helper()
	columns := map[string]string{}
	for name := range stampsIn(l, l.Out) {
		if table, _, isPart := tablefile.ParseName(name); isPart {
			data, _, err := store.Read(l.Context(), must(store.Parse(l.Out)).Join(name))
			check(l, err)
			own := tablefile.Columns(must(tablefile.Open(io.NewSectionReader(bytes.NewReader(data), 0, int64(len(data))))).Schema())
			if other, seen := columns[table]; seen && other != own {
				l.Fatalf("the parts of %s have different columns", table)
			}
			columns[table] = own
		}
	}
}

func TestTheSameCommandLeavesAFirstReleasesFolderAsItIs(t *testing.T) {
	l := oldLab(t, must(store.Parse(t.TempDir())))
	before := stampsIn(t, l.Out)
	for _, change := range []func(*Job){func(*Job) {}, syncing} {
		if s := l.computes("", change); s.Resumed != 2 || s.Counts.Intervals != 17 || !maps.Equal(stampsIn(t, l.Out), before) {
			t.Errorf("the folder has changed, or the summary is wrong: %+v", s)
		}
	}
	l.rows["a"] += " changed"
	l.refuses("other inputs: add --sync")
}

func TestAnUpgradeThatIsKilledAtAnyPointKeepsItsRowsAndMixesNoColumns(t *testing.T) {
	var f fuse
	bucket, old := storetest.S3(t, f.middleware), tablesIn(t, firstRelease)
	for writes, killed := int64(0), true; killed; writes++ {
		f.mend()
		l := oldLab(t, bucket.Join(fmt.Sprint(writes)))
		l.add("c")
		f.left.Store(writes)
		_, _, err := l.try(syncing)
		killed = err != nil
		f.mend()
		l.checkColumnsAreAlike()
		l.computes("*", syncing)
		l.checkColumnsAreAlike()
		got := tablesIn(t, l.Out)
		if got.Counts.OK != 3 || !reflect.DeepEqual(got.Specimens[:2], old.Specimens) || !reflect.DeepEqual(got.Intervals[:17], old.Intervals) {
			t.Fatalf("killed after %d writes: the specimens are %+v", writes, got.Specimens)
		}
		for name := range stampsIn(t, l.Out) {
			if strings.Contains(name, "aside") || strings.HasPrefix(name, "neighbours") {
				t.Errorf("killed after %d writes: %s is left", writes, name)
			}
		}
	}
}
