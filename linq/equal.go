package linq

import (
	"encoding/binary"
	"fmt"
	"math"
	"reflect"
	"slices"
)

// A numbering gives each distinct value the next number, starting at 0.
type numbering[T any] struct {
	numbers map[string]int
	value   T // the value being encoded, here so that it is allocated once
	buf     []byte
}

func (n *numbering[T]) encode(value T) {
	n.value = value
	n.buf = appendIdentity(n.buf[:0], reflect.ValueOf(&n.value).Elem(), 0)
}

func (n *numbering[T]) add(value T) (number int, isNew bool) {
	n.encode(value)
	if number, ok := n.numbers[string(n.buf)]; ok {
		return number, false
	}
	if n.numbers == nil {
		n.numbers = map[string]int{}
	}
	number = len(n.numbers)
	n.numbers[string(n.buf)] = number
	return number, true
}

func (n *numbering[T]) has(value T) bool {
	n.encode(value)
	_, ok := n.numbers[string(n.buf)]
	return ok
}

// appendIdentity appends bytes that are the same for two values of one type
// exactly when the values are equal. No encoding is a prefix of another, so
// they can be concatenated. v must be addressable.
func appendIdentity(b []byte, v reflect.Value, depth int) []byte {
	t := v.Type()
	checkDepth(depth, t)
	depth++
	switch kind := t.Kind(); {
	case kind == reflect.Bool:
		return appendFlag(b, v.Bool())
	case v.CanInt():
		return binary.AppendVarint(b, v.Int())
	case v.CanUint():
		return binary.AppendUvarint(b, v.Uint())
	case v.CanFloat():
		return appendFloat(b, v.Float())
	case v.CanComplex():
		return appendFloat(appendFloat(b, real(v.Complex())), imag(v.Complex()))
	case kind == reflect.String:
		return append(appendLen(b, v), v.String()...)
	case isBytes(t):
		return append(appendLen(b, v), v.Bytes()...)
	case isTime(t):
		instant := timeOf(v)
		return binary.AppendVarint(binary.AppendVarint(b, instant.Unix()), int64(instant.Nanosecond()))
	case kind == reflect.Pointer || isSQLNull(t):
		payload, ok := payloadOf(v)
		b = appendFlag(b, ok)
		if ok {
			b = appendIdentity(b, payload, depth)
		}
		return b
	case kind == reflect.Interface:
		b = appendFlag(b, !v.IsNil())
		if !v.IsNil() {
			// The descriptor's address tells apart types of the same name.
			b = binary.AppendUvarint(b, uint64(reflect.ValueOf(v.Elem().Type()).Pointer()))
			b = appendIdentity(b, addressable(v.Elem()), depth)
		}
		return b
	case kind == reflect.Struct:
		for i := range t.NumField() {
			b = appendIdentity(b, field(v, i), depth)
		}
		return b
	case kind == reflect.Slice || kind == reflect.Array:
		b = appendLen(b, v)
		for i := range v.Len() {
			b = appendIdentity(b, v.Index(i), depth)
		}
		return b
	case kind == reflect.Map:
		var entries []string
		for key, value := range v.Seq2() {
			entry := appendIdentity(nil, addressable(key), depth)
			entries = append(entries, string(appendIdentity(entry, addressable(value), depth)))
		}
		slices.Sort(entries)
		b = appendLen(b, v)
		for _, entry := range entries {
			b = append(b, entry...)
		}
		return b
	}
	panic(fmt.Sprintf("linq: cannot compare values that hold a %v", t))
}

func appendLen(b []byte, v reflect.Value) []byte { return binary.AppendUvarint(b, uint64(v.Len())) }

func appendFlag(b []byte, flag bool) []byte {
	if flag {
		return append(b, 1)
	}
	return append(b, 0)
}

func appendFloat(b []byte, f float64) []byte {
	switch {
	case f == 0:
		f = 0 // drops the sign
	case math.IsNaN(f):
		f = math.NaN()
	}
	return binary.BigEndian.AppendUint64(b, math.Float64bits(f))
}
