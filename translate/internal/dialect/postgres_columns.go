package dialect

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/linqvet/linqvet/internal/base/mapping"
	"github.com/linqvet/linqvet/translate/internal/sqlir"
	"github.com/linqvet/linqvet/translate/tree"
)

// The names of types here are those that format_type gives.
const (
	pgTimestamp   = "timestamp without time zone"
	pgTimestampTZ = "timestamp with time zone"
	pgFloat8      = "double precision"
	pgChar        = "character"
	pgVarchar     = "character varying"
)

// postgresAssumed is a column of an unknown type, which a bare parameter takes on.
func postgresAssumed(f field) *storage {
	s := plainly(f)
	switch f.Class {
	case mapping.Int, mapping.Float: // a parameter keeps its own type, which may be the wider
		return s
	case mapping.List:
		return postgresArray(f, postgresAssumed(f.element()))
	case mapping.Document:
		return document(f).converted("any", "{0}::jsonb")
	case mapping.Time:
		if f.Unit != 0 {
			return postgresUnix(f)
		}
		s.name = "any time"
		s.mixed = "(" + postgresUTC + " AT TIME ZONE 'UTC')"
		s.store = "CASE WHEN TRUE THEN 'epoch' ELSE {1} END + EXTRACT(EPOCH FROM {0}) * INTERVAL '1 second'"
	case mapping.Bytes:
		if mapping.IsRawJSON(f.goType) {
			s.name = "any JSON"
			s.cell = postgresAnyCell
			s.encoding.then = "NullIfEmpty"
		}
	case mapping.Custom, mapping.Scanned:
		s.name = "any"
	}
	s.lookUp = byInference
	return s
}

// postgresColumn returns how a column holds a field, or nil if the field cannot read it.
func postgresColumn(f field) *storage {
	s := postgresStorage(f)
	if s != nil && s.kind.IsNumber() && s.plain == "" {
		s.wide = f.sql.name == "bigint" || f.sql.name == "double precision"
	}
	return s
}

func postgresStorage(f field) *storage {
	elementType, isArray := strings.CutSuffix(f.sql.name, "[]")
	switch f.Class {
	case mapping.Bool:
		return postgresBool(f)
	case mapping.Int:
		return postgresInt(f)
	case mapping.Float:
		return postgresFloat(f)
	case mapping.Text:
		return postgresString(f)
	case mapping.Bytes:
		if text := postgresString(f); text != nil && f.sql.name != "bytea" {
			return textAsBytes(f, text, "convert_to({0}, 'UTF8')", "convert_from({0}, 'UTF8')")
		}
		return ifType(f, plainly(f), "bytea")
	case mapping.Time:
		return postgresTime(f)
	case mapping.Decimal:
		return postgresDecimal(f)
	case mapping.UUID:
		return postgresUUID(f)
	case mapping.Addr:
		return postgresAddr(f)
	case mapping.List, mapping.Document:
		if isArray && f.Class == mapping.List {
			element := f.element()
			element.sql.name = elementType
			return postgresArray(f, postgresColumn(element))
		}
		return postgresDocument(f)
	}
	return postgresScanned(f)
}

// ifType returns s if the column has one of the named types, and else nil.
func ifType(f field, s *storage, names ...string) *storage {
	if slices.Contains(names, f.sql.name) {
		return s
	}
	return nil
}

func (f field) isPostgresInt() bool {
	return slices.Contains([]string{"smallint", "integer", "bigint"}, f.sql.name)
}

func (f field) isPostgresText() bool {
	return slices.Contains([]string{"text", pgVarchar, "name"}, f.sql.name)
}

// postgresName returns the name of a type for a cast that cuts nothing off.
func postgresName(name string) string {
	element, isArray := strings.CutSuffix(name, "[]")
	if isArray {
		return postgresName(element) + "[]"
	}
	unbounded := map[string]string{
		pgChar: "bpchar", "bit": "varbit", pgVarchar: "varchar", pgFloat8: "float8",
		pgTimestamp: "timestamp", pgTimestampTZ: "timestamptz",
		"time without time zone": "time", "time with time zone": "timetz", "bit varying": "varbit",
	}
	if strings.HasPrefix(name, "interval ") {
		return "interval"
	}
	return cmp.Or(unbounded[name], name)
}

// postgresCast returns the template of a cast to the column's type.
func (f field) postgresCast() string { return "{0}::" + postgresName(f.sql.name) }

// byCast is a look-up that casts the value to the named type.
func byCast(name string, how encoding) *lookUp {
	return &lookUp{encoding: how, param: "{0}::" + name, list: "{0} = ANY({1}::" + name + "[])"}
}

func (l *lookUp) ordering() *lookUp {
	l.orders = true
	return l
}

func postgresBool(f field) *storage {
	if f.isPostgresInt() {
		s := intAsBool("{0}::int")
		s.cast = f.postgresCast()
		return s
	}
	return ifType(f, plainly(f), "boolean")
}

func postgresInt(f field) *storage {
	switch {
	case f.isPostgresInt() && f.isUint64():
		s := plainly(f)
		s.lookUp = postgresUintInSigned
		return s
	case f.isPostgresInt():
		return plainly(f)
	case f.sql.name == "interval" || strings.HasPrefix(f.sql.name, "interval "):
		return postgresInterval(f)
	case f.sql.name == "oid":
		return &storage{name: "oid", kind: sqlir.KindInt, plain: "{0}::bigint", equates: true, sorts: true, fetchesPlain: true, store: "{0}::oid", cast: "{0}::oid"}
	case f.sql.name != "numeric" || f.sql.scale > 0:
		return nil
	}
	s := number(sqlir.KindInt, "numeric", "{0}::bigint")
	s.cell = "{0}" // a cast would round a fraction, which the reader is to refuse
	s.cast = f.postgresCast()
	if f.isUint64() && (f.sql.precision == 0 || f.sql.precision > 18) {
		s.encoding = asDigits
		s.lookUp = byCast("numeric", s.encoding).ordering()
		s.plain = ""
		s.unsigned = true
		s.noArithmetic = "its column holds more than a bigint, which is what the SQL computes with; use a decimal.Decimal or an int64"
	}
	return s
}

// postgresUintInSigned compares a uint64 with a signed column. A numeric would hold any such value, but cost the index.
var postgresUintInSigned = &lookUp{
	encoding: encoding{first: "UintOrNull"}, mayMiss: true, spells: anyLiteral,
	orders: true, atMost: encoding{first: "UintAtMost"}, amend: postgresAmendLess,
}

// postgresAmendLess is for a value above all that the column can hold, of which it has no nearest above.
//
//	x < p  =>  x <= p - 1
func postgresAmendLess(_ *Dialect, test, x sqlir.Expr, op sqlir.CompareOp, value tree.Expr) sqlir.Expr {
	switch {
	case sqlir.IsLiteral(test.(*sqlir.CompareExpr).Y):
		return test
	case op == sqlir.Less:
		return sqlir.Compare(x, sqlir.AtMost, Param(value, sqlir.Int, "UintBelow"))
	case op == sqlir.AtLeast:
		return sqlir.Compare(x, sqlir.Greater, Param(value, sqlir.Int, "UintBelow"))
	}
	return test
}

// postgresInterval counts a month as 30 days and a year as 12 months, as PostgreSQL does to compare.
func postgresInterval(f field) *storage {
	if !mapping.IsDuration(f.goType) {
		return nil
	}
	const nanos = "((EXTRACT(EPOCH FROM {0}) - EXTRACT(YEAR FROM {0}) * 453600) * 1000000000)::bigint"
	s := clock(nanos, "({0} / 1000 * INTERVAL '1 microsecond')", "{0}::interval")
	s.lookUp.list = "{0} = ANY({1}::interval[])"
	s.fetchesPlain = true
	return s
}

func postgresFloat(f field) *storage {
	const exactDigits = 15 // each decimal with no more has a float of its own
	s := &storage{name: "float in " + f.sql.name, kind: sqlir.KindFloat, plain: "{0}::float8", cast: f.postgresCast(), store: f.postgresCast()}
	switch f.sql.name {
	case "real":
		s.plain = ""
		s.store = ""
		s.tidy = f.isFloat32()
		s.fetch = "{0}::float8" // as text it would have too few digits for a float64
		s.cell = s.fetch
		if !f.isFloat32() { // constants after IN would be rounded to the column's type
			s.lookUp = byCast("float8", encoding{}).ordering()
			s.lookUp.spells = func(string) bool { return false }
		}
		return s
	case pgFloat8:
		if !f.isFloat32() {
			return plainly(f)
		}
		s.tidy = true
	case "smallint", "integer", "bigint":
	case "numeric":
		s.tidy = true
		s.encoding.then = asText
		s.store = "{0}::text::numeric" // a direct cast keeps only 15 digits
		if !f.isFloat32() && 0 < f.sql.precision && f.sql.precision <= exactDigits {
			s.equates = true
			s.sorts = true
			s.lookUp = byCast("numeric", s.encoding).ordering()
			s.lookUp.spells = anyLiteral
		}
	case "money":
		s.plain = "{0}::numeric::float8"
		s.fetchesPlain = true
		s.encoding.then = asText
		s.store = "{0}::text::numeric::money"
	default:
		return nil
	}
	if f.isFloat32() {
		s.plain = strings.Replace(s.plain, "::float8", "::float8::real::float8", 1)
	}
	return s
}

var postgresBinaryCollations = []string{"C", "POSIX", "C.UTF-8", "C.utf8", "ucs_basic", "pg_c_utf8", "pg_unicode_fast", "PG_UNICODE_FAST"}

func postgresString(f field) *storage {
	name := f.sql.name
	text := collated(f.Real.Collation, slices.Contains(postgresBinaryCollations, f.Real.Collation))
	switch {
	case f.Real.Labels != nil && !strings.HasSuffix(name, "[]"):
		return postgresEnum(f)
	case name == "bytea":
		return &storage{kind: sqlir.KindBytes, encoding: encoding{first: BytesArg}}
	case f.Real.Nondeterministic && f.isPostgresText(): // the functions on text refuse it
		text.plain = `{0} COLLATE "C"`
		text.plainType = exactText.typ()
		text.equates = true
		text.sorts = true
		text.lookUp = &lookUp{orders: true}
		text.tidy = false
		return text
	case f.isPostgresText():
		text.equalsByBytes = true
		return text
	case name == pgChar || name == "bpchar":
		return postgresLooseText(f, text, postgresTextOf(f))
	case name == "citext" || strings.HasSuffix(name, ".citext"):
		s := postgresLooseText(f, text, "{0}::text")
		s.cell = "{0}"
		return s
	case slices.Contains([]string{"boolean", "date", pgTimestamp, pgTimestampTZ}, name):
		return nil // each driver would make other text of these
	}
	s := &storage{
		name: "text of " + name, kind: sqlir.KindText,
		plain: postgresTextOf(f), plainType: exactText.typ(), binary: true, fetchesPlain: true,
		store: f.postgresCast(), cast: f.postgresCast(),
	}
	if name == "uuid" {
		s.equates = true
		s.sorts = true
		s.fetchesPlain = false
		s.cell = "{0}"
		s.lookUp = byCast("uuid", encoding{then: "UUIDTextOrNull"})
		s.lookUp.mayMiss = true
	}
	return s
}

// postgresTextOf returns the template for the text that a driver gets of a column.
func postgresTextOf(f field) string {
	switch {
	case f.sql.name == "inet":
		return "abbrev({0})" // a cast would add /32
	case f.sql.name == pgChar && f.sql.precision > 0:
		return fmt.Sprintf("rpad({0}, %d)", f.sql.precision) // a cast would drop the padding
	case f.sql.name == pgChar || f.sql.name == "bpchar":
		return "textin(bpcharout({0}))"
	}
	return "{0}::text"
}

// postgresLooseText is a type of text whose own equality ignores case or padding.
func postgresLooseText(f field, text *storage, plain string) *storage {
	s := &storage{
		name: plain + f.sql.name + text.name, kind: sqlir.KindText, binary: text.binary,
		plain: plain, plainType: text.typ(), lookUp: byCast(postgresName(f.sql.name), encoding{}),
		store: f.postgresCast(), cast: f.postgresCast(),
	}
	s.lookUp.approximate = true
	return s
}

// postgresEnum has the server find the label for a parameter. So one that was added after the pull is found too.
func postgresEnum(f field) *storage {
	labels := "SELECT label FROM unnest(enum_range(NULL::" + f.sql.name + ")) AS label WHERE label::text"
	s := &storage{
		name: "enum " + f.sql.name, kind: sqlir.KindText, binary: true,
		plain: "{0}::text", plainType: exactText.typ(), equates: f.Real.Base == "", cell: "{0}",
		store: f.postgresCast(), cast: f.postgresCast(),
		lookUp: &lookUp{
			param: "(" + labels + " = {0})", list: "{0} = ANY(ARRAY(" + labels + " = ANY({1})))", mayMiss: true,
			spells: func(label string) bool { return slices.Contains(f.Real.Labels, label) },
		},
	}
	if f.Real.Base != "" { // a domain over an enum has no operators of its own
		s.lookUp.column = f.postgresCast()
	}
	return s
}

func postgresTime(f field) *storage {
	if f.Unit != 0 {
		return ifType(f, postgresUnix(f), "integer", "bigint", "numeric")
	}
	s := &storage{
		name: f.sql.name, kind: sqlir.KindTime,
		equates: true, sorts: true, lookUp: byCast("timestamp", encoding{}).ordering(), cell: "{0}",
		store: "({0} AT TIME ZONE 'UTC')", cast: f.postgresCast(),
	}
	switch f.sql.name {
	case pgTimestampTZ:
		return plainly(f)
	case pgTimestamp:
		s.plain = "({0} AT TIME ZONE 'UTC')"
		s.tidyAlone = true
		return s
	case "date":
		s.plain = "({0}::timestamp AT TIME ZONE 'UTC')"
		s.store += "::date"
		return s
	}
	return nil
}

func postgresUnix(f field) *storage {
	s := unixTime(f.Unit,
		unixSpelling{plain: "to_timestamp({0})", store: "floor(EXTRACT(EPOCH FROM {0}))::bigint"},
		unixSpelling{
			plain: "(to_timestamp({0}::bigint / 1000) + {0}::bigint % 1000 * INTERVAL '1 millisecond')",
			store: "floor(EXTRACT(EPOCH FROM {0}) * 1000)::bigint",
		})
	s.cast = "{0}::bigint"
	s.tidy = true
	return s
}

func postgresDecimal(f field) *storage {
	s := &storage{name: "decimal in " + f.sql.name, kind: sqlir.KindDecimal, plain: "{0}::numeric", store: f.postgresCast(), cast: f.postgresCast()}
	switch {
	case f.sql.name == "numeric":
		return plainly(f)
	case f.sql.name == "real" || f.sql.name == pgFloat8:
		s.plain = "{0}::text::numeric"
		s.fetchesPlain = true
	case f.sql.name == "money":
		s.fetchesPlain = true
	case !f.isPostgresInt() && !f.isPostgresText():
		return nil
	}
	return s
}

func postgresUUID(f field) *storage {
	s := &storage{name: "uuid in " + f.sql.name, kind: sqlir.KindUUID, equates: true, store: "{0}::text", cast: f.postgresCast()}
	switch {
	case f.sql.name == "uuid":
		return plainly(f)
	case f.sql.name == "bytea":
		s.plain = "encode({0}, 'hex')::uuid"
		s.sorts = true
		s.encoding.then = "AsUUIDBytes"
		s.store = "uuid_send({0})"
	case !f.isPostgresText() && f.sql.name != pgChar:
		return nil
	case f.sql.precision == 32:
		s.plain = "{0}::uuid"
		s.name += "(32)"
		s.encoding.then = "AsUUIDHex"
		s.store = "replace({0}::text, '-', '')"
	default:
		s.plain = "{0}::uuid"
	}
	s.lookUp = byCast(postgresName(f.sql.name), s.encoding)
	return s
}

func postgresAddr(f field) *storage {
	if f.isPostgresText() {
		return &storage{
			name: "address in text", kind: sqlir.KindAddr, plain: "{0}::inet", equates: true,
			lookUp: &lookUp{encoding: addrOrNull, mayMiss: true, param: "{0}::text", list: "{0} = ANY({1}::text[])"}, store: "host({0})", cast: "{0}::text",
		}
	}
	s := plainly(f)
	s.lookUp = onGrid(sqlir.KindAddr, addrOrNull, encoding{first: "AddrAtMost"}, encoding{first: "AddrAtLeast"})
	return ifType(f, s, "inet", "cidr")
}

func postgresDocument(f field) *storage {
	if f.sql.name == "jsonb" {
		s := document(f)
		s.tidy = f.Class == mapping.Document // a slice is assumed to be an array
		s.cast = "{0}::jsonb"
		return s
	}
	if f.sql.name != "json" && !f.isPostgresText() {
		return nil
	}
	s := document(f).converted(f.sql.name, "{0}::jsonb")
	s.tidy = f.Class == mapping.Document
	s.store = f.postgresCast()
	s.cast = s.store
	return s
}

// postgresArray is an array whose elements have the given storage, or nil if they have none.
func postgresArray(f field, element *storage) *storage {
	if element == nil {
		return nil
	}
	s := &storage{
		name: "array of " + element.name, kind: sqlir.KindArray, tidy: element.tidy, element: element,
		nullable: f.storesNilAsNull(), fetch: "to_json({0})", reader: "Elements",
	}
	if cell := cmp.Or(element.cell, element.plain); cell != "" && cell != "{0}" {
		s.fetch = "CASE WHEN {0} IS NOT NULL THEN to_json(ARRAY(SELECT " + around(cell, "element") + " FROM unnest({0}) AS element)) END"
	} else if element.kind == sqlir.KindDecimal || element.kind == sqlir.KindCustom {
		s.fetch = "to_json({0}::text[])"
	}
	s.cell = around("{0}::text", s.fetch)
	if f.Real == nil {
		if element.kind == sqlir.KindText || element.kind == sqlir.KindUUID {
			s.member = byInference
		}
		return s
	}
	s.name += f.sql.name
	s.cast = "{0}::" + postgresName(parseType(f.Real.Type).name)
	s.store = s.cast
	s.member = postgresMember(f, element)
	return s
}

// postgresMember returns how to find a value from Go in an array, or nil if a cast to its type could change that value.
func postgresMember(f field, element *storage) *lookUp {
	switch name := strings.TrimSuffix(f.sql.name, "[]"); {
	case f.Real.Base != "": // a cast would test the domain's constraints
		return nil
	case name == "smallint" && element.kind == sqlir.KindInt:
		return &lookUp{encoding: encoding{then: "Int16OrNull"}}
	case name == "integer" && element.kind == sqlir.KindInt:
		return &lookUp{encoding: encoding{then: "Int32OrNull"}}
	case element.plain == "" && element.tidy && element.kind != sqlir.KindFloat:
		return new(lookUp)
	case f.Real.Labels != nil || name == "uuid":
		return element.lookUp
	}
	return nil
}

// postgresScanned is a column that a Scanner reads. Its Valuer's result is compared as the column's own type.
func postgresScanned(f field) *storage {
	const asBytes = "json_build_object('hex', encode(convert_to({0}::text, 'UTF8'), 'hex'))"
	asText := postgresTextOf(f)
	switch name := f.sql.name; {
	case name == "boolean":
		return scanned(postgresBool(f.as(mapping.Bool)), "", "")
	case f.isPostgresInt():
		return scanned(plainly(f.as(mapping.Int)), "", "")
	case name == pgFloat8:
		return scanned(plainly(f.as(mapping.Float)), "", "ScanFloat")
	case name == "numeric":
		return scanned(plainly(f.as(mapping.Decimal)), asText, "")
	case name == "bytea":
		return scanned(plainly(f.as(mapping.Bytes)), "", "")
	case name == "uuid":
		return scanned(plainly(f.as(mapping.UUID)), "", "")
	case name == pgTimestamp || name == pgTimestampTZ:
		return scanned(postgresTime(f.as(mapping.Time)), "{0}", "ScanTime")
	case f.isPostgresText() || f.Real.Labels != nil && !strings.HasSuffix(name, "[]") || strings.HasSuffix(name, "citext"):
		return scanned(postgresString(f.as(mapping.Text)), asText, "")
	}
	s := &storage{
		name: f.sql.name, kind: sqlir.KindCustom, tidy: true, cell: asText,
		encoding: encoding{then: "AsText"}, cast: f.postgresCast(),
		lookUp: byCast(postgresName(f.sql.name), encoding{then: "AsText"}),
	}
	switch name := f.sql.name; {
	case name == "date":
		s.reader = "ScanTime"
	case name == "real":
		s.cell = "{0}::float8"
		s.reader = "ScanFloat"
	case name == "jsonb":
		s.cell = asBytes
	case name == "json": // it has no equality
		s.cell = asBytes
		s.tidy = false
		s.plain = "{0}::jsonb"
		s.store = "{0}::json"
		s.lookUp = byCast("jsonb", s.encoding)
		s.lookUp.column = s.plain
	case strings.HasSuffix(name, "[]"): // there are no arrays of arrays
		s.lookUp.list = "{0} IN (SELECT " + around(s.cast, "element") + " FROM unnest({1}::text[]) AS element)"
	}
	return s
}
