// Package chain runs a graph of stages as one straight line of Beam ParDos, and streams what comes
// out of it into table files. It is the inside of package pipeline, shared with the runners.
//
// An element says which step made it. Each link runs its stage on the elements of the step that it
// reads from, and passes all others on. So a graph that forks needs no Flatten and no shuffle: a
// runner fuses the whole line, and a shard's rows reach their writers as soon as they are made.
package chain

import (
	"errors"
	"fmt"
	"maps"
	"reflect"
	"regexp"
	"slices"

	"xrph/internal/runfolder/tablefile"
	"xrph/schemas"
)

// The two names that every graph has.
const (
	Manifest  = "manifest"  // what the first stage reads from
	Specimens = "specimens" // the table that also takes failed and empty objects
)

// ErrEmpty is pipeline.ErrEmpty.
var ErrEmpty = errors.New("no foreground")

// A Stage has its types erased, so that one registry can hold them all. The graph's check makes the
// type assertions safe.
type Stage struct {
	Name, Doc string
	In, Out   reflect.Type
	Defaults  any
	Check     func(options any) error
	Run       func(specimen *schemas.Specimen, options, in any, emit func(schemas.Specimen, any, error)) error
	Table     tablefile.Table // nil unless the stage gives rows
}

var (
	registry  = map[string]*Stage{}
	validName = regexp.MustCompile(`^[a-z][a-z0-9_]*$`)
)

// CheckName refuses a name that could not be a folder's, a ParDo's or an SQL table's.
func CheckName(name string) error {
	if !validName.MatchString(name) {
		return fmt.Errorf("the name %q must be lower-case letters, digits and underscores", name)
	}
	return nil
}

// Register adds a stage to the registry, or panics.
func Register(s *Stage) {
	switch err := CheckName(s.Name); {
	case err != nil:
		panic(fmt.Sprintf("pipeline: %v", err))
	case registry[s.Name] != nil || s.Name == Manifest:
		panic(fmt.Sprintf("pipeline: the stage name %q is taken", s.Name))
	case reflect.ValueOf(s.Defaults).Kind() != reflect.Struct:
		panic(fmt.Sprintf("pipeline: the options of stage %q must be a struct; use struct{} for none", s.Name))
	}
	registry[s.Name] = s
}

// Find returns the stage of that name, or nil.
func Find(name string) *Stage { return registry[name] }

// Names lists the stages in order.
func Names() []string { return slices.Sorted(maps.Keys(registry)) }

// ErrStaleWorker means that a worker is another program than the launcher.
var ErrStaleWorker = errors.New("build the worker binary from the same source and main as the launcher")

func findOnWorker(name string) (*Stage, error) {
	if s := Find(name); s != nil {
		return s, nil
	}
	return nil, fmt.Errorf("this worker has no stage %q: %w", name, ErrStaleWorker)
}
