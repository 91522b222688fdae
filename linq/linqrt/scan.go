package linqrt

import (
	"bytes"
	"database/sql"
	"fmt"
	"reflect"
	"runtime"
	"strconv"

	"github.com/linqvet/linqvet/linq/internal/driver"
)

// A scanner is a pointer to a T that has the method Scan.
type scanner[T any] interface {
	*T
	sql.Scanner
}

// Scan reads cell i, even if it is NULL, through the Scan method of a new T.
//
// Drivers differ in the type as which they give a value, and the JSON of a nested
// collection does not say. So if Scan rejects a value, it is offered its other forms.
func Scan[T any, P scanner[T]](r *Row, i int) T {
	return scanFirst[T, P](r, i, r.cell(i).driverValue())
}

// ScanTime is [Scan] for a column that drivers give as a time.Time.
func ScanTime[T any, P scanner[T]](r *Row, i int) T {
	text, _ := r.cell(i).text()
	if t, ok := parseTime(text); ok {
		return scanFirst[T, P](r, i, t)
	}
	return Scan[T, P](r, i)
}

// ScanFloat is [Scan] for a column that drivers give as a float64.
func ScanFloat[T any, P scanner[T]](r *Row, i int) T {
	if f, ok := r.cell(i).float(); ok {
		return scanFirst[T, P](r, i, f)
	}
	return Scan[T, P](r, i)
}

// scanFirst reads cell i from source or, if the Scanner does not take that, from another form of the cell.
func scanFirst[T any, P scanner[T]](r *Row, i int, source any) T {
	value, err := scanFrom[T, P](source)
	if source != nil && !tookIt[T, P](value, err) {
		for _, form := range r.cell(i).forms() {
			if other, err := scanFrom[T, P](form); tookIt[T, P](other, err) {
				return other
			}
		}
	}
	if err != nil {
		var zero T
		r.fail(i, fmt.Errorf("scanning into %T: %w", zero, err))
		return zero
	}
	return value
}

// scanFrom calls Scan. Many Scanners assert the one type that they expect, and so that panic is an error.
func scanFrom[T any, P scanner[T]](source any) (value T, err error) {
	defer func() {
		switch recovered := recover().(type) {
		case nil:
		case *runtime.TypeAssertionError:
			err = recovered
		default:
			panic(recovered)
		}
	}()
	err = P(&value).Scan(source)
	return value, err
}

// tookIt reports whether a Scanner understood its source. Some pass over a type that they do not know, with no error.
func tookIt[T any, P scanner[T]](value T, err error) bool {
	if err != nil {
		return false
	}
	if !reflect.ValueOf(&value).Elem().IsZero() {
		return true
	}
	_, err = scanFrom[T, P](struct{}{})
	return err != nil
}

// driverValue returns the cell as a Scanner expects it.
func (c *cell) driverValue() any {
	switch c.Form {
	case driver.Integer:
		return c.Int
	case driver.Real:
		return c.Float
	case driver.Boolean:
		return c.Int != 0
	case driver.Binary, driver.JSONSource:
		if len(c.Bytes) == 0 {
			return []byte{}
		}
		return bytes.Clone(c.Bytes) // many Scanners keep them
	case driver.Text:
		return string(c.Bytes)
	case driver.JSONNumber:
		if n, err := strconv.ParseInt(string(c.Bytes), 10, 64); err == nil {
			return n
		}
		// An integer beyond int64 goes as text, which keeps its digits.
		if f, ok := c.float(); ok && bytes.ContainsAny(c.Bytes, ".eE") {
			return f
		}
		return string(c.Bytes)
	}
	return c.other()
}

// forms returns each type as which some driver might give the cell.
func (c *cell) forms() []any {
	text, ok := c.text()
	if !ok {
		return nil
	}
	forms := []any{[]byte(text), text}
	if t, ok := parseTime(text); ok {
		forms = append(forms, t)
	}
	if n, err := strconv.ParseInt(text, 10, 64); err == nil {
		forms = append(forms, n)
	}
	if f, err := strconv.ParseFloat(text, 64); err == nil {
		forms = append(forms, f)
	}
	if b, err := strconv.ParseBool(text); err == nil {
		forms = append(forms, b)
	}
	return forms
}
