package bind

import (
	"go/token"
	"slices"

	"github.com/linqvet/linqvet/internal/base/finding"
	"github.com/linqvet/linqvet/internal/base/mapping"
	"github.com/linqvet/linqvet/internal/base/plan"
	"github.com/linqvet/linqvet/translate/internal/sqlir"
	"github.com/linqvet/linqvet/translate/tree"
)

func (b *binder) write(q *tree.Query) *Result {
	c := last(q)
	source := front(q)
	r := b.query(source, nil)
	if unknown := tree.Has(q.Source, func(e tree.Expr) bool { t, ok := e.(*tree.Table); return ok && t.Unknown }); unknown && r.target == nil {
		if c.Op == tree.Update { // its callers know the table; only the lambda can be checked here
			b.eachComputed(b.updated(r, c), func(v *computed) { b.sql(v, c) })
		}
		return new(Result)
	}
	_, bare := source.(*tree.Table)
	switch changesRows := c.Op == tree.Update || c.Op == tree.Delete; {
	case changesRows && r.target == nil:
		b.reportf(c, finding.Write, "%s works on a table that is only filtered, ordered or paged; use a subquery in a Where for the rest", c.Op)
	case changesRows:
		return b.change(b.wrap(r), c)
	case !bare || r.target == nil:
		b.reportf(c, finding.Write, "%s works on a table itself, with no operator before it", c.Op)
	default:
		return b.insert(r.target, c)
	}
	return new(Result)
}

func (t *target) statement(op tree.Op) *sqlir.Statement {
	s := &sqlir.Statement{Op: op, Table: t.table.Name}
	for _, c := range t.columns {
		if c.Key {
			s.Keys = append(s.Keys, c.Name)
		}
	}
	return s
}

func (b *binder) column(row value, c mapping.Column) value {
	for _, i := range c.Path {
		if k, ok := row.(*known); ok && !isZero(k) {
			field := tree.FieldOf(k.expr, i)
			field.Implicit = true
			row = &known{expr: field}
		} else {
			row = b.field(row, i)
		}
	}
	return row
}

// stored returns v as it is written to a column.
func (b *binder) stored(v value, at place) *sqlir.Expr {
	if kind, _ := kindOf(v.typ()); kind == sqlir.Time && !isZero(v) || kind == sqlir.Time && mapping.NullableElem(v.typ()) == nil {
		if k, ok := v.(*known); ok {
			return b.param(k.expr, b.d.StoredTime)
		}
	}
	e := b.sql(v, at)
	if kind, _ := kindOf(v.typ()); kind == sqlir.Text && e.Kind == sqlir.Bytes {
		return b.d.Call("text", kind, e)
	}
	return e
}

func (b *binder) updated(r *rel, c *tree.Clause) value {
	return b.apply(c.Args[0], nil, &pointer{t: tree.PointerTo(r.row.typ()), present: &known{expr: tree.BoolConst(true)}, elem: r.row})
}

// change binds Update and Delete, as a SELECT of the rows' keys and new values.
func (b *binder) change(r *rel, c *tree.Clause) *Result {
	s := r.target.statement(c.Op)
	s.Select = r.sel
	for _, key := range r.identity {
		r.sel.Add("id", key)
	}
	out := &Result{Statement: s, Write: new(plan.Write)}
	if c.Op == tree.Delete {
		return out
	}
	row := b.updated(r, c)
	if opaque, ok := row.(*computed); ok {
		b.sql(opaque, c)
		return out
	}
	b.checkUnmapped(r.row, row, bodyOf(c.Args[0]))
	assign := func(column mapping.Column, e *sqlir.Expr) {
		a := sqlir.Assignment{Column: column.Name, Value: e}
		if !e.IsConstant() {
			a.Value, a.Index = nil, len(r.sel.Columns)
			r.sel.Add(column.Name, e)
		}
		s.Set = append(s.Set, a)
	}
	for _, column := range r.target.columns {
		if e := b.stored(b.column(row, column), c); !sqlir.Equal(e, b.sql(b.column(r.row, column), c)) {
			assign(column, e)
		}
	}
	if s.Set == nil { // the rows are still to be counted
		i := max(0, slices.IndexFunc(r.target.columns, func(c mapping.Column) bool { return !c.Auto }))
		assign(r.target.columns[i], b.sql(b.column(r.row, r.target.columns[i]), c))
	}
	return out
}

// checkUnmapped reports an assignment that no column would keep.
func (b *binder) checkUnmapped(old, changed value, at place) {
	fields, ok := old.(*record)
	for i := 0; ok && i < len(fields.fields); i++ {
		before, after := fields.fields[i], b.field(changed, i)
		_, wholeRow := changed.(*known)
		switch before := before.(type) {
		case *record:
			b.checkUnmapped(before, after, at)
		case *known:
			if !isZero(after) && !wholeRow {
				b.reportf(at, finding.Unmapped, "field %s has no column, so assigning to it changes nothing; map it, or leave it alone", fields.t.Fields[i].Name)
			}
		case *computed:
			if after != value(before) {
				b.sql(before, at)
			}
		}
	}
}

func (b *binder) insert(t *target, c *tree.Clause) *Result {
	_, problems := mapping.Columns(t.table.Type.Args[0], false)
	for _, p := range problems {
		if p.Path != nil {
			b.findings.Add(problemFinding(t.table, p))
		}
	}
	arg := c.Args[0]
	if c.Op == tree.InsertAll {
		v := &tree.Var{Name: "record", Type: arg.Info().Type.Elem}
		out := b.insertRow(t, c, c.Op, tree.RefTo(v))
		out.Write.Rows, out.Write.Row = arg, v
		return out
	}
	out := b.insertRow(t, c, c.Op, arg)
	if c.Op == tree.Insert {
		return out
	}
	switch keys := slices.DeleteFunc(slices.Clone(t.columns), func(c mapping.Column) bool { return !c.Key }); {
	case len(keys) == 0:
		b.reportf(c, finding.Write, "Upsert needs a key, and %s has none; tag its key fields with `db:\",key\"`", arg.Info().Type)
	case len(keys) == 1 && keys[0].Auto:
		key := b.column(&known{expr: arg}, keys[0]).(*known).expr
		out.Write.Fresh = tree.Test(key, token.EQL, &tree.Zero{Meta: *key.Info()})
		out.Fallback = b.insertRow(t, c, tree.Insert, arg)
	}
	return out
}

func (b *binder) insertRow(t *target, at place, op tree.Op, row tree.Expr) *Result {
	s := t.statement(op)
	out := &Result{Statement: s, Write: &plan.Write{Echo: !b.d.Returning, AutoAt: -1}}
	for i, c := range t.columns {
		switch {
		case !c.Auto || c.Key && op == tree.Upsert:
			value := b.column(&known{expr: row}, c).(*known).expr
			s.Set = append(s.Set, sqlir.Assignment{Column: c.Name, Value: b.param(value, b.d.StoredTime)})
			s.Overrides = s.Overrides || c.Auto
		case s.Auto != "" && out.Write.Echo && op != tree.InsertAll:
			b.reportf(at, finding.Dialect, "%s numbers only one column of a table, and %s has several auto fields", b.d.Name, row.Info().Type)
		default:
			s.Auto, out.Write.AutoAt = c.Name, i
		}
		if op != tree.InsertAll && b.d.Returning {
			s.Returns = append(s.Returns, c.Name)
		}
	}
	if op != tree.InsertAll {
		result := t.row(nil, func(i int, c mapping.Column) value { return &scalar{c.Field.Type, sqlir.Integer(int64(i))} })
		out.Projector = b.project(result, at, func(_ string, e *sqlir.Expr) int { i, _ := e.Integer(); return int(i) }, nil)
	}
	return out
}
