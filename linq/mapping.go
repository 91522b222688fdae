package linq

import (
	"fmt"
	"math"
	"reflect"
	"slices"
	"strings"
	"sync"
	"time"
)

// A mapping is what the db tags of a row type say. The compiler has the same
// rules in internal/base/mapping, whose tests hold both to one table of cases.
type mapping struct {
	rowType      reflect.Type
	isRow        bool // false for a type that is one value
	sharesMemory bool // a row needs a deep copy
	columns      []column
	unmapped     []column // the fields that a table does not store
	keys         []column
	autos        []column
	defaults     []column
	generated    []column
}

// A column is a field of a row, perhaps inside embedded structs.
type column struct {
	name                   string
	path                   []int
	isKey, isAuto          bool
	isJSON                 bool
	isDefault, isGenerated bool
	unit                   time.Duration // of a time that is stored as an integer, or else 0
}

// in returns the field of row that c is.
func (c column) in(row reflect.Value) reflect.Value {
	for _, i := range c.path {
		row = field(row, i)
	}
	return row
}

var mappings sync.Map // reflect.Type to *mapping

func mappingOf(t reflect.Type) *mapping {
	if m, ok := mappings.Load(t); ok {
		return m.(*mapping)
	}
	m := &mapping{rowType: t, isRow: hasColumns(t), sharesMemory: sharesMemory(t)}
	if m.isRow {
		m.addFields(t, nil)
	}
	mappings.Store(t, m)
	return m
}

// hasColumns reports whether t is a struct of columns, as opposed to one value.
func hasColumns(t reflect.Type) bool {
	if !mayHaveColumns(t) {
		return false
	}
	if !convertsItself(t) {
		return true
	}
	// A row may have got Scan or Value from a field that it embeds.
	fields := reflect.VisibleFields(t)
	if slices.ContainsFunc(fields, isTagged) {
		return true
	}
	return !scansAndValues(t) && slices.ContainsFunc(fields, lendsConversion) && slices.ContainsFunc(fields, isPlainExported)
}

// mayHaveColumns reports whether t is a struct, other than a time or a network address.
func mayHaveColumns(t reflect.Type) bool {
	return t.Kind() == reflect.Struct && !isTime(t) && t.PkgPath() != "net/netip"
}

func isTagged(f reflect.StructField) bool        { return f.Tag.Get("db") != "" }
func lendsConversion(f reflect.StructField) bool { return f.Anonymous && convertsItself(f.Type) }
func isPlainExported(f reflect.StructField) bool { return f.IsExported() && !f.Anonymous }

// embedsColumns reports whether the fields of f count as those of the row.
// An embedded struct needs both Scan and Value to be one column.
func embedsColumns(f reflect.StructField) bool {
	return f.Anonymous && mayHaveColumns(f.Type) && (!scansAndValues(f.Type) || hasColumns(f.Type))
}

func (m *mapping) addFields(t reflect.Type, parent []int) {
	for f := range t.Fields() {
		tag := f.Tag.Get("db")
		options := strings.Split(tag, ",")[1:]
		c := column{
			name:        f.Name,
			path:        slices.Concat(parent, f.Index),
			isKey:       slices.Contains(options, "key"),
			isAuto:      slices.Contains(options, "auto"),
			isJSON:      slices.Contains(options, "json") && !encodesItself(f.Type),
			isDefault:   slices.Contains(options, "default"),
			isGenerated: slices.Contains(options, "generated"),
			unit:        unitOf(options),
		}
		switch {
		case tag == "-":
			m.unmapped = append(m.unmapped, c)
		case f.Anonymous && c.isJSON:
			m.addColumn(c)
		case embedsColumns(f):
			m.addFields(f.Type, c.path)
		case !f.IsExported():
			m.unmapped = append(m.unmapped, c)
		default:
			m.addColumn(c)
		}
	}
}

func (m *mapping) addColumn(c column) {
	m.columns = append(m.columns, c)
	if c.isKey {
		m.keys = append(m.keys, c)
	}
	if c.isAuto {
		m.autos = append(m.autos, c)
	}
	if c.isDefault {
		m.defaults = append(m.defaults, c)
	}
	if c.isGenerated {
		m.generated = append(m.generated, c)
	}
}

func unitOf(options []string) time.Duration {
	switch {
	case slices.Contains(options, "unix"):
		return time.Second
	case slices.Contains(options, "unixmilli"):
		return time.Millisecond
	}
	return 0
}

// normalize turns row into the deep copy that a table stores.
func (m *mapping) normalize(row reflect.Value) {
	if !m.isRow {
		detach(row, normalized, 0)
	}
	for _, c := range m.unmapped {
		c.in(row).SetZero()
	}
	for _, c := range m.columns {
		v := c.in(row)
		if c.isJSON {
			if err := normalizeDocument(v); err != nil {
				panic(fmt.Sprintf("linq: cannot store %v.%s as JSON: %v", m.rowType, c.name, err))
			}
			continue
		}
		detach(v, normalized, 0)
		if c.unit != 0 {
			truncate(v, c.unit)
		}
	}
}

// truncate rounds down the time that v is or holds, if any.
func truncate(v reflect.Value, unit time.Duration) {
	switch t := v.Type(); {
	case isTime(t):
		v.Set(reflect.ValueOf(timeOf(v).Truncate(unit)).Convert(t))
	case isNullable(t):
		if payload, ok := payloadOf(v); ok {
			truncate(payload, unit)
		}
	}
}

func (m *mapping) duplicateKey(operator string, row reflect.Value) error {
	var parts []string
	for _, c := range m.keys {
		v := c.in(row)
		if v.Kind() == reflect.Pointer && !v.IsNil() {
			v = v.Elem()
		}
		parts = append(parts, fmt.Sprintf("%s = %v", c.name, v))
	}
	return m.duplicate(operator, strings.Join(parts, ", "))
}

func (m *mapping) duplicate(operator, key string) error {
	return duplicateError(fmt.Sprintf("linq: %s: duplicate key in the table of %v: %s", operator, m.rowType, key))
}

// raiseMarks makes each mark cover the value of its auto column in row.
// The mark of an auto column is the highest value that it has had.
func (m *mapping) raiseMarks(marks []uint64, row reflect.Value) {
	for i, c := range m.autos {
		v := c.in(row)
		if v.Kind() == reflect.Pointer || isSQLNull(v.Type()) {
			v, _ = payloadOf(v)
		}
		switch {
		case v.CanInt() && v.Int() > 0:
			marks[i] = max(marks[i], uint64(v.Int()))
		case v.CanUint():
			marks[i] = max(marks[i], v.Uint())
		}
	}
}

// A keyPolicy says whether a zero in an auto column of the key is a value.
type keyPolicy bool

const (
	assignKeys keyPolicy = false
	keepKeys   keyPolicy = true
)

// assignAutos gives the next value to each auto column of row that is zero.
func (m *mapping) assignAutos(operator string, marks []uint64, row reflect.Value, policy keyPolicy) {
	for i, c := range m.autos {
		v := c.in(row)
		keepsZero := c.isKey && policy == keepKeys
		if !v.IsZero() || keepsZero {
			continue
		}
		switch {
		case v.Kind() == reflect.Pointer:
			v.Set(reflect.New(v.Type().Elem()))
			v = v.Elem()
		case isSQLNull(v.Type()):
			v.Field(1).SetBool(true)
			v = v.Field(0)
		}
		switch mark := marks[i]; {
		case v.CanInt() && mark < math.MaxInt64 && !v.OverflowInt(int64(mark+1)):
			v.SetInt(int64(mark + 1))
		case v.CanUint() && mark < math.MaxUint64 && !v.OverflowUint(mark+1):
			v.SetUint(mark + 1)
		case v.CanInt() || v.CanUint():
			panic(fmt.Sprintf("linq: %s: auto column %v.%s has no value left after %d", operator, m.rowType, c.name, mark))
		default:
			panic(fmt.Sprintf("linq: %s: auto column %v.%s is not an integer, so only a database can assign it",
				operator, m.rowType, c.name))
		}
		marks[i]++
	}
}
