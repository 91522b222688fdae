package bind

import (
	"slices"

	"github.com/linqvet/linqvet/internal/base/finding"
	"github.com/linqvet/linqvet/internal/base/mapping"
	"github.com/linqvet/linqvet/translate/internal/sqlir"
	"github.com/linqvet/linqvet/translate/tree"
)

func (b *binder) table(e *tree.Table) *rel {
	row := e.Type.Args[0]
	if e.Unknown {
		return b.unknown(e.Name, row)
	}
	columns, problems := mapping.Columns(row, e.Schema != nil && e.Schema.ExactNames)
	for _, p := range problems {
		if p.Path == nil {
			b.findings.Add(problemFinding(e, p))
		}
	}
	if columns == nil {
		return b.unknown(e.Name, row)
	}
	source := b.source(&sqlir.Source{Table: e.Name})
	r := &rel{sel: &sqlir.Select{From: []*sqlir.Source{source}}, target: &target{e, columns}}
	r.row = r.target.row(problems, func(_ int, c mapping.Column) value {
		ref := tableColumn(source, c.Name, c.Field.Type)
		if c.Key {
			r.identity = append(r.identity, ref)
		}
		return &scalar{c.Field.Type, ref}
	})
	return r
}

func problemFinding(at place, p mapping.Problem) finding.Finding {
	f := finding.At(at.Info().Origin, finding.Column, "%s", p.Message)
	return f.Relate(p.Pos, "the field is declared here")
}

func tableColumn(source *sqlir.Source, name string, t *tree.Type) *sqlir.Expr {
	kind, traits := kindOf(t)
	if kind == sqlir.Text {
		traits |= sqlir.Collated
	}
	return source.Named(name, kind, traits)
}

// row returns a row of the table, with the given value for each column.
func (t *target) row(problems []mapping.Problem, column func(int, mapping.Column) value) value {
	root := emptyRow(t.table.Type.Args[0])
	place := func(path []int) *value {
		holder := root
		for _, i := range path[:len(path)-1] {
			inner, ok := holder.fields[i].(*record)
			if !ok {
				inner = emptyRow(holder.t.Fields[i].Type)
				holder.fields[i] = inner
			}
			holder = inner
		}
		return &holder.fields[path[len(path)-1]]
	}
	for i, c := range t.columns {
		*place(c.Path) = column(i, c)
	}
	for _, p := range problems {
		if p.Path != nil {
			field := place(p.Path)
			*field = &computed{node: zero((*field).typ()).expr, why: finding.List{problemFinding(t.table, p)}, fatal: true}
		}
	}
	return root
}

func emptyRow(t *tree.Type) *record {
	r := &record{t, make([]value, len(t.Fields))}
	zeros, blanks := make([]tree.Zero, len(t.Fields)), make([]known, len(t.Fields))
	for i, f := range t.Fields {
		zeros[i].Type, blanks[i] = f.Type, known{expr: &zeros[i], unmapped: true}
		r.fields[i] = &blanks[i]
	}
	return r
}

// unknown stands for a query that comes from elsewhere. It may be ordered, and
// whatever its rows hold may be there.
func (b *binder) unknown(name string, row *tree.Type) *rel {
	source := b.source(&sqlir.Source{Table: name})
	var build func(t *tree.Type, name string, within []*tree.Type) value
	build = func(t *tree.Type, name string, within []*tree.Type) value {
		b.step()
		switch {
		case mapping.IsColumn(t):
			return &scalar{t, tableColumn(source, name, t)}
		case t.IsQuery():
			return &subquery{t, &tree.Table{Meta: tree.Meta{Type: t}, Name: name, Unknown: true}, nil}
		case slices.Contains(within, t):
		case t.Kind == tree.KindPointer:
			return &pointer{t: t, present: build(tree.Bool, name, nil), elem: build(t.Elem, name, append(within, t))}
		case t.Kind == tree.KindStruct:
			r := &record{t, make([]value, len(t.Fields))}
			for i, f := range t.Fields {
				r.fields[i] = build(f.Type, mapping.Name(f, false), append(within, t))
			}
			return r
		}
		return zero(t)
	}
	return &rel{sel: &sqlir.Select{From: []*sqlir.Source{source}}, row: build(row, "value", nil), order: order{sorted: true, matters: true}}
}
