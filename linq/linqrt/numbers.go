package linqrt

import (
	"errors"
	"math"
	"strconv"
	"strings"

	"github.com/linqvet/linqvet/linq/internal/driver"
)

type (
	signed interface {
		~int | ~int8 | ~int16 | ~int32 | ~int64
	}
	unsigned interface {
		~uint | ~uint8 | ~uint16 | ~uint32 | ~uint64 | ~uintptr
	}
	float interface{ ~float32 | ~float64 }
)

// Int reads cell i, which is a whole number in any form that fits a T.
func Int[T signed](r *Row, i int) T {
	c := r.cell(i)
	n := c.Int
	ok := c.Form == driver.Integer
	if !ok {
		n, ok = c.int64()
	}
	if !ok || int64(T(n)) != n {
		return mismatch[T](r, i)
	}
	return T(n)
}

// Uint reads cell i, which is a whole number in any form that fits a T.
func Uint[T unsigned](r *Row, i int) T {
	n, negative, ok := r.cell(i).integer()
	if !ok || negative || uint64(T(n)) != n {
		return mismatch[T](r, i)
	}
	return T(n)
}

// Float reads cell i, which is a number in any form, as the nearest T.
// A finite number beyond the range of a float32 does not fit one.
func Float[T float](r *Row, i int) T {
	f, ok := r.cell(i).float()
	if !ok || math.IsInf(float64(T(f)), 0) && !math.IsInf(f, 0) {
		return mismatch[T](r, i)
	}
	return T(f)
}

func (c *cell) int64() (int64, bool) {
	magnitude, negative, ok := c.integer()
	if negative {
		return -int64(magnitude), ok && magnitude <= -math.MinInt64
	}
	return int64(magnitude), ok && magnitude <= math.MaxInt64
}

// integer returns the cell as a whole number, if it is one. Zero is never negative.
func (c *cell) integer() (magnitude uint64, negative, ok bool) {
	if c.Form == driver.Integer && c.Int < 0 {
		return -uint64(c.Int), true, true
	}
	if c.Form == driver.Integer {
		return uint64(c.Int), false, true
	}
	if n, ok := c.other().(uint64); ok {
		return n, false, true
	}
	// Decimal text is read exactly, since a float would round it.
	if text, ok := c.text(); ok && !strings.ContainsAny(text, "eE") {
		text, negative = strings.CutPrefix(text, "-")
		whole, fraction, _ := strings.Cut(text, ".")
		magnitude, err := strconv.ParseUint(whole, 10, 64)
		return magnitude, negative && magnitude != 0, err == nil && strings.Trim(fraction, "0") == ""
	}
	f, ok := c.float()
	if !ok || f != math.Trunc(f) || math.Abs(f) >= 1<<64 {
		return 0, false, false
	}
	return uint64(math.Abs(f)), f < 0, true
}

func (c *cell) float() (float64, bool) {
	switch c.Form {
	case driver.Real:
		return c.Float, true
	case driver.Integer, driver.Boolean:
		return float64(c.Int), true
	}
	switch v := c.other().(type) {
	case float32:
		return float64(v), true
	case uint64:
		return float64(v), true
	}
	text, _ := c.text()
	f, err := strconv.ParseFloat(text, 64)
	return f, err == nil || errors.Is(err, strconv.ErrRange) // SQLite writes infinity as 9.0e+999
}
