package runner

import (
	"context"
	"fmt"
	"maps"
	"reflect"
	"slices"
	"strings"

	"github.com/linqvet/linqvet/internal/test/conformance/oracle"
	"github.com/linqvet/linqvet/internal/test/testdb"
)

// TameRows is how many of a table's first rows have values that are safe to compute with.
// Only they are ever assigned a value that is no argument of the call.
const TameRows = 2

// rawText selects the column under test as it is stored.
var rawText = map[testdb.Engine]string{
	testdb.SQLite:   "quote(subject)",
	testdb.Postgres: "subject::text",
	testdb.MySQL:    "CAST(subject AS BINARY)",
}

// checkWrite runs a write in a transaction that it rolls back.
func (s *session) checkWrite(ctx context.Context, cell Cell, args []any) error {
	tx, err := s.client.Begin(ctx)
	if err != nil {
		return err
	}
	defer func() { _ = tx.Rollback() }()
	if s.stored == nil {
		if s.stored, err = s.readRaw(ctx, tx); err != nil {
			return err
		}
	}
	queries := tx.Join(s.queries)
	if cell.Spares != 0 {
		return s.checkSpared(ctx, tx, queries, cell, args)
	}

	tables := s.pkg.Open()
	before := s.inMemory(tables, ReadAll, nil)
	if err := s.checkResult(ctx, queries, tables, cell, args); err != nil {
		return err
	}
	after := s.inMemory(tables, ReadAll, nil)
	got, err := onEngine(ctx, queries, ReadAll, nil)
	if err != nil {
		return fmt.Errorf("reading the table afterwards: %w", err)
	}
	if err := compare("the table "+s.render(got[0], true), "the table "+s.render(after, true)); err != nil {
		return err
	}
	return s.checkRaw(ctx, tx, cell, s.untouched(before, after, args))
}

func (s *session) checkSpared(ctx context.Context, tx *oracle.Tx, queries reflect.Value, cell Cell, args []any) error {
	_, err := onEngine(ctx, queries, cell.Func, args)
	if err != nil && s.engine == testdb.Postgres {
		return nil // the error has undone the transaction
	}
	return s.checkRaw(ctx, tx, cell, []int64{cell.Spares})
}

// untouched returns the ids of the rows that a write has not assigned. A row
// that may have been assigned the value that it had is not among them.
func (s *session) untouched(before, after reflect.Value, args []any) []int64 {
	var given []string
	for _, arg := range args {
		v := reflect.ValueOf(arg)
		if v.Type() == before.Type().Elem() {
			v = v.FieldByName("V")
		}
		given = append(given, s.render(v, false))
	}
	now := s.valuesByID(after)
	var ids []int64
	for id, value := range s.valuesByID(before) {
		if id > TameRows && now[id] == value && !slices.Contains(given, value) {
			ids = append(ids, id)
		}
	}
	slices.Sort(ids)
	return ids
}

func (s *session) valuesByID(rows reflect.Value) map[int64]string {
	values := map[int64]string{}
	for _, row := range rows.Seq2() {
		values[row.FieldByName("ID").Int()] = s.render(row.FieldByName("V"), false)
	}
	return values
}

func (s *session) checkRaw(ctx context.Context, tx *oracle.Tx, cell Cell, untouched []int64) error {
	now, err := s.readRaw(ctx, tx)
	if err != nil {
		return err
	}
	for _, id := range slices.Sorted(maps.Keys(s.stored)) {
		old := s.stored[id]
		text, exists := now[id]
		if !exists {
			text = "no row"
		}
		changed := slices.Contains(untouched, id) && text != old
		lost := strings.Contains(old, cell.Keeps) && !strings.Contains(text, cell.Keeps)
		if changed || lost {
			return mismatch{fmt.Sprintf("row %d stored as %q", id, text), fmt.Sprintf("what it kept of %q", old)}
		}
	}
	return nil
}

func (s *session) readRaw(ctx context.Context, tx *oracle.Tx) (map[int64]string, error) {
	return tx.TextsByID(ctx, "SELECT id, coalesce("+rawText[s.engine]+", 'NULL') FROM "+s.batch.Table)
}
