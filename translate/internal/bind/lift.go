package bind

import (
	"github.com/linqvet/linqvet/internal/base/finding"
	"github.com/linqvet/linqvet/internal/base/gosrc"
	"github.com/linqvet/linqvet/internal/base/mapping"
	"github.com/linqvet/linqvet/translate/internal/dialect"
	"github.com/linqvet/linqvet/translate/internal/sqlir"
	"github.com/linqvet/linqvet/translate/tree"
)

// sql returns v as one plain SQL expression. If it is none, sql reports why, and returns NULL.
func (b *binder) sql(v value, at place) sqlir.Expr { return b.Dialect.Plain(b.held(v, at)) }

// held is like sql, but leaves a value as its column holds it. Only the dialect can work on that.
func (b *binder) held(v value, at place) sqlir.Expr {
	b.checkWritable(v.typ(), at)
	e := b.raw(v, at)
	if b.inFilter && e.Is(sqlir.Windowed) {
		b.reportf(at, finding.Directive, "this filters by a //linq:sql template that has OVER, but such a function stands for a value "+
			"of one row; use linq.Window")
	}
	return e
}

// checkWritable reports a type whose values can be read from a column, but cannot be turned back into what that holds.
func (b *binder) checkWritable(t *tree.Type, at place) {
	const format = "%s has a Scan method and no Value method, so SQL cannot know how its values are stored; add Value"
	switch payload := mapping.Payload(t); {
	case !mapping.NeedsScan(payload) || payload.PtrValuer:
	case mapping.IsColumn(t):
		b.warnf(at, finding.Call, format, payload)
	default:
		b.reportf(at, finding.Call, format, payload)
	}
}

// raw is like held, for a value that is only passed on or tested for NULL.
func (b *binder) raw(v value, at place) sqlir.Expr {
	switch v := v.(type) {
	case *scalar:
		return v.sql
	case *computed:
		return b.standIn(v)
	}
	if !mapping.IsColumn(v.typ()) {
		b.reportf(at, finding.Column, "a value of type %s is needed in SQL here, but no column holds that type; use its fields, or move this to the last projection", v.typ())
		return sqlir.Null(dialect.TypeOf(v.typ()))
	}
	switch v := v.(type) {
	case *record:
		return masked(b.sql(v.fields[nullValidField], at), b.raw(v.fields[nullValueField], at))
	case *pointer:
		if v.masked && is[*scalar](v.elem) {
			return b.raw(v.elem, at)
		}
		return masked(b.sql(v.present, at), b.raw(v.elem, at))
	}
	return b.constant(v.(*known).expr, at)
}

// require reports why v is not one SQL expression, if it is none.
func (b *binder) require(v value, at place) { b.sql(v, at) }

// standIn is sql for a computed value.
func (b *binder) standIn(c *computed) sqlir.Expr {
	for _, f := range c.why {
		b.findings.Add(f)
	}
	if c.sql != nil {
		return c.sql
	}
	if !c.why.Blocks() {
		b.reportf(c.node, finding.Unsupported, "cannot translate %s: SQL has no values of type %s; "+
			"compute it in the last projection", gosrc.Text(c.node), c.typ())
	}
	return sqlir.Null(dialect.TypeOf(c.typ()))
}

// operand returns v for an operator or function, which cannot look inside a Valuer.
func (b *binder) operand(v value, at place) sqlir.Expr {
	e := b.comparand(v, at)
	if why := dialect.WhyNoArithmetic(e); why != "" {
		b.reportf(at, finding.Dialect, "%s cannot compute with this %s: %s", b.Dialect.Name, v.typ(), why)
	}
	return b.Dialect.Plain(e)
}

// comparand is like operand, but leaves a value as its column holds it.
func (b *binder) comparand(v value, at place) sqlir.Expr {
	if isCustom(v.typ()) {
		b.reportf(at, finding.Call, "%s is stored as its Value method says, so SQL can only test it for equality; give it a method with //linq:sql", v.typ())
	}
	return b.held(v, at)
}

// masked returns e where present holds, and else NULL.
func masked(present, e sqlir.Expr) sqlir.Expr { return sqlir.Case(present, e, sqlir.Null(e.Type())) }

// A fidelity says whether some SQL always gives what its Go gives.
type fidelity bool

const (
	exact   fidelity = true
	inexact fidelity = false
)

func exactUnless(mayDiffer bool) fidelity { return fidelity(!mayDiffer) }

// lift returns the value of node, whose operands are parts and whose SQL is what
// build gives. It is left to Go if build reports a finding, if a part is left to
// Go, or if the SQL is inexact. In the last two cases the SQL can still stand in.
func (b *binder) lift(node tree.Expr, parts []value, f fidelity, build func() sqlir.Expr) value {
	var sql sqlir.Expr
	switch why := b.attempt(func() { sql = build() }); {
	case why.Blocks():
		return &computed{node: node, parts: parts, why: why}
	case why != nil: // they only warn
		return &computed{node: node, parts: parts, why: why, sql: sql}
	}
	for _, part := range parts {
		b.eachComputed(part, func(*computed) { f = inexact })
	}
	if f == inexact || sql.Is(anyZone) { // only Go keeps a zone
		return &computed{node: node, parts: parts, sql: sql}
	}
	return &scalar{t: node.Info().Type, sql: sql}
}

// inGo returns a value that has no SQL, with the reasons why its parts have none.
func (b *binder) inGo(node tree.Expr, parts []value) *computed {
	return &computed{node: node, parts: parts, why: b.causes(parts)}
}

// causes returns why parts have no SQL.
func (b *binder) causes(parts []value) finding.List {
	var why finding.List
	for _, part := range parts {
		b.eachComputed(part, func(c *computed) {
			for _, f := range c.why {
				why.Add(f)
			}
		})
	}
	return why
}

// refused is inGo with a reason of its own, which counts only if the parts have none.
func (b *binder) refused(node tree.Expr, parts []value, code finding.Code, format string, args ...any) *computed {
	c := b.inGo(node, parts)
	if !c.why.Blocks() {
		c.why.Addf(node.Info().Origin, code, format, args...)
	}
	return c
}

func (b *binder) unsupported(e tree.Expr, parts []value) value {
	return b.refused(e, parts, finding.Unsupported,
		"cannot translate %s; compute it in the last projection, or give it SQL with //linq:sql", gosrc.Text(e))
}
