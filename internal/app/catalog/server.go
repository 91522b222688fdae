package catalog

import (
	"context"
	"sync"
	"time"

	"github.com/linqvet/linqvet/internal/app/catalog/engine"
)

const (
	maxConnections = 4
	// retryAfter keeps a server that is down from costing each package the time limit.
	retryAfter = 5 * time.Second
)

// A server hands out connections to the live database. None outlives a check,
// so each sees the schema as it is now, and no lock is held in between.
type server struct {
	slots chan struct{}

	mu       sync.Mutex
	failure  error
	failedAt time.Time
}

func (s *server) connect(ctx context.Context, dsn engine.DSN, limit time.Duration) (db engine.Database, release func(), err error) {
	select {
	case s.slots <- struct{}{}:
	case <-ctx.Done():
		return nil, func() {}, ctx.Err()
	}
	release = func() {
		if db != nil {
			_ = db.Close() // nothing was written that a failure could lose
		}
		<-s.slots
	}
	if err := s.recentFailure(); err != nil {
		return nil, release, err
	}
	if db, err = dsn.Connect(ctx, limit); err != nil && ctx.Err() == nil {
		s.mu.Lock()
		defer s.mu.Unlock()
		s.failure = err
		s.failedAt = time.Now()
	}
	return db, release, err
}

func (s *server) recentFailure() error {
	s.mu.Lock()
	defer s.mu.Unlock()
	if time.Since(s.failedAt) > retryAfter {
		return nil
	}
	return s.failure
}
