package store

import (
	"testing"
	"time"
)

const Attempts = attempts

func set[T any](t *testing.T, variable *T, value T) {
	old := *variable
	*variable = value
	t.Cleanup(func() { *variable = old })
}

// Hurry takes the waiting out of retries, until the test ends.
func Hurry(t *testing.T) { set(t, &firstPause, 10*time.Microsecond) }

func SetPatience(t *testing.T, d time.Duration) { set(t, &patience, d) }

func SetPageSize(t *testing.T, n int) { set(t, &pageSize, n) }
