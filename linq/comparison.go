package linq

import (
	"cmp"
	"reflect"
	"sync"
)

// A comparison has the methods by which a type compares its own values.
// Either is nil if the type lacks it. Their operands must be addressable.
type comparison struct {
	equal   func(a, b reflect.Value) bool
	compare func(a, b reflect.Value) int // -1, 0 or +1
}

var comparisons sync.Map // reflect.Type to comparison

// comparisonOf finds the methods Equal, and Compare or Cmp, of t.
// It gives none for time.Time, whose own would go by the monotonic clock.
func comparisonOf(t reflect.Type) comparison {
	if t.PkgPath() == "" || t == timeType {
		return comparison{}
	}
	if c, ok := comparisons.Load(t); ok {
		return c.(comparison)
	}
	// The names are constants so that the linker can still drop other methods.
	pointer := reflect.PointerTo(t)
	equal, _ := pointer.MethodByName("Equal")
	order, _ := pointer.MethodByName("Compare")
	if !compares[int](order, t) {
		order, _ = pointer.MethodByName("Cmp")
	}
	var c comparison
	if compares[bool](equal, t) {
		c.equal = func(a, b reflect.Value) bool { return call(equal, a, b).Bool() }
	}
	if compares[int](order, t) {
		c.compare = func(a, b reflect.Value) int { return cmp.Compare(call(order, a, b).Int(), 0) }
	}
	comparisons.Store(t, c)
	return c
}

// compares reports whether m, a method of *t, takes a t or a *t and returns an R.
// A method that t gets from an embedded field takes another type.
func compares[R any](m reflect.Method, t reflect.Type) bool {
	if m.Type == nil || m.Type.NumIn() != 2 || m.Type.NumOut() != 1 {
		return false
	}
	operand := m.Type.In(1)
	return (operand == t || operand == reflect.PointerTo(t)) && m.Type.Out(0) == reflect.TypeFor[R]()
}

// call returns a.m(b).
func call(m reflect.Method, a, b reflect.Value) reflect.Value {
	if m.Type.In(1) != b.Type() {
		b = b.Addr()
	}
	return m.Func.Call([]reflect.Value{a.Addr(), b})[0]
}
