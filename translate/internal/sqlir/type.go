package sqlir

// A Type is the SQL type of an expression or a column.
type Type struct {
	Kind Kind

	// Storage is nil for a plain value, on which all the SQL for its kind works as in Go.
	Storage Storage
}

// A Storage says how a column holds the values of a kind: a string as an enum,
// say, or a time as an integer. Only package dialect looks inside one.
type Storage interface {
	// String names the storage. Two of one name hold each value alike.
	String() string

	// Meets reports whether a held value can be compared with one of another
	// kind, as a time that is held as an integer can with an integer.
	Meets(Kind) bool
}

// The types that follow from a Go type alone.
var (
	Bool     = Type{Kind: KindBool}
	Int      = Type{Kind: KindInt}
	Float    = Type{Kind: KindFloat}
	Text     = Type{Kind: KindText}
	Bytes    = Type{Kind: KindBytes}
	Time     = Type{Kind: KindTime}
	Instant  = Type{Kind: KindInstant}
	JSON     = Type{Kind: KindJSON}
	Array    = Type{Kind: KindArray}
	Decimal  = Type{Kind: KindDecimal}
	Document = Type{Kind: KindDocument}
)

// A Kind is a family of SQL types that the compiler treats alike.
type Kind uint8

// The kinds.
const (
	KindBool Kind = iota
	KindInt
	KindFloat
	KindText
	KindBytes   // also a string that may not be valid text
	KindTime    // a time as it is stored
	KindInstant // a time in the form that compares rightly
	KindCustom  // whatever a driver.Valuer makes
	KindJSON    // a list that Go sends, or a nested collection
	KindArray   // an array of PostgreSQL's
	KindDecimal
	KindUUID
	KindAddr
	KindDocument // JSON that a column holds, or a part of that
)

var kindNames = [...]string{
	KindBool:     "bool",
	KindInt:      "int",
	KindFloat:    "float",
	KindText:     "text",
	KindBytes:    "bytes",
	KindTime:     "time",
	KindInstant:  "instant",
	KindCustom:   "custom",
	KindJSON:     "json",
	KindArray:    "array",
	KindDecimal:  "decimal",
	KindUUID:     "uuid",
	KindAddr:     "addr",
	KindDocument: "document",
}

func (k Kind) String() string { return kindNames[k] }

// IsNumber reports whether k is KindInt or KindFloat.
func (k Kind) IsNumber() bool { return k == KindInt || k == KindFloat }

// IsTime reports whether k is a time in either of its forms.
func (k Kind) IsTime() bool { return k == KindTime || k == KindInstant }

// Traits are facts about an expression's value. They follow it through columns.
type Traits uint8

// The traits.
const (
	Nullable Traits = 1 << iota
	Collated        // text that has a column's collation, or an explicit one
	Wide            // a number that is surely 64 bits in SQL
	NaN             // a float whose NULL stands for NaN
	Zoned           // a time from a parameter, which Go may have in another zone than UTC
	Moved           // a time that the query itself has put in another zone
	Windowed        // the value of a user's template that has OVER
	Single          // a float64 that was a float32, whose shortest digits would read as another number
)

// TraitsOf returns the traits that any of exprs has.
func TraitsOf(exprs ...Expr) Traits {
	var all Traits
	for _, e := range exprs {
		all |= e.Traits()
	}
	return all
}

// Parts says what an expression contains, outside its subqueries.
type Parts uint8

// The parts.
const (
	HasRef Parts = 1 << iota
	HasParam
	HasSubquery // also a form whose text has a SELECT
	HasAggregate
	HasWindow
	HasDynamic
)
