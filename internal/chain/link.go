package chain

import (
	"cmp"
	"errors"
	"fmt"
	"reflect"
	"slices"

	"go.yaml.in/yaml/v3"

	"xrph/schemas"
)

// A Link is one step of a checked graph. It names its stage, so that a worker can find it in its own
// registry.
type Link struct {
	Name, Stage, From string
	Options           []byte // YAML
	Shares            bool   // a later link reads from the same step

	stage   *Stage
	options any
}

// A Chain has each link after the one that it reads from.
type Chain []Link

// A Step is a pipeline.Step with its source spelt out.
type Step struct {
	Stage, Name, From string
	Options           map[string]any
}

// Of returns the chain for the steps of a checked graph. Its order is depth-first, in which a value
// lives least long.
func Of(steps []Step) (Chain, error) { return Chain(nil).follow(Manifest, steps) }

func (c Chain) follow(from string, steps []Step) (_ Chain, err error) {
	readers := slices.DeleteFunc(slices.Clone(steps), func(s Step) bool { return s.From != from })
	for i, s := range readers {
		l := Link{Name: cmp.Or(s.Name, s.Stage), Stage: s.Stage, From: from, Shares: i < len(readers)-1}
		if l.Options, err = yaml.Marshal(s.Options); err == nil {
			err = l.bind()
		}
		if err == nil {
			c, err = append(c, l).follow(l.Name, steps)
		}
		if err != nil {
			return nil, err
		}
	}
	return c, nil
}

// Stages lists the stages that the links use.
func (c Chain) Stages() (names []string) {
	for _, l := range c {
		names = append(names, l.Stage)
	}
	return names
}

func (l *Link) bind() (err error) {
	if l.stage != nil {
		return nil
	}
	if l.stage, err = findOnWorker(l.Stage); err != nil {
		return err
	}
	var given map[string]any
	if err = yaml.Unmarshal(l.Options, &given); err == nil {
		l.options, err = l.stage.Bind(given)
	}
	return err
}

// pass is all that Beam and [Chain.Apply] do with a link.
func (l *Link) pass(e Element, next func(Element)) {
	if e.Step == l.From {
		l.run(e, next)
	}
	if e.Step != l.From || l.Shares {
		next(e)
	}
}

func (l *Link) run(e Element, next func(Element)) {
	emitted, emitting, isSibling := 0, false, e.Sibling
	emit := func(row schemas.Specimen, out any, err error) {
		e.Sibling = isSibling || emitted > 0 && e.Step != Manifest // a file's frames keep their turns
		emitted, emitting = emitted+1, true
		switch {
		case errors.Is(err, ErrEmpty):
			row.Status = schemas.StatusEmpty
			row.Warn(err.Error())
			next(e.stop(row))
		case err != nil:
			row.Status, row.Message = schemas.StatusFailed, fmt.Sprintf("%s: %v", row.Source, err)
			next(e.stop(row))
		default:
			next(Element{Shard: e.Shard, Entry: e.Entry, Step: l.Name, Row: &row, Value: value{l.Stage, out}, Sibling: e.Sibling})
		}
		emitting = false
	}
	row, in := *e.Row, e.Value.data
	defer func() {
		if emitting {
			return // Beam reports its own faults by panicking through emit; they are not this object's
		}
		if cause := recover(); cause != nil {
			emit(row, nil, fmt.Errorf("stage %s panicked, which is a bug in that stage: %v", l.Stage, cause))
		}
		if e.Sibling && !isSibling {
			next(Element{Shard: e.Shard, Pause: true})
		}
	}()
	if e.Step == Manifest {
		in = reflect.ValueOf(in).Convert(l.stage.In).Interface() // pipeline.File
	}
	if err := l.stage.Run(&row, l.options, in, emit); err != nil || emitted == 0 {
		emit(row, nil, cmp.Or(err, ErrEmpty))
	}
}

// Apply runs the chain on one input, here and without Beam. It shows visit each value that a stage
// gives, and then each object's rows of each table.
func (c Chain) Apply(first Element, visit func(specimen string, object int64, value any)) {
	var x index
	var results []Element
	var feed func(rest Chain, e Element)
	feed = func(rest Chain, e Element) {
		if e.Pause {
			return
		}
		if len(rest) == 0 {
			x.add(e, block{first: int64(len(results))})
			results = append(results, e)
			return
		}
		rest[0].pass(e, func(out Element) {
			if out.Step == rest[0].Name && rest[0].stage.Table == nil {
				visit(out.Row.Specimen, out.Row.Object, out.Value.data)
			}
			feed(rest[1:], out)
		})
	}
	feed(c, first)
	x.settle()
	for _, b := range x.blocks {
		e := results[b.first]
		visit(e.Row.Specimen, e.Row.Object, e.Value.data)
	}
}
