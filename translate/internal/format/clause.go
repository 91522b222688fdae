package format

import (
	"go/token"
	"slices"

	"github.com/linqvet/linqvet/internal/base/gosrc"
	"github.com/linqvet/linqvet/internal/base/plan"
	"github.com/linqvet/linqvet/translate/internal/sqlir"
	"github.com/linqvet/linqvet/translate/tree"
)

// A list is a clause whose items are being written.
type list struct {
	first, next string // what goes before the first item, and before each other
	isDynamic   bool   // the first item may be absent, so the run decides which is first
}

// items has print write the items of a list, each after a call of separate.
func (w *writer) items(l *list, print func()) {
	if l.isDynamic {
		w.add(&plan.List{Body: w.capture(print)})
	} else {
		print()
	}
}

func (w *writer) separate(l *list) {
	if l.isDynamic {
		w.add(&plan.Separator{First: l.first, Next: l.next})
		return
	}
	w.write(l.first)
	l.first = l.next
}

// isAlwaysThere reports whether every run has a term of a filter.
func isAlwaysThere(term sqlir.Expr) bool {
	switch term.(type) {
	case *sqlir.WhenExpr, *sqlir.EachExpr:
		return false
	}
	return true
}

func (w *writer) where(terms []sqlir.Expr) { w.filter(w.newline(0)+"WHERE ", terms) }

// filter prints a conjunction after keyword. What is always there comes first.
func (w *writer) filter(keyword string, terms []sqlir.Expr) {
	if len(terms) == 0 {
		return
	}
	least := sqlir.PrecAnd
	if _, repeats := terms[0].(*sqlir.EachExpr); len(terms) == 1 && !repeats {
		least = sqlir.PrecNone
	}
	l := &list{first: keyword, next: w.newline(1) + "AND ", isDynamic: !slices.ContainsFunc(terms, isAlwaysThere)}
	w.items(l, func() {
		for _, term := range terms {
			if isAlwaysThere(term) {
				w.term(l, term, least)
			}
		}
		for _, term := range terms {
			if !isAlwaysThere(term) {
				w.term(l, term, least)
			}
		}
	})
}

func (w *writer) term(l *list, term sqlir.Expr, least sqlir.Prec) {
	switch term := term.(type) {
	case *sqlir.WhenExpr:
		w.when(sqlir.Branch{Guard: term.Guard, Body: term.X}, func() { w.term(l, term.X, least) })
	case *sqlir.EachExpr:
		w.each(term.Loop, func() {
			for _, repeated := range term.Args {
				w.term(l, repeated, least)
			}
		})
	default:
		w.separate(l)
		w.depth++
		w.expr(term, least)
		w.depth--
	}
}

// order prints keys after keyword, and has print write the expression of each.
func (w *writer) order(keyword string, keys []sqlir.Key, print func(sqlir.Expr)) {
	if slices.ContainsFunc(keys, sortsNothing) {
		keys = slices.DeleteFunc(slices.Clone(keys), sortsNothing)
	}
	if len(keys) == 0 {
		return
	}
	l := &list{first: keyword, next: ", ", isDynamic: !keys[0].IsStatic()}
	if slices.ContainsFunc(keys, func(key sqlir.Key) bool { return !key.IsStatic() }) {
		l.next = "," + w.newline(1)
	}
	w.items(l, func() {
		for len(keys) > 0 {
			round := firstRound(keys)
			w.each(round[0].Loop, func() {
				for _, key := range round {
					w.sortKey(l, key, print)
				}
			})
			keys = keys[len(round):]
		}
	})
}

// sortsNothing reports whether a key is a constant. If it were printed, a number would be taken for a column's position.
func sortsNothing(key sqlir.Key) bool {
	_, isCall := key.Expr.(*sqlir.Call) // it may be random()
	return sqlir.IsConstant(key.Expr) && !isCall
}

// firstRound returns the first of keys, with those after it that are in the same loop.
func firstRound(keys []sqlir.Key) []sqlir.Key {
	n := 1
	for keys[0].Loop != nil && n < len(keys) && keys[n].Loop == keys[0].Loop {
		n++
	}
	return keys[:n]
}

func (w *writer) sortKey(l *list, key sqlir.Key, print func(sqlir.Expr)) {
	w.when(sqlir.Branch{Guard: key.Guard, Body: key.Expr}, func() {
		w.separate(l)
		print(key.Expr)
		placesNulls := key.Nullable && w.dialect.Syntax.NullsLast
		switch {
		case key.Desc && placesNulls:
			w.write(" DESC NULLS LAST")
		case key.Desc:
			w.write(" DESC")
		case placesNulls:
			w.write(" NULLS FIRST")
		}
	})
}

func (w *writer) page(page sqlir.Paging) {
	limitGuard, limit := sqlir.Unguarded(page.Limit)
	offsetGuard, offset := sqlir.Unguarded(page.Offset)
	if offset != nil && w.dialect.Syntax.NoLimit != "" {
		limitGuard, limit = w.limitForOffset(page.Limit, offsetGuard)
	}
	w.count("LIMIT ", limitGuard, limit)
	w.count("OFFSET ", offsetGuard, offset)
}

// limitForOffset returns a LIMIT that is there on every run that has the OFFSET, and its guard.
func (w *writer) limitForOffset(given sqlir.Expr, offsetGuard tree.Guard) (tree.Guard, sqlir.Expr) {
	guard, limit := sqlir.Unguarded(given)
	none := sqlir.NewLiteral(sqlir.Int, w.dialect.Syntax.NoLimit)
	switch {
	case limit == nil:
		return tree.Guard{Cond: offsetGuard.Cond}, none
	case guard.Cond == nil || sameCondition(guard, offsetGuard):
		return guard, limit
	case offsetGuard.Cond == nil:
		return tree.Guard{}, sqlir.Either(guard, limit, none)
	}
	return tree.Guard{Cond: tree.Test(guard.Cond, token.LOR, offsetGuard.Cond)}, sqlir.Either(guard, limit, none)
}

// count prints a LIMIT or an OFFSET, unless n is nil.
func (w *writer) count(keyword string, guard tree.Guard, n sqlir.Expr) {
	if n == nil {
		return
	}
	w.when(sqlir.Branch{Guard: guard, Body: n}, func() {
		w.line(keyword)
		w.bare(n)
	})
}

// sameCondition reports whether two guards are the same Go, on the same variables.
func sameCondition(g, h tree.Guard) bool {
	if g.Cond == nil || h.Cond == nil {
		return false
	}
	var p gosrc.Printer
	return p.Print(g.Cond) == p.Print(h.Cond) && slices.Equal(variablesOf(g.Cond), variablesOf(h.Cond))
}

func variablesOf(e tree.Expr) []*tree.Var {
	var vars []*tree.Var
	tree.Inspect(e, func(e tree.Expr) bool {
		if ref, ok := e.(*tree.Ref); ok {
			vars = append(vars, ref.Var)
		}
		return true
	})
	return vars
}
