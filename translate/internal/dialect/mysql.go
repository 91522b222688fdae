package dialect

import (
	"fmt"
	"slices"
	"strings"

	"github.com/linqvet/linqvet/translate/internal/sqlir"
)

// One dialect serves MariaDB and MySQL 8. Where they differ, each runs its own
// executable comment: /*M! … */ and /*!80017 … */.
var _ = register(&Dialect{
	Name: "mysql", Title: "MySQL",
	Quote:     "`",
	CrossJoin: "CROSS JOIN",
	NoTable:   "DUAL",
	NoLimit:   "9223372036854775807",

	AssignsInOrder: true,
	JoinsWrites:    true,
	DefaultRow:     "() VALUES ()",
	OnConflict:     onDuplicateKey,
	Settings:       mysqlSettings,
	Repair:         mysqlRepair,
	MissortsNulls:  true,

	Text:        mysqlText,
	FloatSuffix: "e0", // without it, a literal is a decimal
	StoredTime:  "MySQLTime", InstantTime: "MySQLTime",
	List:  mysqlList,
	Hints: mysqlHints,

	Forms: map[string]string{
		"param/bytes":   "CAST({0} AS BINARY)",
		"param/time":    "CAST({0} AS DATETIME(6))",
		"result/text":   "CONCAT({0})",              // a bare parameter is a CHAR, which loses its trailing spaces
		"result/bytes":  "CONCAT({0}, TRIM('   '))", // room for a last character that is cut short, which MariaDB does not count
		"fetch/float32": "CAST({0} AS DOUBLE)",      // as text, a FLOAT has only six digits
		"wide/float":    "CAST({0} AS DOUBLE)",
		"signed":        "CAST({0} AS SIGNED)",

		"same":        "{0} <=> {1}",
		"exact":       "CONVERT({0} USING utf8mb4) /*M! COLLATE utf8mb4_nopad_bin */ /*!80017 COLLATE utf8mb4_0900_bin */",
		"exact/equal": "<<exact>>",
		"bytes":       "CAST({0} AS BINARY)",
		"int":         "CAST(TRUNCATE({0}, 0) AS SIGNED)",
		"float":       "CAST({0} AS DOUBLE)",
		"float32":     "CAST(CAST({0} AS FLOAT) AS DOUBLE)",
		"infinity":    "1e150", // far from any data, yet arithmetic on it does not fail

		// The bit operators are unsigned.
		"divide/int":  "{0} DIV {1}",
		"and":         "CAST({0} & {1} AS SIGNED)",
		"or":          "CAST({0} | {1} AS SIGNED)",
		"xor":         "CAST({0} ^ {1} AS SIGNED)",
		"shift/left":  "CAST({0} << {1} AS SIGNED)",
		"shift/right": "CASE WHEN {0} < 0 THEN CAST(~(~{0} >> {1}) AS SIGNED) ELSE CAST({0} >> {1} AS SIGNED) END",
		"math.Trunc":  "TRUNCATE({0:wide}, 0)",
		"math.Round":  "TRUNCATE({0:wide} + sign({0}) * 0.49999999999999994e0, 0)",

		"concat":     "CONCAT({0}, {1})",
		"slice":      "substr({0:bytes}, {1}, {2})",
		"slice/rest": "substr({0:bytes}, {1})",
		"byte":       "ASCII(substr({0:bytes}, {1}, 1))",
		// U+FFFF is no character, so it can mark the places. Backslashes are
		// spelt in hex, which means the same under NO_BACKSLASH_ESCAPES.
		"mark":        "_utf8mb4 x'efbfbf'",
		"intersperse": "CONCAT({2}, replace(REGEXP_REPLACE({0}, '(?s)(.)', CONCAT(/*M! _utf8mb4 x'5c31' */ /*!80017 '$1' */, <<mark>>)), <<mark>>, {2}))",
		"part/cutset": "'[', <<mark>>, _utf8mb4 x'5c51', replace({1}, _utf8mb4 x'5c', _utf8mb4 x'5c455c5c5c51'), _utf8mb4 x'5c45', ']+'",

		"strings.Contains":        "instr({0:bytes}, {1:bytes}) > 0",
		"strings.HasPrefix":       "instr({0:bytes}, {1:bytes}) = 1",
		"strings.HasSuffix":       "right({0:bytes}, octet_length({1})) = {1:bytes}",
		"part/find":               "instr({0:exact}, {1:exact})",
		"cut/before/bytes":        "CASE WHEN instr({0}, {1}) > 0 THEN substr({0}, 1, instr({0}, {1}) - 1) ELSE {0} END",
		"cut/after/bytes":         "CASE WHEN instr({0}, {1}) > 0 THEN substr({0}, instr({0}, {1}) + length({1})) ELSE x'' END",
		"strings.EqualFold":       "CAST(lower({0}) AS BINARY) = CAST(lower({1}) AS BINARY)",
		"strings.TrimSpace":       "REGEXP_REPLACE({0}, '^[[:space:]]+|[[:space:]]+$', '')",
		"repair":                  "replace(replace(CONVERT(replace({0}, '?', x'efbfbf') USING utf8mb4), '?', _utf8mb4 x'efbfbd'), <<mark>>, '?')",
		"replace/bytes":           "<<replace>>",
		"strings.TrimSpace/bytes": "UNHEX(REGEXP_REPLACE(HEX({0}), '" + spacesInHex + "', ''))",
		"strings.Trim":            "REGEXP_REPLACE({0}, CONCAT('(?s-i)^', <<part/cutset>>, '|', <<part/cutset>>, '(?!.)'), '')",
		"strings.TrimLeft":        "REGEXP_REPLACE({0}, CONCAT('(?s-i)^', <<part/cutset>>), '')",
		"strings.TrimRight":       "REGEXP_REPLACE({0}, CONCAT('(?s-i)', <<part/cutset>>, '(?!.)'), '')",
		"strconv.Itoa":            "CONCAT({0})", // unlike a cast, it takes on the collation of what it meets

		"time.Time.Unix":    "TIMESTAMPDIFF(SECOND, '1970-01-01', {0} - INTERVAL MICROSECOND({0}) MICROSECOND)",
		"time.Time.Add":     "DATE_ADD({0}, INTERVAL {1} DIV 1000 MICROSECOND)",
		"add/seconds":       "DATE_ADD({0}, INTERVAL {1} SECOND)",
		"add/days":          "DATE_ADD({0}, INTERVAL {1} DAY)",
		"time.Time.AddDate": "({0} - INTERVAL (DAY({0}) - 1) DAY + INTERVAL ({1} * 12 + {2}) MONTH + INTERVAL (DAY({0}) - 1 + {3}) DAY)",
		"time.Time.Sub":     "CAST(LEAST(GREATEST(TIMESTAMPDIFF(MICROSECOND, {1}, {0}) * 1000.0, -9223372036854775808), 9223372036854775807) AS SIGNED)",

		"sum/int": "CAST(SUM({0}) AS SIGNED)",
		"average": "AVG(CAST({0} AS DOUBLE))",
		// The count lets the reader tell that the engine cut the text short.
		"collect":     "CONCAT('[', COUNT(*), COALESCE(CONCAT(',', GROUP_CONCAT({0}{1})), ''), ']')",
		"cell/float":  "CAST({0} AS DOUBLE)",
		"cell/text":   "CONCAT({0})",
		"cell/bytes":  "JSON_OBJECT('hex', HEX({0}))",
		"cell/custom": "JSON_OBJECT('hex', HEX(CAST({0} AS BINARY)))",

		"per/row":     "CASE WHEN RAND() < 2 THEN {0} END",
		"prefix/like": "{0} LIKE CONCAT(replace({1}, '!', '_'), '%') ESCAPE '!'",
	},
})

func mysqlText(s string) (string, bool) {
	if hasControl(s) || strings.Contains(s, `\`) {
		return fmt.Sprintf("_utf8mb4 x'%x'", s), true
	}
	return quoted(s), true
}

func onDuplicateKey(keys, others []string, auto string) string {
	var sets []string
	for _, name := range others {
		sets = append(sets, name+" = VALUES("+name+")")
	}
	if auto != "" {
		sets = append(sets, auto+" = LAST_INSERT_ID("+auto+")")
	}
	if sets == nil {
		sets = []string{keys[0] + " = " + keys[0]}
	}
	return "ON DUPLICATE KEY UPDATE " + strings.Join(sets, ", ")
}

func mysqlList(d *Dialect, array *sqlir.Expr, kinds []sqlir.Kind) (*sqlir.Source, []*sqlir.Expr, *sqlir.Expr) {
	source := new(sqlir.Source)
	columns := []string{"n FOR ORDINALITY"}
	column := func(kind sqlir.Kind, sqlType, path string) *sqlir.Expr {
		name := fmt.Sprint("v", len(columns))
		columns = append(columns, fmt.Sprintf("%s %s PATH '%s'", name, sqlType, path))
		return source.Named(name, kind, 0)
	}
	const text = "LONGTEXT CHARACTER SET utf8mb4"
	const unhex = "UNHEX(LEFT({0}, 1000000000))" // MariaDB takes half the length of a LONGTEXT for zero
	var cells []*sqlir.Expr
	for i, kind := range kinds {
		path := fmt.Sprintf("$[%d]", i)
		if IsFlat(kinds) {
			path = "$"
		}
		var cell *sqlir.Expr
		switch kind {
		case sqlir.Text: // this way it takes on the collation of what it meets
			cell = d.Apply(mustParse("element", "JSON_UNQUOTE(JSON_QUOTE({0}))"), kind, column(kind, text, path))
		case sqlir.Bytes:
			cell = d.Apply(mustParse("element", unhex), kind, column(kind, text, path+".hex"))
		case sqlir.Custom:
			cell = d.Apply(mustParse("element", "COALESCE("+unhex+", {1})"), kind, column(kind, text, path+".hex"), column(kind, text, path))
		case sqlir.Float:
			cell = column(kind, "DOUBLE", path)
		case sqlir.Instant:
			cell = column(kind, "DATETIME(6)", path)
		default:
			cell = column(kind, "BIGINT", path)
		}
		cells = append(cells, cell)
	}
	source.Rows = d.Apply(mustParse("list", "JSON_TABLE({0}, '$[*]' COLUMNS ("+strings.Join(columns, ", ")+"))"), sqlir.JSON, array)
	return source, cells, source.Named("n", sqlir.Int, 0)
}

// mysqlHints widens a test of a prefix to a LIKE, in which the prefix's wildcards do no harm.
func mysqlHints(d *Dialect, cond *sqlir.Expr) []*sqlir.Expr {
	if column, prefix := prefixTest(cond); column != nil {
		return []*sqlir.Expr{d.Call("prefix/like", sqlir.Bool, column, prefix)}
	}
	return nil
}

func mysqlSettings(s *sqlir.Select) (before, hint string) {
	var settings []string
	if slices.ContainsFunc(s.Columns, func(c *sqlir.Column) bool { return c.Expr.Kind == sqlir.JSON }) {
		const length = "group_concat_max_len = 1073741824"
		settings, hint = append(settings, length), "/*+ SET_VAR("+length+") */ "
	}
	// MariaDB fails to turn an EXISTS into an IN if that compares a subquery, which may be a derived table's column.
	tests, compares := false, false
	equatesSubquery := func(e *sqlir.Expr) bool { return e.Op == sqlir.OpCompare && e.Text == "=" && e.Has(sqlir.HasSubquery) }
	s.Walk(func(s *sqlir.Select) {
		tests = tests || s.Tested
		compares = compares || s.Tested && slices.ContainsFunc(s.Where, equatesSubquery)
		for _, source := range s.From {
			compares = compares || source.Select != nil && source.Select.IsPlain() &&
				slices.ContainsFunc(source.Select.Columns, func(c *sqlir.Column) bool { return c.Expr.Has(sqlir.HasSubquery) })
		}
	})
	var switches []string
	if tests && compares {
		switches = append(switches, "exists_to_in=off")
	}
	if looksUpNullInSet(s) {
		switches = append(switches, "derived_with_keys=off")
	}
	if switches != nil {
		settings = append(settings, "optimizer_switch = '"+strings.Join(switches, ",")+"'")
	}
	if settings == nil {
		return "", ""
	}
	return "/*M! SET STATEMENT " + strings.Join(settings, ", ") + " FOR */\n", hint
}

func mysqlRepair(d *Dialect, s *sqlir.Select) {
	for i, term := range s.Having {
		s.Having[i] = tellKeysApart(d, term, s.GroupBy)
	}
	for _, source := range s.From {
		for i := 0; source.Left && i < len(source.On); i++ {
			source.On[i] = testPerRow(d, source.On[i], s)
		}
	}
	// MariaDB makes a DISTINCT of constants a LIMIT 1, and forgets the OFFSET.
	if s.Distinct && s.Offset != nil && !slices.ContainsFunc(s.Columns, func(c *sqlir.Column) bool { return !c.Expr.IsConstant() }) {
		s.Distinct, s.Grouped = false, true
		s.Having = []*sqlir.Expr{sqlir.Compare(d.Aggregate("count", sqlir.Int), ">", sqlir.Integer(0))}
	}
}

// tellKeysApart: GROUP BY a.x, b.x HAVING a.x > 1 => … HAVING MIN(a.x) > 1, since HAVING finds a key by
// its name alone. A computed key has no name, so it gets the same.
func tellKeysApart(d *Dialect, e *sqlir.Expr, keys []*sqlir.Expr) *sqlir.Expr {
	namesake := func(key *sqlir.Expr) bool {
		return key.Op == sqlir.OpRef && key.Source != e.Source && strings.EqualFold(key.Column.Name, e.Column.Name)
	}
	switch {
	case e.Op == sqlir.OpAggregate:
		return e
	case e.Op == sqlir.OpRef && slices.ContainsFunc(keys, namesake),
		e.Op != sqlir.OpRef && slices.ContainsFunc(keys, func(key *sqlir.Expr) bool { return sqlir.Equal(key, e) }):
		return d.Aggregate("minimum", e.Kind, e)
	}
	return sqlir.MapArgs(e, func(arg *sqlir.Expr) *sqlir.Expr { return tellKeysApart(d, arg, keys) })
}

// testPerRow keeps MariaDB from ignoring the terms of a left join's condition that use only columns from outside s.
func testPerRow(d *Dialect, cond *sqlir.Expr, s *sqlir.Select) *sqlir.Expr {
	switch cond.Op {
	case sqlir.OpAnd, sqlir.OpWhen, sqlir.OpEach, sqlir.OpChoose:
		return sqlir.MapArgs(cond, func(term *sqlir.Expr) *sqlir.Expr { return testPerRow(d, term, s) })
	}
	free := sqlir.FreeRefs(cond)
	if free == nil || slices.ContainsFunc(free, func(ref *sqlir.Expr) bool { return s.Owns(ref.Source) }) {
		return cond
	}
	return d.Call("per/row", sqlir.Bool, cond)
}

// looksUpNullInSet reports whether s applies <=> to a column of a set operation.
// The index that MariaDB makes for that finds too many rows for NULL.
func looksUpNullInSet(s *sqlir.Select) (found bool) {
	ofSet := func(e *sqlir.Expr) bool {
		return e.Op == sqlir.OpRef && e.Source.Select != nil && e.Source.Select.SetOp != ""
	}
	s.Walk(func(s *sqlir.Select) {
		s.Update(func(e *sqlir.Expr) *sqlir.Expr {
			sqlir.Inspect(e, func(e *sqlir.Expr) bool {
				found = found || e.Op == sqlir.OpSame && slices.ContainsFunc(e.Args, ofSet)
				return !found
			})
			return e
		})
	})
	return found
}
