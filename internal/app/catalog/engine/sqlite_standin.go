//go:build cgo

package engine

import (
	"errors"
	"slices"
	"strings"

	"github.com/linqvet/linqvet/internal/base/sqltoken"
)

// This file gives the schema what a statement would, where the sandbox cannot
// or must not run the statement itself.

// execWithStubs runs sql, and stands in for each function, collation and attached
// database that it misses: applications bring their own. No stub ever sees a row.
func (l *loader) execWithStubs(sql string) error {
	return l.withStubs(func() error { return l.exec(sql) })
}

func (l *loader) withStubs(try func() error) error {
	for {
		err := try()
		if err == nil || l.stubbed[err.Error()] {
			return err
		}
		l.stubbed[err.Error()] = true
		if name, ok := reasonAfter(err, "no such function: "); ok {
			err = l.conn.RegisterFunc(name, func(...any) int64 { return 0 }, true)
		} else if name, ok := reasonAfter(err, "no such collation sequence: "); ok {
			err = l.conn.RegisterCollation(name, strings.Compare)
		} else if name, ok := reasonAfter(err, "unknown database "); ok {
			err = l.attachEmpty(opening(name).at(0).Value())
		}
		if err != nil {
			return err
		}
	}
}

// createAs does CREATE TABLE … AS without running the query: a view tells its columns.
func (l *loader) createAs(head, query string) error {
	const view = `"linqvet columns"`
	if err := l.exec("CREATE TEMP VIEW " + view + " AS " + query); err != nil {
		return err
	}
	var columns []string
	err := l.withStubs(func() error {
		rows, err := l.pragma("temp.table_info(" + view + ")")
		for _, row := range rows {
			columns = append(columns, sqltoken.Quote(row[1], `"`)+" "+affinity(row[2]))
		}
		return err
	})
	if err = errors.Join(err, l.exec("DROP VIEW temp."+view)); err != nil {
		return err
	}
	return l.execWithStubs(head + "(" + strings.Join(columns, ", ") + ")")
}

// createVirtual makes a plain table of a virtual table's columns. The module
// may be an extension, or one such as FTS5 that this build of SQLite lacks.
func (l *loader) createVirtual(sql string) error {
	w := words(slices.Collect(sqltoken.All(sql)))
	name, next := w.name(3)
	if !w.at(2).Is("TABLE") || !w.at(next).Is("USING") {
		return l.compile(sql)
	}
	module := strings.ToLower(w.at(next + 1).Value())
	arguments, end := moduleArguments(w, next+2)
	if end != len(w) {
		return l.compile(sql)
	}
	var columns []string
	for _, argument := range arguments {
		if argument.at(0).Is("+") { // an auxiliary column
			argument = argument[1:]
		}
		isOption := argument.at(1).Is("=") || argument.at(0).Is("tokenize")
		if len(argument) > 0 && !isOption {
			columns = append(columns, argument[0].Value())
		}
	}
	switch module {
	case "fts5":
		columns = append(columns, name, "rank")
		if err := l.execWithStubs("SELECT bm25(), highlight()"); err != nil { // queries may call its functions
			return err
		}
	case "fts3", "fts4":
		if len(columns) == 0 {
			columns = append(columns, "content")
		}
		columns = append(columns, name, "docid")
	}
	if len(columns) == 0 {
		columns = append(columns, "rowid")
	}
	for i, column := range columns {
		columns[i] = sqltoken.Quote(column, `"`)
	}
	l.virtual[strings.ToLower(name)] = true
	return l.execWithStubs("CREATE " + sql[w.at(2).Offset:w.at(next).Offset] + "(" + strings.Join(columns, ", ") + ")")
}

// moduleArguments splits the list in parentheses at i, and returns the index after it.
func moduleArguments(w words, i int) (arguments []words, end int) {
	if !w.at(i).Is("(") {
		return nil, i
	}
	depth := 0
	start := i + 1
	for ; i < len(w); i++ {
		switch {
		case w[i].Is("("):
			depth++
		case depth == 1 && w[i].Is(")"):
			return append(arguments, w[start:i]), i + 1
		case w[i].Is(")"):
			depth--
		case depth == 1 && w[i].Is(","):
			arguments = append(arguments, w[start:i])
			start = i + 1
		}
	}
	return nil, -1
}

// schemaRow takes the INSERT INTO sqlite_schema by which .dump writes a virtual table.
func (l *loader) schemaRow(sql string) error {
	for t := range sqltoken.All(sql) {
		if w := opening(t.Value()); t.Kind == sqltoken.String && w.at(0).Is("CREATE") && w.at(1).Is("VIRTUAL") {
			return l.createVirtual(t.Value())
		}
	}
	return errors.New("an edit to sqlite_schema cannot be followed; name the .schema output of the migrated database instead")
}

// noteStatistics keeps a row of sqlite_stat1, as .dump writes it, so that plans are those of the real data.
func (l *loader) noteStatistics(sql string) {
	w := words(slices.Collect(sqltoken.All(sql)))
	row, end := moduleArguments(w, 4)
	if !w.at(0).Is("INSERT") || end != len(w) || len(row) != 3 {
		return
	}
	var values [3]string
	for i, value := range row {
		if len(value) != 1 || value[0].Kind != sqltoken.String && !value[0].Is("NULL") {
			return
		}
		values[i] = value[0].Text
	}
	l.statistics = append(l.statistics, values)
}

func (l *loader) loadStatistics() error {
	if len(l.statistics) == 0 {
		return nil
	}
	const reload = "ANALYZE sqlite_schema" // also creates sqlite_stat1
	if err := l.exec(reload); err != nil {
		return err
	}
	for _, row := range l.statistics {
		if err := l.exec("INSERT INTO main.sqlite_stat1 VALUES (" + strings.Join(row[:], ", ") + ")"); err != nil {
			return err
		}
	}
	return l.exec(reload)
}
