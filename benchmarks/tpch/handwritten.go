package main

import (
	"context"
	"database/sql"
	_ "embed"
	"reflect"
	"regexp"
	"strings"
	"time"

	"github.com/linqvet/linqvet/benchmarks/internal/scratch"
)

//go:embed handwritten.sql
var handwrittenSQL string

var extractYear = regexp.MustCompile(`extract\(year FROM (\w+)\)`)

// handwritten returns the 22 statements. SQLite lacks two of their spellings.
func handwritten(engine string) []string {
	text := handwrittenSQL
	if engine == scratch.SQLite {
		text = strings.ReplaceAll(text, "DATE '", "'")
		text = extractYear.ReplaceAllString(text, "strftime('%Y', $1)")
	}
	return strings.Split(strings.TrimSuffix(strings.TrimSpace(text), ";"), ";")
}

// fetch runs stmt, whose columns are the fields of a T in order.
func fetch[T any](ctx context.Context, stmt *sql.Stmt) ([]T, error) {
	rows, err := stmt.QueryContext(ctx)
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
