package simplify

import (
	"slices"

	"github.com/linqvet/linqvet/internal/base/gosrc"
	"github.com/linqvet/linqvet/translate/internal/dialect"
	"github.com/linqvet/linqvet/translate/internal/sqlir"
	"github.com/linqvet/linqvet/translate/tree"
)

// simplifyConditions rewrites the filters of s. In a filter NULL is as good as
// false, which is what lets null tests go.
func simplifyConditions(s *sqlir.Select, d *dialect.Dialect) {
	s.Update(dropCoalesce)
	f := filter{d}
	s.Where, s.Having = f.clause(s.Where), f.clause(s.Having)
	for _, source := range s.From {
		source.On = f.clause(source.On)
	}
	if d.Repair != nil {
		d.Repair(d, s)
	}
}

type filter struct{ d *dialect.Dialect }

func (f filter) clause(terms []*sqlir.Expr) []*sqlir.Expr {
	if len(terms) == 0 {
		return nil
	}
	terms = f.conjuncts(terms)
	for i, term := range terms {
		terms[i] = makeOptional(term)
	}
	return costlyLast(terms)
}

func (f filter) conjuncts(terms []*sqlir.Expr) []*sqlir.Expr {
	var flat, out []*sqlir.Expr
	for _, term := range terms {
		for term.Op == sqlir.OpIsTrue {
			term = term.Args[0]
		}
		flat = sqlir.Conjuncts(flat, distributeNot(term))
	}
	flat = dropExists(knowing(flat, notNull))
	for i, term := range flat {
		if !isNeedlessNullTest(term, flat) && !slices.ContainsFunc(flat[:i], func(e *sqlir.Expr) bool { return sqlir.Equal(e, term) }) {
			out = sqlir.Conjuncts(out, f.term(term))
		}
	}
	return out
}

func (f filter) term(e *sqlir.Expr) *sqlir.Expr {
	nested := func(e *sqlir.Expr) *sqlir.Expr { return sqlir.And(f.conjuncts([]*sqlir.Expr{e})...) }
	switch e.Op {
	case sqlir.OpOr, sqlir.OpWhen, sqlir.OpEach, sqlir.OpChoose:
		return sqlir.MapArgs(e, nested)
	case sqlir.OpIsTrue:
		return nested(e)
	case sqlir.OpSame:
		if f.d.Form("same/top") != nil {
			return f.d.Call("same/top", sqlir.Bool, e.Args...).With(0, e.Notes)
		}
	}
	if f.d.Cheaper != nil {
		e = f.d.Cheaper(f.d, e)
	}
	if f.d.Hints == nil {
		return e
	}
	return sqlir.And(append(f.d.Hints(f.d, e), e)...)
}

// distributeNot: NOT (a OR b) => NOT a AND NOT b. Each may then be placed, and served by an index, on its own.
func distributeNot(e *sqlir.Expr) *sqlir.Expr {
	switch {
	case e.Op == sqlir.OpAnd:
		return sqlir.MapArgs(e, distributeNot)
	case e.Op != sqlir.OpNot || e.Args[0].Op != sqlir.OpOr:
		return e
	}
	var terms []*sqlir.Expr
	for _, arg := range e.Args[0].Args {
		terms = append(terms, distributeNot(sqlir.Not(arg)))
	}
	out := *sqlir.And(terms...)
	out.Terms = slices.Concat(out.Terms, e.Terms)
	return &out
}

// costlyLast: costly AND cheap => cheap AND costly, for the engine that tests them in the order written.
func costlyLast(terms []*sqlir.Expr) []*sqlir.Expr {
	var costly []*sqlir.Expr
	terms = slices.DeleteFunc(terms, func(e *sqlir.Expr) bool {
		if dialect.IsCostly(e) {
			costly = append(costly, e)
		}
		return dialect.IsCostly(e)
	})
	return append(terms, costly...)
}

// notNull returns x for the test x IS NOT NULL, and else nil.
func notNull(e *sqlir.Expr) *sqlir.Expr {
	if e.Op == sqlir.OpNot {
		return isNull(e.Args[0])
	}
	return nil
}

func isNull(e *sqlir.Expr) *sqlir.Expr {
	if e.Op == sqlir.OpIsNull {
		return e.Args[0]
	}
	return nil
}

// isNeedlessNullTest: x IS NOT NULL AND x = 5 => x = 5.
func isNeedlessNullTest(term *sqlir.Expr, all []*sqlir.Expr) bool {
	x := notNull(term)
	return x != nil && slices.ContainsFunc(all, func(other *sqlir.Expr) bool {
		return isStrict(other, x) || other.Op == sqlir.OpIn && isStrict(other.Args[0], x)
	})
}

// isStrict reports whether e is NULL whenever x is.
func isStrict(e, x *sqlir.Expr) bool {
	switch {
	case alike(e, x):
		return true
	case e.Op == sqlir.OpInList:
		return isStrict(e.Args[0], x)
	case e.Op == sqlir.OpCompare, e.Op == sqlir.OpArith, e.Op == sqlir.OpNegate, e.Op == sqlir.OpNot, e.Op == sqlir.OpForm && e.Form.Strict:
		return slices.ContainsFunc(e.Args, func(arg *sqlir.Expr) bool { return isStrict(arg, x) })
	}
	return false
}

// dropCoalesce: x IS NOT NULL AND COALESCE(x, ”) = 'a' => x IS NOT NULL AND x = 'a', and likewise for OR.
func dropCoalesce(e *sqlir.Expr) *sqlir.Expr {
	e = sqlir.MapArgs(e, dropCoalesce)
	tested := notNull
	switch e.Op {
	case sqlir.OpOr:
		tested = isNull
	case sqlir.OpAnd:
	default:
		return e
	}
	c := *e
	c.Args = knowing(e.Args, tested)
	return sqlir.New(c)
}

// knowing returns terms without the COALESCE of anything that one of them tests.
func knowing(terms []*sqlir.Expr, tested func(*sqlir.Expr) *sqlir.Expr) []*sqlir.Expr {
	terms = slices.Clone(terms)
	for _, term := range terms {
		x := tested(term)
		if x == nil || x.Op != sqlir.OpRef {
			continue
		}
		var strip func(*sqlir.Expr) *sqlir.Expr
		strip = func(e *sqlir.Expr) *sqlir.Expr {
			switch {
			case e.Op == sqlir.OpCoalesce && sqlir.Equal(e.Args[0], x):
				return e.Args[0]
			case e.Op == sqlir.OpAggregate:
				return e
			}
			return sqlir.MapArgs(e, strip)
		}
		for i := range terms {
			terms[i] = strip(terms[i])
		}
	}
	return terms
}

// makeOptional: ? OR x = 5 => x = 5, there only if the parameter is false. An index can serve that.
func makeOptional(e *sqlir.Expr) *sqlir.Expr {
	if e.Op != sqlir.OpOr {
		return e
	}
	var guard tree.Guard
	var rest []*sqlir.Expr
	for _, term := range e.Args {
		var needed tree.Expr
		switch {
		case isFlag(term):
			needed = tree.Not(term.Param.Go)
		case term.Op == sqlir.OpNot && isFlag(term.Args[0]):
			needed = term.Args[0].Param.Go
		default:
			rest = append(rest, term)
			continue
		}
		guard = guard.And(tree.Guard{Cond: needed, Text: describe(needed)})
	}
	if rest == nil || guard.Cond == nil {
		return e
	}
	return sqlir.When(guard, sqlir.Or(rest...))
}

func isFlag(e *sqlir.Expr) bool {
	return e.Op == sqlir.OpParam && tree.Identical(e.Param.Go.Info().Type, tree.Bool)
}

func describe(cond tree.Expr) string {
	if not, ok := cond.(*tree.Unary); ok {
		if p, ok := not.X.(*tree.Param); ok {
			cond = tree.Not(p.Value)
		}
	}
	return gosrc.Text(cond)
}

// placeJoinConditions: FROM a, b WHERE a.x = b.y => FROM a JOIN b ON a.x = b.y.
func placeJoinConditions(s *sqlir.Select) {
	if len(s.From) < 2 {
		return
	}
	s.Where = slices.DeleteFunc(s.Where, func(cond *sqlir.Expr) bool {
		if cond.Has(sqlir.HasDynamic | sqlir.HasSubquery) {
			return false
		}
		first, last := len(s.From), -1
		for _, ref := range sqlir.FreeRefs(cond) {
			if i := slices.Index(s.From, ref.Source); i >= 0 {
				first, last = min(first, i), max(last, i)
			}
		}
		if first >= last || s.From[last].Left {
			return false
		}
		s.From[last].On = append(s.From[last].On, cond)
		return true
	})
}
