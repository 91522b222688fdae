// Package driver is the interface between linqrt and a way to reach a database.
//
// linqrt decides what to send: it builds statements, runs transactions again,
// calls hooks and names errors. A driver only sends. There are two: package
// sqldriver for database/sql, and package linqpgx.
package driver

import (
	"context"
	"database/sql"
)

// A Conn is a pool, a connection or a transaction.
type Conn interface {
	Traits() Traits
	Query(context.Context, Request) (Rows, error)
	Exec(context.Context, Request) (sql.Result, error)

	// Begin begins a transaction. The context bounds only the beginning.
	Begin(context.Context, sql.IsolationLevel) (Tx, error)
	// InTransaction reports whether the owner of a Connection has begun a transaction on it.
	InTransaction(context.Context) (bool, error)
	// Rollback ends the transaction that the Conn is in, if any. If it fails, that transaction is gone anyway.
	Rollback()

	// Close gives up prepared statements. The Conn stays usable.
	Close() error
}

// A Tx is a transaction that linqrt has begun. Rollback is called at its end, also after Commit.
type Tx interface {
	Conn
	Commit(context.Context) error
}

// A Kind is a sort of [Conn].
type Kind uint8

// The kinds.
const (
	Unknown Kind = iota
	Pool
	Connection
	Transaction
)

// Traits are what linqrt must know of a [Conn]. They never change.
type Traits struct {
	Kind     Kind
	Identity any  // comparable, and equal for all Conns that stand for the same thing, where that can be known
	Resends  bool // a statement outside a transaction may run twice, if its answer is lost
}

// IsPinned reports whether all statements are known to run on one connection.
func (t Traits) IsPinned() bool { return t.Kind == Connection || t.Kind == Transaction }

// A Request is one run of a statement.
type Request struct {
	SQL        string
	Args       []any
	Columns    int  // how many cells of each row are read
	Writes     bool // set for every Exec, and for a Query that changes rows
	Unprepared bool // the statement must not be kept, nor a kept one be used
}

// Rows are the result of a query.
type Rows interface {
	// Next returns the cells of the next row, which are valid until the next call.
	Next() (cells []Cell, ok bool)
	// Names returns the names of the columns, or nil after the last row.
	Names() []string
	// Close returns whatever went wrong with the statement. It is called exactly once.
	Close() error
}

// A Batcher is a [Conn] that can send several statements in one round trip.
type Batcher interface {
	// ExecBatch runs statements until one fails. It returns the rows affected by each that did not.
	ExecBatch(context.Context, []Request) (affected []int64, err error)
}

// A Copier is a [Conn] that can insert rows in bulk.
type Copier interface {
	// CanCopy reports whether a copy would do to the table just what an INSERT does.
	CanCopy(context.Context, Target) (bool, error)
	// Copy inserts all of the rows or none. row returns the arguments of one, which are valid until its next call.
	Copy(ctx context.Context, into Target, rows int, row func(i int) ([]any, error)) error
}

// A Target is where a copy goes. Its parts are SQL.
type Target struct {
	Table  string
	Copy   string // the statement that copies
	Insert string // the statement that would insert one row
}

// A StaleError says that a prepared statement no longer fitted the schema, and so did not run.
// The driver has dropped it, but could not try again inside a transaction.
type StaleError struct{ Err error }

func (e StaleError) Error() string { return e.Err.Error() }
func (e StaleError) Unwrap() error { return e.Err }

// An UnsentError says that a statement failed before the database could see it.
type UnsentError struct{ Err error }

func (e UnsentError) Error() string { return e.Err.Error() }
func (e UnsentError) Unwrap() error { return e.Err }
