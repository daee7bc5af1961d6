// Command tips is xrph with one more stage, which finds the tips of branches, lobes and teeth.
//
//	go run ./examples/tips run testdata/sample/manifest.csv --pipeline examples/tips/pipeline.yaml --out out/tips
package main

import "xrph/cmd"

func main() { cmd.Main() }
