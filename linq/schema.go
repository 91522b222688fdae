package linq

import (
	"fmt"
	"reflect"
)

// This file reaches the tables of a schema struct, whatever their row types.

// A tableField is a Query of any row type.
type tableField interface {
	stored() *store // nil if it has none
	filled() reflect.Value
	frozen(committed map[*store][]stored) reflect.Value
}

var queryPackage = reflect.TypeFor[place]().PkgPath()

// withTables returns a copy of schema, in which each table has the value that replace gives for it.
// schema is a schema struct or a pointer to one. The tables of embedded structs count too.
func withTables[S any](schema S, replace func(tableField) reflect.Value) S {
	v := valueAt(&schema)
	inner := v
	for inner.Kind() == reflect.Pointer || inner.Kind() == reflect.Interface {
		inner = inner.Elem()
	}
	if inner.Kind() != reflect.Struct {
		panic(fmt.Sprintf("linq: Atomic takes a schema struct or a non-nil pointer to one, not this %T", schema))
	}
	replaceTables(v, replace, 0)
	return schema
}

// replaceTables changes the addressable v, but nothing that v pointed to.
func replaceTables(v reflect.Value, replace func(tableField) reflect.Value, depth int) {
	t := v.Type()
	checkDepth(depth, t)
	switch {
	case t.Kind() == reflect.Interface && !v.IsNil():
		copied := addressable(v.Elem())
		replaceTables(copied, replace, depth+1)
		v.Set(copied)
	case t.Kind() == reflect.Pointer && !v.IsNil():
		copied := addressable(v.Elem())
		replaceTables(copied, replace, depth+1)
		v.Set(copied.Addr())
	case t.Kind() != reflect.Struct:
	case t.PkgPath() == queryPackage: // this leaves out a struct that only embeds a table
		if query, ok := reflect.TypeAssert[tableField](v); ok {
			v.Set(replace(query))
		}
	default:
		for i := range t.NumField() {
			if mayHoldTables(t.Field(i)) {
				replaceTables(field(v, i), replace, depth+1)
			}
		}
	}
}

func mayHoldTables(f reflect.StructField) bool {
	t := f.Type
	if t.Kind() == reflect.Pointer {
		t = t.Elem()
	}
	return t.Kind() == reflect.Struct && (f.Anonymous || t.PkgPath() == queryPackage)
}

// tablesOf returns the stores of a schema's tables.
func tablesOf[S any](schema S) (tables []*store) {
	withTables(schema, func(query tableField) reflect.Value {
		if t := query.stored(); t != nil {
			tables = append(tables, t)
		}
		return reflect.ValueOf(query)
	})
	return tables
}

func (q Query[T]) stored() *store { return q.store }

// filled returns q, or an empty table if q is zero.
//
//go:noinline
func (q Query[T]) filled() reflect.Value {
	if q.run == nil {
		q = Of[T]()
	}
	return reflect.ValueOf(q)
}

// frozen returns a table with the rows that committed has for q, or else with those that q has now.
//
//go:noinline
func (q Query[T]) frozen(committed map[*store][]stored) reflect.Value {
	if q.isTable {
		rows, isBeingWritten := committed[q.store]
		if !isBeingWritten {
			rows = q.store.snapshot()
		}
		q.run = scan[T](q.store, func() []stored { return rows })
	}
	return reflect.ValueOf(q)
}

// checkpoint returns a function that restores the rows that the table has now.
func (s *store) checkpoint() (restore func()) {
	var restoreLocked func()
	s.writer.do(func() { restoreLocked = s.save() })
	return func() { s.writer.do(restoreLocked) }
}
