package store

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"time"
)

const (
	attempts = 8
	// slowestUpload, in bytes a second, sets how long an upload may take.
	slowestUpload = 64 << 10
)

var (
	// firstPause is the longest wait before the second attempt. It doubles for each one after.
	firstPause = 100 * time.Millisecond
	// patience is how long an attempt may go without progress.
	patience = 20 * time.Second
)

// A request is one attempt at something that is safe to repeat.
type request func(ctx context.Context, dog watchdog) error

// final marks a request's error as one to hand back as it is.
type final struct{ error }

func (f final) Unwrap() error { return f.error }

// retry repeats req, with growing pauses, while it fails for a passing reason.
// The clients' own retries are off, so these are the only ones.
func (s service) retry(ctx context.Context, req request) error {
	for n := 1; ; n++ {
		err := attempt(ctx, req)
		if err == nil {
			return nil
		}
		if ctx.Err() != nil {
			return ctx.Err()
		}
		passing, cause := s.diagnose(err)
		if !passing {
			return cause
		}
		if n == attempts {
			return problem{ErrUnavailable, fmt.Sprintf(
				"still failing after %d attempts (%v): check the network and the service, then try again", n, cause)}
		}
		pause := firstPause << (n - 1)
		select {
		case <-time.After(pause/2 + rand.N(pause/2)):
		case <-ctx.Done():
			return ctx.Err()
		}
	}
}

var errSilence = errors.New("no answer in time")

func attempt(ctx context.Context, req request) error {
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	dog := watchdog{time.AfterFunc(patience, func() { cancel(errSilence) })}
	defer dog.pause()
	err := req(ctx, dog)
	if err != nil && errors.Is(context.Cause(ctx), errSilence) {
		return errSilence
	}
	return err
}

// A watchdog cancels an attempt that hangs.
type watchdog struct{ timer *time.Timer }

func (w watchdog) pause() { w.timer.Stop() }

// allowUpload gives time for size bytes, since the clients do not show an upload's progress.
func (w watchdog) allowUpload(size int64) {
	w.timer.Reset(patience + time.Duration(size/slowestUpload)*time.Second)
}

// watch returns r with fresh patience for each read. The time between reads is not counted.
func (w watchdog) watch(r io.Reader) io.Reader {
	w.pause()
	return watchedReader{r, w}
}

type watchedReader struct {
	r   io.Reader
	dog watchdog
}

func (w watchedReader) Read(p []byte) (int, error) {
	w.dog.timer.Reset(patience)
	defer w.dog.pause()
	return w.r.Read(p)
}
