package linqrt

import (
	"strconv"

	"github.com/linqvet/linqvet/linq/internal/driver"
)

// String reads cell i as text. A number gives its decimal form.
func String[T ~string](r *Row, i int) T {
	c := r.cell(i)
	if text, ok := c.text(); ok {
		return T(text)
	}
	// SQLite turns text that looks like a number into one, in a column of numeric affinity.
	switch v := c.driverValue().(type) {
	case int64:
		return T(strconv.FormatInt(v, 10))
	case uint64:
		return T(strconv.FormatUint(v, 10))
	case float64:
		return T(strconv.FormatFloat(v, 'g', -1, 64))
	case float32:
		return T(strconv.FormatFloat(float64(v), 'g', -1, 32))
	}
	return mismatch[T](r, i)
}

// Bytes reads cell i as bytes, which are never nil and belong to the caller.
func Bytes[T ~[]byte](r *Row, i int) T {
	c := r.cell(i)
	if text, ok := c.other().(string); ok {
		return append(T{}, text...)
	}
	if c.hasBytes() {
		return append(T{}, c.Bytes...)
	}
	mismatch[T](r, i)
	return T{}
}

// Bool reads cell i, which is a boolean, 0 or 1, or the text of one of these.
func Bool[T ~bool](r *Row, i int) T {
	c := r.cell(i)
	if c.Form == driver.Boolean {
		return c.Int != 0
	}
	switch text, _ := c.text(); text {
	case "true", "TRUE", "t", "\x01": // the last is MySQL's BIT(1)
		return true
	case "false", "FALSE", "f", "\x00":
		return false
	}
	if magnitude, negative, ok := c.integer(); ok && !negative && magnitude <= 1 {
		return magnitude == 1
	}
	return mismatch[T](r, i)
}

// Ptr returns nil if cell i is NULL, and otherwise a pointer to what read makes of it.
func Ptr[T any](r *Row, i int, read func(*Row, int) T) *T {
	if r.Null(i) {
		return nil
	}
	return new(read(r, i))
}

// OrZero returns the zero T if cell i is NULL, and otherwise what read makes of it.
func OrZero[T any](r *Row, i int, read func(*Row, int) T) T {
	if r.Null(i) {
		var zero T
		return zero
	}
	return read(r, i)
}
