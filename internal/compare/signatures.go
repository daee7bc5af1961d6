package compare

import (
	"context"
	"errors"

	"xrph/internal/compare/neighbours"
	"xrph/schemas"
)

// signatureViews is the number of views in the signatures table's views column.
const signatureViews = 32

// vector leaves out the views, which are most of the signatures table.
type vector struct {
	Specimen  string    `parquet:"specimen"`
	Object    int64     `parquet:"object"`
	Signature []float32 `parquet:"signature,list"`
}

type vectorWithViews schemas.Signature

func (v vector) owner() name          { return name{v.Specimen, v.Object} }
func (v vectorWithViews) owner() name { return name{v.Specimen, v.Object} }

var errNoVector = errors.New("a vector is missing, or not as long as the others: run it again with --overwrite")

func (c *collection) loadSignatures(ctx context.Context) (neighbours.Metric, error) {
	var signatures neighbours.Vectors
	err := eachObject(ctx, c, "signatures", func(i int, rows []vector) error {
		if len(rows) != 1 || !c.put(&signatures, i, rows[0].Signature) {
			return errNoVector
		}
		return nil
	})
	return signatures, err
}

func (c *collection) loadViews(ctx context.Context, r *Record) (neighbours.Metric, error) {
	var signatures, views neighbours.Vectors
	err := eachObject(ctx, c, "signatures", func(i int, rows []vectorWithViews) error {
		if len(rows) != 1 || !c.put(&signatures, i, rows[0].Signature) || !c.put(&views, i, rows[0].Views) {
			return errNoVector
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	r.Views = signatureViews
	return neighbours.AlignedViews(signatures, views, signatureViews, neighbours.Alignment(r.Align)), nil
}

// put copies object i's vector into the block, which takes its width from the first, if it fits.
func (c *collection) put(block *neighbours.Vectors, i int, numbers []float32) (fits bool) {
	if i == 0 {
		*block = neighbours.Vectors{Width: len(numbers), Numbers: make([]float32, len(numbers)*len(c.objects))}
	}
	copy(block.Row(i), numbers)
	return len(numbers) == block.Width && block.Width > 0
}
