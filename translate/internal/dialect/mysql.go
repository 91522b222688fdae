package dialect

import (
	"fmt"
	"strings"

	"github.com/linqvet/linqvet/internal/base/dbschema"
	"github.com/linqvet/linqvet/internal/base/mapping"
	"github.com/linqvet/linqvet/translate/internal/sqlir"
	"github.com/linqvet/linqvet/translate/tree"
)

// One dialect serves MariaDB and MySQL 8. Where they differ, each runs its own
// executable comment: /*M! … */ and /*!80017 … */.
var _ = register(&Dialect{
	Name:   "mysql",
	Title:  "MySQL",
	Syntax: Syntax{Quote: "`", CrossJoin: "CROSS JOIN", NoTable: "DUAL", NoLimit: "9223372036854775807"},
	Writes: Writes{
		ReturningOn: "MariaDB", Joins: true, Limits: true, CountsChanged: true,
		DefaultRow: "() VALUES ()", DefaultValue: "DEFAULT", Conflicts: onDuplicateKey,
		Locks: map[sqlir.Lock]string{
			sqlir.ShareLock: "LOCK IN SHARE MODE", sqlir.ChangeLock: "FOR UPDATE",
			sqlir.UpdateLock: "FOR UPDATE", sqlir.SkipLock: "FOR UPDATE",
		},
	},
	Values: Values{
		Text:        mysqlText,
		FloatSuffix: "e0", // without it, a literal is a decimal
		StoredTime:  "MySQLTime",
		InstantTime: "MySQLTime",
		TimePattern: mysqlTimePattern,
		Patterns:    Patterns{encoder: "LikePattern"},
		decimal:     "MySQLDecimal",
		rowNumber:   number(sqlir.KindInt, "row number", "CAST({0} AS SIGNED)"), // it is unsigned on MySQL 8
		unordered:   map[sqlir.Kind]string{sqlir.KindAddr: addressesAreText},
		json: jsonTypes{
			null: "NULL", object: "OBJECT", boolean: "BOOLEAN", text: "STRING",
			integer: "INTEGER,UNSIGNED INTEGER", number: "INTEGER,UNSIGNED INTEGER,DOUBLE,DECIMAL",
		},
	},
	notes: map[sqlir.Notes]string{sqlir.NoteNaN: "NaN is NULL in SQL, which aggregates skip; there is no infinity, and 1e150 stands in for it."},
	pitfalls: OuterColumnInHaving | DistinctOverGroups | OuterColumnInNestedAggregate | LimitUnderTest | OuterColumnUnderIn |
		NullInAggregateOrder | ReadingAssignedColumn | ReadingWrittenTable | ReusingSeveralSelects | ProposedInSubquery |
		ParameterAsBound | WindowUnderJunction,
	hooks: hooks{
		assumed: mysqlAssumed, column: mysqlColumn, list: mysqlList, elements: mysqlElementsOf,
		hints: mysqlHints, settings: mysqlSettings, repair: mysqlRepair, carried: mysqlCarried, adapt: mysqlAdapt,
	},
	templates: templates{
		ops:       mysqlOps,
		functions: mysqlFunctions,
		conversions: map[Conversion]template{
			TypedParam: unchanged.
				forKind(sqlir.KindBytes, strict("CAST({0} AS BINARY)")).
				forKind(sqlir.KindDecimal, strict(mysqlDecimal)).
				forKind(sqlir.KindTime, strict("CAST({0} AS DATETIME(6))")).
				forKind(sqlir.KindInstant, strict("CAST({0} AS DATETIME(6))")),
			ResultParam: unchanged.
				// A bare parameter is a CHAR, which loses its trailing spaces.
				forKind(sqlir.KindText, strict("CONCAT({0})")).
				// This makes room for a last character that is cut short, which MariaDB does not count.
				forKind(sqlir.KindBytes, strict("CONCAT({0}, TRIM('   '))")),
			widen: unchanged.
				forKind(sqlir.KindFloat, strict("CAST({0} AS DOUBLE)")),
			jsonCell: unchanged.
				forKind(sqlir.KindFloat, strict("CAST({0} AS DOUBLE)")).
				forKind(sqlir.KindText, strict(mysqlTextCell)).
				forKind(sqlir.KindDecimal, strict("CONCAT({0})")).
				forKind(sqlir.KindUUID, lenient(around(mysqlHexCell, mysqlBinary))).
				forKind(sqlir.KindBytes, lenient(mysqlHexCell)).
				forKind(sqlir.KindDocument, lenient(around(mysqlHexCell, mysqlUTF8))).
				forKind(sqlir.KindCustom, lenient(around(mysqlHexCell, around(mysqlBinary, mysqlAnyUTF8)))),
			// The branch that is never taken makes the column wide. A cast would give it the width of its operand.
			seedColumn: strict("IF(TRUE, "+mysqlExact+", CAST(NULL AS CHAR(16777216)))").
				forKind(sqlir.KindBool, strict("IF(TRUE, {0}, 1)")).
				forKind(sqlir.KindInt, strict("IF(TRUE, {0}, -9223372036854775807)")).
				forKind(sqlir.KindFloat, strict("CAST({0} AS DOUBLE)")).
				forKind(sqlir.KindBytes, strict("IF(TRUE, {0}, CAST(NULL AS BINARY(16777216)))")).
				forKind(sqlir.KindDecimal, strict(mysqlDecimal)).
				forKind(sqlir.KindInstant, strict("CAST({0} AS DATETIME(6))")),
			stepColumn: unchanged,
			fromJSON: unchanged.
				forKind(sqlir.KindBool, strict("{0} IN ('true', '1')")).
				forKind(sqlir.KindInt, strict("CAST({0} AS SIGNED)")).
				forKind(sqlir.KindFloat, strict("CAST({0} AS DOUBLE)")).
				forKind(sqlir.KindDecimal, strict(mysqlDecimal)).
				forKind(sqlir.KindTime, strict("(CAST(LEFT(REGEXP_REPLACE({0}, '(Z|[+-]..:..)$', ''), 26) AS DATETIME(6)) - "+
					"INTERVAL IF(RIGHT({0}, 1) = 'Z', '0:0', RIGHT({0}, 6)) HOUR_MINUTE)")),
			toJSON: strict("JSON_QUOTE("+mysqlUTF8+")").
				forKind(sqlir.KindBool, strict("ELT({0} + 1, 'false', 'true')")).
				forKind(sqlir.KindInt, strict("CONCAT({0})")).
				forKind(sqlir.KindFloat, strict("CONCAT({0:wide})")).
				forKind(sqlir.KindInstant, strict(`DATE_FORMAT({0}, '"%Y-%m-%dT%H:%i:%s.%fZ"')`)),
		},
		aggregates: map[Aggregate]template{
			SumInt:  lenient("CAST(SUM({0})").then(" AS SIGNED)"),
			Average: lenient("AVG(CAST({0} AS DOUBLE))"),
			// The count lets the reader tell that the engine cut the text short.
			collect: lenient("CONCAT('[', COUNT(*), COALESCE(CONCAT(',', GROUP_CONCAT({0}{1})), ''), ']')"),
		},
		macros: map[macro]string{
			find:     "instr({0:exact}, {1:exact})",
			infinity: "1e150", // far from any data, yet arithmetic on it does not fail
			intersperse: "CONCAT({2}, replace(REGEXP_REPLACE({0}, '(?s)(.)', CONCAT(" + mysqlFirstGroup + ", " +
				mysqlMark + ")), " + mysqlMark + ", {2}))",
		},
	},
})

const (
	mysqlExact = "CONVERT({0} USING utf8mb4) /*M! COLLATE utf8mb4_nopad_bin */ /*!80017 COLLATE utf8mb4_0900_bin */"

	// mysqlCoercible is text that takes on the collation of what it meets.
	mysqlCoercible = "JSON_UNQUOTE(JSON_QUOTE({0}))"

	mysqlValue    = "CASE WHEN JSON_TYPE({0}) <> 'NULL' THEN JSON_UNQUOTE({0}) END"
	mysqlLength   = "IF(JSON_TYPE({0}) <> 'NULL', JSON_LENGTH({0}), 0)"
	mysqlLongText = "LONGTEXT CHARACTER SET utf8mb4"

	// mysqlPath finds how the object {1} spells the key {0}, since MariaDB takes "\u00e9" and "é" for two keys.
	mysqlPath = "CONCAT('$.', COALESCE((SELECT json_key.spelt FROM JSON_TABLE(JSON_KEYS({1}), '$[*]' " +
		"COLUMNS (spelt JSON PATH '$', name " + mysqlLongText + " PATH '$')) AS json_key " +
		"WHERE CAST(json_key.name AS BINARY) = {0:bytes} LIMIT 1), JSON_QUOTE(" + mysqlUTF8 + ")))"

	// mysqlBackslash means the same under NO_BACKSLASH_ESCAPES.
	mysqlBackslash = "_utf8mb4 x'5c'"

	// mysqlFirstGroup stands for the first group of a match, in a replacement.
	mysqlFirstGroup = "/*M! _utf8mb4 x'5c31' */ /*!80017 '$1' */"

	// mysqlMark is U+FFFF, which is no character, and so can mark places in text.
	mysqlMark = "_utf8mb4 x'efbfbf'"

	// mysqlCutset is the arguments of CONCAT that make a pattern for a run of the characters of {1}.
	// Backslashes are spelt in hex, which means the same under NO_BACKSLASH_ESCAPES.
	mysqlCutset = "'[', " + mysqlMark + ", _utf8mb4 x'5c51', replace({1}, _utf8mb4 x'5c', _utf8mb4 x'5c455c5c5c51'), _utf8mb4 x'5c45', ']+'"
)

var mysqlOps = map[Op]template{
	Same:         lenient("{0} <=> {1}"),
	SameInFilter: refused,
	InArray:      refused,
	RowAfter:     refused,
	RowBefore:    refused,

	ToBytes:   strict("CAST({0} AS BINARY)"),
	ToText:    unchanged,
	ToInt:     strict("CAST(TRUNCATE({0}, 0) AS SIGNED)"),
	ToFloat:   strict("CAST({0} AS DOUBLE)"),
	ToFloat32: strict("CAST(CAST({0} AS FLOAT) AS DOUBLE)"),
	ToSigned:  strict("CAST({0} AS SIGNED)"),
	ToInstant: unchanged,

	ExactOrder:    strict(mysqlExact),
	ExactEquality: strict(mysqlExact),
	FetchFloat32:  strict("CAST({0} AS DOUBLE)"), // as text, a FLOAT has only six digits
	fetchTime:     strict("CAST({0} AS CHAR)"),   // with parseTime, a wall clock that the zone of loc skips would move
	ForgetFrame:   lenient("(SELECT COUNT(*) OVER ())"),
	opaqueNumber:  unchanged,
	NoOrder:       lenient("NULL"),
	seedUnsigned:  strict("IF(TRUE, " + mysqlUnsigned + ", 18446744073709551615)"),

	Concat:    strict("CONCAT({0}, {1})"),
	Slice:     strict("substr({0:bytes}, {1}, {2})"),
	SliceRest: strict("substr({0:bytes}, {1})"),
	ByteAt:    strict("ASCII(substr({0:bytes}, {1}, 1))"),
	CutBefore: shared.forBytes(lenient("CASE WHEN instr({0}, {1}) > 0 THEN substr({0}, 1, instr({0}, {1}) - 1) ELSE {0} END")),
	CutAfter:  shared.forBytes(lenient("CASE WHEN instr({0}, {1}) > 0 THEN substr({0}, instr({0}, {1}) + length({1})) ELSE x'' END")),
	Replace:   shared.forBytes(strict(replace)),
	// CONVERT alone gives NULL for a stray byte on MySQL 8. MariaDB takes half the length of a LONGTEXT for zero.
	Repair: strict("CONVERT(UNHEX(LEFT(replace(REGEXP_REPLACE(REGEXP_REPLACE(HEX({0}), '(..)', CONCAT(':', " + mysqlFirstGroup + ")), '" +
		straysInHex + "', 'EFBFBD'), ':', ''), 1000000000)) USING utf8mb4)"),

	like:        strict("{0:exact} LIKE {1} ESCAPE " + mysqlBackslash),
	likePattern: unchanged,

	// The bit operators are unsigned.
	DivideInt:  strict("{0} DIV {1}"),
	BitAnd:     strict("CAST({0} & {1} AS SIGNED)"),
	BitOr:      strict("CAST({0} | {1} AS SIGNED)"),
	BitXor:     strict("CAST({0} ^ {1} AS SIGNED)"),
	ShiftLeft:  strict("CAST({0} << {1} AS SIGNED)"),
	ShiftRight: lenient("CASE WHEN {0} < 0 THEN CAST(~(~{0} >> {1}) AS SIGNED) ELSE CAST({0} >> {1} AS SIGNED) END"),

	Now:          lenient("UTC_TIMESTAMP(6)"),
	AddSeconds:   strict("DATE_ADD({0}, INTERVAL {1} SECOND)"),
	AddDays:      strict("DATE_ADD({0}, INTERVAL {1} DAY)"),
	FromUnix:     strict("DATE_ADD(CAST('1970-01-01' AS DATETIME(6)), INTERVAL {0} SECOND)"),
	StartOfHour:  strict("CAST(DATE_FORMAT({0}, '%Y-%m-%d %H:00:00') AS DATETIME(6))"),
	StartOfDay:   strict("CAST(DATE({0}) AS DATETIME(6))"),
	StartOfMonth: strict("CAST(DATE_FORMAT({0}, '%Y-%m-01') AS DATETIME(6))"),
	StartOfYear:  strict("CAST(DATE_FORMAT({0}, '%Y-01-01') AS DATETIME(6))"),
	FormatTime:   strict("DATE_FORMAT({0}, {1})"),

	ToUnsigned: strict(mysqlUnsigned),

	pathTo:        lenient(mysqlPath),
	member:        strict("JSON_EXTRACT({0}, {1})"),
	memberValue:   lenient(around(mysqlValue, "JSON_EXTRACT({0}, {1})")),
	elementAt:     lenient("JSON_EXTRACT({0}, CONCAT('$[', GREATEST({1}, 0), ']'))"),
	documentValue: lenient(mysqlValue),
	documentType:  strict("JSON_TYPE({0})"),
	IsDocument:    lenient("(JSON_TYPE({0}) <> 'NULL') IS TRUE"),
	Length:        lenient(mysqlLength),
	KeyCount:      lenient(mysqlLength),
	asObject:      lenient("IF(JSON_TYPE({0}) = 'OBJECT', {0}, '{}')"),
	asArray:       lenient("IF(JSON_TYPE({0}) = 'ARRAY', {0}, '[]')"),
	setMember:     lenient("JSON_SET({0}, {1}, JSON_EXTRACT({2}, '$'))"),
	removeMember:  strict("JSON_REMOVE({0}, {1})"),
	appendElement: lenient("JSON_ARRAY_APPEND({0}, '$', JSON_EXTRACT({1}, '$'))"),
	concatArrays:  lenient("JSON_MERGE_PRESERVE({0}, {1})"),
}

var mysqlFunctions = map[Func]template{
	decimalMethod + "Sign":              strict("sign({0})"),
	mapping.DecimalPath + ".NewFromInt": strict("CAST({0} AS DECIMAL(20))"),
	"len":                               strict("octet_length({0:utf8})"),

	"math.Trunc": strict("TRUNCATE({0:wide}, 0)"),
	"math.Round": strict("TRUNCATE({0:wide} + sign({0}) * 0.49999999999999994e0, 0)"),

	Contains:            strict("instr({0:bytes}, {1:bytes}) > 0"),
	HasPrefix:           strict("instr({0:bytes}, {1:bytes}) = 1"),
	HasSuffix:           strict("right({0:bytes}, octet_length({1:utf8})) = {1:bytes}"),
	"strings.EqualFold": strict("CAST(lower({0}) AS BINARY) = CAST(lower({1}) AS BINARY)"),
	"strings.TrimSpace": strict("REGEXP_REPLACE({0}, '^[[:space:]]+|[[:space:]]+$', '')").
		forBytes(lenient("UNHEX(REGEXP_REPLACE(HEX({0}), '" + spacesInHex + "', ''))")),
	"strings.Trim":      strict("REGEXP_REPLACE({0}, CONCAT('(?s-i)^', " + mysqlCutset + ", '|', " + mysqlCutset + ", '(?!.)'), '')"),
	"strings.TrimLeft":  strict("REGEXP_REPLACE({0}, CONCAT('(?s-i)^', " + mysqlCutset + "), '')"),
	"strings.TrimRight": strict("REGEXP_REPLACE({0}, CONCAT('(?s-i)', " + mysqlCutset + ", '(?!.)'), '')"),
	"strconv.Itoa":      strict("CONCAT({0})"), // unlike a cast, it takes on the collation of what it meets

	"time.Time.Unix": strict("TIMESTAMPDIFF(SECOND, '1970-01-01', {0} - INTERVAL MICROSECOND({0}) MICROSECOND)"),
	TimeAdd:          strict("DATE_ADD({0}, INTERVAL {1} DIV 1000 MICROSECOND)"),
	AddDate:          strict("({0} - INTERVAL (DAY({0}) - 1) DAY + INTERVAL ({1} * 12 + {2}) MONTH + INTERVAL (DAY({0}) - 1 + {3}) DAY)"),
	TimeSub: lenient("CAST(LEAST(GREATEST(TIMESTAMPDIFF(MICROSECOND, {1}, {0}) * 1000.0, " +
		"-9223372036854775808), 9223372036854775807) AS SIGNED)"),
}

// mysqlAdapt spares MySQL the costly way around a fault of MariaDB, and an old MySQL the operators that it lacks.
func mysqlAdapt(d *Dialect, db *dbschema.Database) {
	if db.Engine != "MySQL" {
		return
	}
	d.Variant = "MySQL"
	d.pitfalls &^= ReusingSeveralSelects
	if db.IsOlderThan("8.0.31") {
		d.Variant = "MySQL before 8.0.31"
		d.pitfalls |= IntersectOrExcept
	}
}

func mysqlText(s string) (string, bool) {
	if hasControl(s) || strings.Contains(s, `\`) {
		return fmt.Sprintf("_utf8mb4 x'%x'", s), true
	}
	return quoted(s), true
}

func mysqlList(d *Dialect, rows *listBuilder, array sqlir.Expr, types []Cell) *List {
	const unhex = "UNHEX(LEFT({0}, 1000000000))" // MariaDB takes half the length of a LONGTEXT for zero
	declarations := []string{"n FOR ORDINALITY"}
	cells := make([]sqlir.Expr, len(types))
	for i, cell := range types {
		t := cell.Type
		column := func(sqlType, path string) sqlir.Expr {
			name := fmt.Sprint("v", len(declarations))
			declarations = append(declarations, fmt.Sprintf("%s %s PATH '%s'", name, sqlType, path))
			return rows.column(name, t)
		}
		path := fmt.Sprintf("$[%d]", i)
		if IsFlat(types) {
			path = "$"
		}
		switch t.Kind {
		case sqlir.KindText, sqlir.KindUUID, sqlir.KindAddr:
			cells[i] = d.element(strict(mysqlCoercible), t, column(mysqlLongText, path))
		case sqlir.KindBytes:
			cells[i] = d.element(strict(unhex), t, column(mysqlLongText, path+".hex"))
		case sqlir.KindCustom: // no one type compares rightly with all columns, so the run picks one by the values
			text := column(mysqlLongText, path)
			cells[i] = sqlir.Choose(
				[]tree.Guard{cell.Sends("SendsBytes", "the values are bytes"), cell.Sends("SendsInts", "they are integers"), {}},
				[]sqlir.Expr{
					d.element(strict(unhex), t, column(mysqlLongText, path+".hex")),
					d.element(strict("CAST({0} AS SIGNED)"), t, text),
					d.element(strict(mysqlCoercible), t, text),
				})
		case sqlir.KindFloat:
			cells[i] = column("DOUBLE", path)
		case sqlir.KindDecimal:
			cells[i] = column("DECIMAL(65,30)", path)
		case sqlir.KindInstant:
			cells[i] = column("DATETIME(6)", path)
		default:
			sqlType := "BIGINT"
			if storageIn(t).unsigned {
				sqlType += " UNSIGNED"
			}
			cells[i] = column(sqlType, path)
		}
	}
	return rows.finish(d.fill(mysqlTable(declarations...), sqlir.JSON, array), cells, "n")
}

func mysqlTable(columns ...string) template {
	return lenient("JSON_TABLE({0}, '$[*]' COLUMNS (" + strings.Join(columns, ", ") + "))")
}

func mysqlElementsOf(d *Dialect, rows *listBuilder, document sqlir.Expr, cell sqlir.Type) *List {
	declaration := "value " + mysqlLongText + " PATH '$'"
	if cell.Kind == sqlir.KindDocument {
		declaration = "value JSON PATH '$'"
	}
	value := rows.column("value", cell)
	if cell.Kind.IsNumber() { // a cast would make 0 of other text
		value = d.element(lenient("CASE WHEN {0} REGEXP '^-?[0-9]' THEN {0} END"), cell, value)
	}
	return rows.finish(d.fill(mysqlTable("n FOR ORDINALITY", declaration), sqlir.JSON, document), []sqlir.Expr{value}, "n")
}

// mysqlCarried returns the type of a column of a recursion.
func mysqlCarried(kind sqlir.Kind) sqlir.Type {
	switch kind {
	case sqlir.KindText, sqlir.KindUUID, sqlir.KindAddr: // its own collation is exact, and might not mix with that of a table
		return (&storage{name: carriedName, kind: kind, plain: mysqlCoercible, cell: mysqlTextCell, equates: true, binary: true}).typ()
	case sqlir.KindDecimal:
		return (&storage{kind: kind, scale: maxScale}).typ()
	}
	return sqlir.Type{Kind: kind}
}

var mysqlPrefixLike = ownForm("prefix like",
	strict("{0} LIKE CONCAT(replace({1}, '!', '_'), '%') ESCAPE '!'").indexed(sqlir.IndexRange))

var mysqlLooseLike = ownForm("loose like", strict("{0} LIKE {1} ESCAPE "+mysqlBackslash))

// mysqlHints widens a test of a prefix to a LIKE, in which the prefix's wildcards do no
// harm. It widens an exact LIKE to one in the column's own collation.
func mysqlHints(d *Dialect, cond sqlir.Expr) []sqlir.Expr {
	if exact := d.asCall(cond, like); exact != nil && sqlir.IsConstant(exact.Args[1]) {
		if column := d.OperandOf(exact.Args[0], ExactOrder); sqlir.IsTableColumn(column) {
			return []sqlir.Expr{d.Fill(mysqlLooseLike, sqlir.Bool, column, exact.Args[1])}
		}
	}
	column, prefix := d.prefixTest(cond)
	if column == nil {
		return nil
	}
	return []sqlir.Expr{d.Fill(mysqlPrefixLike, sqlir.Bool, column, prefix)}
}
