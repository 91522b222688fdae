package dialect

import (
	"fmt"
	"slices"
	"strings"

	"github.com/linqvet/linqvet/internal/base/mapping"
	"github.com/linqvet/linqvet/translate/internal/sqlir"
	"github.com/linqvet/linqvet/translate/tree"
)

const (
	mysqlUnsigned = "CAST({0} AS UNSIGNED)"
	mysqlBinary   = "CAST({0} AS BINARY)"
	mysqlUTF8     = "CONVERT({0} USING utf8mb4)"
	mysqlDecimal  = "CAST({0} AS DECIMAL(65,30))"
	mysqlHexCell  = "JSON_OBJECT('hex', HEX({0}))"

	// mysqlTextCell gives all the text of a nested row one collation, and keeps text from being taken for JSON.
	mysqlTextCell = "CONCAT(" + mysqlUTF8 + ")"

	// mysqlAnyUTF8 converts text of any character set, and leaves bytes as they are.
	mysqlAnyUTF8 = "CONCAT({0}, CONVERT('' USING utf8mb4))"
)

// mysqlAssumed is a column of an unknown type.
func mysqlAssumed(f field) *storage {
	s := plainly(f)
	switch f.Class {
	case mapping.Bool:
		s.cell = "{0} + 0" // it may be a BIT
		s.check = mysqlBoolCheck
	case mapping.Int:
		if f.isUint64() {
			s.lookUp = byAnyUint64
		}
	case mapping.Text:
		s.name = "any text"
		s.utf8 = mysqlAnyUTF8
	case mapping.List, mapping.Document:
		return document(f)
	case mapping.Time:
		if f.Unit != 0 {
			return mysqlUnix(f)
		}
		s.lookUp = &lookUp{orders: true, amend: mysqlAmendIsZero}
		s.zoned = f.isFilled()
	case mapping.Addr:
		return addrAsText()
	}
	return s
}

// mysqlBoolCheck is for a number that holds a boolean. SQL would take a 2 for true.
var mysqlBoolCheck = check{sql: "({0} IN (0, 1)) IS NOT FALSE", sparesEqual: true}

// A mysqlFamily is a set of types that are alike to a query.
type mysqlFamily uint8

const (
	mysqlOther mysqlFamily = iota
	mysqlInteger
	mysqlFloat
	mysqlFixed
	mysqlBit
	mysqlYear
	mysqlString
	mysqlLabels // enum and set
	mysqlBlob
	mysqlTime
	mysqlClock
	mysqlJSON
)

var mysqlFamilies = map[string]mysqlFamily{
	"tinyint": mysqlInteger, "smallint": mysqlInteger, "mediumint": mysqlInteger, "int": mysqlInteger, "bigint": mysqlInteger,
	"float": mysqlFloat, "double": mysqlFloat, "decimal": mysqlFixed, "bit": mysqlBit, "year": mysqlYear,
	"char": mysqlString, "varchar": mysqlString, "tinytext": mysqlString, "text": mysqlString, "mediumtext": mysqlString, "longtext": mysqlString,
	"enum": mysqlLabels, "set": mysqlLabels,
	"binary": mysqlBlob, "varbinary": mysqlBlob, "tinyblob": mysqlBlob, "blob": mysqlBlob, "mediumblob": mysqlBlob, "longblob": mysqlBlob,
	"date": mysqlTime, "datetime": mysqlTime, "timestamp": mysqlTime, "time": mysqlClock, "json": mysqlJSON,
}

// mysqlName returns the first word of the column's type.
func (f field) mysqlName() string {
	name, _, _ := strings.Cut(f.Real.Type, "(")
	name, _, _ = strings.Cut(name, " ")
	return name
}

func (f field) mysqlFamily() mysqlFamily { return mysqlFamilies[f.mysqlName()] }

// mysqlColumn returns how a column holds a field, or nil if the field cannot read it.
func mysqlColumn(f field) *storage {
	switch f.Class {
	case mapping.Bool:
		return mysqlBool(f)
	case mapping.Int:
		return mysqlInt(f)
	case mapping.Float:
		return mysqlFloatColumn(f)
	case mapping.Text:
		return mysqlStringColumn(f)
	case mapping.Bytes:
		return mysqlBytes(f)
	case mapping.Time:
		return mysqlTimeColumn(f)
	case mapping.Decimal:
		return mysqlDecimalColumn(f)
	case mapping.UUID:
		return mysqlUUID(f)
	case mapping.Addr:
		return mysqlAddr(f)
	case mapping.List, mapping.Document:
		return mysqlDocument(f)
	}
	return mysqlScanned(f)
}

func mysqlBool(f field) *storage {
	s := plainly(f)
	switch f.mysqlFamily() {
	case mysqlInteger:
		s.check = mysqlBoolCheck
		return s
	case mysqlBit:
		s = intAsBool("")
		s.tidy = true
		s.fetch = "{0} + 0"
		s.cell = s.fetch
		s.store = "{0} + 0"
		return s
	}
	return nil
}

func mysqlInt(f field) *storage {
	isUnsigned := strings.Contains(f.sql.name, "unsigned")
	s := number(sqlir.KindInt, "unsigned", "CAST({0} AS SIGNED)")
	if f.isUint64() {
		s.lookUp = byAnyUint64
	}
	switch f.mysqlFamily() {
	case mysqlInteger:
		if !isUnsigned {
			return mysqlAssumed(f)
		}
		s.cell = "{0} + 0" // without the zeros of ZEROFILL
		if f.isUint64() && f.mysqlName() == "bigint" {
			return mysqlUint64(s, "")
		}
		s.tidy = f.goType.Kind == tree.KindUint
	case mysqlFixed:
		if f.sql.scale > 0 {
			return nil
		}
		s.name = "decimal"
		if f.isUint64() && f.sql.precision > 18 {
			return mysqlUint64(s, mysqlUnsigned)
		}
	case mysqlBit:
		s.name = "bit"
		s.fetchesPlain = true // the driver would get bytes
		s.store = "{0} + 0"
		if f.isUint64() && f.sql.precision == 64 {
			s = mysqlUint64(s, mysqlUnsigned)
			s.encoding = byAnyUint64.encoding // text would be stored as its bytes
		}
	case mysqlYear:
		s.name = "year"
		s.lookUp = &lookUp{encoding: s.lookUp.encoding, spells: anyLiteral, approximate: true} // to a YEAR, 24 is 2024
	case mysqlClock:
		return mysqlClockColumn(f)
	default:
		return nil
	}
	return s
}

// mysqlUint64 makes s a column of integers that may be above math.MaxInt64.
func mysqlUint64(s *storage, plain string) *storage {
	s.name += " 64"
	s.plain = plain
	s.plainType = Unsigned
	s.unsigned = true
	s.cast = mysqlUnsigned
	s.encoding = asDigits
	return s
}

// byAnyUint64 compares a uint64 with a column of integers, whether or not that is unsigned.
var byAnyUint64 = &lookUp{encoding: encoding{first: "Uint64Arg"}, orders: true, spells: anyLiteral}

func mysqlClockColumn(f field) *storage {
	if !mapping.IsDuration(f.goType) {
		return nil
	}
	s := clock("CAST(TIME_TO_SEC({0}) * 1000000000 AS SIGNED)", "SEC_TO_TIME({0} DIV 1000 * 0.000001)", "")
	s.lookUp = nil // a value beyond the range of a TIME would be cut back to it
	s.cell = "CONCAT({0})"
	s.reader = "Clock"
	return s
}

func mysqlFloatColumn(f field) *storage {
	s := &storage{name: "float in " + f.Real.Type, kind: sqlir.KindFloat, plain: "CAST({0} AS DOUBLE)", tidy: true}
	switch f.mysqlFamily() {
	case mysqlFloat:
		if f.mysqlName() == "float" {
			s = plainly(f)
			s.fetch = "CAST({0} AS DOUBLE)" // as text, a FLOAT has only six digits
			return s
		}
		if !f.isFloat32() {
			return plainly(f)
		}
	case mysqlFixed:
		s.encoding.then = asText
		s.store = "CONCAT({0})" // beside a float in a CASE, the column's own value would lose digits
	case mysqlInteger:
	default:
		return nil
	}
	if f.isFloat32() {
		s.plain = "CAST(CAST({0} AS FLOAT) AS DOUBLE)"
		return s
	}
	if f.sql.precision <= 15 {
		s.equates = true
		s.sorts = true
		s.lookUp = byNumber
	}
	return s
}

// mysqlCharsets gives the suffix of the encoders for the character sets that linqrt knows.
var mysqlCharsets = map[string]Encoder{"ascii": "ASCII", "latin1": "Latin1", "utf8mb3": "UTF8MB3", "utf8": "UTF8MB3"}

func mysqlStringColumn(f field) *storage {
	switch f.mysqlFamily() {
	case mysqlString:
		return mysqlCollated(f)
	case mysqlBlob:
		return &storage{kind: sqlir.KindBytes, encoding: encoding{first: BytesArg}}
	case mysqlBit, mysqlTime, mysqlFloat:
		return nil // each setting of the driver would make other text of these
	}
	s := &storage{name: "text of " + f.Real.Type, kind: sqlir.KindText, plain: mysqlExact, plainType: exactText.typ(), binary: true}
	switch {
	case f.mysqlFamily() == mysqlLabels: // it equals a label in any case, or that label's number, and sorts by the number
		s.equates = true
		s.cell = mysqlTextCell
		s.lookUp = mysqlByCharset(f)
	case f.mysqlName() == "uuid":
		s.equates = true
		s.lookUp = &lookUp{encoding: encoding{then: "UUIDTextOrNull"}, mayMiss: true}
	default:
		s.fetchesPlain = true
		s.store = "CONCAT({0})"
	}
	if s.lookUp != nil {
		s.lookUp.orders = false
		s.lookUp.approximate = true
	}
	return s
}

// mysqlCollated is a column of text. Comparing it with a character that its set lacks is an error.
func mysqlCollated(f field) *storage {
	collation := f.Real.Collation
	if f.Real.Charset == "utf8mb4" {
		return collated(collation, collation == "utf8mb4_nopad_bin" || collation == "utf8mb4_0900_bin")
	}
	s := &storage{
		name: "text " + collation, kind: sqlir.KindText, collation: collation,
		plain: mysqlExact, plainType: exactText.typ(), equates: true, cell: mysqlTextCell,
		lookUp: mysqlByCharset(f), store: "CONVERT({0} USING " + f.Real.Charset + ")",
	}
	s.sorts = s.lookUp != nil // it must sort as it compares, or paging by key would skip rows
	return s
}

// mysqlByCharset returns the look-up for a column of text, or nil if linqrt does not know its character set.
func mysqlByCharset(f field) *lookUp {
	if f.Real.Charset == "utf8mb4" {
		return new(lookUp)
	}
	charset, ok := mysqlCharsets[f.Real.Charset]
	if !ok {
		return nil
	}
	nearest := encoding{then: "Nearest" + charset}
	l := onGrid(sqlir.KindText, encoding{then: charset + "OrNull"}, nearest, nearest)
	l.param = "CONVERT({0} USING " + f.Real.Charset + ") COLLATE " + f.Real.Collation
	l.spells = func(text string) bool {
		return !strings.ContainsFunc(text, func(r rune) bool { return r > '~' || r < ' ' || r == '\\' })
	}
	return l
}

func mysqlBytes(f field) *storage {
	switch f.mysqlFamily() {
	case mysqlBlob:
		return plainly(f)
	case mysqlBit:
		return &storage{name: "bytes of bit", kind: sqlir.KindBytes, plain: mysqlBinary, equates: true, sorts: true}
	}
	text := mysqlStringColumn(f)
	if text == nil {
		return nil
	}
	return textAsBytes(f, text, mysqlBinary, mysqlUTF8)
}

func mysqlDecimalColumn(f field) *storage {
	s := &storage{name: "decimal in " + f.Real.Type, kind: sqlir.KindDecimal, plain: mysqlDecimal}
	switch f.mysqlFamily() {
	case mysqlFixed:
		s = plainly(f)
		s.scale = f.sql.scale
		s.encoding.then = asText // it may have more digits than SQL computes with
	case mysqlFloat:
		s.plain = "CAST(CONCAT({0}) AS DECIMAL(65,30))"
		s.fetchesPlain = true
	case mysqlString:
		s.store = "TRIM(TRAILING '.' FROM TRIM(TRAILING '0' FROM " + mysqlDecimal + "))"
		s.encoding.then = asText
	case mysqlInteger:
	default:
		return nil
	}
	return s
}

func mysqlUUID(f field) *storage {
	const dashes = "LOWER(INSERT(INSERT(INSERT(INSERT({0}, 21, 0, '-'), 17, 0, '-'), 13, 0, '-'), 9, 0, '-'))"
	s := &storage{kind: sqlir.KindUUID, equates: true, sorts: true}
	switch family := f.mysqlFamily(); {
	case f.mysqlName() == "uuid": // MariaDB sorts it by its parts, the last first
		s.name = "uuid"
		s.plain = "CONCAT({0})"
		s.sorts = false
		s.lookUp = new(lookUp)
	case family == mysqlBlob && f.sql.precision != 36:
		s.name = "uuid in bytes"
		s.plain = around(dashes, "HEX({0})")
		s.encoding.then = "AsUUIDBytes"
		s.store = "UNHEX(replace({0}, '-', ''))"
		s.lookUp = &lookUp{encoding: s.encoding, kind: sqlir.KindBytes, orders: true}
	case family == mysqlString && f.sql.precision == 32:
		s.name = "uuid in digits " + f.Real.Collation
		s.plain = around(dashes, mysqlExact)
		s.encoding.then = "AsUUIDHex"
		s.store = "replace({0}, '-', '')"
		s.lookUp = &lookUp{encoding: s.encoding, orders: true}
	case family == mysqlString || family == mysqlBlob:
		s.name = "uuid in text " + f.Real.Collation
		s.tidy = true
		s.plain = "LOWER(" + mysqlExact + ")"
		s.cell = mysqlTextCell
		s.lookUp = &lookUp{orders: true}
	default:
		return nil
	}
	return s
}

func mysqlAddr(f field) *storage {
	if f.mysqlFamily() == mysqlString {
		return addrAsText()
	}
	if !slices.Contains([]string{"inet4", "inet6"}, f.mysqlName()) {
		return nil
	}
	return &storage{name: f.mysqlName(), kind: sqlir.KindAddr, plain: "CONCAT({0})", equates: true, sorts: true, lookUp: byAddr, noOrder: addressesAreText}
}

func mysqlDocument(f field) *storage {
	switch f.mysqlFamily() {
	case mysqlJSON:
		return document(f)
	case mysqlString, mysqlBlob:
		if f.Real.Charset == "utf8mb4" {
			return document(f)
		}
		s := document(f).converted("other text", mysqlUTF8)
		s.tidy = false
		return s
	}
	return nil
}

// mysqlScanned is a column that a Scanner reads. Its Valuer's result is compared as the column's own type.
func mysqlScanned(f field) *storage {
	asText := around(mysqlHexCell, mysqlUTF8)
	switch f.mysqlFamily() {
	case mysqlInteger, mysqlYear:
		return scanned(plainly(f.as(mapping.Int)), "{0} + 0", "")
	case mysqlFloat:
		return scanned(plainly(f.as(mapping.Float)), "", "ScanFloat")
	case mysqlFixed:
		s := scanned(plainly(f.as(mapping.Decimal)), asText, "")
		s.tidy = false
		return s
	case mysqlBlob:
		return scanned(plainly(f.as(mapping.Bytes)), "", "")
	case mysqlString, mysqlLabels:
		return scanned(mysqlStringColumn(f.as(mapping.Text)), asText, "")
	case mysqlTime:
		if f.mysqlName() != "date" { // a time that is sent for a DATE keeps its own zone
			s := scanned(plainly(f.as(mapping.Time)), asText, "")
			s.zoned = f.mysqlName() == "timestamp"
			s.tidy = !s.zoned
			return s
		}
	case mysqlBit:
		return mysqlScannedBits(f)
	}
	return scanned(plainly(f), asText, "")
}

// mysqlScannedBits is a BIT that a Scanner reads. The driver gives it bytes, but the engine compares it as a number.
func mysqlScannedBits(f field) *storage {
	const bitsAsInt = "BitsAsInt"
	digits := (f.sql.precision + 7) / 8 * 2
	hex := fmt.Sprintf("LPAD(HEX({0} + 0), %d, '0')", digits)
	return &storage{
		name: "scanned " + f.Real.Type, kind: sqlir.KindInt, equates: true, sorts: true,
		lookUp: &lookUp{encoding: encoding{then: bitsAsInt}},
		fetch:  "UNHEX(" + hex + ")", cell: "JSON_OBJECT('hex', " + hex + ")",
		encoding: encoding{then: bitsAsInt}, recodes: true, store: "{0} + 0",
	}
}
