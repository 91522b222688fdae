package mapping

import "github.com/linqvet/linqvet/translate/tree"

// A Class is the kind of value that a column holds.
type Class uint8

// The classes.
const (
	None Class = iota // not a column type
	Bool
	Int
	Float
	Text
	Bytes
	Time
	Custom // stored as its Value method says
	Decimal
	UUID
	Addr

	// Only a field of a table has one of these. Elsewhere its type is plain Go.
	List     // a slice of values that each fit a column
	Document // tagged json
	Scanned  // a struct or the like that has Scan and no Value, and so can only be read
)

// The libraries that the compiler knows by name. It imports neither.
const (
	DecimalPath    = "github.com/shopspring/decimal"
	GoogleUUIDPath = "github.com/google/uuid"
)

// Classify returns the class of t, and whether t is a nullable form.
func Classify(t *tree.Type) (class Class, nullable bool) {
	elem := NullableElem(t)
	if elem == nil {
		return classOfValue(t), false
	}
	class, isNullableTwice := Classify(elem)
	switch {
	case isLibraryNull(elem): // behind a pointer it is a Valuer like any other
		return Custom, true
	case class == None || isNullableTwice:
		return None, false
	}
	return class, true
}

func classOfValue(t *tree.Type) Class {
	switch {
	case t.Is(DecimalPath, "Decimal"):
		return Decimal
	case t.Is(GoogleUUIDPath, "UUID") || t.Is("uuid", "UUID"):
		return UUID
	case t.Is("net/netip", "Addr"):
		return Addr
	case t.PtrValuer && t.Scanner, t.PtrValuer && t.Converts && Underlying(t) != None:
		return Custom
	}
	return Underlying(t)
}

// Underlying returns the class that t would have without its methods.
func Underlying(t *tree.Type) Class {
	switch {
	case t.Time:
		return Time
	case t.IsBytes():
		return Bytes
	}
	switch t.Kind {
	case tree.KindBool:
		return Bool
	case tree.KindInt, tree.KindUint:
		return Int
	case tree.KindFloat:
		return Float
	case tree.KindString:
		return Text
	}
	return None
}

// classOfField is [Classify] for a field of a table.
func classOfField(f tree.StructField) (class Class, nullable bool) {
	t := f.Type
	isPointer := t.Kind == tree.KindPointer
	canBeNil := isPointer || t.Kind == tree.KindSlice || t.Kind == tree.KindMap || t.Kind == tree.KindInterface
	class, nullable = Classify(t)
	switch {
	case class != None:
		return class, nullable
	case hasOption(f, "json"):
		return Document, canBeNil
	case Payload(t).Scanner && !Payload(t).PtrValuer && !f.Embedded:
		return Scanned, NullableElem(t) != nil
	case t.Kind == tree.KindSlice && isElement(t.Elem):
		return List, true
	}
	return None, false
}

// isElement reports whether a column can hold a slice of t.
func isElement(t *tree.Type) bool {
	class, _ := Classify(t)
	return class != None && class != Bytes
}

// IsColumn reports whether a value of type t fits one column, wherever it stands.
func IsColumn(t *tree.Type) bool {
	class, _ := Classify(t)
	return class != None
}

// NullableElem returns T for *T, sql.Null[T] and its kin, and else nil.
func NullableElem(t *tree.Type) *tree.Type {
	switch {
	case t.Kind == tree.KindPointer && t.Name == "":
		return t.Elem
	case IsNullStruct(t):
		return t.Fields[0].Type
	}
	return nil
}

// Payload returns what the nullable form t holds, or t if it is none.
func Payload(t *tree.Type) *tree.Type {
	if elem := NullableElem(t); elem != nil {
		return elem
	}
	return t
}

// IsNullStruct reports whether t is sql.NullString or one of its kin. Field 0 is then the value, and field 1 is Valid.
func IsNullStruct(t *tree.Type) bool { return t.IsSQLNull() || isLibraryNull(t) }

func isLibraryNull(t *tree.Type) bool {
	return len(t.Fields) == 2 && (t.Is(DecimalPath, "NullDecimal") || t.Is(GoogleUUIDPath, "NullUUID"))
}

// IsRawJSON reports whether t is json.RawMessage, which Go 1.27 makes an alias.
func IsRawJSON(t *tree.Type) bool {
	return t.Is("encoding/json", "RawMessage") || t.Is("encoding/json/jsontext", "Value")
}

// IsDuration reports whether t is time.Duration.
func IsDuration(t *tree.Type) bool { return t.Is("time", "Duration") }

// NeedsScan reports whether a value of type t, which is not nullable, is read by its Scan method.
func NeedsScan(t *tree.Type) bool {
	return t.Scanner && (t.PtrValuer || t.Converts || Underlying(t) == None)
}
