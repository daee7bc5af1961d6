package cmd

import (
	"context"
	"errors"
	"strings"

	"xrph/internal/input/masks"
	"xrph/internal/input/source"
	"xrph/internal/store"
	"xrph/pipeline"
	"xrph/schemas"
)

// readImage returns the one input of `xrph compute`. Of a local file that is refused by its headers,
// no more than those are read.
func readImage(ctx context.Context, path string) (pipeline.Input, error) {
	l, err := store.Parse(path)
	if err != nil {
		return pipeline.Input{}, err
	}
	file, err := source.View(ctx, l)
	return pipeline.Input{Specimen: schemas.Specimen{Specimen: strings.ToValidUTF8(path, "?"), Source: l.String()}, File: file}, err
}

// checkHeader tries the plan on the start of a large file, to spare its download. The limit on pixels
// is checked before a file is found to be cut off, so that refusal holds for the whole file.
func checkHeader(ctx context.Context, plan *pipeline.Plan, path string) error {
	const large, start = 64 << 20, 1 << 20
	l, err := store.Parse(path)
	if err != nil {
		return err
	}
	if info, err := store.Stat(ctx, l); err != nil || info.Size < large {
		return nil // reading it will say what is wrong
	}
	in := pipeline.Input{Specimen: schemas.Specimen{Source: l.String()}}
	if in.File, err = store.Peek(ctx, l, start); err != nil {
		return err
	}
	if failure := firstFailure(plan, in); strings.HasSuffix(failure, masks.RaiseMaxPixels) {
		return errors.New(failure)
	}
	return nil
}

// firstFailure returns the message of the first object of an input that the plan fails, if any.
func firstFailure(plan *pipeline.Plan, in pipeline.Input) (message string) {
	plan.Apply(in, func(_ string, _ int64, value any) {
		if rows, ok := value.([]schemas.Specimen); ok && message == "" && rows[0].Status == schemas.StatusFailed {
			message = rows[0].Message
		}
	})
	return message
}
