package inline

import (
	"go/constant"
	"go/token"
	"slices"

	"github.com/linqvet/linqvet/internal/base/finding"
	"github.com/linqvet/linqvet/translate/internal/parse"
	"github.com/linqvet/linqvet/translate/tree"
)

// expr evaluates e in either mode. The result may be static.
func (in *inliner) expr(fr *frame, e tree.Expr) tree.Expr {
	if e == nil {
		return nil
	}
	meta := fr.meta(e)
	in.step(meta.Origin)
	value := in.node(fr, e, meta)
	in.probe(fr, meta.Origin, value)
	return value
}

func (in *inliner) node(fr *frame, e tree.Expr, meta tree.Meta) tree.Expr {
	switch e := e.(type) {
	case *tree.Ref:
		return in.ref(fr, e, meta)
	case *tree.Global:
		if e.Value != nil {
			return in.expr(&frame{lambda: fr.lambda, via: fr.via, row: fr.row}, e.Value)
		}
		return in.sourced(tree.With(e, meta))
	case *tree.Lambda:
		return in.closureOf(fr, e)
	case *tree.Func:
		return in.function(fr, e, meta)
	case *tree.MethodValue:
		return &tree.MethodValue{Meta: meta, Func: in.function(fr, e.Func, fr.meta(e.Func)), Recv: in.expr(fr, e.Recv)}
	case *tree.Field:
		return in.field(in.expr(fr, e.X), e, meta)
	case *tree.Call:
		return in.call(fr, e, meta)
	case *tree.Unary:
		return in.unary(fr, e, meta)
	case *tree.Binary:
		return in.binary(fr, e, meta)
	case *tree.Composite:
		if fr.via != nil && meta.Type.IsQuery() {
			return &tree.Zero{Meta: meta}
		}
		c := &tree.Composite{Meta: meta, Fields: e.Fields, Keys: in.operands(fr, e.Keys), Elems: in.operands(fr, e.Elems)}
		if !in.isStatic(c) {
			c.Elems = in.plainAll(c.Elems)
		}
		return c
	case *tree.Convert:
		c := &tree.Convert{Meta: meta, X: in.expr(fr, e.X), Implicit: e.Implicit}
		if !in.isStatic(c) {
			c.X = in.plain(c.X)
		}
		return c
	}
	return in.generic(fr, e, meta)
}

// generic evaluates a node that does nothing special with static operands,
// beyond reading the elements of a literal.
func (in *inliner) generic(fr *frame, e tree.Expr, meta tree.Meta) tree.Expr {
	var parts []tree.Expr
	tree.MapChildren(e, func(part tree.Expr) tree.Expr { parts = append(parts, part); return part })
	if parts = in.operands(fr, parts); len(parts) > 0 && in.isStatic(parts[0]) {
		if element := literalElement(e, parts); element != nil {
			return element
		}
	}
	out := tree.With(tree.MapChildren(e, func(tree.Expr) tree.Expr {
		part := in.plain(parts[0])
		parts = parts[1:]
		return part
	}), meta)
	switch out := out.(type) {
	case *tree.Assert:
		out.To = fr.typ(out.To)
	case *tree.Zero:
		return out
	case *tree.Builtin:
		if fr.row && out.Name == "copy" {
			in.checkWrites(out, out.Args[:1])
		}
	}
	return in.sourced(out)
}

// literalElement returns len(xs) or xs[constant] for a literal xs, or nil.
func literalElement(e tree.Expr, parts []tree.Expr) tree.Expr {
	list, ok := parts[0].(*tree.Composite)
	if b, isBuiltin := e.(*tree.Builtin); ok && isBuiltin && b.Name == "len" {
		return tree.IntConst(len(list.Elems))
	}
	if _, isIndex := e.(*tree.Index); ok && isIndex {
		if key, ok := parts[1].(*tree.Const); ok {
			if i, _ := constant.Int64Val(key.Value); i >= 0 && int(i) < len(list.Elems) {
				return list.Elems[i]
			}
		}
	}
	return nil
}

func (in *inliner) ref(fr *frame, e *tree.Ref, meta tree.Meta) tree.Expr {
	s := fr.lookup(e.Var)
	if s == nil { // its declaration has a type error
		return &tree.Opaque{Meta: meta, X: &tree.Zero{Meta: meta}, Code: string(finding.Deferred)}
	}
	if s.outdated != nil && fr.row {
		panic(*s.outdated)
	}
	in.checkTrust(s)
	value := in.load(fr, s)
	switch v := value.(type) {
	case *tree.Ref:
		if !s.varies && (v.Var.Assigned || v.Var.Escapes) {
			return in.sourced(tree.With(v, meta))
		}
		return tree.With(v, meta)
	case *tree.Repeat:
		if s.carry != nil {
			v.Origin = meta.Origin
		}
	case *tree.Const, *tree.Field, *tree.Zero, *tree.Table:
		moved := tree.With(v, meta)
		if in.tied[v] {
			in.tie(moved)
		}
		return moved
	}
	return value
}

func (in *inliner) function(fr *frame, e *tree.Func, meta tree.Meta) *tree.Func {
	f := *e
	f.Meta, f.Recv, f.TypeArgs = meta, fr.typ(e.Recv), fr.typs(e.TypeArgs)
	in.methods = append(in.methods, e.Methods...)
	if e.Recv != nil && e.Recv.Kind == tree.KindTypeParam {
		for _, m := range in.methods {
			if m.Name == f.Name && tree.Identical(m.Recv, f.Recv) {
				f.Symbol, f.Def, f.Decl = m.Symbol, m.Def, m.Decl
			}
		}
	}
	return &f
}

// operands evaluates a list in order. If one needs statements, the calls in
// those before it are made first.
func (in *inliner) operands(fr *frame, list []tree.Expr) []tree.Expr {
	if list == nil {
		return nil
	}
	values := make([]tree.Expr, len(list))
	for i, e := range list {
		if fr.row || i == 0 {
			values[i] = in.expr(fr, e)
			continue
		}
		needed := in.collect(func() { values[i] = in.expr(fr, e) })
		for j := 0; j < i && len(needed) > 0; j++ {
			if values[j] != nil && !in.tied[values[j]] && hasCall(values[j]) {
				values[j] = in.stable(values[j], "value")
			}
		}
		*in.block = append(*in.block, needed...)
	}
	return values
}

func hasCall(e tree.Expr) bool {
	return tree.Has(e, func(e tree.Expr) bool {
		switch e := e.(type) {
		case *tree.Call, *tree.Builtin:
			return true
		case *tree.Unary:
			return e.Op == token.ARROW
		}
		return false
	})
}

func (in *inliner) unary(fr *frame, e *tree.Unary, meta tree.Meta) tree.Expr {
	x := in.expr(fr, e.X)
	if in.tied[x] && schemaOf(meta.Type) != nil {
		return in.tie(&tree.Zero{Meta: meta})
	}
	if e.Op == token.AND {
		if in.isHolder(x) {
			return &tree.Unary{Meta: meta, Op: e.Op, X: x}
		}
		if s := fr.lookup(parse.Root(e.X)); s != nil && s.trusted {
			in.distrust(s.source)
		}
		in.checkHolder(fr, e.X)
	}
	inner, _ := x.(*tree.Unary)
	switch {
	case e.Op == token.MUL && in.updating.points(x):
		return in.state.values[in.updating.row]
	case e.Op == token.MUL && inner != nil && inner.Op == token.AND:
		return inner.X
	case e.Op == token.AND && fr.row:
		if s := fr.lookup(parse.Root(e.X)); s != nil && s.row {
			s.pinned = true
		}
	case e.Op == token.NOT:
		if b, ok := boolValue(x); ok {
			return &tree.Const{Meta: meta, Value: constant.MakeBool(!b)}
		}
	}
	return in.sourced(&tree.Unary{Meta: meta, Op: e.Op, X: in.plain(x)})
}

func (in *inliner) binary(fr *frame, e *tree.Binary, meta tree.Meta) tree.Expr {
	if e.Op == token.LAND || e.Op == token.LOR {
		return in.shortCircuit(fr, e, meta)
	}
	parts := in.operands(fr, []tree.Expr{e.X, e.Y})
	x, y := parts[0], parts[1]
	_, zero := x.(*tree.Zero)
	if x.Info().Type.Kind == tree.KindFunc && (zero || in.isStatic(x)) {
		if e.Op == token.EQL {
			return isNil(x)
		}
		return not(isNil(x))
	}
	a, aConst := x.(*tree.Const)
	b, bConst := y.(*tree.Const)
	if aConst && bConst && e.Op.Precedence() == token.EQL.Precedence() && tree.Identical(a.Type, b.Type) {
		return &tree.Const{Meta: meta, Value: constant.MakeBool(constant.Compare(a.Value, e.Op, b.Value))}
	}
	return &tree.Binary{Meta: meta, Op: e.Op, X: in.plain(x), Y: in.plain(y)}
}

func (in *inliner) shortCircuit(fr *frame, e *tree.Binary, meta tree.Meta) tree.Expr {
	x := in.expr(fr, e.X)
	if b, ok := boolValue(x); ok {
		if b == (e.Op == token.LOR) {
			return x
		}
		return in.expr(fr, e.Y)
	}
	if fr.row {
		return &tree.Binary{Meta: meta, Op: e.Op, X: x, Y: in.expr(fr, e.Y)}
	}
	var y tree.Expr
	before := in.state.fork()
	needed := in.collect(func() { y = in.expr(fr, e.Y) })
	if in.state == nil {
		in.state = before
	}
	if in.distrustChanged(before); len(needed) == 0 {
		return &tree.Binary{Meta: meta, Op: e.Op, X: x, Y: y}
	}
	v := in.temp("ok", meta.Type)
	v.Assigned = true
	in.declare(v, x)
	var undecided tree.Expr = tree.RefTo(v)
	if e.Op == token.LOR {
		undecided = tree.Not(undecided)
	}
	in.emit(&tree.If{Cond: undecided, Then: append(needed, assign(v, y))})
	return &tree.Ref{Meta: meta, Var: v}
}

func assign(v *tree.Var, value tree.Expr) tree.Stmt {
	return &tree.Assign{Op: token.ASSIGN, Targets: []tree.Expr{tree.RefTo(v)}, Values: []tree.Expr{value}}
}

func boolValue(e tree.Expr) (value, known bool) {
	c, ok := e.(*tree.Const)
	if !ok || c.Value.Kind() != constant.Bool {
		return false, false
	}
	return constant.BoolVal(c.Value), true
}

func not(x tree.Expr) tree.Expr {
	if b, ok := boolValue(x); ok {
		return tree.BoolConst(!b)
	}
	return tree.Not(x)
}

// logic returns x && y or x || y, for operands without effects.
func logic(x tree.Expr, op token.Token, y tree.Expr) tree.Expr {
	pair := []tree.Expr{x, y}
	i := slices.IndexFunc(pair, func(e tree.Expr) bool { _, ok := boolValue(e); return ok })
	if i < 0 {
		return tree.Test(x, op, y)
	}
	if b, _ := boolValue(pair[i]); b == (op == token.LOR) {
		return pair[i]
	}
	return pair[1-i]
}
