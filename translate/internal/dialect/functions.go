package dialect

import "github.com/linqvet/linqvet/translate/internal/sqlir"

// A Function is a Go function that has a translation.
type Function struct {
	Name     string // as tree.Func.FullName gives it
	SQL      string // unless a dialect's Forms override it; {0} is the first argument or the receiver
	Operator string // in place of SQL: a comparison of the two arguments
	Compares bool   // the SQL compares its arguments
	Runes    bool   // it reads characters, so its text must be valid
	Cuts     bool   // its result is a piece of its first argument, and has that one's collation
	Traits   sqlir.Traits
	Notes    sqlir.Notes
	Inexact  bool   // in the last projection it runs in Go
	Means    string // in place of SQL: another stage rewrites it to this
}

const threeWay = "CASE WHEN {0} < {1} THEN -1 WHEN {0} > {1} THEN 1 ELSE 0 END"

// Functions is the one table of translated functions. It also produces the
// manual's page of them. Where an argument is a string that has been sliced,
// and so is held as bytes, the form NAME/bytes is used if there is one.
var Functions = []Function{
	{Name: "strings.Contains", SQL: "instr({0}, {1}) > 0"},
	{Name: "strings.HasPrefix", SQL: "instr({0}, {1}) = 1"},
	{Name: "strings.HasSuffix", SQL: "right({0}, char_length({1})) = {1}"},
	{Name: "strings.Index", SQL: "instr({0:bytes}, {1:bytes}) - 1"},
	{Name: "strings.ToUpper", SQL: "upper({0})", Runes: true, Inexact: true, Notes: sqlir.NoteCase},
	{Name: "strings.ToLower", SQL: "lower({0})", Runes: true, Inexact: true, Notes: sqlir.NoteCase},
	{Name: "strings.EqualFold", SQL: "lower({0}) = lower({1})", Runes: true, Inexact: true, Notes: sqlir.NoteCase},
	{Name: "strings.TrimSpace", Runes: true},
	{Name: "strings.Trim", SQL: "trim({0}, {1})", Runes: true},
	{Name: "strings.TrimLeft", SQL: "ltrim({0}, {1})", Runes: true},
	{Name: "strings.TrimRight", SQL: "rtrim({0}, {1})", Runes: true},
	{Name: "strings.TrimPrefix", Cuts: true, SQL: "CASE WHEN <<strings.HasPrefix>> THEN substr({0}, <<chars1>> + 1) ELSE {0} END"},
	{Name: "strings.TrimSuffix", Cuts: true, SQL: "CASE WHEN <<strings.HasSuffix>> THEN substr({0}, 1, <<chars0>> - <<chars1>>) ELSE {0} END"},
	{Name: "strings.Cut", Means: "the text before and after the first match, by substr, and Contains"},
	{Name: "strings.CutPrefix", Means: "TrimPrefix and HasPrefix"},
	{Name: "strings.CutSuffix", Means: "TrimSuffix and HasSuffix"},
	{Name: "strings.ReplaceAll", SQL: "CASE WHEN octet_length({1}) = 0 THEN <<intersperse>> ELSE replace({0}, {1}, {2}) END", Runes: true},
	{Name: "strings.Compare", SQL: threeWay, Compares: true},
	{Name: "unicode/utf8.RuneCountInString", SQL: "char_length({0})", Runes: true},
	{Name: "strconv.Itoa", SQL: "CAST({0} AS TEXT)"},
	{Name: "bytes.Equal", Operator: "="},
	{Name: "bytes.Compare", SQL: threeWay, Compares: true},
	{Name: "cmp.Compare", SQL: threeWay, Compares: true},
	{Name: "cmp.Less", Operator: "<"},
	{Name: "cmp.Or", Means: "the first argument that is not zero, by CASE or COALESCE"},
	{Name: "slices.Contains", Means: "IN; a captured slice of any length is one parameter"},
	{Name: "min", SQL: "LEAST({0}, {1})", Compares: true},
	{Name: "max", SQL: "GREATEST({0}, {1})", Compares: true},
	{Name: "len", SQL: "octet_length({0})"},

	{Name: "math.Abs", SQL: "abs({0:wide})", Traits: sqlir.Wide},
	{Name: "math.Floor", SQL: "floor({0:wide})", Traits: sqlir.Wide},
	{Name: "math.Ceil", SQL: "ceil({0:wide})", Traits: sqlir.Wide},
	{Name: "math.Trunc", SQL: "trunc({0:wide})", Traits: sqlir.Wide},
	// The engines round halves to even. The largest float below one half makes Trunc round them away.
	{Name: "math.Round", SQL: "trunc({0:wide} + sign({0:wide}) * 0.49999999999999994e0)", Traits: sqlir.Wide},
	{Name: "math.Sqrt", SQL: "sqrt(CASE WHEN {0} >= 0 THEN {0:wide} END)", Traits: mayBeNaN, Inexact: true, Notes: sqlir.NoteNaN},
	{Name: "math.Pow", Traits: mayBeNaN, Inexact: true, Notes: sqlir.NoteNaN | sqlir.NoteOverflow,
		SQL: "CASE WHEN {0} = 0 AND {1} < 0 THEN <<infinity>> ELSE power(CASE WHEN {0} < 0 AND {1} <> floor({1}) OR {0} = 0 AND {1} < 0 THEN NULL ELSE {0:wide} END, {1:wide}) END"},

	{Name: "time.Time.Before", Operator: "<"},
	{Name: "time.Time.After", Operator: ">"},
	{Name: "time.Time.Equal", Operator: "="},
	{Name: "time.Time.Compare", SQL: threeWay, Compares: true},
	{Name: "time.Time.IsZero", Means: "Equal(time.Time{})"},
	{Name: "time.Time.Year", SQL: "YEAR({0})"},
	{Name: "time.Time.Month", SQL: "MONTH({0})"},
	{Name: "time.Time.Day", SQL: "DAY({0})"},
	{Name: "time.Time.Hour", SQL: "HOUR({0})"},
	{Name: "time.Time.Minute", SQL: "MINUTE({0})"},
	{Name: "time.Time.Second", SQL: "SECOND({0})"},
	{Name: "time.Time.Weekday", SQL: "DAYOFWEEK({0}) - 1"},
	{Name: "time.Time.YearDay", SQL: "DAYOFYEAR({0})"},
	{Name: "time.Time.Unix", Traits: sqlir.Wide},
	{Name: "time.Time.Add", Inexact: true, Notes: sqlir.NotePrecision},
	{Name: "time.Time.AddDate"},
	{Name: "time.Time.Sub", Traits: sqlir.Wide, Notes: sqlir.NotePrecision},
	{Name: "time.Time.UTC", SQL: "{0}"},
	{Name: "time.Duration.Hours", Means: "integer division and remainder, as package time does it"},
	{Name: "time.Duration.Minutes", Means: "the same"},
	{Name: "time.Duration.Seconds", Means: "the same"},
	{Name: "time.Duration.Milliseconds", Means: "integer division"},
}

const mayBeNaN = sqlir.Wide | sqlir.NaN | sqlir.Nullable

// shared holds the templates that a dialect need not override: those of
// Functions, and those of operators and of the compiler's own needs.
var shared = map[string]string{
	"chars0":         "char_length({0})",
	"chars1":         "char_length({1})",
	"part/find":      "instr({0}, {1})",
	"cut/before":     "CASE WHEN <<part/find>> > 0 THEN substr({0}, 1, <<part/find>> - 1) ELSE {0} END",
	"cut/after":      "CASE WHEN <<part/find>> > 0 THEN substr({0}, <<part/find>> + <<chars1>>) ELSE '' END",
	"replace":        "replace({0}, {1}, {2})",
	"concat":         "{0} || {1}",
	"divide/int":     "{0} / {1}",
	"remainder":      "{0} % {1}",
	"nonzero":        "NULLIF({0}, 0)",
	"divide/float":   "{0:wide} / {1}",
	"divide/anyhow":  "CASE WHEN {1} = 0 THEN NULLIF(sign({0}), 0) * <<infinity>> ELSE {0:wide} / {1:nonzero} END",
	"and":            "({0:wide} & {1})",
	"or":             "({0:wide} | {1})",
	"xor":            "({0} | {1}) - ({0} & {1})",
	"shift/left":     "({0} << {1})",
	"shift/right":    "({0} >> {1})",
	"count":          "COUNT(*)",
	"count/values":   "COUNT({0})",
	"count/distinct": "COUNT(DISTINCT {0})",
	"sum/int":        "SUM({0})",
	"sum/float":      "SUM({0:wide})",
	"average":        "AVG({0})",
	"minimum":        "MIN({0})",
	"maximum":        "MAX({0})",
	"row":            "json_array({0})",
}

var functions = map[string]*Function{}

func init() {
	for i, f := range Functions {
		functions[f.Name], shared[f.Name] = &Functions[i], f.SQL
	}
}

// FunctionNamed returns the row of Functions that has SQL for the given name, or nil.
func FunctionNamed(name string) *Function {
	if f := functions[name]; f != nil && f.Means == "" {
		return f
	}
	return nil
}
