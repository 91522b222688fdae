package dialect

import (
	"fmt"
	"strings"

	"github.com/linqvet/linqvet/translate/internal/sqlir"
)

var _ = register(&Dialect{
	Name: "postgres", Title: "Postgres",
	Quote:     `"`,
	Numbered:  true,
	CrossJoin: "CROSS JOIN",
	NullsLast: true,

	Lateral:       true,
	Correlated:    true,
	NarrowsByOr:   true,
	Materializes:  true,
	Returning:     true,
	CountsMatched: true,
	DefaultRow:    "DEFAULT VALUES",
	OverridesAuto: "OVERRIDING SYSTEM VALUE",
	OnConflict:    excluded,

	Text:       postgresText,
	StoredTime: "PostgresTime", InstantTime: "PostgresTime",
	List:    postgresList,
	Cheaper: postgresLike,

	Forms: map[string]string{
		"param/bool":    "{0}::boolean",
		"param/int":     "{0}::bigint",
		"param/float":   "{0}::float8",
		"param/text":    "{0}::text",
		"param/bytes":   "{0}::bytea",
		"param/time":    "{0}::timestamptz",
		"wide/int":      "{0}::bigint",
		"wide/float":    "{0}::float8",
		"number/opaque": "{0} + 0", // or the window stops at a limit that is not read anew for each outer row
		"narrow":        "{0}::int",

		"same":     "({0} = {1} OR {0} IS NULL AND {1} IS NULL) IS TRUE", // IS NOT DISTINCT FROM can use no index
		"same/top": "{0} = {1} OR {0} IS NULL AND {1} IS NULL",
		"exact":    `{0} COLLATE "C"`,
		"bytes":    "convert_to({0}, 'UTF8')",
		"text":     "convert_from({0}, 'UTF8')",
		"int":      "trunc({0})::bigint",
		"float":    "{0}::float8",
		"float32":  "{0}::real::float8",
		"infinity": "'Infinity'::float8",

		"xor":         "(({0:wide} | {1}) - ({0} & {1}))",
		"shift/left":  "CASE WHEN {1} > 63 THEN 0 ELSE {0:wide} << LEAST({1}, 63)::int END",
		"shift/right": "({0:wide} >> LEAST({1}, 63)::int)",

		"slice":       "substr({0:bytes}, {1:narrow}, GREATEST({2:narrow}, 0))",
		"slice/rest":  "substr({0:bytes}, {1:narrow})",
		"byte":        "get_byte(substr({0:bytes}, {1:narrow}, 1) || decode('00', 'hex'), 0)",
		"intersperse": "{2} || array_to_string(string_to_array({0}, NULL) || ''::text, {2})",

		"strings.Contains":         "position({1} IN {0}) > 0",
		"strings.HasPrefix":        "starts_with({0}, {1})",
		"strings.HasPrefix/bytes":  "position({1} IN {0}) = 1",
		"strings.HasSuffix/bytes":  "encode({0}, 'hex') LIKE '%' || encode({1}, 'hex')",
		"strings.Index":            "position({1:bytes} IN {0:bytes}) - 1",
		"part/find":                "position({1} IN {0})",
		"cut/before":               "CASE WHEN <<part/find>> > 0 THEN substr({0}, 1, GREATEST(<<part/find>> - 1, 0)) ELSE {0} END",
		"cut/after":                "CASE WHEN <<part/find>> > 0 THEN substr({0}, <<part/find>> + length({1})) ELSE '' END",
		"latin":                    "convert_from({0}, 'LATIN1')",
		"repair":                   "convert_from(convert_to(regexp_replace(<<latin>>, E'" + strayBytes + `', E'\u00ef\u00bf\u00bd', 'g'), 'LATIN1'), 'UTF8')`,
		"replace/bytes":            "convert_to(replace({0:latin}, {1:latin}, {2:latin}), 'LATIN1')",
		"strings.TrimSpace/bytes":  "decode(regexp_replace(upper(encode({0}, 'hex')), '" + spacesInHex + "', '', 'g'), 'hex')",
		"strings.Trim":             "btrim({0}, {1})",
		"strings.TrimSpace":        `btrim({0}, E' \t\n\x0b\f\r\u0085\u00a0\u1680\u2000\u2001\u2002\u2003\u2004\u2005\u2006\u2007\u2008\u2009\u200a\u2028\u2029\u202f\u205f\u3000')`,
		"strings.TrimPrefix/bytes": "CASE WHEN <<strings.HasPrefix/bytes>> THEN substr({0}, length({1}) + 1) ELSE {0} END",
		"strings.TrimSuffix":       "CASE WHEN <<strings.HasSuffix>> THEN substr({0}, 1, GREATEST(length({0}) - length({1}), 0)) ELSE {0} END",
		"strings.TrimSuffix/bytes": "CASE WHEN <<strings.HasSuffix/bytes>> THEN substr({0}, 1, GREATEST(length({0}) - length({1}), 0)) ELSE {0} END",

		// Unlike AT TIME ZONE, this is right for date, timestamp and timestamptz alike.
		"utc":               "(TIMESTAMP 'epoch' + ({0} + INTERVAL '0' - 'epoch'))",
		"time.Time.Year":    "date_part('year', <<utc>>)::int",
		"time.Time.Month":   "date_part('month', <<utc>>)::int",
		"time.Time.Day":     "date_part('day', <<utc>>)::int",
		"time.Time.Hour":    "date_part('hour', <<utc>>)::int",
		"time.Time.Minute":  "date_part('minute', <<utc>>)::int",
		"time.Time.Second":  "floor(EXTRACT(SECOND FROM <<utc>>))::int",
		"time.Time.Weekday": "date_part('dow', <<utc>>)::int",
		"time.Time.YearDay": "date_part('doy', <<utc>>)::int",
		"time.Time.Unix":    "floor(EXTRACT(EPOCH FROM {0}))::bigint",
		"time.Time.Add":     "{0} + {1} / 1000 * INTERVAL '1 microsecond'",
		"add/seconds":       "{0} + {1} * INTERVAL '1 second'",
		"add/days":          "{0} + {1} * INTERVAL '24 hours'",
		// Go lets a day overflow into the next month, where SQL would cut it back.
		"month":             "date_trunc('month', <<utc>>)",
		"time.Time.AddDate": "{0} + (EXTRACT(EPOCH FROM <<month>> + ({1} * 12 + {2}) * INTERVAL '1 month' - <<month>>) / 86400 + {3}) * INTERVAL '24 hours'",
		"time.Time.Sub":     "LEAST(GREATEST((EXTRACT(EPOCH FROM {0}) - EXTRACT(EPOCH FROM {1})) * 1000000000, -9223372036854775808), 9223372036854775807)::bigint",

		"sum/int":       "SUM({0})::bigint",
		"average":       "AVG({0}::float8)",
		"minimum/bool":  "bool_and({0})",
		"maximum/bool":  "bool_or({0})",
		"minimum/bytes": "decode(MIN(encode({0}, 'hex') COLLATE \"C\"), 'hex')",
		"maximum/bytes": "decode(MAX(encode({0}, 'hex') COLLATE \"C\"), 'hex')",
		"row":           "json_build_array({0})",
		"collect":       "COALESCE(json_agg({0}{1}), '[]')",
		"cell/bytes":    "json_build_object('hex', encode({0}, 'hex'))",
		"cell/custom":   "CASE WHEN pg_typeof({0}) = 'bytea'::regtype THEN json_build_object('hex', substr({0}::text, 3)) ELSE to_json({0}::text) END",

		"like": "{0}::text LIKE {1}", // a citext would ignore case

		"among":       "{0} = ANY({1})",
		"among/int":   "{0} = ANY({1}::bigint[])",
		"among/float": "{0} = ANY({1}::float8[])",
		"list":        "json_array_elements({0}::json) WITH ORDINALITY",
	},
})

func postgresText(s string) (string, bool) {
	if !hasControl(s) && !strings.Contains(s, `\`) {
		return quoted(s), true
	}
	// An E string means the same whatever standard_conforming_strings says.
	var b strings.Builder
	for _, r := range s {
		if r == '\\' || hasControl(string(r)) {
			fmt.Fprintf(&b, `\u%04x`, r)
		} else {
			b.WriteRune(r)
		}
	}
	return "E" + quoted(b.String()), !strings.ContainsRune(s, 0)
}

func postgresList(d *Dialect, array *sqlir.Expr, kinds []sqlir.Kind) (*sqlir.Source, []*sqlir.Expr, *sqlir.Expr) {
	source := &sqlir.Source{Rows: d.Call("list", sqlir.JSON, array)}
	var cells []*sqlir.Expr
	for i, kind := range kinds {
		template := fmt.Sprintf("({0} ->> %d)", i)
		switch {
		case kind == sqlir.Custom:
			return nil, nil, nil // its SQL type is not known
		case kind == sqlir.Bytes:
			template = fmt.Sprintf("decode({0} -> %d ->> 'hex', 'hex')", i)
		case IsFlat(kinds):
			template = "({0} #>> '{}')"
		}
		cell := d.Apply(mustParse("element", template), kind, source.Named("value", sqlir.JSON, 0))
		if kind != sqlir.Text && kind != sqlir.Bytes {
			cell = d.Call("param/"+kind.String(), kind, cell)
		}
		cells = append(cells, cell)
	}
	return source, cells, source.Named("ordinality", sqlir.Int, 0)
}
