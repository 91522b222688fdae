package bind

import (
	"slices"

	"github.com/linqvet/linqvet/translate/internal/sqlir"
	"github.com/linqvet/linqvet/translate/tree"
)

// A draft is a SELECT that can still change, and above all gain columns.
type draft struct {
	columns sqlir.OutputList
	from    []*source
	where   []sqlir.Expr
	grouped bool
	groupBy []sqlir.Expr
	paging  sqlir.Paging
	notes   sqlir.Notes
}

// A source is an item of the FROM clause of a draft.
type source struct {
	alias sqlir.Alias
	rows  rowsDraft
	join  sqlir.JoinKind
	on    []sqlir.Expr

	rowType *tree.Type // what one of its rows is in Go, or nil
}

// A rowsDraft is what a source reads: a *draft, *setDraft, *tableDraft, listRows or *reachedRows.
type rowsDraft interface {
	relation() sqlir.Relation
}

// A setDraft is a set operation on two drafts.
type setDraft struct {
	op          sqlir.SetOperator
	left, right *draft
	columns     []*sqlir.Column
}

// A tableDraft is a table, with the columns that have been asked for.
type tableDraft struct {
	name    sqlir.TableName
	columns []*sqlir.Column
	unique  [][]string
	lock    sqlir.Lock
}

// listRows are the rows of a list or of a user's SELECT, whose columns are all known from the start.
type listRows struct{ rows *sqlir.FunctionRows }

func (d *draft) relation() sqlir.Relation { return &sqlir.Derived{Query: d.freeze()} }

func (s *setDraft) relation() sqlir.Relation {
	parts := []*sqlir.Select{s.left.freeze(), s.right.freeze()}
	return &sqlir.Derived{Query: &sqlir.SetOp{Op: s.op, Parts: parts, Columns: slices.Clip(s.columns)}}
}

func (t *tableDraft) relation() sqlir.Relation {
	return &sqlir.Table{Name: t.name, Columns: slices.Clip(t.columns), Unique: t.unique, Lock: t.lock}
}

func (l listRows) relation() sqlir.Relation { return l.rows }

// freeze returns d as it is now. A column that is declared later, on d or on a draft inside it, is not in the result.
func (d *draft) freeze() *sqlir.Select {
	from := make([]sqlir.Source, len(d.from))
	for i, s := range d.from {
		from[i] = sqlir.Source{Alias: &s.alias, Rows: s.rows.relation(), Join: s.join, On: s.on}
	}
	return &sqlir.Select{
		Columns: d.columns.Outputs(),
		From:    from,
		Where:   d.where,
		Grouped: d.grouped,
		GroupBy: slices.Clip(d.groupBy),
		Paging:  d.paging,
		Notes:   d.notes,
	}
}

// selecting returns s with value as its only column.
func selecting(s *sqlir.Select, name string, value sqlir.Expr) *sqlir.Select {
	var columns sqlir.OutputList
	columns.Add(name, value)
	out := *s
	out.Columns = columns.Outputs()
	return &out
}

// newSource returns a source that reads rows.
func (b *binder) newSource(rows rowsDraft) *source {
	s := &source{alias: sqlir.Alias{Serial: len(b.sources) + 1}, rows: rows}
	b.sources = append(b.sources, s)
	return s
}

// reading returns a draft that has only the one source.
func reading(s *source) *draft { return &draft{from: []*source{s}} }

// groupsOf returns a draft that groups the rows of one source: as a whole, until it is given keys.
func groupsOf(s *source) *draft { return &draft{from: []*source{s}, grouped: true} }

// ref returns a reference to a column of s.
func (s *source) ref(column *sqlir.Column) sqlir.Expr {
	return sqlir.Source{Alias: &s.alias, Join: s.join}.Ref(column)
}

// inner returns the draft that s reads.
func (s *source) inner() *draft { return s.rows.(*draft) }

// declare makes e a column of the draft that s reads, unless it is one, and returns a reference to it.
func (s *source) declare(name string, e sqlir.Expr) sqlir.Expr {
	return s.ref(s.inner().columns.Declare(name, e))
}

// has reports whether e is a column of s.
func (s *source) has(e sqlir.Expr) bool { return sqlir.IsRefTo(e, &s.alias) }

// owns reports whether ref is to a source of d.
func (d *draft) owns(ref *sqlir.Ref) bool {
	return slices.ContainsFunc(d.from, func(s *source) bool { return ref.Alias == &s.alias })
}

// decides reports whether the value of e depends on the rows of d.
func (d *draft) decides(e sqlir.Expr) bool {
	if ref, ok := e.(*sqlir.Ref); ok {
		return d.owns(ref)
	}
	return e.Has(sqlir.HasAggregate|sqlir.HasWindow) || sqlir.UsesAny(e, d.owns)
}

// expose returns e, an expression of the draft that s reads, for use outside it.
// What does not depend on that draft's rows needs no column. With no name, a reference keeps its own.
func (s *source) expose(name string, e sqlir.Expr) sqlir.Expr {
	if !s.inner().decides(e) {
		return e
	}
	// The column under a null test is mostly needed anyway. Under a left join the test itself must become NULL.
	if tested := sqlir.TestedForNotNull(e); sqlir.IsRef(tested) && s.join != sqlir.LeftJoin {
		return sqlir.NotNull(s.declare(name, tested))
	}
	column, _ := s.inner().columns.DeclareAs(name, e)
	return s.ref(column)
}
