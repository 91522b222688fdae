package format

import (
	"errors"
	"slices"
	"strings"

	"github.com/linqvet/linqvet/internal/base/plan"
	"github.com/linqvet/linqvet/translate/internal/dialect"
	"github.com/linqvet/linqvet/translate/internal/sqlir"
	"github.com/linqvet/linqvet/translate/tree"
)

// Insert formats Insert, Upsert and, for one row, InsertAll. It fills in extras.
func Insert(s *sqlir.Statement, d *dialect.Dialect, extras *plan.Write) Result {
	w := newWriter(d)
	var names, others []string
	for _, a := range s.Set {
		if names = append(names, a.Column); !slices.Contains(s.Keys, a.Column) {
			others = append(others, a.Column)
		}
	}
	head := "INSERT INTO " + d.Identifier(s.Table)
	values := func(names []string) string {
		text := " (" + strings.Join(w.identifiers(names), ", ") + ")\n"
		if s.Overrides && d.OverridesAuto != "" {
			text += d.OverridesAuto + " "
		}
		return text + "VALUES "
	}
	if names == nil {
		extras.Head = head + values([]string{s.Auto})
		w.write(head, " ", d.DefaultRow)
	} else {
		extras.Head = head + values(names)
		w.write(extras.Head, "(")
		for i, a := range s.Set {
			if i > 0 {
				w.write(", ")
			}
			w.bare(a.Value)
			extras.Args = append(extras.Args, Arg(a.Value))
		}
		w.write(")")
	}
	if s.Op == tree.Upsert {
		auto := ""
		if s.Auto != "" {
			auto = d.Identifier(s.Auto)
		}
		w.line(d.OnConflict(w.identifiers(s.Keys), w.identifiers(others), auto))
	}
	// Unqualified, SQLite would take the name of a missing column for a string.
	for i, name := range w.identifiers(s.Returns) {
		if i == 0 {
			w.line("RETURNING ")
		} else {
			w.write(", ")
		}
		if strings.HasPrefix(name, d.Quote) {
			w.write(d.Identifier(s.Table), ".")
		}
		w.write(name)
	}
	return w.result()
}

// ErrNeedsKey says that a write has to find its rows first, and cannot name them.
var ErrNeedsKey = errors.New("needs a key")

// Change formats Update and Delete. It fills in extras.
func Change(s *sqlir.Statement, d *dialect.Dialect, extras *plan.Write) (Result, error) {
	rows := s.Select
	direct := rows.IsPlain() && len(rows.From) == 1 && rows.From[0].Table != ""
	set := s.Set
	if direct {
		for _, c := range rows.Columns {
			direct = direct && !reads(c.Expr, s.Table) // it would see rows that are already changed
		}
		if d.JoinsWrites && s.Keys != nil && slices.ContainsFunc(rows.Where, func(e *sqlir.Expr) bool { return reads(e, s.Table) }) {
			direct = false // MySQL 8 refuses that
		}
	}
	if direct && d.AssignsInOrder {
		set, direct = readersFirst(s)
	}
	if !direct && s.Keys == nil {
		return Result{}, ErrNeedsKey
	}
	if s.Op == tree.Update && !d.CountsMatched {
		extras.Count = count(rows, d)
	}
	w := newWriter(d)
	w.settings(rows)
	if w.taken = s.Table; direct {
		w.direct(s, set)
	} else {
		w.byKey(s)
	}
	return w.result(), nil
}

// reads reports whether e has a subquery on the table.
func reads(e *sqlir.Expr, table string) (found bool) {
	sqlir.Subqueries(e, func(s *sqlir.Select) {
		s.Walk(func(s *sqlir.Select) {
			found = found || slices.ContainsFunc(s.From, func(source *sqlir.Source) bool { return source.Table == table })
		})
	})
	return found
}

// readersFirst orders the assignments so that none reads a column that is already assigned, if it can.
func readersFirst(s *sqlir.Statement) (ordered []sqlir.Assignment, ok bool) {
	rest := slices.Clone(s.Set)
	for len(rest) > 0 {
		i := slices.IndexFunc(rest, func(a sqlir.Assignment) bool {
			return !slices.ContainsFunc(rest, func(reader sqlir.Assignment) bool {
				return reader.Column != a.Column && reader.Value == nil &&
					slices.ContainsFunc(sqlir.FreeRefs(s.Select.Columns[reader.Index].Expr), func(ref *sqlir.Expr) bool { return ref.Column.Name == a.Column })
			})
		})
		if i < 0 {
			return nil, false
		}
		ordered = append(ordered, rest[i])
		rest = slices.Delete(rest, i, i+1)
	}
	return ordered, true
}

func count(rows *sqlir.Select, d *dialect.Dialect) plan.Text {
	counted := &sqlir.Select{From: rows.From, Where: rows.Where}
	if !rows.IsPlain() {
		counted = &sqlir.Select{From: []*sqlir.Source{{Select: rows}}}
	}
	counted.Add("matched", d.Aggregate("count", sqlir.Int))
	w := newWriter(d)
	w.settings(rows)
	w.query(sqlir.Clone(counted), nil)
	w.line("FOR UPDATE")
	return w.result().Text
}

func (w *writer) direct(s *sqlir.Statement, set []sqlir.Assignment) {
	rows, table := s.Select, w.d.Identifier(s.Table)
	w.aliases[rows.From[0]] = table
	if s.Op == tree.Delete {
		w.write("DELETE FROM ", table)
	} else {
		w.write("UPDATE ", table)
		w.assignments("", set, func(i int) *sqlir.Expr { return rows.Columns[i].Expr })
	}
	w.conditions(w.newline(0)+"WHERE ", rows.Where)
	w.noteFilters(rows)
}

func (w *writer) assignments(qualifier string, set []sqlir.Assignment, column func(int) *sqlir.Expr) {
	for i, a := range set {
		if i == 0 {
			w.line("SET ")
		} else {
			w.write(",", w.newline(1))
		}
		if w.write(qualifier, w.d.Identifier(a.Column), " = "); a.Value == nil {
			a.Value = column(a.Index)
		}
		w.depth++
		w.bare(a.Value)
		w.depth--
	}
}

// byKey finds the rows and their new values first, and then changes them by key.
func (w *writer) byKey(s *sqlir.Statement) {
	rows, table := *s.Select, w.d.Identifier(s.Table)
	// DISTINCT changes nothing here, but keeps MySQL from merging the rows back into the statement.
	rows.Distinct = rows.Distinct || w.d.JoinsWrites && !rows.IsLimited()
	found, target := &sqlir.Source{Select: &rows}, &sqlir.Source{Table: s.Table}
	w.name(&sqlir.Select{From: []*sqlir.Source{found}})
	w.aliases[target] = table
	var match []*sqlir.Expr
	for i, key := range s.Keys {
		match = append(match, sqlir.Compare(target.Named(key, rows.Columns[i].Expr.Kind, 0), "=", found.Ref(rows.Columns[i])))
	}
	column := func(i int) *sqlir.Expr { return found.Ref(rows.Columns[i]) }
	switch {
	case w.d.JoinsWrites:
		if s.Op == tree.Delete {
			w.write("DELETE ", table, " FROM ", table)
		} else {
			w.write("UPDATE ", table)
		}
		w.line("JOIN ")
		w.source(found)
		w.conditions(" ON ", match)
		w.assignments(table+".", s.Set, column)
	case s.Op == tree.Update:
		w.write("UPDATE ", table)
		w.assignments("", s.Set, column)
		w.line("FROM ")
		w.source(found)
		w.conditions(w.newline(0)+"WHERE ", match)
	default:
		w.write("DELETE FROM ", table)
		w.line("WHERE (", table, ".", strings.Join(w.identifiers(s.Keys), ", "+table+"."), ") IN ")
		w.nested(&rows, nil)
	}
}
