package engine

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/jackc/pgx/v5/pgconn"

	"github.com/linqvet/linqvet/internal/base/mapping"
)

// postgres sends a repository's SQL only through the extended protocol, which
// takes one statement at a time, and only inside a read-only transaction.
type postgres struct {
	guard
	conn   *pgconn.PgConn
	schema *Schema
}

// The server has a time limit too, so that it stops work that we have given up
// on. Compiling the catalog query would take far longer than running it.
const postgresBegin = `BEGIN READ ONLY; SET LOCAL statement_timeout = %d; SET LOCAL jit = off;
SET LOCAL plan_cache_mode = force_generic_plan; SAVEPOINT clean`

// poolSettings are those that an application's DSN may have for pgx itself.
var poolSettings = []string{"pool_", "default_query_exec_mode", "statement_cache_capacity", "description_cache_capacity"}

func connectPostgres(ctx context.Context, dsn string, limit time.Duration) (Database, error) {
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
		if err = db.conn.Exec(ctx, begin).Close(); err == nil {
			err = db.readSchema(ctx)
		}
		if err != nil {
			_ = db.Close()
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	return db, nil
}

const postgresColumns = `
WITH RECURSIVE base (oid, name, modifier, not_null, has_default) AS (
	SELECT oid, typname, -1, false, false FROM pg_type WHERE typtype <> 'd'
	UNION ALL
	SELECT d.oid, b.name, greatest(d.typtypmod, b.modifier), d.typnotnull OR b.not_null, d.typdefault IS NOT NULL OR b.has_default
	FROM pg_type d JOIN base b ON b.oid = d.typbasetype
)
SELECT c.relname, c.relkind,
	EXISTS (SELECT FROM pg_trigger g WHERE g.tgrelid = c.oid AND g.tgtype & 7 = 7), -- row, before, insert
	a.attname, format_type(a.atttypid, a.atttypmod), b.name,
	CASE WHEN b.name = 'numeric' THEN format_type('numeric'::regtype, greatest(a.atttypmod, b.modifier)) END,
	a.attnotnull OR b.not_null, a.atthasdef OR a.attidentity <> '' OR b.has_default,
	EXISTS (SELECT FROM pg_index x WHERE x.indrelid = c.oid AND x.indkey[0] = a.attnum AND x.indisvalid)
FROM pg_class c
JOIN pg_attribute a ON a.attrelid = c.oid AND a.attnum > 0 AND NOT a.attisdropped
JOIN base b ON b.oid = a.atttypid
WHERE c.relkind IN ('r', 'p', 'v', 'm', 'f') AND c.relnamespace <> 'pg_catalog'::regnamespace AND pg_table_is_visible(c.oid)
ORDER BY c.relname, a.attnum`

const postgresOthers = `
SELECT concat(proname, ' ', proargtypes, ' ', prorettype) FROM pg_proc
WHERE pronamespace <> 'pg_catalog'::regnamespace AND pg_function_is_visible(oid)
UNION ALL
SELECT concat(indrelid, ' ', indkey, ' ', indpred IS NULL) FROM pg_index WHERE indisunique AND pg_table_is_visible(indrelid)
ORDER BY 1`

func (db *postgres) readSchema(ctx context.Context) error {
	result := db.conn.ExecParams(ctx, postgresColumns, nil, nil, nil, nil).Read()
	db.schema = &Schema{}
	for _, row := range result.Rows {
		text := func(i int) string { return string(row[i]) }
		truth := func(i int) bool { return text(i) == "t" }
		kind := text(1)
		notNull := truth(7)
		hasDefault := truth(8)
		startsIndex := truth(9)
		stored := kind == "r" || kind == "p" // a plain or a partitioned table
		t := db.schema.currentTable(text(0))
		t.Derived = !stored && kind != "m" // a materialized view takes indexes
		t.Triggered = truth(2)
		t.Columns = append(t.Columns, &Column{
			Name: text(3), Type: text(4), fits: postgresFits(text(5), text(6)),
			Nullable: stored && !notNull, Required: stored && notNull && !hasDefault,
		})
		if startsIndex {
			t.Indexed = append(t.Indexed, text(3))
		}
	}
	if result.Err != nil {
		return result.Err
	}
	result = db.conn.ExecParams(ctx, postgresOthers, nil, nil, nil, nil).Read()
	for _, row := range result.Rows {
		db.schema.Others = append(db.schema.Others, string(row[0]))
	}
	return result.Err
}

func postgresFits(base, numeric string) []mapping.Class {
	switch base {
	case "bool":
		return fitsBool
	case "int2", "int4", "int8", "oid":
		return fitsInteger
	case "float4", "float8":
		return fitsFloat
	case "numeric":
		return decimalFits(numeric)
	case "bytea":
		return fitsBytes
	case "date", "timestamp", "timestamptz":
		return fitsTime
	}
	return fitsText // the driver hands every other type over as text
}

// decimalFits takes a type such as numeric(10,2).
func decimalFits(spelling string) []mapping.Class {
	if _, scale, ok := strings.Cut(spelling, ","); ok && !strings.HasPrefix(strings.TrimSpace(scale), "0") {
		return fitsDecimal
	}
	return fitsNumeric
}

func (db *postgres) Schema() *Schema { return db.schema }

func (db *postgres) CreateIndex(x Index) string { return x.create(x.name(), `"`, nil) }

func (db *postgres) Prepare(ctx context.Context, s Statement) error {
	return db.prepared(ctx, s, func(ctx context.Context, params int) error {
		if !s.Writes {
			return nil
		}
		// Only the planner finds that ON CONFLICT has no unique index to go by.
		_, err := db.explain(ctx, params)
		if postgresCode(err) == "42501" { // the role may only read
			return nil
		}
		return err
	})
}

func (db *postgres) Explain(ctx context.Context, s Statement) (plan string, err error) {
	err = db.prepared(ctx, s, func(ctx context.Context, params int) (err error) {
		plan, err = db.explain(ctx, params)
		return err
	})
	return plan, err
}

// prepared calls use while s is prepared under the name "linqvet".
func (db *postgres) prepared(ctx context.Context, s Statement, use func(ctx context.Context, params int) error) error {
	return db.within(ctx, func(ctx context.Context) error {
		cleanup := "ROLLBACK TO clean"
		description, err := db.conn.Prepare(ctx, "linqvet", s.SQL, nil)
		if err == nil {
			cleanup += "; DEALLOCATE linqvet"
			err = use(ctx, len(description.ParamOIDs))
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
