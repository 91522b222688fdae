package randquery

import "slices"

type kind uint8

const (
	intKind kind = iota
	floatKind
	stringKind
	boolKind
	timeKind
	bytesKind
	decimalKind
	uuidKind
	durationKind
	pointerKind
	structKind
	sliceKind
	opaqueKind // one column, which only its fields and its domain say anything about
)

var scalarNames = [...]string{"int", "float64", "string", "bool", "time.Time", "[]byte", "decimal.Decimal", "uuid.UUID", "time.Duration"}

// A typ is a Go type, and what is known of the values of one expression. That
// knowledge keeps queries clear of the documented differences from Go.
type typ struct {
	kind kind

	// bound limits a number's magnitude, a text's length, or the years by which a time was moved.
	bound float64
	// inexact marks a float that may be no multiple of 1/4, so that a sum would depend on its order.
	inexact bool
	// accented marks a string that may have a non-ASCII letter with a case.
	accented bool
	// split marks a string that may hold part of a character.
	split bool
	// scale limits the digits of a decimal after its point.
	scale int
	// domain is set while the value is sure to be one that a picky column keeps exactly.
	domain *domain

	elem   *typ
	name   string // of a struct or an opaque type
	fields []field
	table  *table // if it is a table's row
}

// limits are the bounds past which a value might overflow, or grow too long.
var limits = map[kind]float64{intKind: 1e12, floatKind: 1e10, stringKind: 2000, bytesKind: 2000, timeKind: 80, decimalKind: 1e12}

// A field is read through a template, such as "int(%s.ID)".
type field struct {
	template string
	typ
}

func (t typ) isScalar() bool { return t.kind < pointerKind }

func pointerTo(t typ) typ { return typ{kind: pointerKind, elem: &t} }
func sliceOf(t typ) typ   { return typ{kind: sliceKind, elem: &t} }

func (t typ) String() string {
	switch {
	case t.isScalar():
		return scalarNames[t.kind]
	case t.kind == pointerKind:
		return "*" + t.elem.String()
	case t.kind == sliceKind:
		return "[]" + t.elem.String()
	}
	return t.name
}

// or returns what is known of a value that is of t or of u, which are the same Go type.
func (t typ) or(u typ) typ {
	t.bound = max(t.bound, u.bound)
	t.inexact = t.inexact || u.inexact
	t.accented = t.accented || u.accented
	t.split = t.split || u.split
	t.scale = max(t.scale, u.scale)
	if t.domain != u.domain {
		t.domain = nil
	}
	if t.elem != nil {
		t.elem = new(t.elem.or(*u.elem))
	}
	t.fields = slices.Clone(t.fields)
	for i := range t.fields {
		t.fields[i].typ = t.fields[i].or(u.fields[i].typ)
	}
	return t
}

// withBound returns what is known of a value that is computed from one of t.
func (t typ) withBound(bound float64) typ {
	t.bound = bound
	t.domain = nil
	return t
}

// holds reports whether t, or any part of it, passes a test.
func (t typ) holds(passes func(typ) bool) bool {
	return passes(t) || t.elem != nil && t.elem.holds(passes) ||
		slices.ContainsFunc(t.fields, func(f field) bool { return f.holds(passes) })
}

func (t typ) holdsTableRow() bool { return t.holds(func(t typ) bool { return t.table != nil }) }
func (t typ) holdsDomain() bool   { return t.holds(func(t typ) bool { return t.domain != nil }) }

// isComparable reports whether SQL can tell if two values of t are equal, which it cannot for lists and JSON.
func (t typ) isComparable() bool { return !t.holds(hasCollections) }

func hasCollections(t typ) bool { return t.table != nil && t.table.collections != nil }

func integer(bound float64) typ { return typ{kind: intKind, bound: bound} }
func float(bound float64) typ   { return typ{kind: floatKind, bound: bound} }

var (
	boolean  = typ{kind: boolKind}
	instant  = typ{kind: timeKind}
	blob     = typ{kind: bytesKind, bound: 8}
	text     = typ{kind: stringKind, bound: 16}
	accented = typ{kind: stringKind, bound: 16, accented: true}
)

// A table mirrors a real one, with bounds that its data keeps.
type table struct {
	name, row string
	rows      float64
	keyed     bool // by its first field
	fields    []field
	key       field  // of a table that is written
	nextKey   string // is a statement that gives the row %s the next key

	// collections are its lists and maps. They are no fields, since they cannot be sorted or compared.
	collections []field
	// assignments are the statements of an update. Each template takes the row, and a value of its type.
	assignments []field
}

func (t *table) rowType() typ { return typ{kind: structKind, name: t.row, fields: t.fields, table: t} }
