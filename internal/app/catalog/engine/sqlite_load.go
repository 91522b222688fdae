//go:build cgo

package engine

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/linqvet/linqvet/internal/app/catalog/ddl"
	"github.com/linqvet/linqvet/internal/base/sqltoken"
)

// Load builds a schema in memory, within the time limit. A file that does not
// load gives a *ddl.Error. The result is safe for concurrent use.
func Load(ctx context.Context, files []ddl.File, limit time.Duration) (Database, error) {
	b, err := newSandbox(ctx, limit)
	if err != nil {
		return nil, err
	}
	l := &loader{sandbox: b, virtual: map[string]bool{}, stubbed: map[string]bool{}}
	db := &sqlite{loader: l}
	err = b.within(ctx, func() (err error) {
		for _, f := range files {
			if err := l.file(f); err != nil {
				return err
			}
		}
		if err := l.loadStatistics(); err != nil {
			return err
		}
		db.tables, err = l.readTables()
		return err
	})
	if err != nil {
		_ = b.Close()
		return nil, err
	}
	return db, nil
}

type loader struct {
	*sandbox
	virtual    map[string]bool // the tables that stand in for virtual ones, in lower case
	stubbed    map[string]bool // the errors that a stub has answered
	statistics [][3]string     // the rows of sqlite_stat1, as SQL
	oddSpace   string          // added to each error after a character that only looks like a space, the likely cause
}

func (l *loader) file(f ddl.File) error {
	err := f.Each(func(s ddl.Statement) error {
		if line, space := s.OddSpace(); space != "" && l.oddSpace == "" {
			l.oddSpace = fmt.Sprintf("; %s:%d has %s", filepath.Base(f.Path), line, space)
		}
		if err := l.statement(s.SQL); err != nil {
			return &ddl.Error{Path: f.Path, Line: s.Line + l.faultLine(s.SQL, err), Cause: err.Error() + l.oddSpace}
		}
		return nil
	})
	if err == nil && !l.conn.AutoCommit() {
		return l.exec("COMMIT")
	}
	return err
}

// words are the tokens of a statement. Past the end there are empty ones.
type words []sqltoken.Token

func (w words) at(i int) sqltoken.Token {
	if i < len(w) {
		return w[i]
	}
	return sqltoken.Token{}
}

// name reads [IF NOT EXISTS] [schema.]name at i, and returns the index after it.
func (w words) name(i int) (string, int) {
	if w.at(i).Is("IF") && w.at(i+1).Is("NOT") {
		i += 3
	}
	if w.at(i + 1).Is(".") {
		i += 2
	}
	return w.at(i).Value(), i + 1
}

// opening returns enough of a statement's tokens to tell what it is.
func opening(sql string) words {
	var w words
	for t := range sqltoken.All(sql) {
		w = append(w, t)
		if len(w) == 12 {
			break
		}
	}
	return w
}

func (l *loader) statement(sql string) error {
	w := opening(sql)
	switch first := w.at(0); {
	case first.Is("INSERT", "REPLACE", "UPDATE", "DELETE", "SELECT", "VALUES", "WITH", "EXPLAIN"):
		return l.rowStatement(sql, w)
	case len(sql) > maxStatement:
		return fmt.Errorf("the statement is longer than %d MiB", maxStatement>>20)
	case first.Is("CREATE"):
		return l.create(sql, w)
	case first.Is("VACUUM") && slices.ContainsFunc(w, func(t sqltoken.Token) bool { return t.Is("INTO") }):
		return errors.New("VACUUM INTO is not allowed, since it writes a file")
	case first.Is("PRAGMA") && strings.EqualFold(w.at(1).Value(), "legacy_alter_table"):
		return l.exec(strings.Replace(sql, w.at(1).Text, "legacy_alter_table", 1))
	case first.Is("PRAGMA", "VACUUM", "ANALYZE", "REINDEX"):
		if slices.ContainsFunc(w, func(t sqltoken.Token) bool { return t.Is("CREATE", "ALTER", "DROP") }) {
			return errors.New("a semicolon is missing after this " + first.Text)
		}
		return nil
	case first.Is("BEGIN", "COMMIT", "END"):
		// Tools open and close transactions of their own around a migration.
		if err := l.compile(sql); err != nil {
			return err
		}
		inTransaction := !l.conn.AutoCommit()
		if first.Is("BEGIN") == inTransaction {
			return nil // it is already begun, or already ended
		}
	}
	return l.execWithStubs(sql)
}

// rowStatement compiles a statement about rows, to find its faults, and does not run it.
func (l *loader) rowStatement(sql string, w words) error {
	table, _ := w.name(1)
	if w.at(1).Is("INTO", "FROM") {
		table, _ = w.name(2)
	}
	table = strings.ToLower(table)
	switch {
	case len(sql) > maxStatement:
		return nil
	case table == "sqlite_schema" || table == "sqlite_master":
		return l.schemaRow(sql)
	case table == "sqlite_stat1":
		l.noteStatistics(sql)
		return nil
	case strings.HasPrefix(table, "sqlite_"):
		return nil
	}
	err := l.compile(sql)
	if _, ok := reasonAfter(err, "no such function: "); ok {
		return nil // the application's
	}
	return err
}

func (l *loader) create(sql string, w words) error {
	i := 1
	if w.at(i).Is("TEMP", "TEMPORARY") {
		i++
	}
	switch {
	case w.at(i).Is("VIRTUAL"):
		return l.createVirtual(sql)
	case w.at(i).Is("TABLE"):
		name, next := w.name(i + 1)
		if strings.HasPrefix(strings.ToLower(name), "sqlite_") {
			return nil // .schema prints SQLite's own tables, which cannot be created
		}
		if w.at(next).Is("AS") {
			return l.createAs(sql[:w.at(next).Offset], sql[w.at(next).End():])
		}
	}
	return l.execWithStubs(sql)
}

// reasonAfter returns what follows prefix in a refusal.
func reasonAfter(err error, prefix string) (string, bool) {
	refusal, ok := errors.AsType[*Refusal](err)
	if !ok {
		return "", false
	}
	_, rest, ok := strings.Cut(refusal.Reason, prefix)
	return rest, ok
}

// faultLine returns the number of lines in sql before a syntax error. SQLite
// names only the token, so this finds the first such token that it stops at.
func (l *loader) faultLine(sql string, err error) int {
	rest, _ := reasonAfter(err, `near "`)
	near, ok := strings.CutSuffix(rest, `": syntax error`)
	if !ok {
		return 0
	}
	var suspects []sqltoken.Token
	for t := range sqltoken.All(sql) {
		if t.Text == near {
			suspects = append(suspects, t)
		}
	}
	i, _ := slices.BinarySearchFunc(suspects, err.Error(), func(t sqltoken.Token, message string) int {
		if again := l.compile(sql[:t.End()]); again != nil && again.Error() == message {
			return 1
		}
		return -1
	})
	if i == len(suspects) {
		return 0
	}
	return strings.Count(sql[:suspects[i].Offset], "\n")
}
