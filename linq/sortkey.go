package linq

import (
	"cmp"
	"fmt"
	"reflect"
	"slices"
)

// A sortKey holds a value of any ordered type. The keys of one type all use
// the same fields, so comparing every field compares the values.
type sortKey struct {
	present  int // the number of nullable layers that hold a value
	signed   int64
	unsigned uint64
	float    float64
	text     string

	// A value of a type that has Compare or Cmp, and that method.
	value    reflect.Value
	byMethod func(a, b reflect.Value) int

	fields []sortKey // of a struct
}

func (a *sortKey) compare(b *sortKey) int {
	if a.byMethod != nil && b.byMethod != nil {
		return a.byMethod(a.value, b.value)
	}
	return cmp.Or(
		cmp.Compare(a.present, b.present),
		cmp.Compare(a.signed, b.signed),
		cmp.Compare(a.unsigned, b.unsigned),
		cmp.Compare(a.float, b.float),
		cmp.Compare(a.text, b.text),
		slices.CompareFunc(a.fields, b.fields, func(x, y sortKey) int { return x.compare(&y) }),
	)
}

// sortKeys returns the function that gives a K its key. It panics at once if K
// has no order, so that the mistake shows on an empty table too.
func sortKeys[K any](operator string) func(K) sortKey {
	t := reflect.TypeFor[K]()
	fill := keyFiller(t)
	if fill == nil {
		panic(fmt.Sprintf("linq: %s cannot order values of type %v: "+
			"use a bool, number, string, bytes, time.Time or type with a Compare method, or a nullable form or a struct of those", operator, t))
	}
	return func(value K) (key sortKey) {
		fill(&key, reflect.ValueOf(&value).Elem())
		return key
	}
}

// keyFiller returns the function that puts a value of type t into a key, or nil if t has no order.
func keyFiller(t reflect.Type) func(*sortKey, reflect.Value) {
	if compare := comparisonOf(t).compare; compare != nil {
		return func(k *sortKey, v reflect.Value) {
			k.value = addressable(v)
			k.byMethod = compare
		}
	}
	switch zero := reflect.Zero(t); {
	case isNullable(t):
		return nullableFiller(payloadType(t))
	case t.Kind() == reflect.Bool:
		return func(k *sortKey, v reflect.Value) {
			if v.Bool() {
				k.signed = 1
			}
		}
	case zero.CanInt():
		return func(k *sortKey, v reflect.Value) { k.signed = v.Int() }
	case zero.CanUint():
		return func(k *sortKey, v reflect.Value) { k.unsigned = v.Uint() }
	case zero.CanFloat():
		return func(k *sortKey, v reflect.Value) { k.float = v.Float() }
	case t.Kind() == reflect.String:
		return func(k *sortKey, v reflect.Value) { k.text = v.String() }
	case isBytes(t) || isByteArray(t):
		return func(k *sortKey, v reflect.Value) { k.text = string(v.Bytes()) }
	case isTime(t):
		return func(k *sortKey, v reflect.Value) {
			instant := timeOf(v)
			k.signed = instant.Unix()
			k.unsigned = uint64(instant.Nanosecond())
		}
	case t.Kind() == reflect.Struct && !reflect.PointerTo(t).Implements(valuerType):
		return structFiller(t)
	}
	return nil
}

// structFiller is keyFiller for a struct, which sorts by its fields, in order.
func structFiller(t reflect.Type) func(*sortKey, reflect.Value) {
	fills := make([]func(*sortKey, reflect.Value), t.NumField())
	for i := range fills {
		if inner := t.Field(i).Type; inner.Kind() == reflect.Pointer && isPlainStruct(inner.Elem()) {
			return nil // it might lead back to t
		}
		fills[i] = keyFiller(t.Field(i).Type)
		if fills[i] == nil {
			return nil
		}
	}
	return func(k *sortKey, v reflect.Value) {
		v = addressable(v)
		k.fields = make([]sortKey, len(fills))
		for i, fill := range fills {
			fill(&k.fields[i], field(v, i))
		}
	}
}

func isPlainStruct(t reflect.Type) bool {
	for t.Kind() == reflect.Pointer {
		t = t.Elem()
	}
	return t.Kind() == reflect.Struct && !isTime(t) && !isNullable(t) && comparisonOf(t).compare == nil
}

func nullableFiller(payload reflect.Type) func(*sortKey, reflect.Value) {
	fill := keyFiller(payload)
	if fill == nil {
		return nil
	}
	return func(k *sortKey, v reflect.Value) {
		if payload, ok := payloadOf(v); ok {
			k.present++
			fill(k, payload)
		}
	}
}
