// Package sqlcheck verifies that a tree of SQL is well formed. Tests run it after
// binding and after every rewrite, so that a fault is caught where it is made, and
// not as wrong rows. It checks:
//
//   - Scopes. Each reference is to a visible alias, and to a column that it has. No
//     alias hides another. A finished statement has only the outer references in
//     derived tables that its dialect allows.
//   - Types. Conditions are bool. Operands agree, and so do the columns of the parts
//     of a set operation, and each column with its value and its references.
//   - Placement. Aggregates and windows stand only where SQL allows. Outside
//     its aggregates, a grouped SELECT uses only its keys.
//   - Notes. A rewrite of a filter keeps them.
package sqlcheck

import (
	"errors"
	"fmt"
	"slices"

	"github.com/linqvet/linqvet/translate/internal/dialect"
	"github.com/linqvet/linqvet/translate/internal/sqlir"
)

// Bound checks a statement as the binder gives it, where a derived table may use any source before or around it.
func Bound(q sqlir.Query) error { return new(checker).run(q) }

// Finished checks a statement that is about to be printed, for an engine that allows so much.
func Finished(q sqlir.Query, allowed dialect.Queries) error {
	return (&checker{allowed: &allowed}).run(q)
}

// Rewrite checks what a rewrite made of a query, which may be a part of a statement.
// That may use only the outer columns that the query used, and may not have fewer columns.
func Rewrite(before, after sqlir.Query) error {
	if after.Width() < before.Width() {
		return errors.New("a column is lost")
	}
	return (&checker{isPart: true, outer: sqlir.FreeRefsIn(before)}).run(after)
}

// maxSteps bounds the work on a tree that shares its subqueries.
const maxSteps = 5_000_000

type checker struct {
	allowed *dialect.Queries // nil until the statement is finished
	isPart  bool             // what encloses the query is not in sight,
	outer   []*sqlir.Ref     // but it has these columns

	scopes []*scope // the innermost last
	named  []sqlir.NamedQuery
	steps  int
	err    error // the first
}

// A scope is a SELECT, and which part of it is being checked.
type scope struct {
	query   *sqlir.Select
	visible int            // how many of its sources
	derived *sqlir.Derived // the derived table that is being checked, if any
	clause  clause
}

// A clause says what may stand in some part of a SELECT.
type clause struct {
	name       string
	seesGroups bool // aggregates may stand here, and columns only as keys
	windows    bool
}

func (c *checker) run(q sqlir.Query) error {
	c.query(q, sqlir.AtRoot)
	return c.err
}

func (c *checker) errorf(format string, args ...any) {
	if c.err == nil {
		c.err = fmt.Errorf(format, args...)
	}
}

func (c *checker) query(q sqlir.Query, place sqlir.Place) {
	switch q := q.(type) {
	case *sqlir.Select:
		c.oneSelect(q, place)
	case *sqlir.SetOp:
		c.setOp(q)
	case *sqlir.With:
		depth := len(c.named)
		for _, named := range q.Named {
			c.query(named.Query, sqlir.InWith)
			c.named = append(c.named, named)
		}
		c.query(q.Body, place)
		c.named = c.named[:depth]
	}
}

func (c *checker) setOp(set *sqlir.SetOp) {
	for _, part := range set.Parts {
		c.oneSelect(part, sqlir.InSetOp)
		if part.Width() != set.Width() {
			c.errorf("a part of %s has %d columns, and not %d", set.Op, part.Width(), set.Width())
			return
		}
		for i, column := range set.Columns {
			c.agree("a column of "+set.Op.String(), column.Type, part.Columns[i].Value.Type())
		}
	}
	if set.Op == sqlir.Recursion {
		c.recursion(set)
	}
	for _, key := range set.Order {
		if position, ok := key.Expr.(*sqlir.Position); !ok || position.Index >= set.Width() {
			c.errorf("%s is sorted by what is not one of its columns", set.Op)
		}
	}
	c.counts(set.Paging)
}

func (c *checker) recursion(set *sqlir.SetOp) {
	sameName := func(a, b *sqlir.Column) bool { return a.Name == b.Name }
	for _, step := range set.Parts[1:] {
		if !step.IsPlain() || len(step.From) == 0 || !slices.EqualFunc(step.From[0].ListedColumns(), set.Columns, sameName) {
			c.errorf("a step of a recursion does more than to join, filter and project the rows that are reached")
		}
	}
}

func (c *checker) oneSelect(s *sqlir.Select, place sqlir.Place) {
	if place == sqlir.InSetOp && (s.IsLimited() || len(s.Order) > 0) {
		c.errorf("a part of a set operation is sorted or paged")
	}
	if !s.Grouped && len(s.GroupBy)+len(s.Having) > 0 {
		c.errorf("a SELECT that is not grouped has GROUP BY or HAVING")
	}
	here := &scope{query: s}
	c.scopes = append(c.scopes, here)
	for i := range s.From {
		c.source(here, i)
	}

	here.clause = clause{name: "WHERE"}
	c.conditions(s.Where)
	here.clause = clause{name: "GROUP BY"}
	for _, key := range s.GroupBy {
		c.expr(key)
	}
	here.clause = clause{name: "HAVING", seesGroups: true}
	c.conditions(s.Having)

	here.clause = clause{name: "a column", seesGroups: s.Grouped, windows: true}
	for i, column := range s.Columns {
		c.expr(column.Value)
		c.agree("column "+column.Column.Name, column.Column.Type, column.Value.Type())
		if slices.ContainsFunc(s.Columns[:i], func(other sqlir.Output) bool { return other.Column.Name == column.Column.Name }) {
			c.errorf("two columns are named %s", column.Column.Name)
		}
	}
	here.clause.name = "ORDER BY"
	for _, key := range s.Order {
		c.expr(key.Expr)
	}
	c.counts(s.Paging)
	c.scopes = c.scopes[:len(c.scopes)-1]
}

func (c *checker) source(here *scope, i int) {
	source := here.query.From[i]
	if _, hidden := c.resolve(source.Alias); hidden >= 0 {
		c.errorf("an alias is declared twice")
	}
	if i == 0 && (source.Join != sqlir.InnerJoin || len(source.On) > 0) {
		c.errorf("the first source is joined to nothing")
	}
	here.clause = clause{name: "FROM"}
	switch rows := source.Rows.(type) {
	case *sqlir.Derived:
		here.derived = rows
		c.query(rows.Query, sqlir.InFrom)
		here.derived = nil
	case *sqlir.FunctionRows:
		c.expr(rows.Call)
	case *sqlir.NamedRows:
		if c.namedQuery(rows.Name) == nil && !c.isPart {
			c.errorf("no WITH names %s", rows.Name.Suggested)
		}
	}
	here.visible = i + 1
	here.clause = clause{name: "ON"}
	c.conditions(source.On)
}

func (c *checker) conditions(terms []sqlir.Expr) {
	for _, term := range terms {
		c.expr(term)
		c.isBool(term)
	}
}

func (c *checker) counts(page sqlir.Paging) {
	for _, count := range []sqlir.Expr{page.Limit, page.Offset} {
		if count != nil && (count.Kind() != sqlir.KindInt || !sqlir.IsConstant(count)) {
			c.errorf("a LIMIT or OFFSET is not a constant integer")
		}
	}
}

func (c *checker) expr(e sqlir.Expr) {
	c.steps++
	if c.steps > maxSteps {
		panic(sqlir.TooLarge{})
	}
	if e.Size() == 0 {
		c.errorf("a %T was not made by package sqlir", e)
		return
	}
	c.types(e)

	here := c.scopes[len(c.scopes)-1]
	around := here.clause
	here.clause = c.clauseInside(e, here)
	if ref, ok := e.(*sqlir.Ref); ok {
		c.ref(ref)
	}
	for operand := range sqlir.Operands(e) {
		c.expr(operand)
	}
	if query, place := sqlir.Subquery(e); query != nil {
		c.query(query, place)
	}
	here.clause = around
}

// clauseInside checks that e may stand where it does, and returns what may stand in it.
func (c *checker) clauseInside(e sqlir.Expr, here *scope) clause {
	switch e.(type) {
	case *sqlir.Position:
		c.errorf("a position stands outside the ORDER BY of a set operation")
	case *sqlir.Aggregate:
		if !here.clause.seesGroups {
			c.errorf("an aggregate stands in %s, which sees no groups", here.clause.name)
		}
		if !c.isPart && here.query.UsesOuter(e) && !here.query.UsesOwn(e) {
			c.errorf("an aggregate uses only outer columns, and so belongs to the outer query")
		}
		return clause{name: "an aggregate"}
	case *sqlir.Window:
		if !here.clause.windows {
			c.errorf("a window function stands in %s", here.clause.name)
		}
		return clause{name: "a window function", seesGroups: here.clause.seesGroups}
	}
	if here.clause.seesGroups && sqlir.Among(here.query.GroupBy, e) {
		return clause{name: "a key"}
	}
	return here.clause
}
