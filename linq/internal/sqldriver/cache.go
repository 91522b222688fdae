package sqldriver

import (
	"container/list"
	"database/sql"
	"errors"
	"sync"
)

// A cache keeps the most recently used statements by their text. Its lock is
// never held while a driver runs, so it cannot wait for a connection.
type cache struct {
	mu        sync.Mutex
	entries   map[string]*entry
	recent    list.List // of *entry, the latest first
	abandoned bool
}

// An entry is closed when it has left the cache and has no users.
type entry struct {
	text     string
	stmt     *sql.Stmt // nil while the text has only been seen
	users    int
	position *list.Element // nil outside the cache
}

func (e *entry) close() error {
	if e.stmt == nil {
		return nil
	}
	return e.stmt.Close()
}

// acquire returns the entry of text, which must be released, or nil.
func (c *cache) acquire(text string) *entry {
	c.mu.Lock()
	defer c.mu.Unlock()
	e := c.entries[text]
	if e != nil {
		e.users++
		c.recent.MoveToFront(e.position)
	}
	return e
}

// add returns a new entry, which must be released. If another goroutine was
// quicker to prepare text, the new entry stays outside the cache.
func (c *cache) add(text string, stmt *sql.Stmt, limit int) *entry {
	e := &entry{text: text, stmt: stmt, users: 1}
	var unused []*entry
	c.mu.Lock()
	if old := c.entries[text]; !c.abandoned && (old == nil || old.stmt == nil) {
		if old != nil {
			c.unlink(old)
		}
		if c.entries == nil {
			c.entries = map[string]*entry{}
		}
		c.entries[text] = e
		e.position = c.recent.PushFront(e)
		unused = c.shrink(limit)
	}
	c.mu.Unlock()
	_ = closeAll(unused) // no concern of the statement that displaced them
	return e
}

// release gives back e, which may be nil.
func (c *cache) release(e *entry) {
	if e == nil {
		return
	}
	c.mu.Lock()
	e.users--
	unused := e.users == 0 && e.position == nil
	c.mu.Unlock()
	if unused {
		_ = e.close() // the run that used it has its result already
	}
}

// discard releases e and takes it out of the cache.
func (c *cache) discard(e *entry) {
	if e == nil {
		return
	}
	c.mu.Lock()
	if e.position != nil {
		c.unlink(e)
	}
	c.mu.Unlock()
	c.release(e)
}

func (c *cache) clear() error {
	c.mu.Lock()
	unused := c.shrink(0)
	c.mu.Unlock()
	return closeAll(unused)
}

// abandon empties c for good.
func (c *cache) abandon() {
	c.mu.Lock()
	c.abandoned = true
	c.mu.Unlock()
	_ = c.clear() // nobody is left to tell
}

func (c *cache) texts() []string {
	c.mu.Lock()
	defer c.mu.Unlock()
	texts := make([]string, 0, len(c.entries))
	for text := range c.entries {
		texts = append(texts, text)
	}
	return texts
}

// shrink evicts down to limit, and returns the entries that the caller must close.
func (c *cache) shrink(limit int) (unused []*entry) {
	for c.recent.Len() > limit {
		e := c.recent.Back().Value.(*entry)
		c.unlink(e)
		if e.users == 0 {
			unused = append(unused, e)
		}
	}
	return unused
}

func (c *cache) unlink(e *entry) {
	c.recent.Remove(e.position)
	e.position = nil
	delete(c.entries, e.text)
}

func closeAll(entries []*entry) (err error) {
	for _, e := range entries {
		err = errors.Join(err, e.close())
	}
	return err
}
