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
)

//go:embed handwritten.sql
var handwrittenSQL string

var (
	extractYear = regexp.MustCompile(`extract\(year FROM (\w+)\)`)
	parameter   = regexp.MustCompile(`\{.*?\}`)
)

// A statement is prepared SQL with its arguments.
type statement struct {
	*sql.Stmt
	args []any
}

// handwritten returns the 22 texts. SQLite lacks two of their spellings.
func handwritten(engine string) []string {
	text := handwrittenSQL
	if engine == scratch.SQLite {
		text = strings.ReplaceAll(text, "DATE '", "'")
		text = extractYear.ReplaceAllString(text, "strftime('%Y', $1)")
	}
	return strings.Split(strings.TrimSuffix(strings.TrimSpace(text), ";"), ";")
}

// prepare binds the parameters of text, as generated code does, unless they are to stay constants.
func prepare(ctx context.Context, db *scratch.DB, text string, constants bool) (s statement, err error) {
	text = parameter.ReplaceAllStringFunc(text, func(literal string) string {
		literal = strings.Trim(literal, "{}")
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
