package sqldriver

import (
	"context"
	"time"

	"github.com/linqvet/linqvet/linq/internal/driver"
)

// MySQL limits the prepared statements of all its clients together, and a statement of a
// pool is prepared on each connection that runs it. This file keeps a cache to its share.

const (
	// smallShare is for one transaction, and for a server that does not tell its limits.
	smallShare = 16

	// A pool with a bounded number of connections may take this part of the server's limit.
	poolsPerServer = 32

	// restAfterFull is how long nothing is kept, once the server has been full.
	restAfterFull = time.Minute
)

// serverLimits are the settings of MySQL that decide a share.
type serverLimits struct{ statements, connections int }

// limit returns how many statements c may keep now.
func (c *Conn) limit(ctx context.Context) int {
	switch {
	case !c.engine.limitsServer:
		return c.cacheSize
	case c.isResting() || c.lender.Load().isResting():
		return 0
	case c.traits.Kind != driver.Pool:
		return min(c.cacheSize, smallShare)
	}
	limits := c.limits.Load()
	if limits == nil {
		limits = new(serverLimits)
		if ask(ctx, c.handle, "SELECT @@max_prepared_stmt_count, @@max_connections", &limits.statements, &limits.connections) != nil {
			return min(c.cacheSize, smallShare)
		}
		c.limits.Store(limits)
	}
	return min(c.cacheSize, limits.share(c.handle.(pool).Stats().MaxOpenConnections))
}

// share returns the statements for each connection of a pool. poolSize is 0 if that has no bound.
func (l serverLimits) share(poolSize int) int {
	// Even if every connection of the server had so many, half of the limit would be free.
	share := l.statements / max(2*l.connections, 1)
	if poolSize > 0 {
		share = max(share, l.statements/(poolsPerServer*poolSize))
	}
	return share
}

// isResting reports whether the server was full a short while ago. s may be nil.
func (s *shared) isResting() bool {
	if s == nil {
		return false
	}
	since := s.wasFull.Load()
	return since != nil && time.Since(*since) < restAfterFull
}

// makeRoom gives up the kept statements, and waits for those that are running. It
// reports whether to try again. waits is how often it was called for this run before.
func (c *Conn) makeRoom(ctx context.Context, waits int) bool {
	const maxWaits = 8
	for _, s := range []*shared{c.shared, c.lender.Load()} {
		if s != nil {
			s.wasFull.Store(new(time.Now()))
			_ = s.statements.clear() // the next try tells whether that helped
		}
	}
	if waits == maxWaits {
		return false
	}
	select {
	case <-time.After(time.Millisecond << waits):
		return true
	case <-ctx.Done():
		return false
	}
}
