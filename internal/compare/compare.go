// Package compare turns a finished run into the neighbours table.
package compare

import (
	"context"
	"errors"
	"fmt"
	"strconv"

	"xrph/internal/compare/neighbours"
	"xrph/internal/runfolder"
	"xrph/internal/runfolder/tablefile"
	"xrph/internal/store"
	"xrph/schemas"
)

// Table is the name of the table that Run writes.
const Table = "neighbours"

const (
	recordName  = "compare.json"
	rowsPerFile = 1 << 18
)

// Options say how to compare.
type Options struct {
	Order      float64 `json:"-"`
	Neighbours int     `json:"neighbours"` // 0 for all
	Normalise  string  `json:"normalise"`  // none or size
	Tolerance  float64 `json:"tolerance"`
	Workers    int     `json:"-"`
}

// A Record is the content of compare.json, which is written last and marks the table as complete.
type Record struct {
	FormatVersion  int    `json:"format_version"`
	ProgramVersion string `json:"program_version"`
	Run            string `json:"run"`
	Order          string `json:"order"` // text, since JSON has no infinity
	Options
	Objects int64 `json:"objects"`
	Rows    int64 `json:"rows"`
	Files   int   `json:"files"`
}

// Run compares the objects of a run, and replaces any earlier comparison in out.
func Run(ctx context.Context, run *runfolder.Folder, out store.Location, o Options, progress func(done, total int)) (*Record, error) {
	names, diagrams, err := loadDiagrams(ctx, run, o)
	if err != nil {
		return nil, err
	}
	if len(names) < 2 {
		return nil, fmt.Errorf("%s has %d objects that can be compared, and it takes two: look at its specimens table", run.Location, len(names))
	}
	if err := removeEarlier(ctx, out); err != nil {
		return nil, err
	}
	w := writer{out: out, record: Record{
		FormatVersion: schemas.FormatVersion, ProgramVersion: runfolder.ProgramVersion(), Run: run.Location.String(),
		Order: strconv.FormatFloat(o.Order, 'g', -1, 64), Options: o, Objects: int64(len(names)),
	}}
	err = neighbours.Search(ctx, diagrams, o.Order, o.Neighbours, o.Workers, func(i int, nearest []neighbours.Neighbour) error {
		for rank, n := range nearest {
			w.rows = append(w.rows, schemas.Neighbour{
				Specimen: names[i].Specimen, Object: names[i].Object,
				Neighbour: names[n.Index].Specimen, NeighbourObject: names[n.Index].Object,
				Rank: int32(rank + 1), Distance: n.Distance,
			})
		}
		progress(i+1, len(names))
		if len(w.rows) < rowsPerFile && i < len(names)-1 {
			return nil
		}
		return w.flush(ctx)
	})
	if errors.Is(err, context.Canceled) {
		return nil, errors.New("stopped before the comparison was complete: run it again")
	}
	if err != nil {
		return nil, err
	}
	return &w.record, runfolder.WriteJSON(ctx, out.Join(recordName), w.record)
}

// removeEarlier deletes the record first, so that it never vouches for a mixture.
func removeEarlier(ctx context.Context, out store.Location) error {
	if err := store.Delete(ctx, out.Join(recordName)); err != nil {
		return err
	}
	for object, err := range store.List(ctx, out.Join(Table)) {
		name := Table + "/" + object.Path
		if _, _, isPart := tablefile.ParseName(name); err == nil && (isPart || store.IsPartial(name)) {
			err = store.Delete(ctx, out.Join(name))
		}
		if err != nil {
			return err
		}
	}
	return nil
}

type writer struct {
	out     store.Location
	encoder tablefile.Encoder[schemas.Neighbour]
	rows    []schemas.Neighbour
	record  Record
}

func (w *writer) flush(ctx context.Context) error {
	file, err := w.encoder.Encode(w.rows)
	if err != nil {
		return err
	}
	name := tablefile.Name(Table, w.record.Files)
	w.record.Files, w.record.Rows, w.rows = w.record.Files+1, w.record.Rows+int64(len(w.rows)), w.rows[:0]
	return store.Write(ctx, w.out.Join(name), file)
}
