package runners

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"net/http"
	"os"
	"path/filepath"
	"slices"
	"sync/atomic"
	"testing"
	"time"

	"xrph/internal/store/storetest"
)

func TestSyncComputesOnlyWhatDiffers(t *testing.T) {
	l := newLab(t, 10)
	l.computes("00 01 02 03 04 05 06 07 08 09")
	before := stampsIn(t, l.Out)
	check(t, os.Chtimes(l.path("09"), time.Time{}, time.Unix(1, 0)))
	if l.computes("", syncing); !maps.Equal(stampsIn(t, l.Out), before) {
		t.Error("a run with nothing to do wrote something")
	}
	l.add("new")
	l.draw("01", 8)
	l.rows["02"] += "another group"
	delete(l.rows, "05")
	l.refuses("1 added (new), 2 changed (01 and 1 more), 1 removed (05): add --sync")
	if s := l.computes("01 02 new", syncing); [...]int{s.Added, s.Changed, s.Removed, s.Resumed} != [...]int{1, 2, 1, 7} {
		t.Errorf("the summary is %+v", s)
	}
	const untouched = "intervals/part-00002.parquet"
	if stampsIn(t, l.Out)[untouched] != before[untouched] {
		t.Errorf("%s was written again", untouched)
	}
	l.equalsAFreshRun()
	l.computes("")
	l.refuses("tolerance was 0, and is now 1): add --overwrite", syncing, func(job *Job) { job.Plan = planWith("", "tolerance: 1") })
}

func TestARerunWhileTheImagesAreAwayLosesNothing(t *testing.T) {
	l := newLab(t, 12)
	for _, id := range []string{"00", "04", "08"} { // one in each shard
		l.rows[id] = "mistyped.pgm,"
	}
	l.computes("01 02 03 05 06 07 09 10 11")
	want, away := tablesIn(t, l.Out), t.TempDir()
	move := func(from, to string) {
		for _, file := range must(filepath.Glob(from + "/*.pgm")) {
			check(t, os.Rename(file, filepath.Join(to, filepath.Base(file))))
		}
	}
	move(l.dir, away)
	warns(t, l.computes(""), "missing or unreadable, with the rows kept from an earlier attempt: "+l.path("01")+" and 8 more")
	l.holds(want)
	l.add("04") // its path is mended, and its shard is written again while the others' files are away
	l.refuses("1 changed (04)")
	l.computes("04", syncing)
	check(t, os.Remove(filepath.Join(away, "04.pgm")))
	move(away, l.dir)
	l.equalsAFreshRun()
}

func TestARaisedLimitRetriesOnlyWhatFailed(t *testing.T) {
	l := newLab(t, 8)
	l.draw("02", 20)
	l.Plan = planWith("max_pixels: 100", "")
	if s := l.computes("*"); s.Counts.Failed != 1 {
		t.Fatalf("the counts are %+v", s.Counts)
	}
	l.computes("02")
	l.Plan = planWith("max_pixels: 1000", "")
	l.computes("02")
	l.equalsAFreshRun()
}

func TestATableWithoutASpecimenColumnHasItsShardComputedWhole(t *testing.T) {
	l := newLab(t, 8)
	l.Plan = planWith("", "", "keyless")
	l.computes("*")
	l.draw("05", 8)
	l.computes("04 05 06 07", syncing)
	if rows := rowsOf(t, l.Out, "keyless", func(keyless) string { return "" }); len(rows) != 8 {
		t.Errorf("%d rows", len(rows))
	}
	l.draw("05", 8)
	check(t, os.Remove(l.path("06")))
	l.refuses("06.pgm is missing, and the shard with its rows must be computed again", syncing)
}

func TestLostFilesAreMadeAgain(t *testing.T) {
	l := newLab(t, 12)
	l.computes("*")
	check(t, os.Remove(l.Out+"/intervals/part-00001.parquet"))
	l.computes("04 05 06 07")
	want := tablesIn(t, l.Out)
	check(t, os.RemoveAll(l.Out+"/_xrph"))
	check(t, os.Remove(l.path("11")))
	l.computes("00 01 02 03 04 05 06 07 08 09 10")
	l.holds(want)
}

func TestShardSizesAreRecordedAndEmptiedShardsAreUsedAgain(t *testing.T) {
	l := newLab(t, 6)
	l.ShardSize = 2
	l.computes("*")
	l.ShardSize = 0
	delete(l.rows, "00")
	delete(l.rows, "01")
	l.computes("", syncing)
	l.equalsAFreshRun()
	for _, id := range []string{"a", "b", "c", "d"} {
		l.add(id)
	}
	if s := l.computes("a b c d", syncing); s.ShardSize != 2 || s.Shards != 4 {
		t.Errorf("%d shards of %d", s.Shards, s.ShardSize)
	}
	l.equalsAFreshRun()
}

// A fuse is a bucket's middleware that lets so many writes through, and then no request at all. To
// the folder, that is a kill at a chosen point.
type fuse struct{ left atomic.Int64 }

func (f *fuse) middleware(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if r.Method == http.MethodPut || r.Method == http.MethodDelete {
			f.left.Add(-1)
		}
		if f.left.Load() < 0 {
			storetest.Deny()(next).ServeHTTP(w, r)
			return
		}
		next.ServeHTTP(w, r)
	})
}

func (f *fuse) mend() { f.left.Store(1 << 60) }

// meddle makes one change to the collection.
func (l *lab) meddle(serial int) {
	ids := slices.Sorted(maps.Keys(l.rows))
	switch id := ids[l.rng.IntN(len(ids))]; l.rng.IntN(7) {
	case 0, 1:
		l.add(fmt.Sprint(id[:2], "-", serial))
	case 2:
		l.add(id) // an edit, or a mended failure
	case 3:
		l.spoil(id)
	case 4:
		l.rows[id] = fmt.Sprintf("%s.pgm,group %d", id, serial)
	case 5:
		l.rows[id] = "mistyped.pgm,"
	default:
		if len(ids) > 6 {
			delete(l.rows, id)
		}
	}
}

func TestAnyMixOfChangesAndKillsEndsEqualToAFreshRun(t *testing.T) {
	var f fuse
	bucket, kills := storetest.S3(t, f.middleware), 0
	for seed := range uint64(6) {
		l := newLab(t, 14)
		l.Out, l.rng = bucket.Join(fmt.Sprint(seed)).String(), rand.New(rand.NewPCG(seed, 2))
		for round := range 25 {
			for i := range l.rng.IntN(4) {
				l.meddle(10*round + i)
			}
			f.left.Store(int64(l.rng.IntN(22)))
			_, _, err := l.try(syncing)
			blown := f.left.Load() < 0
			if f.mend(); blown {
				kills++
			} else {
				check(t, err)
				l.equalsAFreshRun()
			}
			if l.has("run.json") {
				if got := tablesIn(t, l.Out); got.Counts.Intervals != int64(len(got.Intervals)) || got.Counts.Specimens != int64(len(got.Specimens)) {
					t.Fatalf("seed %d, round %d: run.json vouches for a mixture", seed, round)
				}
			}
		}
		l.computes("*", syncing)
		l.equalsAFreshRun()
	}
	if kills < 50 {
		t.Errorf("only %d runs were killed", kills)
	}
}

func TestAKillAtAnyPointOfASyncLosesNoRowOfAMissingFile(t *testing.T) {
	var f fuse
	bucket := storetest.S3(t, f.middleware)
	for writes, killed := int64(0), true; killed; writes++ {
		l := newLab(t, 4)
		l.Out = bucket.Join(fmt.Sprint(writes)).String()
		f.mend()
		l.computes("*")
		l.draw("01", 8)
		check(t, os.Rename(l.path("02"), l.path("away")))
		f.left.Store(writes)
		_, _, err := l.try(syncing)
		killed = err != nil
		f.mend()
		l.computes("*", syncing)
		check(t, os.Rename(l.path("away"), l.path("02")))
		l.equalsAFreshRun()
	}
}
