package transforms

import (
	"fmt"
	"math"
	"sync"

	"github.com/KimMachineGun/automemlimit/memlimit"
	"github.com/dustin/go-humanize"

	"xrph/internal/input/masks"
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

// slightMemory is so little that to reserve it in vain holds nobody up.
const slightMemory = 32 << 20

// workingMemory estimates the bytes that the boundaries and their intervals will take. It counts their
// vertices only if a bound from the area alone is over enough.
func workingMemory(enough int64, regions ...Region) int64 {
	var most, bytes int64
	for _, r := range regions {
		dims := r.Shape.Size().Dims()
		most += bytesPerVertex[dims] * 2 * int64(dims) * r.Shape.Area()
	}
	if most <= enough {
		return most
	}
	for _, r := range regions {
		bytes += bytesPerVertex[r.Shape.Size().Dims()] * masks.CountVertices(r.Shape)
	}
	return bytes
}

// bytesPerVertex is the peak for noise, which has the most intervals for its vertices.
var bytesPerVertex = [...]int64{2: 120, 3: 300}
