package transforms

import (
	"cmp"
	"fmt"
	"math"
	"sync"

	"github.com/KimMachineGun/automemlimit/memlimit"
	"github.com/dustin/go-humanize"

	"xrph/xrphcore"
)

// room is the most bytes that one object may need: three quarters of the machine's memory, or of its
// container's or batch job's.
var room = sync.OnceValue(func() int64 {
	most := uint64(math.MaxInt64)
	for _, limit := range []memlimit.Provider{memlimit.FromSystem, memlimit.FromCgroup} {
		if bytes, err := limit(); err == nil {
			most = min(most, bytes)
		}
	}
	return int64(most / 4 * 3)
})

// checkMemory refuses work for which the process would be killed, and every other specimen with it.
func checkMemory(work string, bytes int64, remedy string) error {
	if bytes > room() {
		return fmt.Errorf("%s would need about %s of memory, and this machine can spare %s: %s, or use a larger machine",
			work, humanize.IBytes(uint64(bytes)), humanize.IBytes(uint64(room())), remedy)
	}
	return nil
}

// workingMemory estimates the bytes that the boundaries and their intervals will take.
func (im Image) workingMemory() (bytes int64) {
	for _, r := range im.Regions {
		bytes += workingMemory(r.Shape)
	}
	return bytes
}

// workingMemory goes by the peak for noise, which has the most intervals for its vertices.
func workingMemory(shape *xrphcore.Shape) int64 {
	perVertex := int64(120)
	if shape.Size().Dims() == 3 {
		perVertex = 300
	}
	return perVertex * countVertices(shape)
}

// countVertices counts the faces between foreground and background. Each pixel has two along an
// axis, and each pair of neighbours hides two.
func countVertices(shape *xrphcore.Shape) int64 {
	runs, area := shape.Runs(), shape.Area()
	halves := int64(len(runs)) + area - neighbours(runs, 1, 0)
	if shape.Size().Dims() == 3 {
		halves += area - neighbours(runs, 0, 1)
	}
	return 2 * halves
}

// neighbours counts the pixels that have another one dy rows and dz slices on.
func neighbours(runs []xrphcore.Run, dy, dz int32) (pairs int64) {
	for near, far := runs, runs; len(near) > 0 && len(far) > 0; {
		a, b := near[0], far[0]
		order := cmp.Or(a.Z+dz-b.Z, a.Y+dy-b.Y)
		if order == 0 {
			pairs += int64(max(min(a.X1, b.X1)-max(a.X0, b.X0), 0))
			order = a.X1 - b.X1
		}
		if order < 0 {
			near = near[1:]
		} else {
			far = far[1:]
		}
	}
	return pairs
}
