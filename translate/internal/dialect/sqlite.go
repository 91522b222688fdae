package dialect

import (
	"fmt"
	"strings"

	"github.com/linqvet/linqvet/internal/base/mapping"
	"github.com/linqvet/linqvet/translate/internal/sqlir"
)

var _ = register(&Dialect{
	Name:  "sqlite",
	Title: "SQLite",
	Syntax: Syntax{
		Quote:     `"`,
		CrossJoin: "JOIN", // CROSS JOIN would fix the order of the tables
		NoLimit:   "-1",
	},
	Queries: Queries{Correlated: true, Materializes: true},
	Writes:  Writes{Returning: true, DefaultRow: "DEFAULT VALUES", Conflicts: onConflict},
	Values: Values{
		Text: sqliteText, StoredTime: "SQLiteTime", InstantTime: "SQLiteInstant", TimePattern: sqliteTimePattern,
		Patterns:  Patterns{encoder: "GlobPattern", respell: strings.NewReplacer("%", "*", "_", "?", "*", "[*]", "?", "[?]", "[", "[[]")},
		unordered: map[sqlir.Kind]string{sqlir.KindAddr: addressesAreText, sqlir.KindDecimal: sqliteHasNoDecimals},
		json:      jsonTypes{null: "null", object: "object", boolean: "true,false", integer: "integer", number: "integer,real", text: "text"},
	},
	notes:    map[sqlir.Notes]string{sqlir.NoteCase: "Only ASCII letters have a case in SQLite.", sqlir.NotePrecision: noNote},
	pitfalls: QuotedNameAlone,
	hooks: hooks{
		assumed: sqliteAssumed, column: sqliteColumn, list: sqliteList, elements: sqliteElementsOf,
		hints: sqliteHints, cheaper: sqliteTimeTest, repair: sqliteSortByText,
	},
	templates: templates{
		ops:       sqliteOps,
		functions: sqliteFunctions,
		conversions: map[Conversion]template{
			TypedParam:  unchanged,
			ResultParam: unchanged,
			widen:       unchanged,
			jsonCell: unchanged.
				forKind(sqlir.KindFloat, lenient("CASE WHEN {0} IS NOT NULL THEN printf('%!.17g', {0}) END")).
				forKind(sqlir.KindBytes, lenient("CASE WHEN {0} IS NOT NULL THEN json_object('hex', hex({0})) END")).
				forKind(sqlir.KindCustom, lenient(sqliteAnyCell)).
				forKind(sqlir.KindUUID, lenient(sqliteAnyCell)).
				forKind(sqlir.KindDocument, strict("{0} || ''")).
				forKind(sqlir.KindJSON, strict("json({0})")),
			seedColumn: unchanged,
			stepColumn: unchanged,
			fromJSON:   unchanged,
			toJSON: lenient("json_quote({0})").
				forKind(sqlir.KindText, lenient("json_quote({0} || '')")). // text that came from JSON would pass as JSON
				forKind(sqlir.KindBool, strict("CASE {0} WHEN 0 THEN 'false' WHEN 1 THEN 'true' END")).
				forKind(sqlir.KindFloat, strict("CASE WHEN {0} IS NOT NULL THEN printf('%!.17g', {0}) END")).
				forKind(sqlir.KindInstant, strict(`'"' || replace({0}, ' ', 'T') || 'Z"'`)),
		},
		aggregates: map[Aggregate]template{
			SumExact: refused,
			collect:  lenient("json_group_array({0}{1})"),
		},
		macros: map[macro]string{
			chars0:   "length({0})",
			chars1:   "length({1})",
			infinity: "9e999",
			intersperse: "(WITH RECURSIVE r(rest, done) AS (SELECT {0}, {2} UNION ALL " +
				"SELECT substr(rest, 2), done || substr(rest, 1, 1) || {2} FROM r WHERE rest <> '') SELECT done FROM r WHERE rest = '')",
		},
		wrappers: map[string]template{
			"real":  strict("CAST({0} AS REAL)"),
			"nanos": lenient("CAST(substr(" + sqliteFraction + ", 2) AS INTEGER)"),
		},
	},
})

// Times are text with any offset. An instant is UTC with nine digits of
// fraction, which SQLite's own functions would round to three.
const (
	sqliteFraction = "substr(printf('%.9f', '0' || substr({0}, 20)), 2)"

	// sqliteCarry is the nanoseconds of the time {0} plus the duration {1}, with one second added to keep it positive.
	sqliteCarry = "({0:nanos} + {1} % 1000000000 + 1000000000)"
)

// sqliteAnyCell is a value of an unknown type in a nested collection.
const sqliteAnyCell = "CASE typeof({0}) WHEN 'blob' THEN json_object('hex', hex({0})) " +
	"WHEN 'real' THEN json(printf('%!.17g', {0})) ELSE {0} END"

const sqliteEndsWithBytes = "hex({0}) LIKE '%' || hex({1})"

// For an empty blob substr gives NULL, hence the COALESCE around each piece of bytes.
var sqliteOps = map[Op]template{
	Same:         lenient("{0} IS {1}"),
	SameInFilter: refused,
	InArray:      refused,

	ToBytes:   strict("CAST({0} AS BLOB)"),
	ToText:    strict("CAST({0} AS TEXT)"),
	ToInt:     strict("CAST({0} AS INTEGER)"),
	ToFloat:   strict("CAST({0} AS REAL)"),
	ToFloat32: refused,
	ToSigned:  unchanged,
	ToInstant: lenient("datetime({0}) || " + sqliteFraction),

	ExactOrder:    unchanged,
	ExactEquality: unchanged,
	FetchFloat32:  unchanged,
	opaqueNumber:  unchanged,
	seedUnsigned:  unchanged,

	Concat:    shared.forBytes(strict("CAST({0} || {1} AS BLOB)")),
	Slice:     lenient("COALESCE(substr({0:bytes}, {1}, {2}), x'')"),
	SliceRest: lenient("COALESCE(substr({0:bytes}, {1}), x'')"),
	ByteAt:    strict("instr(x'" + everyByte() + "', substr({0:bytes}, {1}, 1)) - 1"),
	CutBefore: shared.forBytes(lenient("COALESCE(" + cutBefore + ", x'')")),
	CutAfter:  shared.forBytes(lenient("COALESCE(CASE WHEN <<find>> > 0 THEN substr({0}, <<find>> + length({1})) END, x'')")),
	Replace:   shared.forBytes(strict("CAST(" + replace + " AS BLOB)")),
	Repair:    strict("CAST({0} AS TEXT)"), // a stray byte is not ASCII, so it keeps its case

	like: strict("{0} GLOB {1}"),
	// Once each [ is escaped, [1] to [4] are free to stand for the escaped characters and for the end.
	likePattern: strict(replacing("replace({0}, '[', '[[]') || '[4]'",
		[2]string{`'\\'`, "'[1]'"}, [2]string{`'\[4]'`, "'[1]'"}, [2]string{"'[4]'", "''"},
		[2]string{`'\%'`, "'[2]'"}, [2]string{`'\_'`, "'[3]'"}, [2]string{`'\'`, "''"},
		[2]string{"'*'", "'[*]'"}, [2]string{"'?'", "'[?]'"}, [2]string{"'%'", "'*'"}, [2]string{"'_'", "'?'"},
		[2]string{"'[1]'", `'\'`}, [2]string{"'[2]'", "'%'"}, [2]string{"'[3]'", "'_'"})),

	DivideAnyhow: lenient("CASE WHEN {1} = 0 THEN {0} * <<infinity>> ELSE {0:real} / {1} END"),

	Now:          lenient("strftime('%Y-%m-%d %H:%M:%f000000', 'now')"),
	AddSeconds:   lenient("datetime(unixepoch({0}) + {1}, 'unixepoch') || " + sqliteFraction),
	AddDays:      lenient("datetime({0}, {1} || ' days') || " + sqliteFraction),
	FromUnix:     lenient("datetime({0}, 'unixepoch') || '.000000000'"),
	StartOfHour:  strict("strftime('%Y-%m-%d %H:00:00.000000000', {0})"),
	StartOfDay:   strict("strftime('%Y-%m-%d 00:00:00.000000000', {0})"),
	StartOfMonth: strict("strftime('%Y-%m-01 00:00:00.000000000', {0})"),
	StartOfYear:  strict("strftime('%Y-01-01 00:00:00.000000000', {0})"),
	FormatTime:   strict("strftime({1}, {0})"),

	pathTo:        strict("'$.' || json_quote({0} || '')"),
	elementAt:     strict("({0} -> max({1}, 0))"),
	documentValue: strict("({0} ->> '$')"),
	documentType:  strict("json_type({0})"),
	IsDocument:    lenient("(json_type({0}) <> 'null') IS TRUE"),
	Length:        lenient("COALESCE(json_array_length({0}), 0)"),
	KeyCount:      lenient("(SELECT COUNT(member.key) FROM json_each({0}) AS member)"),
	asObject:      lenient("COALESCE(NULLIF(json({0}), 'null'), '{}')"),
	asArray:       lenient("COALESCE(NULLIF(json({0}), 'null'), '[]')"),
	setMember:     lenient("json_set({0}, {1}, json({2}))"),
	removeMember:  strict("json_remove({0}, {1})"),
	appendElement: lenient("json_insert({0}, '$[#]', json({1}))"),
	concatArrays:  lenient("CASE WHEN {0} = '[]' THEN {1} WHEN {1} = '[]' THEN {0} ELSE substr({0}, 1, length({0}) - 1) || ',' || substr({1}, 2) END"),
}

var sqliteFunctions = map[Func]template{
	"min": strict("min({0}, {1})"),
	"max": strict("max({0}, {1})"),

	// go-sqlite3 has the math functions only under a build tag. A float this large has no fraction.
	"math.Trunc": lenient("CASE WHEN abs({0}) < 4e18 THEN CAST(CAST({0} AS INTEGER) AS REAL) ELSE {0} END"),
	"math.Floor": strict("{0:math.Trunc} - ({0} < {0:math.Trunc})"),
	"math.Ceil":  strict("{0:math.Trunc} + ({0} > {0:math.Trunc})"),
	"math.Round": lenient("CASE WHEN abs({0}) < 4e18 THEN CAST(CAST({0} + sign({0}) * 0.49999999999999994 AS INTEGER) AS REAL) ELSE {0} END"),
	"math.Sqrt":  refused,
	"math.Pow":   refused,

	decimalMethod + "Sign":                refused,
	decimalMethod + "Add":                 refused,
	decimalMethod + "Sub":                 refused,
	DecimalMul:                            refused,
	decimalMethod + "Neg":                 refused,
	decimalMethod + "Abs":                 refused,
	decimalMethod + "Round":               refused,
	mapping.DecimalPath + ".NewFromInt":   refused,
	mapping.DecimalPath + ".NewFromInt32": refused,

	HasSuffix: strict("substr({0}, length({0}) - length({1}) + 1) = {1} COLLATE BINARY").
		forBytes(lenient(sqliteEndsWithBytes)),
	TrimPrefix: shared.
		forBytes(lenient("COALESCE(<<strings.TrimPrefix>>, x'')")),
	TrimSuffix: shared.
		forBytes(lenient("CASE WHEN " + sqliteEndsWithBytes + " THEN COALESCE(substr({0}, 1, length({0}) - length({1})), x'') ELSE {0} END")),
	"strings.TrimSpace": strict("trim({0}, char(9, 10, 11, 12, 13, 32, 133, 160, 5760, " +
		"8192, 8193, 8194, 8195, 8196, 8197, 8198, 8199, 8200, 8201, 8202, 8232, 8233, 8239, 8287, 12288))").
		forBytes(strict("CAST(<<strings.TrimSpace>> AS BLOB)")),
	"unicode/utf8.RuneCountInString": strict("length({0})"),

	"time.Time.Year":    strict("CAST(strftime('%Y', {0}) AS INTEGER)"),
	"time.Time.Month":   strict("CAST(strftime('%m', {0}) AS INTEGER)"),
	"time.Time.Day":     strict("CAST(strftime('%d', {0}) AS INTEGER)"),
	"time.Time.Hour":    strict("CAST(strftime('%H', {0}) AS INTEGER)"),
	"time.Time.Minute":  strict("CAST(strftime('%M', {0}) AS INTEGER)"),
	"time.Time.Second":  strict("CAST(strftime('%S', {0}) AS INTEGER)"),
	"time.Time.Weekday": strict("CAST(strftime('%w', {0}) AS INTEGER)"),
	"time.Time.YearDay": strict("CAST(strftime('%j', {0}) AS INTEGER)"),
	"time.Time.Unix":    strict("unixepoch({0})"),
	TimeAdd: lenient("datetime(unixepoch({0}) + {1} / 1000000000 + " + sqliteCarry + " / 1000000000 - 1, 'unixepoch') || " +
		"printf('.%09d', " + sqliteCarry + " % 1000000000)"),
	AddDate: lenient("datetime({0}, ({1} * 12 + {2}) || ' months', {3} || ' days') || " + sqliteFraction),
	// An overflow makes a float, which the cast saturates, as Go does.
	TimeSub: strict("CAST((unixepoch({0}) - unixepoch({1})) * 1000000000 + {0:nanos} - {1:nanos} AS INTEGER)"),
}

// everyByte returns the bytes from 0 to 255, in hex.
func everyByte() string {
	var b strings.Builder
	for i := range 256 {
		fmt.Fprintf(&b, "%02x", i)
	}
	return b.String()
}

func sqliteText(s string) (string, bool) {
	if hasControl(s) {
		return fmt.Sprintf("CAST(x'%x' AS TEXT)", s), true
	}
	return quoted(s), true
}

var sqliteElements = ownForm("list", lenient("json_each({0})"))

func sqliteList(d *Dialect, rows *listBuilder, array sqlir.Expr, types []Cell) *List {
	cells := make([]sqlir.Expr, len(types))
	for i, cell := range types {
		t := cell.Type
		value := rows.column("value", t)
		plain := fmt.Sprintf("({0} ->> %d)", i)
		fromHex := fmt.Sprintf("unhex({0} ->> '$[%d].hex')", i)
		switch {
		case IsFlat(types):
			cells[i] = value
		case t.Kind == sqlir.KindBytes:
			cells[i] = d.element(strict(fromHex), t, value)
		case t.Kind == sqlir.KindCustom:
			cells[i] = d.element(lenient("COALESCE("+fromHex+", "+plain+")"), t, value)
		default:
			cells[i] = d.element(strict(plain), t, value)
		}
	}
	return rows.finish(d.Fill(sqliteElements, sqlir.JSON, array), cells, "key")
}

func sqliteElementsOf(d *Dialect, rows *listBuilder, document sqlir.Expr, cell sqlir.Type) *List {
	value := rows.column("value", cell)
	return rows.finish(d.fill(lenient("json_each(NULLIF(json({0}), 'null'))"), sqlir.JSON, document), []sqlir.Expr{value}, "key")
}

// sqlitePrefixEnd adds a byte that is greater than any character that can follow.
var sqlitePrefixEnd = ownForm("prefix end", strict("{0} || x'f8'"))

// sqliteHints widens a test of a prefix to a range of text.
func sqliteHints(d *Dialect, cond sqlir.Expr) []sqlir.Expr {
	column, prefix := d.prefixTest(cond)
	if column == nil {
		return nil
	}
	end := d.Fill(sqlitePrefixEnd, sqlir.Text, prefix)
	return []sqlir.Expr{sqlir.Compare(column, sqlir.AtLeast, prefix), sqlir.Compare(column, sqlir.Less, end)}
}
