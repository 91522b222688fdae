package oracle

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"reflect"

	"github.com/linqvet/linqvet/linq"
)

// reordered returns rows with its tables as they are for round 0, reversed for
// round 1, and otherwise shuffled.
func reordered[Rows any](rows Rows, round int) Rows {
	r := rand.New(rand.NewPCG(uint64(round), 0))
	for _, table := range reflect.ValueOf(&rows).Elem().Fields() {
		table.Set(reflect.AppendSlice(reflect.Zero(table.Type()), table))
		swap := reflect.Swapper(table.Interface())
		n := table.Len()
		if round == 1 {
			for i := range n / 2 {
				swap(i, n-1-i)
			}
		} else if round > 1 {
			r.Shuffle(n, swap)
		}
	}
	return rows
}

// freshTables returns new tables in the order of a round.
func (db *Database[Rows, DB]) freshTables(round int) DB {
	return db.schema.InMemory(reordered(db.rows, round))
}

// tablesFor returns the tables that c runs on in a round. Reads share theirs.
func (db *Database[Rows, DB]) tablesFor(c Case, round int) DB {
	if c.Writes {
		return db.freshTables(round)
	}
	for len(db.shared) <= round {
		db.shared = append(db.shared, db.freshTables(len(db.shared)))
	}
	return db.shared[round]
}

// inMemory runs the query function once for each round.
func (db *Database[Rows, DB]) inMemory(c Case, call Call, rounds int) []outcome {
	outcomes := make([]outcome, rounds)
	for round := range outcomes {
		tables := db.tablesFor(c, round)
		o := &outcomes[round]
		args := call.Args()
		run := func() (err error) {
			defer func() {
				switch p := recover().(type) {
				case nil:
				case error:
					err = fmt.Errorf("%w: %w", errPanic, p)
				default:
					err = fmt.Errorf("%w: %v", errPanic, p)
				}
			}()
			f := reflect.ValueOf(c.Func)
			o.values, err = Invoke(f, asSchema(reflect.ValueOf(tables), f.Type().In(0)), args)
			o.isQuery = returnsQuery(f.Type())
			if o.isQuery && err == nil {
				o.values = o.values[0].MethodByName("Slice").Call(nil)
			}
			return err
		}
		if err := linq.Atomic(tables, run); err != nil {
			o.failure = describe(err)
		}
		o.args = Render(args)
		if c.Writes {
			o.tables = renderTables(db.schema.Contents(tables))
		}
	}
	return outcomes
}

var errPanic = errors.New("panic in memory")

func returnsQuery(f reflect.Type) bool {
	return f.NumOut() > 0 && f.Out(0).PkgPath() == reflect.TypeFor[linq.Query[int]]().PkgPath()
}

// asSchema returns those of the tables that another schema struct has.
func asSchema(tables reflect.Value, schema reflect.Type) reflect.Value {
	v := reflect.New(schema).Elem()
	for f, table := range v.Fields() {
		table.Set(tables.FieldByName(f.Name))
	}
	return v
}

// Invoke calls f, and splits off its last result if that is an error.
func Invoke(f, first reflect.Value, args []any) ([]reflect.Value, error) {
	in := []reflect.Value{first}
	for _, arg := range args {
		in = append(in, reflect.ValueOf(arg))
	}
	call := f.Call
	if f.Type().IsVariadic() {
		call = f.CallSlice
	}
	out := call(in)
	last := len(out) - 1
	if last < 0 || out[last].Type() != reflect.TypeFor[error]() {
		return out, nil
	}
	err, _ := reflect.TypeAssert[error](out[last])
	return out[:last], err
}

func renderTables(rows any) map[string]string {
	tables := map[string]string{}
	for f, table := range reflect.ValueOf(rows).Fields() {
		tables[f.Name] = renderTable(table)
	}
	return tables
}
