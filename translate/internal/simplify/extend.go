package simplify

import (
	"slices"

	"github.com/linqvet/linqvet/translate/internal/sqlir"
)

// An extension is a derived table, of one SELECT, that is gaining columns.
type extension struct {
	source  sqlir.Source
	columns sqlir.OutputList
}

func extend(source sqlir.Source) *extension {
	return &extension{source: source, columns: sqlir.ExtendOutputs(source.Select().Columns)}
}

// declare makes e a column, unless it is one, and returns a reference to it.
func (x *extension) declare(name string, e sqlir.Expr) sqlir.Expr {
	return x.source.Ref(x.columns.Declare(name, e))
}

// exposeRefs returns e, an expression of the derived table, for use outside it. What it refers to becomes columns.
func (x *extension) exposeRefs(e sqlir.Expr) sqlir.Expr {
	return sqlir.Substitute(e, func(ref *sqlir.Ref) sqlir.Expr {
		if x.source.Select().Owns(ref) {
			return x.declare("", ref)
		}
		return ref
	})
}

// extended returns the derived table with all its columns.
func (x *extension) extended() sqlir.Source {
	inner := *x.source.Select()
	inner.Columns = x.columns.Outputs()
	return x.source.WithQuery(&inner)
}

// pushDown returns a SELECT with the column symbols of s, which reads all of s as a derived table.
func pushDown(s *sqlir.Select) *sqlir.Select {
	source := sqlir.Source{Alias: new(sqlir.Alias)}
	var columns sqlir.OutputList
	outputs := make([]sqlir.Output, s.Width())
	for i, c := range s.Columns {
		outputs[i] = sqlir.Output{Column: c.Column, Value: source.Ref(columns.Add(c.Column.Name, c.Value))}
	}
	inner := *s
	inner.Columns = columns.Outputs()
	source.Rows = &sqlir.Derived{Query: &inner}
	return &sqlir.Select{Columns: outputs, From: []sqlir.Source{source}}
}

// withSource returns s with another source at index i.
func withSource(s *sqlir.Select, i int, source sqlir.Source) *sqlir.Select {
	out := *s
	out.From = slices.Clone(s.From)
	out.From[i] = source
	return &out
}

// withWhere returns s with another WHERE.
func withWhere(s *sqlir.Select, terms []sqlir.Expr) *sqlir.Select {
	next := *s
	next.Where = terms
	return s.Updated(next)
}
