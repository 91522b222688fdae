package matrix

import (
	"slices"

	"github.com/linqvet/linqvet/internal/test/testdb"
)

// The kinds of scenario. Each begins the names of its columns.
const (
	faultScenario      = "fault"
	unreadableScenario = "unreadable"
	indexScenario      = "index"
)

const (
	sqlite   = testdb.SQLite
	postgres = testdb.Postgres
	mysql    = testdb.MySQL
)

func scenarioUnits() []*unit { return slices.Concat(faults(), unreadables(), indexes()) }

func newScenario(kind string, engine testdb.Engine, name, sqlType, goType string, f form, d data, operations ...operation) *unit {
	return &unit{
		engine: engine, column: column{name: kind + "-" + name, sqlType: sqlType, data: d}, field: field{goTypes[goType], f},
		needsCatalog: true, scenario: kind, operations: append([]operation{readAll}, operations...),
	}
}

func (u *unit) withNoCatalogToo() *unit {
	u.needsCatalog = false
	return u
}

// faults are wrong results and errors that the first release had, with the right results stated.
func faults() []*unit {
	fault := func(engine testdb.Engine, name, sqlType, goType string, f form, d data, operations ...operation) *unit {
		return newScenario(faultScenario, engine, name, sqlType, goType, f, d, operations...)
	}
	deleting := func(params, cond, want string) operation {
		return writing("delete", params, "int", where(cond)+".Delete()").giving(want)
	}
	// changing returns the values after an update.
	changing := func(statements, want string) operation {
		o := writing("update", "", "[]$F", "linq.Select(linq.OrderBy(db.T, "+byID+"), "+byField+").Slice()").giving(want)
		o.body = "db.T.Update(func(r *Row) { " + statements + " })\n\t" + o.body
		return o
	}
	threeUUIDs := uuidTexts[:3]
	rewrite := writing("read-upsert", "", "$F", "db.T.Upsert(*"+where("r.ID == 1")+".First()).V").giving(seconds[0])
	assignIf := update("assign-if", "set bool, x $F", "db.T", "if set { r.V = x }")
	nest := unordered("nest", "", "Out", "linq.Select(db.T, func(r Row) Out { return Out{ID: r.ID, Rows: linq.OrderBy(db.T, "+byID+").Slice()} })")
	sortLabels := returning("sort", "", "[]string", "linq.Select(linq.OrderBy(db.T, "+byField+"), "+byField+").Slice()").giving(`["done" "new" "open"]`)
	inHelds := filter("in-list", "helds []$T", "slices.Contains(helds, r.V)").giving("[1 2]")
	operatorOnDecimals := filter("operator", "held $T", "r.V == held")
	operatorOnDecimals.refused = true

	inSchema := fault(postgres, "schema", "bigint", "int64", notNull, bare("1", "2"), filter("eq", "", "r.V == 2").giving("[2]")).withNoCatalogToo()
	inSchema.column.shape = otherSchema
	units := []*unit{
		fault(mysql, "binary-list", "binary(16)", "BinaryID", notNull, spelt(uuidBlob, threeUUIDs...),
			deleting("helds []$T", "!slices.Contains(helds, r.V)", "1")).withNoCatalogToo(),
		fault(sqlite, "unix", "DATETIME", "time.Time", notNull, spelt(asUnix, seconds[:3]...), deleting("", "r.V.Before("+timeLiteral(seconds[1])+")", "1")),
		fault(sqlite, "letters", "BOOLEAN", "bool", notNull,
			data{rows: []row{{"'f'", "false"}, {"'t'", "true"}, {"'f'", "false"}, {"'t'", "true"}}}, deleting("", "!r.V", "2")),
		fault(sqlite, "spaced-offset", "DATETIME", "time.Time", notNull, spelt(inLayout("2006-01-02 15:04:05.000 -07:00"), seconds[:2]...), rewrite),
		fault(sqlite, "time-string", "DATETIME", "time.Time", notNull, spelt(inLayout(wallClock+" -0700 MST"), seconds[:2]...), rewrite),
		fault(postgres, "timestamp", "timestamp", "time.Time", pointer, spelt(inLayout(wallClock), seconds[0], seconds[0]),
			update("assign-if-null", "x $F", "db.T", "if r.V == nil { r.V = x }")).withNoCatalogToo(),
		fault(postgres, "halve", "numeric(12,0)", "int64", notNull, bare("1", "2", "3"), changing("r.V /= 2", "[0 1 1]")),
		fault(mysql, "latin1", latin1, "string", notNull, quoted("Müller", "Zoë"), filter("contains", "", `strings.Contains(r.V, "ü")`).giving("[1]")),
		fault(mysql, "uuid-collation", "char(36) COLLATE utf8mb4_unicode_ci", "uuid.UUID", notNull, quoted(threeUUIDs...), inHelds),
		fault(mysql, "long-decimals", "decimal(22,2)", "decimal.Decimal", notNull, bare("12345678901234567.01", "12345678901234567.02", "12345678901234567.03"),
			filter("in-list", "helds []$T", decimals.in("helds", "r.V")).giving("[1 2]")).withNoCatalogToo(),
		fault(mysql, "zero-date", "date", "time.Time", notNull, data{rows: []row{dates.rows[0], zeroDate}}, filter("is-zero", "", "r.V.IsZero()").giving("[2]")),
		fault(mysql, "enum", mysqlEnum, "string", notNull, statuses, sortLabels),
		fault(postgres, "enum", "status", "string", notNull, statuses, sortLabels, assignIf, filter("not-empty", "", `r.V != ""`).giving("[1 2 3]")),
		fault(postgres, "uuid", "uuid", "uuid.UUID", kinNull, uuidsAsText, assignIf, filter("eq", "field $F", "r.V == field")).withNoCatalogToo(),
		fault(postgres, "numeric", "numeric", "decimal.Decimal", notNull, prices, assignIf, operatorOnDecimals,
			filter("equal", "", `r.V.Equal(decimal.RequireFromString("1.500"))`).giving("[1]")).withNoCatalogToo(),
		fault(postgres, "jsonb", "jsonb", "json.RawMessage", notNull, rawDocuments, assignIf, nest).withNoCatalogToo(),
		fault(postgres, "null-time", "timestamptz", "Stamp", notNull, instants, nest),
		fault(mysql, "bit", "bit(1)", "Bit", notNull, data{rows: []row{{"b'1'", "true"}, {"b'0'", "false"}}}, nest),
		inSchema,
	}
	for _, engine := range testdb.Engines {
		// Rows 3 and 4 are NULL.
		units = append(units, fault(engine, "blank", "varchar(9)", "Blank", zeroForNull, quoted("red", "blue"),
			filter("ne", "", `r.V != "red"`).giving("[2 3 4]")).withNoCatalogToo())
	}
	return units
}

// unreadables have one row that cannot be read as its field.
func unreadables() []*unit {
	// cond and its negation would between them match every row that can be read.
	unreadable := func(engine testdb.Engine, name, sqlType, goType string, d data, stored, cond string, hints ...string) *unit {
		u := newScenario(unreadableScenario, engine, name, sqlType, goType, notNull, d,
			unordered("nest", "", "Out", "linq.Select("+where("r.ID == 1")+", func(r Row) Out { return Out{Rows: db.T.Slice()} })"),
			writing("delete", "", "int", where(cond)+".Delete()"),
			writing("delete-not", "", "int", where("!("+cond+")")+".Delete()"),
			update("assign-if", "", "db.T", "if "+cond+" { r.V = "+goTypes[goType].literal(d.rows[0].text)+" }"),
			update("assign-if-not", "", "db.T", "if !("+cond+") { r.V = "+goTypes[goType].literal(d.rows[0].text)+" }"),
		).withNoCatalogToo()
		u.unreadable = stored
		for i, o := range u.operations {
			if o.Writes {
				u.operations[i].Spares = unreadableID
			} else {
				u.operations[i].ErrorHas = append([]string{"subject"}, hints...)
			}
		}
		return u
	}
	isEarly := "r.V.Before(" + timeLiteral(seconds[1]) + ")"
	untagged := unreadable(sqlite, "time-integer", "DATETIME", "time.Time", wallClocks, "1709375400", isEarly, "unix")
	untagged.catalogExplains = true
	return []*unit{
		unreadable(sqlite, "time-words", "DATETIME", "time.Time", wallClocks, "'soon'", isEarly),
		unreadable(sqlite, "time-number", "TEXT", "time.Time", wallClocks, "1709375400", isEarly, "unix"),
		untagged,
		unreadable(sqlite, "time-empty", "DATETIME", "time.Time", wallClocks, "''", "r.V.IsZero()"),
		unreadable(sqlite, "unix-words", "INTEGER", "unix", unixSeconds, "'soon'", isEarly),
		unreadable(sqlite, "bool", "BOOLEAN", "bool", truths, "'maybe'", "r.V"),
		unreadable(sqlite, "int", "INTEGER", "int64", int16s, "'many'", "r.V > 5"),
		unreadable(sqlite, "json", "TEXT", "Doc", documentData, "'{broken'", "r.V.Count == 0"),
		unreadable(postgres, "json-field", "jsonb", "Doc", documentData, `'{"count": "many"}'`, "r.V.Count == 0"),
		unreadable(mysql, "json-field", "json", "Doc", documentData, `'{"count": "many"}'`, "r.V.Count == 0"),
	}
}

// indexes have the usual look-ups, whose casts must not cost the index.
func indexes() []*unit {
	lookUp := func(engine testdb.Engine, name, sqlType, goType string, d data) *unit {
		u := newScenario(indexScenario, engine, name, sqlType, goType, notNull, d)
		var lookUps []operation
		switch f := u.family; f {
		case lists:
			lookUps = []operation{filter("has", "member $E", "slices.Contains(r.V, member)")}
		case times:
			lookUps = []operation{
				filter("eq-param", "held $T", "r.V.Equal(held)"),
				filter("range", "held $T", "!r.V.Before(held) && r.V.Before(held.Add(time.Hour))"),
			}
		default:
			lookUps = []operation{filter("eq-param", "held $T", "r.V == held"), filter("eq-const", "", "r.V == "+u.held()[0])}
			if engine == postgres { // MySQL may well scan so small a table for a list
				lookUps = append(lookUps, filter("in-list", "helds []$T", "slices.Contains(helds, r.V)"))
			}
		}
		for _, o := range lookUps {
			o.Index = u.index()
			u.operations = append(u.operations, o)
		}
		return u
	}
	return []*unit{
		lookUp(postgres, "uuid", "uuid", "uuid.UUID", uuidsAsText).withNoCatalogToo(),
		lookUp(postgres, "uuid", "uuid", "string", uuidsAsText),
		lookUp(postgres, "enum", "status", "string", statuses),
		lookUp(postgres, "date", "date", "time.Time", dates),
		lookUp(postgres, "timestamp", "timestamp", "time.Time", wallClocks).withNoCatalogToo(),
		lookUp(postgres, "citext", "citext", "string", exactTexts),
		lookUp(postgres, "char", "char(5)", "string", paddedTexts),
		lookUp(postgres, "unix", "bigint", "unix", unixSeconds).withNoCatalogToo(),
		lookUp(postgres, "array", "text[]", "[]string", arrayOf("a", "b", "c")),
		lookUp(postgres, "array", "integer[]", "[]int64", arrayOf("1", "2", "3")),
		lookUp(mysql, "binary-uuid", "binary(16)", "uuid.UUID", uuidsAsBytes),
		lookUp(mysql, "char-uuid", "char(36)", "uuid.UUID", uuidsAsText).withNoCatalogToo(),
		lookUp(mysql, "enum", mysqlEnum, "string", statuses),
		lookUp(mysql, "date", "date", "time.Time", dates),
		lookUp(mysql, "char", "char(12)", "string", collatedTexts),
		lookUp(mysql, "latin1", latin1, "string", collatedTexts),
		lookUp(mysql, "unix", "bigint", "unix", unixSeconds).withNoCatalogToo(),
		lookUp(sqlite, "uuid", "TEXT", "uuid.UUID", uuidsAsText).withNoCatalogToo(),
		lookUp(sqlite, "date", "DATE", "time.Time", dates),
		lookUp(sqlite, "unix", "INTEGER", "unix", unixSeconds).withNoCatalogToo(),
	}
}
