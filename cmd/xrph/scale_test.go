//go:build linux

package main

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"testing"
	"time"

	"xrph/internal/budget"
	"xrph/internal/runfolder"
	"xrph/internal/store"
	"xrph/internal/store/storetest"
)

// fill copies the files of a folder, in turn, to n files below root.
func fill(b *testing.B, root store.Location, folder string, n int) string {
	var masks [][]byte
	for _, name := range must(filepath.Glob(folder + "/*")) {
		masks = append(masks, must(os.ReadFile(name)))
	}
	err := budget.Each(b.Context(), n, func(ctx context.Context, i int) error {
		return store.Write(ctx, root.Join(fmt.Sprintf("%06d.png", i)), masks[i%len(masks)])
	})
	if err != nil {
		b.Fatal(err)
	}
	return root.String()
}

// BenchmarkSync reports the share of a run of 10,000 masks that it takes to add one more.
func BenchmarkSync(b *testing.B) {
	for name, root := range map[string]store.Location{"disk": must(store.Parse(b.TempDir())), "s3": storetest.S3(b, nil)} {
		b.Run(name, func(b *testing.B) {
			args := []string{"run", fill(b, root.Join("masks"), realData(b, "data/mpeg7"), 10_000), "--out", root.Join("out").String(), "--sync"}
			start := time.Now()
			xrph(b, 0, args...)
			full := time.Since(start)
			for i := 0; b.Loop(); i++ {
				fill(b, root.Join(fmt.Sprint("masks/more", i)), sample+"/leaves", 1)
				_, stderr := xrph(b, 0, args...)
				contains(b, stderr, "1 added")
			}
			b.ReportMetric(full.Seconds(), "s/full")
			b.ReportMetric(b.Elapsed().Seconds()/float64(b.N)/full.Seconds(), "share")
		})
	}
}

// BenchmarkFlinkAtScale takes 100,000 vessel masks from an S3 emulator and back: on the direct
// runner, and then on Flink, where a worker is killed half-way and the same command finishes the run.
func BenchmarkFlinkAtScale(b *testing.B) {
	const specimens = 100_000
	bucket := storetest.S3(b, nil)
	pool, flags := startPool(b)
	masks := fill(b, bucket.Join("masks"), realData(b, "data/drive"), specimens)
	for i := 0; b.Loop(); i++ {
		local, out := bucket.Join(fmt.Sprint("direct", i)), bucket.Join(fmt.Sprint("flink", i))
		start := time.Now()
		b.ReportMetric(float64(watch(b, 0, time.Second, func() {}, "run", masks, "--out", local.String())), "MiB/direct")
		direct, want := time.Since(start), must(runfolder.Open(b.Context(), local.String()))

		launcher, worker, killed := 0, 0, false
		look := func() {
			for _, pid := range pool.workers() {
				worker = max(worker, highWater(pid))
			}
			if !killed && len(must(runfolder.ReceiptStamps(b.Context(), out))) > want.Shards/2 {
				killed = pool.killWorker() == nil
			}
		}
		start = time.Now()
		for _, code := range []int{1, 0} {
			launcher = max(launcher, watch(b, code, 2*time.Second, look, slices.Concat([]string{"run", masks, "--out", out.String()}, flags)...))
		}
		flink := time.Since(start)
		if got := must(runfolder.Open(b.Context(), out.String())); got.TablesDigest != want.TablesDigest || got.Counts.OK != specimens {
			b.Errorf("Flink gave %+v, want %+v", got.Run, want.Run)
		}
		for unit, figure := range map[string]float64{
			"intervals": float64(want.Counts.Intervals), "s/direct": direct.Seconds(), "s/flink": flink.Seconds(), "ratio": flink.Seconds() / direct.Seconds(),
			"MiB/launcher": float64(launcher), "MiB/worker": float64(worker), "MiB/flink": float64(highWater(must(strconv.Atoi(os.Getenv("XRPH_FLINK_PID"))))),
		} {
			b.ReportMetric(figure, unit)
		}
	}
}
