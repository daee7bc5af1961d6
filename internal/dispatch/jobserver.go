package dispatch

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"time"

	jobpb "github.com/apache/beam/sdks/v2/go/pkg/beam/model/jobmanagement_v1"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/options/jobopts"
	_ "github.com/apache/beam/sdks/v2/go/pkg/beam/runners/flink" // each registers its runner
	_ "github.com/apache/beam/sdks/v2/go/pkg/beam/runners/prism"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/util/grpcx"
)

const dialTimeout = 10 * time.Second

// checkJobServer saves the two minutes that Beam would wait for a job server that is not there.
func checkJobServer(ctx context.Context) error {
	connection, err := grpcx.Dial(ctx, *jobopts.Endpoint, dialTimeout)
	if err != nil {
		return fmt.Errorf("no Flink job server answers at %q: start one, and give its --endpoint", *jobopts.Endpoint)
	}
	return connection.Close()
}

// runOnJobServer serves Flink and Prism, for which Beam itself waits well.
func (j Job[O]) runOnJobServer(ctx context.Context) error {
	result, err := j.submit(ctx)
	if ctx.Err() != nil {
		return errors.Join(ctx.Err(), cancelOnJobServer(context.WithoutCancel(ctx)))
	}
	if err != nil {
		return err
	}
	for _, counter := range result.Metrics().AllMetrics().Counters() {
		if counter.Namespace() == "xrph" {
			slog.Info("counter", counter.Name(), counter.Result())
		}
	}
	return nil
}

// cancelOnJobServer stops the job that an interrupted launcher would leave running. Beam does not
// tell an interrupted caller the job's id, so it is found by name.
func cancelOnJobServer(ctx context.Context) error {
	name := *jobopts.JobName
	ctx, cancel := context.WithTimeout(ctx, dialTimeout)
	defer cancel()
	connection, err := grpcx.Dial(ctx, *jobopts.Endpoint, dialTimeout)
	if err == nil {
		err = errors.Join(cancelNamed(ctx, jobpb.NewJobServiceClient(connection), name), connection.Close())
	}
	return stillRunning(name, err)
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

// stillRunning words a failure to cancel a job, or gives nil for nil.
func stillRunning(job string, err error) error {
	if err != nil {
		return fmt.Errorf("the job %s may still be running, so cancel it in the runner's console: %w", job, err)
	}
	return nil
}
