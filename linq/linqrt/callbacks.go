package linqrt

import (
	"maps"
	"slices"
	"sync"
)

// Callbacks watches over the queries of one call of a method, some of which run in function
// literals. Such a literal may be in another goroutine, and its caller may drop its error.
type Callbacks struct {
	db   *DB
	turn sync.Mutex // held while a query runs, unless each has a connection of its own

	mu       sync.Mutex
	failures map[int]error // by place
}

// Callbacks returns a watch for one call.
func (db *DB) Callbacks() *Callbacks { return &Callbacks{db: db, failures: map[int]error{}} }

// InTurn calls run, which runs the query at a numbered place, and remembers its failure. At a place above 0 the
// error goes to code that may try again, so a later success there makes up for it. At any other place
// nothing may run after a failure, and nor may it in a transaction, which the failure may have ended.
func InTurn[T any](c *Callbacks, place int, run func() (T, error)) (result T, err error) {
	if !c.db.isPool() {
		c.turn.Lock()
		defer c.turn.Unlock()
	}
	mayRetry := place > 0 && !c.db.isTransaction()
	if err := c.Err(); err != nil && !mayRetry {
		return result, err
	}
	result, err = run()
	c.mu.Lock()
	defer c.mu.Unlock()
	if err != nil {
		c.failures[place] = err
	} else if mayRetry {
		delete(c.failures, place)
	}
	return result, err
}

// Err returns a failure that nothing has made up for, or nil.
func (c *Callbacks) Err() error {
	c.mu.Lock()
	defer c.mu.Unlock()
	if len(c.failures) == 0 {
		return nil
	}
	return c.failures[slices.Min(slices.Collect(maps.Keys(c.failures)))]
}

// Report sets the method's error to [Callbacks.Err], unless it has one. The method defers it first.
func (c *Callbacks) Report(err *error) {
	if *err == nil {
		*err = c.Err()
	}
}
