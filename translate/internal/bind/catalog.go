package bind

import (
	"fmt"
	"slices"

	"github.com/linqvet/linqvet/internal/base/dbschema"
	"github.com/linqvet/linqvet/internal/base/mapping"
	"github.com/linqvet/linqvet/translate/internal/dialect"
	"github.com/linqvet/linqvet/translate/internal/sqlir"
	"github.com/linqvet/linqvet/translate/tree"
)

// A RealColumn is a column that a catalog describes.
type RealColumn struct {
	Name  string // table.column
	Facts string // all that can decide the SQL; fingerprints cover this text, so its form never changes
}

// catalogOf returns the catalog of the schema struct that has a table, or nil.
func (b *binder) catalogOf(e *tree.Table) *dbschema.Database {
	if b.Catalog == nil || e.Schema == nil {
		return nil
	}
	return b.Catalog(e.Schema)
}

// describe returns the columns of a table, with what the catalog says of each.
func (b *binder) describe(e *tree.Table, columns []mapping.Column) []dialect.Column {
	db := b.catalogOf(e)
	table := db.Table(e.Namespace, e.Name)
	described := make([]dialect.Column, len(columns))
	for i, column := range columns {
		c := &described[i]
		*c = dialect.Column{Column: column, TableName: e.Name, OnTrial: b.OnTrial != nil}
		if table == nil {
			continue
		}
		name := e.Name + "." + c.Name
		if real := db.Column(table, c.Name); real != nil && (b.OnTrial == nil || b.OnTrial(name)) {
			c.Table = table
			c.Real = real
			b.real = append(b.real, RealColumn{Name: name, Facts: b.facts(e, *c)})
		}
	}
	return described
}

func (b *binder) facts(e *tree.Table, c dialect.Column) string {
	real := c.Real
	defaultSQL := ""
	if c.Default { // InsertFrom spells it
		defaultSQL = real.Default
	}
	return fmt.Sprintf("%s %q %q %q: %q %q %q %t %q %q %t %q %t %t %q %q", b.Dialect.Name, e.Namespace, e.Name, c.Name,
		real.Type, real.Base, real.Labels, real.Nullable, real.Charset, real.Collation, real.Nondeterministic, real.Holds,
		c.Table.Strict, c.KnowsNulls(), real.Generation, defaultSQL)
}

// uniqueIndexes returns the columns of each index that makes the rows of t unique at all times, as its fields name them.
func (b *binder) uniqueIndexes(t *target) (keys [][]string) {
	db := b.catalogOf(t.table)
	table := db.Table(t.table.Namespace, t.table.Name)
	if table == nil || b.OnTrial != nil {
		return nil
	}
	for _, index := range table.Indexes {
		var names []string
		for _, name := range index.Columns {
			if i := slices.Index(t.real, db.Column(table, name)); i >= 0 && t.real[i] != nil {
				names = append(names, t.columns[i].Name)
			}
		}
		if index.Unique && !index.Partial && !index.Deferrable && len(names) == len(index.Columns) && !slices.Equal(names, t.keyNames()) {
			keys = append(keys, names)
			facts := fmt.Sprintf("%s %q %q: unique %q", b.Dialect.Name, t.table.Namespace, t.table.Name, names)
			b.real = append(b.real, RealColumn{Name: t.table.Name + "." + names[0], Facts: facts})
		}
	}
	return keys
}

// misfit is the problem of a field that cannot read its column.
func (b *binder) misfit(c dialect.Column) mapping.Problem {
	message := fmt.Sprintf("field %s of type %s cannot read column %s.%s, which is %s on %s; %s",
		c.Field.Name, c.Field.Type, c.TableName, c.Name, c.Real.Describe(), b.Dialect.Name, b.Dialect.Advice(c))
	problem := mapping.Problem{Pos: c.Field.Pos, Path: c.Path, Message: message}
	if c.Key { // rows are told apart by it, whether or not the query uses it
		problem.Path = nil
	}
	return problem
}

// typeInList returns the type in which a value of Go type t stands in a list. Only a column says what a
// Valuer's result means, or that a uint64 needs all its bits. So it looks for one of that type in the query's tables.
func (b *binder) typeInList(t *tree.Type) sqlir.Type {
	found := dialect.TypeOf(t)
	if !isCustom(t) && mapping.Payload(t).Kind != tree.KindUint {
		return found
	}
	tree.Inspect(b.root, func(e tree.Expr) bool {
		table, ok := e.(*tree.Table)
		if !ok || table.Unknown {
			return true
		}
		columns, _ := mapping.Columns(table.Type.Args[0], table.Schema != nil && table.Schema.ExactNames)
		for _, c := range b.describe(table, columns) {
			if c.Real == nil || !tree.Identical(mapping.Payload(c.Field.Type), mapping.Payload(t)) {
				continue
			}
			if sqlType, _, ok := b.Dialect.TypeOfColumn(c); ok && !dialect.IsUnsigned(sqlir.Null(found)) {
				found = sqlType
			}
		}
		return true
	})
	return found
}
