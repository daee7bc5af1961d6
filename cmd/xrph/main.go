// Command xrph measures the shape of specimens from their masks.
package main

import "xrph/cmd"

func main() { cmd.Main() }
