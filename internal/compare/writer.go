package compare

import (
	"context"

	"xrph/internal/compare/neighbours"
	"xrph/internal/runfolder"
	"xrph/internal/runfolder/tablefile"
	"xrph/internal/store"
	"xrph/schemas"
)

const rowsPerFile = 1 << 18

// A writer turns answers into the files of the neighbours table, and counts them in the record.
type writer struct {
	out     store.Location
	objects []object
	record  *Record
	encoder tablefile.Encoder[schemas.Neighbour]
	rows    []schemas.Neighbour
}

func (w *writer) add(ctx context.Context, query int, nearest []neighbours.Neighbour) error {
	if len(w.rows) >= rowsPerFile {
		if err := w.flush(ctx); err != nil {
			return err
		}
	}
	from := w.objects[query]
	for rank, n := range nearest {
		to := w.objects[n.Index]
		row := schemas.Neighbour{
			Specimen: from.Specimen, Object: from.Object, Neighbour: to.Specimen, NeighbourObject: to.Object,
			Rank: int32(rank + 1), Distance: n.Distance,
		}
		if w.record.Views > 0 && from.dims == 2 {
			row.Angle, row.Mirrored = new(n.Degrees(w.record.Views)), new(n.Mirrored)
		}
		w.rows = append(w.rows, row)
	}
	return nil
}

func (w *writer) flush(ctx context.Context) error {
	file, err := w.encoder.Encode(w.rows)
	if err != nil {
		return err
	}
	name := tablefile.Name(runfolder.NeighboursTable, w.record.Files)
	w.record.Files, w.record.Rows, w.rows = w.record.Files+1, w.record.Rows+int64(len(w.rows)), w.rows[:0]
	return store.Write(ctx, w.out.Join(name), file)
}

func (w *writer) finish(ctx context.Context) error {
	if err := w.flush(ctx); err != nil {
		return err
	}
	return runfolder.WriteJSON(ctx, w.out.Join(runfolder.ComparisonName), w.record)
}
