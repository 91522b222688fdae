//go:build cgo

package engine

import (
	"context"
	"errors"
	"fmt"
	"net/url"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/mattn/go-sqlite3"

	"github.com/linqvet/linqvet/internal/app/catalog/ddl"
	"github.com/linqvet/linqvet/internal/base/sqltoken"
)

// Dump returns the schema and the statistics of a database's files, for [Load].
// So a file is open only briefly, read-only, and no query of the user's ever reaches it.
func Dump(ctx context.Context, files []DatabaseFile, limit time.Duration) ([]ddl.File, error) {
	var dumps []ddl.File
	for _, f := range files {
		b, err := openFile(f.Path, limit)
		if err != nil {
			return nil, err
		}
		var script string
		err = b.within(ctx, func() (err error) {
			script, err = b.dump(f.Namespace)
			return err
		})
		if err = errors.Join(err, b.Close()); err != nil {
			return nil, fmt.Errorf("%s: %w", f.Path, err)
		}
		dumps = append(dumps, ddl.File{Path: f.Path, Data: []byte(script)})
	}
	return dumps, nil
}

func openFile(path string, limit time.Duration) (*sandbox, error) {
	if info, err := os.Stat(path); err != nil {
		return nil, err
	} else if !info.Mode().IsRegular() {
		return nil, fmt.Errorf("%s is not a regular file", path)
	}
	conn, err := (&sqlite3.SQLiteDriver{}).Open(fmt.Sprintf("%s&_busy_timeout=%d", readOnlyURI(path), limit.Milliseconds()))
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return &sandbox{limit: limit, conn: conn.(*sqlite3.SQLiteConn)}, nil
}

func readOnlyURI(path string) string {
	uri := url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(path), "/"), RawQuery: "mode=ro"}
	return uri.String()
}

// dump returns the statements that build the open file's schema under a namespace.
func (b *sandbox) dump(namespace string) (string, error) {
	var script strings.Builder
	write := func(statement string) { script.WriteString(statement + "\n;\n") } // a view may end in a comment
	rows, err := b.query("SELECT sql FROM sqlite_schema WHERE sql NOT NULL ORDER BY type <> 'table', type = 'trigger', rowid")
	for _, row := range rows {
		write(qualified(row[0], namespace))
	}
	if err != nil || namespace != "" {
		return script.String(), err
	}
	rows, err = b.query("SELECT printf('INSERT INTO sqlite_stat1 VALUES (%Q, %Q, %Q)', tbl, idx, stat) FROM sqlite_stat1")
	for _, row := range rows {
		write(row[0])
	}
	if _, neverAnalyzed := reasonAfter(err, "no such table"); neverAnalyzed {
		err = nil
	}
	return script.String(), err
}

// qualified puts a namespace before the name in a CREATE statement as SQLite stores it.
func qualified(create, namespace string) string {
	w := opening(create)
	i := slices.IndexFunc(w, func(t sqltoken.Token) bool { return t.Is("TABLE", "INDEX", "VIEW", "TRIGGER") })
	if namespace == "" || i < 0 {
		return create
	}
	return create[:w[i].End()] + " " + sqltoken.Quote(namespace, `"`) + "." + create[w[i].End():]
}
