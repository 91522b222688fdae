package bind

import (
	"go/token"
	"slices"

	"github.com/linqvet/linqvet/internal/base/gosrc"
	"github.com/linqvet/linqvet/translate/internal/dialect"
	"github.com/linqvet/linqvet/translate/internal/sqlir"
	"github.com/linqvet/linqvet/translate/tree"
)

// A window is a SELECT that can still take window functions.
type window struct {
	*binder
	input     *relation // the rows, one SELECT further in, where those that have no key can be numbered
	rows      *relation // its draft computes the functions
	source    *source   // reads that
	partition []sqlir.Expr

	// tieBreaks make the order total, so that all functions and the result agree on it. They are nil until one needs that.
	tieBreaks []sqlir.Expr
}

// window binds Window. rows is the query that r is bound from.
func (b *binder) window(r *relation, c *tree.Clause, rows *subquery) *relation {
	keyOf := c.Args[0].(*tree.Lambda)
	result := c.Args[1].(*tree.Lambda)
	w := b.newWindow(r, keyOf, rows.env)
	out := w.seenFromOutside()
	f := &frame{
		t: result.Params[1].Type, rows: rows, keyOf: keyOf, key: b.apply(keyOf, rows.env, out.row),
		isOrdered: r.order.matters, open: w,
	}
	out.row = b.apply(result, rows.env, out.row, f)
	leaves(out.row) // a subquery in it that is yet to be bound may need the frame's place
	if w.tieBreaks != nil && out.order.matters {
		out.order = w.rows.order.breakTies(ascending(w.tieBreaks)).seenThrough(w.source)
	}
	return out
}

func (b *binder) newWindow(r *relation, keyOf *tree.Lambda, env *env) *window {
	w := &window{binder: b, input: b.wrap(r)}
	w.rows = b.wrap(w.input)
	w.source = b.newSource(w.rows.draft)
	key := b.canonical(b.apply(keyOf, env, w.input.row), bodyOf(keyOf))
	for _, e := range leaves(key) {
		column := w.rows.draft.from[0].expose(nameUnlessColumn("key", e), e)
		if w.rows.draft.decides(column) && !sqlir.Among(w.partition, column) {
			w.partition = append(w.partition, column)
		}
	}
	return w
}

// seenFromOutside returns the rows of w, in a SELECT that reads it.
func (w *window) seenFromOutside() *relation {
	out := w.seenThrough(w.source, w.rows)
	out.draft = reading(w.source)
	out.target = nil
	return out
}

// totalOrder returns the order of the rows of one frame, with no ties left.
func (w *window) totalOrder() []sqlir.Key {
	if w.tieBreaks == nil {
		w.tieBreaks = w.identity()
	}
	keys := w.inSQL(w.rows.order.flat())
	for _, key := range ascending(w.tieBreaks) {
		key.Expr = w.Dialect.SortKey(key.Expr)
		if !sortsBy(keys, key.Expr) && !sqlir.Among(w.partition, key.Expr) {
			keys = append(keys, key)
		}
	}
	return atLeastOne(keys)
}

// atLeastOne returns keys, or a constant in place of none. It tells the printer that the function goes by an order.
func atLeastOne(keys []sqlir.Key) []sqlir.Key {
	if len(keys) == 0 {
		return []sqlir.Key{{Expr: sqlir.Integer(0)}}
	}
	return keys
}

// identity returns what tells the rows apart. Rows that have no key are numbered, by
// all that they hold, so that a second reading gives equal rows the same numbers.
func (w *window) identity() []sqlir.Expr {
	if w.rows.identity != nil {
		return w.rows.identity
	}
	sortable := slices.DeleteFunc(leaves(w.input.row), func(e sqlir.Expr) bool { return !dialect.SurelySorts(e) })
	keys := sqlir.MapKeys(w.input.order.breakTies(ascending(sortable)).flat(), w.Dialect.SortKey)
	return []sqlir.Expr{w.rows.draft.from[0].declare("n", sqlir.RowNumber(keys))}
}

// over returns a function of the rows between two bounds of a frame, as a column of w.
func (w *window) over(name string, function sqlir.Expr, order []sqlir.Key, bounds []sqlir.Expr) sqlir.Expr {
	return w.source.declare(name, sqlir.Over(function, w.partition, order, bounds))
}

func (w *window) number() sqlir.Expr {
	return w.over("number", w.Dialect.Ranking(dialect.RowNumber), w.totalOrder(), nil)
}

// rank returns RANK or DENSE_RANK, or nil if it is not known which rows are tied.
func (w *window) rank(name string, ranking dialect.Aggregate) sqlir.Expr {
	keys, ok := w.rows.order.latestKeys()
	if !ok {
		return nil
	}
	return w.over(name, w.Dialect.Ranking(ranking), atLeastOne(w.inSQL(keys)), nil)
}

// shifted returns a pointer of type t to the row that is offset places on.
func (w *window) shifted(t *tree.Type, offset *known) value {
	shift := func(name string, e sqlir.Expr) sqlir.Expr {
		return w.source.declare(name, w.shift(e, offset))
	}
	isOfRow := w.rows.draft.decides
	m := remap{leaf: func(name string, e sqlir.Expr) sqlir.Expr {
		if !isOfRow(e) {
			return e
		}
		return shift(name, e)
	}}
	elem := m.root(w.rows.row)
	masked := !slices.ContainsFunc(leaves(w.rows.row), func(e sqlir.Expr) bool { return !isOfRow(e) })
	if s, ok := elem.(*scalar); ok && masked && isPlainColumn(s.t) && !s.sql.Is(sqlir.NaN) {
		return &scalar{t: t, sql: s.sql}
	}
	present := sqlir.NotNull(shift(presentName, sqlir.Integer(1)))
	return &pointer{t: t, present: boolean(present), elem: elem, masked: masked}
}

// shift returns e for the row that is offset places on, or NULL outside the frame.
func (w *window) shift(e sqlir.Expr, offset *known) sqlir.Expr {
	by := func(function dialect.Aggregate, distance sqlir.Expr) sqlir.Expr {
		shifted := sqlir.Over(w.Dialect.ValueAt(function, e, distance), w.partition, w.totalOrder(), nil)
		return sqlir.WithTraits(shifted, sqlir.Nullable)
	}
	if n, isFixed := sqlir.IntegerValue(w.sql(offset, offset.expr)); isFixed && n < 0 {
		return by(dialect.Lag, sqlir.Integer(-max(n, -dialect.MaxDistance)))
	} else if isFixed {
		return by(dialect.Lead, sqlir.Integer(min(n, dialect.MaxDistance)))
	}
	// Not every engine takes a negative distance.
	looksBack := tree.Guard{Cond: tree.Test(offset.expr, token.LSS, tree.IntConst(0)), Text: gosrc.Text(offset.expr) + " < 0"}
	back := by(dialect.Lag, dialect.Distance(offset.expr, dialect.BackwardsArg))
	return sqlir.Either(looksBack, back, by(dialect.Lead, dialect.Distance(offset.expr, dialect.DistanceArg)))
}

// extent returns the order and the bounds of a span, for a function that may depend on the order
// of its rows. It fails if a bound depends on the row.
func (w *window) extent(s *span, usesOrder bool) (order []sqlir.Key, bounds []sqlir.Expr, ok bool) {
	if s.before == nil && s.after == nil && !usesOrder {
		return nil, nil, true
	}
	for _, count := range []value{s.before, s.after} {
		n, isKnown := count.(*known)
		switch {
		case count == nil:
			bounds = append(bounds, sqlir.Unbounded)
		case isKnown:
			bounds = append(bounds, w.bound(n))
		default:
			return nil, nil, false
		}
	}
	return w.totalOrder(), bounds, true
}

func (w *window) bound(count *known) sqlir.Expr {
	switch n, isFixed := sqlir.IntegerValue(w.sql(count, count.expr)); {
	case !isFixed:
		return dialect.Distance(count.expr, dialect.DistanceArg)
	case n >= dialect.MaxDistance:
		return sqlir.Unbounded
	default:
		return sqlir.Integer(max(n, 0))
	}
}

// canCompute reports whether e uses nothing but the row that a window function looks at. It may not use the current one.
func (w *window) canCompute(e sqlir.Expr) bool {
	return !sqlir.UsesAny(e, func(ref *sqlir.Ref) bool { return ref.Alias.Serial >= w.source.alias.Serial })
}

// endSpan binds the steps on a span, of which the last ends it, as window functions. It returns nil if they need a subquery.
func (w *window) endSpan(s *span, steps []step) value {
	end := steps[len(steps)-1]
	picksRow := end.Op == tree.First || end.Op == tree.Last
	order, bounds, fits := w.extent(s, picksRow)
	in, isRowByRow := w.aggregateInputOf(w.rows.row, steps[:len(steps)-1], end.Op)
	if !fits || !isRowByRow || in.distinct || picksRow && !sqlir.IsTrueLiteral(in.filter) {
		return nil
	}
	in.declare = func(arg sqlir.Expr) sqlir.Expr {
		fits = fits && w.canCompute(arg)
		return arg
	}
	if picksRow {
		return w.edgeRow(in.row, end.Clause, order, bounds)
	}
	aggregate := w.aggregate(in, end.Clause, end.env)
	if !fits {
		return nil
	}
	return &scalar{t: end.Type, sql: w.over(aggregateName(end.Op), withoutFallback(aggregate), order, bounds)}
}

// edgeRow binds First or Last of a span, which always has a row. It returns nil if that needs a subquery.
func (w *window) edgeRow(row value, c *tree.Clause, order []sqlir.Key, bounds []sqlir.Expr) value {
	if slices.ContainsFunc(leaves(row), func(e sqlir.Expr) bool { return !w.canCompute(e) }) {
		return nil
	}
	function := dialect.FirstValue
	if c.Op == tree.Last {
		function = dialect.LastValue
	}
	m := remap{leaf: func(name string, e sqlir.Expr) sqlir.Expr {
		if !w.rows.draft.decides(e) {
			return e
		}
		return w.over(name, w.Dialect.ValueAt(function, e), order, bounds)
	}}
	return addressOf(c.Type, m.root(row))
}

// withoutFallback returns a sum without the zero that stands in for no rows, if every row counts.
func withoutFallback(e sqlir.Expr) sqlir.Expr {
	if sum, ok := e.(*sqlir.CoalesceExpr); ok && sum.X.Has(sqlir.HasAggregate) && !sum.X.Is(sqlir.Nullable) {
		return sqlir.Replacing(e, sum.X)
	}
	return e
}
