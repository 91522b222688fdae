package sqlcheck

import (
	"fmt"
	"testing"

	"github.com/linqvet/linqvet/translate/internal/dialect"
	"github.com/linqvet/linqvet/translate/internal/sqlir"
)

type (
	exprs   = []sqlir.Expr
	sources = []sqlir.Source
)

var (
	idColumn   = &sqlir.Column{Name: "id", Type: sqlir.Int}
	nameColumn = &sqlir.Column{Name: "name", Type: sqlir.Text}

	a = newTable()
	b = newTable()

	aID   = a.Ref(idColumn)
	aName = a.Ref(nameColumn)
	bID   = b.Ref(idColumn)
	one   = sqlir.Integer(1)
)

func newTable() sqlir.Source {
	return sqlir.Source{Alias: new(sqlir.Alias), Rows: &sqlir.Table{Name: sqlir.TableName{Name: "t"}, Columns: []*sqlir.Column{idColumn, nameColumn}}}
}

func minimum(e sqlir.Expr) sqlir.Expr {
	return dialect.Lookup(dialect.Default).Aggregate(dialect.Minimum, e.Type(), e)
}

func isOne(e sqlir.Expr) sqlir.Expr { return sqlir.Compare(e, sqlir.Equals, one) }

func outputs(values ...sqlir.Expr) []sqlir.Output {
	var list sqlir.OutputList
	for _, value := range values {
		list.Add("value", value)
	}
	return list.Outputs()
}

func selectFrom(source sqlir.Source, values ...sqlir.Expr) *sqlir.Select {
	return &sqlir.Select{Columns: outputs(values...), From: sources{source}}
}

func whereOnA(term sqlir.Expr) *sqlir.Select {
	return &sqlir.Select{From: sources{a}, Where: exprs{term}}
}

func groupedByID(value sqlir.Expr) *sqlir.Select {
	return &sqlir.Select{Columns: outputs(value), From: sources{a}, Grouped: true, GroupBy: exprs{aID}}
}

func joined(source sqlir.Source, on sqlir.Expr) sqlir.Source {
	source.On = exprs{on}
	return source
}

func expect(t *testing.T, got error, want string) {
	t.Helper()
	if fmt.Sprint(got) != want {
		t.Errorf("got %v, want %s", got, want)
	}
}

const valid = "<nil>"

func TestScopes(t *testing.T) {
	usesA := sqlir.DerivedFrom(selectFrom(b, aID))
	g := &sqlir.QueryName{Suggested: "g"}
	groups := sqlir.Source{Alias: new(sqlir.Alias), Rows: &sqlir.NamedRows{Name: g}}
	with := func(body sqlir.Query) sqlir.Query {
		return &sqlir.With{Named: []sqlir.NamedQuery{{Name: g, Query: selectFrom(a, aID)}}, Body: body}
	}
	for name, tt := range map[string]struct {
		query sqlir.Query
		want  string
	}{
		"own column":         {selectFrom(a, aID), valid},
		"other alias":        {selectFrom(a, bID), "the alias of id is not visible"},
		"other column":       {selectFrom(a, a.Ref(&sqlir.Column{Name: "x"})), "the source has no column x"},
		"outer column":       {whereOnA(sqlir.Exists(selectFrom(b, aID))), valid},
		"inner column":       {selectFrom(sqlir.DerivedFrom(selectFrom(b, bID)), bID), "the alias of id is not visible"},
		"earlier source":     {&sqlir.Select{From: sources{a, usesA}}, valid},
		"later source":       {&sqlir.Select{From: sources{usesA, a}}, "the alias of id is not visible"},
		"later source in ON": {&sqlir.Select{From: sources{newTable(), joined(b, isOne(aID)), a}}, "the alias of id is not visible"},
		"alias twice":        {&sqlir.Select{From: sources{a, a}}, "an alias is declared twice"},
		"alias hidden":       {whereOnA(sqlir.Exists(selectFrom(a))), "an alias is declared twice"},
		"first is joined":    {selectFrom(joined(a, isOne(aID))), "the first source is joined to nothing"},
		"named query":        {with(selectFrom(groups, groups.Ref(idColumn))), valid},
		"named query lacks":  {with(selectFrom(groups, groups.Ref(nameColumn))), "the source has no column name"},
		"no named query":     {selectFrom(groups), "no WITH names g"},
		"two with one name": {
			&sqlir.Select{Columns: []sqlir.Output{sqlir.NewOutput("x", one), sqlir.NewOutput("x", one)}},
			"two columns are named x",
		},
	} {
		t.Run(name, func(t *testing.T) { expect(t, Bound(tt.query), tt.want) })
	}
}

func TestTypes(t *testing.T) {
	for name, tt := range map[string]struct {
		query sqlir.Query
		want  string
	}{
		"filter":         {whereOnA(aID), "a condition is int"},
		"operand of AND": {whereOnA(sqlir.And(isOne(aID), aName)), "a condition is text"},
		"comparison":     {whereOnA(isOne(aName)), "a comparison mixes text and int"},
		"arithmetic":     {selectFrom(a, sqlir.Arith(aName, sqlir.Plus, aName)), "there is arithmetic on text"},
		"CASE":           {selectFrom(a, sqlir.Case(isOne(aID), aID, aName)), "CASE mixes int and text"},
		"COALESCE":       {selectFrom(a, sqlir.Coalesce(aName, one)), "a choice of values mixes text and int"},
		"IN list":        {whereOnA(sqlir.InList(aName, exprs{one})), "IN mixes text and int"},
		"IN":             {whereOnA(sqlir.In(aName, selectFrom(b, bID))), "a subquery mixes text and int"},
		"wide subquery":  {whereOnA(sqlir.In(aID, selectFrom(b, bID, one))), "a subquery has 2 columns where one is needed"},
		"reference":      {selectFrom(a, sqlir.WithType(aID, sqlir.Text)), "a reference to id mixes int and text"},
		"column":         {&sqlir.Select{Columns: []sqlir.Output{{Column: nameColumn, Value: one}}}, "column name mixes text and int"},
		"bare node":      {whereOnA(&sqlir.NotExpr{X: sqlir.True}), "a *sqlir.NotExpr was not made by package sqlir"},
		"union":          {sqlir.Combine(sqlir.Union, selectFrom(a, aID), selectFrom(b, bID)), valid},
		"union of types": {sqlir.Combine(sqlir.Union, selectFrom(a, aName), selectFrom(b, bID)), "a column of UNION mixes text and int"},
		"union of sizes": {sqlir.Combine(sqlir.Union, selectFrom(a, aID), selectFrom(b, bID, one)), "a part of UNION has 2 columns, and not 1"},
		"limit":          {&sqlir.Select{From: sources{a}, Paging: sqlir.Paging{Limit: aID}}, "a LIMIT or OFFSET is not a constant integer"},
	} {
		t.Run(name, func(t *testing.T) { expect(t, Bound(tt.query), tt.want) })
	}
}

func TestPlacement(t *testing.T) {
	number := sqlir.RowNumber([]sqlir.Key{{Expr: aID}})
	ofOuter := &sqlir.Select{Columns: outputs(minimum(aID)), From: sources{b}, Grouped: true}
	paged := &sqlir.Select{Paging: sqlir.Paging{Limit: one}}
	for name, tt := range map[string]struct {
		query sqlir.Query
		want  string
	}{
		"key":                  {groupedByID(sqlir.Arith(aID, sqlir.Plus, one)), valid},
		"aggregate":            {groupedByID(minimum(aName)), valid},
		"no key":               {groupedByID(aName), "name is neither a key nor in an aggregate"},
		"no key in a subquery": {groupedByID(sqlir.Scalar(selectFrom(b, aName))), "name is neither a key nor in an aggregate"},
		"not grouped":          {selectFrom(a, minimum(aID)), "an aggregate stands in a column, which sees no groups"},
		"aggregate in WHERE":   {whereOnA(isOne(minimum(aID))), "an aggregate stands in WHERE, which sees no groups"},
		"nested aggregates":    {groupedByID(minimum(minimum(aID))), "an aggregate stands in an aggregate, which sees no groups"},
		"aggregate of outer":   {selectFrom(a, sqlir.Scalar(ofOuter)), "an aggregate uses only outer columns, and so belongs to the outer query"},
		"stray HAVING":         {&sqlir.Select{Having: exprs{sqlir.True}}, "a SELECT that is not grouped has GROUP BY or HAVING"},
		"window":               {selectFrom(a, number), valid},
		"window in WHERE":      {whereOnA(isOne(number)), "a window function stands in WHERE"},
		"window in aggregate":  {groupedByID(minimum(number)), "a window function stands in an aggregate"},
		"paged part":           {sqlir.Combine(sqlir.Union, paged, paged), "a part of a set operation is sorted or paged"},
		"stray position":       {selectFrom(a, sqlir.PositionOf(0, idColumn)), "a position stands outside the ORDER BY of a set operation"},
	} {
		t.Run(name, func(t *testing.T) { expect(t, Bound(tt.query), tt.want) })
	}
}

func TestOuterReferencesOfDerivedTables(t *testing.T) {
	usesA := selectFrom(b, aID)
	unmarked := &sqlir.Select{From: sources{a, sqlir.DerivedFrom(usesA)}}
	marked := &sqlir.Select{From: sources{a, {Alias: new(sqlir.Alias), Rows: &sqlir.Derived{Query: usesA, Lateral: true}}}}
	correlated := whereOnA(sqlir.Exists(selectFrom(sqlir.DerivedFrom(usesA))))
	everything := dialect.Queries{Lateral: true, Correlated: true}
	const needsLateral = "a derived table that is not LATERAL uses id of a source before it"

	expect(t, Finished(marked, everything), valid)
	expect(t, Finished(unmarked, everything), needsLateral)
	expect(t, Finished(marked, dialect.Queries{Correlated: true}), needsLateral)
	expect(t, Finished(correlated, everything), valid)
	expect(t, Finished(correlated, dialect.Queries{Lateral: true}), "a derived table uses id of an enclosing query")
}

func TestRewrite(t *testing.T) {
	before := selectFrom(b, aID)
	expect(t, Rewrite(before, selectFrom(b, sqlir.Negate(aID))), valid)
	expect(t, Rewrite(before, selectFrom(b, aName)), "the alias of name is not visible")
	expect(t, Rewrite(before, selectFrom(b)), "a column is lost")
}

func TestKeepsNotes(t *testing.T) {
	noted := sqlir.Not(sqlir.IsTrue(sqlir.WithNotes(isOne(aID), sqlir.NoteOverflow)))
	fresh := sqlir.Compare(aID, sqlir.Differs, one)
	expect(t, KeepsNotes(whereOnA(noted), whereOnA(sqlir.Replacing(noted, fresh))), valid)
	expect(t, KeepsNotes(whereOnA(noted), whereOnA(fresh)),
		"a note is lost; make the new expression with sqlir.Replacing: "+sqlir.NoteOverflow.Text())
}
