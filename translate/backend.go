package translate

import (
	"fmt"
	"slices"

	"github.com/linqvet/linqvet/internal/base/plan"
	"github.com/linqvet/linqvet/translate/internal/bind"
	"github.com/linqvet/linqvet/translate/internal/change"
	"github.com/linqvet/linqvet/translate/internal/dialect"
	"github.com/linqvet/linqvet/translate/internal/format"
	"github.com/linqvet/linqvet/translate/internal/indexuse"
	"github.com/linqvet/linqvet/translate/internal/simplify"
	"github.com/linqvet/linqvet/translate/internal/sqlcheck"
	"github.com/linqvet/linqvet/translate/internal/sqlir"
)

// A backEnd runs the stages after binding.
type backEnd struct {
	dialect *dialect.Dialect
	opts    plan.Options
}

// finish simplifies, plans and prints a bound statement.
func (b backEnd) finish(bound *bind.Statement) (*plan.Statement, error) {
	s := &plan.Statement{
		Dialect:   b.dialect.Name,
		Op:        bound.Op,
		Projector: bound.Projector,
		Write:     bound.Write,
		Locks:     bound.Locks,
		InGo:      slices.Compact(bound.InGo),
	}
	for _, column := range bound.Real {
		s.Real = append(s.Real, column.Facts)
	}
	if b.dialect.Variant != "" {
		s.Real = append(s.Real, b.dialect.Variant)
	}
	for _, user := range bound.Selects {
		s.Selects = append(s.Selects, plan.UserSelect{
			Function: user.Function.Name, Decl: user.Function.Decl, Probe: format.Probe(user.Rows, b.dialect), Fields: user.Fields,
		})
	}
	stmt, err := b.plan(bound, s)
	if err != nil {
		return nil, err
	}
	printed := format.Statement(stmt, b.dialect)
	s.SQL = printed.Text
	s.Notes = append(s.Notes, b.dialect.NoteTexts(printed.Notes)...)
	s.Terms = append(s.Terms, printed.Terms...)
	s.Filters = append(s.Filters, indexuse.Filters(stmt, printed.Cases)...)
	if b.opts.Stages {
		sql := s.SQL.Preview().SQL
		s.Stages = map[string]string{"bound": sql, "sql": sql}
		if bound.Rows != nil {
			s.Stages["bound"] = b.naiveSQL(bound.Rows)
		}
	}
	if bound.Fallback != nil {
		s.Write.Fallback, err = b.finish(bound.Fallback)
	}
	return s, err
}

// plan returns the statement to send. It fills in what s says of its result, and of what runs beside it.
func (b backEnd) plan(bound *bind.Statement, s *plan.Statement) (sqlir.Statement, error) {
	if bound.Insert != nil {
		return b.insert(bound, s)
	}
	query := b.simplified(bound)
	if err := simplify.Fits(query, b.dialect); err != nil {
		return nil, err
	}
	if bound.Change == nil {
		s.Columns = query.Width()
		return b.read(query), nil
	}
	rows := change.Checked(query.(*sqlir.Select), b.dialect)
	if bound.ByKeys != nil {
		return b.inSteps(bound, rows, s)
	}
	s.Columns = len(bound.Change.Returning.Outputs)
	if count := change.Count(bound.Change, rows, b.dialect); count != nil {
		s.Write.Count = format.Statement(count, b.dialect).Text
	}
	return change.Plan(bound.Change, rows, b.dialect)
}

// inSteps is plan for a write that finds the keys of its rows in a statement of its own.
func (b backEnd) inSteps(bound *bind.Statement, rows *sqlir.Select, s *plan.Statement) (sqlir.Statement, error) {
	search := change.Find(bound.Change, rows, b.dialect)
	find := format.Statement(search.Find, b.dialect)
	s.Notes = b.dialect.NoteTexts(find.Notes)
	s.Terms = find.Terms
	s.Filters = indexuse.Filters(search.Find, find.Cases)
	s.Write.Steps = &plan.Steps{Find: find.Text, Rekeys: search.Rekeys, Deletes: bound.Change.Deletes, Whole: search.Whole}
	if bound.Reread != nil {
		s.Columns = bound.Reread.Width()
		s.Write.Steps.Reread = format.Statement(b.read(bound.Reread), b.dialect).Text
	}
	return change.Plan(bound.ByKeys.Change, b.simplified(bound.ByKeys).(*sqlir.Select), b.dialect)
}

// insert is plan for a write that adds rows.
func (b backEnd) insert(bound *bind.Statement, s *plan.Statement) (sqlir.Statement, error) {
	insert := bound.Insert
	if bound.Change != nil {
		rows := change.CheckedValues(b.simplified(bound), b.dialect)
		if err := simplify.Fits(rows, b.dialect); err != nil {
			return nil, err
		}
		if insert.Conflict == nil {
			insert.Rows, insert.Settings = change.Inserted(bound.Change, rows, b.dialect)
			return insert, nil
		}
		if err := change.Merge(insert.Conflict, bound.Change, rows.(*sqlir.Select), b.dialect); err != nil {
			return nil, err
		}
	}
	s.Columns = len(insert.Returning.Outputs)
	for _, assignment := range insert.Values {
		s.Write.Args = append(s.Write.Args, format.Arg(assignment.Value.(*sqlir.Param)))
	}
	if s.Write.Pieces != nil {
		format.InsertPieces(s.Write.Pieces, insert, b.dialect)
	} else {
		s.Write.Head = format.InsertHead(insert, b.dialect)
	}
	return insert, nil
}

func (b backEnd) read(q sqlir.Query) *sqlir.Read {
	return &sqlir.Read{Settings: b.dialect.Settings(q), Query: q}
}

func (b backEnd) simplified(bound *bind.Statement) sqlir.Query {
	opts := simplify.Options{Dialect: b.dialect, ForWrite: bound.Change != nil}
	if !b.opts.Check {
		return simplify.Query(bound.Rows, opts)
	}
	b.mustHold("binding", sqlcheck.Bound(bound.Rows))
	opts.Observe = b.checkStep
	query := simplify.Query(bound.Rows, opts)
	b.mustHold("all rewrites", sqlcheck.Finished(query, b.dialect.Queries))
	return query
}

func (b backEnd) checkStep(step simplify.Step) {
	b.mustHold(step.Rewrite, sqlcheck.Rewrite(step.Before, step.After))
	if step.OfFilter { // other rewrites drop unused columns, and rightly their notes
		b.mustHold(step.Rewrite, sqlcheck.KeepsNotes(step.Before, step.After))
	}
}

// mustHold turns a fault that the checker found after a stage into an internal finding.
func (b backEnd) mustHold(stage string, fault error) {
	if fault != nil {
		panic(fmt.Sprintf("after %s, for %s, %v", stage, b.dialect.Name, fault))
	}
}

// naiveSQL prints a query as the binder left it, which may be far larger than what it simplifies to.
func (b backEnd) naiveSQL(q sqlir.Query) (sql string) {
	defer func() {
		if r := recover(); r == (sqlir.TooLarge{}) {
			sql = "-- too large to show"
		} else if r != nil {
			panic(r)
		}
	}()
	return format.Numbered(b.read(q), b.dialect).Text.Preview().SQL
}
