package engine

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/jackc/pgx/v5/pgconn"
	"github.com/jackc/pgx/v5/pgtype"
)

// postgres sends a repository's SQL only through the extended protocol, which
// takes one statement at a time, and only inside a read-only transaction.
type postgres struct {
	guard
	conn *pgconn.PgConn
}

// The server has a time limit too, so that it stops work that we have given up
// on. Compiling the catalog query would take far longer than running it. The
// encoding and the styles make a column's default read alike for every role.
const postgresBegin = `BEGIN READ ONLY; SET LOCAL statement_timeout = %d; SET LOCAL jit = off;
SET LOCAL plan_cache_mode = force_generic_plan; SET LOCAL client_encoding = UTF8;
SET LOCAL timezone = UTC; SET LOCAL datestyle = ISO; SET LOCAL intervalstyle = postgres; SAVEPOINT clean`

// poolSettings are those that an application's DSN may have for pgx itself.
var poolSettings = []string{"pool_", "default_query_exec_mode", "statement_cache_capacity", "description_cache_capacity"}

func connectPostgres(ctx context.Context, dsn string, limit time.Duration) (Server, error) {
	config, err := pgconn.ParseConfig(dsn)
	if err != nil {
		return nil, errBadDSN
	}
	for name := range config.RuntimeParams {
		for _, prefix := range poolSettings {
			if strings.HasPrefix(name, prefix) {
				delete(config.RuntimeParams, name)
			}
		}
	}
	db := &postgres{guard: guard{limit, config.Password}}
	err = db.within(ctx, func(ctx context.Context) (err error) {
		if db.conn, err = pgconn.ConnectConfig(ctx, config); err != nil {
			return err
		}
		// The transaction stays open, so that a pooler keeps to one server connection.
		begin := fmt.Sprintf(postgresBegin, 2*limit.Milliseconds())
		if err = db.conn.Exec(ctx, begin).Close(); err != nil {
			_ = db.Close()
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	return db, nil
}

func (db *postgres) Prepare(ctx context.Context, s Statement) error {
	return db.prepared(ctx, s, func(ctx context.Context, described *pgconn.StatementDescription) error {
		if !s.Writes {
			return nil
		}
		// Only the planner finds that ON CONFLICT has no unique index to go by.
		_, err := db.explain(ctx, len(described.ParamOIDs))
		if postgresCode(err) == "42501" { // the role may only read
			return nil
		}
		return err
	})
}

func (db *postgres) Results(ctx context.Context, s Statement) (results []Result, err error) {
	types := pgtype.NewMap()
	err = db.prepared(ctx, s, func(_ context.Context, described *pgconn.StatementDescription) error {
		for _, field := range described.Fields {
			result := Result{Name: field.Name}
			if t, isKnown := types.TypeForOID(field.DataTypeOID); isKnown {
				result.Family = familyOf(t.Name)
			}
			results = append(results, result)
		}
		return nil
	})
	return results, err
}

func (db *postgres) Explain(ctx context.Context, s Statement) (plan string, err error) {
	err = db.prepared(ctx, s, func(ctx context.Context, described *pgconn.StatementDescription) (err error) {
		plan, err = db.explain(ctx, len(described.ParamOIDs))
		return err
	})
	return plan, err
}

// prepared calls use while s is prepared under the name "linqvet".
func (db *postgres) prepared(ctx context.Context, s Statement, use func(context.Context, *pgconn.StatementDescription) error) error {
	return db.within(ctx, func(ctx context.Context) error {
		cleanup := "ROLLBACK TO clean"
		description, err := db.conn.Prepare(ctx, "linqvet", s.SQL, nil)
		if err == nil {
			cleanup += "; DEALLOCATE linqvet"
			err = use(ctx, description)
		}
		cleanupErr := db.conn.Exec(ctx, cleanup).Close()
		var refused *pgconn.PgError
		switch {
		case err == nil:
			return cleanupErr
		case cleanupErr == nil && errors.As(err, &refused):
			return &Refusal{refused.Message}
		}
		return err
	})
}

// explain returns the generic plan, which no argument has a say in.
func (db *postgres) explain(ctx context.Context, params int) (string, error) {
	sql := "EXPLAIN EXECUTE linqvet"
	if params > 0 {
		sql += "(NULL" + strings.Repeat(", NULL", params-1) + ")"
	}
	result := db.conn.ExecParams(ctx, sql, nil, nil, nil, nil).Read()
	lines := make([]string, len(result.Rows))
	for i, row := range result.Rows {
		lines[i] = string(row[0])
	}
	return strings.Join(lines, "\n"), result.Err
}

func postgresCode(err error) string {
	if refused, ok := errors.AsType[*pgconn.PgError](err); ok {
		return refused.Code
	}
	return ""
}

func (db *postgres) Close() error {
	ctx, cancel := context.WithTimeout(context.Background(), db.limit)
	defer cancel()
	return errors.Join(db.conn.Exec(ctx, "ROLLBACK").Close(), db.conn.Close(ctx))
}
