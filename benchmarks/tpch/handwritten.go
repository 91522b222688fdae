package main

import (
	"context"
	"database/sql"
	_ "embed"
	"reflect"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/linqvet/linqvet/benchmarks/internal/scratch"
	"github.com/linqvet/linqvet/internal/base/sqltoken"
)

var (
	//go:embed handwritten.sql
	handwrittenSQL string
	//go:embed analytic.sql
	analyticSQL string
)

var (
	extractYear = regexp.MustCompile(`extract\(year FROM (\w+)\)`)
	engineLine  = regexp.MustCompile(`(?m)^.* -- (postgres|sqlite)\n`)
)

// A statement is prepared SQL with its arguments.
type statement struct {
	*sql.Stmt
	args []any
}

// handwritten returns the statements of a file, for an engine. SQLite lacks two of their spellings.
func handwritten(text, engine string) []string {
	text = engineLine.ReplaceAllStringFunc(text, func(line string) string {
		if strings.HasSuffix(line, engine+"\n") {
			return line
		}
		return ""
	})
	if engine == scratch.SQLite {
		text = strings.ReplaceAll(text, "DATE '", "'")
		text = extractYear.ReplaceAllString(text, "strftime('%Y', $1)")
	}
	var statements []string
	start := 0
	for t := range sqltoken.All(text) {
		if t.Is(";") {
			statements = append(statements, text[start:t.Offset])
			start = t.End()
		}
	}
	return statements
}

// replaceParameters returns text with replace(literal) in place of each {literal}.
func replaceParameters(text string, replace func(literal string) string) string {
	var b strings.Builder
	start := 0
	for t := range sqltoken.All(text) {
		switch {
		case t.Is("{"):
			b.WriteString(text[start:t.Offset])
			start = t.End()
		case t.Is("}"):
			b.WriteString(replace(text[start:t.Offset]))
			start = t.End()
		}
	}
	return b.String() + text[start:]
}

// prepare binds the parameters of text, as generated code does, unless they are to stay constants.
func prepare(ctx context.Context, db *scratch.DB, text string, constants bool) (s statement, err error) {
	text = replaceParameters(text, func(literal string) string {
		if constants {
			return literal
		}
		s.args = append(s.args, valueOf(literal))
		if db.Engine == scratch.SQLite {
			return "?"
		}
		return "$" + strconv.Itoa(len(s.args))
	})
	s.Stmt, err = db.PrepareContext(ctx, text)
	return s, err
}

func valueOf(literal string) any {
	if n, err := strconv.Atoi(literal); err == nil {
		return n
	}
	if f, err := strconv.ParseFloat(literal, 64); err == nil {
		return f
	}
	return strings.Trim(strings.TrimPrefix(literal, "DATE "), "'")
}

// fetch runs stmt, whose columns are the fields of a T in order.
func fetch[T any](ctx context.Context, stmt statement) ([]T, error) {
	rows, err := stmt.QueryContext(ctx, stmt.args...)
	if err != nil {
		return nil, err
	}
	defer func() { _ = rows.Close() }()
	var all []T
	var row T
	targets := fieldsOf(&row)
	for rows.Next() {
		if err := rows.Scan(targets...); err != nil {
			return nil, err
		}
		all = append(all, row)
	}
	return all, rows.Err()
}

// fieldsOf returns pointers to the numbers, strings and times in what p points to.
func fieldsOf(p any) (fields []any) {
	v := reflect.ValueOf(p).Elem()
	if _, isTime := p.(*time.Time); isTime || v.Kind() != reflect.Struct {
		return []any{p}
	}
	for _, field := range v.Fields() {
		fields = append(fields, fieldsOf(field.Addr().Interface())...)
	}
	return fields
}
