package compare

import (
	"context"
	"fmt"
	"slices"
	"sync"

	"xrph/internal/budget"
	"xrph/internal/runfolder"
)

// A census is what must be known of all a run's objects before any is compared. It keeps none of them.
type census struct {
	source
	units  map[string]int
	firsts []*object // of each shard's images, and of its volumes
}

func takeCensus(ctx context.Context, run *runfolder.Folder, o Options) (*census, error) {
	if by := bases[o.By]; !slices.Contains(run.Tables, by.table) {
		return nil, fmt.Errorf("%s has no %s table to compare --by %s: run it again with %s and --overwrite", run.Location, by.table, o.By, by.flag)
	}
	c := &census{source: source{run, make([]int, run.Shards+1)}, units: map[string]int{}}
	firsts := make([][]*object, run.Shards)
	var mu sync.Mutex
	err := budget.Each(ctx, run.Shards, func(ctx context.Context, shard int) error {
		objects, err := objectsIn(ctx, run, shard, o)
		mu.Lock()
		defer mu.Unlock()
		for _, o := range objects {
			if c.units[o.unit]++; !slices.ContainsFunc(firsts[shard], func(first *object) bool { return first.dims == o.dims }) {
				firsts[shard] = append(firsts[shard], o)
			}
		}
		c.Starts[shard+1] = len(objects)
		return err
	})
	for shard := range run.Shards {
		c.Starts[shard+1] += c.Starts[shard]
	}
	c.firsts = slices.Concat(firsts...)
	return c, err
}

// A collection is one run, or the one that asks and the one that answers.
type collection []*census

func collect(ctx context.Context, run, against *runfolder.Folder, o Options) (c collection, err error) {
	runs, least, need := []*runfolder.Folder{run}, 2, "two"
	if against != nil {
		runs, least, need = append(runs, against), 1, "one"
	}
	for _, run := range runs {
		next, err := takeCensus(ctx, run, o)
		if err != nil {
			return nil, err
		}
		if c = append(c, next); next.count() < least {
			return nil, fmt.Errorf("%s has %d objects that can be compared, and it takes %s: look at its specimens table", run.Location, next.count(), need)
		}
	}
	return c, nil
}

// dims returns the one dimension of all the objects, whose views could not be paired otherwise.
func (c collection) dims(by string) (int, error) {
	first := c[0].firsts[0]
	for _, from := range c {
		if i := slices.IndexFunc(from.firsts, func(o *object) bool { return o.dims != first.dims }); i >= 0 {
			return 0, fmt.Errorf("%s is %dD and %s is %dD, which cannot be compared --by %s: give images and volumes a run each",
				first.Specimen, first.dims, from.firsts[i].Specimen, from.firsts[i].dims, by)
		}
	}
	return first.dims, nil
}
