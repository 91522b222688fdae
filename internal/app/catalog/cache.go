package catalog

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"slices"
	"sync"
	"time"

	"github.com/linqvet/linqvet/internal/app/catalog/ddl"
	"github.com/linqvet/linqvet/internal/app/catalog/engine"
)

// maxLoaded is the number of schemas that stay loaded while nothing uses them.
const maxLoaded = 8

// A loadCache keeps loaded DDL, and DDL that failed to load, by its content.
type loadCache struct {
	mu    sync.Mutex
	loads []*load // the latest used is last
}

type load struct {
	key   [sha256.Size]byte
	users int
	done  chan struct{}
	db    engine.Database
	err   error
}

// get returns the schema that files build. It stays open until release is called.
func (c *loadCache) get(ctx context.Context, files []ddl.File, limit time.Duration) (db engine.Database, release func(), err error) {
	hash := sha256.New()
	for _, f := range files {
		_, _ = fmt.Fprintf(hash, "%q %d\n", f.Path, len(f.Data))
		_, _ = hash.Write(f.Data)
	}
	l, isNew := c.acquire([sha256.Size]byte(hash.Sum(nil)))
	if isNew {
		// Others wait for this load too, so one caller's cancellation does not end it.
		go func() {
			defer close(l.done)
			l.db, l.err = engine.Load(context.WithoutCancel(ctx), files, limit)
		}()
	}
	release = func() { c.release(l) }
	select {
	case <-l.done:
		return l.db, release, l.err
	case <-ctx.Done():
		return nil, release, ctx.Err()
	}
}

func (c *loadCache) acquire(key [sha256.Size]byte) (l *load, isNew bool) {
	c.mu.Lock()
	defer c.mu.Unlock()
	i := slices.IndexFunc(c.loads, func(l *load) bool { return l.key == key })
	if i < 0 {
		l = &load{key: key, done: make(chan struct{})}
	} else {
		l = c.loads[i]
		c.loads = slices.Delete(c.loads, i, i+1)
	}
	l.users++
	c.loads = append(c.loads, l)
	return l, i < 0
}

func (c *loadCache) release(l *load) {
	c.mu.Lock()
	defer c.mu.Unlock()
	l.users--
	excess := len(c.loads) - maxLoaded
	c.loads = slices.DeleteFunc(c.loads, func(old *load) bool {
		if excess <= 0 || old.users > 0 {
			return false
		}
		excess--
		go func() { _ = old.close() }() // it may still be loading
		return true
	})
}

func (c *loadCache) close() error {
	c.mu.Lock()
	loads := c.loads
	c.loads = nil
	c.mu.Unlock()
	var err error
	for _, l := range loads {
		err = errors.Join(err, l.close())
	}
	return err
}

func (l *load) close() error {
	<-l.done
	if l.db == nil {
		return nil
	}
	return l.db.Close()
}
