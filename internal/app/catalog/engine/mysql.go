package engine

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"net/url"
	"slices"
	"strings"
	"text/tabwriter"
	"time"

	"github.com/go-sql-driver/mysql"

	"github.com/linqvet/linqvet/internal/base/mapping"
)

// mySQL sends a repository's SQL one statement at a time, in a read-only session.
type mySQL struct {
	guard
	pool   *sql.DB
	conn   *sql.Conn
	schema *Schema
}

func connectMySQL(ctx context.Context, dsn string, limit time.Duration) (Database, error) {
	config, err := mysqlConfig(dsn)
	if err != nil {
		return nil, errBadDSN
	}
	if config.DBName == "" {
		return nil, errors.New("the DSN names no database")
	}
	config.MultiStatements = false
	config.InterpolateParams = false
	config.AllowAllFiles = false
	config.Logger = &mysql.NopLogger{}
	connector, err := mysql.NewConnector(config)
	if err != nil {
		return nil, errBadDSN
	}
	db := &mySQL{guard: guard{limit, config.Passwd}, pool: sql.OpenDB(connector)}
	if err := db.within(ctx, db.start); err != nil {
		_ = db.Close()
		return nil, err
	}
	return db, nil
}

// mysqlConfig takes a URL or the driver's own form, which migration tools put behind mysql:// too.
func mysqlConfig(dsn string) (*mysql.Config, error) {
	rest, isURL := strings.CutPrefix(dsn, "mysql://")
	if !isURL || strings.Contains(rest, "tcp(") || strings.Contains(rest, "unix(") {
		return mysql.ParseDSN(rest)
	}
	u, err := url.Parse(dsn)
	if err = errors.Join(err, checkURL(dsn)); err != nil {
		return nil, err
	}
	config, err := mysql.ParseDSN("tcp(" + u.Host + ")/" + strings.TrimPrefix(u.EscapedPath(), "/") + "?" + u.RawQuery)
	if err != nil {
		return nil, err
	}
	config.User = u.User.Username()
	config.Passwd, _ = u.User.Password()
	return config, nil
}

func (db *mySQL) start(ctx context.Context) (err error) {
	if db.conn, err = db.pool.Conn(ctx); err != nil {
		return err
	}
	var version string
	var lowerCase int
	if err := db.conn.QueryRowContext(ctx, "SELECT version(), @@lower_case_table_names").Scan(&version, &lowerCase); err != nil {
		return err
	}
	// The server has a limit too, so that it stops work that we have given up on.
	serverLimit := fmt.Sprintf("SET max_execution_time = %d", 2*db.limit.Milliseconds())
	if strings.Contains(version, "MariaDB") {
		serverLimit = fmt.Sprintf("SET max_statement_time = %f", 2*db.limit.Seconds())
	}
	for _, setting := range []string{"SET SESSION TRANSACTION READ ONLY", serverLimit} {
		if _, err := db.conn.ExecContext(ctx, setting); err != nil {
			return err
		}
	}
	db.schema = &Schema{foldTables: lowerCase != 0}
	return db.readSchema(ctx)
}

// Joins of information_schema are slow on MariaDB, so each view is read alone.
const (
	mysqlColumns = `SELECT table_name, column_name, column_type, data_type, is_nullable, column_default IS NULL, extra
		FROM information_schema.columns WHERE table_schema = database() ORDER BY CAST(table_name AS BINARY), ordinal_position`
	mysqlFunctions = `SELECT routine_name FROM information_schema.routines WHERE routine_schema = database() ORDER BY 1`
	mysqlViews     = `SELECT table_name FROM information_schema.tables WHERE table_schema = database() AND table_type = 'VIEW'`
	mysqlTriggers  = `SELECT event_object_table FROM information_schema.triggers
		WHERE event_object_schema = database() AND event_manipulation = 'INSERT' AND action_timing = 'BEFORE'`
	mysqlIndexes = `SELECT table_name, column_name FROM information_schema.statistics
		WHERE table_schema = database() AND seq_in_index = 1 AND index_type <> 'FULLTEXT' ORDER BY 1, 2`
)

func (db *mySQL) readSchema(ctx context.Context) error {
	_, columns, err := db.query(ctx, mysqlColumns)
	if err != nil {
		return err
	}
	for _, row := range columns {
		t := db.schema.currentTable(row[0])
		t.foldColumns = true
		t.Columns = append(t.Columns, mysqlColumn(row))
	}
	_, functions, err := db.query(ctx, mysqlFunctions)
	if err != nil {
		return err
	}
	db.schema.Others = slices.Concat(functions...)
	note := func(query string, apply func(*Table, []string)) error {
		_, rows, err := db.query(ctx, query)
		for _, row := range rows {
			if t := db.schema.Table(row[0]); t != nil {
				apply(t, row)
			}
		}
		return err
	}
	return errors.Join(
		note(mysqlTriggers, func(t *Table, _ []string) { t.Triggered = true }),
		note(mysqlIndexes, func(t *Table, row []string) { t.Indexed = append(t.Indexed, row[1]) }),
		note(mysqlViews, func(t *Table, _ []string) {
			t.Derived = true
			for _, c := range t.Columns {
				c.Nullable = false
				c.Required = false
			}
		}),
	)
}

// mysqlColumn reads a row of the query mysqlColumns.
func mysqlColumn(row []string) *Column {
	columnType := row[2]
	dataType := row[3]
	nullable := row[4] == "YES"
	hasDefault := row[5] == "0" || dataType == "enum" // an enum falls back on its first label
	extra := strings.ToLower(row[6])
	computed := strings.Contains(extra, "auto_increment") || strings.Contains(extra, "generated")
	return &Column{
		Name:     row[1],
		Type:     columnType,
		Nullable: nullable,
		Required: !nullable && !hasDefault && !computed,
		fits:     mysqlFits(dataType, columnType),
	}
}

func mysqlFits(base, spelling string) []mapping.Class {
	switch base {
	case "tinyint", "smallint", "mediumint", "int", "bigint", "year":
		return fitsInteger
	case "float", "double":
		return fitsFloat
	case "decimal":
		return decimalFits(spelling)
	case "date", "datetime", "timestamp":
		return fitsTime
	case "bit":
		return []mapping.Class{mapping.Bool, mapping.Bytes}
	case "binary", "varbinary", "tinyblob", "blob", "mediumblob", "longblob":
		return fitsBytes
	}
	return fitsText
}

// query returns the names of a result's columns, and its rows as text.
func (db *mySQL) query(ctx context.Context, query string, args ...any) (header []string, table [][]string, err error) {
	rows, err := db.conn.QueryContext(ctx, query, args...)
	if err != nil {
		return nil, nil, err
	}
	defer func() { _ = rows.Close() }()
	if header, err = rows.Columns(); err != nil {
		return nil, nil, err
	}
	cells := make([]sql.NullString, len(header))
	targets := make([]any, len(header))
	for i := range cells {
		targets[i] = &cells[i]
	}
	for rows.Next() {
		if err := rows.Scan(targets...); err != nil {
			return nil, nil, err
		}
		row := make([]string, len(cells))
		for i, cell := range cells {
			row[i] = cell.String
		}
		table = append(table, row)
	}
	return header, table, rows.Err()
}

func (db *mySQL) Schema() *Schema { return db.schema }

func (db *mySQL) CreateIndex(x Index) string {
	return x.create(x.name(), "`", func(c *Column) string {
		if strings.HasSuffix(c.Type, "text") || strings.HasSuffix(c.Type, "blob") {
			return "(63)" // only a prefix can be indexed, and this one fits even tinytext
		}
		return ""
	})
}

func (db *mySQL) Prepare(ctx context.Context, s Statement) error {
	s, ok := asRead(s)
	if !ok {
		return nil
	}
	return db.within(ctx, func(ctx context.Context) error {
		prepared, err := db.conn.PrepareContext(ctx, s.SQL)
		if err == nil {
			return prepared.Close()
		}
		return mysqlRefusal(err)
	})
}

func (db *mySQL) Explain(ctx context.Context, s Statement) (string, error) {
	s, ok := asRead(s)
	if !ok {
		return "", nil
	}
	var plan strings.Builder
	err := db.within(ctx, func(ctx context.Context) error {
		header, rows, err := db.query(ctx, "EXPLAIN "+s.SQL, s.Args...)
		if err != nil {
			return mysqlRefusal(err)
		}
		w := tabwriter.NewWriter(&plan, 0, 0, 2, ' ', 0)
		for _, row := range append([][]string{header}, rows...) {
			_, _ = fmt.Fprintln(w, strings.Join(row, "\t"))
		}
		return w.Flush()
	})
	var lines []string
	for line := range strings.Lines(plan.String()) {
		lines = append(lines, strings.TrimRight(line, " \n"))
	}
	return strings.Join(lines, "\n"), err
}

func mysqlRefusal(err error) error {
	if refused, ok := errors.AsType[*mysql.MySQLError](err); ok {
		return &Refusal{refused.Message}
	}
	return err
}

func (db *mySQL) Close() error {
	if db.conn != nil {
		_ = db.conn.Close() // only hands it back to the pool
	}
	return db.pool.Close()
}
