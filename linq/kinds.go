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

func isByteArray(t reflect.Type) bool {
	return t.Kind() == reflect.Array && t.Elem().Kind() == reflect.Uint8
}

// isSQLNull reports whether t is sql.Null[T], sql.NullString or one of their
// kin, which all consist of a payload and Valid.
func isSQLNull(t reflect.Type) bool {
	return t.Kind() == reflect.Struct && t.PkgPath() == "database/sql" && strings.HasPrefix(t.Name(), "Null")
}

// isLibraryNull reports whether t is one of the two nullable forms outside the
// standard library that the compiler knows, and reads back as it does a sql.Null.
func isLibraryNull(t reflect.Type) bool {
	return t.Name() == "NullDecimal" && t.PkgPath() == "github.com/shopspring/decimal" ||
		t.Name() == "NullUUID" && t.PkgPath() == "github.com/google/uuid"
}

// isNullable reports whether t is a pointer, or a struct like sql.NullString
// from any package: a payload and Valid, with Scan and Value.
func isNullable(t reflect.Type) bool {
	if t.Kind() != reflect.Struct || t.NumField() != 2 {
		return t.Kind() == reflect.Pointer
	}
	valid := t.Field(1)
	// Scan and Value that come from an embedded field know nothing of Valid.
	return valid.Name == "Valid" && valid.Type.Kind() == reflect.Bool && !t.Field(0).Anonymous && scansAndValues(t)
}

// payloadType returns what the nullable form t holds, or t if it is none.
func payloadType(t reflect.Type) reflect.Type {
	switch {
	case t.Kind() == reflect.Pointer:
		return t.Elem()
	case isNullable(t):
		return t.Field(0).Type
	}
	return t
}

// payloadOf returns what the addressable, nullable v holds, if anything.
func payloadOf(v reflect.Value) (payload reflect.Value, ok bool) {
	if v.Kind() == reflect.Pointer {
		return v.Elem(), !v.IsNil()
	}
	return field(v, 0), v.Field(1).Bool()
}

// convertsItself reports whether t decides on its own how it is stored.
func convertsItself(t reflect.Type) bool {
	p := reflect.PointerTo(t)
	return p.Implements(scannerType) || p.Implements(valuerType)
}

func scansAndValues(t reflect.Type) bool {
	p := reflect.PointerTo(t)
	return p.Implements(scannerType) && p.Implements(valuerType)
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
