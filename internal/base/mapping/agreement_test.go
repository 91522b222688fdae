package mapping_test

import (
	"encoding/json"
	"errors"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"golang.org/x/tools/go/packages"

	"github.com/linqvet/linqvet/internal/base/plan"
	"github.com/linqvet/linqvet/linq"
	"github.com/linqvet/linqvet/translate"
	"github.com/linqvet/linqvet/translate/tree"
)

// An agreement is one row type, and what both linq and the compiler make of it.
//
// That is "refused", or the fields that a table stores, with their options. A
// field of an embedded or self-converting struct is named by its path.
type agreement struct {
	row  row
	want string

	// An exception is a case in which the compiler does not give want, as linq
	// does. Neither side may come to refuse more, so these stay until the other accepts more.
	compiler string
	because  string
}

const refused = "refused"

// The reasons that several exceptions share.
const (
	anyValue   = "linq can store any Go value, but a column must be one that a driver can both write and read"
	noNames    = "a table in memory has no column names, so linq does not look at them"
	laxOptions = "linq passes over an option that it does not know"
)

var agreements = []agreement{
	{row: rowOf[Scalars](), want: "B I U F S Bytes Level"},
	{row: rowOf[Times](), want: "T Stamp"},
	{row: rowOf[Nullables](), want: "P T Null Generic"},
	{row: rowOf[SelfConverting](), want: "Money.cents Shout.text Optional"},
	{row: rowOf[OnlyValuer](), want: "V.text", compiler: refused, because: anyValue},
	{row: rowOf[OnlyScanner](), want: "V.text"},
	{row: rowOf[List](), want: "V"},
	{row: rowOf[Documents](), want: "Identity.ID Nested.ID Map Raw"},
	{row: rowOf[SelfConvertingAsJSON](), want: "V.cents"},
	{row: rowOf[UnixTimes](), want: "Seconds Millis"},
	{row: rowOf[Nested](), want: "V.By V.note", compiler: refused, because: anyValue},
	{row: rowOf[NullableTwice](), want: "V", compiler: refused, because: anyValue},

	{row: rowOf[Unexported](), want: "N"},
	{row: rowOf[Skips](), want: "N"},
	{row: rowOf[NamedDash](), want: "N"},
	{row: rowOf[NoColumns](), want: "", compiler: refused, because: "SQL has no table without columns"},
	{
		row: rowOf[Money](), want: "cents", compiler: refused,
		because: "linq.Of also makes lists of single values, but the rows of a database table have columns",
	},

	{row: rowOf[Embeds](), want: "Audit.By N"},
	{row: rowOf[EmbedsDeeply](), want: "base.Identity.ID(key)(auto) N"},
	{row: rowOf[EmbedsWithOptions](), want: "Audit.By"},
	{row: rowOf[EmbedsColumns](), want: "Time Level"},
	{row: rowOf[EmbedsTwoScanners](), want: "Money.cents Shout.text"},
	{
		row: rowOf[EmbedsScanner](), want: "Money.cents N", compiler: refused,
		because: "the row gets Scan and Value from Money, so the compiler takes it for one value; linq sees by its tag that it is a row",
	},
	{
		row: rowOf[EmbedsScannerWithoutTags](), want: "Money.cents N", compiler: refused,
		because: "both take the row for one value, which only linq can store",
	},
	{row: rowOf[EmbedsValuer](), want: "N"},
	{row: rowOf[EmbedsValuerWithoutTags](), want: "N"},
	{row: rowOf[EmbedsPointer](), want: "Audit", compiler: refused, because: anyValue},
	{row: rowOf[EmbedsUnexportedPointer](), want: "N"},

	{row: rowOf[CompositeKey](), want: "A(key) B(key) At(key) N"},
	{row: rowOf[CustomKey](), want: "Money.cents(key) N"},
	{
		row: rowOf[NullableKey](), want: "ID(key)", compiler: refused,
		because: "in memory nil equals nil, but a primary key cannot be NULL",
	},
	{row: rowOf[Autos](), want: "ID(key)(auto) Seq(auto)"},
	{row: rowOf[AutoText](), want: refused},
	{row: rowOf[AutoPointer](), want: "ID(auto)"},
	{row: rowOf[AutoPointerKey](), want: "ID(key)(auto)"},
	{row: rowOf[AutoNull](), want: "ID(auto)"},
	{
		row: rowOf[AutoScanner](), want: "ID(auto)", compiler: refused,
		because: "linq numbers any type that is defined on an integer; the compiler cannot know what a Valuer stores",
	},

	{row: rowOf[DefaultKey](), want: "ID(key) N"},
	{
		row: rowOf[AutoAndDefault](), want: "ID(auto)", compiler: refused,
		because: "linq lets auto win; a column of a database is only one of these",
	},

	{row: rowOf[NamedLikeOptions](), want: "A B C"},
	{row: rowOf[EmptyOptions](), want: "ID(key)"},
	{row: rowOf[UnknownOption](), want: "ID", compiler: refused, because: laxOptions},
	{row: rowOf[SpacedOption](), want: "ID", compiler: refused, because: laxOptions},
	{row: rowOf[NULInName](), want: "ID", compiler: refused, because: noNames},
	{row: rowOf[DuplicateNames](), want: "ID Other", compiler: refused, because: noNames},
	{row: rowOf[Shadows](), want: "Audit.By By", compiler: refused, because: noNames},
}

func TestLinqAndTheCompilerAgree(t *testing.T) {
	libraries := loadLibraries(t)
	for _, c := range agreements {
		t.Run(c.row.typ.Name(), func(t *testing.T) {
			if got := inMemory(c.row); got != c.want {
				t.Errorf("linq gives %q, want %q", got, c.want)
			}
			want := c.want
			if c.compiler != "" {
				want = c.compiler
				if c.because == "" || c.compiler == c.want {
					t.Error("an exception must differ from the rule, and say why")
				}
			}
			in := checkWithSchema(t, libraries, c.row)
			if got := compiled(in, c.row); got != want {
				t.Errorf("the compiler gives %q, want %q", got, want)
			}
		})
	}
}

// A row is a row type, with a way to give values of it to linq.
type row struct {
	typ reflect.Type
	// store returns the first row of linq.Of(rows...), or false if that panics.
	store func(rows ...reflect.Value) (reflect.Value, bool)
}

func rowOf[T any]() row {
	store := func(values ...reflect.Value) (first reflect.Value, ok bool) {
		var rows []T
		for _, v := range values {
			rows = append(rows, v.Interface().(T))
		}
		defer func() { ok = recover() == nil }()
		return reflect.ValueOf(linq.Of(rows...).First()).Elem(), true
	}
	return row{typ: reflect.TypeFor[T](), store: store}
}

// A leaf is a field of a row, at any depth, that this test does not look into.
// The two sides are compared by leaves, because they may differ in where a column starts.
type leaf struct {
	name string
	path []int
}

func leavesOf(t reflect.Type) (leaves []leaf) {
	for f := range t.Fields() {
		isOurStruct := f.Type.Kind() == reflect.Struct && f.Type.PkgPath() == t.PkgPath() && !isTime(f.Type)
		if !isOurStruct {
			leaves = append(leaves, leaf{name: f.Name, path: f.Index})
			continue
		}
		for _, inner := range leavesOf(f.Type) {
			leaves = append(leaves, leaf{name: f.Name + "." + inner.name, path: slices.Concat(f.Index, inner.path)})
		}
	}
	return leaves
}

func isTime(t reflect.Type) bool { return t.ConvertibleTo(reflect.TypeFor[time.Time]()) }

type options struct{ key, auto bool }

func (l leaf) describe(o options) string {
	text := l.name
	if o.key {
		text += "(key)"
	}
	if o.auto {
		text += "(auto)"
	}
	return text
}

// checkWithSchema type-checks rows_test.go, with a schema that has one table of r.
func checkWithSchema(t *testing.T, libraries importer, r row) plan.Input {
	fset := token.NewFileSet()
	rows, rowsErr := parser.ParseFile(fset, "rows_test.go", nil, 0)
	source := fmt.Sprintf("package mapping_test; import %q; type DB struct{ Rows linq.Table[%s] }", tree.LinqPath, r.typ.Name())
	schema, schemaErr := parser.ParseFile(fset, "schema.go", source, 0)
	if err := errors.Join(rowsErr, schemaErr); err != nil {
		t.Fatal(err)
	}
	files := []*ast.File{rows, schema}
	info := &types.Info{
		Types:      map[ast.Expr]types.TypeAndValue{},
		Defs:       map[*ast.Ident]types.Object{},
		Uses:       map[*ast.Ident]types.Object{},
		Implicits:  map[ast.Node]types.Object{},
		Selections: map[*ast.SelectorExpr]*types.Selection{},
		Instances:  map[*ast.Ident]types.Instance{},
	}
	config := types.Config{Importer: libraries}
	pkg, err := config.Check("rows", fset, files, info)
	if err != nil {
		t.Fatal(err)
	}
	return plan.Input{Fset: fset, Files: files, Pkg: pkg, Info: info}
}

type importer map[string]*types.Package

func (im importer) Import(path string) (*types.Package, error) { return im[path], nil }

func loadLibraries(t *testing.T) importer {
	config := &packages.Config{Mode: packages.NeedName | packages.NeedTypes}
	loaded, err := packages.Load(config, tree.LinqPath, "database/sql", "database/sql/driver", "encoding/json", "time")
	if err != nil {
		t.Fatal(err)
	}
	libraries := importer{}
	for _, p := range loaded {
		libraries[p.PkgPath] = p.Types
	}
	return libraries
}

// compiled returns what the compiler makes of a table of r.
func compiled(in plan.Input, r row) string {
	p := translate.Compile(in, plan.Options{})
	if len(p.Findings) > 0 {
		return refused
	}
	var stored []string
	for _, l := range leavesOf(r.typ) {
		for _, c := range p.Schemas[0].Tables[0].Columns {
			if l.isIn(c.Path) {
				stored = append(stored, l.describe(options{key: c.Key, auto: c.Auto}))
			}
		}
	}
	return strings.Join(stored, " ")
}

// isIn reports whether l is the field at path, or a part of it.
func (l leaf) isIn(path []int) bool {
	return len(path) <= len(l.path) && slices.Equal(path, l.path[:len(path)])
}

// inMemory finds out what linq makes of a table of r, by what the table does with sample rows.
func inMemory(r row) string {
	leaves := leavesOf(r.typ)
	// sample returns a row in which each leaf holds 1, but for one that holds n.
	sample := func(odd leaf, n int) reflect.Value {
		v := reflect.New(r.typ).Elem()
		for _, l := range leaves {
			set(v.FieldByIndex(l.path), 1)
		}
		set(v.FieldByIndex(odd.path), n)
		return v
	}
	var stored []string
	for _, l := range leaves {
		fromOne, tookOne := r.store(sample(l, 1))
		fromZero, tookZero := r.store(sample(l, 0))
		if !tookOne || !tookZero {
			return refused
		}
		if isEmpty(fromOne.FieldByIndex(l.path)) {
			continue
		}
		_, tookEqualRows := r.store(sample(l, 1), sample(l, 1))
		_, tookRowsThatDiffer := r.store(sample(l, 1), sample(l, 2))
		stored = append(stored, l.describe(options{
			key:  !tookEqualRows && tookRowsThatDiffer,
			auto: !isEmpty(fromZero.FieldByIndex(l.path)),
		}))
	}
	return strings.Join(stored, " ")
}

// isEmpty is IsZero, but also holds for the empty slice that a table makes of nil bytes.
func isEmpty(v reflect.Value) bool {
	if v.Kind() == reflect.Slice {
		return v.Len() == 0
	}
	return v.IsZero()
}

// set gives v, which may be unexported, the nth value of its type. Value 0 is the zero value.
func set(v reflect.Value, n int) {
	v = reflect.NewAt(v.Type(), v.Addr().UnsafePointer()).Elem()
	switch t := v.Type(); {
	case n == 0:
		v.SetZero()
	case isTime(t):
		v.Set(reflect.ValueOf(time.Unix(int64(n), 0)).Convert(t))
	case t.Kind() == reflect.Bool:
		v.SetBool(true)
	case t.Kind() == reflect.String:
		v.SetString(strconv.Itoa(n))
	case t.Kind() == reflect.Pointer:
		v.Set(reflect.New(t.Elem()))
		set(v.Elem(), n)
	case t == reflect.TypeFor[json.RawMessage]():
		v.SetBytes([]byte(strconv.Itoa(n)))
	case t.Kind() == reflect.Map:
		v.Set(reflect.ValueOf(map[string]int{"n": n}))
	case t.Kind() == reflect.Slice:
		v.Set(reflect.MakeSlice(t, n, n))
	case t.Kind() == reflect.Struct:
		for i := range v.NumField() {
			set(v.Field(i), n)
		}
	default:
		v.Set(reflect.ValueOf(n).Convert(t))
	}
}
