package scaffold

import (
	"cmp"
	"slices"
	"strings"

	"github.com/linqvet/linqvet/internal/app/catalog/engine"
	"github.com/linqvet/linqvet/internal/base/dbschema"
	"github.com/linqvet/linqvet/translate/tree"
)

// An enum is a type of strings, with a constant for each label.
type enum struct {
	id        string // what the columns that share it have in common
	of        string // for its comment
	typ       *tree.Type
	labels    []string
	constants []string // one for each label; nil if the user has declared the type
}

// enumID returns what is the same for all the columns of one enum, or "" if c is of none.
func (m *model) enumID(c *dbschema.Column) string {
	switch {
	case c.Labels == nil || typeOf(c).name == "set" && m.survey.Dialect == engine.MySQL:
		return ""
	case m.survey.Dialect == engine.MySQL: // its enums have no names
		return c.Name + " " + c.Type
	}
	return strings.TrimSuffix(cmp.Or(c.Base, c.Type), "[]")
}

// withEnum returns typ, which is a string or a slice of them if c holds an enum, with the enum's own type for those.
func (m *model) withEnum(t *table, c *dbschema.Column, typ *tree.Type) *tree.Type {
	id := m.enumID(c)
	if id == "" {
		return typ
	}
	i := slices.IndexFunc(m.enums, func(e *enum) bool { return e.id == id })
	if i < 0 {
		i = len(m.enums)
		m.enums = append(m.enums, m.newEnum(id, t, c))
	}
	if typ.Kind == tree.KindSlice {
		return tree.SliceOf(m.enums[i].typ)
	}
	return m.enums[i].typ
}

func (m *model) newEnum(id string, t *table, c *dbschema.Column) *enum {
	e := &enum{id: id, of: "the enum " + quoted(strings.ReplaceAll(id, `"`, "")), labels: c.Labels}
	name := goName(id[strings.LastIndex(id, ".")+1:])
	qualified := goName(id)
	if m.survey.Dialect == engine.MySQL {
		e.of = "the column " + quoted(t.real.Name+"."+c.Name)
		name = t.row + goName(c.Name)
		qualified = ""
	}
	e.typ = &tree.Type{Kind: tree.KindString, Basic: "string", Pkg: m.pkg, Name: m.globals.take(name, qualified, name+"Enum")}
	for _, label := range c.Labels {
		e.constants = append(e.constants, m.globals.take(e.typ.Name+labelName(label)))
	}
	return e
}

// constantFor returns the name of the constant for a label of type t, or "".
func (m *model) constantFor(t *tree.Type, label string) string {
	for _, e := range m.enums {
		if i := slices.Index(e.labels, label); e.typ == t && e.constants != nil && i >= 0 {
			return e.constants[i]
		}
	}
	return ""
}
