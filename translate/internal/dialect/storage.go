package dialect

import (
	"cmp"
	"strings"

	"github.com/linqvet/linqvet/translate/internal/sqlir"
)

// A storage says how a column holds the values of one Go type. Its strings are
// templates. The zero value of each field says that the column needs nothing special.
//
// Whatever else it says, a query is right if it uses only plain, encoding and store.
// The rest is there to keep indexes in use, and the SQL short.
type storage struct {
	name string
	kind sqlir.Kind

	// tidy says that a query which assumes a plain column is right on this one too.
	// tidyAlone says the same of a query that does not mix it with a column of another type.
	tidy, tidyAlone bool

	// Making a value plain.
	plain     string     // gives the plain value of a held one
	plainType sqlir.Type // of that, unless it is simply the kind
	mixed     string     // the same for a type that is only assumed, where it meets another
	utf8      string     // gives text in UTF-8, for a character set that is only assumed

	// Using held values.
	equates bool    // two are equal exactly if their Go values are
	sorts   bool    // two are in the order of their Go values
	lookUp  *lookUp // compares one with a value from Go

	// sortsAsText says that times are in order as they are held, if the order of two equal ones does not matter.
	sortsAsText bool

	// compare tests two, if they do not equate and an index can serve that better than their plain values.
	compare func(x sqlir.Expr, op sqlir.CompareOp, y sqlir.Expr) sqlir.Expr

	// Text.
	collation     string // if it is known, and has a say in comparisons
	binary        bool   // it compares by its bytes
	equalsByBytes bool   // it does so at least for equality
	loose         bool   // it does neither, by a collation that mixes with any other

	// Numbers.
	wide     bool // it has 64 bits
	unsigned bool // an integer that may be above math.MaxInt64
	scale    int  // the digits after the point of a decimal, if the engine limits those of a product

	// What the engine cannot do with it. Each is the reason, with what to do instead.
	noEquality, noOrder, noArithmetic string

	// Reading.
	fetch        string // gives what the driver is to get, if not the held value
	fetchesPlain bool   // the driver is to get the plain value
	cell         string // gives its cell in a nested collection, if not that of the plain value
	reader       Reader
	isScanned    bool // a Scanner reads it, and expects what the driver makes of it

	// Writing.
	encoding encoding // of a value from Go, for a bare parameter
	store    string   // gives the held value of a plain one; {1} is the column
	cast     string   // gives a bare parameter the column's type
	recodes  bool     // a Valuer's result means nothing to SQL without the encoding, wherever it stands
	nullable bool     // nil is stored as NULL, for a slice or a document
	check    check

	// zoned says that the engine converts it to and from the session's time zone, or fills it by that.
	zoned bool

	// Slices.
	element *storage // of an array
	member  *lookUp  // finds a value from Go in an array
	isList  bool     // the document is a slice of column values, and not what encoding/json makes of them
}

func (s *storage) String() string { return s.name }

func (s *storage) Meets(kind sqlir.Kind) bool {
	return s.lookUp != nil && s.lookUp.kind == kind && kind != sqlir.KindBool
}

func (s *storage) typ() sqlir.Type { return sqlir.Type{Kind: s.kind, Storage: s} }

// noStorage is that of a plain value.
var noStorage = new(storage)

func storageOf(e sqlir.Expr) *storage { return storageIn(e.Type()) }

func storageIn(t sqlir.Type) *storage {
	if t.Storage == nil {
		return noStorage
	}
	return t.Storage.(*storage)
}

// exactText is text that compares by its bytes, once it has no column's collation.
var exactText = &storage{name: "exact text", kind: sqlir.KindText, binary: true}

// HeldAlike reports whether x and y have the same storage.
func HeldAlike(x, y sqlir.Expr) bool {
	return x.Kind() == y.Kind() && storageOf(x).name == storageOf(y).name
}

// Plain returns e as a value on which the SQL for its kind works as in Go.
func (d *Dialect) Plain(e sqlir.Expr) sqlir.Expr {
	s := storageOf(e)
	if s.plain == "" {
		return e
	}
	t := s.plainType
	if t == (sqlir.Type{}) {
		t.Kind = e.Kind()
	}
	if sqlir.IsNullLiteral(e) {
		return sqlir.Null(t)
	}
	traits := e.Traits() & sqlir.Nullable
	switch {
	case storageIn(t).collation != "" || t.Kind == sqlir.KindText && strings.Contains(s.plain, "COLLATE"):
		traits |= sqlir.Collated
	case t.Kind.IsNumber():
		traits |= sqlir.Wide
	}
	return sqlir.WithOnlyTraits(d.fill(strict(s.plain), t, e), traits)
}

// held returns x if e is the plain value of x, and else e.
func held(e sqlir.Expr) sqlir.Expr {
	switch e := e.(type) {
	case *sqlir.Ref:
		if e.Kind() == e.Column.Type.Kind || e.Kind().IsTime() {
			return sqlir.WithType(e, e.Column.Type)
		}
	case *sqlir.Call:
		if len(e.Args) > 0 && isFormOf(e, storageOf(e.Args[0]).plain) {
			return e.Args[0]
		}
	}
	return e
}

// ColumnUnder returns the column of a table of which e is the plain value, or nil. e may be nil.
func ColumnUnder(e sqlir.Expr) sqlir.Expr {
	if column := held(e); sqlir.IsTableColumn(column) {
		return column
	}
	return nil
}

// isFormOf reports whether call fills a template of a storage, which may be empty.
func isFormOf(call *sqlir.Call, template string) bool {
	return template != "" && call.Form == sharedForm(strict(template))
}

// Unsigned is the type of a plain integer that may be above math.MaxInt64.
var Unsigned = (&storage{name: "unsigned 64", kind: sqlir.KindInt, unsigned: true, lookUp: byAnyUint64, cast: mysqlUnsigned}).typ()

// IsUnsigned reports whether e is an integer that may be above math.MaxInt64.
func IsUnsigned(e sqlir.Expr) bool { return storageOf(e).unsigned }

// Recodes reports whether a Valuer's result is sent to a column of type t in a form that its Scanner does not know.
func Recodes(t sqlir.Type) bool { return storageIn(t).recodes }

// WhyNoArithmetic returns why the engine cannot compute with e, or "".
func WhyNoArithmetic(e sqlir.Expr) string { return storageOf(e).noArithmetic }

// WhyNoKey returns why the engine cannot tell which values of e are equal, or "".
func (d *Dialect) WhyNoKey(e sqlir.Expr) string {
	if storageOf(e).equates {
		return ""
	}
	return d.whyNoEquality(e)
}

func (d *Dialect) whyNoEquality(e sqlir.Expr) string {
	switch {
	case e.Kind() == sqlir.KindDocument:
		return "equal values can be different JSON; use its fields or its elements"
	case e.Kind() == sqlir.KindDecimal && e.Type().Storage == nil:
		return d.Values.unordered[e.Kind()]
	}
	return storageOf(e).noEquality
}

// WhyNoOrder returns why the engine cannot put values like e in Go's order, or "".
func (d *Dialect) WhyNoOrder(e sqlir.Expr) string {
	if e.Type().Storage == nil {
		return d.Values.unordered[e.Kind()]
	}
	return storageOf(e).noOrder
}

// A Reader is the name of a function of linqrt that reads a cell. It is empty where the Go type decides.
type Reader string

// ReaderOf returns how e is read, at the top level or in a nested collection.
func ReaderOf(e sqlir.Expr) Reader {
	if e.Kind() == sqlir.KindDocument {
		return cmp.Or(storageOf(e).reader, "JSON")
	}
	return storageOf(e).reader
}

// Readable returns e so that its reader takes it. A part that a document lacks is the JSON null.
func (d *Dialect) Readable(e sqlir.Expr) sqlir.Expr {
	if e.Type() == sqlir.Document {
		return d.orNull(e)
	}
	return e
}

// Fetched returns what the driver is to get for e, outside a nested collection.
func (d *Dialect) Fetched(e sqlir.Expr) sqlir.Expr {
	switch s := storageOf(e); {
	case s.fetchesPlain:
		return d.Plain(e)
	case s.fetch != "":
		return d.fill(strict(s.fetch), e.Type(), e)
	case s.isScanned:
		return e
	}
	return d.FetchedTime(e)
}

// FetchedTime is [Dialect.Fetched] for a value that only goes back to the engine.
func (d *Dialect) FetchedTime(e sqlir.Expr) sqlir.Expr {
	if !e.Kind().IsTime() || storageOf(e).reader != "" {
		return e
	}
	return d.Apply(fetchTime, e.Type(), e)
}

// ForUser returns e as an argument of a user's SQL. That sees a column as it is, unless Go sees another kind of value in it.
func (d *Dialect) ForUser(e sqlir.Expr, isValuer bool) sqlir.Expr {
	if isValuer || e.Kind() == sqlir.KindDocument {
		return e
	}
	return d.Plain(e)
}

// cell returns e as an element of a JSON array, from which its reader can read it back exactly.
func (d *Dialect) cell(e sqlir.Expr) sqlir.Expr {
	if template := storageOf(e).cell; template != "" {
		return d.fill(lenient(template), e.Type(), e)
	}
	return d.Convert(jsonCell, d.Plain(e))
}

// around returns the template outer, applied to what the template inner gives. Either may be empty.
func around(outer, inner string) string {
	return strings.ReplaceAll(cmp.Or(outer, "{0}"), "{0}", cmp.Or(inner, "{0}"))
}

// zeroOrOne makes a boolean of a number. It is NULL for a number that cannot be read as one.
const zeroOrOne = "CASE {0} WHEN 1 THEN TRUE WHEN 0 THEN FALSE END"

// cheaperBool returns a term that an index can serve, if term tests a number that holds a boolean. Otherwise it returns nil.
//
//	NOT CASE x WHEN 1 THEN TRUE WHEN 0 THEN FALSE END  =>  x = 0
func cheaperBool(term sqlir.Expr) sqlir.Expr {
	test := term
	wanted := sqlir.Integer(1)
	if not, ok := term.(*sqlir.NotExpr); ok {
		test = not.X
		wanted = sqlir.Integer(0)
	}
	number := held(test)
	if number == test || storageOf(number).plain != zeroOrOne {
		return nil
	}
	return sqlir.Replacing(term, sqlir.Compare(number, sqlir.Equals, wanted))
}
