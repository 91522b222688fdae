package dialect

import (
	"github.com/linqvet/linqvet/internal/base/mapping"
	"github.com/linqvet/linqvet/translate/internal/sqlir"
	"github.com/linqvet/linqvet/translate/tree"
)

// A Func is the name of a Go function, as tree.Func.FullName gives it, or of a builtin.
type Func string

// The functions that the compiler treats specially somewhere. Others need no constant.
const (
	Contains   Func = "strings.Contains"
	HasPrefix  Func = "strings.HasPrefix"
	HasSuffix  Func = "strings.HasSuffix"
	TrimPrefix Func = "strings.TrimPrefix"
	TrimSuffix Func = "strings.TrimSuffix"
	ReplaceAll Func = "strings.ReplaceAll"
	UTC        Func = "time.Time.UTC"
	TimeAdd    Func = "time.Time.Add"
	TimeSub    Func = "time.Time.Sub"
	AddDate    Func = "time.Time.AddDate"
	Like       Func = tree.LinqPath + ".Like"
	DecimalMul Func = decimalMethod + "Mul"
)

const decimalMethod = mapping.DecimalPath + ".Decimal."

// Knows reports whether a function belongs to a library that the compiler knows by name.
// Such a function has a row in the table or no SQL at all, and its body is never looked at.
func Knows(f *tree.Func) bool {
	return f.Pkg.Path == mapping.DecimalPath || f.Pkg.Path == mapping.GoogleUUIDPath
}

// A Function is a Go function that has a translation. It has at most one of sql,
// Operator, ThreeWay and means. With none, each dialect must give it a template.
type Function struct {
	Name     Func
	sql      template        // the shared template; {0} is the first argument or the receiver
	Operator sqlir.CompareOp // it is this comparison of its two arguments
	ThreeWay bool            // it is -1, 0 or 1, as the first argument is less than the second, equal or greater
	means    string          // prose for the manual, if code in transform or bind translates the call

	// Compares has the first two arguments converted so that < and > on them give Go's answer.
	Compares bool
	// Runes says that the SQL needs valid text. A string that was sliced arrives as
	// bytes, so the call is then a finding, unless the dialect has a forBytes template.
	// Without Runes, the template itself must work on bytes as well as on text.
	Runes bool
	// Clock says that the result depends on the zone of the first argument, a time.
	Clock bool

	// Cuts says that the result is a piece of the first argument, and has that one's collation.
	Cuts bool
	// Inexact says that the SQL may differ from the Go. In the last projection the call then runs in Go.
	Inexact bool

	Traits sqlir.Traits // of the result, besides those that it takes from the arguments
	Notes  sqlir.Notes  // how the SQL may differ, for the user to read
}

func (f *Function) hasTemplate() bool { return f.Operator == 0 && !f.ThreeWay && f.means == "" }

const mayBeNaN = sqlir.Wide | sqlir.NaN | sqlir.Nullable

// functions is the one table of translated functions. It also produces the manual's page of them.
var functions = []Function{
	{Name: Contains, sql: strict("instr({0}, {1}) > 0")},
	{Name: HasPrefix, sql: strict("instr({0}, {1}) = 1")},
	{Name: HasSuffix, sql: strict("right({0}, char_length({1})) = {1}")},
	{Name: "strings.Index", sql: strict("instr({0:bytes}, {1:bytes}) - 1")},
	{Name: "strings.ToUpper", sql: strict("upper({0})"), Runes: true, Inexact: true, Notes: sqlir.NoteCase},
	{Name: "strings.ToLower", sql: strict("lower({0})"), Runes: true, Inexact: true, Notes: sqlir.NoteCase},
	{Name: "strings.EqualFold", sql: strict("lower({0}) = lower({1})"), Runes: true, Inexact: true, Notes: sqlir.NoteCase},
	{Name: "strings.TrimSpace", Runes: true},
	{Name: "strings.Trim", sql: strict("trim({0}, {1})"), Runes: true},
	{Name: "strings.TrimLeft", sql: strict("ltrim({0}, {1})"), Runes: true},
	{Name: "strings.TrimRight", sql: strict("rtrim({0}, {1})"), Runes: true},
	{Name: TrimPrefix, Cuts: true,
		sql: lenient("CASE WHEN <<strings.HasPrefix>> THEN substr({0}, <<chars1>> + 1) ELSE {0} END")},
	{Name: TrimSuffix, Cuts: true,
		sql: lenient("CASE WHEN <<strings.HasSuffix>> THEN substr({0}, 1, <<chars0>> - <<chars1>>) ELSE {0} END")},
	{Name: "strings.Cut", means: "the text before and after the first match, by substr, and Contains"},
	{Name: "strings.CutPrefix", means: "TrimPrefix and HasPrefix"},
	{Name: "strings.CutSuffix", means: "TrimSuffix and HasSuffix"},
	{Name: ReplaceAll, Runes: true,
		sql: lenient("CASE WHEN octet_length({1}) = 0 THEN <<intersperse>> ELSE replace({0}, {1}, {2}) END")},
	{Name: "strings.Compare", ThreeWay: true},
	{Name: "unicode/utf8.RuneCountInString", sql: strict("char_length({0})"), Runes: true},
	{Name: "strconv.Itoa", sql: strict("CAST({0} AS TEXT)")},
	{Name: "strconv.FormatInt", means: "strconv.Itoa, for base 10"},
	{Name: "strconv.FormatUint", means: "the same"},
	{Name: "fmt.Sprintf", means: "concatenation, for a constant format with plain %s, %d and %v on strings and integers"},
	{Name: "strings.ContainsAny", means: "strings.Contains for each character"},
	{Name: Like, means: "LIKE on a binary collation; GLOB on SQLite"},
	{Name: "bytes.Equal", Operator: sqlir.Equals},
	{Name: "bytes.Compare", ThreeWay: true},
	{Name: "cmp.Compare", ThreeWay: true},
	{Name: "cmp.Less", Operator: sqlir.Less},
	{Name: "cmp.Or", means: "the first argument that is not zero, by CASE or COALESCE"},
	{Name: "slices.Contains", means: "IN; a captured slice of any length is one parameter"},
	{Name: "slices.ContainsFunc", means: "EXISTS over the elements, which are one parameter too"},
	{Name: "min", sql: lenient("LEAST({0}, {1})"), Compares: true},
	{Name: "max", sql: lenient("GREATEST({0}, {1})"), Compares: true},
	{Name: "len", sql: strict("octet_length({0})")},

	{Name: "math.Abs", sql: strict("abs({0:wide})"), Traits: sqlir.Wide},
	{Name: "math.Floor", sql: strict("floor({0:wide})"), Traits: sqlir.Wide},
	{Name: "math.Ceil", sql: strict("ceil({0:wide})"), Traits: sqlir.Wide},
	{Name: "math.Trunc", sql: strict("trunc({0:wide})"), Traits: sqlir.Wide},
	// The engines round halves to even. The largest float below one half makes Trunc round them away.
	{Name: "math.Round", sql: strict("trunc({0:wide} + sign({0:wide}) * 0.49999999999999994e0)"), Traits: sqlir.Wide},
	{Name: "math.Sqrt", Traits: mayBeNaN, Inexact: true, Notes: sqlir.NoteNaN,
		sql: lenient("sqrt(CASE WHEN {0} >= 0 THEN {0:wide} END)")},
	{Name: "math.Pow", Traits: mayBeNaN, Inexact: true, Notes: sqlir.NoteNaN | sqlir.NoteOverflow,
		sql: lenient("CASE WHEN {0} = 0 AND {1} < 0 THEN <<infinity>> ELSE " +
			"power(CASE WHEN {0} < 0 AND {1} <> floor({1}) OR {0} = 0 AND {1} < 0 THEN NULL ELSE {0:wide} END, {1:wide}) END")},

	{Name: tree.LinqPath + ".Now", means: "the engine's clock at the start of the statement"},
	{Name: "time.Time.Before", Operator: sqlir.Less},
	{Name: "time.Time.After", Operator: sqlir.Greater},
	{Name: "time.Time.Equal", Operator: sqlir.Equals},
	{Name: "time.Time.Compare", ThreeWay: true},
	{Name: "time.Time.IsZero", means: "Equal(time.Time{})"},
	{Name: "time.Time.Year", Clock: true, sql: strict("YEAR({0})")},
	{Name: "time.Time.Month", Clock: true, sql: strict("MONTH({0})")},
	{Name: "time.Time.Day", Clock: true, sql: strict("DAY({0})")},
	{Name: "time.Time.Hour", Clock: true, sql: strict("HOUR({0})")},
	{Name: "time.Time.Minute", Clock: true, sql: strict("MINUTE({0})")},
	{Name: "time.Time.Second", Clock: true, sql: strict("SECOND({0})")},
	{Name: "time.Time.Weekday", Clock: true, sql: strict("DAYOFWEEK({0}) - 1")},
	{Name: "time.Time.YearDay", Clock: true, sql: strict("DAYOFYEAR({0})")},
	{Name: "time.Time.Unix", Traits: sqlir.Wide},
	{Name: TimeAdd, Inexact: true, Notes: sqlir.NotePrecision},
	{Name: AddDate, Clock: true},
	{Name: TimeSub, Traits: sqlir.Wide, Notes: sqlir.NotePrecision},
	{Name: UTC, sql: unchanged},
	{Name: "time.Time.In", means: "the same instant; its date and hour can be read if the zone is time.UTC or a time.FixedZone"},
	{Name: "time.Time.Date", means: "Year, Month and Day"},
	{Name: "time.Time.Clock", means: "Hour, Minute and Second"},
	{Name: "time.Time.Truncate", means: "the start of the hour or the day, or of any constant number of whole seconds"},
	{Name: "time.Time.Format", means: "the engine's own function, for a constant layout with no fraction of a second and no _2"},
	{Name: "time.Date", means: "the start of a day, month or year, or a sum of intervals; in UTC or a fixed zone, with 0 nanoseconds"},
	{Name: "time.Since", means: "time.Now().Sub(t); in a comparison, a range of t"},
	{Name: "time.Until", means: "t.Sub(time.Now()); the same"},
	{Name: "time.Duration.Hours", means: "integer division and remainder, as package time does it"},
	{Name: "time.Duration.Minutes", means: "the same"},
	{Name: "time.Duration.Seconds", means: "the same"},
	{Name: "time.Duration.Milliseconds", means: "integer division"},

	{Name: decimalMethod + "Equal", Operator: sqlir.Equals},
	{Name: decimalMethod + "Equals", Operator: sqlir.Equals},
	{Name: decimalMethod + "LessThan", Operator: sqlir.Less},
	{Name: decimalMethod + "LessThanOrEqual", Operator: sqlir.AtMost},
	{Name: decimalMethod + "GreaterThan", Operator: sqlir.Greater},
	{Name: decimalMethod + "GreaterThanOrEqual", Operator: sqlir.AtLeast},
	{Name: decimalMethod + "Cmp", ThreeWay: true},
	{Name: decimalMethod + "Compare", ThreeWay: true},
	{Name: decimalMethod + "IsZero", means: "Equal(decimal.Decimal{})"},
	{Name: decimalMethod + "IsNegative", means: "LessThan(decimal.Decimal{})"},
	{Name: decimalMethod + "IsPositive", means: "GreaterThan(decimal.Decimal{})"},
	{Name: decimalMethod + "Sign", sql: strict("CAST(sign({0}) AS INTEGER)"), Inexact: true},
	// In the last projection Go computes these, so that the result has the digits that Go gives it.
	{Name: decimalMethod + "Add", sql: strict("{0} + {1}"), Inexact: true},
	{Name: decimalMethod + "Sub", sql: strict("{0} - {1}"), Inexact: true},
	{Name: DecimalMul, sql: strict("{0} * {1}"), Inexact: true},
	{Name: decimalMethod + "Neg", sql: strict("0 - {0}"), Inexact: true},
	{Name: decimalMethod + "Abs", sql: strict("abs({0})"), Inexact: true},
	{Name: decimalMethod + "Round", sql: strict("round({0}, {1})"), Inexact: true},
	{Name: mapping.DecimalPath + ".NewFromInt", Inexact: true},
	{Name: mapping.DecimalPath + ".NewFromInt32", sql: strict("<<" + mapping.DecimalPath + ".NewFromInt>>"), Inexact: true},

	{Name: mapping.GoogleUUIDPath + ".UUID.String", sql: unchanged, Inexact: true},
	{Name: "uuid.UUID.String", sql: unchanged, Inexact: true},
	{Name: "uuid.UUID.Compare", ThreeWay: true},
	{Name: "net/netip.Addr.Less", Operator: sqlir.Less},
	{Name: "net/netip.Addr.Compare", ThreeWay: true},
	{Name: "net/netip.Addr.IsValid", sql: lenient("{0} IS NOT NULL")},
}

var functionsByName = func() map[Func]*Function {
	byName := map[Func]*Function{}
	for i, f := range functions {
		if f.means == "" {
			byName[f.Name] = &functions[i]
		}
	}
	return byName
}()

// FunctionNamed returns the function of that name if it has SQL of its own, and else nil.
func FunctionNamed(name string) *Function { return functionsByName[Func(name)] }
