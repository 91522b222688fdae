package oracle

import (
	"fmt"
	"net/netip"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/shopspring/decimal"
)

// Render writes v so that two values are equal exactly if their texts are.
// It follows pointers, and writes times in UTC, -0 as 0, and the decimal 1.50 as 1.5.
func Render(v any) string { return render(reflect.ValueOf(v), keepOrder) }

// EmptySlice is how [Render] writes a slice that is empty and not nil. A nil one is "[]".
const EmptySlice = "[](not nil)"

// A rendering keeps the order of each slice's elements, or sorts them.
const (
	keepOrder  = false
	sortSlices = true
)

// render is Render that can put the elements of every slice in order.
func render(v reflect.Value, sorted bool) string {
	switch kind := v.Kind(); {
	case v.Type() == reflect.TypeFor[time.Time]():
		return v.Interface().(time.Time).UTC().Format(time.RFC3339Nano)
	case v.Type() == reflect.TypeFor[decimal.Decimal]() || v.Type() == reflect.TypeFor[netip.Addr]():
		return fmt.Sprint(v)
	case (kind == reflect.Pointer || kind == reflect.Interface) && v.IsNil():
		return "nil"
	case kind == reflect.Interface:
		return render(v.Elem(), sorted)
	case kind == reflect.Func:
		return "func"
	case kind == reflect.Pointer && v.Elem().Kind() == reflect.Pointer:
		return "&" + render(v.Elem(), sorted)
	case kind == reflect.Pointer:
		return render(v.Elem(), sorted)
	case kind == reflect.String:
		return strconv.Quote(v.String())
	case v.CanFloat() && v.Float() == 0:
		return "0"
	case v.CanFloat():
		return strconv.FormatFloat(v.Float(), 'g', -1, v.Type().Bits())
	case kind == reflect.Struct:
		fields := make([]string, v.NumField())
		for i := range fields {
			fields[i] = render(v.Field(i), sorted)
		}
		return "{" + strings.Join(fields, " ") + "}"
	case kind == reflect.Map && v.IsNil():
		return "nil"
	case kind == reflect.Map:
		return renderMap(v)
	case kind != reflect.Slice:
		return fmt.Sprint(v)
	case v.Type().Elem().Kind() == reflect.Uint8:
		return fmt.Sprintf("x'%x'", v.Bytes())
	case v.Len() == 0 && !v.IsNil():
		return EmptySlice
	}
	elements := renderElements(v, sorted)
	if sorted {
		slices.Sort(elements)
	}
	return list(elements)
}

func renderMap(m reflect.Value) string {
	var entries []string
	for key, value := range m.Seq2() {
		entries = append(entries, render(key, keepOrder)+":"+render(value, keepOrder))
	}
	slices.Sort(entries)
	return "map" + list(entries)
}

// renderTable sorts the rows, but keeps the order of the lists in them.
func renderTable(rows reflect.Value) string {
	return list(slices.Sorted(slices.Values(renderElements(rows, keepOrder))))
}

func renderElements(slice reflect.Value, sorted bool) []string {
	elements := make([]string, slice.Len())
	for i := range elements {
		elements[i] = render(slice.Index(i), sorted)
	}
	return elements
}

func list(elements []string) string { return "[" + strings.Join(elements, " ") + "]" }
