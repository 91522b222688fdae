package linq

import (
	"fmt"
	"reflect"
)

// Atomic is the in-memory counterpart of a transaction. It calls f, and if f
// returns an error or panics, it restores every table of schema, which is a
// schema struct or a pointer to one. The tables of embedded structs count too.
//
// Calls may nest. They are not isolated from other goroutines, which see the
// writes of f at once, and whose own writes are undone with them.
func Atomic[S any](schema S, f func() error) error {
	v := valueAt(&schema)
	for v.Kind() == reflect.Pointer || v.Kind() == reflect.Interface {
		v = v.Elem()
	}
	if v.Kind() != reflect.Struct {
		panic(fmt.Sprintf("linq: Atomic takes a schema struct or a non-nil pointer to one, not this %T", schema))
	}
	restores := checkpoints(addressable(v), 0)
	defer func() {
		for _, restore := range restores {
			restore()
		}
	}()
	err := f()
	if err == nil {
		restores = nil
	}
	return err
}

// A checkpointer is a table of any row type. Its checkpoint can later restore the rows that it has now.
type checkpointer interface{ checkpoint() (restore func()) }

var queryPackage = reflect.TypeFor[place]().PkgPath()

// checkpoints takes a checkpoint of each table in schema.
func checkpoints(schema reflect.Value, depth int) (restores []func()) {
	t := schema.Type()
	checkDepth(depth, t)
	// Checking the package leaves out structs that only embed a table.
	if table, ok := reflect.TypeAssert[checkpointer](schema); ok && t.PkgPath() == queryPackage {
		return []func(){table.checkpoint()}
	}
	for i := range t.NumField() {
		v := reflect.Indirect(field(schema, i))
		if v.Kind() != reflect.Struct {
			continue
		}
		if isTable := v.Type().PkgPath() == queryPackage; isTable || t.Field(i).Anonymous {
			restores = append(restores, checkpoints(v, depth+1)...)
		}
	}
	return restores
}

func (q Query[T]) checkpoint() (restore func()) {
	s := q.store
	if s == nil {
		return func() {}
	}
	var restoreLocked func()
	s.writer.do(func() { restoreLocked = s.save() })
	return func() { s.writer.do(restoreLocked) }
}
