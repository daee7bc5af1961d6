package dispatch

import (
	"cmp"
	"context"
	"errors"
	"flag"
	"fmt"
	"log/slog"
	"net/http"
	"slices"
	"time"

	"github.com/apache/beam/sdks/v2/go/pkg/beam/options/gcpopts"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/options/jobopts"
	_ "github.com/apache/beam/sdks/v2/go/pkg/beam/runners/dataflow" // registers the runner
	"github.com/apache/beam/sdks/v2/go/pkg/beam/runners/dataflow/dataflowlib"
	df "google.golang.org/api/dataflow/v1b3"
	"google.golang.org/api/googleapi"

	"xrph/internal/runfolder"
	"xrph/internal/store"
)

// Polls start often and slow down. A job runs on without us, so a long silence is borne.
var (
	FirstPoll, slowestPoll = 250 * time.Millisecond, 30 * time.Second
	longestSilence         = 30 * time.Minute
)

const requestTimeout = 30 * time.Second

// IsDryRun reports whether a job is only to be printed.
func IsDryRun(runner string) bool {
	return runner == "dataflow" && flag.Lookup("dry_run").Value.String() == "true"
}

// A dataflowJob is the content of job.json.
type dataflowJob struct {
	ID      string `json:"id"`
	Project string `json:"project"`
	Region  string `json:"region"`
}

// runOnDataflow does its own waiting. Beam's ignores Ctrl-C, and gives up at the first failed poll.
func (j Job[O]) runOnDataflow(ctx context.Context) error {
	defer func(was bool) { *jobopts.Async = was }(*jobopts.Async)
	*jobopts.Async = true
	result, err := j.submit(ctx)
	if err != nil {
		return cmp.Or(ctx.Err(), err)
	}
	job := dataflowJob{result.JobID(), gcpopts.GetProjectFromFlagOrEnvironment(ctx), gcpopts.GetRegion(ctx)}
	if err := runfolder.Put(context.WithoutCancel(ctx), j.Writer, j.Writer.Own(runfolder.JobName), job); err != nil {
		return errors.Join(err, job.cancel(ctx))
	}
	state, err := job.await(ctx)
	if state == "JOB_STATE_FAILED" {
		return j.failure(fmt.Errorf("job %s: %s", job.ID, job.firstError(ctx)))
	}
	return err
}

// AwaitEarlierJob takes up the Dataflow job of a launcher that was lost, rather than pay for its work
// again. If that work is not wanted, it cancels the job.
func AwaitEarlierJob(ctx context.Context, runner string, w runfolder.Writer, wanted bool) error {
	if runner != "dataflow" {
		return nil // such a job stops at its next commit, once the folder is claimed
	}
	var job dataflowJob
	if err := runfolder.ReadJSON(ctx, w.Home().Join(runfolder.JobName), &job); errors.Is(err, store.ErrNotFound) {
		return nil
	} else if err != nil {
		return err
	}
	if !wanted {
		return job.cancel(ctx)
	}
	if _, err := job.await(ctx); statusOf(err) != http.StatusNotFound { // Dataflow forgets a job after a month
		return err
	}
	return nil
}

// await returns the state in which the job ends. If ctx ends first, it cancels the job.
func (j dataflowJob) await(ctx context.Context) (state string, err error) {
	for wait := FirstPoll; ; wait = min(2*wait, slowestPoll) {
		if state, err = j.state(ctx, longestSilence); err == nil && hasEnded(state) {
			return state, nil
		}
		if err == nil {
			slog.Info("Dataflow", "job", j.ID, "state", state)
			err = pause(ctx, wait)
		}
		if ctx.Err() != nil {
			return "", errors.Join(ctx.Err(), j.cancel(ctx))
		}
		if err != nil {
			return "", fmt.Errorf("cannot follow the Dataflow job %s, which may still be running; the same command takes it up again: %w", j.ID, err)
		}
	}
}

func hasEnded(state string) bool {
	return slices.Contains([]string{"JOB_STATE_DONE", "JOB_STATE_FAILED", "JOB_STATE_CANCELLED", "JOB_STATE_DRAINED", "JOB_STATE_UPDATED"}, state)
}

func (j dataflowJob) state(ctx context.Context, patience time.Duration) (state string, err error) {
	err = askDataflow(ctx, patience, func(ctx context.Context, jobs *df.ProjectsLocationsJobsService) error {
		job, err := jobs.Get(j.Project, j.Region, j.ID).Context(ctx).Do()
		if err == nil {
			state = job.CurrentState
		}
		return err
	})
	return state, err
}

// cancel outlives ctx, whose end is its usual reason. Dataflow refuses to cancel a job that has ended.
func (j dataflowJob) cancel(ctx context.Context) error {
	ctx = context.WithoutCancel(ctx)
	err := askDataflow(ctx, requestTimeout, func(ctx context.Context, jobs *df.ProjectsLocationsJobsService) error {
		_, err := jobs.Update(j.Project, j.Region, j.ID, &df.Job{RequestedState: "JOB_STATE_CANCELLED"}).Context(ctx).Do()
		return err
	})
	if err == nil || statusOf(err) == http.StatusNotFound {
		return nil
	}
	if state, _ := j.state(ctx, 0); hasEnded(state) {
		return nil
	}
	return stillRunning(j.ID, err)
}

// firstError returns the first error in the job's log, which is the cause of the others.
func (j dataflowJob) firstError(ctx context.Context) string {
	text := "see its log in the console"
	_ = askDataflow(ctx, 0, func(ctx context.Context, jobs *df.ProjectsLocationsJobsService) error { // the job has failed either way
		page, err := jobs.Messages.List(j.Project, j.Region, j.ID).MinimumImportance("JOB_MESSAGE_ERROR").Context(ctx).Do()
		if err == nil && len(page.JobMessages) > 0 {
			text = page.JobMessages[0].MessageText
		}
		return err
	})
	return text
}

// askDataflow repeats a request that fails for a passing reason, until its patience ends.
func askDataflow(ctx context.Context, patience time.Duration, request func(context.Context, *df.ProjectsLocationsJobsService) error) error {
	for wait, start := FirstPoll, time.Now(); ; wait = min(2*wait, slowestPoll) {
		attempt, cancel := context.WithTimeout(ctx, requestTimeout)
		client, err := dataflowlib.NewClient(attempt, flag.Lookup("dataflow_endpoint").Value.String())
		if err == nil {
			err = request(attempt, client.Projects.Locations.Jobs)
		}
		cancel()
		lasting := client == nil || slices.Contains([]int{http.StatusBadRequest, http.StatusForbidden, http.StatusNotFound}, statusOf(err))
		if err == nil || lasting || time.Since(start) >= patience || pause(ctx, wait) != nil {
			return err
		}
	}
}

// statusOf returns the HTTP status in an error, or 0.
func statusOf(err error) int {
	if e, ok := errors.AsType[*googleapi.Error](err); ok {
		return e.Code
	}
	return 0
}
