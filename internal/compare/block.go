package compare

import (
	"cmp"
	"context"
	"math"
	"slices"

	"xrph/internal/compare/neighbours"
	"xrph/internal/runfolder"
	"xrph/internal/runfolder/tablefile"
	"xrph/internal/store"
	"xrph/schemas"
)

// A match is a neighbour with its name, which outlasts its batch. Its index is its number in its run.
type match struct {
	neighbours.Neighbour
	name
}

// A search shows a block's queries one batch of candidates after another.
type search struct {
	*plan
	block
	cores    int
	progress func(done int) // counts queries, in proportion to the pairs that are behind; may be nil

	queries []*object
	nearest [][]match // so far, for each query
	pairs   int64
}

func (s *search) run(ctx context.Context) (err error) {
	if s.queries, err = s.load(ctx, s.Sources[0], s.Queries, s.cores); err != nil {
		return err
	}
	s.nearest = make([][]match, len(s.queries))
	all := s.candidates().count()
	batches := pieces(0, all, s.Batch)
	if len(s.Sources) == 1 { // the queries are candidates too, and are at hand
		own := neighbours.Range{End: len(s.queries)}
		err = s.among(ctx, s.queries, own, own, s.Queries.First)
		batches = append(pieces(0, s.Queries.First, s.Batch), pieces(s.Queries.End, all, s.Batch)...)
	}
	for _, batch := range batches {
		if err == nil {
			err = s.against(ctx, batch)
		}
	}
	return err
}

// against keeps the objects in the order of their runs, since a pair is measured from its first.
func (s *search) against(ctx context.Context, batch neighbours.Range) error {
	others, err := s.load(ctx, s.candidates(), batch, s.cores)
	if err != nil {
		return err
	}
	q, c := len(s.queries), len(others)
	if len(s.Sources) == 1 && batch.First < s.Queries.First {
		return s.among(ctx, slices.Concat(others, s.queries), neighbours.Range{First: c, End: c + q}, neighbours.Range{End: c}, batch.First)
	}
	return s.among(ctx, slices.Concat(s.queries, others), neighbours.Range{End: q}, neighbours.Range{First: q, End: q + c}, batch.First)
}

// among takes the places of the queries and the candidates in objects, and the first candidate's number.
func (s *search) among(ctx context.Context, objects []*object, queries, candidates neighbours.Range, first int) error {
	metric, err := s.metric(objects)
	if err != nil {
		return err
	}
	task := neighbours.Task{Queries: queries, Candidates: candidates, K: s.k(), Workers: s.cores, Limits: each(s.nearest, s.limit)}
	return neighbours.Search(ctx, metric, task, func(query int, found []neighbours.Neighbour) error {
		nearest := s.nearest[query-queries.First]
		for _, n := range found {
			name := objects[n.Index].name
			n.Index += first - candidates.First
			nearest = append(nearest, match{n, name})
		}
		slices.SortFunc(nearest, func(a, b match) int { return neighbours.NearerFirst(a.Neighbour, b.Neighbour) })
		s.nearest[query-queries.First] = nearest[:min(task.K, len(nearest))]
		if s.pairs += int64(candidates.Len()); s.progress != nil {
			s.progress(int(s.pairs / int64(s.candidates().count())))
		}
		return nil
	})
}

// limit returns the distance beyond which nothing can join the nearest.
func (s *search) limit(nearest []match) float64 {
	if len(nearest) < s.k() {
		return math.Inf(1)
	}
	return nearest[len(nearest)-1].Distance
}

var encoder tablefile.Encoder[schemas.Neighbour]

func (s *search) commit(ctx context.Context, w runfolder.Writer) error {
	spool := store.NewSpool(w.Home().Join(runfolder.StateFolder))
	defer func() { _ = spool.Close() }() // scratch
	file := encoder.NewWriter(spool)
	for i, from := range s.queries {
		if err := file.Write(s.rowsOf(from, s.nearest[i])); err != nil {
			return err
		}
	}
	rows := file.Rows()
	if err := cmp.Or(file.Close(), s.checkSources(ctx)); err != nil {
		return err
	}
	return w.CommitBlock(ctx, s.Number, spool, rows)
}

func (s *search) rowsOf(from *object, nearest []match) []schemas.Neighbour {
	rows := make([]schemas.Neighbour, len(nearest))
	for rank, to := range nearest {
		rows[rank] = schemas.Neighbour{
			Specimen: from.Specimen, Object: from.Object, Neighbour: to.Specimen, NeighbourObject: to.Object,
			Rank: int32(rank + 1), Distance: to.Distance,
		}
		if s.Views > 0 && from.dims == 2 {
			rows[rank].Angle, rows[rank].Mirrored = new(to.Degrees(s.Views)), new(to.Mirrored)
		}
	}
	return rows
}
