package bind

import (
	"go/constant"
	"go/token"
	"slices"

	"github.com/linqvet/linqvet/internal/base/finding"
	"github.com/linqvet/linqvet/internal/base/gosrc"
	"github.com/linqvet/linqvet/internal/base/mapping"
	"github.com/linqvet/linqvet/translate/internal/sqlir"
	"github.com/linqvet/linqvet/translate/tree"
)

// An order is carried beside a query's SELECT, and only written where
// something can tell: at a LIMIT, a row number, or the end.
type order struct {
	sorts   []sorting // the latest first; being stable, it keeps the others as tie-breaks
	sorted  bool      // by OrderBy, so ThenBy can follow
	matters bool      // the user can rely on it; otherwise it only decides what paging keeps
}

// A sorting is one OrderBy with its ThenBys.
type sorting struct {
	keys, ties []sqlir.Key // ThenBy adds to keys
	guard      tree.Guard
	defers     bool          // its ThenBys are in a later sorting, which it shares with its alternatives
	split      [2]*tree.Loop // of a loop: its latest OrderBy's rounds, and the rest
}

// natural returns the order that a position gives, without any OrderBy.
func natural(matters bool, keys ...sqlir.Key) order {
	return order{sorts: []sorting{{ties: keys}}, matters: matters}
}

func (o order) each(f func(*sqlir.Key)) order {
	o.sorts = slices.Clone(o.sorts)
	for i := range o.sorts {
		s := &o.sorts[i]
		s.keys, s.ties = slices.Clone(s.keys), slices.Clone(s.ties)
		for _, list := range [][]sqlir.Key{s.keys, s.ties} {
			for j := range list {
				f(&list[j])
			}
		}
	}
	return o
}

func (o order) mapped(f func(sqlir.Key) *sqlir.Expr) order {
	return o.each(func(k *sqlir.Key) { k.Expr = f(*k) })
}

func (o order) reversed() order { return o.each(func(k *sqlir.Key) { k.Desc = !k.Desc }) }

// flat returns the keys in order, without those that cannot matter.
func (o order) flat() (keys []sqlir.Key) {
	for _, s := range o.sorts {
		for _, k := range slices.Concat(s.keys, s.ties) {
			if !k.Expr.IsConstant() && !covers(keys, []*sqlir.Expr{k.Expr}) {
				keys = append(keys, k)
			}
		}
	}
	return keys
}

// breakTies returns o with keys after all others.
func (o order) breakTies(keys ...sqlir.Key) order {
	o.sorts = append(slices.Clip(o.sorts), sorting{ties: keys})
	return o
}

// covers reports whether keys always sort by all of exprs, of which there is at least one.
func covers(keys []sqlir.Key, exprs []*sqlir.Expr) bool {
	return len(exprs) > 0 && !slices.ContainsFunc(exprs, func(e *sqlir.Expr) bool {
		return !slices.ContainsFunc(keys, func(k sqlir.Key) bool { return k.IsStatic() && sqlir.Equal(k.Expr, e) })
	})
}

func ascending(exprs []*sqlir.Expr) (keys []sqlir.Key) {
	for _, e := range exprs {
		keys = append(keys, sqlir.Key{Expr: e, Nullable: e.Is(sqlir.Nullable)})
	}
	return keys
}

// keys returns the ORDER BY of r.
func (b *binder) keys(r *rel) []sqlir.Key {
	keys := r.order.flat()
	for n := 1; n < len(keys); n++ {
		if covers(keys[:n], r.identity) || n == 1 && covers(keys[:n], leaves(r.row)) {
			keys = keys[:n]
		}
	}
	for i, k := range keys {
		keys[i].Expr = b.d.Key(k.Expr).With(0, comparisonNotes(k.Expr))
	}
	return keys
}

// position returns an expression that sorts as r does, or nil if r has no order.
func (b *binder) position(r *rel) *sqlir.Expr {
	switch keys := b.keys(r); {
	case len(keys) == 0:
		return nil
	case len(keys) == 1 && keys[0].IsStatic() && keys[0].Expr.Kind == sqlir.Int && !keys[0].Desc && !keys[0].Nullable:
		return keys[0].Expr
	default:
		return sqlir.RowNumber(keys)
	}
}

// orderable returns v for sorting, or reports that it has no order.
func (b *binder) orderable(v value, at place) *sqlir.Expr {
	if class, _ := mapping.Classify(v.typ()); class == mapping.None || class == mapping.Custom {
		advice := "use a bool, number, string or time"
		if class == mapping.None && v.typ().Kind == tree.KindStruct {
			advice = "sort by its fields one at a time, with ThenBy"
		}
		b.reportf(at, finding.Unorderable, "values of type %s have no order that Go and SQL agree on; %s", v.typ(), advice)
		return sqlir.Null(sqlir.Int)
	}
	return b.sql(v, at)
}

func (b *binder) key(r *rel, c *tree.Clause, env *env) sqlir.Key {
	v := b.apply(c.Args[0], env, r.row)
	e := b.orderable(v, bodyOf(c.Args[0]))
	return sqlir.Key{
		Expr: e, Desc: c.Op == tree.OrderByDesc || c.Op == tree.ThenByDesc,
		Nullable: mapping.NullableElem(v.typ()) != nil || e.Is(sqlir.NaN),
		Guard:    c.Guard, Loop: c.Loop,
	}
}

func starts(c *tree.Clause) bool { return c.Op == tree.OrderBy || c.Op == tree.OrderByDesc }

func (b *binder) sort(r *rel, c *tree.Clause, env *env) {
	keys := []sqlir.Key{b.key(r, c, env)}
	if starts(c) {
		r.order.start(sorting{keys: keys, guard: c.Guard})
		return
	}
	b.checkSorted(r, c)
	r.order.then(keys)
}

func (b *binder) checkSorted(r *rel, c *tree.Clause) {
	if !r.order.sorted {
		b.reportf(c, finding.Unordered, "%s breaks the ties of an OrderBy, and this query has none; use OrderBy%s", c.Op, c.Op[len(tree.ThenBy):])
	}
}

func (o *order) start(s sorting) {
	if s.guard.Cond == nil { // the older keys only break ties now, and those that s repeats not even that
		s.ties = slices.DeleteFunc(o.flat(), func(k sqlir.Key) bool { return covers(s.keys, []*sqlir.Expr{k.Expr}) })
		o.sorts = nil
	}
	at := 0 // the alternatives of a switch stay in their written order
	for at < len(o.sorts) && exclusive(s.guard.Cond, o.sorts[at].guard.Cond) && !o.sorts[at].defers {
		at++
	}
	o.sorts, o.sorted, o.matters = slices.Insert(slices.Clone(o.sorts), at, s), true, true
}

// then adds keys to whichever OrderBy turns out to be the latest. A key that
// comes again later in an ORDER BY does no harm, so each candidate gets them.
func (o *order) then(keys []sqlir.Key) {
	o.sorts, o.sorted, o.matters = slices.Clone(o.sorts), true, true
	end := slices.IndexFunc(o.sorts, func(s sorting) bool { return s.guard.Cond == nil })
	if end < 0 {
		end, o.sorts = len(o.sorts), append(o.sorts, sorting{})
	}
	bare := o.sorts[end].keys == nil
	for i := range o.sorts[:end+1] {
		s := &o.sorts[i]
		s.defers = s.defers || i < end && bare && s.ties == nil && s.split[0] == nil &&
			!slices.ContainsFunc(o.sorts[i+1:end], func(older sorting) bool { return !exclusive(s.guard.Cond, older.guard.Cond) })
		if s.defers {
			continue
		}
		if s.split[0] != nil {
			s.keys, s.ties, s.split = inLoop(s.keys, s.split[0]), inLoop(s.keys, s.split[1]), [2]*tree.Loop{}
		}
		s.keys = slices.Clip(s.keys)
		for _, k := range keys {
			k.Guard = s.guard.And(k.Guard)
			s.keys = append(s.keys, k)
		}
	}
}

func inLoop(keys []sqlir.Key, loop *tree.Loop) []sqlir.Key {
	keys = slices.Clone(keys)
	for i := range keys {
		keys[i].Loop = loop
	}
	return keys
}

// sortInLoop binds the orderings of a loop. The run-time package puts its
// rounds in the order in which their keys apply.
func (b *binder) sortInLoop(r *rel, steps []*tree.Clause, env *env) {
	loop := steps[0].Loop
	var keys, following []sqlir.Key
	var isStart tree.Expr
	for _, c := range steps {
		if keys = append(keys, b.key(r, c, env)); starts(c) {
			isStart = tree.Test(isStart, token.LOR, c.Guard.Cond)
		} else {
			following = append(following, keys[len(keys)-1])
		}
	}
	if isStart == nil {
		b.checkSorted(r, steps[0])
		r.order.then(keys)
		return
	}
	rounds := func(name, text string) *tree.Loop {
		sig := &tree.Type{Kind: tree.KindFunc, Params: []*tree.Type{loop.Item.Type}, Results: []*tree.Type{tree.Bool}}
		test := &tree.Lambda{Meta: tree.Meta{Type: sig}, Params: []*tree.Var{loop.Item}, Value: isStart}
		return &tree.Loop{List: tree.CallOf(gosrc.Runtime, name, loop.List.Info().Type, loop.List, test), Item: loop.Item, Text: loop.Text + text}
	}
	if following != nil {
		r.order.then(inLoop(following, rounds("BeforeSorts", " before any OrderBy")))
	}
	latest := rounds("LatestSort", " from the latest OrderBy on")
	length := &tree.Builtin{Meta: tree.Meta{Type: tree.Int}, Name: "len", Args: []tree.Expr{latest.List}}
	r.order.start(sorting{
		keys:  inLoop(keys, rounds("AllSorts", ", the latest OrderBy first")),
		guard: tree.Guard{Cond: tree.Test(length, token.GTR, tree.IntConst(0)), Text: "the loop calls OrderBy"},
		split: [2]*tree.Loop{latest, rounds("EarlierSorts", " before the latest OrderBy")},
	})
}

// exclusive reports whether two guards can be seen never to hold together.
func exclusive(g, h tree.Expr) bool {
	found := false
	eachMark(g, func(v *tree.Var, mark int64) {
		eachMark(h, func(w *tree.Var, other int64) { found = found || v == w && mark != other })
	})
	return found
}

// eachMark visits the values that a guard requires of the variables that record branches.
func eachMark(e tree.Expr, visit func(*tree.Var, int64)) {
	switch e := e.(type) {
	case *tree.Ref:
		visit(e.Var, 1)
	case *tree.Unary:
		if ref, ok := e.X.(*tree.Ref); ok {
			visit(ref.Var, 0)
		}
	case *tree.Binary:
		ref, isRef := e.X.(*tree.Ref)
		if c, isConst := e.Y.(*tree.Const); e.Op == token.EQL && isRef && isConst {
			mark, _ := constant.Int64Val(c.Value)
			visit(ref.Var, mark)
		} else if e.Op == token.LAND {
			eachMark(e.X, visit)
			eachMark(e.Y, visit)
		}
	}
}
