package linq

import (
	"context"
	"errors"
	"fmt"
	"reflect"
	"strings"
	"sync"
)

// A Memory runs query functions on tables in memory, as a database would run their SQL.
// It is what the generated NewMemory is built on, which programs should call instead.
//
// Writers take turns. A reader never waits, and sees no write that is yet to be committed.
type Memory[S any] struct {
	schema S
	*isolation
}

// isolation keeps apart the calls on one set of tables, through whichever [Memory] they come.
type isolation struct {
	turn chan struct{} // holds a value while a writer runs

	mu        sync.Mutex
	committed map[*store][]stored // while a writer runs, the rows that each of its tables had before; else nil
}

// sharing guards the field isolation of every store.
var sharing sync.Mutex

// NewMemory returns a Memory on the tables of a schema struct. It makes an empty table for each that is zero.
func NewMemory[S any](schema S) *Memory[S] {
	m := &Memory[S]{schema: withTables(schema, tableField.filled)}
	sharing.Lock()
	defer sharing.Unlock()
	tables := tablesOf(m.schema)
	m.isolation = &isolation{turn: make(chan struct{}, 1)}
	for _, t := range tables {
		if t.isolation != nil {
			m.isolation = t.isolation
		}
	}
	for _, t := range tables {
		t.isolation = m.isolation
	}
	return m
}

// Read calls f, the named query function, on the tables as they were last committed.
func (m *Memory[S]) Read(ctx context.Context, query string, f func(S) error) error {
	m.mu.Lock()
	frozen := withTables(m.schema, func(t tableField) reflect.Value { return t.frozen(m.committed) })
	m.mu.Unlock()
	return runQuery(ctx, query, func() error { return f(frozen) })
}

// Write calls f, the named query function, once no other writer runs. Its writes are
// undone if it returns an error or panics, or if ctx is cancelled.
func (m *Memory[S]) Write(ctx context.Context, query string, f func(S) error) error {
	select {
	case m.turn <- struct{}{}:
	case <-ctx.Done():
		return queryError(query, ctx.Err())
	}
	defer func() { <-m.turn }()

	committed := map[*store][]stored{}
	for _, t := range tablesOf(m.schema) {
		committed[t] = t.snapshot()
	}
	m.setCommitted(committed)
	defer m.setCommitted(nil)
	return Atomic(m.schema, func() error {
		return runQuery(ctx, query, func() error { return f(m.schema) })
	})
}

func (i *isolation) setCommitted(rows map[*store][]stored) {
	i.mu.Lock()
	defer i.mu.Unlock()
	i.committed = rows
}

// runQuery calls f while ctx lasts. Where an operator panics with what a database would report, it returns that.
func runQuery(ctx context.Context, query string, f func() error) (err error) {
	if err := ctx.Err(); err != nil {
		return queryError(query, err)
	}
	defer func() {
		if recovered := recover(); recovered != nil {
			err = queryError(query, refusalOf(recovered))
		}
	}()
	if err := f(); err != nil {
		return err
	}
	if err := ctx.Err(); err != nil {
		return queryError(query, err)
	}
	return nil
}

const messagePrefix = "linq: "

// refusalOf returns a panic of this package as an error. Any other goes on.
func refusalOf(recovered any) error {
	switch p := recovered.(type) {
	case duplicateError:
		return duplicateError(strings.TrimPrefix(string(p), messagePrefix))
	case string:
		if reason, isOurs := strings.CutPrefix(p, messagePrefix); isOurs {
			return errors.New(reason)
		}
	}
	panic(recovered)
}

func queryError(query string, err error) error {
	return fmt.Errorf("%s%s: %w", messagePrefix, query, err)
}
