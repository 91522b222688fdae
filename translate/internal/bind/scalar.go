package bind

import (
	"go/constant"
	"go/token"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/linqvet/linqvet/internal/base/finding"
	"github.com/linqvet/linqvet/internal/base/gosrc"
	"github.com/linqvet/linqvet/internal/base/mapping"
	"github.com/linqvet/linqvet/translate/internal/dialect"
	"github.com/linqvet/linqvet/translate/internal/sqlir"
	"github.com/linqvet/linqvet/translate/tree"
)

var kinds = [...]sqlir.Kind{
	mapping.Bool: sqlir.Bool, mapping.Int: sqlir.Int, mapping.Float: sqlir.Float, mapping.Text: sqlir.Text,
	mapping.Bytes: sqlir.Bytes, mapping.Time: sqlir.Time, mapping.Custom: sqlir.Custom,
}

// kindOf returns the SQL type of a column of Go type t.
func kindOf(t *tree.Type) (sqlir.Kind, sqlir.Traits) {
	class, nullable := mapping.Classify(t)
	// A Valuer with a Valid field, such as uuid.NullUUID, gives NULL for some values.
	if nullable || class == mapping.Custom && slices.ContainsFunc(t.Fields, func(f tree.StructField) bool { return f.Name == "Valid" }) {
		return kinds[class], sqlir.Nullable
	}
	return kinds[class], 0
}

func isCustom(t *tree.Type) bool {
	class, _ := mapping.Classify(t)
	return class == mapping.Custom
}

// sql returns v as one SQL expression, or reports why it is none.
func (b *binder) sql(v value, at place) *sqlir.Expr {
	kind, _ := kindOf(v.typ())
	switch v := v.(type) {
	case *scalar:
		return v.sql
	case *computed:
		if v.sql != nil {
			return v.sql
		}
		for _, f := range v.why {
			b.findings.Add(f)
		}
		if v.why == nil {
			b.reportf(v.node, finding.Unsupported, "cannot translate %s: SQL has no values of type %s", gosrc.Text(v.node), v.typ())
		}
		return sqlir.Null(kind)
	}
	if !mapping.IsColumn(v.typ()) {
		b.reportf(at, finding.Column, "a value of type %s is needed in SQL here, but it is no column type; use it only in the last projection", v.typ())
		return sqlir.Null(kind)
	}
	switch v := v.(type) {
	case *record:
		return b.masked(b.sql(v.fields[1], at), b.sql(v.fields[0], at))
	case *pointer:
		if _, ok := v.elem.(*scalar); ok && v.masked {
			return b.sql(v.elem, at)
		}
		return b.masked(b.sql(v.present, at), b.sql(v.elem, at))
	}
	return b.constant(v.(*known).expr, at)
}

// masked returns e where present holds, and else NULL.
func (b *binder) masked(present, e *sqlir.Expr) *sqlir.Expr {
	return sqlir.Case(present, e, sqlir.Null(e.Kind))
}

// constant returns a literal for e if it is a constant, and else a parameter.
func (b *binder) constant(e tree.Expr, at place) *sqlir.Expr {
	t := e.Info().Type
	kind, traits := kindOf(t)
	var value constant.Value
	switch e := e.(type) {
	case *tree.Const:
		value = e.Value
	case *tree.Zero:
		if mapping.NullableElem(t) != nil {
			return sqlir.Null(kind)
		}
		value = map[sqlir.Kind]constant.Value{
			sqlir.Bool: constant.MakeBool(false), sqlir.Int: constant.MakeInt64(0), sqlir.Float: constant.MakeInt64(0), sqlir.Text: constant.MakeString(""),
		}[kind]
	}
	if kind == sqlir.Text && value == nil && slicesText(e) {
		return dialect.Bind(e, sqlir.Bytes, "BytesArg")
	}
	if value == nil || kind == sqlir.Custom {
		return b.param(e, b.d.InstantTime).With(traits, 0)
	}
	switch kind {
	case sqlir.Bool:
		return sqlir.Literal(kind, strings.ToUpper(value.String()))
	case sqlir.Int:
		n, fits := constant.Int64Val(constant.ToInt(value))
		if !fits {
			b.reportf(at, finding.Unsupported, "%s does not fit SQL's 64-bit signed integers", value)
		}
		return sqlir.Integer(n)
	case sqlir.Float:
		return b.float(value, t.Bits)
	}
	return b.text(e, constant.StringVal(value))
}

// slicesText reports whether e slices a string, and so may give half a character.
func slicesText(e tree.Expr) bool {
	return tree.Has(e, func(e tree.Expr) bool {
		switch e := e.(type) {
		case *tree.Slice:
			return e.Type.Kind == tree.KindString
		case *tree.Param:
			return slicesText(e.Value)
		case *tree.Ref:
			return e.Var.Stands != nil && slicesText(e.Var.Stands)
		}
		return false
	})
}

func (b *binder) float(value constant.Value, bits int) *sqlir.Expr {
	f, _ := constant.Float64Val(value)
	if bits == 32 {
		f = float64(float32(f))
	}
	text := strconv.FormatFloat(f, 'g', -1, 64)
	switch {
	case strings.Contains(text, "e"):
	case b.d.FloatSuffix == "" && !strings.Contains(text, "."):
		text += ".0"
	default:
		text += b.d.FloatSuffix
	}
	literal := sqlir.Literal(sqlir.Float, text)
	if b.d.FloatSuffix != "" {
		return literal.With(sqlir.Wide, 0)
	}
	return literal
}

func (b *binder) text(e tree.Expr, s string) *sqlir.Expr {
	if text, ok := b.d.Text(s); ok && utf8.ValidString(s) {
		return sqlir.Literal(sqlir.Text, text)
	}
	return dialect.Bind(e, sqlir.Bytes, "BytesArg") // the engine cannot hold it as text
}

// param returns a parameter for e; times go through the given encoder.
func (b *binder) param(e tree.Expr, timeEncoder string) *sqlir.Expr {
	kind, encoder := encoding(e.Info().Type, timeEncoder)
	return dialect.Bind(e, kind, encoder)
}

func encoding(t *tree.Type, timeEncoder string) (sqlir.Kind, string) {
	kind, _ := kindOf(t)
	if elem := mapping.NullableElem(t); elem != nil {
		t = elem
	}
	switch {
	case kind == sqlir.Time:
		return sqlir.Instant, timeEncoder
	case kind == sqlir.Custom && t.Valuer:
		return kind, "ValuerArg"
	case kind == sqlir.Custom:
		return kind, "PtrValuerArg"
	case t.Kind == tree.KindUint:
		return kind, "UintArg"
	}
	return kind, [...]string{sqlir.Bool: "BoolArg", sqlir.Int: "IntArg", sqlir.Float: "FloatArg", sqlir.Text: "StringArg", sqlir.Bytes: "BytesArg"}[kind]
}

// field returns field i of the struct v.
func (b *binder) field(v value, i int) value {
	t := v.typ()
	switch v := v.(type) {
	case *record:
		return v.fields[i]
	case *known:
		if literal := literalOf(v.expr); isZero(v) || literal != nil && !slices.Contains(literal.Fields, i) {
			return zero(t.Fields[i].Type)
		}
		return &known{expr: tree.FieldOf(v.expr, i)}
	}
	node := tree.FieldOf(&tree.Zero{Meta: tree.Meta{Type: t}}, i)
	if !t.IsSQLNull() {
		return b.inGo(node, []value{v}, finding.Call, "cannot read field %s of %s in SQL, which only sees what its Value method gives", t.Fields[i].Name, t)
	}
	return b.lift(node, []value{v}, false, func() *sqlir.Expr {
		if i == 1 {
			return sqlir.NotNull(b.sql(v, node))
		}
		return sqlir.Coalesce(b.d.Unify(b.sql(v, node), b.sql(zero(node.Type), node)))
	})
}

// literalOf returns the struct literal that e is, if it is one.
func literalOf(e tree.Expr) *tree.Composite {
	switch e := e.(type) {
	case *tree.Composite:
		return e
	case *tree.Param:
		return literalOf(e.Value)
	case *tree.Field:
		if outer := literalOf(e.X); outer != nil && slices.Contains(outer.Fields, e.Index) {
			return literalOf(outer.Elems[slices.Index(outer.Fields, e.Index)])
		}
	}
	return nil
}

// present returns whether the pointer v is not nil.
func (b *binder) present(v value) value {
	null := &tree.Zero{Meta: tree.Meta{Type: v.typ()}}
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
	return b.lift(node, []value{v, &known{expr: null}}, false, func() *sqlir.Expr { return sqlir.NotNull(b.sql(v, node)) })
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
		// Arguments are evaluated whatever the row, so this must not panic.
		return &known{expr: tree.CallOf(gosrc.Runtime, "Deref", t.Elem, v.expr)}
	}
	node := &tree.Unary{Meta: tree.Meta{Origin: at, Type: t.Elem}, Op: token.MUL, X: &tree.Zero{Meta: tree.Meta{Type: t}}}
	return b.lift(node, []value{v}, false, func() *sqlir.Expr { return b.sql(v, node) })
}

// lift returns the value of node, whose operands are parts and whose SQL is
// what build gives. It is left to Go if a part is, if build reports a finding,
// or if its SQL is inexact.
func (b *binder) lift(node tree.Expr, parts []value, inexact bool, build func() *sqlir.Expr) value {
	var sql *sqlir.Expr
	why := b.attempt(func() { sql = build() })
	if why != nil {
		return &computed{node: node, parts: parts, why: why}
	}
	for _, part := range parts {
		b.eachComputed(part, func(*computed) { inexact = true })
	}
	if inexact {
		return &computed{node: node, parts: parts, sql: sql}
	}
	return &scalar{node.Info().Type, sql}
}

// causes returns why parts have no SQL.
func (b *binder) causes(parts []value) (why finding.List) {
	for _, part := range parts {
		b.eachComputed(part, func(c *computed) {
			for _, f := range c.why {
				why.Add(f)
			}
		})
	}
	return why
}

// inGo returns a value that has no SQL. The given reason counts only if its parts have none.
func (b *binder) inGo(node tree.Expr, parts []value, code finding.Code, format string, args ...any) *computed {
	c := &computed{node: node, parts: parts, why: b.causes(parts)}
	if c.why == nil {
		c.why.Addf(node.Info().Origin, code, format, args...)
	}
	return c
}
