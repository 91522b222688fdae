package bind

import (
	"github.com/linqvet/linqvet/internal/base/finding"
	"github.com/linqvet/linqvet/translate/internal/dialect"
	"github.com/linqvet/linqvet/translate/internal/sqlir"
	"github.com/linqvet/linqvet/translate/internal/trees"
	"github.com/linqvet/linqvet/translate/tree"
)

// The methods of a frame are window functions where they can be. What SQL's window
// functions cannot say, and what is bound after the Window is closed, reads the rows again.

type (
	// A frame is a linq.Frame.
	frame struct {
		t         *tree.Type
		rows      *subquery // those of all partitions
		keyOf     *tree.Lambda
		key       value
		isOrdered bool

		open   *window  // while its SELECT can still take window functions
		closed standing // after that
	}
	// A span is the query that All, SoFar or Around gives.
	span struct {
		t             *tree.Type
		frame         *frame
		before, after value // how many rows it has on each side of the current one; nil for all
	}
)

// A standing is the place of a row in its frame. The ranks are nil if it is not known which rows are tied.
type standing struct{ number, rank, denseRank sqlir.Expr }

func (v *frame) typ() *tree.Type { return v.t }
func (v *span) typ() *tree.Type  { return v.t }

func (f *frame) number() sqlir.Expr {
	if f.open == nil {
		return f.closed.number
	}
	return f.open.number()
}

func (f *frame) rank() sqlir.Expr {
	if f.open == nil {
		return f.closed.rank
	}
	return f.open.rank("rank", dialect.Rank)
}

func (f *frame) denseRank() sqlir.Expr {
	if f.open == nil {
		return f.closed.denseRank
	}
	return f.open.rank("dense_rank", dialect.DenseRank)
}

// frameCall binds a call of a method of a frame. It returns nil for any other call.
func (b *binder) frameCall(e *tree.Call, parts []value) value {
	method := e.Fun.(*tree.Func)
	if method.Recv == nil || !method.Recv.IsFrame() {
		return nil
	}
	f, ok := parts[1].(*frame)
	if !ok {
		b.reportf(e, finding.Unsupported, "%s needs the frame that Window has passed to its lambda; use that parameter itself", method.Name)
		return b.unknownValue(b.newSource(new(tableDraft)), e.Type, "frame", nil)
	}
	op := trees.OpOf(e)
	switch op {
	case trees.FrameNumber:
		return &scalar{t: e.Type, sql: f.number()}
	case trees.FrameRank:
		return b.ranked(f.rank(), e)
	case trees.FrameDenseRank:
		return b.ranked(f.denseRank(), e)
	case trees.FrameAll:
		return &span{t: e.Type, frame: f}
	}
	if !f.isOrdered {
		b.reportf(method, finding.Unordered, "%s needs an ordered query, and a table has no order of its own; call OrderBy before Window", method.Name)
	}
	switch op {
	case trees.FrameSoFar:
		return &span{t: e.Type, frame: f, before: nil, after: zero(tree.Int)}
	case trees.FrameAround:
		return &span{t: e.Type, frame: f, before: parts[2], after: parts[3]}
	}
	return b.rowAt(f, parts[2], e)
}

func (b *binder) ranked(rank sqlir.Expr, e *tree.Call) value {
	if rank == nil {
		method := e.Fun.(*tree.Func)
		b.reportf(method, finding.Unordered, "%s compares the keys of an OrderBy, and this query has none, or not on every run; "+
			"call OrderBy before Window, or use Number", method.Name)
		rank = sqlir.Integer(1)
	}
	return &scalar{t: e.Type, sql: rank}
}

// rowAt binds At.
func (b *binder) rowAt(f *frame, offset value, e *tree.Call) value {
	if fixed, isKnown := offset.(*known); isKnown && f.open != nil {
		return f.open.shifted(e.Type, fixed)
	}
	r, distance := b.neighbours(f)
	r.draft.where = append(r.draft.where, sqlir.Compare(distance, sqlir.Equals, b.integer(offset, e)))
	return b.element(r, &tree.Clause{Meta: e.Meta, Op: tree.First})
}

// neighbours returns the rows of a frame as a query of their own, and how many places after the current row each is.
func (b *binder) neighbours(f *frame) (r *relation, distance sqlir.Expr) {
	w := b.newWindow(b.query(f.rows.expr, f.rows.env), f.keyOf, f.rows.env)
	number := w.number()
	r = w.seenFromOutside()
	r.identity = []sqlir.Expr{number}
	r.order = byPosition(sqlir.Key{Expr: number}).matteringIf(f.isOrdered)
	b.keepPartition(r, f)
	return r, sqlir.Arith(b.Dialect.Plain(number), sqlir.Minus, b.Dialect.Plain(f.number()))
}

func (b *binder) keepPartition(r *relation, f *frame) {
	key := b.apply(f.keyOf, f.rows.env, r.row)
	r.draft.where = sqlir.Conjuncts(b.same(key, f.key, asKeys, bodyOf(f.keyOf)))
}

// spanRows binds a span as a query of its own.
func (b *binder) spanRows(s *span, at place) *relation {
	f := s.frame
	if s.before == nil && s.after == nil {
		w := b.newWindow(b.query(f.rows.expr, f.rows.env), f.keyOf, f.rows.env)
		r := w.rows
		r.order = r.order.allTied()
		if f.isOrdered {
			r.order = r.order.breakTies(ascending(w.identity()))
		}
		b.keepPartition(r, f)
		return r
	}
	r, distance := b.neighbours(f)
	r.draft.where = append(r.draft.where, b.within(distance, s.after, at))
	if s.before != nil {
		r.draft.where = append(r.draft.where, b.within(sqlir.Negate(distance), s.before, at))
	}
	return r
}

// within returns whether distance is at most count, for which less than zero counts as zero.
func (b *binder) within(distance sqlir.Expr, count value, at place) sqlir.Expr {
	if n, isKnown := count.(*known); isKnown {
		return sqlir.Compare(distance, sqlir.AtMost, b.rowCount(n, at))
	}
	isWithin := sqlir.Compare(distance, sqlir.AtMost, b.integer(count, at))
	return sqlir.Or(sqlir.Compare(distance, sqlir.AtMost, sqlir.Integer(0)), isWithin)
}

// frame returns f as it is seen from elsewhere, where its window can take no more functions.
func (m *remap) frame(f *frame) *frame {
	moved := func(name string, e sqlir.Expr) sqlir.Expr {
		if e == nil {
			return nil
		}
		return m.leaf(name, e)
	}
	out := *f
	out.rows = &subquery{t: f.rows.t, expr: f.rows.expr, env: m.env(f.rows.env, f.rows.expr, f.keyOf)}
	out.key = m.value("", f.key)
	out.open = nil
	out.closed = standing{number: moved("number", f.number()), rank: moved("rank", f.rank()), denseRank: moved("dense_rank", f.denseRank())}
	return &out
}

func (m *remap) span(s *span) *span {
	out := &span{t: s.t, frame: m.value("", s.frame).(*frame)}
	if s.before != nil {
		out.before = m.value("", s.before)
	}
	if s.after != nil {
		out.after = m.value("", s.after)
	}
	return out
}
