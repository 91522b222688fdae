package linqrt

import (
	"database/sql/driver"
	"fmt"
	"math"
	"strconv"
	"strings"
)

// A badArg stands for a value that cannot be sent. It fails the run that has it.
type badArg struct{ err error }

// Value implements [driver.Valuer].
func (b badArg) Value() (driver.Value, error) { return nil, b.err }

// firstBad returns the error of the first argument that cannot be sent, or nil.
func firstBad(args []any) error {
	for _, arg := range args {
		if bad, ok := arg.(badArg); ok {
			return bad.err
		}
	}
	return nil
}

// IntArg encodes an integer.
func IntArg[T signed](v T) any { return int64(v) }

// UintArg encodes an unsigned integer. One above [math.MaxInt64] fails the run.
func UintArg[T unsigned](v T) any {
	if uint64(v) > math.MaxInt64 {
		return badArg{fmt.Errorf("cannot send %d: it does not fit a signed 64-bit integer", uint64(v))}
	}
	return int64(v)
}

// Uint64Arg encodes any unsigned integer, for MySQL. Only its driver takes one above [math.MaxInt64].
func Uint64Arg[T unsigned](v T) any { return signedOr(v, uint64(v)) }

// UintOrFloat encodes any unsigned integer, for SQLite to compare with. It compares integers with floats exactly.
func UintOrFloat[T unsigned](v T) any { return signedOr(v, float64(v)) }

// UintOrNull is for a column of signed integers, none of which equals one above [math.MaxInt64].
func UintOrNull[T unsigned](v T) any { return signedOr(v, nil) }

// UintAtMost encodes the greatest signed integer that is not above v.
func UintAtMost[T unsigned](v T) any { return signedOr(v, int64(math.MaxInt64)) }

// UintBelow encodes the greatest signed integer that is below v.
func UintBelow[T unsigned](v T) any {
	if v == 0 {
		return int64(-1)
	}
	return UintAtMost(v - 1)
}

func signedOr[T unsigned](v T, otherwise any) any {
	if uint64(v) > math.MaxInt64 {
		return otherwise
	}
	return int64(v)
}

// UintText encodes an unsigned integer as text, for a column that holds more than [math.MaxInt64].
func UintText[T unsigned](v T) any { return strconv.FormatUint(uint64(v), 10) }

// FloatArg encodes a float.
func FloatArg[T float](v T) any { return float64(v) }

// StringArg encodes text.
func StringArg[T ~string](v T) any { return string(v) }

var likeEscaper = strings.NewReplacer(`\`, `\\`, "%", `\%`, "_", `\_`)

// ContainsPattern encodes the pattern with which LIKE finds the text that contains v.
func ContainsPattern[T ~string](v T) any { return "%" + likeEscaper.Replace(string(v)) + "%" }

// LikePattern encodes a pattern of linq.Like for LIKE, which would refuse a lone backslash at its end.
func LikePattern(pattern string) any {
	backslashes := len(pattern) - len(strings.TrimRight(pattern, `\`))
	return pattern + strings.Repeat(`\`, backslashes%2)
}

// GlobPattern encodes a pattern of linq.Like for SQLite's GLOB, to which the case of letters matters.
func GlobPattern(pattern string) any {
	var glob strings.Builder
	for i := 0; i < len(pattern); i++ {
		isEscape := pattern[i] == '\\' && i+1 < len(pattern)
		if isEscape {
			i++
		}
		switch c := pattern[i]; {
		case c == '%' && !isEscape:
			glob.WriteByte('*')
		case c == '_' && !isEscape:
			glob.WriteByte('?')
		case c == '*' || c == '?' || c == '[':
			glob.Write([]byte{'[', c, ']'})
		default:
			glob.WriteByte(c)
		}
	}
	return glob.String()
}

// BoolArg encodes a boolean.
func BoolArg[T ~bool](v T) any { return bool(v) }

// BytesArg encodes bytes. nil is empty, never NULL.
func BytesArg[T ~[]byte | ~string](v T) any {
	if len(v) == 0 {
		return []byte{}
	}
	return []byte(v)
}

// ValuerArg encodes what the Value method of v returns. Its error fails the run.
// Value is called here, so that every driver and every hook sees the same.
func ValuerArg[T driver.Valuer](v T) any {
	value, err := resolve(v)
	if err != nil {
		return badArg{fmt.Errorf("cannot send a %T: %w", v, err)}
	}
	return value
}

// PtrValuerArg is [ValuerArg] for a Value method with a pointer receiver.
func PtrValuerArg[T any, P interface {
	*T
	driver.Valuer
}](v T) any {
	return ValuerArg(P(&v))
}

// PtrArg encodes *p, or NULL if p is nil.
func PtrArg[T any](p *T, encode func(T) any) any {
	if p == nil {
		return nil
	}
	return encode(*p)
}

// NullArg encodes v if it is valid, and otherwise NULL.
func NullArg[T any](v T, valid bool, encode func(T) any) any {
	if !valid {
		return nil
	}
	return encode(v)
}

// resolve turns arg into nil, int64, uint64, float64, bool, string, []byte or time.Time.
func resolve(arg any) (driver.Value, error) {
	if n, ok := arg.(uint64); ok && n > math.MaxInt64 {
		return n, nil
	}
	value, err := driver.DefaultParameterConverter.ConvertValue(arg)
	if b, ok := value.([]byte); ok && b == nil {
		return nil, err // as drivers take it
	}
	return value, err
}
