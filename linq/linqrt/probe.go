package linqrt

import (
	"context"
	"sync/atomic"

	"github.com/linqvet/linqvet/linq/internal/driver"
)

// This file asks a database about itself, on behalf of a query. Hooks do not see that.

// inTransaction reports whether statements on db are part of a transaction that someone else is to end.
func (db *DB) inTransaction(ctx context.Context, query string) (bool, error) {
	if db.traits.Kind != driver.Connection {
		return db.isTransaction(), nil
	}
	if err := db.checkFree(ctx, query); err != nil {
		return false, err
	}
	begun, err := db.conn.InTransaction(ctx)
	if err != nil {
		return false, db.wrap(ctx, query, err)
	}
	return begun, nil
}

// A server has what is learnt once of a database. A DB shares it with its transactions.
type server struct{ returnsInserted atomic.Pointer[bool] }

// returnsInserted reports whether an INSERT can return its rows, as on MariaDB and not on MySQL.
func (db *DB) returnsInserted(ctx context.Context, query string) (bool, error) {
	if db.engine.returningProbe == "" {
		return true, nil
	}
	if known := db.server.returnsInserted.Load(); known != nil {
		return *known, nil
	}
	probe := &Statement{db: db, query: query, text: db.engine.returningProbe, unprepared: true, isProbe: true}
	answer, err := One(ctx, probe, 1, func(r *Row) bool { return Bool[bool](r, 0) })
	if err == nil {
		db.server.returnsInserted.Store(&answer)
	}
	return answer, err
}
