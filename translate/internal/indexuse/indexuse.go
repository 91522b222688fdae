// Package indexuse finds the columns by which a statement picks the rows of its
// tables. The check of a schema goes by them to say which index is missing.
//
// For
//
//	SELECT … FROM customers AS c JOIN orders AS o ON o.customer_id = c.id WHERE o.total > ?
//
// it gives customers by the equality id, which joins, and orders by the equality
// customer_id, which joins, and the range total, which is compared with a value.
package indexuse

import (
	"slices"

	"github.com/linqvet/linqvet/internal/base/plan"
	"github.com/linqvet/linqvet/translate/internal/sqlir"
)

// Filters returns a filter for each table that stmt picks rows of. cases gives the
// part of the printed text that each optional part of stmt became.
func Filters(stmt sqlir.Statement, cases map[sqlir.Branch]*plan.Case) []plan.Filter {
	a := analysis{cases: cases}
	a.statement(stmt)
	for _, u := range a.uses {
		i := slices.Index(a.aliases, u.alias)
		if i < 0 {
			continue
		}
		f := &a.filters[i]
		isListed := slices.Contains(f.Equal, u.Column) || slices.Contains(f.Range, u.Column)
		if isListed && !slices.Contains(f.Uses, u.Use) {
			f.Uses = append(f.Uses, u.Use)
		}
	}
	return a.filters
}

type analysis struct {
	cases   map[sqlir.Branch]*plan.Case
	filters []plan.Filter
	aliases []*sqlir.Alias // of each filter
	uses    []use
}

type use struct {
	alias *sqlir.Alias
	plan.Use
}

// A position is where in the statement the analysis is.
type position struct {
	inner  bool       // tables here are read for each row of another
	within *plan.Case // the innermost optional part, if any
}

func (a *analysis) statement(stmt sqlir.Statement) {
	switch stmt := stmt.(type) {
	case *sqlir.Read:
		a.query(stmt.Query, position{})
	case *sqlir.Insert:
		if stmt.Rows != nil {
			a.query(stmt.Rows, position{})
		}
	case *sqlir.Update:
		for _, assignment := range stmt.Set {
			a.expr(assignment.Value, position{})
		}
		switch {
		case stmt.Join != nil:
			a.query(stmt.Join.Query(), position{})
		case stmt.From != nil:
			a.query(stmt.From.Query(), position{})
		default:
			a.inPlace(stmt.Target, stmt.Where)
		}
	case *sqlir.Delete:
		switch {
		case stmt.Join != nil:
			a.query(stmt.Join.Query(), position{})
		case stmt.Using != nil:
			a.query(stmt.Using.Query(), position{})
		case stmt.KeysIn != nil:
			a.query(stmt.KeysIn.Rows.Query(), position{inner: true})
		default:
			a.inPlace(stmt.Target, stmt.Where)
		}
	}
}

func (a *analysis) inPlace(target sqlir.Source, where []sqlir.Expr) {
	a.oneSelect(&sqlir.Select{From: []sqlir.Source{target}, Where: where}, position{})
}

func (a *analysis) query(q sqlir.Query, at position) {
	if s, ok := q.(*sqlir.Select); ok {
		a.oneSelect(s, at)
		return
	}
	sqlir.EachChild(q, sqlir.AtRoot, func(child sqlir.Query, place sqlir.Place) {
		a.query(child, position{inner: at.inner || place == sqlir.InWith, within: at.within})
	})
}

// oneSelect visits the clauses of s in the order in which they are written, and lists its own tables after its filters.
func (a *analysis) oneSelect(s *sqlir.Select, at position) {
	for _, column := range s.Columns {
		a.expr(column.Value, at)
	}
	for _, source := range s.From {
		if inner := source.Query(); inner != nil {
			a.query(inner, position{inner: at.inner || followsOthers(source), within: at.within})
		}
		a.exprs(source.On, at)
	}
	a.exprs(s.Where, at)
	a.exprs(s.GroupBy, at)
	a.exprs(s.Having, at)
	for _, source := range s.From {
		a.table(s, source, at)
	}
	for _, key := range s.Order {
		if s.OutputIndex(key.Expr) < 0 {
			a.expr(key.Expr, a.enter(at, sqlir.Branch{Guard: key.Guard, Body: key.Expr}))
		}
	}
}

// followsOthers reports whether the engine must read a source after those before it.
func followsOthers(source sqlir.Source) bool {
	derived, ok := source.Rows.(*sqlir.Derived)
	return source.Join == sqlir.LeftJoin || ok && derived.Lateral
}

// enter returns the position inside a part that may be optional.
func (a *analysis) enter(at position, branch sqlir.Branch) position {
	if within := a.cases[branch]; within != nil {
		at.within = within
	}
	return at
}

func (a *analysis) exprs(list []sqlir.Expr, at position) {
	for _, e := range list {
		a.expr(e, at)
	}
}

func (a *analysis) expr(e sqlir.Expr, at position) {
	if e.Size() == 1 && !e.Has(sqlir.HasSubquery) {
		return
	}
	switch e := e.(type) {
	case *sqlir.WhenExpr:
		a.expr(e.X, a.enter(at, sqlir.Branch{Guard: e.Guard, Body: e.X}))
		return
	case *sqlir.ChooseExpr:
		for i, variant := range e.Variants {
			a.expr(variant, a.enter(at, sqlir.Branch{Guard: e.Guards[i], Body: variant}))
		}
		return
	}
	t := asTest(e)
	a.use(t.x, t.y, at)
	a.use(t.y, t.x, at)
	for operand := range sqlir.Operands(e) {
		a.expr(operand, at)
	}
	if query, _ := sqlir.Subquery(e); query != nil {
		a.oneSelect(query, position{inner: true, within: at.within})
	}
}

// use records that column, if it is one of a table, is compared with other, which may be nil.
func (a *analysis) use(column, other sqlir.Expr, at position) {
	if !sqlir.IsTableColumn(column) {
		return
	}
	ref := column.(*sqlir.Ref)
	a.uses = append(a.uses, use{alias: ref.Alias, Use: plan.Use{Column: ref.Column.Name, Joins: isOfColumn(other), Within: at.within}})
}

// isOfColumn reports whether e is a column, or an operator applied to one.
func isOfColumn(e sqlir.Expr) bool {
	switch e := e.(type) {
	case *sqlir.ArithExpr:
		return isOfColumn(e.X) || isOfColumn(e.Y)
	case *sqlir.Call:
		isOperator := len(e.Args) > 1 && e.Form.Texts[0] == ""
		return isOperator && slices.ContainsFunc(e.Args, isOfColumn)
	}
	return sqlir.IsRef(e)
}

// table lists the columns by which s picks the rows of one source, if that is a table.
func (a *analysis) table(s *sqlir.Select, source sqlir.Source, at position) {
	table, ok := source.Rows.(*sqlir.Table)
	if !ok || slices.Contains(a.aliases, source.Alias) {
		return
	}
	f := plan.Filter{Namespace: table.Name.Namespace, Table: table.Name.Name, Inner: at.inner || followsOthers(source)}
	for _, term := range s.Where {
		addColumns(&f, source.Alias, term)
	}
	for _, joined := range s.From {
		for _, term := range joined.On {
			addColumns(&f, source.Alias, term)
		}
	}
	if f.Equal != nil || f.Range != nil {
		a.filters = append(a.filters, f)
		a.aliases = append(a.aliases, source.Alias)
	}
}

// addColumns adds to f the columns of one table by which an index could find the rows that meet term.
func addColumns(f *plan.Filter, alias *sqlir.Alias, term sqlir.Expr) {
	switch term.(type) {
	case *sqlir.AndExpr, *sqlir.WhenExpr, *sqlir.EachExpr, *sqlir.ChooseExpr:
		for operand := range sqlir.Operands(term) {
			addColumns(f, alias, operand)
		}
		return
	}
	t := asTest(term)
	for _, column := range [...]sqlir.Expr{t.x, t.y} {
		if !sqlir.IsRefTo(column, alias) || othersUse(term, column, alias) {
			continue
		}
		name := column.(*sqlir.Ref).Column.Name
		switch {
		case t.index == sqlir.IndexEqual && !slices.Contains(f.Equal, name):
			f.Equal = append(f.Equal, name)
		case t.index == sqlir.IndexRange && !slices.Contains(f.Range, name):
			f.Range = append(f.Range, name)
		}
	}
}

// othersUse reports whether another operand of term than column uses the same row, which no index can help with.
func othersUse(term, column sqlir.Expr, alias *sqlir.Alias) bool {
	for operand := range sqlir.Operands(term) {
		if operand != column && sqlir.UsesAlias(operand, alias) {
			return true
		}
	}
	return false
}

// A test compares x with y, or with something that is not one expression if y is nil.
type test struct {
	x, y  sqlir.Expr
	index sqlir.IndexUse
}

// asTest returns e as a test, or the zero test if it is none.
func asTest(e sqlir.Expr) test {
	switch e := e.(type) {
	case *sqlir.CompareExpr:
		return test{x: e.X, y: e.Y, index: indexFor(e.Op)}
	case *sqlir.SameExpr:
		return test{x: e.X, y: e.Y, index: sqlir.IndexEqual}
	case *sqlir.InExpr:
		return test{x: e.X, index: sqlir.IndexEqual}
	case *sqlir.InListExpr:
		return test{x: e.X, index: sqlir.IndexEqual}
	case *sqlir.IsNullExpr:
		return test{x: e.X, index: sqlir.IndexEqual}
	case *sqlir.Call:
		if e.Form.Index != sqlir.NoIndex {
			return test{x: e.Args[0], index: e.Form.Index}
		}
	}
	return test{}
}

func indexFor(op sqlir.CompareOp) sqlir.IndexUse {
	switch op {
	case sqlir.Equals:
		return sqlir.IndexEqual
	case sqlir.Differs:
		return sqlir.NoIndex
	}
	return sqlir.IndexRange
}
