package linq

import "reflect"

// detach replaces all that the addressable value v refers to with copies. With
// normalize it also makes the changes that a trip through a database would.
//
// Unexported fields keep their references: nobody else can write through them,
// and a type may depend on their identity, as netip.Addr does.
func detach(v reflect.Value, normalize bool, depth int) {
	t := v.Type()
	if isScalar(t.Kind()) {
		return
	}
	checkDepth(depth, t)
	depth++
	if normalize {
		switch {
		case isTime(t):
			v.Set(reflect.ValueOf(timeOf(v).Round(0).UTC()).Convert(t))
			return
		case isSQLNull(t):
			if payload, ok := payloadOf(v); !ok {
				payload.SetZero()
				return
			}
		case convertsItself(t):
			normalize = false
		case isBytes(t) && v.IsNil():
			v.Set(reflect.MakeSlice(t, 0, 0))
			return
		}
	}
	switch t.Kind() {
	case reflect.Struct:
		for i := range t.NumField() {
			// An unexported embedded struct may still promote exported fields.
			if v.Field(i).CanSet() || t.Field(i).Anonymous {
				detach(field(v, i), normalize, depth)
			}
		}
	case reflect.Array:
		detachElements(v, normalize, depth)
	case reflect.Slice:
		if !v.IsNil() {
			v.Set(reflect.AppendSlice(reflect.MakeSlice(t, 0, v.Len()), v))
			detachElements(v, normalize, depth)
		}
	case reflect.Pointer:
		if !v.IsNil() {
			v.Set(detached(v.Elem(), normalize, depth).Addr())
		}
	case reflect.Interface:
		if !v.IsNil() {
			v.Set(detached(v.Elem(), normalize, depth))
		}
	case reflect.Map:
		if !v.IsNil() {
			entries := reflect.MakeMapWithSize(t, v.Len())
			for key, value := range v.Seq2() {
				entries.SetMapIndex(key, detached(value, normalize, depth))
			}
			v.Set(entries)
		}
	}
}

func detached(v reflect.Value, normalize bool, depth int) reflect.Value {
	c := addressable(v)
	detach(c, normalize, depth)
	return c
}

func detachElements(v reflect.Value, normalize bool, depth int) {
	if isScalar(v.Type().Elem().Kind()) {
		return
	}
	for i := range v.Len() {
		detach(v.Index(i), normalize, depth)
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
