// Package budget makes the workers of one process take turns with its memory, its cores and its
// requests.
package budget

import "sync"

// Default is the budget in bytes until Set changes it.
const Default = 2 << 30

// A Pool is one share of the budget. To rule out deadlock, a worker takes from the pools in the
// order below, and never waits on a pool that it already holds.
type Pool struct {
	size, used, owed int64
	queue            []waiter
}

type waiter struct {
	amount int64
	ready  chan struct{}
}

// The shares of the budget.
var (
	Ahead = new(Pool) // bytes of files read before their turn
	Cores = new(Pool)
	Files = new(Pool) // bytes of large files being decoded
	Work  = new(Pool) // bytes of pixels, then of boundaries, intervals and rows
)

var mu sync.Mutex

func init() { Set(Default, 0) }

// perCore is about what a core's shard holds while it waits for its share of Work.
const perCore = 32 << 20

// Set gives the process so many bytes, and so many cores or with 0 all, as far as the bytes go.
func Set(bytes int64, cores int) {
	if cores == 0 {
		cores = AllCores()
	}
	mu.Lock()
	defer mu.Unlock()
	Ahead.size, Files.size, Work.size, Cores.size = bytes/8, bytes/8*2, bytes/8*5, min(int64(cores), bytes/perCore)
	measureFloor()
}

func (p *Pool) fits(amount int64) bool { return p.used+p.owed+amount <= p.size }

// Take waits, first come first served, until the amount is free. A request larger than the whole
// pool waits until it can run alone.
func (p *Pool) Take(amount int64) {
	ready := make(chan struct{})
	mu.Lock()
	p.queue = append(p.queue, waiter{amount, ready})
	p.admit()
	mu.Unlock()
	<-ready
}

// TryTake takes the amount if it is free now.
func (p *Pool) TryTake(amount int64) bool {
	mu.Lock()
	defer mu.Unlock()
	if len(p.queue) > 0 || !p.fits(amount) {
		return false
	}
	p.used += amount
	return true
}

// Size returns the whole share.
func (p *Pool) Size() int64 {
	mu.Lock()
	defer mu.Unlock()
	return p.size
}

// HasRoom reports whether anything is free just now.
func (p *Pool) HasRoom() bool {
	mu.Lock()
	defer mu.Unlock()
	return len(p.queue) == 0 && p.fits(1)
}

// Give returns what was taken.
func (p *Pool) Give(amount int64) {
	mu.Lock()
	defer mu.Unlock()
	p.used -= amount
	p.admit()
}

// Owe counts an amount that is in use already, or with a minus sign takes that back. It never waits,
// and leaves others less room, but never keeps the pool from serving one worker.
func (p *Pool) Owe(amount int64) {
	mu.Lock()
	defer mu.Unlock()
	p.owed += amount
	p.admit()
}

func (p *Pool) admit() {
	for len(p.queue) > 0 && (p.used == 0 || p.fits(p.queue[0].amount)) {
		p.used += p.queue[0].amount
		close(p.queue[0].ready)
		p.queue = p.queue[1:]
	}
	if p != Cores {
		steer()
	}
}
