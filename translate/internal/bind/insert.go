package bind

import (
	"go/token"
	"slices"

	"github.com/linqvet/linqvet/internal/base/dbschema"
	"github.com/linqvet/linqvet/internal/base/finding"
	"github.com/linqvet/linqvet/internal/base/mapping"
	"github.com/linqvet/linqvet/internal/base/plan"
	"github.com/linqvet/linqvet/translate/internal/dialect"
	"github.com/linqvet/linqvet/translate/internal/sqlir"
	"github.com/linqvet/linqvet/translate/tree"
)

// An insertion is an insert of rows from Go, while it is being bound.
type insertion struct {
	*target
	op  tree.Op
	row tree.Expr // one of the rows
	at  place

	keys     []mapping.Column // by which a row may meet another; nil if it is only inserted
	inPieces bool             // linqrt builds the statement for the rows of each run
}

// insert binds any write that adds rows.
func (b *binder) insert(t *target, c *tree.Clause) *Statement {
	if !b.isWhole(t) {
		return nil
	}
	if c.Op == tree.InsertFrom {
		return b.insertFrom(t, c)
	}
	in := insertion{target: t, op: c.Op, row: c.Args[0], at: c, inPieces: b.needsPieces(t, c.Op)}
	takesOneRow := c.Op == tree.Insert || c.Op == tree.Upsert
	each := &tree.Var{Name: "record", Type: t.table.Type.Args[0]}
	if !takesOneRow || in.inPieces {
		in.row = tree.RefTo(each)
	}
	var out *Statement
	switch c.Op {
	case tree.Upsert:
		out = b.upsert(in, c.Args[0])
	case tree.InsertNew, tree.Merge:
		out = b.merge(in, c)
	default:
		out = b.tuple(in)
	}
	if !takesOneRow || in.inPieces {
		out.Write.Rows = c.Args[0]
		out.Write.Row = each
	}
	return out
}

// needsPieces reports whether an insert is more than one fixed statement, or batches of one.
func (b *binder) needsPieces(t *target, op tree.Op) bool {
	if op == tree.InsertReturning || op == tree.InsertNew || op == tree.Merge {
		return true
	}
	for i, c := range t.columns {
		isComputed := c.Generated || c.Auto && t.real[i] != nil && t.real[i].Generation != dbschema.AutoIncrement
		isComputed = isComputed || dialect.Recodes(t.stored[i].Type) // its argument is not what the driver would give back
		if c.Default || isComputed && op != tree.InsertAll && !b.Dialect.Writes.Returning {
			return true
		}
	}
	return false
}

// tuple binds the columns and values of an insert, and what it returns.
func (b *binder) tuple(in insertion) *Statement {
	insert := &sqlir.Insert{Target: in.source()}
	write := in.newWrite(in.at)
	givesRows := in.op != tree.InsertAll
	write.Echo = givesRows && !in.inPieces && !b.Dialect.Writes.Returning
	values := in.generated()
	for i, c := range in.columns {
		isKey := slices.ContainsFunc(in.keys, func(key mapping.Column) bool { return key.Name == c.Name })
		switch {
		case c.Generated:
		case !c.Auto || isKey:
			insert.Values = append(insert.Values, b.supplied(in, i))
			values = append(values, sqlir.Null(in.stored[i].Type))
			insert.OverridesAuto = insert.OverridesAuto || c.Auto
		case insert.Auto != "" && write.Echo:
			b.reportf(in.at, finding.Dialect, "%s numbers only one column of a table, and %s has several auto fields; "+
				"tag the others default", b.Dialect.Name, in.row.Info().Type)
		default:
			insert.Auto = c.Name
			write.AutoAt = i
		}
	}
	insert.Settings = b.Dialect.Settings(nil, values...)
	write.Written = insert.Columns()
	write.OverridesAuto = insert.OverridesAuto
	out := &Statement{Op: in.op, Insert: insert, Write: write}
	if givesRows {
		out.Projector = b.rowReader(in.target, in.at)
	}
	if givesRows && !write.Echo {
		insert.Returning = b.returning(in.target)
	}
	if in.inPieces {
		write.Pieces = b.pieces(in, insert)
	}
	return out
}

// supplied returns the value that the row of an insert has for column i.
func (b *binder) supplied(in insertion, i int) sqlir.Assignment {
	c := in.columns[i]
	if c.Class != mapping.Document {
		b.checkWritable(c.Field.Type, in.at)
	}
	field := b.goColumnOf(in.row, c)
	assignment := sqlir.Assignment{Column: c.Name, Value: b.Dialect.Supply(field, in.stored[i].Type)}
	zeroIsValue := in.op == tree.Upsert && (len(in.keys) > 1 || !in.inPieces) // in part of its key; for all of it, see upsert
	if c.Default || c.Auto && !zeroIsValue {
		assignment.Value = dialect.OrLeftOut(assignment.Value, c.Auto)
		assignment.Guard = dialect.IsSet(field)
	}
	return assignment
}

// pieces returns what linqrt must know of an insert, besides its text.
func (b *binder) pieces(in insertion, insert *sqlir.Insert) *plan.Pieces {
	pieces := new(plan.Pieces)
	keys := in.keys
	if keys == nil {
		keys = in.target.keys()
	}
	pieces.Key = positionsIn(insert, keys)
	if primary := positionsIn(insert, in.target.keys()); !slices.Equal(primary, pieces.Key) {
		pieces.Primary = primary
	}
	if insert.Auto == "" && !b.Dialect.Writes.Returning { // a key that is left to the engine is found by its number
		if i := slices.IndexFunc(keys, func(c mapping.Column) bool { return c.Auto }); i >= 0 {
			insert.Auto = keys[i].Name
		}
	}
	goKnowsKey := pieces.Key != nil && !slices.ContainsFunc(keys, func(c mapping.Column) bool { return c.Default })
	db := b.catalogOf(in.table)
	cannotReturn := !b.Dialect.Writes.Returning && db != nil && db.Engine != b.Dialect.Writes.ReturningOn
	if cannotReturn && in.op != tree.InsertAll && !goKnowsKey && insert.Auto == "" {
		b.reportf(in.at, finding.Dialect, "%s returns no inserted row, and this one has no key to read it by; "+
			"make its key in Go, give the table an auto column, or use InsertAll", db.Engine)
	}
	return pieces
}

// positionsIn returns where columns stand in the tuple of an insert, or nil if it lacks one.
func positionsIn(insert *sqlir.Insert, columns []mapping.Column) (positions []int) {
	for _, c := range columns {
		i := slices.Index(insert.Columns(), c.Name)
		if i < 0 {
			return nil
		}
		positions = append(positions, i)
	}
	return positions
}

// upsert binds an Upsert of row.
func (b *binder) upsert(in insertion, row tree.Expr) *Statement {
	in.keys = in.target.keys()
	if len(in.keys) == 0 {
		b.reportf(in.at, finding.Write, "Upsert needs a key, and %s has none; tag its key fields with `db:\",key\"`", row.Info().Type)
	}
	out := b.tuple(in)
	out.Insert.Conflict = b.replacement(in, out, row)
	if len(in.keys) == 1 && in.keys[0].Auto && !in.inPieces {
		key := b.goColumnOf(row, in.keys[0])
		out.Write.Fresh = tree.Test(key, token.EQL, &tree.Zero{Meta: *key.Info()})
		out.Fallback = b.tuple(insertion{target: in.target, op: tree.Insert, row: row, at: in.at})
	}
	return out
}

// replacement returns how an Upsert of row replaces the one that has its key.
func (b *binder) replacement(in insertion, upsert *Statement, row tree.Expr) *sqlir.Conflict {
	stored := in.source()
	proposed := in.source()
	conflict := &sqlir.Conflict{Keys: in.keyNames(), Stored: stored.Alias, Proposed: proposed.Alias}
	var unlessZero []sqlir.Assignment
	for i, c := range in.columns {
		assignment := sqlir.Assignment{Column: c.Name, Value: proposed.Ref(in.stored[i])}
		switch {
		case c.Name == upsert.Insert.Auto && upsert.Write.Echo:
			assignment.Value = b.Dialect.Renumbered(stored.Ref(in.stored[i]))
			conflict.Set = append(conflict.Set, assignment)
		case c.Key || c.Auto || c.Generated:
		case c.Default:
			assignment.Guard = dialect.IsSet(b.goColumnOf(row, c))
			unlessZero = append(unlessZero, assignment)
		default:
			conflict.Set = append(conflict.Set, assignment)
		}
	}
	if conflict.Set == nil { // passing over the row would return none
		i := in.assignable()
		conflict.Set = []sqlir.Assignment{{Column: in.columns[i].Name, Value: stored.Ref(in.stored[i])}}
		if j := slices.IndexFunc(unlessZero, func(a sqlir.Assignment) bool { return a.Column == in.columns[i].Name }); j >= 0 {
			conflict.Set[0].Value = sqlir.Either(unlessZero[j].Guard, unlessZero[j].Value, conflict.Set[0].Value)
			unlessZero = slices.Delete(unlessZero, j, j+1)
		}
	}
	conflict.Set = append(conflict.Set, unlessZero...)
	return conflict
}
