package linq

import "reflect"

// A copyMode says whether a copy differs from its original.
type copyMode int

const (
	verbatim   copyMode = iota
	normalized          // it has the changes that a trip through a database would make
)

// detach replaces all that the addressable value v refers to with copies.
//
// Unexported fields keep their references: nobody else can write through them,
// and a type may depend on their identity, as netip.Addr does.
func detach(v reflect.Value, mode copyMode, depth int) {
	t := v.Type()
	if isScalar(t.Kind()) {
		return
	}
	checkDepth(depth, t)
	depth++
	if mode == normalized {
		switch {
		case isTime(t):
			v.Set(reflect.ValueOf(timeOf(v).Round(0).UTC()).Convert(t))
			return
		case isSQLNull(t) || isLibraryNull(t):
			if payload, ok := payloadOf(v); !ok {
				payload.SetZero()
				return
			}
		case convertsItself(t):
			mode = verbatim
		case isBytes(t) && v.IsNil() && t != rawJSONType: // empty text is not JSON
			v.Set(reflect.MakeSlice(t, 0, 0))
			return
		}
	}
	switch t.Kind() {
	case reflect.Struct:
		for i := range t.NumField() {
			// An unexported embedded struct may still promote exported fields.
			if v.Field(i).CanSet() || t.Field(i).Anonymous {
				detach(field(v, i), mode, depth)
			}
		}
	case reflect.Array:
		detachElements(v, mode, depth)
	case reflect.Slice:
		if !v.IsNil() {
			v.Set(reflect.AppendSlice(reflect.MakeSlice(t, 0, v.Len()), v))
			detachElements(v, mode, depth)
		}
	case reflect.Pointer:
		if !v.IsNil() {
			v.Set(detached(v.Elem(), mode, depth).Addr())
		}
	case reflect.Interface:
		if !v.IsNil() {
			v.Set(detached(v.Elem(), mode, depth))
		}
	case reflect.Map:
		if !v.IsNil() {
			entries := reflect.MakeMapWithSize(t, v.Len())
			for key, value := range v.Seq2() {
				entries.SetMapIndex(key, detached(value, mode, depth))
			}
			v.Set(entries)
		}
	}
}

func detached(v reflect.Value, mode copyMode, depth int) reflect.Value {
	c := addressable(v)
	detach(c, mode, depth)
	return c
}

func detachElements(v reflect.Value, mode copyMode, depth int) {
	if isScalar(v.Type().Elem().Kind()) {
		return
	}
	for i := range v.Len() {
		detach(v.Index(i), mode, depth)
	}
}

func isScalar(k reflect.Kind) bool { return k <= reflect.Complex128 || k == reflect.String }

// sharesMemory reports whether assigning a t may leave something for detach to copy.
func sharesMemory(t reflect.Type) bool {
	switch t.Kind() {
	case reflect.Array:
		return sharesMemory(t.Elem())
	case reflect.Struct:
		for f := range t.Fields() {
			if (f.IsExported() || f.Anonymous) && sharesMemory(f.Type) {
				return true
			}
		}
		return false
	}
	return !isScalar(t.Kind())
}
