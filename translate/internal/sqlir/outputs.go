package sqlir

import (
	"slices"
	"strconv"
	"strings"
)

// maxName keeps made-up names, with their suffixes, within what every engine allows.
const maxName = 48

// An OutputList collects the columns of a SELECT that is yet to be built. The
// zero value is empty. Adding to it never changes a slice that it has given out.
type OutputList struct {
	outputs []Output
}

// ExtendOutputs returns a list that starts with the given columns.
func ExtendOutputs(outputs []Output) OutputList { return OutputList{outputs: slices.Clip(outputs)} }

// Outputs returns the columns so far.
func (l *OutputList) Outputs() []Output { return slices.Clip(l.outputs) }

// Add appends a column, under a name that no other has. A reference keeps the
// name that it has, and anything else is named as suggested.
func (l *OutputList) Add(name string, value Expr) *Column {
	if ref, ok := value.(*Ref); ok {
		name = ref.Column.Name
	}
	return l.addAs(name, value)
}

// Has reports whether a column has the name.
func (l *OutputList) Has(name string) bool {
	return slices.ContainsFunc(l.outputs, func(o Output) bool { return strings.EqualFold(o.Column.Name, name) })
}

// ValueOf returns the value of one of the columns.
func (l *OutputList) ValueOf(column *Column) Expr {
	return l.outputs[slices.IndexFunc(l.outputs, func(o Output) bool { return o.Column == column })].Value
}

func (l *OutputList) addAs(name string, value Expr) *Column {
	output := NewOutput(freeName(name, l.Has), value)
	l.outputs = append(l.outputs, output)
	return output.Column
}

// Declare returns the column that has the value, which it adds if there is none.
func (l *OutputList) Declare(name string, value Expr) *Column {
	if i := indexOfValue(l.outputs, value); i >= 0 {
		return l.outputs[i].Column
	}
	return l.Add(name, value)
}

// DeclareAs is like [OutputList.Declare], but gives even a reference the name, unless that is "". It also returns the column's index.
func (l *OutputList) DeclareAs(name string, value Expr) (*Column, int) {
	if i := indexOfValue(l.outputs, value); i >= 0 {
		return l.outputs[i].Column, i
	}
	index := len(l.outputs)
	if name == "" {
		return l.Add(name, value), index
	}
	return l.addAs(name, value), index
}

// NewOutput returns a new column that has the name and the value.
func NewOutput(name string, value Expr) Output {
	return Output{Column: &Column{Name: name, Type: value.Type(), Traits: value.Traits()}, Value: value}
}

// WithColumn returns s with one more column like the given one, under a name that
// no other has. The parts must have that column already.
func (s *SetOp) WithColumn(like *Column) (*SetOp, *Column) {
	taken := func(name string) bool {
		return slices.ContainsFunc(s.Columns, func(c *Column) bool { return strings.EqualFold(c.Name, name) })
	}
	column := &Column{Name: freeName(like.Name, taken), Type: like.Type, Traits: like.Traits}
	out := *s
	out.Columns = append(slices.Clip(s.Columns), column)
	return &out, column
}

// freeName returns a valid name that is not taken, as near to the wanted one as can be.
func freeName(wanted string, taken func(string) bool) string {
	if wanted == "" || len(wanted) > maxName || strings.HasSuffix(wanted, " ") {
		wanted = "value"
	}
	name := wanted
	for n := 2; taken(name); n++ {
		name = wanted + strconv.Itoa(n)
	}
	return name
}

func indexOfValue(outputs []Output, value Expr) int {
	return slices.IndexFunc(outputs, func(o Output) bool { return Equal(o.Value, value) })
}
