package engine

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"net/url"
	"strings"
	"text/tabwriter"
	"time"

	"github.com/go-sql-driver/mysql"
)

// mySQL sends a repository's SQL one statement at a time, in a read-only session.
type mySQL struct {
	guard
	pool *sql.DB
	conn *sql.Conn

	name        string // of the DSN's database
	version     string // as the server gives it
	foldsTables bool
}

func connectMySQL(ctx context.Context, dsn string, limit time.Duration) (Server, error) {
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
	var lowerCase int
	row := db.conn.QueryRowContext(ctx, "SELECT database(), version(), @@lower_case_table_names")
	if err := row.Scan(&db.name, &db.version, &lowerCase); err != nil {
		return err
	}
	db.foldsTables = lowerCase != 0
	// The server has a limit too, so that it stops work that we have given up on.
	serverLimit := fmt.Sprintf("SET max_execution_time = %d", 2*db.limit.Milliseconds())
	if db.isMariaDB() {
		serverLimit = fmt.Sprintf("SET max_statement_time = %f", 2*db.limit.Seconds())
	}
	for _, setting := range []string{"SET SESSION TRANSACTION READ ONLY", serverLimit} {
		if _, err := db.conn.ExecContext(ctx, setting); err != nil {
			return err
		}
	}
	return nil
}

func (db *mySQL) isMariaDB() bool { return strings.Contains(db.version, "MariaDB") }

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

func (db *mySQL) Results(ctx context.Context, s Statement) (results []Result, err error) {
	err = db.within(ctx, func(ctx context.Context) error {
		rows, err := db.conn.QueryContext(ctx, s.SQL, s.Args...)
		if err != nil {
			return mysqlRefusal(err)
		}
		defer func() { _ = rows.Close() }()
		columns, err := rows.ColumnTypes()
		for _, column := range columns {
			results = append(results, Result{Name: column.Name(), Family: familyOf(column.DatabaseTypeName())})
		}
		return errors.Join(err, rows.Err())
	})
	return results, err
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
