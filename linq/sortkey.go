package linq

import (
	"cmp"
	"fmt"
	"reflect"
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
	)
}

// sortKeys returns the function that gives a K its key. It panics at once if K
// has no order, so that the mistake shows on an empty table too.
func sortKeys[K any](operator string) func(K) sortKey {
	t := reflect.TypeFor[K]()
	fill := keyFiller(t)
	if fill == nil {
		panic(fmt.Sprintf("linq: %s cannot order values of type %v: "+
			"use a bool, number, string, bytes, time.Time or type with a Compare method, or a nullable form of one", operator, t))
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
	}
	return nil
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
