package scaffold

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/linqvet/linqvet/internal/app/catalog/engine"
	"github.com/linqvet/linqvet/internal/base/dbschema"
	"github.com/linqvet/linqvet/internal/base/mapping"
	"github.com/linqvet/linqvet/translate"
	"github.com/linqvet/linqvet/translate/tree"
)

func basic(kind tree.Kind, name string, bits int) *tree.Type {
	return &tree.Type{Kind: kind, Name: name, Basic: name, Bits: bits}
}

func integer(bits int, isUnsigned bool) *tree.Type {
	if isUnsigned {
		return basic(tree.KindUint, "uint"+strconv.Itoa(bits), bits)
	}
	return basic(tree.KindInt, "int"+strconv.Itoa(bits), bits)
}

// defined returns a type of a library, which is defined on underlying.
func defined(path, name string, underlying tree.Type) *tree.Type {
	underlying.Pkg = tree.Package{Path: path, Name: path[strings.LastIndex(path, "/")+1:]}
	underlying.Name = name
	return &underlying
}

var (
	int64Type    = basic(tree.KindInt, "int64", 64)
	float32Type  = basic(tree.KindFloat, "float32", 32)
	bytesType    = tree.SliceOf(&tree.Type{Kind: tree.KindUint, Name: "byte", Basic: "uint8", Bits: 8})
	timeType     = defined("time", "Time", tree.Type{Kind: tree.KindStruct, Time: true})
	durationType = defined("time", "Duration", *int64Type)
	jsonType     = defined("encoding/json", "RawMessage", *bytesType)
	addrType     = defined("net/netip", "Addr", tree.Type{Kind: tree.KindStruct})
	decimalType  = defined(mapping.DecimalPath, "Decimal", tree.Type{Kind: tree.KindStruct})
	uuidType     = defined(mapping.GoogleUUIDPath, "UUID", tree.Type{Kind: tree.KindArray, Len: 16, Elem: bytesType.Elem})
)

// fieldType returns the type for a column, or nil if there is none.
func (m *model) fieldType(t *table, c *dbschema.Column) *tree.Type {
	typ := m.plainType(t.real, c)
	if typ == nil {
		return nil
	}
	typ = m.withEnum(t, c, typ)
	// No engine can tell which columns of a view are never NULL. A nil list is NULL as it is.
	mayBeNull := c.Nullable || !t.real.Kind.HasConstraints()
	if mayBeNull && (typ.Kind != tree.KindSlice || typ.IsBytes()) {
		return tree.PointerTo(typ)
	}
	return typ
}

// plainType returns the best type that can read the values of a column, or nil.
func (m *model) plainType(t *dbschema.Table, c *dbschema.Column) *tree.Type {
	for _, candidate := range candidates[m.survey.Dialect](c) {
		row := &tree.Type{Kind: tree.KindStruct, Fields: []tree.StructField{{Name: "Field", Type: candidate}}}
		fields, _ := mapping.Columns(row, false)
		if len(fields) == 0 || m.lacks[libraryOf(candidate)] {
			continue
		}
		if fits, _ := translate.Fits(m.survey.Dialect, fields[0], t, c); fits {
			return candidate
		}
	}
	return nil
}

// libraryOf returns the path of the package that a field of type t needs, or "".
func libraryOf(t *tree.Type) string {
	if t.Name == "" {
		return libraryOf(t.Elem)
	}
	return t.Pkg.Path
}

// candidates gives, for each dialect, the types that would suit a column, the best first.
var candidates = map[string]func(*dbschema.Column) []*tree.Type{
	engine.Postgres: postgresCandidates,
	engine.MySQL:    mysqlCandidates,
	engine.SQLite:   sqliteCandidates,
}

// An sqlType is the type of a column, in pieces.
type sqlType struct {
	name             string // its first word, in lower case
	precision, scale int    // 0 where they are not given
}

var typePieces = regexp.MustCompile(`^([\w.]*)[^(]*(?:\( *(\d+) *(?:, *(\d+) *)?\))?`)

func typeOf(c *dbschema.Column) sqlType {
	pieces := typePieces.FindStringSubmatch(strings.ToLower(cmp.Or(c.Base, c.Type)))
	precision, _ := strconv.Atoi(pieces[2]) // what is no number counts as not given
	scale, _ := strconv.Atoi(pieces[3])
	return sqlType{name: pieces[1], precision: precision, scale: scale}
}

// isWhole reports whether a numeric type holds only integers that fit an int64.
func (t sqlType) isWhole() bool { return t.scale == 0 && 0 < t.precision && t.precision <= 18 }

var postgresTypes = map[string]*tree.Type{
	"boolean": tree.Bool, "smallint": integer(16, false), "integer": integer(32, false), "bigint": int64Type, "oid": int64Type,
	"real": float32Type, "double": tree.Float64, "numeric": decimalType, "money": decimalType,
	"date": timeType, "timestamp": timeType, "interval": durationType,
	"bytea": bytesType, "uuid": uuidType, "inet": addrType, "json": jsonType, "jsonb": jsonType,
}

// postgresCandidates ends with string, since any type can be read and written as its text.
func postgresCandidates(c *dbschema.Column) (types []*tree.Type) {
	t := typeOf(c)
	if t.name == "numeric" && t.isWhole() {
		types = append(types, int64Type)
	}
	if known := postgresTypes[t.name]; known != nil && c.Labels == nil {
		types = append(types, known)
	}
	types = append(types, tree.String)
	if !strings.HasSuffix(cmp.Or(c.Base, c.Type), "[]") {
		return types
	}
	for i, element := range types {
		types[i] = tree.SliceOf(element)
	}
	return append(types, tree.String)
}

var mysqlIntegerBits = map[string]int{"tinyint": 8, "smallint": 16, "mediumint": 32, "int": 32, "bigint": 64, "year": 16}

var mysqlTypes = map[string]*tree.Type{
	"bit": integer(64, true), "float": float32Type, "double": tree.Float64, "decimal": decimalType,
	"date": timeType, "datetime": timeType, "timestamp": timeType, "time": durationType,
	"json": jsonType, "uuid": uuidType, "inet4": addrType, "inet6": addrType,
}

func mysqlCandidates(c *dbschema.Column) []*tree.Type {
	switch t := typeOf(c); {
	case (t.name == "tinyint" || t.name == "bit") && t.precision == 1:
		return []*tree.Type{tree.Bool}
	case mysqlIntegerBits[t.name] != 0:
		return []*tree.Type{integer(mysqlIntegerBits[t.name], strings.Contains(c.Type, "unsigned"))}
	case t.name == "decimal" && t.isWhole():
		return []*tree.Type{int64Type}
	case mysqlTypes[t.name] != nil:
		return []*tree.Type{mysqlTypes[t.name], tree.String}
	case hasSuffix(t.name, "blob", "binary"):
		return []*tree.Type{bytesType}
	case hasSuffix(t.name, "char", "text", "enum", "set"):
		return []*tree.Type{tree.String}
	}
	return nil // such as a geometry, whose text is not what it stores
}

// sqliteCandidates goes by what the column was seen to hold, and only then by what it declares.
func sqliteCandidates(c *dbschema.Column) []*tree.Type {
	declares := func(words ...string) bool {
		return slices.ContainsFunc(words, func(word string) bool { return strings.Contains(strings.ToUpper(c.Type), word) })
	}
	holds := func(form dbschema.Form) bool { return slices.Contains(c.Holds, form) }
	isTimeOfDay := typeOf(c).name == "time"
	switch meaning := engine.DeclaredMeaning(c); {
	case meaning == engine.Times && !holds(dbschema.Text) && !isTimeOfDay:
		return []*tree.Type{timeType, int64Type, tree.String}
	case meaning == engine.Booleans:
		return []*tree.Type{tree.Bool, tree.String}
	case declares("UUID"):
		return []*tree.Type{uuidType, tree.String}
	case declares("JSON") && !holds(dbschema.Blob):
		return []*tree.Type{jsonType, tree.String}
	case holds(dbschema.Blob):
		return []*tree.Type{bytesType, tree.String}
	case holds(dbschema.Text) || meaning == engine.Times:
	case holds(dbschema.Real):
		return []*tree.Type{tree.Float64, tree.String}
	case holds(dbschema.Integer) || declares("INT") || declares("NUM", "DEC") && typeOf(c).isWhole():
		return []*tree.Type{int64Type, tree.String}
	case declares("CHAR", "CLOB", "TEXT"):
	case declares("BLOB"):
		return []*tree.Type{bytesType}
	case declares("REAL", "FLOA", "DOUB", "NUM", "DEC", "MONEY"):
		return []*tree.Type{tree.Float64}
	}
	return []*tree.Type{tree.String}
}
