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
	pointerKind
	structKind
	sliceKind
)

var scalarNames = [...]string{"int", "float64", "string", "bool", "time.Time", "[]byte"}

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

	elem   *typ
	name   string // of a struct
	fields []field
	table  *table // if it is a table's row
}

// limits are the bounds past which a value might overflow, or grow too long.
var limits = map[kind]float64{intKind: 1e12, floatKind: 1e10, stringKind: 2000, bytesKind: 2000, timeKind: 80}

// A field is read through a template, such as "int(%s.ID)".
type field struct {
	template string
	typ
}

func (t typ) isScalar() bool { return t.kind < pointerKind }

func pointerTo(t typ) typ { return typ{kind: pointerKind, elem: &t} }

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
	if t.elem != nil {
		t.elem = new(t.elem.or(*u.elem))
	}
	t.fields = slices.Clone(t.fields)
	for i := range t.fields {
		t.fields[i].typ = t.fields[i].or(u.fields[i].typ)
	}
	return t
}

func (t typ) withBound(bound float64) typ {
	t.bound = bound
	return t
}

func (t typ) holdsTableRow() bool {
	return t.table != nil || t.elem != nil && t.elem.holdsTableRow() ||
		slices.ContainsFunc(t.fields, func(f field) bool { return f.holdsTableRow() })
}

func integer(bound float64) typ { return typ{kind: intKind, bound: bound} }
func float(bound float64) typ   { return typ{kind: floatKind, bound: bound} }

var (
	boolean  = typ{kind: boolKind}
	instant  = typ{kind: timeKind}
	blob     = typ{kind: bytesKind, bound: 8}
	text     = typ{kind: stringKind, bound: 16}
	accented = typ{kind: stringKind, bound: 16, accented: true}
)

// A table mirrors one of the corpus, with bounds that its data keeps.
type table struct {
	name, row string
	rows      float64
	keyed     bool // by its first field
	fields    []field
}

func (t *table) rowType() typ { return typ{kind: structKind, name: t.row, fields: t.fields, table: t} }

var samples = &table{name: "Samples", row: "Sample", rows: 8, keyed: true, fields: []field{
	{"%s.ID", integer(9)}, {"%s.A", integer(100)}, {"%s.B", integer(7)},
	{"%s.N", pointerTo(integer(7))}, {"%s.M", pointerTo(integer(7))},
	{"%s.F", float(1001)}, {"%s.G", float(100)},
	{"%s.S", text}, {"%s.T", accented}, {"%s.Note", pointerTo(text)},
	{"%s.At", instant}, {"%s.Until", instant}, {"%s.Data", blob}, {"%s.Flag", boolean},
}}

var tables = []*table{
	samples,
	{name: "Customers", row: "Customer", rows: 6, keyed: true, fields: []field{
		{"int(%s.ID)", integer(6)}, {"%s.Name", text}, {"%s.City", text}, {"%s.Region", pointerTo(accented)},
		{"%s.Rating", pointerTo(integer(5))}, {"%s.VIP", boolean}, {"%s.Joined", instant},
	}},
	{name: "Orders", row: "Order", rows: 8, keyed: true, fields: []field{
		{"int(%s.ID)", integer(9)}, {"int(%s.CustomerID)", integer(99)}, {"string(%s.Status)", text}, {"%s.Qty", integer(7)},
		{"%s.Total", float(250)}, {"%s.Discount", pointerTo(float(1))},
		{"%s.Placed", instant}, {"%s.Shipped", pointerTo(instant)}, {"%s.Rush", pointerTo(boolean)},
	}},
	{name: "Gadgets", row: "Gadget", rows: 3, keyed: true, fields: []field{
		{"int(%s.I8)", integer(128)}, {"int(%s.I32)", integer(1 << 31)}, {"int(%s.U32)", integer(1 << 32)}, {"int(%s.U8)", integer(255)},
		{"%s.Author", text}, {"%s.Label.String", text}, {"%s.Label.Valid", boolean}, {"%s.Tested.Bool", boolean},
		{"%s.Weight.Float64", float(2)}, {"int(%s.Grade.V)", integer(3)}, {"%s.Grade.Valid", boolean},
	}},
	{name: "Marks", row: "Mark", rows: 8, fields: []field{
		{"%s.Kind", text}, {"%s.N", pointerTo(integer(7))}, {"%s.Flag", pointerTo(boolean)}, {"%s.Word", text},
	}},
	{name: "Blanks", row: "Blank", rows: 5, fields: []field{{"%s.N", pointerTo(integer(1))}, {"%s.S", pointerTo(text)}}},
}

var voids = &table{name: "Voids", row: "Void", rows: 1, keyed: true, fields: []field{{"%s.ID", integer(1)}, {"%s.N", integer(1)}, {"%s.S", text}}}
