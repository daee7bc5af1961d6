// Package budget makes the workers of one process take turns with memory.
package budget

import (
	"sync"
)

// Default is the budget in bytes until SetTotal changes it.
const Default = 2 << 30

// A Pool is one share of the budget. To rule out deadlock, a worker takes from Files before Work,
// and never waits on a pool that it already holds.
type Pool struct {
	eighths int64
	used    int64
	queue   []waiter
}

type waiter struct {
	bytes int64
	ready chan struct{}
}

// The shares of the budget.
var (
	Ahead = &Pool{eighths: 1} // files read before their turn
	Files = &Pool{eighths: 2} // large files being decoded
	Work  = &Pool{eighths: 5} // pixels, then boundaries and intervals
)

var (
	mu    sync.Mutex
	total int64 = Default
)

// SetTotal sets the budget in bytes.
func SetTotal(bytes int64) {
	mu.Lock()
	defer mu.Unlock()
	total = bytes
}

func (p *Pool) fits(bytes int64) bool { return p.used+bytes <= total/8*p.eighths }

// Take waits, first come first served, until the bytes are free. A request larger than the whole
// pool waits until it can run alone.
func (p *Pool) Take(bytes int64) {
	ready := make(chan struct{})
	mu.Lock()
	p.queue = append(p.queue, waiter{bytes, ready})
	p.admit()
	mu.Unlock()
	<-ready
}

// TryTake takes the bytes if they are free now.
func (p *Pool) TryTake(bytes int64) bool {
	mu.Lock()
	defer mu.Unlock()
	if len(p.queue) > 0 || !p.fits(bytes) {
		return false
	}
	p.used += bytes
	return true
}

// Give returns bytes that were taken.
func (p *Pool) Give(bytes int64) {
	mu.Lock()
	defer mu.Unlock()
	p.used -= bytes
	p.admit()
}

func (p *Pool) admit() {
	for len(p.queue) > 0 && (p.used == 0 || p.fits(p.queue[0].bytes)) {
		p.used += p.queue[0].bytes
		close(p.queue[0].ready)
		p.queue = p.queue[1:]
	}
}
