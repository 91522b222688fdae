package change

import (
	"errors"
	"slices"

	"github.com/linqvet/linqvet/translate/internal/dialect"
	"github.com/linqvet/linqvet/translate/internal/sqlir"
)

// ErrReadsOwnTable says that the lambda of a Merge has a subquery on its table. In memory that
// would see the rows before it, which an engine's one statement may not.
var ErrReadsOwnTable = errors.New("reads its own table")

// Why one engine cannot take the lambda of a Merge. Each goes on from "on ENGINE this Merge".
var (
	errReadsAssigned = errors.New("makes two columns depend on each other, and an INSERT assigns one at a time; use InsertNew, and then Update")
	errHasSubquery   = errors.New("has a subquery that an INSERT cannot take; compute that value before the Merge, or use InsertNew and then Update")
)

// Merge completes a conflict. rows gives the new values, and its two sources are the stored and the proposed row.
func Merge(conflict *sqlir.Conflict, c *sqlir.Change, rows *sqlir.Select, d *dialect.Dialect) error {
	p := newPlanner(c, rows, d)
	if len(rows.From) != 2 || !p.isTable(rows.From[0]) {
		return errHasSubquery
	}
	conflict.Stored = rows.From[0].Alias
	conflict.Proposed = rows.From[1].Alias
	p.proposed = conflict.Proposed
	usesProposedInSubquery := func(column sqlir.Output) bool {
		return sqlir.Contains(column.Value, func(e sqlir.Expr) bool { return isSubquery(e) && sqlir.UsesAlias(e, conflict.Proposed) })
	}
	set, ok := p.safeOrder()
	switch {
	case p.valuesReadTable():
		return ErrReadsOwnTable
	case !ok:
		return errReadsAssigned
	case d.Avoids(dialect.ProposedInSubquery) && slices.ContainsFunc(rows.Columns, usesProposedInSubquery):
		return errHasSubquery
	}
	conflict.Set = p.assignments(set, p.valueAt)
	conflict.Where = rows.Where
	return nil
}

// isSubquery reports whether e itself is a subquery, or a form that has one.
func isSubquery(e sqlir.Expr) bool {
	if call, ok := e.(*sqlir.Call); ok {
		return call.Form.Selects > 0
	}
	query, _ := sqlir.Subquery(e)
	return query != nil
}

// Inserted returns the query that gives the values of c for each of rows, in order, and its settings.
func Inserted(c *sqlir.Change, rows sqlir.Query, d *dialect.Dialect) (sqlir.Query, sqlir.Settings) {
	s, isSelect := rows.(*sqlir.Select)
	hasConstant := slices.ContainsFunc(c.Set, func(v sqlir.NewValue) bool { return v.Constant != nil })
	if !hasConstant && rows.Width() == len(c.Set) {
		return rows, d.Settings(rows, c.Generated...)
	}
	if !isSelect || s.Distinct { // there a constant would get a type of its own, and not that of its column
		source := sqlir.DerivedFrom(rows)
		s = &sqlir.Select{From: []sqlir.Source{source}}
		for i := range rows.Width() {
			s.Columns = append(s.Columns, sqlir.NewOutput(rows.Column(i).Name, source.Ref(rows.Column(i))))
		}
	}
	p := newPlanner(c, s, d)
	out := *s
	out.Columns = nil
	for _, assignment := range p.assignments(c.Set, p.valueAt) {
		out.Columns = append(out.Columns, sqlir.NewOutput(assignment.Column, assignment.Value))
	}
	return &out, p.settings()
}
