package oracle

import (
	"context"
	"fmt"
	"maps"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/linqvet/linqvet/internal/test/testdb"
	"github.com/linqvet/linqvet/linq/linqrt"
)

const (
	// A few orders of the tables' rows show what a query promises. They may
	// agree by chance, so a mismatch counts only if many more agree too.
	fewRounds, manyRounds = 3, 100

	patience = 30 * time.Second
)

func (db *Database[Rows, DB]) connect() {
	record := linqrt.WithHook(func(_ context.Context, e linqrt.Event) func(error) {
		e.Args = slices.Clone(e.Args)
		db.sent = append(db.sent, e)
		return nil
	})
	pool := db.client.Pool()
	constructors := db.schema.Constructors[string(db.Engine)]
	switch {
	case db.posesAsMySQL:
		pool = reflect.ValueOf(testdb.AsMySQL{DB: db.client.SQL})
	case db.client.Pgx != nil:
		constructors = db.schema.Constructors[NativePgx]
	}
	args := []reflect.Value{pool, reflect.ValueOf(record)}
	for _, constructor := range constructors {
		db.queries = append(db.queries, reflect.ValueOf(constructor).Call(args)[0])
	}
}

// method returns the generated twin of a function, in tx unless that is nil.
// It is invalid if the function's schema leaves this engine out.
func (db *Database[Rows, DB]) method(name string, tx *Tx) reflect.Value {
	name = strings.ToUpper(name[:1]) + name[1:]
	for _, queries := range db.queries {
		if !queries.MethodByName(name).IsValid() {
			continue
		}
		if tx != nil {
			queries = tx.Join(queries)
		}
		return queries.MethodByName(name)
	}
	return reflect.Value{}
}

// Check fails the test unless every call of c gives the same on the engine as in memory.
func (db *Database[Rows, DB]) Check(t *testing.T, c Case) {
	t.Helper()
	if !db.method(c.Name, nil).IsValid() {
		if reflect.TypeOf(c.Func).In(0) == reflect.TypeFor[DB]() {
			t.Errorf("%s has no generated method", c.Name)
		}
		return
	}
	for _, call := range c.Calls {
		memory := db.inMemory(c, call, fewRounds)
		if got := memory[0].String(); call.Want != "" && got != call.Want {
			t.Errorf("%s%s in memory:\n got %s\nwant %s", c.Name, call.Text, got, call.Want)
		}
		compare := func(way string, got outcome) {
			t.Helper()
			if difference(c, memory, got) == "" {
				return
			}
			if text := difference(c, db.inMemory(c, call, manyRounds), got); text != "" {
				t.Errorf("%s%s%s:\n%s\n%s\n%s", c.Name, call.Text, way, text, db.transcript(), c.Source)
			}
		}
		got := db.onEngine(t, c, call, nil)
		compare("", got)
		if c.Writes {
			db.restore(t, c, got.tables)
		}
		if db.Brief || t.Failed() {
			continue
		}
		switch {
		case !c.Writes && got.isQuery:
			compare(" as a stream", db.streamed(t, c, call))
		case c.Writes && got.failure != duplicateKey: // which would end a transaction of PostgreSQL
			compare(" in a transaction", db.inTransaction(t, c, call))
		}
	}
}

func difference(c Case, memory []outcome, got outcome) string {
	p, err := promiseOf(memory, c.AnyOrder)
	if err != nil {
		return err.Error()
	}
	want := memory[0]
	if !p.keptBy(got) {
		return fmt.Sprintf(" got %.3000s\nwant %.3000s", got, want)
	}
	if got.args != want.args {
		return fmt.Sprintf("the arguments afterwards:\n got %.3000s\nwant %.3000s", got.args, want.args)
	}
	for _, name := range slices.Sorted(maps.Keys(want.tables)) {
		if got.tables[name] != want.tables[name] {
			return fmt.Sprintf("%s afterwards:\n got %.3000s\nwant %.3000s", name, got.tables[name], want.tables[name])
		}
	}
	return ""
}

func (db *Database[Rows, DB]) transcript() string {
	var b strings.Builder
	for _, s := range db.sent {
		if s.Query != "contents" {
			fmt.Fprintf(&b, "%.20000s\n-- %.300s\n", s.SQL, fmt.Sprint(s.Args))
		}
	}
	return b.String()
}

func (db *Database[Rows, DB]) onEngine(t *testing.T, c Case, call Call, tx *Tx) (o outcome) {
	t.Helper()
	ctx, cancel := context.WithTimeout(t.Context(), patience)
	defer cancel()
	defer func() {
		if p := recover(); p != nil {
			o.failure = fmt.Sprint("panic in the generated method: ", p)
		}
	}()
	db.sent = nil
	args := call.Args()
	values, err := Invoke(db.method(c.Name, tx), reflect.ValueOf(ctx), args)
	o = outcome{values: values, args: Render(args), isQuery: returnsQuery(reflect.TypeOf(c.Func))}
	if err != nil {
		o.failure = describe(err)
	}
	if c.Writes {
		contents, err := Invoke(db.method("contents", tx), reflect.ValueOf(ctx), nil)
		if err != nil {
			t.Fatalf("%s%s gave %s, and then: %v\n%s\n%s", c.Name, call.Text, o, err, db.transcript(), c.Source)
		}
		o.tables = renderTables(contents[0].Interface())
	}
	return o
}

func (db *Database[Rows, DB]) streamed(t *testing.T, c Case, call Call) outcome {
	db.sent = nil
	args := call.Args()
	seq, _ := Invoke(db.method(c.Name+"Seq", nil), reflect.ValueOf(t.Context()), args)
	rows := reflect.Zero(db.method(c.Name, nil).Type().Out(0))
	for row, err := range seq[0].Seq2() {
		if !err.IsNil() {
			return outcome{failure: describe(err.Interface().(error)), args: Render(args)}
		}
		rows = reflect.Append(rows, row)
	}
	return outcome{values: []reflect.Value{rows}, isQuery: true, args: Render(args)}
}

func (db *Database[Rows, DB]) inTransaction(t *testing.T, c Case, call Call) outcome {
	t.Helper()
	tx, err := db.client.Begin(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	defer func() {
		if err := tx.Rollback(); err != nil {
			t.Errorf("%s%s ended the caller's transaction: %v", c.Name, call.Text, err)
		}
		db.restore(t, c, nil)
	}()
	return db.onEngine(t, c, call, tx)
}

// CheckIndex fails the test unless the engine's plan for each call looks rows up through c.Index.
func (db *Database[Rows, DB]) CheckIndex(t *testing.T, c Case) {
	t.Helper()
	for _, call := range c.Calls {
		if o := db.onEngine(t, c, call, nil); o.failure != "" || o.values[0].Len() == 0 {
			t.Fatalf("%s%s gave %s, and no rows", c.Name, call.Text, o)
		}
		if err := UsesIndex(t.Context(), db.DB.DB, db.Engine, db.sent[0], c.Index); err != nil {
			t.Errorf("%s%s: %v\n%s", c.Name, call.Text, err, db.transcript())
		}
	}
}
