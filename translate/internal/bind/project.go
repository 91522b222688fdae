package bind

import (
	"cmp"
	"go/token"
	"slices"

	"github.com/linqvet/linqvet/internal/base/finding"
	"github.com/linqvet/linqvet/internal/base/gosrc"
	"github.com/linqvet/linqvet/internal/base/mapping"
	"github.com/linqvet/linqvet/translate/internal/sqlir"
	"github.com/linqvet/linqvet/translate/tree"
)

// maxCells is the most values in one call of an engine's JSON array function.
const maxCells = 100

// A projector splits a row into the columns to fetch and the Go that builds it from them.
type projector struct {
	*binder
	at      place
	declare func(name string, e *sqlir.Expr) int
	inGo    *[]string
	uses    map[value]int
	shared  map[value]tree.Expr
	lets    []*tree.Let
	depth   int // of computed values around here
}

func (b *binder) project(row value, at place, declare func(string, *sqlir.Expr) int, inGo *[]string) tree.Expr {
	p := &projector{binder: b, at: at, declare: declare, inGo: inGo}
	p.count(row)
	out := p.value("value", row)
	for _, l := range slices.Backward(p.lets) {
		out = &tree.Let{Meta: *out.Info(), Var: l.Var, Value: l.Value, Body: out}
	}
	return out
}

// count finds the values that Go computes and that the row uses more than once.
func (p *projector) count(v value) {
	var parts []value
	switch v := v.(type) {
	case *record:
		p.step()
		for _, field := range v.fields {
			p.count(field)
		}
		return
	case *pointer:
		parts = []value{v.present, v.elem}
	case *computed:
		parts = v.parts
	case *known:
		if !allocates(v.expr) {
			return
		}
	default:
		return
	}
	if p.uses == nil {
		p.uses, p.shared = map[value]int{}, map[value]tree.Expr{}
	}
	if p.uses[v]++; p.uses[v] == 1 {
		for _, part := range parts {
			p.count(part)
		}
	}
}

// value returns the Go for v. What is used twice is computed once, and only if
// it is needed, because a condition may guard it.
func (p *projector) value(name string, v value) tree.Expr {
	if p.uses[v] < 2 {
		return p.build(name, v)
	}
	if p.shared[v] == nil {
		thunk := &tree.Type{Kind: tree.KindFunc, Results: []*tree.Type{v.typ()}}
		compute := &tree.Lambda{Meta: tree.Meta{Type: thunk}, Value: p.build(name, v)}
		l := &tree.Let{Var: &tree.Var{Name: "shared", Type: thunk}, Value: tree.CallOf(gosrc.Runtime, "Once", thunk, compute)}
		p.lets, p.shared[v] = append(p.lets, l), &tree.Call{Meta: tree.Meta{Type: v.typ()}, Fun: tree.RefTo(l.Var)}
	}
	return p.shared[v]
}

func (p *projector) build(name string, v value) tree.Expr {
	meta := tree.Meta{Type: v.typ()}
	switch v := v.(type) {
	case *scalar:
		return p.scalar(name, v)
	case *known:
		return perRow(v.expr)
	case *record:
		out := &tree.Composite{Meta: meta, Fields: []int{}}
		for i, field := range v.fields {
			if !isZero(field) {
				out.Fields, out.Elems = append(out.Fields, i), append(out.Elems, p.value(fieldName(v.t, i, field), field))
			}
		}
		return out
	case *pointer:
		present := p.value("present", v.present)
		address := &tree.Unary{Meta: meta, Op: token.AND, X: p.value(name, v.elem)}
		if _, variable := address.X.(*tree.Composite); !variable {
			return p.optional(present, tree.CallOf(gosrc.Runtime, "Ref", meta.Type, address.X))
		}
		return p.optional(present, address)
	case *computed:
		return p.computed(name, v)
	}
	if v.typ().IsQuery() && p.Runs {
		p.reportf(p.placeOf(v), finding.Escape, "a query cannot be part of a result; read its rows with Slice, or end it with Count, Any or First")
	}
	return p.collection(name, v)
}

func (p *projector) placeOf(v value) place {
	if q, ok := v.(*subquery); ok && q.expr.Info().Pos.IsValid() {
		return q.expr
	}
	return p.at
}

func (p *projector) optional(present, address tree.Expr) tree.Expr {
	if c, ok := present.(*tree.Const); ok && c.Value.String() == "true" {
		return address
	}
	return &tree.Cond{Meta: *address.Info(), If: present, Then: address, Else: &tree.Zero{Meta: *address.Info()}}
}

func (p *projector) scalar(name string, v *scalar) tree.Expr {
	meta := tree.Meta{Type: v.t}
	switch e := v.sql; {
	case e.Op == sqlir.OpNot && e.Args[0].Op == sqlir.OpIsNull && name == "present":
		tested := &tree.Column{Meta: meta, Index: p.declare(name, e.Args[0].Args[0])}
		return &tree.Builtin{Meta: meta, Name: tree.BuiltinValid, Args: []tree.Expr{tested}}
	case e.Is(sqlir.NaN) && v.t.Kind == tree.KindFloat:
		return tree.CallOf(gosrc.Runtime, "OrNaN", v.t, &tree.Column{Meta: tree.Meta{Type: tree.PointerTo(v.t)}, Index: p.declare(name, e)})
	}
	if t := cmp.Or(mapping.NullableElem(v.t), v.t); t.Kind == tree.KindFloat && t.Bits == 32 && v.sql.Kind == sqlir.Float {
		return &tree.Column{Meta: meta, Index: p.declare(name, p.d.Call("fetch/float32", sqlir.Float, v.sql))}
	}
	return &tree.Column{Meta: meta, Index: p.declare(name, v.sql)}
}

// allocates reports whether e is a parameter that makes memory which rows must not share.
func allocates(e tree.Expr) bool {
	param, ok := e.(*tree.Param)
	return ok && holdsReference(param.Type) && tree.Has(param.Value, func(e tree.Expr) bool {
		switch e := e.(type) {
		case *tree.Call, *tree.Builtin, *tree.Convert:
			return holdsReference(e.Info().Type)
		case *tree.Composite:
			return e.Type.Kind != tree.KindStruct
		case *tree.Unary:
			return e.Op == token.AND
		case *tree.Param:
			return allocates(e)
		}
		return false
	})
}

func holdsReference(t *tree.Type) bool {
	switch t.Kind {
	case tree.KindPointer, tree.KindSlice, tree.KindMap, tree.KindChan, tree.KindInterface:
		return true
	case tree.KindArray:
		return holdsReference(t.Elem)
	}
	return slices.ContainsFunc(t.Fields, func(f tree.StructField) bool { return holdsReference(f.Type) })
}

// perRow returns e with its allocations put back in place of their parameters.
func perRow(e tree.Expr) tree.Expr {
	return tree.Rewrite(e, func(e tree.Expr) tree.Expr {
		if allocates(e) {
			return perRow(e.(*tree.Param).Value)
		}
		return e
	})
}

func (p *projector) computed(name string, v *computed) tree.Expr {
	for _, f := range v.why {
		switch {
		case v.fatal || f.Code == finding.Deferred:
			p.findings.Add(f)
		case f.Code == finding.Structural:
			strict := finding.At(f.Cause, f.Code, "this structural parameter's value is unknown, so it runs in Go, in the last projection")
			strict.Strict = true
			p.findings.Add(strict)
		}
	}
	p.depth++
	parts := make([]tree.Expr, len(v.parts))
	for i, part := range v.parts {
		parts[i] = p.value(name, part)
	}
	if p.depth--; p.depth == 0 && v.node.Info().Pos.IsValid() {
		*p.inGo = append(*p.inGo, gosrc.Text(v.node))
	}
	if _, isLambda := v.node.(*tree.Lambda); !isLambda {
		return tree.MapChildren(v.node, func(tree.Expr) tree.Expr {
			part := parts[0]
			parts = parts[1:]
			return part
		})
	}
	out := perRow(v.node)
	for i, captured := range v.vars {
		out = &tree.Let{Meta: *out.Info(), Var: captured, Value: parts[i], Body: out}
	}
	return out
}

// collection fetches the rows of a subquery as one column: a JSON array of arrays.
func (p *projector) collection(name string, v value) tree.Expr {
	b := p.binder
	r := b.wrap(b.relOf(v, p.at))
	rows := b.source(&sqlir.Source{Select: r.sel})
	var cells []*sqlir.Expr
	each := b.project(r.row, p.at, func(name string, e *sqlir.Expr) int {
		ref := rows.Declare(name, e)
		i := slices.IndexFunc(cells, func(cell *sqlir.Expr) bool { return sqlir.Equal(cell, ref) })
		if i < 0 {
			i, cells = len(cells), append(cells, ref)
		}
		return i
	}, p.inGo)
	if len(cells) > maxCells {
		b.reportf(p.placeOf(v), finding.Limit, "the rows of a nested collection can have at most %d columns; select fewer", maxCells)
	}
	var keys []sqlir.Key
	if r.order.matters {
		r.order = b.through(&rel{row: zero(tree.Bool), order: natural(true, b.keys(r)...)}, rows).order
		// A key of outer columns alone sorts nothing, and would give the aggregate to the outer query.
		keys = slices.DeleteFunc(r.order.flat(), func(k sqlir.Key) bool {
			return !slices.ContainsFunc(sqlir.FreeRefs(k.Expr), func(ref *sqlir.Expr) bool { return ref.Source == rows })
		})
	}
	whole := &sqlir.Select{From: []*sqlir.Source{rows}, Grouped: true}
	whole.Add(name, b.d.Collect(cells, keys))
	return &tree.Column{Meta: tree.Meta{Type: v.typ()}, Index: p.declare(name, sqlir.Scalar(whole, 0)), Each: each}
}
