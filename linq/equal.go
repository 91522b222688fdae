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
	encoder encoder
	value   T // the value being encoded, here so that it is allocated once
	buf     []byte
}

func (n *numbering[T]) encode(value T, onlyLooks bool) {
	n.value = value
	n.encoder.onlyLooks = onlyLooks
	n.buf = n.encoder.appendIdentity(n.buf[:0], reflect.ValueOf(&n.value).Elem(), 0)
}

func (n *numbering[T]) add(value T) (number int, isNew bool) {
	n.encode(value, false)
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
	n.encode(value, true)
	_, ok := n.numbers[string(n.buf)]
	return ok
}

// An encoder turns values into identities. Only those of one encoder can be
// compared, because it numbers the values that have an Equal method as it meets them.
type encoder struct {
	classes   map[reflect.Type]*classSet
	onlyLooks bool // a value that equals none so far is not remembered
}

// classOf returns the number of the values that equal v by their method.
func (e *encoder) classOf(v reflect.Value, methods comparison) int {
	set := e.classes[v.Type()]
	if set == nil {
		if e.classes == nil {
			e.classes = map[reflect.Type]*classSet{}
		}
		set = &classSet{comparison: methods}
		e.classes[v.Type()] = set
	}
	number := set.find(v)
	if number == 0 && !e.onlyLooks {
		return set.add(v)
	}
	return number
}

// appendIdentity appends bytes that are the same for two values of one type
// exactly when the values are equal. No encoding is a prefix of another, so
// they can be concatenated. v must be addressable.
func (e *encoder) appendIdentity(b []byte, v reflect.Value, depth int) []byte {
	t := v.Type()
	checkDepth(depth, t)
	depth++
	if methods := comparisonOf(t); methods.equal != nil {
		return binary.AppendUvarint(b, uint64(e.classOf(v, methods)))
	}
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
	case isNullable(t):
		payload, ok := payloadOf(v)
		b = appendFlag(b, ok)
		if ok {
			b = e.appendIdentity(b, payload, depth)
		}
		return b
	case kind == reflect.Interface:
		b = appendFlag(b, !v.IsNil())
		if !v.IsNil() {
			// The descriptor's address tells apart types of the same name.
			b = binary.AppendUvarint(b, uint64(reflect.ValueOf(v.Elem().Type()).Pointer()))
			b = e.appendIdentity(b, addressable(v.Elem()), depth)
		}
		return b
	case kind == reflect.Struct:
		for i := range t.NumField() {
			b = e.appendIdentity(b, field(v, i), depth)
		}
		return b
	case kind == reflect.Slice || kind == reflect.Array:
		b = appendLen(b, v)
		for i := range v.Len() {
			b = e.appendIdentity(b, v.Index(i), depth)
		}
		return b
	case kind == reflect.Map:
		var entries []string
		for key, value := range v.Seq2() {
			entry := e.appendIdentity(nil, addressable(key), depth)
			entries = append(entries, string(e.appendIdentity(entry, addressable(value), depth)))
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
