package sqldriver

import (
	"context"
	"database/sql"

	"github.com/linqvet/linqvet/linq/internal/fault"
)

// An Engine is what this package must know of a kind of database.
type Engine struct {
	Diagnose    func(error) fault.Kind
	Interleaves bool // a connection takes statements while it streams rows

	hasOneWriter  bool // at a time, for the whole database
	keepsByText   bool // the driver may hand out an old statement in place of preparing its text again
	limitsServer  bool // the prepared statements of all clients count towards one limit
	inTransaction func(context.Context, Handle) (bool, error)
}

// The engines.
var (
	SQLite   = &Engine{Diagnose: fault.OfSQLite, Interleaves: true, hasOneWriter: true, inTransaction: sqliteInTransaction}
	Postgres = &Engine{Diagnose: fault.OfPostgres, keepsByText: true, inTransaction: postgresInTransaction}
	MySQL    = &Engine{Diagnose: fault.OfMySQL, limitsServer: true, inTransaction: mysqlInTransaction}
)

func sqliteInTransaction(ctx context.Context, h Handle) (bool, error) {
	if err := ctx.Err(); err != nil {
		return false, err
	}
	ctx = context.WithoutCancel(ctx) // neither statement waits, and the first must not stay without the second
	_, err := h.ExecContext(ctx, "BEGIN")
	if err != nil && fault.OfSQLite(err) == fault.AlreadyBegun {
		return true, nil
	}
	if err == nil {
		_, err = h.ExecContext(ctx, "ROLLBACK")
	}
	return false, err
}

// postgresInTransaction sees whether a local setting outlives its statement. A savepoint would log an error on the server.
func postgresInTransaction(ctx context.Context, h Handle) (isSet bool, err error) {
	if _, err := h.ExecContext(ctx, "SELECT set_config('linq.probe', 'on', true)"); err != nil {
		return false, err
	}
	err = ask(ctx, h, "SELECT coalesce(current_setting('linq.probe', true), '') = 'on'", &isSet)
	return isSet, err
}

// mysqlInTransaction sees whether a savepoint outlives its statement.
func mysqlInTransaction(ctx context.Context, h Handle) (bool, error) {
	if _, err := h.ExecContext(ctx, "SAVEPOINT linq_probe"); err != nil {
		return false, err
	}
	_, err := h.ExecContext(ctx, "RELEASE SAVEPOINT linq_probe")
	if err != nil && fault.OfMySQL(err) == fault.NoSuchSavepoint {
		return false, nil
	}
	return err == nil, err
}

// ask scans the one row of a query.
func ask(ctx context.Context, h Handle, query string, answers ...any) error {
	rows, err := h.QueryContext(ctx, query)
	if err != nil {
		return err
	}
	defer func() { _ = rows.Close() }() // the answer is there already
	if rows.Next() {
		return rows.Scan(answers...)
	}
	if err := rows.Err(); err != nil {
		return err
	}
	return sql.ErrNoRows
}
