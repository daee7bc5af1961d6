//go:build !unix

package store

import "errors"

func mapFile(string, int) ([]byte, error) { return nil, errors.ErrUnsupported }
