package dialect

import (
	"fmt"
	"strings"

	"github.com/linqvet/linqvet/translate/internal/sqlir"
)

var _ = register(&Dialect{
	Name: "sqlite", Title: "SQLite",
	Quote:     `"`,
	CrossJoin: "JOIN", // CROSS JOIN would fix the order of the tables
	NoLimit:   "-1",

	Correlated:    true,
	Materializes:  true,
	Returning:     true,
	CountsMatched: true,
	DefaultRow:    "DEFAULT VALUES",
	OnConflict:    excluded,

	Text:        sqliteText,
	FloatSuffix: "",
	StoredTime:  "SQLiteTime", InstantTime: "SQLiteInstant",
	List:    sqliteList,
	Hints:   sqliteHints,
	Cheaper: sqliteTimeTest,

	Forms: map[string]string{
		"same":     "{0} IS {1}",
		"bytes":    "CAST({0} AS BLOB)",
		"text":     "CAST({0} AS TEXT)",
		"int":      "CAST({0} AS INTEGER)",
		"float":    "CAST({0} AS REAL)",
		"infinity": "9e999",

		"divide/float":  "<<float>> / {1}",
		"divide/anyhow": "CASE WHEN {1} = 0 THEN {0} * <<infinity>> ELSE <<float>> / {1} END",
		"min":           "min({0}, {1})",
		"max":           "max({0}, {1})",

		// go-sqlite3 has the math functions only under a build tag. A float this large has no fraction.
		"math.Trunc": "CASE WHEN abs({0}) < 4e18 THEN CAST(<<int>> AS REAL) ELSE {0} END",
		"math.Floor": "{0:math.Trunc} - ({0} < {0:math.Trunc})",
		"math.Ceil":  "{0:math.Trunc} + ({0} > {0:math.Trunc})",
		"math.Round": "CASE WHEN abs({0}) < 4e18 THEN CAST(CAST({0} + sign({0}) * 0.49999999999999994 AS INTEGER) AS REAL) ELSE {0} END",
		"math.Sqrt":  "",
		"math.Pow":   "",

		// substr gives NULL for an empty blob.
		"replace/bytes":           "CAST(replace({0}, {1}, {2}) AS BLOB)",
		"strings.TrimSpace/bytes": "CAST(<<strings.TrimSpace>> AS BLOB)",
		"repair":                  "<<text>>", // a stray byte is not ASCII, so it keeps its case
		"concat/bytes":            "CAST({0} || {1} AS BLOB)",
		"slice":                   "COALESCE(substr({0:bytes}, {1}, {2}), x'')",
		"slice/rest":              "COALESCE(substr({0:bytes}, {1}), x'')",
		"byte":                    "instr(x'" + everyByte() + "', substr({0:bytes}, {1}, 1)) - 1",
		"chars0":                  "length({0})",
		"chars1":                  "length({1})",
		"intersperse": "(WITH RECURSIVE r(rest, done) AS (SELECT {0}, {2} UNION ALL " +
			"SELECT substr(rest, 2), done || substr(rest, 1, 1) || {2} FROM r WHERE rest <> '') SELECT done FROM r WHERE rest = '')",
		"strings.HasSuffix":              "substr({0}, length({0}) - length({1}) + 1) = {1} COLLATE BINARY",
		"strings.HasSuffix/bytes":        "hex({0}) LIKE '%' || hex({1})",
		"strings.TrimPrefix/bytes":       "COALESCE(<<strings.TrimPrefix>>, x'')",
		"strings.TrimSuffix/bytes":       "CASE WHEN <<strings.HasSuffix/bytes>> THEN COALESCE(substr({0}, 1, length({0}) - length({1})), x'') ELSE {0} END",
		"cut/before/bytes":               "COALESCE(<<cut/before>>, x'')",
		"cut/after/bytes":                "COALESCE(CASE WHEN <<part/find>> > 0 THEN substr({0}, <<part/find>> + length({1})) END, x'')",
		"strings.TrimSpace":              "trim({0}, char(9, 10, 11, 12, 13, 32, 133, 160, 5760, 8192, 8193, 8194, 8195, 8196, 8197, 8198, 8199, 8200, 8201, 8202, 8232, 8233, 8239, 8287, 12288))",
		"unicode/utf8.RuneCountInString": "length({0})",

		// Times are text with any offset. An instant is UTC with nine digits
		// of fraction, which SQLite's own functions would round to three.
		"fraction":          "substr(printf('%.9f', '0' || substr({0}, 20)), 2)",
		"nanos":             "CAST(substr(<<fraction>>, 2) AS INTEGER)",
		"instant":           "datetime({0}) || <<fraction>>",
		"unconverted":       "+{0}", // beside a bare column of numeric affinity, each comparison tries to read numbers
		"instant/pair":      "(unixepoch({0}), <<fraction>>)",
		"time.Time.Year":    "CAST(strftime('%Y', {0}) AS INTEGER)",
		"time.Time.Month":   "CAST(strftime('%m', {0}) AS INTEGER)",
		"time.Time.Day":     "CAST(strftime('%d', {0}) AS INTEGER)",
		"time.Time.Hour":    "CAST(strftime('%H', {0}) AS INTEGER)",
		"time.Time.Minute":  "CAST(strftime('%M', {0}) AS INTEGER)",
		"time.Time.Second":  "CAST(strftime('%S', {0}) AS INTEGER)",
		"time.Time.Weekday": "CAST(strftime('%w', {0}) AS INTEGER)",
		"time.Time.YearDay": "CAST(strftime('%j', {0}) AS INTEGER)",
		"time.Time.Unix":    "unixepoch({0})",
		"carry":             "({0:nanos} + {1} % 1000000000 + 1000000000)",
		"time.Time.Add":     "datetime(unixepoch({0}) + {1} / 1000000000 + <<carry>> / 1000000000 - 1, 'unixepoch') || printf('.%09d', <<carry>> % 1000000000)",
		"add/seconds":       "datetime(unixepoch({0}) + {1}, 'unixepoch') || <<fraction>>",
		"time.Time.AddDate": "datetime({0}, ({1} * 12 + {2}) || ' months', {3} || ' days') || <<fraction>>",
		"add/days":          "datetime({0}, {1} || ' days') || <<fraction>>",
		// An overflow makes a float, which the cast saturates, as Go does.
		"time.Time.Sub": "CAST((unixepoch({0}) - unixepoch({1})) * 1000000000 + {0:nanos} - {1:nanos} AS INTEGER)",

		"collect":     "json_group_array({0}{1})",
		"cell/float":  "CASE WHEN {0} IS NOT NULL THEN printf('%!.17g', {0}) END",
		"cell/bytes":  "CASE WHEN {0} IS NOT NULL THEN json_object('hex', hex({0})) END",
		"cell/custom": "CASE typeof({0}) WHEN 'blob' THEN json_object('hex', hex({0})) ELSE {0} END",
		"cell/json":   "json({0})",
		"list":        "json_each({0})",

		"prefix/end": "{0} || x'f8'", // greater than any character that can follow
	},
})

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

func sqliteList(d *Dialect, array *sqlir.Expr, kinds []sqlir.Kind) (*sqlir.Source, []*sqlir.Expr, *sqlir.Expr) {
	source := &sqlir.Source{Rows: d.Call("list", sqlir.JSON, array)}
	var cells []*sqlir.Expr
	for i, kind := range kinds {
		value := source.Named("value", kind, 0)
		plain, hex := fmt.Sprintf("({0} ->> %d)", i), fmt.Sprintf("unhex({0} ->> '$[%d].hex')", i)
		switch {
		case IsFlat(kinds):
			cells = append(cells, value)
			continue
		case kind == sqlir.Bytes:
			plain = hex
		case kind == sqlir.Custom:
			plain = "COALESCE(" + hex + ", " + plain + ")"
		}
		cells = append(cells, d.Apply(mustParse("element", plain), kind, value))
	}
	return source, cells, source.Named("key", sqlir.Int, 0)
}

// sqliteHints widens a test of a prefix to a range of text.
func sqliteHints(d *Dialect, cond *sqlir.Expr) []*sqlir.Expr {
	if column, prefix := prefixTest(cond); column != nil {
		return []*sqlir.Expr{sqlir.Compare(column, ">=", prefix), sqlir.Compare(column, "<", d.Call("prefix/end", sqlir.Text, prefix))}
	}
	return nil
}
