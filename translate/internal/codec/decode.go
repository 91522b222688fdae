package codec

import (
	"encoding/binary"
	"errors"
	"go/constant"
	"go/token"
	"math/big"
	"reflect"
	"strconv"
)

var errDamaged = errors.New("the encoded tree is truncated or damaged")

// Decode is the inverse of Encode. It fails if data is not what Encode gave for a T.
func Decode[T any](data []byte) (*T, error) {
	end := len(data) - checksumSize
	if end < 0 || binary.BigEndian.Uint32(data[end:]) != checksum(data[:end]) {
		return nil, errDamaged
	}
	var root *T
	d := decoder{in: data[:end]}
	d.value(reflect.ValueOf(&root).Elem())
	if d.failed || len(d.in) > 0 {
		return nil, errDamaged
	}
	return root, nil
}

type decoder struct {
	in     []byte
	failed bool // once it is set, nothing more is read

	// These hold what has been read, for later references to it.
	pointers []reflect.Value
	strings  []string
}

// check notes a failure unless ok, and reports whether decoding can go on.
func (d *decoder) check(ok bool) bool {
	if !ok {
		d.failed = true
	}
	return !d.failed
}

// int64 reads a number. After a failure it gives absent, which ends every recursion.
func (d *decoder) int64() int64 {
	n, size := binary.Varint(d.in)
	if !d.check(size > 0) {
		return absent
	}
	d.in = d.in[size:]
	return n
}

func (d *decoder) int() int { return int(d.int64()) }

func (d *decoder) string() string {
	number := d.int()
	if number == absent || !d.check(0 <= number && number <= len(d.strings)) {
		return ""
	}
	if number != firstUse {
		return d.strings[number-1]
	}
	size := d.int()
	if !d.check(0 <= size && size <= len(d.in)) {
		return ""
	}
	s := string(d.in[:size])
	d.in = d.in[size:]
	d.strings = append(d.strings, s)
	return s
}

// value reads into v.
func (d *decoder) value(v reflect.Value) {
	if isPosition(v.Type()) {
		return
	}
	switch v.Kind() {
	case reflect.Bool:
		v.SetBool(d.int() == 1)
	case reflect.String:
		v.SetString(d.string())
	case reflect.Uint8:
		v.SetUint(uint64(d.int()))
	case reflect.Struct:
		for i := range v.NumField() {
			d.value(v.Field(i))
		}
	case reflect.Slice, reflect.Pointer, reflect.Interface:
		d.nilable(v)
	default:
		v.SetInt(d.int64())
	}
}

func (d *decoder) nilable(v reflect.Value) {
	n := d.int()
	if n == absent || !d.check(n >= 0) {
		return
	}
	switch {
	case v.Kind() == reflect.Slice:
		d.slice(v, n)
	case v.Type() == constantType:
		v.Set(reflect.ValueOf(d.constant(constant.Kind(n))))
	case v.Kind() == reflect.Interface:
		d.node(v, n)
	default:
		d.pointer(v, n)
	}
}

func (d *decoder) slice(v reflect.Value, length int) {
	if !d.check(length <= len(d.in)) { // each element takes at least one byte
		return
	}
	v.Set(reflect.MakeSlice(v.Type(), length, length))
	for i := range length {
		d.value(v.Index(i))
	}
}

func (d *decoder) node(v reflect.Value, index int) {
	if !d.check(index < len(nodeTypes) && nodeTypes[index].Implements(v.Type())) {
		return
	}
	node := reflect.New(nodeTypes[index]).Elem()
	d.value(node)
	v.Set(node)
}

func (d *decoder) pointer(v reflect.Value, number int) {
	if number != firstUse {
		if d.check(number <= len(d.pointers) && d.pointers[number-1].Type() == v.Type()) {
			v.Set(d.pointers[number-1])
		}
		return
	}
	// The pointer gets its number first, because its content may refer back to it.
	fresh := reflect.New(v.Type().Elem())
	d.pointers = append(d.pointers, fresh)
	v.Set(fresh)
	d.value(fresh.Elem())
}

func (d *decoder) constant(kind constant.Kind) constant.Value {
	switch kind {
	case constant.Bool:
		return constant.MakeBool(d.string() == "true")
	case constant.String:
		return constant.MakeString(d.string())
	case constant.Complex:
		re := d.number(constant.Kind(d.int()))
		im := d.number(constant.Kind(d.int()))
		return constant.BinaryOp(re, token.ADD, constant.MakeImag(im))
	}
	return d.number(kind)
}

// number reads an integer, a float, or the unknown value that a type error leaves.
func (d *decoder) number(kind constant.Kind) constant.Value {
	text := d.string()
	switch kind {
	case constant.Int:
		n, ok := new(big.Int).SetString(text, 10)
		if d.check(ok) {
			return constant.Make(n)
		}
	case constant.Float:
		f, err := strconv.ParseFloat(text, 64)
		if d.check(err == nil) {
			return constant.MakeFloat64(f)
		}
	}
	return constant.MakeUnknown()
}
