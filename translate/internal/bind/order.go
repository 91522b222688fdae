package bind

import (
	"go/constant"
	"go/token"
	"slices"

	"github.com/linqvet/linqvet/translate/internal/sqlir"
	"github.com/linqvet/linqvet/translate/tree"
)

// An order says how the rows of a relation are sorted. Its methods return a new one.
type order struct {
	sorts   []sorting // the latest first; being stable, it keeps the others as tie-breaks
	sorted  bool      // by OrderBy, so ThenBy can follow
	matters bool      // the user can rely on it; otherwise it only decides what paging keeps
}

// A sorting is one OrderBy with its ThenBys.
type sorting struct {
	keys  []sqlir.Key // ThenBy adds to these
	ties  []sqlir.Key // these come after any ThenBy
	guard tree.Guard  // if it has a Cond, only some runs have this OrderBy

	// defers says that its ThenBys are in a later sorting, which it shares with its alternatives.
	defers bool

	// A loop's keys come for all its rounds at once. A ThenBy after the loop splits
	// them into the rounds from the latest OrderBy on, and those before.
	latestRounds, earlierRounds *tree.Loop
}

// byPosition returns the order that keys give with no OrderBy. The user cannot rely on it.
func byPosition(keys ...sqlir.Key) order { return order{sorts: []sorting{{ties: keys}}} }

// matteringIf returns o, on which the user can rely only if matters is true.
func (o order) matteringIf(matters bool) order {
	o.matters = matters
	return o
}

// settled returns the same order of rows as o, but one that no ThenBy can refine.
func (o order) settled() order { return byPosition(o.flat()...).matteringIf(o.matters) }

// allTied returns the same order of rows as o, in which they all count as tied, as those of a group do.
func (o order) allTied() order {
	out := o.settled()
	out.sorted = o.sorted
	return out
}

// latestKeys returns the keys of the latest OrderBy and its ThenBys. It fails if some run may have none, and yet an order.
func (o order) latestKeys() (keys []sqlir.Key, ok bool) {
	var noLaterOne tree.Guard
	for _, s := range o.sorts {
		own := s.keys
		if s.latestRounds != nil {
			own = inLoop(own, s.latestRounds)
		}
		for _, key := range own {
			key.Guard = noLaterOne.And(key.Guard)
			keys = append(keys, key)
		}
		if s.guard.Cond == nil {
			return keys, o.sorted && s.keys != nil
		}
		if !s.defers {
			noLaterOne = noLaterOne.And(tree.Guard{Cond: tree.Not(s.guard.Cond), Text: "not " + s.guard.Text})
		}
	}
	return keys, o.sorted
}

// mapKeys returns o with f applied to each key.
func (o order) mapKeys(f func(sqlir.Key) sqlir.Key) order {
	mapped := func(keys []sqlir.Key) []sqlir.Key {
		keys = slices.Clone(keys)
		for i := range keys {
			keys[i] = f(keys[i])
		}
		return keys
	}
	o.sorts = slices.Clone(o.sorts)
	for i := range o.sorts {
		o.sorts[i].keys = mapped(o.sorts[i].keys)
		o.sorts[i].ties = mapped(o.sorts[i].ties)
	}
	return o
}

func (o order) reversed() order {
	return o.mapKeys(func(key sqlir.Key) sqlir.Key {
		key.Desc = !key.Desc
		return key
	})
}

// seenThrough returns o as it is seen from outside the source that reads its rows.
func (o order) seenThrough(s *source) order {
	return o.mapKeys(func(key sqlir.Key) sqlir.Key {
		if key.IsStatic() {
			key.Expr = s.expose(nameUnlessColumn("sort_key", key.Expr), key.Expr)
			return key
		}
		// Its parameters may exist only under its guard, so it moves out whole.
		key.Expr = sqlir.Substitute(sqlir.CopyExpr(key.Expr), func(ref *sqlir.Ref) sqlir.Expr { return s.expose("", ref) })
		return key
	})
}

// flat returns the keys in order, without those that cannot matter.
func (o order) flat() []sqlir.Key {
	var flat []sqlir.Key
	add := func(keys []sqlir.Key) {
		for _, key := range keys {
			if !sqlir.IsConstant(key.Expr) && !sortsBy(flat, key.Expr) {
				flat = append(flat, key)
			}
		}
	}
	for _, s := range o.sorts {
		add(s.keys)
		add(s.ties)
	}
	return flat
}

// breakTies returns o with keys after all others.
func (o order) breakTies(keys []sqlir.Key) order {
	o.sorts = append(slices.Clip(o.sorts), sorting{ties: keys})
	return o
}

// sortsBy reports whether keys always sort by e.
func sortsBy(keys []sqlir.Key, e sqlir.Expr) bool {
	return slices.ContainsFunc(keys, func(key sqlir.Key) bool { return key.IsStatic() && sqlir.Equal(key.Expr, e) })
}

// covers reports whether keys always sort by all of exprs, of which there is at least one.
func covers(keys []sqlir.Key, exprs []sqlir.Expr) bool {
	return len(exprs) > 0 && !slices.ContainsFunc(exprs, func(e sqlir.Expr) bool { return !sortsBy(keys, e) })
}

func ascending(exprs []sqlir.Expr) []sqlir.Key {
	var keys []sqlir.Key
	for _, e := range exprs {
		keys = append(keys, sqlir.Key{Expr: e, Nullable: e.Is(sqlir.Nullable)})
	}
	return keys
}

// orderBy returns o after one more OrderBy.
func (o order) orderBy(s sorting) order {
	older := o.sorts
	if s.guard.Cond == nil { // the older keys only break ties, and those that s repeats not even that
		s.ties = slices.DeleteFunc(o.flat(), func(key sqlir.Key) bool { return sortsBy(s.keys, key.Expr) })
		older = nil
	}
	at := 0 // the alternatives of a switch stay in their written order
	for at < len(older) && exclusive(s.guard, older[at].guard) && !older[at].defers {
		at++
	}
	return order{sorts: slices.Insert(slices.Clone(older), at, s), sorted: true, matters: true}
}

// thenBy adds keys to whichever OrderBy turns out to be the latest. A key that
// comes again later in an ORDER BY does no harm, so each candidate gets them.
func (o order) thenBy(keys []sqlir.Key) order {
	sorts := slices.Clone(o.sorts)
	certain := slices.IndexFunc(sorts, func(s sorting) bool { return s.guard.Cond == nil })
	if certain < 0 {
		certain = len(sorts)
		sorts = append(sorts, sorting{})
	}
	// With no keys of its own, the certain one can hold the ThenBys of the alternatives before it.
	canShare := sorts[certain].keys == nil
	for i := range certain {
		if canShare && sorts[i].isAlternativeTo(sorts[i+1:certain]) {
			sorts[i].defers = true
		}
	}
	for i := range certain + 1 {
		if !sorts[i].defers {
			sorts[i] = sorts[i].thenBy(keys)
		}
	}
	return order{sorts: sorts, sorted: true, matters: true}
}

// isAlternativeTo reports whether nothing sorts between s and the end of older, on a run that has s.
func (s sorting) isAlternativeTo(older []sorting) bool {
	mayCoincide := func(other sorting) bool { return !exclusive(s.guard, other.guard) }
	return s.ties == nil && s.latestRounds == nil && !slices.ContainsFunc(older, mayCoincide)
}

func (s sorting) thenBy(keys []sqlir.Key) sorting {
	if s.latestRounds != nil {
		s = sorting{keys: inLoop(s.keys, s.latestRounds), ties: inLoop(s.keys, s.earlierRounds), guard: s.guard}
	}
	s.keys = slices.Clip(s.keys)
	for _, key := range keys {
		key.Guard = s.guard.And(key.Guard)
		s.keys = append(s.keys, key)
	}
	return s
}

func inLoop(keys []sqlir.Key, loop *tree.Loop) []sqlir.Key {
	keys = slices.Clone(keys)
	for i := range keys {
		keys[i].Loop = loop
	}
	return keys
}

// exclusive reports whether two guards can be seen never to hold together.
func exclusive(g, h tree.Guard) bool {
	found := isOpposite(g.Cond, h.Cond)
	eachMark(g.Cond, func(v *tree.Var, mark int64) {
		eachMark(h.Cond, func(w *tree.Var, other int64) { found = found || v == w && mark != other })
	})
	return found
}

// isOpposite reports whether one of two conditions is [tree.Not] of the other.
func isOpposite(x, y tree.Expr) bool {
	isNot := func(negated, e tree.Expr) bool {
		not, ok := negated.(*tree.Unary)
		return ok && not.X == e
	}
	a, aIsBinary := x.(*tree.Binary)
	b, bIsBinary := y.(*tree.Binary)
	return isNot(x, y) || isNot(y, x) || aIsBinary && bIsBinary && a.X == b.X && a.Y == b.Y && a.Op == token.EQL != (b.Op == token.EQL)
}

// eachMark visits the marks of a guard. A mark is the value that it requires of a variable which records a branch.
func eachMark(cond tree.Expr, visit func(*tree.Var, int64)) {
	switch cond := cond.(type) {
	case *tree.Ref:
		visit(cond.Var, 1)
	case *tree.Unary:
		if ref, ok := cond.X.(*tree.Ref); ok {
			visit(ref.Var, 0)
		}
	case *tree.Binary:
		if cond.Op == token.LAND {
			eachMark(cond.X, visit)
			eachMark(cond.Y, visit)
			return
		}
		ref, isRef := cond.X.(*tree.Ref)
		branch, isConst := cond.Y.(*tree.Const)
		if cond.Op == token.EQL && isRef && isConst && branch.Value.Kind() == constant.Int {
			mark, _ := constant.Int64Val(branch.Value)
			visit(ref.Var, mark)
		}
	}
}
