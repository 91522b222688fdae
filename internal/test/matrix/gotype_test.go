package matrix

import (
	"encoding/hex"
	"fmt"
	"go/version"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/linqvet/linqvet/internal/test/matrix/values"
)

// A goType is the type of a field, less its form.
type goType struct {
	name    string // in the tables of columns, and for -type
	expr    string // in Go, if that is not its name
	tag     string // an option of the db tag
	family  *family
	literal literal
	tidy    *tidyColumn // the column that suits it best, if one does
	element *goType     // of a list
	forms   []form      // if not the usual ones
	kin     string      // its own nullable struct and the payload's field, as in "sql.NullString.String"
	isNew   bool        // the first release did not translate it
	needsGo string      // the first Go that has it
}

// A literal returns the Go expression for a stated value, or "" if the type cannot hold that.
type literal func(text string) string

var goTypes = withLists([]*goType{
	{name: "bool", family: booleans, literal: asWritten, tidy: tidyBool, kin: "sql.NullBool.Bool"},
	{name: "int", family: integers, literal: signed("int", 64), tidy: tidyInteger},
	{name: "int8", family: integers, literal: signed("int8", 8), tidy: tidyInteger},
	{name: "int16", family: integers, literal: signed("int16", 16), tidy: tidyInteger, kin: "sql.NullInt16.Int16"},
	{name: "int32", family: integers, literal: signed("int32", 32), tidy: tidyInteger, kin: "sql.NullInt32.Int32"},
	{name: "int64", family: integers, literal: signed("int64", 64), tidy: tidyInteger, kin: "sql.NullInt64.Int64"},
	{name: "uint8", family: integers, literal: unsigned("uint8", 8), tidy: tidyInteger, kin: "sql.NullByte.Byte"},
	{name: "uint16", family: integers, literal: unsigned("uint16", 16), tidy: tidyInteger},
	{name: "uint32", family: integers, literal: unsigned("uint32", 32), tidy: tidyInteger},
	{name: "uint64", family: integers, literal: unsigned("uint64", 64), tidy: tidyInteger},
	{name: "float32", family: floats, literal: float("float32", 32)},
	{name: "float64", family: floats, literal: float("float64", 64), tidy: tidyFloat, kin: "sql.NullFloat64.Float64"},
	{name: "string", family: texts, literal: strconv.Quote, tidy: tidyText, kin: "sql.NullString.String"},
	{name: "Label", expr: "values.Label", family: labels, literal: formatted("values.Label(%q)"), tidy: tidyText},
	{name: "[]byte", family: byteSlices, literal: formatted("[]byte(%q)"), tidy: tidyBytes},
	{name: "time.Time", family: times, literal: timeLiteral, tidy: tidyTime, kin: "sql.NullTime.Time"},
	{name: "unix", expr: "time.Time", tag: "unix", family: times, literal: timeLiteral, tidy: tidyTime, kin: "sql.NullTime.Time", isNew: true},
	{name: "unixmilli", expr: "time.Time", tag: "unixmilli", family: times, literal: timeLiteral, tidy: tidyTime, isNew: true},
	{name: "time.Duration", family: durations, literal: signed("time.Duration", 64), tidy: tidyInteger},
	{name: "decimal.Decimal", family: decimals, literal: formatted("decimal.RequireFromString(%q)"), tidy: tidyDecimal, kin: "decimal.NullDecimal.Decimal"},
	{name: "uuid.UUID", family: uuids, literal: uuidLiteral("uuid.MustParse(%q)"), tidy: tidyUUID, kin: "uuid.NullUUID.UUID"},
	{name: "std.UUID", expr: "stduuid.UUID", family: uuids, literal: uuidLiteral("stduuid.MustParse(%q)"), tidy: tidyUUID, isNew: true, needsGo: "go1.27"},
	{name: "netip.Addr", family: addresses, literal: addrLiteral, forms: []form{notNull, zeroForNull, pointer}, isNew: true},
	{name: "json.RawMessage", family: opaque, literal: formatted("json.RawMessage(%q)")},

	{name: "Doc", expr: "values.Doc", tag: "json", family: documents, literal: asWritten, forms: []form{notNull, pointer}, isNew: true},
	{name: "map", expr: "map[string]string", tag: "json", family: stringMaps, literal: asWritten, forms: listForms, isNew: true},
	{name: "[]Item", expr: "[]values.Item", tag: "json", family: itemLists, literal: asWritten, forms: listForms, isNew: true},

	{name: "BinaryID", expr: "values.BinaryID", family: valuers, literal: uuidLiteral("values.BinaryID(uuid.MustParse(%q))")},
	{name: "Blank", expr: "values.Blank", family: valuers, literal: formatted("values.Blank(%q)"), forms: []form{zeroForNull}},
	{name: "Ref", expr: "values.Ref", family: valuers, literal: signed("", 64).within("(values.Ref{N: %s})"), forms: []form{zeroForNull}},
	{name: "Cents", expr: "values.Cents", family: valuers, literal: signed("", 64).within("(values.Cents{N: %s})"), forms: []form{notNull, pointer}},
	{name: "Status", expr: "values.Status", family: valuers, literal: statusLiteral},
	{name: "Word", expr: "values.Word", family: valuers, literal: formatted("values.Word(%q)")},
	{name: "Packed", expr: "values.Packed", family: valuers, literal: formatted("(values.Packed{Text: %q})")},
	{name: "PackedJSON", expr: "values.Packed", family: opaque, literal: formatted("(values.Packed{Text: %q})")},
	{name: "Stamp", expr: "values.Stamp", family: valuers, literal: stampLiteral},
	{name: "Bit", expr: "values.Bit", family: valuers, literal: formatted("values.Bit(%s)")},
	{name: "Scanned", expr: "values.Scanned", family: readOnly, literal: formatted("(values.Scanned{Text: %q})"), isNew: true},
}, "bool int32 int64 float64 string Label time.Time decimal.Decimal uuid.UUID")

var listForms = []form{notNull, zeroForNull}

// withLists indexes types by name, and adds a slice of each of the named elements.
func withLists(types []*goType, elements string) map[string]*goType {
	byName := map[string]*goType{}
	for _, t := range types {
		if t.expr == "" {
			t.expr = t.name
		}
		byName[t.name] = t
	}
	for name := range strings.FieldsSeq(elements) {
		element := byName[name]
		byName["[]"+name] = &goType{
			name: "[]" + name, expr: "[]" + element.expr, family: lists, literal: listLiteral(element),
			element: element, forms: listForms, isNew: true,
		}
	}
	return byName
}

func (t *goType) inThisGo() bool {
	return t.needsGo == "" || version.Compare(runtime.Version(), t.needsGo) >= 0
}

// literals returns the expressions for those of texts that the type can hold, without repeats.
func (t *goType) literals(texts []string) []string {
	var exprs []string
	for _, text := range texts {
		if expr := t.literal(text); expr != "" && !slices.Contains(exprs, expr) {
			exprs = append(exprs, expr)
		}
	}
	return exprs
}

func asWritten(text string) string { return text }

func formatted(format string) literal {
	return func(text string) string { return fmt.Sprintf(format, text) }
}

func (l literal) within(format string) literal {
	return func(text string) string {
		if l(text) == "" {
			return ""
		}
		return fmt.Sprintf(format, text)
	}
}

func converted(name, text string, err error) string {
	if err != nil {
		return ""
	}
	return name + "(" + text + ")"
}

func signed(name string, bits int) literal {
	return func(text string) string {
		_, err := strconv.ParseInt(text, 10, bits)
		return converted(name, text, err)
	}
}

func unsigned(name string, bits int) literal {
	return func(text string) string {
		_, err := strconv.ParseUint(text, 10, bits)
		return converted(name, text, err)
	}
}

func float(name string, bits int) literal {
	return func(text string) string {
		_, err := strconv.ParseFloat(text, bits)
		return converted(name, text, err)
	}
}

// instant parses a stated time.
func instant(text string) time.Time {
	t, err := time.Parse(time.RFC3339Nano, text)
	if err != nil {
		panic(err)
	}
	return t
}

func timeLiteral(text string) string {
	t := instant(text)
	if t.IsZero() {
		return "(time.Time{})"
	}
	zone := "time.UTC"
	if _, offset := t.Zone(); offset != 0 {
		zone = fmt.Sprintf(`time.FixedZone("", %d)`, offset)
	}
	return fmt.Sprintf("time.Date(%d, %d, %d, %d, %d, %d, %d, %s)", t.Year(), t.Month(), t.Day(), t.Hour(), t.Minute(), t.Second(), t.Nanosecond(), zone)
}

func stampLiteral(text string) string {
	return fmt.Sprintf("(values.Stamp{Micros: %d})", instant(text).UnixMicro())
}

// uuidLiteral takes only the canonical text of a UUID.
func uuidLiteral(format string) literal {
	return func(text string) string {
		_, err := hex.DecodeString(strings.ReplaceAll(text, "-", ""))
		if err != nil || len(text) != 36 || text != strings.ToLower(text) {
			return ""
		}
		return fmt.Sprintf(format, text)
	}
}

func addrLiteral(text string) string {
	if text == "" {
		return "(netip.Addr{})"
	}
	return fmt.Sprintf("netip.MustParseAddr(%q)", text)
}

func statusLiteral(text string) string {
	i := slices.Index(values.Statuses, text)
	if i < 0 {
		return ""
	}
	return fmt.Sprintf("values.Status(%d)", i)
}

// elementsOf splits a stated list, in which "|" ends each element.
func elementsOf(text string) []string {
	parts := strings.Split(text, "|")
	return parts[:len(parts)-1]
}

func listLiteral(element *goType) literal {
	return func(text string) string {
		var exprs []string
		for _, part := range elementsOf(text) {
			exprs = append(exprs, element.literal(part))
		}
		return "[]" + element.expr + "{" + strings.Join(exprs, ", ") + "}"
	}
}
