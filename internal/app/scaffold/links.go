package scaffold

import (
	"fmt"
	"slices"
	"strings"

	"github.com/linqvet/linqvet/internal/base/dbschema"
	"github.com/linqvet/linqvet/internal/base/mapping"
	"github.com/linqvet/linqvet/translate/tree"
)

// A link is a foreign key: the columns from, of a child, hold those of a parent.
type link struct {
	child, parent *table
	from, to      []*column
}

// A helper is a method that follows a link from one of its ends.
type helper struct {
	*link
	name      string
	isForward bool // from the child to its parent
}

// specialMethods would mean something else to linq, or to the standard library.
var specialMethods = []string{defaultsMethod, "Scan", "Value", "Equal", "Compare", "Cmp", "String", "Error", "Format", "Seek"}

// addHelpers gives helpers to both ends of each link that has anything new. The forward ones choose their names first.
func (m *model) addHelpers() {
	links := m.links()
	for _, isForward := range []bool{true, false} {
		for _, l := range links {
			if !slices.ContainsFunc(slices.Concat(l.from, l.to), func(c *column) bool { return c.isNew }) {
				continue
			}
			hasRival := slices.ContainsFunc(links, func(other *link) bool { return other != l && other.child == l.child && other.parent == l.parent })
			isAmbiguous := hasRival || l.child == l.parent
			if isForward {
				l.child.addHelper(helper{link: l, isForward: true}, l.forwardNames(isAmbiguous))
			} else {
				l.parent.addHelper(helper{link: l}, l.backwardNames(isAmbiguous))
			}
		}
	}
}

func (t *table) addHelper(h helper, names []string) {
	if t.isClosed {
		return
	}
	for i, name := range names {
		if slices.Contains(specialMethods, name) {
			names[i] += "Row"
		}
	}
	h.name = t.members.take(names...)
	t.helpers = append(t.helpers, h)
}

// links returns the foreign keys that Go can follow, each once.
func (m *model) links() (links []*link) {
	for _, child := range m.tables {
		for _, key := range child.real.ForeignKeys {
			l := m.linkOf(child, key)
			if l != nil && !slices.ContainsFunc(links, l.equal) {
				links = append(links, l)
			}
		}
	}
	return links
}

func (l *link) equal(other *link) bool {
	return slices.Equal(l.from, other.from) && slices.Equal(l.to, other.to)
}

// linkOf returns nil for a key of which the model lacks a part.
func (m *model) linkOf(child *table, key *dbschema.ForeignKey) *link {
	l := &link{child: child, parent: m.tableFor(key.Target)}
	if l.parent == nil || len(key.Columns) != len(key.TargetColumns) {
		return nil
	}
	for i, name := range key.Columns {
		from := m.columnFor(child, name)
		to := m.columnFor(l.parent, key.TargetColumns[i])
		if from == nil || to == nil {
			return nil
		}
		if !areComparable(from.typ, to.typ) {
			if from.isNew || to.isNew {
				m.skip("the helpers for "+child.row+"."+from.field, fmt.Sprintf("its type, %s, does not compare with %s", from.typ, to.typ))
			}
			return nil
		}
		l.from = append(l.from, from)
		l.to = append(l.to, to)
	}
	return l
}

func areComparable(a, b *tree.Type) bool {
	classA, _ := mapping.Classify(a)
	classB, _ := mapping.Classify(b)
	if classA != classB || classA == mapping.None || mapping.IsNullStruct(a) || mapping.IsNullStruct(b) {
		return false
	}
	return classA == mapping.Int || classA == mapping.Text || tree.Identical(mapping.Payload(a), mapping.Payload(b))
}

// role returns what the child calls its parent: Manager for ManagerID. It reports whether the field has such a suffix.
func (l *link) role() (role string, isShortened bool) {
	field := l.from[len(l.from)-1].field // the first columns of a long key are often shared, as a tenant is
	for _, suffix := range []string{"UUID", "ID", l.to[len(l.to)-1].field} {
		if role, ok := strings.CutSuffix(field, suffix); ok && role != "" {
			return role, true
		}
	}
	return field, false
}

func (l *link) forwardNames(isAmbiguous bool) (names []string) {
	role, isShortened := l.role()
	isAbbreviation := strings.Contains(l.parent.row, role)
	if !isAmbiguous && (isAbbreviation || !isShortened) {
		names = append(names, l.parent.row)
	}
	if isShortened {
		names = append(names, role)
	}
	if isAbbreviation {
		return append(names, l.parent.row+"Row")
	}
	return append(names, role+l.parent.row)
}

func (l *link) backwardNames(isAmbiguous bool) []string {
	name := pluralName(l.child.row)
	if l.isOneToOne() {
		name = l.child.row
	}
	role, _ := l.role()
	if isAmbiguous && role != l.parent.row {
		return []string{name + "By" + role}
	}
	return []string{name, name + "By" + role}
}

// isOneToOne reports whether a unique index allows a parent only one child.
func (l *link) isOneToOne() bool {
	isOutside := func(name string) bool {
		return !slices.ContainsFunc(l.from, func(c *column) bool { return c.real.Name == name })
	}
	return slices.ContainsFunc(l.child.real.Indexes, func(index *dbschema.Index) bool {
		return index.Unique && !index.Partial && !slices.ContainsFunc(index.Columns, isOutside)
	})
}

// helper returns the declaration of h.
func (p *printer) helper(h helper) string {
	own := h.parent
	other := h.child
	if h.isForward {
		own, other = other, own
	}
	receiver := initial(own.row)
	row := initial(other.row)
	if row == receiver {
		row = "other"
	}
	var tests, fields []string
	for i, from := range h.from {
		fields = append(fields, from.field)
		if h.isForward {
			tests = append(tests, p.equality(operand{row, h.to[i]}, operand{receiver, from})...)
		} else {
			tests = append(tests, p.equality(operand{row, from}, operand{receiver, h.to[i]})...)
		}
	}
	query := fmt.Sprintf("db.%s.Where(func(%s %s) bool { return %s })", other.field, row, other.row, strings.Join(tests, " && "))
	result := p.symbol(tree.LinqPath, "Query") + "[" + other.row + "]"
	if h.isForward || h.isOneToOne() {
		query += ".First()"
		result = "*" + other.row
	}
	doc := h.doc(receiver, strings.Join(fields, " and "))
	return comment(doc) + fmt.Sprintf("func (%s %s) %s(db %s) %s {\nreturn %s\n}\n\n", receiver, own.row, h.name, p.name, result, query)
}

func (h helper) doc(receiver, fields string) string {
	switch {
	case h.isForward:
		return fmt.Sprintf("%s returns the %s that %s refers to by %s, or nil.", h.name, h.parent.row, receiver, fields)
	case h.isOneToOne():
		return fmt.Sprintf("%s returns the %s that refers to %s by %s, or nil.", h.name, h.child.row, receiver, fields)
	}
	return fmt.Sprintf("%s returns each %s that refers to %s by %s.", h.name, h.child.row, receiver, fields)
}

// An operand is a field of the row in a variable.
type operand struct {
	row string
	*column
}

// equality returns the tests which all hold if two fields are not nil, and equal.
func (p *printer) equality(a, b operand) (tests []string) {
	var values []string
	for _, o := range []operand{a, b} {
		value := o.row + "." + o.field
		if o.typ.Kind == tree.KindPointer {
			tests = append(tests, value+" != nil")
			value = "*" + value
		}
		if common := commonType(a.typ, b.typ); !tree.Identical(mapping.Payload(o.typ), common) {
			value = p.typ(common) + "(" + value + ")"
		}
		values = append(values, value)
	}
	switch class, _ := mapping.Classify(a.typ); class {
	case mapping.Time, mapping.Decimal:
		return append(tests, strings.TrimPrefix(values[0], "*")+".Equal("+values[1]+")")
	case mapping.Bytes:
		return append(tests, p.symbol("bytes", "Equal")+"("+values[0]+", "+values[1]+")")
	}
	return append(tests, values[0]+" == "+values[1])
}

// commonType returns the type in which the values of two comparable fields are compared.
func commonType(a, b *tree.Type) *tree.Type {
	a = mapping.Payload(a)
	b = mapping.Payload(b)
	switch {
	case tree.Identical(a, b):
		return a
	case a.Kind == tree.KindString:
		return tree.String
	case a.Kind == b.Kind:
		return integer(max(a.Bits, b.Bits), a.Kind == tree.KindUint)
	}
	return int64Type
}
