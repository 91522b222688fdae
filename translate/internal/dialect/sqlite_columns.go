package dialect

import (
	"slices"
	"strings"
	"time"

	"github.com/linqvet/linqvet/internal/base/dbschema"
	"github.com/linqvet/linqvet/internal/base/mapping"
	"github.com/linqvet/linqvet/translate/internal/sqlir"
)

// SQLite lets any column hold any value. So a storage goes by what a column was seen
// to hold, and a write checks each value that it uses.

// sqliteUnconverted hides a column's declared type. By that, go-sqlite3 would make a time or a
// boolean of whatever it holds, and the zero time of what it cannot parse. Beside a bare column of
// numeric affinity, each comparison would also try to read numbers.
const sqliteUnconverted = "+{0}"

// sqliteAssumed is a column of an unknown type.
func sqliteAssumed(f field) *storage {
	s := plainly(f)
	switch f.Class {
	case mapping.Bool:
		s.check = sqliteCheck(f, "{0} NOT IN (0, 1)", "0 or 1; run linqgen pull")
	case mapping.Int, mapping.Float:
		if !f.Key && (f.Table == nil || !f.Table.Strict) {
			s.check = sqliteNumberCheck(f)
		}
		if f.isUint64() {
			s.lookUp = &lookUp{encoding: encoding{first: "UintOrFloat"}, orders: true, spells: anyLiteral}
		}
	case mapping.Time:
		if f.Unit != 0 {
			return sqliteUnix(f, f.Unit)
		}
		s.fetch = sqliteUnconverted
		s.check = sqliteTimeCheck(f, "{0}")
	case mapping.Decimal:
		s.name = "any decimal"
		s.equates = true
		s.noEquality = "it depends on the column whether 1.5 equals 1.50; run linqgen pull"
		s.noOrder = "it depends on the column whether a decimal is a number or text; run linqgen pull"
		s.cell = sqliteAnyCell
	case mapping.Addr:
		return addrAsText()
	case mapping.List, mapping.Document:
		return document(f)
	}
	return s
}

// sqliteCheck stops a write at a value that is unreadable. SQLite has no function to
// raise an error, so it asks for a bad JSON path, which linqrt knows by its first word.
func sqliteCheck(f field, unreadable, wanted string) check {
	message, _ := sqliteText("unreadable: column " + f.TableName + "." + f.Name + " holds a value that is not " + wanted)
	return check{sql: "CASE WHEN " + unreadable + " THEN json_extract('{}', " + message + ") ELSE TRUE END", raises: true}
}

// sqliteNumberCheck is the check of a number. SQLite takes text for 0, or for more than any number.
func sqliteNumberCheck(f field) check {
	c := sqliteCheck(f, "{0} <> CAST({0} AS NUMERIC)", "a number")
	c.sparesEqual = true
	return c
}

// sqliteTimeCheck is the check of a time as text, which the given template gives.
func sqliteTimeCheck(f field, text string) check {
	unreadable := "typeof(" + text + ") <> typeof(datetime(" + text + "))"
	return sqliteCheck(f, unreadable, "a time; tag the field unix or unixmilli, or run linqgen pull")
}

// sqliteAffinity returns the storage class that a declared type prefers. It is "" for NUMERIC, which takes both kinds of number.
func sqliteAffinity(declared string) dbschema.Form {
	has := func(words ...string) bool {
		return slices.ContainsFunc(words, func(word string) bool { return strings.Contains(strings.ToUpper(declared), word) })
	}
	switch {
	case has("INT"):
		return dbschema.Integer
	case has("CHAR", "CLOB", "TEXT"):
		return dbschema.Text
	case has("BLOB") || declared == "" || strings.EqualFold(declared, "ANY"):
		return dbschema.Blob
	case has("REAL", "FLOA", "DOUB"):
		return dbschema.Real
	}
	return ""
}

// holds reports whether a column of SQLite was seen to hold any of the forms.
func (f field) holds(forms ...dbschema.Form) bool {
	return slices.ContainsFunc(f.Real.Holds, func(form dbschema.Form) bool { return slices.Contains(forms, form) })
}

// holdsOnly reports whether it was seen to hold nothing else.
func (f field) holdsOnly(forms ...dbschema.Form) bool {
	return !slices.ContainsFunc(f.Real.Holds, func(form dbschema.Form) bool { return !slices.Contains(forms, form) })
}

// declares reports whether the column's declared type has any of the words.
func (f field) declares(words ...string) bool {
	return slices.ContainsFunc(words, func(word string) bool { return strings.Contains(strings.ToUpper(f.Real.Type), word) })
}

// isNumeric reports whether the column is declared for numbers. NUMERIC affinity alone does not say so: UUID and JSON have it.
func (f field) isNumeric() bool {
	affinity := sqliteAffinity(f.Real.Type)
	return affinity == dbschema.Integer || affinity == dbschema.Real || f.declares("NUM", "DEC", "MONEY")
}

// sqliteColumn returns how a column holds a field, or nil if the field cannot read it.
func sqliteColumn(f field) *storage {
	s := sqliteStorage(f)
	if s != nil && !f.isScanned() && s.fetch == "" && !s.fetchesPlain && f.declares("DATE", "TIME", "BOOL") {
		s.fetch = sqliteUnconverted
	}
	return s
}

func sqliteStorage(f field) *storage {
	switch f.Class {
	case mapping.Bool:
		return sqliteBool(f)
	case mapping.Int, mapping.Float:
		return sqliteNumber(f)
	case mapping.Text:
		return sqliteString(f)
	case mapping.Bytes:
		return sqliteBytes(f)
	case mapping.Time:
		return sqliteTime(f)
	case mapping.Decimal:
		return sqliteDecimal(f)
	case mapping.UUID:
		return sqliteUUID(f)
	case mapping.Addr, mapping.List, mapping.Document:
		if f.isNumeric() {
			return nil
		}
		if f.Class != mapping.Addr && f.holdsBlobs() {
			return document(f).converted("blob", "CAST({0} AS TEXT)")
		}
		return sqliteAssumed(f)
	}
	return sqliteScanned(f)
}

// holdsBlobs reports whether the column was seen to hold blobs, or is declared for them and was seen to hold nothing else.
func (f field) holdsBlobs() bool {
	return f.holds(dbschema.Blob) || f.Real.Holds == nil && f.declares("BLOB")
}

var sqliteBoolForms = map[dbschema.Form]Encoder{dbschema.BoolLetter: "AsLetter", dbschema.BoolWord: "AsWord", dbschema.BoolUpper: "AsUpperWord"}

var sqliteBoolStores = map[Encoder]string{"AsLetter": "'t' ELSE 'f'", "AsWord": "'true' ELSE 'false'", "AsUpperWord": "'TRUE' ELSE 'FALSE'"}

func sqliteBool(f field) *storage {
	if !f.holdsOnly(dbschema.BoolDigit, dbschema.BoolLetter, dbschema.BoolWord, dbschema.BoolUpper) || f.declares("DATE", "TIME") {
		return nil
	}
	if f.Real.Holds == nil && sqliteAffinity(f.Real.Type) != dbschema.Text {
		return sqliteAssumed(f)
	}
	const ifTrue = "1, '1', 't', 'true', 'TRUE'"
	const ifFalse = "0, '0', 'f', 'false', 'FALSE'"
	s := &storage{
		name: "words", kind: sqlir.KindBool, cell: "{0}",
		plain: "CASE WHEN {0} IN (" + ifTrue + ") THEN TRUE WHEN {0} IN (" + ifFalse + ") THEN FALSE END",
		check: sqliteCheck(f, "{0} NOT IN ("+ifTrue+", "+ifFalse+")", "a boolean"),
	}
	if len(f.Real.Holds) > 0 && !f.holds(dbschema.BoolDigit) { // it is written as the other programs do
		s.encoding.then = sqliteBoolForms[f.Real.Holds[0]]
		s.store = "CASE WHEN {0} IS NULL THEN NULL WHEN {0} THEN " + sqliteBoolStores[s.encoding.then] + " END"
		s.name += string(s.encoding.then)
	}
	return s
}

func sqliteNumber(f field) *storage {
	s := sqliteAssumed(f)
	affinity := sqliteAffinity(f.Real.Type)
	isUntyped := affinity == dbschema.Blob && !f.declares("BLOB")
	switch {
	case affinity == dbschema.Text || affinity == dbschema.Blob && !isUntyped && !f.holds(dbschema.Integer, dbschema.Real):
		return nil
	case f.declares("DATE", "TIME") && !f.holds(dbschema.TimeUnix, dbschema.TimeUnixMilli, dbschema.TimeJulian, dbschema.Integer, dbschema.Real):
		return nil
	case f.Class == mapping.Int && (affinity == dbschema.Real || affinity == "" && f.sql.scale > 0):
		return nil
	case isUntyped && f.holds(dbschema.Text): // nothing makes numbers of these
		s.name = "number in text"
		s.plain = "CAST({0} AS NUMERIC)"
		s.cell = sqliteAnyCell
		s.lookUp = nil
		s.tidy = false
	case f.isFloat32(): // this rounds to 24 bits, as reading does
		s.name = "float32"
		s.plain = "CASE WHEN abs({0}) < 1e39 THEN {0} * 536870913.0 - ({0} * 536870913.0 - {0}) ELSE {0} END"
	}
	return s
}

var sqliteTextForms = []dbschema.Form{dbschema.TimeText, dbschema.TimeZoneless, dbschema.TimeISO, dbschema.TimeDate, dbschema.TimeGoString}

func sqliteString(f field) *storage {
	isBinary := f.Real.Collation == "" || strings.EqualFold(f.Real.Collation, "BINARY")
	s := &storage{kind: sqlir.KindText, tidy: true, name: "text", binary: isBinary, loose: !isBinary}
	if !isBinary {
		s.name += " " + f.Real.Collation
	}
	holdsOthers := !f.holdsOnly(append(sqliteTextForms, dbschema.Text)...)
	switch {
	case f.holdsBlobs() && f.holdsOnly(dbschema.Blob):
		return &storage{kind: sqlir.KindBytes, encoding: encoding{first: BytesArg}}
	case holdsOthers || sqliteAffinity(f.Real.Type) != dbschema.Text && sqliteAffinity(f.Real.Type) != dbschema.Blob:
		// A column that is not for text makes a number of text that looks like one, also to compare it.
		return &storage{
			name: "text of any", kind: sqlir.KindText, binary: true, tidy: !holdsOthers && !f.isNumeric(),
			plain: "CAST({0} AS TEXT)", plainType: exactText.typ(), fetchesPlain: true,
			lookUp: sqliteTextLookUp(f),
		}
	}
	return s
}

// sqliteTextLookUp returns the look-up of text in a column of another affinity, or nil if it could miss a row.
func sqliteTextLookUp(f field) *lookUp {
	if f.holds(dbschema.Blob, dbschema.Real) || sqliteAffinity(f.Real.Type) == dbschema.Blob || sqliteAffinity(f.Real.Type) == dbschema.Real {
		return nil
	}
	return &lookUp{approximate: true}
}

func sqliteBytes(f field) *storage {
	holdsText := f.Real.Holds == nil && sqliteAffinity(f.Real.Type) == dbschema.Text || f.holds(dbschema.Text)
	isJSON := mapping.IsRawJSON(f.goType)
	switch {
	case f.isNumeric():
		return nil
	case !holdsText && (f.holdsBlobs() || !isJSON):
		return plainly(f)
	}
	s := textAsBytes(f, &storage{name: "text"}, "CAST({0} AS BLOB)", "CAST({0} AS TEXT)")
	if f.holds(dbschema.Blob) && !isJSON { // bytes need not be valid text
		s.encoding = encoding{}
		s.store = ""
	}
	return s
}

// sqliteGoString is the text of a time, whether or not time.Time.String wrote it: +0200 EET becomes +02:00.
const sqliteGoString = "CASE WHEN {0} GLOB '* [+-][0-9][0-9][0-9][0-9] *' THEN " +
	"substr({0}, 1, 22 + instr(substr({0}, 20), ' ')) || ':' || substr({0}, 23 + instr(substr({0}, 20), ' '), 2) ELSE {0} END"

func sqliteTime(f field) *storage {
	holdsCounts := f.holds(dbschema.TimeUnix, dbschema.TimeUnixMilli)
	holdsText := f.holds(sqliteTextForms...)
	unit := f.Unit
	switch {
	case unit != 0 && !holdsText:
		return ifNotText(f, sqliteUnix(f, unit))
	case unit == 0 && f.holds(dbschema.TimeUnix):
		unit = time.Second
	case unit == 0 && holdsCounts:
		unit = time.Millisecond
	}
	switch {
	case f.holds(dbschema.TimeJulian) && f.holdsOnly(dbschema.TimeJulian):
		return sqliteJulian(f)
	case !f.holdsOnly(append(sqliteTextForms, dbschema.TimeUnix, dbschema.TimeUnixMilli, dbschema.Text)...):
		return nil
	case f.holds(dbschema.TimeUnix) && f.holds(dbschema.TimeUnixMilli) || f.Real.Holds == nil && f.isNumeric():
		return nil
	case holdsCounts && !holdsText:
		s := sqliteUnix(f, unit)
		s.tidy = false
		return s
	}
	s := sqliteTextTime(f)
	if unit != 0 {
		s.name += " or " + unit.String()
		s.tidy = false
		s.plain = "CASE typeof({0}) WHEN 'integer' THEN " + sqliteUnix(f, unit).plain + " ELSE " + around(s.plain, "") + " END"
		s.fetch = "CASE WHEN unixepoch(" + s.plain + ") IS NULL THEN {0} ELSE " + s.plain + " END"
		s.cell = s.fetch
		s.check = sqliteTimeCheck(f, s.plain)
	}
	return s
}

func ifNotText(f field, s *storage) *storage {
	if sqliteAffinity(f.Real.Type) == dbschema.Text {
		return nil
	}
	return s
}

// sqliteTextTime is a column of times as text. They are written as the other programs do, if those agree.
func sqliteTextTime(f field) *storage {
	f.Unit = 0
	s := sqliteAssumed(f)
	switch {
	case f.holds(dbschema.TimeGoString):
		s.name = "go string"
		s.tidy = false
		s.plain = sqliteGoString
		s.cell = "{0}"
		s.check = sqliteTimeCheck(f, sqliteGoString)
	case len(f.Real.Holds) != 1:
	case f.holds(dbschema.TimeZoneless):
		s.encoding.first = "SQLiteZoneless"
		s.sortsAsText = true
	case f.holds(dbschema.TimeDate):
		s.encoding.first = "SQLiteDate"
		s.sortsAsText = true
	case f.holds(dbschema.TimeISO):
		s.encoding.first = "SQLiteISO"
		s.store = "(strftime('%Y-%m-%dT%H:%M:%S', {0}) || " + sqliteFraction + " || 'Z')"
	}
	if f.Key && s.encoding != (encoding{}) { // an Upsert finds its row only by the very text
		s.tidy = false
	}
	return s
}

func sqliteUnix(f field, unit time.Duration) *storage {
	const millis = "({0} % 1000 + 1000) % 1000"
	s := unixTime(unit,
		unixSpelling{plain: "(datetime({0}, 'unixepoch') || '.000000000')", store: "unixepoch({0})"},
		unixSpelling{
			plain: "(datetime(({0} - " + millis + ") / 1000, 'unixepoch') || printf('.%03d000000', " + millis + "))",
			store: "(unixepoch({0}) * 1000 + CAST(substr(" + sqliteFraction + ", 2, 3) AS INTEGER))",
		})
	s.tidy = true
	s.fetch = sqliteUnconverted
	s.check = sqliteCheck(f, "{0} <> CAST({0} AS INTEGER)", "a count since 1970; run linqgen pull, or drop the field's tag")
	return s
}

func sqliteJulian(f field) *storage {
	return &storage{
		name: "julian", kind: sqlir.KindTime,
		plain: "strftime('%Y-%m-%d %H:%M:%f', {0})", fetchesPlain: true,
		encoding: encoding{first: "SQLiteJulian"}, store: "julianday({0})",
		check: sqliteCheck(f, "{0} IS NOT NULL AND julianday({0}) IS NULL", "a time"),
	}
}

const sqliteHasNoDecimals = "it has no exact decimals, and can only compare a numeric column with another or with a value from Go; " +
	"do this in the last projection, or store whole cents in an integer"

func sqliteDecimal(f field) *storage {
	affinity := sqliteAffinity(f.Real.Type)
	if affinity != dbschema.Text && affinity != dbschema.Blob {
		return &storage{
			name: "decimal in numbers", kind: sqlir.KindDecimal, equates: true, sorts: true, noEquality: sqliteHasNoDecimals,
			lookUp: onGrid(sqlir.KindFloat, encoding{then: "NumberOrNull"}, encoding{then: "NumberAtMost"}, encoding{then: "NumberAtLeast"}),
			cell:   sqliteAnyCell, encoding: encoding{then: "AsNumber"},
			check: sqliteNumberCheck(f),
		}
	}
	// Without its last zeros, it is spelt as a Decimal spells itself.
	const shortest = "CASE WHEN instr({0}, '.') THEN rtrim(rtrim({0}, '0'), '.') ELSE CAST({0} AS TEXT) END"
	const unordered = "its column holds text, which does not sort as numbers do; make the column NUMERIC, or sort in Go"
	plain := &storage{name: "shortest decimal", kind: sqlir.KindDecimal, equates: true, lookUp: new(lookUp), noOrder: unordered}
	return &storage{
		name: "decimal in text", kind: sqlir.KindDecimal, cell: sqliteAnyCell,
		plain: shortest, plainType: plain.typ(), lookUp: &lookUp{column: shortest}, noOrder: unordered,
	}
}

func sqliteUUID(f field) *storage {
	const dashes = "lower(substr({0}, 1, 8) || '-' || substr({0}, 9, 4) || '-' || substr({0}, 13, 4) || '-' || substr({0}, 17, 4) || '-' || substr({0}, 21))"
	s := &storage{kind: sqlir.KindUUID, equates: true, sorts: true}
	switch {
	case f.isNumeric():
		return nil
	case f.holds(dbschema.Blob) && f.holds(dbschema.Text):
		s = &storage{name: "uuid in any", kind: sqlir.KindUUID}
		s.plain = "CASE typeof({0}) WHEN 'blob' THEN " + around(dashes, "hex({0})") + " ELSE {0} END"
		return s
	case f.holdsBlobs():
		s.name = "uuid in bytes"
		s.plain = "CASE WHEN {0} IS NOT NULL THEN " + around(dashes, "hex({0})") + " END"
		s.encoding.then = "AsUUIDBytes"
		s.store = "unhex({0}, '-')"
		s.lookUp = &lookUp{encoding: s.encoding, kind: sqlir.KindBytes, orders: true}
	case f.sql.precision == 32:
		s.name = "uuid in digits"
		s.plain = dashes
		s.encoding.then = "AsUUIDHex"
		s.store = "replace({0}, '-', '')"
		s.lookUp = &lookUp{encoding: s.encoding, orders: true}
	default:
		return plainly(f)
	}
	return s
}

// sqliteScanned is a column that a Scanner reads.
func sqliteScanned(f field) *storage {
	holdsText := f.holdsOnly(sqliteTextForms...)
	switch {
	case f.declares("DATE", "TIME") && holdsText:
		s := scanned(sqliteTextTime(f.as(mapping.Time)), "{0}", "ScanTime")
		s.encoding.then = "IfTime"
		s.check = check{}
		s.tidy = false
		return s
	case f.Real.Holds == nil && sqliteAffinity(f.Real.Type) == dbschema.Text || f.holds(dbschema.Text) && f.holdsOnly(dbschema.Text):
		return scanned(sqliteString(f.as(mapping.Text)), sqliteAnyCell, "")
	case f.holds(dbschema.Text) && f.holds(dbschema.Blob):
		return scanned(sqliteString(f.as(mapping.Text)), sqliteAnyCell, "")
	}
	return plainly(f)
}
