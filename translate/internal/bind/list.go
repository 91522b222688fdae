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

// onlyRowOf returns x if q is a parameter for linq.Of(x), and x a number, a string or a bool. Otherwise it returns nil.
func onlyRowOf(q tree.Expr) tree.Expr {
	p, ok := q.(*tree.Param)
	if !ok || tree.Callee(p.Value) != linqOf || p.Type.Args[0].Basic == "" || isCustom(p.Type.Args[0]) {
		return nil
	}
	of := p.Value.(*tree.Call)
	if of.Spread || len(of.Args) != 1 {
		return nil
	}
	if fixed, ok := of.Args[0].(*tree.Const); ok {
		return fixed
	}
	return &tree.Param{Meta: *of.Args[0].Info(), ID: p.ID, Value: of.Args[0], Guard: p.Guard, Recover: p.Recover, Item: p.Item}
}

func oneRow(row value) *relation {
	return &relation{draft: new(draft), row: row, order: order{matters: true}}
}

// of binds linq.Of with arguments that depend on the row.
func (b *binder) of(e *tree.Call, env *env) *relation {
	if e.Spread {
		return b.spread(b.expr(e.Args[0], env), e)
	}
	var all *relation
	for _, arg := range e.Args {
		one := oneRow(b.expr(arg, env))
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
	if sliceOf(slice) != nil {
		return b.elements(slice, e)
	}
	switch slice := slice.(type) {
	case *subquery:
		r := b.query(slice.expr, slice.env)
		r.order = r.order.allTied()
		return r
	case *known:
		r := b.list(slice.expr, e)
		r.row = markZones(r.row)
		return r
	}
	b.require(slice, e)
	return b.unknown("list", e.Type.Args[0])
}

// list returns the elements of a Go slice as rows. However many they are, they travel as one parameter.
func (b *binder) list(slice tree.Expr, at place) *relation {
	sliced := slicesText(slice)
	cellOf := func(e tree.Expr) (sqlir.Type, tree.Expr) {
		t := b.typeInList(e.Info().Type)
		if t.Kind == sqlir.KindText && sliced { // its strings may have been cut inside a character
			t = sqlir.Bytes
		}
		return b.Dialect.CellOf(e, t)
	}
	return b.listOf(slice, &listLayout{binder: b, at: at, cellOf: cellOf})
}

func (b *binder) listOf(slice tree.Expr, layout *listLayout) *relation {
	r := &relation{draft: new(draft), elements: slice}
	layout.slice = slice
	array := dialect.SliceParam(slice, sqlir.JSON, "List", func(elem tree.Expr) tree.Expr {
		layout.elem = elem.(*tree.Ref).Var
		r.row = layout.value(elem, nil)
		return layout.encoded()
	})
	s := b.newSource(nil)
	list := b.Dialect.List(&s.alias, array, layout.types)
	if list == nil {
		r.problem.Addf(layout.at.Info().Origin, finding.Dialect,
			"%s cannot take a list of %s as rows, because the SQL type of its values is not known; run linqgen pull, or use slices.Contains",
			b.Dialect.Name, r.row.typ())
		for i, cell := range layout.cells {
			cell.sql = sqlir.Null(layout.types[i].Type)
		}
		return r
	}
	for i, cell := range layout.cells {
		cell.sql = sqlir.WithTraits(list.Cells[i], dialect.TraitsOf(cell.t))
	}
	r.readList(s, list)
	return r
}

// readList has r read a list through the source s, in the order of its elements.
func (r *relation) readList(s *source, list *dialect.List) {
	s.rows = listRows{rows: list.Rows}
	if r.row != nil {
		s.rowType = r.row.typ()
	}
	r.draft = reading(s)
	r.order = byPosition(sqlir.Key{Expr: list.Position}).matteringIf(true)
	r.identity = []sqlir.Expr{list.Position}
}

// A listLayout splits an element of a list into cells, each of which fits one column.
type listLayout struct {
	*binder
	at     place
	cellOf func(tree.Expr) (sqlir.Type, tree.Expr) // gives the type of a cell, and the Go that encodes it
	slice  tree.Expr
	elem   *tree.Var // stands for one element

	// These have one entry for each cell.
	cells    []*scalar // its value, which is yet to get its SQL
	types    []dialect.Cell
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
	sqlType, encoded := l.cellOf(e)
	cell := &scalar{t: e.Info().Type}
	l.cells = append(l.cells, cell)
	l.encoders = append(l.encoders, encoded)
	l.types = append(l.types, dialect.Cell{Type: sqlType, Sends: func(function, text string) tree.Guard {
		encode := dialect.EncoderOf(l.elem, encoded)
		return tree.Guard{Cond: tree.CallOf(gosrc.Runtime, function, tree.Bool, l.slice, encode), Text: text}
	}})
	return cell
}
