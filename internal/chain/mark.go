package chain

import (
	"errors"
	"strings"
)

// A runner hands back a DoFn's error as text, among stack traces of its own.
const markOpen, markClose = "xrph<<", ">>xrph"

// Mark prepares a DoFn's error, or nil, for [Unmark].
func Mark(err error) error {
	if err == nil {
		return nil
	}
	return errors.New(markOpen + err.Error() + markClose)
}

// Unmark returns the marked error within a runner's, if there is one.
func Unmark(err error) (cause error, found bool) {
	if err == nil {
		return nil, false
	}
	_, rest, _ := strings.Cut(err.Error(), markOpen)
	if text, _, found := strings.Cut(rest, markClose); found {
		return errors.New(text), true
	}
	return err, false
}
