// Package linqpgx runs generated queries on pgx, without database/sql.
//
// Put //linq:driver pgx on a schema struct, and linqgen writes a constructor that uses this package:
//
//	pool, err := pgxpool.New(ctx, dsn)
//	queries := store.NewPgx(pool)
//
// Statements go through pgx's own methods, so its tracers see them, and its
// default_query_exec_mode decides what is prepared. Every mode works.
//
// It saves round trips in three ways. BEGIN travels with the first statement of a transaction.
// A loop of writes whose results are unused is one batch. A large InsertAll is a COPY.
package linqpgx

import (
	"context"
	"fmt"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"
	"github.com/jackc/pgx/v5/pgtype"
	"github.com/jackc/pgx/v5/pgxpool"

	"github.com/linqvet/linqvet/linq/internal/driver"
	"github.com/linqvet/linqvet/linq/linqrt"
)

// A Conn is a *pgxpool.Pool, a *pgxpool.Conn, a *pgx.Conn or a pgx.Tx, or a type that embeds one.
// Only a pool is safe for concurrent use.
type Conn interface {
	Exec(ctx context.Context, sql string, args ...any) (pgconn.CommandTag, error)
	Query(ctx context.Context, sql string, args ...any) (pgx.Rows, error)
	SendBatch(ctx context.Context, b *pgx.Batch) pgx.BatchResults
}

// Tx is [pgx.Tx]. Generated code has it by this name, and so need not import pgx.
type Tx = pgx.Tx

// NewDB returns a DB on conn, for generated code. It does not touch the database.
func NewDB(conn Conn, opts ...linqrt.Option) *linqrt.DB {
	return linqrt.OnDriver(open(conn), linqrt.Postgres, opts...)
}

// WithTx returns a DB with the options of db that runs in tx, for generated code.
func WithTx(db *linqrt.DB, tx Tx) *linqrt.DB { return db.WithDriver(open(tx)) }

// The kinds of Conn are told apart by their methods, so that wrappers count too.
type (
	acquirer interface {
		Acquire(context.Context) (*pgxpool.Conn, error)
	}
	connHolder interface{ Conn() *pgx.Conn }
	bareConn   interface {
		PgConn() *pgconn.PgConn
		Config() *pgx.ConnConfig
		TypeMap() *pgtype.Map
	}
)

func open(conn Conn) driver.Conn {
	switch c := conn.(type) {
	case nil:
		panic("linq: the connection is nil")
	case acquirer:
		return pool{c}
	case pgx.Tx:
		return &session{link: linkTo(conn, c.Conn()), kind: driver.Transaction}
	case connHolder:
		return &session{link: linkTo(conn, c.Conn()), kind: driver.Connection}
	case bareConn:
		return &session{link: linkTo(conn, c), kind: driver.Connection}
	}
	panic(fmt.Sprintf("linq: a %T is no pool, connection or transaction of pgx", conn))
}
