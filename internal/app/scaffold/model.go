package scaffold

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/linqvet/linqvet/internal/app/catalog/pull"
	"github.com/linqvet/linqvet/internal/base/dbschema"
	"github.com/linqvet/linqvet/internal/base/mapping"
	"github.com/linqvet/linqvet/translate/tree"
)

// A model is the schema as Go is to have it.
type model struct {
	survey    *pull.Survey
	pkg       tree.Package
	name      string // of the schema struct
	exact     bool   // it has //linq:names exact
	namespace string // that of its //linq:schema

	lacks   map[string]bool // the libraries that cannot be had, by path
	globals namespace       // of the package
	fields  namespace       // of the schema struct

	tables    []*table
	enums     []*enum
	omissions []omission
}

// A table is a field of the schema struct, with its row type.
type table struct {
	real       *dbschema.Table
	field, row string
	isNew      bool
	isClosed   bool // its row type is not ours to add to

	members namespace // the fields and methods of the row type
	columns []*column
	helpers []helper
}

// A column is a field of a row type or, if it has no type, a comment there.
type column struct {
	real    *dbschema.Column
	field   string
	typ     *tree.Type
	options []string // of its tag
	remark  string
	isNew   bool
}

// An omission is what is skipped for one reason.
type omission struct {
	what []string
	why  string
}

func (o omission) String() string {
	const mostNamed = 3 // a table may have hundreds of partitions
	if len(o.what) > mostNamed {
		return fmt.Sprintf("%s, and %d more like it: %s", o.what[0], len(o.what)-1, o.why)
	}
	return strings.Join(o.what, ", ") + ": " + o.why
}

func (m *model) skip(what, why string) {
	if i := slices.IndexFunc(m.omissions, func(o omission) bool { return o.why == why }); i >= 0 {
		m.omissions[i].what = append(m.omissions[i].what, what)
	} else {
		m.omissions = append(m.omissions, omission{[]string{what}, why})
	}
}

// skipped returns a line for each omission.
func (m *model) skipped() (lines []string) {
	for _, o := range m.omissions {
		lines = append(lines, o.String())
	}
	return lines
}

// tableFor returns the table of the model that a name stands for, or nil.
func (m *model) tableFor(name dbschema.Name) *table {
	real := m.survey.Find(name)
	if i := slices.IndexFunc(m.tables, func(t *table) bool { return t.real == real }); i >= 0 {
		return m.tables[i]
	}
	return nil
}

// columnFor returns the field of t for the named column, or nil.
func (m *model) columnFor(t *table, name string) *column {
	real := m.survey.Column(t.real, name)
	if i := slices.IndexFunc(t.columns, func(c *column) bool { return c.real == real && c.typ != nil }); i >= 0 {
		return t.columns[i]
	}
	return nil
}

// complete adds all that the model lacks of the tables which pass a filter.
func (m *model) complete(wanted filter) {
	for _, real := range m.survey.Distinct() {
		if !wanted.takes(real) || slices.ContainsFunc(m.tables, func(t *table) bool { return t.real == real }) {
			continue
		}
		if why := m.whyNot(real, wanted); why != "" {
			m.skip(describeTable(real), why)
			continue
		}
		m.addTable(real)
	}
	// All row types have their names by now, so that an enum cannot take one.
	for _, t := range m.tables {
		if wanted.takes(t.real) && !t.isClosed {
			m.addColumns(t)
		}
	}
	m.addHelpers()
}

func (m *model) whyNot(real *dbschema.Table, wanted filter) string {
	isMappable := func(c *dbschema.Column) bool { return whyNoTag(c.Name) == "" && m.plainType(real, c) != nil }
	switch why := wanted.whyNotTable(real); {
	case why != "":
		return why
	case !slices.ContainsFunc(real.Columns, isMappable):
		return "it has no column that a field can read"
	}
	return ""
}

func (m *model) addTable(real *dbschema.Table) {
	field := goName(real.Name)
	row := singularName(real.Name)
	qualifiedField := field
	qualifiedRow := ""
	if real.Namespace != "" {
		qualifiedField = goName(real.Namespace) + field
		qualifiedRow = goName(real.Namespace) + row
	}
	m.tables = append(m.tables, &table{
		real:    real,
		field:   m.fields.take(field, qualifiedField),
		row:     m.globals.take(row, qualifiedRow, row+"Row"),
		isNew:   true,
		members: namespace{},
	})
}

func (m *model) addColumns(t *table) {
	if t.isNew && slices.ContainsFunc(t.real.Columns, func(c *dbschema.Column) bool { return c.Default != "" }) {
		t.members[defaultsMethod] = true
	}
	for _, real := range t.real.Columns {
		if isEnginesOwn(t.real, real) || slices.ContainsFunc(t.columns, func(c *column) bool { return c.real == real }) {
			continue
		}
		c := &column{real: real, isNew: true}
		if why := m.mapColumn(t, c); why != "" {
			c.remark = fmt.Sprintf("The column %s has no field: %s.", quoted(real.Name), why)
			m.skip("column "+quoted(t.real.FullName().String()+"."+real.Name), why)
		}
		t.columns = append(t.columns, c)
	}
	if t.isNew {
		m.tagKey(t)
	}
}

// isEnginesOwn reports whether c is a column that SQLite adds: the rowid, or one by which a full-text table is searched.
func isEnginesOwn(t *dbschema.Table, c *dbschema.Column) bool {
	isForSearch := t.Kind == dbschema.External && c.Type == "" && slices.Contains([]string{t.Name, "docid", "rank"}, c.Name)
	return isForSearch || c.Hidden && c.Name == "rowid"
}

// mapColumn gives c its field, or returns why it can have none.
func (m *model) mapColumn(t *table, c *column) (whyNot string) {
	if why := whyNoTag(c.real.Name); why != "" {
		return why
	}
	differsInCase := func(other *column) bool { return other.typ != nil && strings.EqualFold(other.real.Name, c.real.Name) }
	if slices.ContainsFunc(t.columns, differsInCase) {
		return "its name differs from that of another only in case"
	}
	c.typ = m.fieldType(t, c.real)
	if c.typ == nil {
		return "no type of Go stands for " + c.real.Describe()
	}
	c.field = t.members.take(goName(c.real.Name))
	m.tagFilling(t, c)
	return ""
}

// tagFilling says how the database gives the column a value of its own, if it does.
func (m *model) tagFilling(t *table, c *column) {
	class, isNullable := mapping.Classify(c.typ)
	isComputed := c.real.Generation == dbschema.Stored || c.real.Generation == dbschema.Virtual
	isNumbered := c.real.IsNumbered() || c.real.Generation == dbschema.IdentityAlways
	isForeignKey := slices.ContainsFunc(t.real.ForeignKeys, func(key *dbschema.ForeignKey) bool { return slices.Contains(key.Columns, c.real.Name) })
	switch {
	case isComputed:
		c.options = []string{"generated"}
	case !t.real.Kind.HasConstraints():
	case c.real.Generation == dbschema.AutoIncrement && isForeignKey: // as a key of SQLite is numbered whether or not that is meant
	case m.survey.HasZero[c.real]:
		c.remark = "not auto, which would take the row that has 0 here for a new one"
	case isNumbered && class == mapping.Int:
		c.options = []string{"auto"}
	case c.real.Default == "" || !isNullable && isZeroDefault(c.real, c.typ):
	case class == mapping.Bool && !isNullable:
		c.remark = "not tagged default, under which false could not be inserted"
	default:
		c.options = []string{"default"}
	}
}

// tagKey tags the columns of the primary key or, failing that, of a unique index that can stand in for one.
func (m *model) tagKey(t *table) {
	for _, index := range t.real.Indexes {
		var key []*column
		for _, name := range index.Columns {
			key = append(key, m.columnFor(t, name))
		}
		if !index.Unique || index.Partial || index.Prefix && !index.Primary || slices.ContainsFunc(key, cannotBeKey) {
			continue
		}
		for _, c := range key {
			c.options = slices.Insert(c.options, 0, "key")
		}
		return
	}
}

func cannotBeKey(c *column) bool {
	if c == nil {
		return true
	}
	class, isNullable := mapping.Classify(c.typ)
	return class == mapping.None || isNullable || mapping.IsRawJSON(c.typ)
}

func (t *table) hasKey() bool {
	return slices.ContainsFunc(t.columns, func(c *column) bool { return slices.Contains(c.options, "key") })
}

// prefersExactNames reports whether fewer names need a tag under //linq:names exact than without.
func (m *model) prefersExactNames() bool {
	lead := 0
	vote := func(field, name string) {
		if field == name {
			lead++
		} else if mapping.SnakeCase(field) == name {
			lead--
		}
	}
	for _, t := range m.tables {
		vote(t.field, t.real.Name)
		for _, c := range t.columns {
			vote(c.field, c.real.Name)
		}
	}
	return lead > 0
}

func describeTable(t *dbschema.Table) string { return kindOf(t) + " " + quoted(t.FullName().String()) }

var kindNames = map[dbschema.Kind]string{dbschema.View: "view", dbschema.MaterializedView: "materialized view"}

func kindOf(t *dbschema.Table) string { return cmp.Or(kindNames[t.Kind], "table") }

// quoted returns a name for a comment or a message, in quotes unless it is plain.
func quoted(name string) string {
	if strings.ContainsFunc(name, func(r rune) bool { return isSeparator(r) && r != '_' && r != '.' }) {
		return fmt.Sprintf("%q", name)
	}
	return name
}
