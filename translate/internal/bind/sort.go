package bind

import (
	"go/token"
	"strings"

	"github.com/linqvet/linqvet/internal/base/finding"
	"github.com/linqvet/linqvet/internal/base/gosrc"
	"github.com/linqvet/linqvet/internal/base/mapping"
	"github.com/linqvet/linqvet/translate/internal/dialect"
	"github.com/linqvet/linqvet/translate/internal/sqlir"
	"github.com/linqvet/linqvet/translate/tree"
)

// sortKeys returns the ORDER BY of r. It ends where no ties can be left.
func (b *binder) sortKeys(r *relation) []sqlir.Key {
	keys := r.order.flat()
	for n := 1; n < len(keys); n++ {
		if covers(keys[:n], r.identity) || n == 1 && covers(keys[:n], leaves(r.row)) {
			keys = keys[:n]
		}
	}
	return b.inSQL(keys)
}

// inSQL returns keys in the form in which they sort as in Go, with notes of how they still may not.
func (b *binder) inSQL(keys []sqlir.Key) []sqlir.Key {
	return sqlir.MapKeys(keys, func(e sqlir.Expr) sqlir.Expr {
		return sqlir.WithNotes(b.Dialect.SortKey(e), dialect.OrderNotes(e))
	})
}

// position returns an integer that sorts as r does, or nil if r has no order.
func (b *binder) position(r *relation) sqlir.Expr {
	keys := b.sortKeys(r)
	if len(keys) == 0 {
		return nil
	}
	first := keys[0]
	isPlainInteger := first.IsStatic() && first.Expr.Kind() == sqlir.KindInt && !first.Desc && !first.Nullable
	if len(keys) == 1 && isPlainInteger {
		return first.Expr
	}
	return sqlir.RowNumber(keys)
}

// orderable returns v for sorting, or reports that it has no order.
func (b *binder) orderable(v value, at place) sqlir.Expr {
	class, _ := mapping.Classify(v.typ())
	if class != mapping.None && class != mapping.Custom {
		return b.ordered(v, class, at)
	}
	advice := "use a bool, number, string or time"
	if class == mapping.None && v.typ().Kind == tree.KindStruct {
		advice = "to find the least or the greatest, use OrderBy and First"
	}
	b.reportf(at, finding.Unorderable, "values of type %s have no order that Go and SQL agree on; %s", v.typ(), advice)
	return sqlir.Null(sqlir.Int)
}

// ordered is orderable for a value of a class that has an order.
func (b *binder) ordered(v value, class mapping.Class, at place) sqlir.Expr {
	e := b.held(v, at)
	t := mapping.Payload(v.typ())
	isKnownToSQL := t.Is("time", "Time") || class == mapping.Decimal || class == mapping.UUID || class == mapping.Addr
	if t.Comparer && !isKnownToSQL {
		b.warnf(at, finding.Unorderable, "in memory a key of type %s sorts by its own method, which SQL does not call; convert it to a plain type", t)
	}
	if why := b.Dialect.WhyNoOrder(e); why != "" {
		b.reportf(at, finding.Dialect, "%s cannot sort values of type %s as Go does: %s", b.Dialect.Name, v.typ(), why)
	}
	return e
}

// keysOf binds the lambda of an OrderBy or a ThenBy. A struct sorts by its fields, in order.
func (b *binder) keysOf(r *relation, c *tree.Clause, env *env) (keys []sqlir.Key) {
	var add func(v value)
	add = func(v value) {
		if t := v.typ(); t.Kind == tree.KindStruct && !mapping.IsColumn(t) && !t.Comparer && !mapping.NeedsScan(t) {
			for i := range t.Fields {
				add(b.field(v, i))
			}
			return
		}
		e := b.orderable(v, bodyOf(c.Args[0]))
		keys = append(keys, sqlir.Key{
			Expr:     e,
			Desc:     c.Op == tree.OrderByDesc || c.Op == tree.ThenByDesc,
			Nullable: mapping.NullableElem(v.typ()) != nil || e.Is(sqlir.NaN) || isNullAddr(e),
			Guard:    c.Guard,
			Loop:     c.Loop,
		})
	}
	add(b.apply(c.Args[0], env, r.row))
	return keys
}

// isNullAddr reports whether e is an address that may be NULL, which stands for the zero one.
func isNullAddr(e sqlir.Expr) bool { return e.Kind() == sqlir.KindAddr && e.Is(sqlir.Nullable) }

func isOrderBy(c *tree.Clause) bool { return c.Op == tree.OrderBy || c.Op == tree.OrderByDesc }

// sort binds an OrderBy or a ThenBy.
func (b *binder) sort(r *relation, c *tree.Clause, env *env) {
	keys := b.keysOf(r, c, env)
	if isOrderBy(c) {
		r.order = r.order.orderBy(sorting{keys: keys, guard: c.Guard})
	} else {
		b.thenBy(r, keys, c)
	}
}

func (b *binder) thenBy(r *relation, keys []sqlir.Key, c *tree.Clause) {
	// Where only some runs have it, or a loop repeats it, it is the way to add a key whether or not it is the first.
	if mayBeFirst := c.Guard.Cond != nil && !r.order.matters; !r.order.sorted && !mayBeFirst {
		direction := strings.TrimPrefix(string(c.Op), string(tree.ThenBy))
		b.reportf(c, finding.Unordered, "%s breaks the ties of an OrderBy, and this query has none; use OrderBy%s", c.Op, direction)
	}
	r.order = r.order.thenBy(keys)
}

func (b *binder) reverse(r *relation, c *tree.Clause) {
	if !r.order.matters {
		b.reportf(c, finding.Unordered, "%s needs an ordered query, and a table has no order of its own; call OrderBy first", c.Op)
	}
	r.order = r.order.reversed()
}

// sortInLoop binds the orderings of a loop. Functions of linqrt pick its rounds,
// and put them in the order in which their keys apply.
func (b *binder) sortInLoop(r *relation, steps []*tree.Clause, env *env) {
	var keys, thenKeys []sqlir.Key
	var callsOrderBy tree.Expr // whether a round does
	for _, c := range steps {
		own := b.keysOf(r, c, env)
		keys = append(keys, own...)
		if isOrderBy(c) {
			callsOrderBy = tree.Test(callsOrderBy, token.LOR, c.Guard.Cond)
		} else {
			thenKeys = append(thenKeys, own...)
		}
	}
	if callsOrderBy == nil {
		b.thenBy(r, keys, steps[0])
		return
	}
	loop := steps[0].Loop
	if thenKeys != nil {
		r.order = r.order.thenBy(inLoop(thenKeys, someRounds(loop, callsOrderBy, "BeforeSorts", " before any OrderBy")))
	}
	latest := someRounds(loop, callsOrderBy, "LatestSort", " from the latest OrderBy on")
	length := &tree.Builtin{Meta: tree.Meta{Type: tree.Int}, Name: "len", Args: []tree.Expr{latest.List}}
	r.order = r.order.orderBy(sorting{
		keys:          inLoop(keys, someRounds(loop, callsOrderBy, "AllSorts", ", the latest OrderBy first")),
		guard:         tree.Guard{Cond: tree.Test(length, token.GTR, tree.IntConst(0)), Text: "the loop calls OrderBy"},
		latestRounds:  latest,
		earlierRounds: someRounds(loop, callsOrderBy, "EarlierSorts", " before the latest OrderBy"),
	})
}

// someRounds returns the rounds of a loop that the named function of linqrt picks, described by a suffix.
func someRounds(loop *tree.Loop, callsOrderBy tree.Expr, picker, description string) *tree.Loop {
	signature := &tree.Type{Kind: tree.KindFunc, Params: []*tree.Type{loop.Item.Type}, Results: []*tree.Type{tree.Bool}}
	test := &tree.Lambda{Meta: tree.Meta{Type: signature}, Params: []*tree.Var{loop.Item}, Value: callsOrderBy}
	rounds := tree.CallOf(gosrc.Runtime, picker, loop.List.Info().Type, loop.List, test)
	return &tree.Loop{List: rounds, Item: loop.Item, Text: loop.Text + description}
}
