package matrix

import (
	"regexp"
	"slices"
	"strings"

	"github.com/linqvet/linqvet/internal/test/testdb"
)

// A unit is a column, a Go type and a form.
type unit struct {
	engine testdb.Engine
	column column
	field
	needsCatalog bool
	operations   []operation

	scenario        string // the kind of scenario, or "" in the matrix
	unreadable      string // the SQL of a further row, which has no value in Go
	catalogExplains bool   // with a catalog, that row can be read after all

	namespace string // of a table in another schema
}

// unreadableID is the id of the row that has no value in Go.
const unreadableID = 99

// matrixUnits returns the units of every column.
func matrixUnits() []*unit {
	var units []*unit
	for _, engine := range testdb.Engines {
		for _, c := range columns[engine] {
			plain := strings.Fields(c.plain)
			for i, name := range slices.Concat(plain, strings.Fields(c.pulled)) {
				for _, f := range formsOf(c, goTypes[name], i == 0) {
					u := &unit{engine: engine, column: c, field: field{goTypes[name], f}, needsCatalog: !slices.Contains(plain, name)}
					u.operations = u.applicable()
					slices.SortStableFunc(u.operations, func(a, b operation) int { return strings.Compare(a.name, b.name) })
					units = append(units, u)
				}
			}
		}
	}
	return units
}

// formsOf gives every form to a column's first Go type, and one nullable form to each other.
func formsOf(c column, t *goType, isFirst bool) []form {
	forms := slices.Clone(t.forms)
	if forms == nil {
		forms = []form{notNull, pointer}
		switch {
		case t.kin != "" && isFirst:
			forms = append(forms, genericNull, kinNull)
		case t.kin != "":
			forms = []form{notNull, kinNull}
		case isFirst:
			forms = append(forms, genericNull)
		}
	}
	if strings.Contains(c.sqlType, "IDENTITY") {
		forms = []form{notNull}
	}
	if c.keyed && t.family.equal != "" && forms[0] == notNull {
		forms = append(forms, primaryKey)
	}
	return forms
}

func (u *unit) String() string {
	return strings.Join([]string{string(u.engine), u.column.name, u.name, string(u.form)}, " ")
}

var notInNames = regexp.MustCompile(`[^a-z0-9]+`)

// id names the unit's packages and its table.
func (u *unit) id() string {
	text := strings.ReplaceAll(strings.ToLower(u.String()), "[]", "list_")
	return notInNames.ReplaceAllString(text, "_")
}

// table is short enough for an engine, even with a suffix.
func (u *unit) table() string { return "t" + strings.TrimPrefix(u.id(), string(u.engine)) }

func (u *unit) index() string { return u.table() + "_x" }

// heldRows returns the column's rows that the Go type can hold, and that the form can tell from NULL.
func (u *unit) heldRows() []row {
	var rows []row
	for _, r := range u.column.rows {
		isNull := u.form == zeroForNull && u.family == valuers && (r.text == "" || r.text == "0")
		isRepeat := u.form == primaryKey && slices.ContainsFunc(rows, func(other row) bool { return other.text == r.text })
		if u.literal(r.text) != "" && !isNull && !isRepeat {
			rows = append(rows, r)
		}
	}
	return rows
}

func textsOf(rows []row) []string {
	var texts []string
	for _, r := range rows {
		texts = append(texts, r.text)
	}
	return texts
}

// held returns the values that the column keeps exactly, in Go.
func (u *unit) held() []string { return u.literals(textsOf(u.heldRows())) }

// probes returns the held values and the others, in Go.
func (u *unit) probes() []string {
	if u.element != nil {
		return u.held()
	}
	return u.literals(slices.Concat(textsOf(u.column.rows), u.column.probes))
}

// hugeConstants fit no int64. They have an operation of their own, since a dialect may refuse them.
var hugeConstants = []string{"uint64(9223372036854775808)", "uint64(18446744073709551615)"}

// computable leaves out the values that a query can compare with, but that are an error as a result of
// SQL, as docs/differences.md says: an address with a zone, and an integer that fits no column of the query.
func (u *unit) computable(exprs []string) []string {
	holdsHuge := slices.Contains(u.held(), hugeConstants[1])
	return slices.DeleteFunc(slices.Clone(exprs), func(expr string) bool {
		return u.name == "netip.Addr" && strings.Contains(expr, "%") || slices.Contains(hugeConstants, expr) && !holdsHuge
	})
}

// constants are fewer than probes, since each costs a statement.
func (u *unit) constants() []string {
	held := textsOf(u.heldRows())
	constants := u.literals(slices.Concat(held[:1], u.column.probes, held[len(held)-1:]))
	return slices.DeleteFunc(constants, func(constant string) bool { return slices.Contains(hugeConstants, constant) })
}

func (u *unit) heldElementTexts() []string {
	return elementsOf(strings.Join(textsOf(u.column.rows), ""))
}

func (u *unit) heldElements() []string { return u.element.literals(u.heldElementTexts()) }

// A storedRow is a row of a unit's table, as SQL and as Go.
type storedRow struct {
	id            int
	sql, expr     string
	tidySQL, tidy string
}

// stored returns the rows of the table. In the matrix one value repeats, or else is left over as a new key.
func (u *unit) stored() []storedRow {
	rows := u.heldRows()
	switch {
	case u.form == primaryKey:
		rows = rows[:len(rows)-1]
	case u.scenario == "":
		rows = append(rows, rows[0])
	}
	var stored []storedRow
	for _, r := range rows {
		stored = append(stored, storedRow{sql: r.sql, expr: u.wrap(u.literal(r.text))})
	}
	if u.form.nullable() {
		null := storedRow{sql: "NULL", expr: u.null()}
		stored = append(stored, null, null)
	}
	tidyTexts := u.tidyTexts()
	for i := range stored {
		stored[i].id = i + 1
		if u.tidy != nil {
			text := tidyTexts[i%len(tidyTexts)]
			stored[i].tidySQL = u.tidy.literal(u.engine, text)
			stored[i].tidy = u.literal(text)
		}
	}
	return stored
}

// tidyTexts returns the values of the tidy column. The first two also fit the column under test.
func (u *unit) tidyTexts() []string {
	if u.tidy == nil {
		return nil
	}
	held := textsOf(u.heldRows())
	texts := slices.Concat(held[1:2], held[1:2], u.column.probes, held)
	return slices.DeleteFunc(texts, func(text string) bool { return u.literal(text) == "" || u.tidy.literal(u.engine, text) == "" })
}
