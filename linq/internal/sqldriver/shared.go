package sqldriver

import (
	"context"
	"runtime"
	"sync"
	"sync/atomic"
	"time"
	"weak"

	"github.com/linqvet/linqvet/linq/internal/driver"
)

// shared is what all Conns on one Handle have in common. So a Conn that is made for each
// request neither prepares again, nor piles up statements on the server between collections.
type shared struct {
	statements *cache        // apart, so that it can be emptied once the rest is unreachable
	generation atomic.Uint64 // see [Conn.renew]

	limits  atomic.Pointer[serverLimits]
	wasFull atomic.Pointer[time.Time]

	turn chan struct{} // holds a value while a writer runs
}

var registry = struct {
	sync.Mutex
	byIdentity map[any]weak.Pointer[shared]
}{byIdentity: map[any]weak.Pointer[shared]{}}

func sharedBy(identity any) *shared {
	registry.Lock()
	defer registry.Unlock()
	if s := registry.byIdentity[identity].Value(); s != nil {
		return s
	}
	s := &shared{statements: new(cache), turn: make(chan struct{}, 1)}
	registry.byIdentity[identity] = weak.Make(s)
	// Closing may wait for the network, which a cleanup must not.
	runtime.AddCleanup(s, func(c *cache) { go forget(identity, c) }, s.statements)
	return s
}

func forget(identity any, statements *cache) {
	registry.Lock()
	if registry.byIdentity[identity].Value() == nil {
		delete(registry.byIdentity, identity)
	}
	registry.Unlock()
	statements.abandon()
}

// turnPatience bounds the wait for a turn, whose holder may be waiting for this very write.
const turnPatience = 5 * time.Second

// awaitTurn lines up the writers of a pool on SQLite, which would let them poll for its lock
// or, with a shared cache, fail at once. It reports whether endTurn is due. A writer
// that gets no turn goes ahead without: the database's own lock keeps it right.
func (c *Conn) awaitTurn(ctx context.Context) bool {
	if !c.engine.hasOneWriter || c.traits.Kind != driver.Pool {
		return false
	}
	select {
	case c.turn <- struct{}{}:
		return true
	default:
	}
	select {
	case c.turn <- struct{}{}:
		return true
	case <-time.After(turnPatience):
	case <-ctx.Done():
	}
	return false
}

func (s *shared) endTurn() { <-s.turn }
