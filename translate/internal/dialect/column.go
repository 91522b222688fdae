package dialect

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"
	"time"

	"github.com/linqvet/linqvet/internal/base/dbschema"
	"github.com/linqvet/linqvet/internal/base/mapping"
	"github.com/linqvet/linqvet/translate/internal/sqlir"
	"github.com/linqvet/linqvet/translate/tree"
)

// A Column is a field of a table, with what the catalog says of it.
type Column struct {
	mapping.Column
	TableName string

	// OnTrial has the catalog count only where assuming a plain column could give wrong results.
	OnTrial bool

	// These are nil without a catalog.
	Table *dbschema.Table
	Real  *dbschema.Column
}

// A field is a Column as the hooks of a dialect see it.
type field struct {
	Column
	goType *tree.Type // without its nullable form
	sql    sqlType    // the column's own, if Real is set
}

// An sqlType is the type of a column, in pieces.
type sqlType struct {
	name             string // without its numbers, as in "numeric" or "bigint unsigned"
	precision, scale int    // 0 where they are not given
}

// parseType takes a type apart. It leaves a quoted name whole.
func parseType(spelt string) sqlType {
	opening := strings.LastIndexByte(spelt, '(')
	closing := strings.LastIndexByte(spelt, ')')
	if opening < 0 || closing < opening || strings.Contains(spelt[closing:], `"`) {
		return sqlType{name: spelt}
	}
	t := sqlType{name: strings.TrimSpace(spelt[:opening]) + spelt[closing+1:]}
	precision, scale, _ := strings.Cut(spelt[opening+1:closing], ",")
	t.precision, _ = strconv.Atoi(strings.TrimSpace(precision)) // what is no number counts as not given
	t.scale, _ = strconv.Atoi(strings.TrimSpace(scale))
	return t
}

func newField(c Column) field {
	f := field{Column: c, goType: mapping.Payload(c.Field.Type)}
	if c.Real != nil {
		f.sql = parseType(cmp.Or(c.Real.Base, c.Real.Type))
	}
	return f
}

// as returns f as if its Go type had another class.
func (f field) as(class mapping.Class) field {
	f.Class = class
	return f
}

// element returns an element of the slice f as a field.
func (f field) element() field {
	f.Field.Type = f.goType.Elem
	f.Class, f.Nullable = mapping.Classify(f.Field.Type)
	f.goType = mapping.Payload(f.Field.Type)
	return f
}

func (f field) isFloat32() bool { return f.goType.Kind == tree.KindFloat && f.goType.Bits == 32 }
func (f field) isUint64() bool  { return isUint64(f.goType) }

func isUint64(t *tree.Type) bool { return t.Kind == tree.KindUint && t.Bits == 64 }

// isFilled reports whether the database may give the column its value. For a time that is by the session's clock.
func (f field) isFilled() bool { return f.Default || f.Generated }

// isScanned reports whether the field's own methods say what its column means.
func (f field) isScanned() bool { return f.Class == mapping.Custom || f.Class == mapping.Scanned }

// storesNilAsNull reports whether a nil slice, map or pointer is NULL in the column, and not JSON or an empty array.
func (f field) storesNilAsNull() bool {
	if f.Real == nil {
		return f.Field.Type.Kind == tree.KindPointer
	}
	return f.Real.Nullable
}

// TypeOfColumn returns the type of a column, and its traits. It fails if the field cannot read the column.
func (d *Dialect) TypeOfColumn(c Column) (sqlir.Type, sqlir.Traits, bool) {
	s := d.storageOfColumn(newField(c))
	if c.OnTrial && c.Real != nil && (s == nil || s.tidy || s.tidyAlone) {
		real := s
		c.Table = nil
		c.Real = nil
		s = d.storageOfColumn(newField(c))
		if real != nil && real.tidyAlone {
			s.name = real.name
		}
	}
	if s == nil {
		return sqlir.Type{}, 0, false
	}
	traits := TraitsOf(c.Field.Type)
	hasNoNull := c.Key || !c.Nullable && c.Real != nil && !c.Real.Nullable && c.KnowsNulls()
	switch {
	case hasNoNull:
		traits = 0
	case c.Nullable || c.Class == mapping.Scanned:
		traits = sqlir.Nullable
	}
	if s.kind == sqlir.KindText {
		traits |= sqlir.Collated
	}
	if s.wide {
		traits |= sqlir.Wide
	}
	return s.typ(), traits, true
}

// IsNotNull reports whether the column is known to hold no NULL.
func (c Column) IsNotNull() bool {
	return c.Key || c.Real != nil && !c.OnTrial && !c.Real.Nullable && c.KnowsNulls()
}

func (d *Dialect) storageOfColumn(f field) *storage {
	if f.Real == nil {
		return d.hooks.assumed(f)
	}
	s := d.hooks.column(f)
	if s == nil && mapping.NeedsScan(f.goType) { // its Scan may read what its type alone could not
		s = d.hooks.column(f.as(mapping.Scanned))
	}
	return s
}

// candidates are the Go types that are proposed for a column, the best first.
var candidates = []*tree.Type{
	TimeType,
	{Kind: tree.KindInt, Name: "int64", Basic: "int64", Bits: 64},
	tree.Float64,
	tree.String,
	tree.Bool,
	tree.SliceOf(&tree.Type{Kind: tree.KindUint, Name: "byte", Basic: "uint8", Bits: 8}),
}

// Advice returns what to declare instead, for a field that cannot read its column.
func (d *Dialect) Advice(c Column) string {
	fits := func(t *tree.Type) bool {
		candidate := c
		candidate.Field.Type = t
		candidate.Class, candidate.Nullable = mapping.Classify(t)
		candidate.Unit = 0
		return d.hooks.column(newField(candidate)) != nil
	}
	if c.Class == mapping.Time && c.Unit == 0 && fits(candidates[1]) {
		return "tag it `db:\",unix\"` or `db:\",unixmilli\"` if it counts from 1970, or use int64"
	}
	if c.Class == mapping.Bool && newField(c).holds(dbschema.Text) {
		return "mend the values that are neither true nor false and pull again, or use string"
	}
	for _, t := range candidates {
		switch {
		case !fits(t) || t == TimeType && !newField(c).declares("DATE", "TIME"): // any text of SQLite could be a time
		case c.Real.Nullable || c.Nullable && c.Class != mapping.List && c.Class != mapping.Document:
			return "use *" + t.String()
		default:
			return "use " + t.String()
		}
	}
	return "use a type with Scan and Value methods"
}

// The storages below serve several engines.

// plainly is a column that holds the plain values of f.
func plainly(f field) *storage {
	s := &storage{kind: kinds[f.Class], tidy: true}
	if mapping.IsRawJSON(f.goType) && f.Class == mapping.Bytes {
		s.reader = "RawJSON"
	}
	return s
}

// byNumber is the look-up of a held number that compares rightly with a plain one.
var byNumber = &lookUp{orders: true}

// number is a column of numbers that compare as they are held, and that plain makes fit for arithmetic.
func number(kind sqlir.Kind, name, plain string) *storage {
	return &storage{name: name, kind: kind, plain: plain, equates: true, sorts: true, lookUp: byNumber}
}

// intAsBool is a column of integers that holds a boolean.
func intAsBool(store string) *storage {
	asInt := encoding{then: "AsInt"}
	return &storage{
		name: "int as bool", kind: sqlir.KindBool,
		plain: zeroOrOne, equates: true, sorts: true, lookUp: &lookUp{encoding: asInt, kind: sqlir.KindInt},
		cell: "{0}", encoding: asInt, store: store,
	}
}

// A unixSpelling is how an engine turns a count since 1970 into a time, and back.
type unixSpelling struct{ plain, store string }

// unixTime is a column of integers that holds a time.
func unixTime(unit time.Duration, seconds, millis unixSpelling) *storage {
	name := Encoder("Unix")
	spelling := seconds
	if unit == time.Millisecond {
		name = "UnixMilli"
		spelling = millis
	}
	return &storage{
		name: string(name), kind: sqlir.KindTime,
		plain: spelling.plain, plainType: sqlir.Instant, equates: true, sorts: true,
		lookUp: onGrid(sqlir.KindInt, encoding{first: name + "OrNull"}, encoding{first: name + "Arg"}, encoding{first: name + "AtLeast"}),
		cell:   "{0}", reader: Reader(name),
		encoding: encoding{first: name + "Arg"}, store: spelling.store,
	}
}

// clock is a column that holds a time.Duration in microseconds. param gives a parameter its type.
func clock(plain, store, param string) *storage {
	byClock := onGrid(sqlir.KindText, encoding{first: "ClockOrNull"}, encoding{first: "ClockArg"}, encoding{first: "ClockAtLeast"})
	byClock.param = param
	return &storage{
		name: "clock", kind: sqlir.KindInt,
		plain: plain, equates: true, sorts: true, lookUp: byClock,
		encoding: encoding{first: "ClockArg"}, store: store, cast: param,
	}
}

// addrOrNull sends an address to compare with. No column keeps the zone of one.
var addrOrNull = encoding{first: "AddrOrNull"}

var byAddr = &lookUp{encoding: addrOrNull, mayMiss: true}

// addrAsText is a column of text that holds an IP address.
func addrAsText() *storage {
	return &storage{kind: sqlir.KindAddr, tidy: true, lookUp: byAddr, noOrder: addressesAreText}
}

const addressesAreText = "an address is text there, which does not sort as addresses do; sort or compare it in Go"

// textAsBytes returns a column that text describes, as it is for a field of bytes. toBytes and toText convert plain values.
func textAsBytes(f field, text *storage, toBytes, toText string) *storage {
	s := &storage{
		name: "bytes in " + text.name, kind: sqlir.KindBytes,
		plain: around(toBytes, text.plain), fetchesPlain: text.fetchesPlain,
		encoding: encoding{then: asText}, store: around(text.store, toText), cast: text.cast,
	}
	if mapping.IsRawJSON(f.goType) {
		s.reader = "RawJSON"
		s.encoding.then = "JSONNullIfEmpty"
		if f.Real.Nullable {
			s.encoding.then = "NullIfEmpty"
		}
		if !f.Nullable { // NULL is read as nil, which is as good as empty
			s.plain = "COALESCE(" + s.plain + ", '')"
		}
	}
	return s
}

// document is a column of JSON, for a slice or a field that is tagged json.
func document(f field) *storage {
	s := &storage{name: "document", kind: sqlir.KindDocument, tidy: true, nullable: f.storesNilAsNull(), reader: "JSON"}
	if f.Class == mapping.List {
		s.name = "list"
		s.isList = true
		s.reader = "Elements"
	}
	return s
}

// converted returns a document whose column needs a template to make it plain.
func (s *storage) converted(name, plain string) *storage {
	out := *s
	out.name = s.name + " in " + name
	out.plain = plain
	out.plainType = s.typ()
	return &out
}

// scanned returns a column that natural describes, as it is for a Scanner. The driver gives it the held value.
func scanned(natural *storage, cell string, reader Reader) *storage {
	s := *natural
	s.name = "scanned " + natural.name
	s.isScanned = true
	s.fetch = ""
	s.fetchesPlain = false
	s.cell = cell
	s.reader = reader
	return &s
}

// collated is a column of text that the engine's functions work on as it is.
func collated(collation string, binary bool) *storage {
	return &storage{name: "text " + collation, kind: sqlir.KindText, tidy: true, collation: collation, binary: binary}
}

// WithScale returns the result of a function on decimals, knowing how many digits it has after the
// point. It returns a reason if the engine would round it.
func (d *Dialect) WithScale(f Func, result sqlir.Expr, args []sqlir.Expr) (sqlir.Expr, string) {
	scale := 0
	for _, arg := range args {
		if f == DecimalMul {
			scale += storageOf(arg).scale
		} else {
			scale = max(scale, storageOf(arg).scale)
		}
	}
	if scale > maxScale {
		return result, fmt.Sprintf("the product has %d digits after the point, and only %d are kept; round its factors first", scale, maxScale)
	}
	if scale == 0 || f == decimalMethod+"Round" {
		return result, ""
	}
	return sqlir.WithType(result, (&storage{kind: sqlir.KindDecimal, scale: scale}).typ()), ""
}

// maxScale is the most digits after the point, on an engine whose storages have a scale.
const maxScale = 30

// KnowsNulls reports whether the catalog can tell if the column holds NULL. It cannot for a view.
func (c Column) KnowsNulls() bool { return c.Table.Kind.HasConstraints() }

// AnyCollection returns a type for a slice or a map of unknown origin, with which all that a column allows can be checked.
func (d *Dialect) AnyCollection(t *tree.Type) sqlir.Type {
	class := mapping.Document
	if t.Kind == tree.KindSlice && mapping.IsColumn(t.Elem) && !t.Elem.IsBytes() {
		class = mapping.List
	}
	return d.hooks.assumed(newField(Column{Column: mapping.Column{Field: tree.StructField{Type: t}, Class: class}})).typ()
}
