package dialect

import (
	"fmt"
	"strings"

	"github.com/linqvet/linqvet/internal/base/mapping"
	"github.com/linqvet/linqvet/translate/internal/sqlir"
)

var _ = register(&Dialect{
	Name:    "postgres",
	Title:   "Postgres",
	Syntax:  Syntax{Quote: `"`, Numbered: true, CrossJoin: "CROSS JOIN", NullsLast: true, infersParamTypes: true},
	Queries: Queries{Lateral: true, Correlated: true, Materializes: true, NarrowsByOr: true},
	Writes: Writes{
		Returning:     true,
		DefaultRow:    "DEFAULT VALUES",
		OverridesAuto: "OVERRIDING SYSTEM VALUE",
		DefaultValue:  "DEFAULT",
		Conflicts:     onConflict,
		Locks: map[sqlir.Lock]string{
			sqlir.ShareLock: "FOR SHARE", sqlir.ChangeLock: "FOR NO KEY UPDATE",
			sqlir.UpdateLock: "FOR UPDATE", sqlir.SkipLock: "FOR UPDATE",
		},
		NamesLocks: true,
		Rechecks:   true,
	},
	Values: Values{
		Text: postgresText, StoredTime: "PostgresTime", InstantTime: "PostgresTime", TimePattern: postgresTimePattern,
		Patterns: Patterns{encoder: "LikePattern"},
		json:     jsonTypes{null: "null", object: "object", boolean: "boolean", integer: "number", number: "number", text: "string"},
	},
	pitfalls: LockBesideGrouping,
	hooks: hooks{
		assumed: postgresAssumed, column: postgresColumn, list: postgresList, elements: postgresElementsOf,
		cheaper: postgresLike, repair: postgresRepair,
	},
	templates: templates{
		ops:       postgresOps,
		functions: postgresFunctions,
		conversions: map[Conversion]template{
			TypedParam: postgresCasts.
				forKind(sqlir.KindText, strict("{0}::text")).
				forKind(sqlir.KindDocument, strict("{0}::jsonb")),
			seedColumn: postgresCasts.
				forKind(sqlir.KindBool, unchanged).
				forKind(sqlir.KindInt, strict("{0:wide}")).
				forKind(sqlir.KindFloat, strict("{0:wide}")).
				forKind(sqlir.KindText, strict(postgresAnyText)),
			stepColumn: unchanged.forKind(sqlir.KindText, strict(postgresAnyText)),
			fromJSON:   postgresCasts,
			toJSON: strict("to_jsonb({0})").
				forKind(sqlir.KindText, strict("to_jsonb({0}::text)")).
				forKind(sqlir.KindDecimal, strict("to_jsonb({0}::text)")).
				forKind(sqlir.KindInstant, strict("to_jsonb(to_char({0} AT TIME ZONE 'UTC', 'YYYY-MM-DD\"T\"HH24:MI:SS.US\"Z\"'))")),
			ResultParam: unchanged,
			widen: unchanged.
				forKind(sqlir.KindInt, strict("{0}::bigint")).
				forKind(sqlir.KindFloat, strict("{0}::float8")),
			jsonCell: unchanged.
				forKind(sqlir.KindBytes, lenient("json_build_object('hex', encode({0}, 'hex'))")).
				forKind(sqlir.KindDecimal, strict("{0}::text")).
				forKind(sqlir.KindDocument, strict("{0}::text")).
				forKind(sqlir.KindCustom, lenient(postgresAnyCell)),
		},
		aggregates: map[Aggregate]template{
			SumInt:  lenient("SUM({0})").then("::bigint"),
			Average: lenient("AVG({0}::float8)"),
			Minimum: shared.
				forKind(sqlir.KindBool, lenient("bool_and({0})")).
				forKind(sqlir.KindUUID, lenient(`MIN({0}::text COLLATE "C")`).then("::uuid")).
				forKind(sqlir.KindBytes, lenient(`decode(MIN(encode({0}, 'hex') COLLATE "C")`).then(", 'hex')")),
			Maximum: shared.
				forKind(sqlir.KindBool, lenient("bool_or({0})")).
				forKind(sqlir.KindUUID, lenient(`MAX({0}::text COLLATE "C")`).then("::uuid")).
				forKind(sqlir.KindBytes, lenient(`decode(MAX(encode({0}, 'hex') COLLATE "C")`).then(", 'hex')")),
			collect: lenient("COALESCE(json_agg({0}{1}), '[]')"),
		},
		macros: map[macro]string{
			find:        "position({1} IN {0})",
			infinity:    "'Infinity'::float8",
			intersperse: "{2} || array_to_string(string_to_array({0}, NULL) || ''::text, {2})",
		},
		wrappers: map[string]template{
			"narrow": strict("{0}::int"),
			"latin":  strict(postgresLatin),
		},
	},
})

// postgresCasts gives text, or a value that has no type yet, the type of its kind.
var postgresCasts = unchanged.
	forKind(sqlir.KindBool, strict("{0}::boolean")).
	forKind(sqlir.KindInt, strict("{0}::bigint")).
	forKind(sqlir.KindFloat, strict("{0}::float8")).
	forKind(sqlir.KindBytes, strict("{0}::bytea")).
	forKind(sqlir.KindTime, strict("{0}::timestamptz")).
	forKind(sqlir.KindInstant, strict("{0}::timestamptz")).
	forKind(sqlir.KindDecimal, strict("{0}::numeric")).
	forKind(sqlir.KindUUID, strict("{0}::uuid")).
	forKind(sqlir.KindAddr, strict("{0}::inet"))

const (
	// postgresAnyCell is a value of an unknown type in a nested collection. Drivers give JSON as bytes.
	postgresAnyCell = "CASE WHEN pg_typeof({0}) = 'bytea'::regtype THEN json_build_object('hex', substr({0}::text, 3)) " +
		"WHEN pg_typeof({0}) IN ('json', 'jsonb') THEN json_build_object('hex', encode(convert_to({0}::text, 'UTF8'), 'hex')) " +
		"WHEN {0} IS NOT NULL THEN to_json(concat({0})) END"

	// postgresAnyText is text of any length, in the collation that gives way to any other.
	postgresAnyText = `{0}::text COLLATE "default"`

	// postgresLatin is bytes as text with one character for each.
	postgresLatin = "convert_from({0}, 'LATIN1')"

	// postgresUTC is a time in UTC. Unlike AT TIME ZONE, it is right for date, timestamp and timestamptz alike.
	postgresUTC   = "(TIMESTAMP 'epoch' + ({0} + INTERVAL '0' - 'epoch'))"
	postgresMonth = "date_trunc('month', " + postgresUTC + ")"

	postgresStartsWithBytes = "position({1} IN {0}) = 1"
	postgresEndsWithBytes   = "encode({0}, 'hex') LIKE '%' || encode({1}, 'hex')"
	postgresThenCutEnd      = " THEN substr({0}, 1, GREATEST(length({0}) - length({1}), 0)) ELSE {0} END"
)

var postgresOps = map[Op]template{
	// IS NOT DISTINCT FROM can use no index.
	Same:         lenient("({0} = {1} OR {0} IS NULL AND {1} IS NULL) IS TRUE"),
	SameInFilter: lenient("{0} = {1} OR {0} IS NULL AND {1} IS NULL").indexed(sqlir.IndexEqual),
	InArray: lenient("{0} = ANY({1})").indexed(sqlir.IndexEqual).
		forKind(sqlir.KindInt, lenient("{0} = ANY({1}::bigint[])").indexed(sqlir.IndexEqual)).
		forKind(sqlir.KindFloat, lenient("{0} = ANY({1}::float8[])").indexed(sqlir.IndexEqual)),

	ToBytes:   strict("convert_to({0}, 'UTF8')"),
	ToText:    strict("convert_from({0}, 'UTF8')"),
	ToInt:     strict("trunc({0})::bigint"),
	ToFloat:   strict("{0}::float8"),
	ToFloat32: strict("{0}::real::float8"),
	ToSigned:  unchanged,
	ToInstant: unchanged,

	ExactOrder:    strict(`{0} COLLATE "C"`),
	ExactEquality: unchanged,
	FetchFloat32:  unchanged,
	opaqueNumber:  strict("{0} + 0"), // or the window stops at a limit that is not read anew for each outer row
	seedUnsigned:  strict("{0}::numeric"),

	Slice:     lenient("substr({0:bytes}, {1:narrow}, GREATEST({2:narrow}, 0))"),
	SliceRest: strict("substr({0:bytes}, {1:narrow})"),
	ByteAt:    strict("get_byte(substr({0:bytes}, {1:narrow}, 1) || decode('00', 'hex'), 0)"),
	CutBefore: lenient("CASE WHEN <<find>> > 0 THEN substr({0}, 1, GREATEST(<<find>> - 1, 0)) ELSE {0} END"),
	CutAfter:  lenient("CASE WHEN <<find>> > 0 THEN substr({0}, <<find>> + length({1})) ELSE '' END"),
	Replace:   shared.forBytes(strict("convert_to(replace({0:latin}, {1:latin}, {2:latin}), 'LATIN1')")),
	Repair: strict("convert_from(convert_to(regexp_replace(" + postgresLatin + ", E'" + strayBytes +
		`', E'\u00ef\u00bf\u00bd', 'g'), 'LATIN1'), 'UTF8')`),

	like:        strict("{0}::text LIKE {1}"), // a citext would ignore case
	likePattern: strict(`regexp_replace({0}::text, E'(\\\\.)|(\\\\)$', E'\\1\\2\\2', 'g')`),

	BitXor:     strict("(({0:wide} | {1}) - ({0} & {1}))"),
	ShiftLeft:  lenient("CASE WHEN {1} > 63 THEN 0 ELSE {0:wide} << LEAST({1}, 63)::int END"),
	ShiftRight: lenient("({0:wide} >> LEAST({1}, 63)::int)"),

	Now:          lenient("statement_timestamp()"),
	AddSeconds:   strict("{0} + {1} * INTERVAL '1 second'"),
	AddDays:      strict("{0} + {1} * INTERVAL '24 hours'"),
	FromUnix:     strict("to_timestamp({0})"),
	StartOfHour:  strict("(date_trunc('hour', " + postgresUTC + ") AT TIME ZONE 'UTC')"),
	StartOfDay:   strict("(date_trunc('day', " + postgresUTC + ") AT TIME ZONE 'UTC')"),
	StartOfMonth: strict("(date_trunc('month', " + postgresUTC + ") AT TIME ZONE 'UTC')"),
	StartOfYear:  strict("(date_trunc('year', " + postgresUTC + ") AT TIME ZONE 'UTC')"),
	FormatTime:   strict("to_char(" + postgresUTC + ", {1})"),
	Substring:    strict("substr({0}, ({1})::int, {2})"),

	pathTo:        unchanged,
	elementAt:     strict("({0} -> {1:narrow})").forKind(sqlir.KindArray, strict("({0})[array_lower({0}, 1) + {1:narrow}]")),
	documentValue: strict("({0} #>> '{}')"),
	documentType:  strict("jsonb_typeof({0})"),
	IsDocument:    lenient("(jsonb_typeof({0}) <> 'null') IS TRUE"),
	Length: lenient("CASE jsonb_typeof({0}) WHEN 'array' THEN jsonb_array_length({0}) ELSE 0 END").
		forKind(sqlir.KindArray, lenient("COALESCE(cardinality({0}), 0)")),
	KeyCount:      lenient("(SELECT COUNT(*) FROM jsonb_object_keys(NULLIF({0}, 'null')))"),
	setMember:     lenient("({0} || jsonb_build_object({1}, {2}))"),
	removeMember:  strict("(NULLIF({0}, 'null') - {1}::text)"),
	appendElement: lenient("({0} || jsonb_build_array({1}))").forKind(sqlir.KindArray, lenient("array_append({0}, {1})")),
	concatArrays:  lenient("({0} || {1})").forKind(sqlir.KindArray, lenient("array_cat({0}, {1})")),

	jsonRow: lenient("json_build_array({0})"),
}

var postgresFunctions = map[Func]template{
	decimalMethod + "Round":                 strict("round({0}, {1:narrow})"),
	mapping.DecimalPath + ".NewFromInt":     strict("{0}::numeric"),
	mapping.GoogleUUIDPath + ".UUID.String": strict("{0}::text"),
	"uuid.UUID.String":                      strict("{0}::text"),

	Contains:        strict("position({1} IN {0}) > 0"),
	HasPrefix:       strict("starts_with({0}, {1})").forBytes(strict(postgresStartsWithBytes)),
	HasSuffix:       shared.forBytes(strict(postgresEndsWithBytes)),
	"strings.Index": strict("position({1:bytes} IN {0:bytes}) - 1"),
	"strings.Trim":  strict("btrim({0}, {1})"),
	"strings.TrimSpace": strict(`btrim({0}, E' \t\n\x0b\f\r\u0085\u00a0\u1680` +
		`\u2000\u2001\u2002\u2003\u2004\u2005\u2006\u2007\u2008\u2009\u200a\u2028\u2029\u202f\u205f\u3000')`).
		forBytes(strict("decode(regexp_replace(upper(encode({0}, 'hex')), '" + spacesInHex + "', '', 'g'), 'hex')")),
	TrimPrefix: shared.
		forBytes(lenient("CASE WHEN " + postgresStartsWithBytes + " THEN substr({0}, length({1}) + 1) ELSE {0} END")),
	TrimSuffix: lenient("CASE WHEN <<strings.HasSuffix>>" + postgresThenCutEnd).
		forBytes(lenient("CASE WHEN " + postgresEndsWithBytes + postgresThenCutEnd)),

	"time.Time.Year":    strict("date_part('year', " + postgresUTC + ")::int"),
	"time.Time.Month":   strict("date_part('month', " + postgresUTC + ")::int"),
	"time.Time.Day":     strict("date_part('day', " + postgresUTC + ")::int"),
	"time.Time.Hour":    strict("date_part('hour', " + postgresUTC + ")::int"),
	"time.Time.Minute":  strict("date_part('minute', " + postgresUTC + ")::int"),
	"time.Time.Second":  strict("floor(EXTRACT(SECOND FROM " + postgresUTC + "))::int"),
	"time.Time.Weekday": strict("date_part('dow', " + postgresUTC + ")::int"),
	"time.Time.YearDay": strict("date_part('doy', " + postgresUTC + ")::int"),
	"time.Time.Unix":    strict("floor(EXTRACT(EPOCH FROM {0}))::bigint"),
	TimeAdd:             strict("{0} + {1} / 1000 * INTERVAL '1 microsecond'"),
	// Go lets a day overflow into the next month, where SQL would cut it back.
	AddDate: strict("{0} + (EXTRACT(EPOCH FROM " + postgresMonth + " + ({1} * 12 + {2}) * INTERVAL '1 month' - " + postgresMonth +
		") / 86400 + {3}) * INTERVAL '24 hours'"),
	TimeSub: lenient("LEAST(GREATEST((EXTRACT(EPOCH FROM {0}) - EXTRACT(EPOCH FROM {1})) * 1000000000, " +
		"-9223372036854775808), 9223372036854775807)::bigint"),
}

func postgresText(s string) (string, bool) {
	if !hasControl(s) && !strings.Contains(s, `\`) {
		return quoted(s), true
	}
	// An E string means the same whatever standard_conforming_strings says.
	var b strings.Builder
	for _, r := range s {
		if r == '\\' || isControl(r) {
			fmt.Fprintf(&b, `\u%04x`, r)
		} else {
			b.WriteRune(r)
		}
	}
	return "E" + quoted(b.String()), !strings.ContainsRune(s, 0)
}

var postgresElements = ownForm("list", lenient("json_array_elements({0}::json) WITH ORDINALITY"))

func postgresList(d *Dialect, rows *listBuilder, array sqlir.Expr, types []Cell) *List {
	value := rows.column("value", sqlir.JSON)
	cells := make([]sqlir.Expr, len(types))
	for i, cell := range types {
		t := cell.Type
		asText := fmt.Sprintf("({0} ->> %d)", i)
		if IsFlat(types) {
			asText = "({0} #>> '{}')"
		}
		switch cast := storageIn(t).cast; {
		case cast != "":
			cells[i] = d.element(strict(around(cast, asText)), t, value)
		case t.Kind == sqlir.KindCustom:
			return nil // its SQL type is not known
		case t.Kind == sqlir.KindBytes:
			cells[i] = d.element(strict(fmt.Sprintf("decode({0} -> %d ->> 'hex', 'hex')", i)), t, value)
		case t.Kind == sqlir.KindText:
			cells[i] = d.element(strict(asText), t, value)
		default:
			cells[i] = d.Convert(TypedParam, d.element(strict(asText), t, value))
		}
	}
	return rows.finish(d.Fill(postgresElements, sqlir.JSON, array), cells, "ordinality")
}

func postgresElementsOf(d *Dialect, rows *listBuilder, slice sqlir.Expr, cell sqlir.Type) *List {
	function := "jsonb_array_elements_text(NULLIF({0}, 'null'))"
	switch {
	case slice.Kind() == sqlir.KindArray:
		function = "unnest({0})"
		cell = storageOf(slice).element.typ()
	case cell.Kind == sqlir.KindDocument:
		function = "jsonb_array_elements(NULLIF({0}, 'null'))"
	}
	value := rows.column("value", cell)
	list := rows.finish(d.fill(lenient(function+" WITH ORDINALITY"), sqlir.JSON, slice), []sqlir.Expr{value}, "n")
	list.Rows.Renames = true
	return list
}

// postgresTimePattern has quotes also between two elements, lest DD and DD be read as DDD and D.
var postgresTimePattern = TimePattern{
	Elements: map[string]string{"2006": "YYYY", "01": "MM", "02": "DD", "15": "HH24", "04": "MI", "05": "SS", "002": "DDD"},
	Quote: func(text string) string {
		if text != "" && strings.Trim(text, "-/:., ") == "" {
			return text
		}
		return `"` + strings.NewReplacer(`\`, `\\`, `"`, `\"`).Replace(text) + `"`
	},
}
