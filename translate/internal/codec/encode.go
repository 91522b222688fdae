package codec

import (
	"encoding/binary"
	"go/constant"
	"reflect"
	"slices"
	"strconv"
)

// Encode returns root as bytes, or false if it needs more than limit of them, not counting the checksum.
func Encode[T any](root *T, limit int) ([]byte, bool) {
	e := encoder{limit: limit, pointers: map[any]int{}, strings: map[string]int{}}
	e.value(reflect.ValueOf(root))
	if e.isFull() {
		return nil, false
	}
	return binary.BigEndian.AppendUint32(e.out, checksum(e.out)), true
}

type encoder struct {
	out   []byte
	limit int

	// These number what has been written, from 1.
	pointers map[any]int
	strings  map[string]int
}

func (e *encoder) isFull() bool { return len(e.out) > e.limit }

func (e *encoder) int(n int) { e.out = binary.AppendVarint(e.out, int64(n)) }

// refer writes a reference to key. If that is its first use, the caller must write the content next.
func refer[K comparable](e *encoder, numbers map[K]int, key K) (isFirst bool) {
	if number, ok := numbers[key]; ok {
		e.int(number)
		return false
	}
	e.int(firstUse)
	numbers[key] = len(numbers) + 1
	return true
}

func (e *encoder) string(s string) {
	if s == "" {
		e.int(absent)
		return
	}
	if refer(e, e.strings, s) {
		e.int(len(s))
		e.out = append(e.out, s...)
	}
}

func (e *encoder) value(v reflect.Value) {
	if isPosition(v.Type()) || e.isFull() {
		return
	}
	switch v.Kind() {
	case reflect.Bool:
		if v.Bool() {
			e.int(1)
		} else {
			e.int(0)
		}
	case reflect.String:
		e.string(v.String())
	case reflect.Uint8:
		e.int(int(v.Uint()))
	case reflect.Struct:
		for i := range v.NumField() {
			e.value(v.Field(i))
		}
	case reflect.Slice, reflect.Pointer, reflect.Interface:
		e.nilable(v)
	default:
		e.out = binary.AppendVarint(e.out, v.Int())
	}
}

func (e *encoder) nilable(v reflect.Value) {
	switch {
	case v.IsNil():
		e.int(absent)
	case v.Kind() == reflect.Slice:
		e.int(v.Len())
		for i := range v.Len() {
			e.value(v.Index(i))
		}
	case v.Type() == constantType:
		e.constant(v.Interface().(constant.Value))
	case v.Kind() == reflect.Interface:
		e.int(slices.Index(nodeTypes, v.Elem().Type()))
		e.value(v.Elem())
	default:
		if refer(e, e.pointers, v.Interface()) {
			e.value(v.Elem())
		}
	}
}

func (e *encoder) constant(c constant.Value) {
	e.int(int(c.Kind()))
	switch c.Kind() {
	case constant.String:
		e.string(constant.StringVal(c))
	case constant.Float:
		f, _ := constant.Float64Val(c)
		e.string(strconv.FormatFloat(f, 'g', -1, 64))
	case constant.Complex:
		e.constant(constant.Real(c))
		e.constant(constant.Imag(c))
	default:
		e.string(c.ExactString())
	}
}
