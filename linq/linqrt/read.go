package linqrt

import (
	"bytes"
	"database/sql"
	"fmt"
	"strconv"
)

// String reads cell i as text. A number gives its decimal form.
func String[T ~string](r *Row, i int) T {
	c := r.cell(i)
	if text, ok := c.text(); ok {
		return T(text)
	}
	// SQLite turns text that looks like a number into one, in a column of numeric affinity.
	switch v := c.value.(type) {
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
	if text, ok := c.value.(string); ok {
		return append(T{}, text...)
	}
	if c.hasBytes() {
		return append(T{}, c.bytes...)
	}
	mismatch[T](r, i)
	return T{}
}

// Bool reads cell i, which is a boolean, 0 or 1, or the text of one of these.
func Bool[T ~bool](r *Row, i int) T {
	c := r.cell(i)
	if v, ok := c.value.(bool); ok {
		return T(v)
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

// Scan reads cell i, even if it is NULL, through the Scan method of a new T.
func Scan[T any, P interface {
	*T
	sql.Scanner
}](r *Row, i int) T {
	var value, zero T
	if err := P(&value).Scan(r.cell(i).driverValue()); err != nil {
		r.fail(i, fmt.Errorf("scanning into %T: %w", zero, err))
		return zero
	}
	return value
}

// driverValue returns the cell as a Scanner expects it.
func (c *cell) driverValue() any {
	switch c.value.(type) {
	case rawBytes, jsonSource:
		if len(c.bytes) == 0 {
			return []byte{}
		}
		return bytes.Clone(c.bytes) // many Scanners keep them
	case jsonText:
		return string(c.bytes)
	case jsonNumber:
		if n, err := strconv.ParseInt(string(c.bytes), 10, 64); err == nil {
			return n
		}
		// An integer beyond int64 goes as text, which keeps its digits.
		if f, ok := c.float(); ok && bytes.ContainsAny(c.bytes, ".eE") {
			return f
		}
		return string(c.bytes)
	}
	return c.value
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
