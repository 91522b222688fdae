package linqrt

import (
	"cmp"
	"context"
	"fmt"
	"sync"

	"github.com/linqvet/linqvet/linq/internal/driver"
)

// A stream names rows that are open outside a pool. It is kept per Conn, not
// per DB, since the DBs of one transaction borrow the same driver statements.
type stream struct {
	conn any
	text string // empty if the rows occupy the whole connection
}

var streams = struct {
	sync.Mutex
	queries map[stream]string
}{queries: map[stream]string{}}

// A rowsUse says whether a statement leaves rows open on its connection.
type rowsUse bool

const (
	opensRows   rowsUse = true
	opensNoRows rowsUse = false
)

// enter checks that text can run on db now. If the same statement is still
// streaming, running it prepared would reset those rows: then inUse is true.
// With opensRows it also registers a stream, which must be left.
func (db *DB) enter(query, text string, use rowsUse) (s stream, inUse bool, err error) {
	if db.isPool() {
		return stream{}, false, nil
	}
	s = stream{conn: db.traits.Identity, text: text}
	exclusive := db.traits.IsPinned() && !db.engine.Interleaves
	if exclusive {
		s.text = ""
	}
	streams.Lock()
	defer streams.Unlock()
	other, inUse := streams.queries[s]
	if inUse && exclusive {
		// The drivers would give up the connection, or wait for ever.
		return stream{}, true, fmt.Errorf("the connection is still streaming the rows of %s, and %v runs "+
			"one statement at a time: collect those rows first", other, db.dialect)
	}
	if inUse || use == opensNoRows {
		return stream{}, inUse, nil
	}
	streams.queries[s] = query
	return s, false, nil
}

// checkFree returns the error that keeps db from taking a request now, if there is one.
func (db *DB) checkFree(ctx context.Context, query string) error {
	_, _, err := db.enter(query, "", opensNoRows)
	if err = cmp.Or(err, ctx.Err()); err != nil {
		return db.wrap(ctx, query, driver.UnsentError{Err: err})
	}
	return nil
}

func (s stream) leave() {
	if s.conn == nil {
		return
	}
	streams.Lock()
	defer streams.Unlock()
	delete(streams.queries, s)
}
