package cmd

import (
	"context"
	"strings"

	"xrph/internal/store"
	"xrph/pipeline"
	"xrph/schemas"
)

// readImage returns the one input of `xrph compute`.
func readImage(ctx context.Context, path string) (pipeline.Input, error) {
	source, err := store.Parse(path)
	if err != nil {
		return pipeline.Input{}, err
	}
	file, _, err := store.Read(ctx, source)
	return pipeline.Input{Specimen: schemas.Specimen{Specimen: strings.ToValidUTF8(path, "?"), Source: source.String()}, File: file}, err
}
