// Package codec turns trees into bytes and back, for analysis facts.
//
// encoding/gob would not do: it loses the identity of variables and labels,
// and cannot follow the cycles in recursive types. Positions are left out,
// because they mean nothing to another process.
package codec

import (
	"encoding/binary"
	"go/constant"
	"go/token"
	"math/big"
	"reflect"
	"slices"
	"strconv"

	"github.com/linqvet/linqvet/translate/tree"
)

// nodes lists the types that stand behind the interfaces of a parsed tree.
var nodes = func() (types []reflect.Type) {
	for _, node := range []any{
		&tree.Const{}, &tree.Zero{}, &tree.Ref{}, &tree.Global{}, &tree.Func{}, &tree.MethodValue{},
		&tree.Field{}, &tree.Call{}, &tree.Builtin{}, &tree.Unary{}, &tree.Binary{}, &tree.Convert{},
		&tree.Assert{}, &tree.Index{}, &tree.Slice{}, &tree.Composite{}, &tree.Lambda{}, &tree.Cond{},
		&tree.Let{}, &tree.Opaque{}, &tree.Declare{}, &tree.Assign{}, &tree.Do{}, &tree.If{}, &tree.For{},
		&tree.Range{}, &tree.Block{}, &tree.Branch{}, &tree.Return{}, &tree.Unsupported{},
	} {
		types = append(types, reflect.TypeOf(node))
	}
	return types
}()

var (
	posType      = reflect.TypeFor[token.Pos]()
	originType   = reflect.TypeFor[tree.Origin]()
	constantType = reflect.TypeFor[constant.Value]()
)

// Encode returns root as bytes, or false if they would be more than limit.
func Encode[T any](root *T, limit int) ([]byte, bool) {
	e := encoder{limit: limit, pointers: map[any]int{}, strings: map[string]int{}}
	e.value(reflect.ValueOf(root))
	return e.out, len(e.out) <= limit
}

// Decode is the inverse of Encode.
func Decode[T any](data []byte) *T {
	var root *T
	d := decoder{in: data}
	d.value(reflect.ValueOf(&root).Elem())
	return root
}

type encoder struct {
	out      []byte
	limit    int
	pointers map[any]int
	strings  map[string]int
}

func (e *encoder) int(n int) { e.out = binary.AppendVarint(e.out, int64(n)) }

// shared writes 0 for a new key and else its number, and reports whether it is new.
func shared[K comparable](e *encoder, seen map[K]int, key K) bool {
	id := seen[key]
	if e.int(id); id == 0 {
		seen[key] = len(seen) + 1
	}
	return id == 0
}

func (e *encoder) string(s string) {
	if s == "" {
		e.int(-1)
	} else if shared(e, e.strings, s) {
		e.int(len(s))
		e.out = append(e.out, s...)
	}
}

func (e *encoder) value(v reflect.Value) {
	if t := v.Type(); t == posType || t == originType || len(e.out) > e.limit {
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
		e.reference(v)
	default:
		e.out = binary.AppendVarint(e.out, v.Int())
	}
}

func (e *encoder) reference(v reflect.Value) {
	switch {
	case v.IsNil():
		e.int(-1)
	case v.Kind() == reflect.Slice:
		e.int(v.Len())
		for i := range v.Len() {
			e.value(v.Index(i))
		}
	case v.Type() == constantType:
		e.constant(v.Interface().(constant.Value))
	case v.Kind() == reflect.Interface:
		e.int(slices.Index(nodes, v.Elem().Type()))
		e.value(v.Elem())
	case shared(e, e.pointers, v.Interface()):
		e.value(v.Elem())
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

type decoder struct {
	in       []byte
	pointers []reflect.Value
	strings  []string
}

func (d *decoder) int64() int64 {
	n, size := binary.Varint(d.in)
	d.in = d.in[size:]
	return n
}

func (d *decoder) int() int { return int(d.int64()) }

func (d *decoder) string() string {
	id := d.int()
	if id < 0 {
		return ""
	}
	if id == 0 {
		size := d.int()
		d.strings, d.in = append(d.strings, string(d.in[:size])), d.in[size:]
		id = len(d.strings)
	}
	return d.strings[id-1]
}

func (d *decoder) value(v reflect.Value) {
	if t := v.Type(); t == posType || t == originType {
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
		d.reference(v, d.int())
	default:
		v.SetInt(d.int64())
	}
}

func (d *decoder) reference(v reflect.Value, n int) {
	switch {
	case n < 0:
	case v.Kind() == reflect.Slice:
		v.Set(reflect.MakeSlice(v.Type(), n, n))
		for i := range n {
			d.value(v.Index(i))
		}
	case v.Type() == constantType:
		v.Set(reflect.ValueOf(d.constant(constant.Kind(n))))
	case v.Kind() == reflect.Interface:
		node := reflect.New(nodes[n]).Elem()
		d.value(node)
		v.Set(node)
	case n > 0:
		v.Set(d.pointers[n-1])
	default:
		fresh := reflect.New(v.Type().Elem())
		d.pointers = append(d.pointers, fresh)
		v.Set(fresh)
		d.value(fresh.Elem())
	}
}

func (d *decoder) constant(kind constant.Kind) constant.Value {
	if kind == constant.Complex {
		re := d.constant(constant.Kind(d.int()))
		return constant.BinaryOp(re, token.ADD, constant.MakeImag(d.constant(constant.Kind(d.int()))))
	}
	switch text := d.string(); kind {
	case constant.Bool:
		return constant.MakeBool(text == "true")
	case constant.String:
		return constant.MakeString(text)
	case constant.Int:
		n, _ := new(big.Int).SetString(text, 10)
		return constant.Make(n)
	case constant.Float:
		f, _ := strconv.ParseFloat(text, 64)
		return constant.MakeFloat64(f)
	}
	return constant.MakeUnknown()
}
