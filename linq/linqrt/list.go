package linqrt

import (
	"bytes"
	"encoding/hex"
	"fmt"
	"math"
	"slices"
	"strconv"
	"time"
	"unicode/utf8"
)

// List encodes any number of rows as one argument: the text of a JSON array.
// encode returns an encoded argument, or a []any of them for a tuple.
//
// Booleans are 1 and 0, times are RFC 3339 in UTC, cut to microseconds as a
// stored time is, and bytes are {"hex":"00ff"}. Infinities are ±9e999 and NaN
// is null. The bytes of a string are kept even if they are not UTF-8.
func List[T any](rows []T, encode func(T) any) any {
	return join('[', ']', len(rows), func(text []byte, i int) ([]byte, error) {
		return appendJSON(text, encode(rows[i]))
	})
}

// Array encodes any number of rows as one argument: a PostgreSQL array literal.
func Array[T any](rows []T, encode func(T) any) any {
	return join('{', '}', len(rows), func(text []byte, i int) ([]byte, error) {
		return appendArrayElement(text, encode(rows[i]))
	})
}

func join(opening, closing byte, n int, appendElement func([]byte, int) ([]byte, error)) any {
	const typicalElement = 8
	text := append(make([]byte, 0, 2+typicalElement*n), opening)
	for i := range n {
		if i > 0 {
			text = append(text, ',')
		}
		var err error
		if text, err = appendElement(text, i); err != nil {
			return badArg{fmt.Errorf("element %d of a list: %w", i, err)}
		}
	}
	return string(append(text, closing))
}

func appendJSON(text []byte, arg any) (_ []byte, err error) {
	if tuple, ok := arg.([]any); ok {
		text = append(text, '[')
		for i, element := range tuple {
			if i > 0 {
				text = append(text, ',')
			}
			if text, err = appendJSON(text, element); err != nil {
				return nil, err
			}
		}
		return append(text, ']'), nil
	}
	value, err := resolve(arg)
	if err != nil {
		return nil, err
	}
	switch v := value.(type) {
	case nil:
		return append(text, "null"...), nil
	case uint64:
		return strconv.AppendUint(text, v, 10), nil
	case int64:
		return strconv.AppendInt(text, v, 10), nil
	case float64:
		return appendFloat(text, v, "9e999", "null"), nil
	case bool:
		if v {
			return append(text, '1'), nil
		}
		return append(text, '0'), nil
	case string:
		return appendQuoted(text, v, escapeControls), nil
	case []byte:
		return append(hex.AppendEncode(append(text, `{"hex":"`...), v), `"}`...), nil
	case time.Time:
		return v.UTC().AppendFormat(text, `"2006-01-02T15:04:05.999999Z"`), nil
	}
	return nil, fmt.Errorf("cannot send a %T", value)
}

func appendArrayElement(text []byte, arg any) ([]byte, error) {
	value, err := resolve(arg)
	if err != nil {
		return nil, err
	}
	switch v := value.(type) {
	case nil:
		return append(text, "NULL"...), nil
	case int64:
		return strconv.AppendInt(text, v, 10), nil
	case float64:
		return appendFloat(text, v, "Infinity", "NaN"), nil
	case bool:
		return strconv.AppendBool(text, v), nil
	case string:
		return appendQuoted(text, v, keepControls), nil
	case []byte:
		if isPlainText(v) {
			return appendQuoted(text, string(v), keepControls), nil
		}
		return append(hex.AppendEncode(append(text, `"\\x`...), v), '"'), nil
	case time.Time:
		// PostgreSQL would round finer digits, where its drivers cut them. It has no year 0.
		year := v.UTC().Year()
		era := ""
		if year < 1 {
			year = 1 - year
			era = " BC"
		}
		return fmt.Appendf(text, `"%04d%s%s"`, year, v.UTC().Format("-01-02 15:04:05.999999Z"), era), nil
	}
	return nil, fmt.Errorf("cannot send a %T", value)
}

// isPlainText reports whether b means the same to bytea as to a type of text. Many Valuers give text as bytes.
func isPlainText(b []byte) bool { return utf8.Valid(b) && !bytes.ContainsAny(b, "\\\x00") }

// HasNull reports whether encode gives NULL for any of rows.
func HasNull[T any](rows []T, encode func(T) any) bool {
	return slices.ContainsFunc(rows, func(row T) bool { return encode(row) == nil })
}

// SendsBytes reports whether encode gives bytes, for the first of rows for which it gives anything.
func SendsBytes[T any](rows []T, encode func(T) any) bool { return sends[[]byte](rows, encode) }

// SendsInts is [SendsBytes] for integers.
func SendsInts[T any](rows []T, encode func(T) any) bool { return sends[int64](rows, encode) }

func sends[V, T any](rows []T, encode func(T) any) bool {
	for _, row := range rows {
		if arg := encode(row); arg != nil {
			_, ok := arg.(V)
			return ok
		}
	}
	return false
}

func appendFloat(text []byte, f float64, infinity, nan string) []byte {
	switch {
	case math.IsNaN(f):
		return append(text, nan...)
	case math.IsInf(f, +1):
		return append(text, infinity...)
	case math.IsInf(f, -1):
		return append(append(text, '-'), infinity...)
	}
	start := len(text)
	text = strconv.AppendFloat(text, f, 'g', -1, 64)
	if !bytes.ContainsAny(text[start:], ".e") {
		text = append(text, ".0"...) // or SQLite would compute with an integer
	}
	return text
}

// A controlStyle says how quoted text holds control characters.
type controlStyle bool

const (
	escapeControls controlStyle = true  // as JSON needs
	keepControls   controlStyle = false // as a PostgreSQL array needs
)

func appendQuoted(text []byte, s string, controls controlStyle) []byte {
	text = append(text, '"')
	for i := range len(s) {
		switch b := s[i]; {
		case b == '"' || b == '\\':
			text = append(text, '\\', b)
		case b < ' ' && controls == escapeControls:
			text = hex.AppendEncode(append(text, `\u00`...), []byte{b})
		default:
			text = append(text, b)
		}
	}
	return append(text, '"')
}
