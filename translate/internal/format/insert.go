package format

import (
	"slices"
	"strings"

	"github.com/linqvet/linqvet/internal/base/plan"
	"github.com/linqvet/linqvet/translate/internal/dialect"
	"github.com/linqvet/linqvet/translate/internal/sqlir"
)

// InsertHead returns an insert up to its tuple of values, for more tuples to follow.
// With no values, a tuple is for the column that the engine numbers.
func InsertHead(insert *sqlir.Insert, d *dialect.Dialect) string {
	columns := insert.Columns()
	if columns == nil {
		columns = []string{insert.Auto}
	}
	return insertInto(insert, d) + " (" + strings.Join(identifiers(columns, d), ", ") + ")" + beforeTuples(insert, d)
}

func insertInto(insert *sqlir.Insert, d *dialect.Dialect) string {
	return insert.Settings.Prefix + "INSERT " + insert.Settings.Hint + "INTO " + tableOf(insert, d)
}

func tableOf(insert *sqlir.Insert, d *dialect.Dialect) string {
	return d.TableName(insert.Target.Rows.(*sqlir.Table).Name)
}

func beforeTuples(insert *sqlir.Insert, d *dialect.Dialect) string {
	if insert.OverridesAuto && d.Writes.OverridesAuto != "" {
		return "\n" + d.Writes.OverridesAuto + " VALUES "
	}
	return "\nVALUES "
}

// InsertPieces fills in the text from which linqrt builds an insert for the rows of each run.
func InsertPieces(pieces *plan.Pieces, insert *sqlir.Insert, d *dialect.Dialect) {
	print := func(part func(*writer)) plan.Text {
		w := newWriter(d)
		w.aliases.survey(insert)
		part(w)
		return w.finish().Text
	}
	pieces.Into = insertInto(insert, d)
	pieces.Columns = identifiers(insert.Columns(), d)
	pieces.Values = beforeTuples(insert, d)
	pieces.Conflict = print(func(w *writer) { w.conflict(insert) })
	pieces.Returning = print(func(w *writer) { w.returns(insert.Returning, insert.Target, false) }).Preview().SQL
	if d.Writes.Returning || insert.Returning.Outputs == nil {
		return
	}
	pieces.Select = print(func(w *writer) {
		w.settings(insert.Settings)
		w.keyword("SELECT")
		w.returned(insert.Returning, insert.Target, false)
		w.write(" FROM ", tableOf(insert, d), " WHERE ")
	}).Preview().SQL
	if insert.Auto != "" {
		pieces.Auto = d.Identifier(insert.Auto)
	}
}

func (w *writer) insert(insert *sqlir.Insert) {
	d := w.dialect
	w.write(insertInto(insert, d))
	switch {
	case insert.Rows != nil:
		w.write(" (", strings.Join(identifiers(insert.Columns(), d), ", "), ")")
		w.line()
		w.query(insert.Rows, nil)
	case len(insert.Values) == 0:
		w.write(" ", d.Writes.DefaultRow)
	default:
		w.tuple(insert)
	}
	w.conflict(insert)
	w.returns(insert.Returning, insert.Target, false)
}

func hasGuard(assignment sqlir.Assignment) bool { return assignment.Guard.Cond != nil }

// tuple prints the columns of an insert, and their values.
func (w *writer) tuple(insert *sqlir.Insert) {
	defaultValue := w.dialect.Writes.DefaultValue
	varies := slices.ContainsFunc(insert.Values, hasGuard)
	hasFixedValue := slices.ContainsFunc(insert.Values, func(a sqlir.Assignment) bool { return !hasGuard(a) })
	leavesOut := defaultValue == "" && varies && hasFixedValue
	each := func(onLines bool, print func(sqlir.Assignment)) {
		l := &list{next: ", "}
		if onLines {
			l = &list{first: w.newline(1), next: "," + w.newline(1), isDynamic: leavesOut}
		}
		w.write("(")
		w.items(l, func() {
			for _, assignment := range insert.Values {
				branch := sqlir.Branch{Body: assignment.Value}
				if leavesOut {
					branch.Guard = assignment.Guard
				}
				w.when(branch, func() {
					w.separate(l)
					print(assignment)
				})
			}
		})
		if onLines {
			w.line()
		}
		w.write(")")
	}
	w.write(" ")
	each(leavesOut, func(assignment sqlir.Assignment) { w.identifier(assignment.Column) })
	w.write(beforeTuples(insert, w.dialect))
	each(varies, func(assignment sqlir.Assignment) {
		value := assignment.Value
		if hasGuard(assignment) && defaultValue != "" {
			value = sqlir.Either(assignment.Guard, value, sqlir.NewLiteral(value.Type(), defaultValue))
		}
		w.bare(value)
	})
}

func (w *writer) conflict(insert *sqlir.Insert) {
	c := insert.Conflict
	if c == nil {
		return
	}
	spelling := w.dialect.Writes.Conflicts
	keys := identifiers(c.Keys, w.dialect)
	if c.Set == nil {
		if spelling.Skip != nil {
			w.line(spelling.Skip(keys))
		}
		return
	}
	w.target(sqlir.Source{Alias: c.Stored, Rows: insert.Target.Rows})
	w.proposed = c.Proposed
	w.line(spelling.Change(keys))
	l := &list{first: " ", next: ", "}
	isLong := func(assignment sqlir.Assignment) bool { return assignment.Value.Size() > 2 || hasGuard(assignment) }
	if slices.ContainsFunc(c.Set, isLong) {
		l = &list{first: w.newline(1), next: "," + w.newline(1)}
	}
	w.assignments(l, "", c.Set)
	w.where(c.Where)
}
