package bind

import (
	"slices"
	"strings"

	"github.com/linqvet/linqvet/internal/base/finding"
	"github.com/linqvet/linqvet/internal/base/mapping"
	"github.com/linqvet/linqvet/translate/internal/sqlir"
	"github.com/linqvet/linqvet/translate/tree"
)

// terminal binds the clause that ends a subquery.
func (b *binder) terminal(r *rel, c *tree.Clause, env *env) value {
	switch c.Op {
	case tree.Any:
		return &scalar{c.Type, sqlir.Exists(b.wrap(r).sel)}
	case tree.Every:
		r = b.wrap(r)
		r.sel.Where = sqlir.Conjuncts(nil, sqlir.Not(b.test(c.Args[0], env, r.row)))
		return &scalar{c.Type, sqlir.Not(sqlir.Exists(r.sel))}
	case tree.Contains:
		return &scalar{c.Type, b.contains(r, b.expr(c.Args[0], env), c)}
	case tree.First, tree.Last:
		return b.element(r, c)
	}
	return b.aggregateRows(r, c, env)
}

// contains uses IN where no NULL can make it unknown, and else EXISTS. So does a
// correlated subquery, whose outer columns MariaDB loses track of under IN.
func (b *binder) contains(r *rel, v value, at place) *sqlir.Expr {
	if test := b.among(r, v, at); test != nil {
		return test
	}
	r = b.wrap(r)
	test := b.same(r.row, v, at, false)
	if test.Op == sqlir.OpCompare && test.Text == "=" && !dependsOn(test.Args[1], r.sel) && !test.Args[0].Is(sqlir.Nullable) {
		values := *r.sel
		if values.Add("value", test.Args[0]); len(values.FreeRefs()) == 0 {
			return sqlir.In(test.Args[1], &values).With(0, test.Notes)
		}
	}
	r.sel.Where = sqlir.Conjuncts(nil, test)
	return sqlir.Exists(r.sel)
}

// element binds First and Last inside a lambda. Each column that is used is a
// subquery of its own, so the order must leave them no choice of row.
func (b *binder) element(r *rel, c *tree.Clause) value {
	present := sqlir.Exists(b.wrap(r).sel)
	if all := leaves(r.row); len(all) > 1 {
		if r.identity != nil {
			all = r.identity
		}
		r.order = r.order.breakTies(ascending(all)...)
	}
	r = b.first(r, c)
	m := remap{leaf: func(name string, e *sqlir.Expr) *sqlir.Expr {
		if !dependsOn(e, r.sel) {
			return e
		}
		one := *r.sel
		one.Add(name, e)
		return sqlir.Scalar(&one, sqlir.Nullable)
	}}
	out := &pointer{t: c.Type, present: boolean(present), elem: m.value("", r.row)}
	out.masked = !slices.ContainsFunc(leaves(r.row), func(e *sqlir.Expr) bool { return !dependsOn(e, r.sel) })
	if s, ok := out.elem.(*scalar); ok && out.masked && isPlainColumn(s.t) && !s.sql.Is(sqlir.NaN) {
		return &scalar{c.Type, s.sql}
	}
	return out
}

// isPlainColumn reports whether t fits one column, and is never NULL there.
func isPlainColumn(t *tree.Type) bool {
	_, traits := kindOf(t)
	return mapping.IsColumn(t) && traits == 0
}

// aggregateRows binds an aggregate of all the rows of r.
func (b *binder) aggregateRows(r *rel, c *tree.Clause, env *env) value {
	r = b.wrap(r)
	rows := b.source(&sqlir.Source{Select: r.sel})
	whole := &sqlir.Select{From: []*sqlir.Source{rows}, Grouped: true}
	declare := func(arg *sqlir.Expr) *sqlir.Expr { return rows.Declare("value", arg) }
	whole.Add(aggregateName(c.Op), b.aggregate(input{row: r.row, filter: sqlir.True}, c, env, declare))
	return &scalar{c.Type, sqlir.Scalar(whole, 0)}
}

func aggregateName(op tree.Op) string { return strings.ToLower(string(op)) }

// An input is the rows that an aggregate takes: those where filter holds.
type input struct {
	row      value
	filter   *sqlir.Expr
	distinct bool
}

// aggregate returns the SQL of c. Its argument goes through declare, which makes it a column.
func (b *binder) aggregate(in input, c *tree.Clause, env *env, declare func(*sqlir.Expr) *sqlir.Expr) *sqlir.Expr {
	apply := func(name string, kind sqlir.Kind, arg *sqlir.Expr) *sqlir.Expr {
		return b.d.Aggregate(name, kind, declare(b.masked(in.filter, arg)))
	}
	count := func(test *sqlir.Expr) *sqlir.Expr {
		in.filter = sqlir.And(in.filter, test)
		var e sqlir.Expr
		switch {
		case in.distinct:
			e = *apply("count/distinct", sqlir.Int, b.d.Key(b.sql(in.row, c)))
		case in.filter.IsLiteral("TRUE"):
			e = *b.d.Aggregate("count", sqlir.Int)
		case in.filter.Op == sqlir.OpNot && in.filter.Args[0].Op == sqlir.OpIsNull:
			e = *b.d.Aggregate("count/values", sqlir.Int, declare(in.filter.Args[0].Args[0]))
		case in.filter.Op == sqlir.OpNot && in.filter.Args[0].Op == sqlir.OpIsNull:
			e = *b.d.Aggregate("count/values", sqlir.Int, declare(in.filter.Args[0].Args[0]))
		default:
			e = *apply("count/values", sqlir.Int, sqlir.Integer(1))
		}
		e.Traits = sqlir.Wide
		return &e
	}
	none := sqlir.Integer(0)
	switch c.Op {
	case tree.Count:
		return count(sqlir.True)
	case tree.Any:
		return sqlir.Compare(count(sqlir.True), ">", none)
	case tree.Every:
		return sqlir.Compare(count(sqlir.Not(b.test(c.Args[0], env, in.row))), "=", none)
	case tree.Contains:
		return sqlir.Compare(count(b.same(in.row, b.expr(c.Args[0], env), c, false)), ">", none)
	}
	v, at := b.apply(c.Args[0], env, in.row), bodyOf(c.Args[0])
	switch t := v.typ(); {
	case c.Op == tree.Average:
		return apply("average", sqlir.Float, b.operand(v, at)).With(sqlir.Nullable|sqlir.Wide, sqlir.NoteSum)
	case c.Op == tree.Sum && t.Kind == tree.KindFloat:
		return sqlir.Coalesce(apply("sum/float", sqlir.Float, b.operand(v, at)).With(sqlir.Wide, sqlir.NoteSum), b.sql(zero(t), at))
	case c.Op == tree.Sum:
		return b.overflowed(sqlir.Coalesce(apply("sum/int", sqlir.Int, b.operand(v, at)).With(sqlir.Wide, 0), none), t)
	case mapping.NullableElem(t) != nil:
		b.reportf(c, finding.Nullable, "%s of the nullable %s would be nil in Go, where nil sorts first, but SQL skips NULL; take the values with NonNil first", c.Op, t)
		return none
	}
	arg, name := b.d.Key(b.orderable(v, at)), "minimum"
	if c.Op == tree.Max {
		name = "maximum"
	}
	if special := name + "/" + arg.Kind.String(); b.d.Form(special) != nil {
		name = special
	}
	return apply(name, arg.Kind, arg).With(sqlir.Nullable, comparisonNotes(arg))
}
