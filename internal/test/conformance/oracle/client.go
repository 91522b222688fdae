package oracle

import (
	"context"
	"database/sql"
	"reflect"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgxpool"
	_ "github.com/lib/pq" // registers postgres
)

// NativePgx stands in place of the name of a driver of database/sql.
const NativePgx = "pgxpool"

// SimpleProtocol is the setting of pgx that PgBouncer may need.
const SimpleProtocol = "default_query_exec_mode=simple_protocol"

// A Client is a pool that a generated constructor takes.
type Client struct {
	SQL *sql.DB // nil if Pgx is set
	Pgx *pgxpool.Pool
}

// Connect returns a Client, which must be closed.
func Connect(driver, dsn string) (c Client, err error) {
	if driver == NativePgx {
		c.Pgx, err = pgxpool.New(context.Background(), dsn)
	} else {
		c.SQL, err = sql.Open(driver, dsn)
	}
	return c, err
}

// Close closes the pool.
func (c Client) Close() {
	if c.Pgx != nil {
		c.Pgx.Close()
	} else {
		_ = c.SQL.Close() // its database is about to be dropped
	}
}

// Pool returns the argument for a constructor.
func (c Client) Pool() reflect.Value {
	if c.Pgx != nil {
		return reflect.ValueOf(c.Pgx)
	}
	return reflect.ValueOf(c.SQL)
}

// A Tx is a transaction of a [Client].
type Tx struct {
	sql *sql.Tx
	pgx pgx.Tx
}

// Begin begins a transaction.
func (c Client) Begin(ctx context.Context) (tx *Tx, err error) {
	tx = new(Tx)
	if c.Pgx != nil {
		tx.pgx, err = c.Pgx.Begin(ctx)
	} else {
		tx.sql, err = c.SQL.BeginTx(ctx, nil)
	}
	return tx, err
}

// Rollback fails if the transaction has already ended.
func (tx *Tx) Rollback() error {
	if tx.pgx != nil {
		return tx.pgx.Rollback(context.Background())
	}
	return tx.sql.Rollback()
}

// Join returns generated queries that run in tx.
func (tx *Tx) Join(queries reflect.Value) reflect.Value {
	if tx.pgx != nil {
		return queries.MethodByName("WithPgxTx").Call([]reflect.Value{reflect.ValueOf(tx.pgx)})[0]
	}
	return queries.MethodByName("WithTx").Call([]reflect.Value{reflect.ValueOf(tx.sql)})[0]
}

// TextsByID returns the rows of a query that selects an integer and a text.
func (tx *Tx) TextsByID(ctx context.Context, query string) (texts map[int64]string, err error) {
	var rows interface {
		Next() bool
		Scan(...any) error
		Err() error
	}
	// Either kind closes itself at its end, or else with the transaction.
	if tx.pgx != nil {
		rows, err = tx.pgx.Query(ctx, query)
	} else {
		rows, err = tx.sql.QueryContext(ctx, query) //nolint:rowserrcheck
	}
	if err != nil {
		return nil, err
	}
	texts = map[int64]string{}
	for rows.Next() {
		var id int64
		var text string
		if err := rows.Scan(&id, &text); err != nil {
			return nil, err
		}
		texts[id] = text
	}
	return texts, rows.Err()
}
