package linqrt

import (
	"context"
	"strings"
	"sync/atomic"
)

// A probe asks a database about itself, on behalf of a query.
type probe struct {
	ctx   context.Context
	db    *DB
	query string
}

func (p probe) statement(sql string) *Statement {
	return &Statement{db: p.db, query: p.query, text: sql, unprepared: true, isProbe: true}
}

func (p probe) exec(sql string) error {
	_, err := p.statement(sql).exec(p.ctx)
	return err
}

func (p probe) ask(sql string) (bool, error) { return One(p.ctx, p.statement(sql), 1, readFlag) }

func readFlag(r *Row) bool { return OrZero(r, 0, Bool[bool]) }

// inTransaction reports whether statements on db are part of a transaction that someone else is to end.
func (db *DB) inTransaction(ctx context.Context, query string) (bool, error) {
	if db.kind != kindConnection {
		return db.kind == kindTransaction, nil
	}
	return db.engine.inTransaction(probe{ctx: ctx, db: db, query: query})
}

func sqliteInTransaction(p probe) (bool, error) {
	switch err := p.exec("BEGIN"); {
	case err == nil:
		p.ctx = context.WithoutCancel(p.ctx)
		return false, p.exec("ROLLBACK")
	case strings.Contains(err.Error(), "within a transaction"):
		return true, nil
	default:
		return false, err
	}
}

// postgresInTransaction sees whether a local setting outlives its statement. A savepoint would log an error on the server.
func postgresInTransaction(p probe) (bool, error) {
	if err := p.exec("SELECT set_config('linq.probe', 'on', true)"); err != nil {
		return false, err
	}
	return p.ask("SELECT current_setting('linq.probe', true) = 'on'")
}

// mysqlInTransaction sees whether a savepoint outlives its statement.
func mysqlInTransaction(p probe) (bool, error) {
	if err := p.exec("SAVEPOINT linq_probe"); err != nil {
		return false, err
	}
	err := p.exec("RELEASE SAVEPOINT linq_probe")
	if err != nil && strings.Contains(err.Error(), "Error 1305") { // there is no such savepoint
		return false, nil
	}
	return err == nil, err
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
	answer, err := probe{ctx: ctx, db: db, query: query}.ask(db.engine.returningProbe)
	if err == nil {
		db.server.returnsInserted.Store(&answer)
	}
	return answer, err
}
