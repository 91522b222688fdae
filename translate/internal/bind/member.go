package bind

import (
	"go/token"
	"slices"

	"github.com/linqvet/linqvet/internal/base/finding"
	"github.com/linqvet/linqvet/internal/base/gosrc"
	"github.com/linqvet/linqvet/internal/base/mapping"
	"github.com/linqvet/linqvet/translate/internal/dialect"
	"github.com/linqvet/linqvet/translate/internal/sqlir"
	"github.com/linqvet/linqvet/translate/tree"
)

// The fields of sql.NullString and its like.
const (
	nullValueField = 0
	nullValidField = 1
)

// hidesFields reports whether SQL sees a value of type t only as its Value method gives it.
func hidesFields(t *tree.Type) bool {
	return mapping.IsColumn(t) && !t.Time && !mapping.IsNullStruct(t)
}

// selection binds x.f as the user wrote it.
func (b *binder) selection(e *tree.Field, env *env) value {
	x := b.expr(e.X, env)
	if is[*computed](x) && !mapping.IsNullStruct(x.typ()) && equivalentOf(x) == nil {
		return b.refused(e, []value{x}, finding.Unsupported, "cannot translate %s", gosrc.Text(e))
	}
	if s, ok := x.(*scalar); ok && mapping.IsNullStruct(s.t) && e.Index == nullValueField && env.knowsNotNull(s.sql) {
		return &scalar{t: e.Type, sql: s.sql} // with no zero to stand in, it stays as its column holds it
	}
	v := b.field(x, e.Index)
	switch v := v.(type) {
	case *known:
		if v.unmapped && !e.Implicit {
			b.reportf(e, finding.Unmapped, "field %s has no column, so it is always zero in a query; map it, or compute it from the columns", e.Name())
		}
	case *computed:
		if v.fatal && !e.Implicit || is[*scalar](x) && !e.Implicit && v.sql == nil {
			return v.blaming(e.Origin)
		}
	}
	return v
}

// blaming returns c with its findings moved to where it is used.
func (c *computed) blaming(origin tree.Origin) *computed {
	moved := *c
	moved.why = nil
	for _, f := range c.why {
		moved.why.Addf(origin, f.Code, "%s", f.Reason)
	}
	return &moved
}

// field returns field i of the struct v.
func (b *binder) field(v value, i int) value {
	t := v.typ()
	switch v := v.(type) {
	case *record:
		return v.fields[i]
	case *known:
		literal := literalOf(v.expr)
		if isZero(v) || literal != nil && !slices.Contains(literal.Fields, i) {
			return zero(t.Fields[i].Type)
		}
		return &known{expr: tree.FieldOf(v.expr, i)}
	case *scalar:
		if wholeOf(v) != nil {
			return b.documentField(v, i)
		}
	}
	node := tree.FieldOf(zeroExpr(t), i)
	if equivalent := equivalentOf(v); equivalent != nil {
		return b.orInSQL(node, []value{v}, func() value { return b.field(equivalent, i) })
	}
	if !mapping.IsNullStruct(t) {
		return b.refused(node, []value{v}, finding.Call,
			"cannot read field %s of %s in SQL, which only sees what its Value method gives; "+
				"compare the whole value, or read the field in the last projection", t.Fields[i].Name, t)
	}
	return b.lift(node, []value{v}, exact, func() sqlir.Expr {
		if i == nullValidField {
			return sqlir.NotNull(b.raw(v, node))
		}
		return sqlir.Coalesce(b.Dialect.Unify(b.held(v, node), b.sql(zero(node.Type), node)))
	})
}

// fieldsOf returns the struct v with its fields apart.
func (b *binder) fieldsOf(v value) *record {
	out := newRecord(v.typ())
	for i := range out.fields {
		out.fields[i] = b.field(v, i)
	}
	return out
}

// literalOf returns the struct literal that e is, if it is one.
func literalOf(e tree.Expr) *tree.Composite {
	switch e := e.(type) {
	case *tree.Composite:
		return e
	case *tree.Param:
		return literalOf(e.Value)
	case *tree.Unary: // a pointer to it
		return literalOf(e.X)
	case *tree.Field:
		if outer := literalOf(e.X); outer != nil {
			return literalOf(outer.Elem(e.Index))
		}
	}
	return nil
}

// present returns whether the pointer v is not nil.
func (b *binder) present(v value) value {
	null := zeroExpr(v.typ())
	switch v := v.(type) {
	case *pointer:
		return v.present
	case *known:
		if isZero(v) {
			return &known{expr: tree.BoolConst(false)}
		}
		return &known{expr: tree.Test(v.expr, token.NEQ, null)}
	}
	node := tree.Test(null, token.NEQ, null)
	if equivalent := equivalentOf(v); equivalent != nil {
		return b.orInSQL(node, []value{v, &known{expr: null}}, func() value { return b.present(equivalent) })
	}
	return b.lift(node, []value{v, &known{expr: null}}, exact, func() sqlir.Expr {
		if whole := wholeOf(v); whole != nil {
			return sqlir.WithOnlyTraits(b.Dialect.Apply(dialect.IsDocument, sqlir.Bool, b.Dialect.Plain(whole)), 0)
		}
		return sqlir.NotNull(b.raw(v, node))
	})
}

// deref returns what the pointer v points to.
func (b *binder) deref(v value, at tree.Origin) value {
	t := v.typ()
	switch v := v.(type) {
	case *pointer:
		return v.elem
	case *known:
		if isZero(v) {
			return zero(t.Elem)
		}
		if literal := literalOf(v.expr); literal != nil && literal.Amends {
			return &known{expr: &tree.Unary{Meta: tree.Meta{Type: t.Elem}, Op: token.MUL, X: v.expr}}
		}
		// Arguments are evaluated whatever the row, so this must not panic.
		return &known{expr: tree.CallOf(gosrc.Runtime, "Deref", t.Elem, v.expr)}
	}
	node := &tree.Unary{Meta: tree.Meta{Origin: at, Type: t.Elem}, Op: token.MUL, X: zeroExpr(t)}
	if equivalent := equivalentOf(v); equivalent != nil {
		return b.orInSQL(node, []value{v}, func() value { return b.deref(equivalent, at) })
	}
	return b.lift(node, []value{v}, exact, func() sqlir.Expr { return b.raw(v, node) })
}
