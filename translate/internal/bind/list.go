package bind

import (
	"slices"

	"github.com/linqvet/linqvet/internal/base/finding"
	"github.com/linqvet/linqvet/internal/base/gosrc"
	"github.com/linqvet/linqvet/internal/base/mapping"
	"github.com/linqvet/linqvet/translate/internal/dialect"
	"github.com/linqvet/linqvet/translate/internal/sqlir"
	"github.com/linqvet/linqvet/translate/tree"
)

// rowsOf returns the Go slice of the rows of a query in memory.
func rowsOf(q tree.Expr) tree.Expr {
	rowType := q.Info().Type.Args[0]
	rows := tree.MethodCall(q, string(tree.ToSlice), tree.SliceOf(rowType))
	p, ok := q.(*tree.Param)
	if !ok {
		return rows
	}
	if slice := spreadIntoOf(p); slice != nil && rowType.Basic != "" {
		return &tree.Param{Meta: *slice.Info(), ID: p.ID, Value: slice, Item: p.Item}
	}
	// The query may never have been made, and a zero one panics. So the call goes under the parameter's guard.
	rows.Args[0] = p.Value
	return &tree.Param{Meta: rows.Meta, ID: p.ID, Value: rows, Guard: p.Guard, Recover: p.Recover, Item: p.Item}
}

// spreadIntoOf returns xs if p is linq.Of(xs...) and is always evaluated, and else nil.
func spreadIntoOf(p *tree.Param) tree.Expr {
	if p.Guard != nil || p.Recover || tree.Callee(p.Value) != linqOf {
		return nil
	}
	if of := p.Value.(*tree.Call); of.Spread {
		return of.Args[0]
	}
	return nil
}

// of binds linq.Of with arguments that depend on the row.
func (b *binder) of(e *tree.Call, env *env) *relation {
	if e.Spread {
		return b.spread(b.expr(e.Args[0], env), e)
	}
	var all *relation
	for _, arg := range e.Args {
		one := &relation{draft: new(draft), row: b.expr(arg, env), order: order{matters: true}}
		if all == nil {
			all = one
		} else {
			all = b.concat(all, one, e)
		}
	}
	return all
}

// spread binds linq.Of(slice...).
func (b *binder) spread(slice value, e *tree.Call) *relation {
	switch slice := slice.(type) {
	case *subquery:
		return b.query(slice.expr, slice.env)
	case *known:
		return b.list(slice.expr, e)
	}
	b.require(slice, e)
	return b.unknown("list", e.Type.Args[0])
}

// list returns the elements of a Go slice as rows. However many they are, they travel as one parameter.
func (b *binder) list(slice tree.Expr, at place) *relation {
	layout := listLayout{binder: b, at: at, sliced: slicesText(slice)}
	r := &relation{draft: new(draft), elements: slice}
	encode := dialect.EncoderLiteral(slice.Info().Type.Elem, func(elem tree.Expr) tree.Expr {
		r.row = layout.value(elem, nil)
		return layout.encoded()
	})
	s := b.newSource(nil)
	list := b.Dialect.List(&s.alias, sliceParam(slice, sqlir.JSON, "List", encode), layout.types)
	if list == nil {
		r.problem.Addf(at.Info().Origin, finding.Dialect,
			"%s cannot take a list of %s as rows, because the SQL type of its values is not known; use slices.Contains", b.Dialect.Name, r.row.typ())
		for i, cell := range layout.cells {
			cell.sql = sqlir.Null(layout.types[i])
		}
		return r
	}
	for i, cell := range layout.cells {
		cell.sql = sqlir.WithTraits(list.Cells[i], traitsOf(cell.t))
	}
	s.rows = listRows{rows: list.Rows}
	r.draft = reading(s)
	r.order = byPosition(sqlir.Key{Expr: list.Position})
	r.order.matters = true
	r.identity = []sqlir.Expr{list.Position}
	return r
}

// sliceParam returns the parameter that the named function of linqrt makes of a slice, given a function for its elements.
func sliceParam(slice tree.Expr, t sqlir.Type, function string, encodeElement tree.Expr) sqlir.Expr {
	return sqlir.NewParam(t, 0, slice, tree.CallOf(gosrc.Runtime, function, dialect.Any, slice, encodeElement))
}

// A listLayout splits an element of a list into cells, each of which fits one column.
type listLayout struct {
	*binder
	at     place
	sliced bool // the list's strings may have been cut inside a character

	// These have one entry for each cell.
	cells    []*scalar // its value, which is yet to get its SQL
	types    []sqlir.Type
	encoders []tree.Expr // the Go that gives it
}

// encoded returns the Go for a whole element.
func (l *listLayout) encoded() tree.Expr {
	if dialect.IsFlat(l.types) {
		return l.encoders[0]
	}
	return &tree.Composite{Meta: tree.Meta{Type: tree.SliceOf(dialect.Any)}, Elems: l.encoders}
}

// value returns the value of e, a part of an element, and adds its cells. It stops at the types that it is within.
func (l *listLayout) value(e tree.Expr, within []*tree.Type) value {
	l.step()
	t := e.Info().Type
	v := &known{expr: e}
	canEnter := !t.IsQuery() && !slices.Contains(within, t)
	switch {
	case mapping.IsColumn(t):
		return l.cell(e)
	case canEnter && t.Kind == tree.KindPointer:
		present := l.value(l.present(v).(*known).expr, nil)
		elem := l.value(l.deref(v, tree.Origin{}).(*known).expr, append(within, t))
		return &pointer{t: t, present: present, elem: elem}
	case canEnter && t.Kind == tree.KindStruct:
		out := unmappedRow(t)
		for i, f := range t.Fields {
			if l.travels(f) {
				field := tree.FieldOf(e, i)
				field.Implicit = f.PkgPath != l.PkgPath
				out.fields[i] = l.value(field, append(within, t))
			}
		}
		return out
	}
	why := l.attempt(func() { l.require(v, l.at) })
	return &computed{node: zeroExpr(t), why: why, fatal: true}
}

// travels reports whether a field of an element is sent.
func (l *listLayout) travels(f tree.StructField) bool {
	isReachable := f.PkgPath == "" || f.PkgPath == l.PkgPath || f.Embedded
	isWanted := !mapping.Skipped(f) || mapping.IsColumn(f.Type)
	return f.Name != "_" && isReachable && isWanted
}

func (l *listLayout) cell(e tree.Expr) value {
	sqlType, encoder := encoding(e.Info().Type, l.Dialect.Values.InstantTime)
	if sqlType.Kind == sqlir.KindText && l.sliced {
		sqlType = sqlir.Bytes
		encoder = dialect.BytesArg
	}
	cell := &scalar{t: e.Info().Type}
	l.cells = append(l.cells, cell)
	l.types = append(l.types, sqlType)
	l.encoders = append(l.encoders, dialect.Encode(e, encoder))
	return cell
}
