package runners

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"log/slog"
	"path"
	"sync"
	"time"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"
	jobpb "github.com/apache/beam/sdks/v2/go/pkg/beam/model/jobmanagement_v1"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/options/jobopts"
	_ "github.com/apache/beam/sdks/v2/go/pkg/beam/runners/dataflow" // each registers its runner
	_ "github.com/apache/beam/sdks/v2/go/pkg/beam/runners/flink"
	_ "github.com/apache/beam/sdks/v2/go/pkg/beam/runners/prism"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/util/grpcx"

	"xrph/internal/runfolder"
	"xrph/internal/store"
)

const (
	dialTimeout  = 10 * time.Second
	pollInterval = 2 * time.Second
)

func isDryRun(runner string) bool {
	return runner == "dataflow" && flag.Lookup("dry_run").Value.String() == "true"
}

// runOnCluster submits one pipeline for all pending shards, and learns what happened from receipts.
func runOnCluster(ctx context.Context, job Job, l *ledger, progress *progress) error {
	if err := runfolder.WriteJSON(ctx, l.out.Join(pendingName), l.pending()); err != nil {
		return err
	}
	watchCtx, stopWatching := context.WithCancel(ctx)
	var watcher sync.WaitGroup
	if job.Progress != nil {
		watcher.Go(func() { watchReceipts(watchCtx, l, progress) })
	}
	result, err := submit(ctx, job, l.out)
	stopWatching()
	watcher.Wait()
	if ctx.Err() != nil {
		return errors.Join(ctx.Err(), cancelJob(context.WithoutCancel(ctx), job.Runner))
	}
	if err != nil {
		return err
	}
	for _, counter := range result.Metrics().AllMetrics().Counters() {
		if counter.Namespace() == "xrph" {
			slog.Info("counter", counter.Name(), counter.Result())
		}
	}
	if err := l.readReceipts(ctx); err != nil {
		return err
	}
	return store.Delete(ctx, l.out.Join(pendingName))
}

func submit(ctx context.Context, job Job, out store.Location) (beam.PipelineResult, error) {
	if *jobopts.JobName == "" {
		*jobopts.JobName = fmt.Sprintf("xrph-%d", time.Now().UnixMilli())
	}
	if job.Runner == "flink" { // Beam would wait two minutes for a job server that is not there
		connection, err := grpcx.Dial(ctx, *jobopts.Endpoint, dialTimeout)
		if err != nil {
			return nil, fmt.Errorf("no Flink job server answers at %q: start one, and give its --endpoint", *jobopts.Endpoint)
		}
		_ = connection.Close() // it only had to open
	}
	result, err := beam.Run(ctx, job.Runner, build(job, out))
	if err != nil {
		err = fmt.Errorf("the %s job failed: %w", job.Runner, err)
	}
	return result, err
}

// cancelJob stops the job that an interrupted launcher would leave running. Beam does not tell an
// interrupted caller the job's id, so it is found by name.
func cancelJob(ctx context.Context, runner string) error {
	name := *jobopts.JobName
	if runner == "dataflow" {
		return fmt.Errorf("the Dataflow job %s may still be running: cancel it in the console", name)
	}
	ctx, cancel := context.WithTimeout(ctx, dialTimeout)
	defer cancel()
	connection, err := grpcx.Dial(ctx, *jobopts.Endpoint, dialTimeout)
	if err == nil {
		err = errors.Join(cancelNamed(ctx, jobpb.NewJobServiceClient(connection), name), connection.Close())
	}
	if err != nil {
		return fmt.Errorf("the job %s may still be running, so cancel it in the runner's console: %w", name, err)
	}
	return nil
}

func cancelNamed(ctx context.Context, server jobpb.JobServiceClient, name string) error {
	jobs, err := server.GetJobs(ctx, &jobpb.GetJobsRequest{})
	for _, job := range jobs.GetJobInfo() {
		if err == nil && job.GetJobName() == name {
			_, err = server.Cancel(ctx, &jobpb.CancelJobRequest{JobId: job.GetJobId()})
		}
	}
	return err
}

func watchReceipts(ctx context.Context, l *ledger, progress *progress) {
	awaited := map[string]int{}
	for _, s := range l.pending() {
		awaited[receiptName(s.Index)] = len(s.Entries)
	}
	for {
		select {
		case <-ctx.Done():
			return
		case <-time.After(pollInterval):
		}
		for object, err := range store.List(ctx, l.out.Join(receiptFolder)) {
			if name := path.Join(receiptFolder, object.Path); err == nil && awaited[name] > 0 {
				progress.add(awaited[name])
				delete(awaited, name)
			}
		}
	}
}
