package xrphcore

type Shape struct{}

func newShape(Size, []Run) *Shape { return nil }
