package bind

import (
	"slices"

	"github.com/linqvet/linqvet/internal/base/dbschema"
	"github.com/linqvet/linqvet/internal/base/finding"
	"github.com/linqvet/linqvet/internal/base/mapping"
	"github.com/linqvet/linqvet/translate/internal/dialect"
	"github.com/linqvet/linqvet/translate/internal/sqlir"
	"github.com/linqvet/linqvet/translate/tree"
)

// A target is a table that rows can be written to.
type target struct {
	table    *tree.Table
	columns  []mapping.Column
	real     []*dbschema.Column // for each of columns; nil if no catalog has it
	stored   []*sqlir.Column    // for each of columns; nil if its field cannot read it
	unique   [][]string         // the columns of its key, and of the unique indexes that a catalog lists
	problems []mapping.Problem  // of single fields, which wait until those are used
}

func (t *target) name() sqlir.TableName {
	return sqlir.TableName{Namespace: t.table.Namespace, Name: t.table.Name}
}

func (b *binder) table(e *tree.Table) *relation {
	if e.Unknown {
		return b.unknown(e.Name, e.Type.Args[0])
	}
	t := b.target(e)
	if t.columns == nil {
		return b.unknown(e.Name, e.Type.Args[0])
	}
	return b.tableRows(t)
}

// tableRows returns all the rows of t.
func (b *binder) tableRows(t *target) *relation {
	s := b.newSource(&tableDraft{name: t.name(), columns: t.readable(), unique: t.unique})
	s.rowType = t.table.Type.Args[0]
	r := &relation{draft: reading(s), target: t}
	r.row = t.row(func(i int, c mapping.Column) value {
		column := &scalar{t: c.Field.Type, sql: s.ref(t.stored[i])}
		if c.Key {
			r.identity = append(r.identity, column.sql)
		}
		return column
	})
	return r
}

// target maps the fields of a table to its columns.
func (b *binder) target(e *tree.Table) *target {
	exactNames := e.Schema != nil && e.Schema.ExactNames
	columns, problems := mapping.Columns(e.Type.Args[0], exactNames)
	t := &target{table: e, columns: columns, stored: make([]*sqlir.Column, len(columns))}
	for i, c := range b.describe(e, columns) {
		t.real = append(t.real, c.Real)
		if sqlType, traits, ok := b.Dialect.TypeOfColumn(c); ok {
			t.stored[i] = &sqlir.Column{Name: c.Name, Type: sqlType, Traits: traits, Stored: true, NotNull: c.IsNotNull()}
		} else {
			problems = append(problems, b.misfit(c))
		}
	}
	if keys := t.keyNames(); keys != nil {
		t.unique = [][]string{keys}
	}
	t.unique = append(t.unique, b.uniqueIndexes(t)...)
	for _, p := range problems {
		if p.Path == nil {
			b.findings.Add(problemFinding(e, p))
		} else {
			t.problems = append(t.problems, p)
		}
	}
	return t
}

func (t *target) readable() []*sqlir.Column {
	return slices.DeleteFunc(slices.Clone(t.stored), func(c *sqlir.Column) bool { return c == nil })
}

func problemFinding(at place, p mapping.Problem) finding.Finding {
	f := finding.At(at.Info().Origin, finding.Column, "%s", p.Message)
	return f.Relate(p.Pos, "the field is declared here")
}

// tableColumn adds a column of Go type t to the table that s reads, and returns its value.
func tableColumn(s *source, name string, t *tree.Type, sqlType sqlir.Type) *scalar {
	column := &sqlir.Column{Name: name, Type: sqlType, Traits: dialect.TraitsOf(t), Stored: true}
	if column.Type.Kind == sqlir.KindText {
		column.Traits |= sqlir.Collated
	}
	table := s.rows.(*tableDraft)
	table.columns = append(table.columns, column)
	return &scalar{t: t, sql: s.ref(column)}
}

// row returns a row of the table, with what valueOf gives for each column. A field that has a problem is an error to use.
func (t *target) row(valueOf func(int, mapping.Column) value) value {
	root := unmappedRow(t.table.Type.Args[0])
	for i, c := range t.columns {
		if t.stored[i] != nil {
			*root.fieldAt(c.Path) = valueOf(i, c)
		}
	}
	for _, p := range t.problems {
		field := root.fieldAt(p.Path)
		*field = &computed{node: zeroExpr((*field).typ()), why: finding.List{problemFinding(t.table, p)}, fatal: true}
	}
	return root
}

// fieldAt returns where a nested field of r is held. It makes records of the embedded structs on the way.
func (r *record) fieldAt(path []int) *value {
	field := &r.fields[path[0]]
	if len(path) == 1 {
		return field
	}
	if !is[*record](*field) {
		*field = unmappedRow(r.t.Fields[path[0]].Type)
	}
	return (*field).(*record).fieldAt(path[1:])
}

// unmappedRow returns a struct none of whose fields has a column.
func unmappedRow(t *tree.Type) *record {
	r := newRecord(t)
	// Most of these are replaced at once, so they are allocated together.
	zeros := make([]tree.Zero, len(t.Fields))
	blanks := make([]known, len(t.Fields))
	for i, f := range t.Fields {
		zeros[i].Type = f.Type
		blanks[i] = known{expr: &zeros[i], unmapped: true}
		r.fields[i] = &blanks[i]
	}
	return r
}

// unknown stands for a query that comes from elsewhere. It may be ordered, and
// whatever its rows hold may be there.
func (b *binder) unknown(name string, rowType *tree.Type) *relation {
	s := b.newSource(&tableDraft{name: sqlir.TableName{Name: name}})
	return &relation{draft: reading(s), row: b.unknownValue(s, rowType, "value", nil), order: order{sorted: true, matters: true}}
}

// unknownValue returns a value of type t that is read from s. It stops at the types that it is within.
func (b *binder) unknownValue(s *source, t *tree.Type, name string, within []*tree.Type) value {
	b.step()
	switch {
	case mapping.IsColumn(t):
		return tableColumn(s, name, t, dialect.TypeOf(t))
	case t.Kind == tree.KindSlice || t.Kind == tree.KindMap: // it may be a column too
		return tableColumn(s, name, t, b.Dialect.AnyCollection(t))
	case t.IsQuery():
		return &subquery{t: t, expr: &tree.Table{Meta: tree.Meta{Type: t}, Name: name, Unknown: true}}
	case slices.Contains(within, t):
		return zero(t)
	case t.Kind == tree.KindPointer:
		present := b.unknownValue(s, tree.Bool, name, nil)
		return &pointer{t: t, present: present, elem: b.unknownValue(s, t.Elem, name, append(within, t))}
	case t.Kind == tree.KindStruct:
		const exactNames = false
		r := newRecord(t)
		for i, f := range t.Fields {
			r.fields[i] = b.unknownValue(s, f.Type, mapping.Name(f, exactNames), append(within, t))
		}
		return r
	}
	return zero(t)
}
