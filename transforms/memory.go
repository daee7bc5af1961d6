package transforms

import (
	"fmt"
	"math"
	"sync"

	"github.com/KimMachineGun/automemlimit/memlimit"
	"github.com/dustin/go-humanize"

	"xrph/internal/input/masks"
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
	return perVertex * masks.CountVertices(shape)
}
