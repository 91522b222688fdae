package sqlir

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"slices"
	"strings"
	"testing"

	"github.com/linqvet/linqvet/translate/tree"
)

var (
	id   = &Column{Name: "id", Type: Int}
	note = &Column{Name: "note", Type: Text, Traits: Nullable}
)

func newTable() Source {
	return Source{Alias: new(Alias), Rows: &Table{Name: TableName{Name: "t"}, Columns: []*Column{id, note}}}
}

func selectOf(from Source, values ...Expr) *Select {
	var columns OutputList
	for _, value := range values {
		columns.Add("value", value)
	}
	return &Select{Columns: columns.Outputs(), From: []Source{from}}
}

// oneOfEach returns an expression of each kind that has x as an operand, or in its subquery.
func oneOfEach(x Expr) []Expr {
	guard := tree.Guard{Cond: tree.BoolConst(true)}
	form := &Form{Texts: []string{"f(", ")"}, Holes: []Hole{{}}}
	test := IsNull(x)
	nullable := WithTraits(x, Nullable)
	keys := []Key{{Expr: x}}
	query := selectOf(newTable(), x)
	return []Expr{
		x, Arith(x, Plus, x), Negate(x), Compare(x, Less, x), Same(nullable, nullable),
		Not(test), And(test, test), Or(test, test), test, IsTrue(test),
		Case(IsTrue(test), x, Negate(x)), Coalesce(x, x), InList(x, []Expr{x}),
		NewCall(form, Int, 0, []Expr{x}), NewAggregate(form, Int, 0, []Expr{x}),
		RowNumber(keys).(*Window).PartitionedBy([]Expr{x}), NewArgList([]Expr{x}), NewArgOrder(keys),
		Scalar(query), Exists(query), In(x, query),
		When(guard, test), Each(new(tree.Loop), []Expr{test}), Either(guard, x, Negate(x)),
	}
}

// A new kind of expression must be added to oneOfEach, which the tests of the walkers go by.
func TestEveryKindIsTested(t *testing.T) {
	tested := []string{"Literal", "Param", "Position"} // they have no operands
	for _, e := range oneOfEach(newTable().Ref(id)) {
		tested = append(tested, strings.TrimPrefix(fmt.Sprintf("%T", e), "*sqlir."))
	}
	file, err := parser.ParseFile(token.NewFileSet(), "expr.go", nil, 0)
	if err != nil {
		t.Fatal(err)
	}
	for node := range ast.Preorder(file) {
		if spec, ok := node.(*ast.TypeSpec); ok && embedsMeta(spec) && !slices.Contains(tested, spec.Name.Name) {
			t.Errorf("oneOfEach lacks %s", spec.Name.Name)
		}
	}
}

func embedsMeta(spec *ast.TypeSpec) bool {
	fields, ok := spec.Type.(*ast.StructType)
	return ok && fmt.Sprint(fields.Fields.List[0].Type) == "meta"
}

func countRefs(e Expr, alias *Alias) int {
	n := 0
	EachRef(e, func(ref *Ref) {
		if ref.Alias == alias {
			n++
		}
	})
	return n
}

func TestSubstituteReachesEveryOperandAndChangesNoNode(t *testing.T) {
	old := newTable()
	fresh := newTable()
	for _, e := range oneOfEach(old.Ref(id)) {
		uses := countRefs(e, old.Alias)
		replaced := Substitute(e, func(*Ref) Expr { return fresh.Ref(id) })
		if uses == 0 || countRefs(replaced, fresh.Alias) != uses || countRefs(replaced, old.Alias) != 0 {
			t.Errorf("%T: not all of %d references are replaced", e, uses)
		}
		if countRefs(e, old.Alias) != uses {
			t.Errorf("%T: the original is changed", e)
		}
		if Equal(e, replaced) || !Equal(e, Substitute(replaced, func(*Ref) Expr { return old.Ref(id) })) {
			t.Errorf("%T: Equal does not follow the references", e)
		}
		if Substitute(e, func(ref *Ref) Expr { return ref }) != e {
			t.Errorf("%T: it is copied although nothing changes", e)
		}
	}
}

func TestWalkersVisitEveryClause(t *testing.T) {
	outer := newTable()
	x := outer.Ref(id)
	function := Source{Alias: new(Alias), Rows: &FunctionRows{Call: x}, On: []Expr{x}}
	s := &Select{
		Columns: []Output{NewOutput("x", x)},
		From:    []Source{DerivedFrom(selectOf(newTable(), x)), function},
		Where:   []Expr{x},
		GroupBy: []Expr{x},
		Having:  []Expr{x},
		Paging:  Paging{Order: []Key{{Expr: x}}, Limit: x, Offset: x},
	}
	with := &With{Named: []NamedQuery{{Name: new(QueryName), Query: s}}, Body: Combine(Union, s, s)}
	const want = 3 * 10

	read := 0
	EachRefIn(with, func(*Ref) { read++ })
	rewritten := 0
	replaced := SubstituteIn(with, func(*Ref) Expr {
		rewritten++
		return Integer(1)
	})
	if read != want || rewritten != want {
		t.Errorf("%d references are read and %d rewritten, want %d", read, rewritten, want)
	}
	if len(FreeRefsIn(with)) != 1 || len(FreeRefsIn(replaced)) != 0 {
		t.Errorf("got the free references %v, and then %v", FreeRefsIn(with), FreeRefsIn(replaced))
	}
}

func TestFreeRefsLeaveOutASubquerysOwn(t *testing.T) {
	outer := newTable()
	inner := newTable()
	free := FreeRefs(And(Exists(selectOf(inner, inner.Ref(id), outer.Ref(note))), IsNull(outer.Ref(note))))
	if len(free) != 1 || !Equal(free[0], outer.Ref(note)) {
		t.Errorf("got %v, want only the outer note", free)
	}
}

func TestCopy(t *testing.T) {
	table := newTable()
	rows := selectOf(table, table.Ref(id), table.Ref(note))
	derived := DerivedFrom(rows)
	shared := Scalar(selectOf(derived, derived.Ref(rows.Column(1))))
	twice := CopyExpr(Compare(shared, Less, shared)).(*CompareExpr)
	if Equal(twice.X, twice.Y) || Equal(twice.X, shared) {
		t.Error("the copies of a subquery share their symbols")
	}
	inner := twice.X.(*ScalarExpr).Query.From[0].Select()
	if inner.Width() != 1 || inner.Column(0).Name != "note" || rows.Width() != 2 {
		t.Errorf("the copy has %d columns and the original %d, want 1 and 2", inner.Width(), rows.Width())
	}
}

func TestFolding(t *testing.T) {
	table := newTable()
	x := table.Ref(id)
	text := table.Ref(note)
	blank := NewLiteral(Text, "''")
	test := Compare(x, Less, Integer(1))
	for name, tt := range map[string]struct{ got, want Expr }{
		"NOT of a comparison":     {Not(test), Compare(x, AtLeast, Integer(1))},
		"NOT twice":               {Not(Not(IsNull(text))), IsNull(text)},
		"= TRUE":                  {Compare(test, Equals, True), test},
		"TRUE <>":                 {Compare(True, Differs, test), Not(test)},
		"AND with TRUE":           {And(True, test), test},
		"AND with FALSE":          {And(test, False), False},
		"OR of nothing":           {Or(), False},
		"same as NULL":            {Same(text, Null(Text)), IsNull(text)},
		"same, one nullable":      {Same(text, blank), IsTrue(Compare(text, Equals, blank))},
		"CASE of its test":        {Case(test, True, False), test},
		"CASE of one value":       {Case(test, x, x), x},
		"CASE that is a COALESCE": {Case(NotNull(text), text, blank), Coalesce(text, blank)},
	} {
		if !Equal(tt.got, tt.want) {
			t.Errorf("%s: got %#v", name, tt.got)
		}
	}
	if _, isCase := Case(Compare(text, Equals, blank), True, False).(*CaseExpr); !isCase {
		t.Error("a CASE is folded to a test that may be NULL")
	}
}

func TestColumnNames(t *testing.T) {
	table := newTable()
	var list OutputList
	list.Declare("ignored", table.Ref(id))
	list.Declare("again", table.Ref(id))
	list.Add("ID", Integer(1))
	list.Add("", Integer(2))
	list.Add(strings.Repeat("x", maxName+1), Integer(3))
	var names []string
	for _, output := range list.Outputs() {
		names = append(names, output.Column.Name)
	}
	if want := []string{"id", "ID2", "value", "value2"}; !slices.Equal(names, want) {
		t.Errorf("got %v, want %v", names, want)
	}
}
