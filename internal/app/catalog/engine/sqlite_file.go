//go:build cgo

package engine

import (
	"context"
	"errors"
	"fmt"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/mattn/go-sqlite3"

	"github.com/linqvet/linqvet/internal/app/catalog/ddl"
)

// Dump returns the schema and the statistics of a database file, for [Load].
// So the file is open only briefly, read-only, and no query ever reaches it.
func Dump(ctx context.Context, path string, limit time.Duration) (ddl.File, error) {
	if info, err := os.Stat(path); err != nil {
		return ddl.File{}, err
	} else if !info.Mode().IsRegular() {
		return ddl.File{}, fmt.Errorf("%s is not a regular file", path)
	}
	uri := url.URL{
		Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(path), "/"),
		RawQuery: fmt.Sprintf("mode=ro&_busy_timeout=%d", limit.Milliseconds()),
	}
	conn, err := (&sqlite3.SQLiteDriver{}).Open(uri.String())
	if err != nil {
		return ddl.File{}, fmt.Errorf("%s: %w", path, err)
	}
	b := &sandbox{limit: limit, conn: conn.(*sqlite3.SQLiteConn)}
	var script strings.Builder
	write := func(query string) error {
		rows, err := b.query(query)
		for _, row := range rows {
			script.WriteString(row[0] + "\n;\n") // a view may end in a comment
		}
		return err
	}
	err = b.within(ctx, func() error {
		if err := write("SELECT sql FROM sqlite_schema WHERE sql NOT NULL ORDER BY type <> 'table', type = 'trigger', rowid"); err != nil {
			return err
		}
		err := write("SELECT printf('INSERT INTO sqlite_stat1 VALUES (%Q, %Q, %Q)', tbl, idx, stat) FROM sqlite_stat1")
		if _, neverAnalyzed := reasonAfter(err, "no such table"); neverAnalyzed {
			return nil
		}
		return err
	})
	if err = errors.Join(err, b.Close()); err != nil {
		return ddl.File{}, fmt.Errorf("%s: %w", path, err)
	}
	return ddl.File{Path: path, Data: []byte(script.String())}, nil
}
