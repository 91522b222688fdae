package format

import (
	"slices"
	"strings"

	"github.com/linqvet/linqvet/translate/internal/sqlir"
)

const (
	// lineWidth is where a list of columns breaks.
	lineWidth = 72

	// maxInlineColumn is the most nodes in a column that does not start a line.
	maxInlineColumn = 6
)

// query prints q. Its columns are named as those of names are, or not at all if that is nil.
func (w *writer) query(q, names sqlir.Query) {
	w.aliases.nameSources(q)
	switch q := q.(type) {
	case *sqlir.Select:
		w.oneSelect(q, names)
	case *sqlir.SetOp:
		if q.Op == sqlir.Recursion {
			w.recursion(q)
		} else {
			w.setOp(q)
		}
	case *sqlir.With:
		w.with(q.Named)
		w.query(q.Body, names)
	}
}

// with prints a WITH clause, and starts the line after it.
func (w *writer) with(queries []sqlir.NamedQuery) {
	hint := w.hint // it is for the SELECT after the clause
	w.hint = ""
	keyword := "WITH "
	if slices.ContainsFunc(queries, func(named sqlir.NamedQuery) bool { return sqlir.AsRecursion(named.Query) != nil }) {
		keyword = "WITH RECURSIVE "
	}
	for _, named := range queries {
		name := w.aliases.query(named.Name)
		w.write(keyword, name, " AS ")
		w.indented(func() { w.namedQuery(name, named.Query) })
		keyword = ", "
	}
	w.line()
	w.hint = hint
}

func (w *writer) namedQuery(name string, q sqlir.Query) {
	set := sqlir.AsRecursion(q)
	if set == nil {
		w.query(q, q)
		return
	}
	outer := w.reached
	w.reached = name
	w.setOp(set)
	w.reached = outer
}

// recursion prints one that stands in FROM, with a WITH clause of its own.
func (w *writer) recursion(set *sqlir.SetOp) {
	name := &sqlir.QueryName{Suggested: sqlir.RecursionName}
	w.with([]sqlir.NamedQuery{{Name: name, Query: set}})
	w.countSelects(1)
	w.write("SELECT * FROM ", w.aliases.query(name))
}

// nested prints a query in parentheses, on lines of its own.
func (w *writer) nested(q, names sqlir.Query) { w.indented(func() { w.query(q, names) }) }

func (w *writer) indented(print func()) {
	w.write("(")
	w.depth++
	w.line()
	print()
	w.depth--
	w.line(")")
}

func (w *writer) setOp(set *sqlir.SetOp) {
	w.result.Notes |= set.Notes
	w.part(set.Parts[0], set)
	for _, part := range set.Parts[1:] {
		w.line(set.Op.String())
		w.line()
		w.part(part, nil)
	}
	w.order(w.newline(0)+"ORDER BY ", set.Order, w.plain)
	w.page(set.Paging)
}

// part prints a part of a set operation. Without parentheses, a lock would seem to be for the whole.
func (w *writer) part(s *sqlir.Select, names sqlir.Query) {
	if w.dialect.Writes.Locks[s.Lock()] == "" {
		w.query(s, names)
	} else {
		w.nested(s, names)
	}
}

func (w *writer) oneSelect(s *sqlir.Select, names sqlir.Query) {
	w.result.Notes |= s.Notes
	if len(s.Order) > 0 {
		names = s // a sort key may be one of the names
	}
	outerWindows := w.windows
	outerOutputs := w.outputs
	w.windows = w.nameWindows(s)
	w.countSelects(1)
	w.keyword("SELECT")
	if s.Distinct {
		w.write("DISTINCT ")
	}
	if s.HasWindow() {
		w.outputs = s.Columns
	}
	w.columns(s.Columns, names)
	w.from(s)
	w.where(s.Where)
	w.outputs = s.Columns
	if len(s.GroupBy) > 0 {
		w.line("GROUP BY ")
		w.exprs(s.GroupBy)
	}
	w.filter(w.newline(0)+"HAVING ", s.Having)
	w.windowClause()
	w.order(w.newline(0)+"ORDER BY ", s.Order, func(key sqlir.Expr) {
		if i := s.OutputIndex(key); i >= 0 && !sqlir.IsRef(key) {
			w.identifier(s.Column(i).Name)
		} else {
			w.plain(key)
		}
	})
	w.page(s.Paging)
	w.locks(s)
	w.windows = outerWindows
	w.outputs = outerOutputs
}

// locks prints the clauses that lock the rows of the tables of s.
func (w *writer) locks(s *sqlir.Select) {
	writes := &w.dialect.Writes
	if writes.Locks == nil || s.Lock() == sqlir.NoLock {
		return
	}
	if len(s.From) == 1 || !writes.NamesLocks {
		w.lock(s.Lock(), "")
		return
	}
	for _, source := range s.From {
		if source.Lock() != sqlir.NoLock {
			w.lock(source.Lock(), " OF "+w.aliases.of(source.Alias))
		}
	}
}

func (w *writer) lock(lock sqlir.Lock, tables string) {
	w.line(w.dialect.Writes.Locks[lock], tables)
	if lock == sqlir.SkipLock {
		w.write(" SKIP LOCKED")
	}
}

func (w *writer) columns(columns []sqlir.Output, names sqlir.Query) {
	if len(columns) == 0 {
		w.write("1")
	}
	w.depth++
	for i, column := range columns {
		if i > 0 {
			w.commaBefore(column.Value)
		}
		w.resultValue(column.Value)
		if names != nil && !isNamed(column.Value, names.Column(i).Name) {
			w.write(" AS ")
			w.identifier(names.Column(i).Name)
		}
	}
	w.depth--
}

func (w *writer) commaBefore(value sqlir.Expr) {
	isLarge := value.Has(sqlir.HasSubquery|sqlir.HasDynamic|sqlir.HasWindow) || value.Size() > maxInlineColumn
	if isLarge || w.column > lineWidth {
		w.write(",")
		w.line()
	} else {
		w.write(", ")
	}
}

// isNamed reports whether a column with that value gets the name without an AS.
func isNamed(value sqlir.Expr, name string) bool {
	ref, ok := value.(*sqlir.Ref)
	return ok && ref.Column.Name == name
}

func (w *writer) from(s *sqlir.Select) {
	syntax := &w.dialect.Syntax
	if len(s.From) == 0 && len(s.Where) > 0 && syntax.NoTable != "" {
		w.line("FROM ", syntax.NoTable)
	}
	for i, source := range s.From {
		on := source.On
		switch {
		case i == 0:
			w.line("FROM ")
		case source.Join == sqlir.LeftJoin:
			w.line("LEFT JOIN ")
			if !slices.ContainsFunc(on, isAlwaysThere) { // it cannot do without an ON
				on = append([]sqlir.Expr{sqlir.True}, on...)
			}
		case len(on) > 0:
			w.line("JOIN ")
		default:
			w.line(syntax.CrossJoin, " ")
		}
		w.source(source)
		w.filter(" ON ", on)
	}
}

func (w *writer) source(source sqlir.Source) {
	var name string
	switch rows := source.Rows.(type) {
	case *sqlir.Table:
		name = w.dialect.TableName(rows.Name)
		w.write(name)
	case *sqlir.NamedRows:
		name = w.aliases.query(rows.Name)
		w.write(name)
	case *sqlir.Reached:
		name = w.reached
		w.write(name)
	case *sqlir.FunctionRows:
		if rows.IsSelect && rows.Call.Has(sqlir.HasRef) && w.dialect.Queries.Lateral {
			w.write("LATERAL ")
		}
		w.plain(rows.Call)
	case *sqlir.Derived:
		if rows.Lateral {
			w.write("LATERAL ")
		}
		w.nested(rows.Query, rows.Query)
	}
	if alias := w.aliases.of(source.Alias); alias != name && source.Alias != w.aliases.lone {
		w.write(" AS ", alias)
	}
	if function, ok := source.Rows.(*sqlir.FunctionRows); ok && function.Renames {
		var names []string
		for _, column := range function.Columns {
			names = append(names, column.Name)
		}
		w.write(" (", strings.Join(identifiers(names, w.dialect), ", "), ")")
	}
}
