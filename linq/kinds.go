package linq

import (
	"database/sql"
	"database/sql/driver"
	"fmt"
	"reflect"
	"strings"
	"time"
)

var (
	timeType    = reflect.TypeFor[time.Time]()
	scannerType = reflect.TypeFor[sql.Scanner]()
	valuerType  = reflect.TypeFor[driver.Valuer]()
)

// isTime reports whether t is time.Time or a type defined on it.
func isTime(t reflect.Type) bool {
	return t == timeType || t.Kind() == reflect.Struct && t.ConvertibleTo(timeType)
}

func timeOf(v reflect.Value) time.Time {
	instant, _ := reflect.TypeAssert[time.Time](v.Convert(timeType))
	return instant
}

func isBytes(t reflect.Type) bool {
	return t.Kind() == reflect.Slice && t.Elem().Kind() == reflect.Uint8
}

// isSQLNull reports whether t is sql.Null[T], sql.NullString or one of their
// kin, which all consist of a payload and Valid.
func isSQLNull(t reflect.Type) bool {
	return t.Kind() == reflect.Struct && t.PkgPath() == "database/sql" && strings.HasPrefix(t.Name(), "Null")
}

// payloadOf returns what a pointer or a sql.Null holds, if anything.
func payloadOf(v reflect.Value) (payload reflect.Value, ok bool) {
	if v.Kind() == reflect.Pointer {
		return v.Elem(), !v.IsNil()
	}
	return v.Field(0), v.Field(1).Bool()
}

// convertsItself reports whether t decides on its own how it is stored.
func convertsItself(t reflect.Type) bool {
	p := reflect.PointerTo(t)
	return p.Implements(scannerType) || p.Implements(valuerType)
}

// field returns field i of the addressable struct v, usable even if it is
// unexported: keys and schemas are often local types with lower-case fields.
func field(v reflect.Value, i int) reflect.Value {
	f := v.Field(i)
	if f.CanInterface() {
		return f
	}
	return reflect.NewAt(f.Type(), f.Addr().UnsafePointer()).Elem()
}

// addressable returns a shallow copy of v that can be set.
func addressable(v reflect.Value) reflect.Value {
	c := reflect.New(v.Type()).Elem()
	c.Set(v)
	return c
}

// maxDepth turns a cyclic value into a panic, since a stack overflow cannot be recovered.
const maxDepth = 10_000

func checkDepth(depth int, t reflect.Type) {
	if depth > maxDepth {
		panic(fmt.Sprintf("linq: a value that holds a %v is cyclic or nested too deeply", t))
	}
}
