package linqrt

import (
	"encoding/json"
	"fmt"
	"maps"
	"math"
	"reflect"
	"strconv"
	"time"
)

// JSON reads cell i with encoding/json. NULL is nil, for a T that can be.
func JSON[T any](r *Row, i int) T {
	var value, zero T
	if r.Null(i) && canBeNil(reflect.TypeFor[T]()) {
		return zero
	}
	if err := json.Unmarshal(RawJSON[[]byte](r, i), &value); err != nil {
		r.fail(i, fmt.Errorf("cannot read %s as JSON of a %T: %w", r.cell(i).describe(), zero, err))
		return zero
	}
	return value
}

func canBeNil(t reflect.Type) bool {
	kind := t.Kind()
	return kind == reflect.Pointer || kind == reflect.Map || kind == reflect.Slice || kind == reflect.Interface
}

// RawJSON reads cell i as the text of JSON, which belongs to the caller. NULL is nil.
func RawJSON[T ~[]byte](r *Row, i int) T {
	if r.Null(i) {
		return nil
	}
	if _, isText := r.cell(i).text(); !isText { // SQLite makes a number of JSON that is one
		return T(String[string](r, i))
	}
	return Bytes[T](r, i)
}

// JSONArg encodes v with encoding/json.
func JSONArg[T any](v T) any {
	text, err := json.Marshal(&v)
	if err != nil {
		return badArg{fmt.Errorf("cannot send a %T as JSON: %w", v, err)}
	}
	return string(text)
}

// NullIfJSONNull sends NULL in place of the JSON null.
func NullIfJSONNull(arg any) any {
	if arg == "null" {
		return nil
	}
	return arg
}

// Elements reads cell i, which is a JSON array, and returns read of each element. NULL is nil.
func Elements[S ~[]T, T any](r *Row, i int, read func(*Row, int) T) S {
	source := RawJSON[[]byte](r, i)
	if source == nil || string(source) == "null" {
		return nil
	}
	elements := &Row{engine: r.engine}
	p := jsonParser{source: source}
	p.expect('[')
	for first := true; p.more(&first, ']'); {
		elements.cells = append(elements.cells, p.cell(1))
	}
	p.skipSpace()
	if p.err != nil || p.at < len(source) {
		return mismatch[S](r, i)
	}
	values := make(S, len(elements.cells))
	for j := range values {
		values[j] = read(elements, j)
	}
	if failure := elements.err; failure != nil {
		r.fail(i, fmt.Errorf("element %d: %w", failure.index+1, failure.err))
		return nil
	}
	return values
}

// JSONArray encodes a slice for a column that holds it as JSON. nil is the empty array.
// Unlike [List] it writes what encoding/json would, since other programs read it.
func JSONArray[T any](values []T, encode func(T) any) any {
	return join('[', ']', len(values), func(text []byte, i int) ([]byte, error) {
		return appendStoredJSON(text, encode(values[i]))
	})
}

// AsJSON sends an encoded argument as an element of a [JSONArray].
func AsJSON(arg any) any {
	text, err := appendStoredJSON(nil, arg)
	if err != nil {
		return badArg{err}
	}
	return string(text)
}

func appendStoredJSON(text []byte, arg any) ([]byte, error) {
	value, err := resolve(arg)
	if err != nil {
		return nil, err
	}
	switch v := value.(type) {
	case bool:
		return strconv.AppendBool(text, v), nil
	case []byte:
		value = string(v)
	case time.Time:
		value = v.UTC().Format(time.RFC3339Nano)
	case float64:
		if math.IsNaN(v) || math.IsInf(v, 0) {
			return nil, fmt.Errorf("JSON has no %v", v)
		}
	}
	return appendJSON(text, value)
}

// NullIfNil returns NULL for a nil slice, and else encoded.
func NullIfNil[T any](values []T, encoded any) any {
	if values == nil {
		return nil
	}
	return encoded
}

// WithKey returns a copy of m in which key has the value.
func WithKey[M ~map[K]V, K comparable, V any](m M, key K, value V) M {
	changed := make(M, len(m)+1)
	maps.Copy(changed, m)
	changed[key] = value
	return changed
}

// WithoutKey returns a copy of m that lacks key.
func WithoutKey[M ~map[K]V, K comparable, V any](m M, key K) M {
	changed := maps.Clone(m)
	delete(changed, key)
	return changed
}
