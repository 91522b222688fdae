package matrix

import "strings"

// A form is how a field meets NULL, or that it is the table's key.
type form string

const (
	notNull     form = "notnull"
	pointer     form = "pointer"
	genericNull form = "generic" // sql.Null[T]
	kinNull     form = "kin"     // sql.NullString, uuid.NullUUID and the like
	zeroForNull form = "zero"    // the column is nullable, and NULL reads as the zero value
	primaryKey  form = "key"
)

func (f form) nullable() bool { return f != notNull && f != primaryKey }

// wraps reports whether the field's type differs from the Go type.
func (f form) wraps() bool { return f.nullable() && f != zeroForNull }

// A field is a Go type in one form. Its methods return Go source.
type field struct {
	*goType
	form form
}

// nullStruct returns the type of a nullable struct, and the name of its payload.
func (f field) nullStruct() (typ, payload string) {
	if f.form == genericNull {
		return "sql.Null[" + f.expr + "]", "V"
	}
	dot := strings.LastIndex(f.kin, ".")
	return f.kin[:dot], f.kin[dot+1:]
}

func (f field) typ() string {
	switch {
	case !f.form.wraps():
		return f.expr
	case f.form == pointer:
		return "*" + f.expr
	}
	typ, _ := f.nullStruct()
	return typ
}

// present is the condition that row's field has a value.
func (f field) present(row string) string {
	switch {
	case !f.form.wraps():
		return "true"
	case f.form == pointer:
		return row + ".V != nil"
	}
	return row + ".V.Valid"
}

// value is the value in row's field, which must be present.
func (f field) value(row string) string {
	switch {
	case !f.form.wraps():
		return row + ".V"
	case f.form == pointer:
		return "(*" + row + ".V)"
	}
	_, payload := f.nullStruct()
	return row + ".V." + payload
}

// wrap is a field that holds value.
func (f field) wrap(value string) string {
	switch {
	case !f.form.wraps():
		return value
	case f.form == pointer:
		return "new(" + value + ")"
	}
	typ, payload := f.nullStruct()
	return typ + "{" + payload + ": " + value + ", Valid: true}"
}

// assign is statements that store value in r.
func (f field) assign(value string) string {
	if f.form == pointer {
		return "next := " + value + "; r.V = &next"
	}
	return "r.V = " + f.wrap(value)
}

// null is the field that NULL reads as.
func (f field) null() string { return "*new(" + f.typ() + ")" }
