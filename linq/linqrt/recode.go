package linqrt

import (
	"database/sql/driver"
	"encoding/hex"
	"fmt"
	"math"
	"math/big"
	"strconv"
	"strings"
	"time"
	"unicode/utf8"
)

// The functions here take an encoded argument, and turn it into what some type of
// column needs. NULL, and an argument that fails the run, pass through them.
//
// Those whose names end in OrNull give NULL for a value that the column cannot
// hold. No row equals that, and the engine raises no error over it.

// recode applies change to the value of arg.
func recode(arg any, change func(driver.Value) any) any {
	if _, isBad := arg.(badArg); isBad {
		return arg
	}
	value, err := resolve(arg)
	switch {
	case err != nil:
		return badArg{err}
	case value == nil:
		return nil
	}
	return change(value)
}

// recodeText is recode for the value as text.
func recodeText(arg any, change func(string) any) any {
	return recode(arg, func(value driver.Value) any { return change(textOf(value)) })
}

func textOf(value driver.Value) string {
	switch v := value.(type) {
	case string:
		return v
	case []byte:
		return string(v)
	case float64:
		return strconv.FormatFloat(v, 'f', -1, 64)
	case time.Time:
		return v.Format("2006-01-02 15:04:05.999999999Z07:00")
	}
	return fmt.Sprint(value)
}

// IsNull reports whether arg is NULL.
func IsNull(arg any) bool { return arg == nil }

// SameArgs sends whether two arguments are the same value, or both NULL.
func SameArgs(a, b any) any {
	a = AsText(a)
	b = AsText(b)
	for _, arg := range []any{a, b} {
		if _, isBad := arg.(badArg); isBad {
			return arg
		}
	}
	return a == b
}

// AsText sends arg as text. A float has the fewest digits that tell it from all others.
func AsText(arg any) any { return recodeText(arg, func(s string) any { return s }) }

// AsBytes sends arg as bytes.
func AsBytes(arg any) any { return recodeText(arg, func(s string) any { return BytesArg(s) }) }

// AsInt sends a boolean as 1 or 0.
func AsInt(arg any) any { return recodeBool(arg, int64(1), int64(0)) }

// BitsAsInt sends a Valuer's bytes, the highest first, or its boolean as the number that a BIT of MySQL holds.
func BitsAsInt(arg any) any {
	return recode(AsInt(arg), func(value driver.Value) any {
		bits, ok := value.([]byte)
		if !ok {
			return value
		}
		n := new(big.Int).SetBytes(bits)
		if !n.IsUint64() {
			return badArg{fmt.Errorf("cannot send %d bytes: a BIT holds 64 bits at most", len(bits))}
		}
		return Uint64Arg(n.Uint64())
	})
}

// AsLetter sends a boolean as t or f.
func AsLetter(arg any) any { return recodeBool(arg, "t", "f") }

// AsWord sends a boolean as true or false.
func AsWord(arg any) any { return recodeBool(arg, "true", "false") }

// AsUpperWord sends a boolean as TRUE or FALSE.
func AsUpperWord(arg any) any { return recodeBool(arg, "TRUE", "FALSE") }

func recodeBool(arg, ifTrue, ifFalse any) any {
	return recode(arg, func(value driver.Value) any {
		switch value {
		case true:
			return ifTrue
		case false:
			return ifFalse
		}
		return value
	})
}

// AsTime sends a Valuer's time, or its text of one, through encode.
func AsTime(arg any, encode func(time.Time) any) any {
	return recode(arg, func(value driver.Value) any {
		if t, ok := parseTime(textOf(value)); ok {
			return encode(t)
		}
		return value
	})
}

// IfTime is like [AsTime], but leaves text as it is.
func IfTime(arg any, encode func(time.Time) any) any {
	if t, ok := arg.(time.Time); ok {
		return encode(t)
	}
	return arg
}

// Int16OrNull is for a column of 16-bit integers.
func Int16OrNull(arg any) any { return withinOrNull(arg, math.MinInt16, math.MaxInt16) }

// Int32OrNull is for a column of 32-bit integers.
func Int32OrNull(arg any) any { return withinOrNull(arg, math.MinInt32, math.MaxInt32) }

func withinOrNull(arg any, least, most int64) any {
	if n, ok := arg.(int64); ok && (n < least || n > most) {
		return nil
	}
	return arg
}

// ASCIIOrNull is for a column of ASCII.
func ASCIIOrNull(arg any) any { return ascii.orNull(arg) }

// Latin1OrNull is for a column of MySQL's latin1.
func Latin1OrNull(arg any) any { return latin1.orNull(arg) }

// UTF8MB3OrNull is for a column of MySQL's utf8mb3.
func UTF8MB3OrNull(arg any) any { return utf8mb3.orNull(arg) }

// NearestASCII replaces each character that ASCII lacks by its last, which sorts most like it.
func NearestASCII(arg any) any { return ascii.nearest(arg) }

// NearestLatin1 is [NearestASCII] for MySQL's latin1.
func NearestLatin1(arg any) any { return latin1.nearest(arg) }

// NearestUTF8MB3 is [NearestASCII] for MySQL's utf8mb3.
func NearestUTF8MB3(arg any) any { return utf8mb3.nearest(arg) }

// A charset has the characters up to last, and those of extra in place of U+0080 to U+009F.
type charset struct {
	last  rune
	extra string
}

var (
	ascii   = charset{last: 0x7f}
	latin1  = charset{last: 0xff, extra: "€\u0081‚ƒ„…†‡ˆ‰Š‹Œ\u008dŽ\u008f\u0090‘’“”•–—˜™š›œ\u009džŸ"}
	utf8mb3 = charset{last: 0xffff}
)

func (c charset) lacks(r rune) bool {
	isReplaced := c.extra != "" && 0x80 <= r && r <= 0x9f
	return (r > c.last || isReplaced) && !strings.ContainsRune(c.extra, r)
}

func (c charset) orNull(arg any) any {
	return recodeText(arg, func(s string) any {
		if !utf8.ValidString(s) || strings.ContainsFunc(s, c.lacks) {
			return nil
		}
		return s
	})
}

func (c charset) nearest(arg any) any {
	return recodeText(arg, func(s string) any {
		return strings.Map(func(r rune) rune {
			if c.lacks(r) {
				return c.last
			}
			return r
		}, s)
	})
}

// UUIDTextOrNull is for a string that is compared with a column of UUIDs. Those read only as lower case with dashes.
func UUIDTextOrNull(arg any) any {
	return recodeText(arg, func(s string) any {
		if id, ok := parseUUID(s); ok && formatUUID(id) == s {
			return s
		}
		return nil
	})
}

// AsUUID sends a UUID in any of its forms as text with dashes.
func AsUUID(arg any) any { return recodeUUID(arg, func(id [16]byte) any { return formatUUID(id) }) }

// AsUUIDHex sends a UUID as 32 digits.
func AsUUIDHex(arg any) any {
	return recodeUUID(arg, func(id [16]byte) any { return hex.EncodeToString(id[:]) })
}

// AsUUIDBytes sends a UUID as 16 bytes.
func AsUUIDBytes(arg any) any { return recodeUUID(arg, func(id [16]byte) any { return id[:] }) }

func recodeUUID(arg any, change func([16]byte) any) any {
	return recodeText(arg, func(s string) any {
		id, ok := parseUUID(s)
		if !ok {
			return badArg{fmt.Errorf("cannot send %q: it is no UUID", s)}
		}
		return change(id)
	})
}

// MySQLDecimal fails the run for a number that DECIMAL(65,30) would round.
func MySQLDecimal(arg any) any {
	return recodeText(arg, func(s string) any {
		whole, fraction, _ := strings.Cut(strings.TrimPrefix(s, "-"), ".")
		if len(whole) > 35 || len(strings.TrimRight(fraction, "0")) > 30 {
			return badArg{fmt.Errorf("cannot send %s: MySQL computes with 35 digits before the point and 30 after", s)}
		}
		return s
	})
}

// NumberOrNull sends a decimal as the integer or float that reads as it, for SQLite.
func NumberOrNull(arg any) any {
	return recodeDecimal(arg, func(nearest float64, excess int) any {
		if excess != 0 {
			return nil
		}
		return nearest
	})
}

// NumberAtMost sends the greatest number of SQLite's that does not read as more than a decimal.
func NumberAtMost(arg any) any {
	return recodeDecimal(arg, func(nearest float64, excess int) any {
		if excess > 0 {
			return math.Nextafter(nearest, math.Inf(-1))
		}
		return nearest
	})
}

// NumberAtLeast sends the least number of SQLite's that does not read as less than a decimal.
func NumberAtLeast(arg any) any {
	return recodeDecimal(arg, func(nearest float64, excess int) any {
		if excess < 0 {
			return math.Nextafter(nearest, math.Inf(+1))
		}
		return nearest
	})
}

// AsNumber is like [NumberOrNull], but fails the run where that gives NULL. SQLite would round such a decimal.
func AsNumber(arg any) any {
	return recodeDecimal(arg, func(nearest float64, excess int) any {
		if excess != 0 {
			return badArg{fmt.Errorf("cannot store %v: a numeric column of SQLite would round it; make the column TEXT", arg)}
		}
		return nearest
	})
}

// recodeDecimal sends a whole decimal as an integer. For any other it calls change with
// the nearest float, and the sign of what that float's shortest text is above the decimal.
func recodeDecimal(arg any, change func(nearest float64, excess int) any) any {
	return recodeText(arg, func(s string) any {
		exact, ok := new(big.Rat).SetString(s)
		if !ok {
			return badArg{fmt.Errorf("cannot send %q: it is no number", s)}
		}
		if exact.IsInt() && exact.Num().IsInt64() {
			return exact.Num().Int64()
		}
		nearest, _ := exact.Float64()
		read, isFinite := new(big.Rat).SetString(textOf(nearest))
		if !isFinite {
			return change(nearest, exact.Sign())
		}
		return change(nearest, read.Cmp(exact))
	})
}

// NullIfEmpty sends NULL for a json.RawMessage that is empty, and so is no JSON.
func NullIfEmpty(arg any) any { return replaceEmpty(arg, nil) }

// JSONNullIfEmpty is [NullIfEmpty] for a column that cannot be NULL.
func JSONNullIfEmpty(arg any) any { return replaceEmpty(arg, "null") }

func replaceEmpty(arg, replacement any) any {
	return recodeText(arg, func(s string) any {
		if s == "" {
			return replacement
		}
		return s
	})
}
