//go:build cgo

package engine

import (
	"github.com/mattn/go-sqlite3"

	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/linqvet/linqvet/internal/base/dbschema"
)

// sqlite is a loaded schema.
type sqlite struct {
	*loader
	tables []*dbschema.Table // those of the main database have no namespace
}

func (db *sqlite) Prepare(ctx context.Context, s Statement) error {
	return db.within(ctx, func() error {
		err := db.compile(s.SQL)
		// Triggers are compiled with a write, and may call the application's functions.
		if name, ok := reasonAfter(err, "no such function: "); ok && !strings.Contains(s.SQL, name) {
			return nil
		}
		return err
	})
}

// Results gives no families, since a column of SQLite may hold anything.
func (db *sqlite) Results(ctx context.Context, s Statement) (results []Result, err error) {
	err = db.within(ctx, func() error {
		return db.use(s.SQL, func(stmt *sqlite3.SQLiteStmt) error {
			rows, err := startQuery(ctx, stmt, s.Args)
			if err != nil {
				return err
			}
			for _, name := range rows.Columns() {
				results = append(results, Result{Name: name})
			}
			return rows.Close()
		})
	})
	return results, err
}

func (db *sqlite) Explain(ctx context.Context, s Statement) (string, error) {
	var lines []string
	err := db.within(ctx, func() error {
		steps, err := db.steps(s)
		indents := map[string]string{}
		for _, step := range steps {
			id := step[0]
			parent := step[1]
			detail := step[3]
			indents[id] = indents[parent] + "  "
			lines = append(lines, indents[parent]+detail)
		}
		return err
	})
	return strings.Join(lines, "\n"), err
}

func (db *sqlite) steps(s Statement) ([][]string, error) {
	return db.query("EXPLAIN QUERY PLAN "+s.SQL, s.Args...)
}

// scans counts the steps of a plan that read all of something. An automatic
// index is built by reading all of its table.
func (db *sqlite) scans(s Statement) (n int, err error) {
	steps, err := db.steps(s)
	for _, step := range steps {
		if strings.HasPrefix(step[3], "SCAN ") || strings.Contains(step[3], " USING AUTOMATIC ") {
			n++
		}
	}
	return n, err
}

// Needed tries the candidates together, since a join may need two at once,
// and then leaves out each one that the plan does as well without.
func (db *sqlite) Needed(ctx context.Context, s Statement, candidates []Index) (needed []Index, err error) {
	err = db.within(ctx, func() error {
		before, err := db.scans(s)
		if err != nil || before == 0 {
			return err
		}
		best, err := db.scansWith(s, candidates)
		if err != nil || best >= before {
			return err
		}
		needed = candidates
		for i := len(needed) - 1; i >= 0; i-- {
			fewer := slices.Delete(slices.Clone(needed), i, i+1)
			if n, err := db.scansWith(s, fewer); err != nil {
				return err
			} else if n <= best {
				needed = fewer
			}
		}
		return nil
	})
	return needed, err
}

func (db *sqlite) scansWith(s Statement, indexes []Index) (n int, err error) {
	defer func() {
		// The next request must not see these indexes, even if this one is out of time.
		ctx := db.ctx
		db.ctx = context.WithoutCancel(ctx)
		if !db.conn.AutoCommit() {
			err = errors.Join(err, db.exec("ROLLBACK"))
		}
		db.ctx = ctx
	}()
	if err := db.exec("BEGIN"); err != nil {
		return 0, err
	}
	for i, x := range indexes {
		if err := db.exec(x.create(SQLite, fmt.Sprint("linqvet trial ", i))); err != nil {
			return 0, err
		}
	}
	return db.scans(s)
}
