package format

import (
	"go/token"
	"slices"
	"strconv"

	"github.com/linqvet/linqvet/internal/base/gosrc"
	"github.com/linqvet/linqvet/internal/base/plan"
	"github.com/linqvet/linqvet/translate/internal/dialect"
	"github.com/linqvet/linqvet/translate/internal/sqlir"
	"github.com/linqvet/linqvet/translate/tree"
)

// Select formats a query.
func Select(s *sqlir.Select, d *dialect.Dialect) Result {
	w := newWriter(d)
	w.settings(s)
	keyword := "WITH "
	for _, shared := range s.With {
		w.write(keyword, shared.Table, " AS ")
		w.nested(shared.Select, shared.Select.Columns)
		w.line()
		keyword = ", "
	}
	w.query(s, s.Columns)
	return w.result()
}

// settings begins the statement that holds s.
func (w *writer) settings(s *sqlir.Select) {
	if w.d.Settings != nil {
		var before string
		before, w.hint = w.d.Settings(s)
		w.write(before)
		w.column = 0
	}
}

// query prints s, with the columns named as names has them; nil leaves them unnamed.
func (w *writer) query(s *sqlir.Select, names []*sqlir.Column) {
	w.name(s)
	w.Notes |= s.Notes
	for i, part := range s.Parts {
		if i > 0 {
			w.line(s.SetOp)
			w.line()
			w.query(part, nil)
		} else {
			w.query(part, s.Columns)
		}
	}
	if s.SetOp == "" {
		names = w.columns(s, names)
		w.from(s)
		w.conditions(w.newline(0)+"WHERE ", s.Where)
		if len(s.GroupBy) > 0 {
			w.line("GROUP BY ")
			w.exprs(s.GroupBy)
		}
		w.conditions(w.newline(0)+"HAVING ", s.Having)
		w.noteFilters(s)
	}
	w.order(w.newline(0)+"ORDER BY ", s.Order, func(e *sqlir.Expr) {
		i := slices.IndexFunc(s.Columns, func(c *sqlir.Column) bool { return c.Expr == e || s.SetOp == "" && sqlir.Equal(c.Expr, e) })
		if i >= 0 && s.SetOp != "" { // SQLite would look a name up in the tables of the parts
			w.write(strconv.Itoa(i + 1))
		} else if i >= 0 && e.Op != sqlir.OpRef && names != nil {
			w.write(w.d.Identifier(names[i].Name))
		} else {
			w.expr(e, sqlir.PrecNone)
		}
	})
	w.page(s)
}

func (w *writer) columns(s *sqlir.Select, names []*sqlir.Column) []*sqlir.Column {
	w.write("SELECT ", w.hint)
	if w.hint = ""; s.Distinct {
		w.write("DISTINCT ")
	}
	if len(s.Columns) == 0 {
		w.write("1")
	}
	if len(s.Order) > 0 {
		names = s.Columns
	}
	w.depth++
	for i, c := range s.Columns {
		switch large := c.Expr.Has(sqlir.HasSubquery|sqlir.HasDynamic) || c.Expr.Size > 6; {
		case i == 0:
		case large || w.column > lineWidth:
			w.write(",")
			w.line()
		default:
			w.write(", ")
		}
		w.value(c.Expr)
		if names != nil && (c.Expr.Op != sqlir.OpRef || c.Expr.Column.Name != names[i].Name) {
			w.write(" AS ", w.d.Identifier(names[i].Name))
		}
	}
	w.depth--
	return names
}

func (w *writer) nested(s *sqlir.Select, names []*sqlir.Column) {
	w.write("(")
	w.depth++
	w.line()
	w.query(s, names)
	w.depth--
	w.line(")")
}

func (w *writer) from(s *sqlir.Select) {
	if len(s.From) == 0 && len(s.Where) > 0 && w.d.NoTable != "" {
		w.line("FROM ", w.d.NoTable)
	}
	for i, source := range s.From {
		switch {
		case i == 0:
			w.line("FROM ")
		case source.Left:
			w.line("LEFT JOIN ")
		case len(source.On) > 0:
			w.line("JOIN ")
		default:
			w.line(w.d.CrossJoin, " ")
		}
		w.source(source)
		on := source.On
		if source.Left && !slices.ContainsFunc(on, isStatic) {
			on = append([]*sqlir.Expr{sqlir.True}, on...)
		}
		w.conditions(" ON ", on)
	}
}

func (w *writer) source(source *sqlir.Source) {
	switch {
	case source.Select != nil:
		if source.Lateral {
			w.write("LATERAL ")
		}
		w.nested(source.Select, source.Select.Columns)
	case source.Rows != nil:
		w.expr(source.Rows, sqlir.PrecNone)
	default:
		w.write(w.d.Identifier(source.Table))
	}
	if alias := w.aliases[source]; alias != w.d.Identifier(source.Table) {
		w.write(" AS ", alias)
	}
}

func isStatic(e *sqlir.Expr) bool { return e.Op != sqlir.OpWhen && e.Op != sqlir.OpEach }

// conditions prints a conjunction after keyword. What is always there comes first.
func (w *writer) conditions(keyword string, terms []*sqlir.Expr) {
	if len(terms) == 0 {
		return
	}
	least := sqlir.PrecAnd
	if len(terms) == 1 && terms[0].Op != sqlir.OpEach {
		least = sqlir.PrecNone
	}
	w.list(keyword, w.newline(1)+"AND ", slices.ContainsFunc(terms, isStatic), func(separate func()) {
		var print func(e *sqlir.Expr)
		print = func(e *sqlir.Expr) {
			switch e.Op {
			case sqlir.OpWhen:
				w.when(e.Guards[0], func() { print(e.Args[0]) })
			case sqlir.OpEach:
				w.each(e.Loop, func() {
					for _, arg := range e.Args {
						print(arg)
					}
				})
			default:
				separate()
				w.depth++
				w.expr(e, least)
				w.depth--
			}
		}
		for _, static := range []bool{true, false} {
			for _, term := range terms {
				if isStatic(term) == static {
					print(term)
				}
			}
		}
	})
}

// order prints keys after keyword. A constant sorts nothing, and a number would be taken for a column's position.
func (w *writer) order(keyword string, keys []sqlir.Key, print func(*sqlir.Expr)) {
	keys = slices.DeleteFunc(slices.Clone(keys), func(k sqlir.Key) bool { return k.Expr.Size > 0 && k.Expr.IsConstant() && k.Expr.Op != sqlir.OpForm })
	if len(keys) == 0 {
		return
	}
	next := ", "
	if slices.ContainsFunc(keys, func(k sqlir.Key) bool { return !k.IsStatic() }) {
		next = "," + w.newline(1)
	}
	w.list(keyword, next, keys[0].IsStatic(), func(separate func()) {
		for len(keys) > 0 {
			n := 1
			for n < len(keys) && keys[0].Loop != nil && keys[n].Loop == keys[0].Loop {
				n++
			}
			w.each(keys[0].Loop, func() {
				for _, k := range keys[:n] {
					w.when(k.Guard, func() { separate(); print(k.Expr); w.direction(k) })
				}
			})
			keys = keys[n:]
		}
	})
}

func (w *writer) direction(k sqlir.Key) {
	switch explicit := k.Nullable && w.d.NullsLast; {
	case k.Desc && explicit:
		w.write(" DESC NULLS LAST")
	case k.Desc:
		w.write(" DESC")
	case explicit:
		w.write(" NULLS FIRST")
	}
}

// guarded splits a count of rows from the guard that it may have.
func guarded(e *sqlir.Expr) (tree.Guard, *sqlir.Expr) {
	if e != nil && e.Op == sqlir.OpWhen {
		return e.Guards[0], e.Args[0]
	}
	return tree.Guard{}, e
}

func (w *writer) page(s *sqlir.Select) {
	limited, limit := guarded(s.Limit)
	skips, offset := guarded(s.Offset)
	clause := func(keyword string, count *sqlir.Expr) {
		if count != nil {
			w.line(keyword)
			w.bare(count)
		}
	}
	none := sqlir.Literal(sqlir.Int, w.d.NoLimit)
	switch {
	case offset == nil || w.d.NoLimit == "" || limit != nil && (limited.Cond == nil || sameGuard(limited, skips)):
		w.when(limited, func() { clause("LIMIT ", limit) })
	case limit == nil:
		w.when(tree.Guard{Cond: skips.Cond}, func() { clause("LIMIT ", none) })
	default:
		var either tree.Guard
		if skips.Cond != nil {
			either.Cond = tree.Test(limited.Cond, token.LOR, skips.Cond)
		}
		w.when(either, func() {
			clause("LIMIT ", sqlir.Choose([]tree.Guard{limited, sqlir.Otherwise}, []*sqlir.Expr{limit, none}))
		})
	}
	w.when(skips, func() { clause("OFFSET ", offset) })
}

func sameGuard(g, h tree.Guard) bool {
	variables := func(e tree.Expr) (vars []*tree.Var) {
		tree.Inspect(e, func(e tree.Expr) bool {
			if ref, ok := e.(*tree.Ref); ok {
				vars = append(vars, ref.Var)
			}
			return true
		})
		return vars
	}
	var p gosrc.Printer
	return h.Cond != nil && p.Print(g.Cond) == p.Print(h.Cond) && slices.Equal(variables(g.Cond), variables(h.Cond))
}

// noteFilters records the columns by which s picks rows of its tables.
func (w *writer) noteFilters(s *sqlir.Select) {
	terms := s.Where
	for _, source := range s.From {
		terms = append(slices.Clip(terms), source.On...)
	}
	for _, source := range s.From {
		if source.Table == "" || source.Shared || len(terms) == 0 {
			continue
		}
		f := plan.Filter{Table: source.Table, Alias: w.aliases[source]}
		for _, term := range terms {
			addFilter(&f, source, term)
		}
		if f.Equal != nil || f.Range != nil {
			w.Filters = append(w.Filters, f)
		}
	}
}

func addFilter(f *plan.Filter, source *sqlir.Source, e *sqlir.Expr) {
	list, operands := &f.Equal, e.Args
	switch e.Op {
	case sqlir.OpAnd, sqlir.OpWhen, sqlir.OpEach, sqlir.OpChoose:
		for _, arg := range e.Args {
			addFilter(f, source, arg)
		}
		return
	case sqlir.OpCompare:
		if e.Text == "<>" {
			return
		} else if e.Text != "=" {
			list = &f.Range
		}
	case sqlir.OpForm:
		indexable, equal := dialect.Indexable(e.Form)
		if operands = e.Args[:min(1, len(e.Args))]; !indexable {
			return
		} else if !equal {
			list = &f.Range
		}
	case sqlir.OpSame, sqlir.OpIn, sqlir.OpInList, sqlir.OpIsNull:
	default:
		return
	}
	for _, column := range operands {
		other := func(arg *sqlir.Expr) bool {
			return arg != column && slices.ContainsFunc(sqlir.FreeRefs(arg), func(ref *sqlir.Expr) bool { return ref.Source == source })
		}
		if column.Op == sqlir.OpRef && column.Source == source && !slices.ContainsFunc(e.Args, other) && !slices.Contains(*list, column.Column.Name) {
			*list = append(*list, column.Column.Name)
		}
	}
}
