package linq

import "reflect"

// This file stands in for what a database does to the columns that are left to it.

// propose returns normalised copies of the rows in a slice that are to be inserted, with a zero in each column that is left to the database.
func (s *store) propose(rows reflect.Value) []stored {
	proposed := s.admit(rows)
	for i := range proposed {
		row := proposed[i].value
		for _, c := range s.defaults {
			if c.in(rows.Index(i)).IsZero() { // normalising has made nil bytes empty
				c.in(row).SetZero()
			}
		}
		clearColumns(row, s.generated)
	}
	return proposed
}

func clearColumns(row reflect.Value, columns []column) {
	for _, c := range columns {
		c.in(row).SetZero()
	}
}

// completeInserted gives a proposed row its defaults and its generated columns.
func (m *mapping) completeInserted(row reflect.Value) {
	var unset []column
	for _, c := range m.defaults {
		if c.in(row).IsZero() {
			unset = append(unset, c)
		}
	}
	m.takeFromDefaults(row, append(unset, m.generated...))
}

// completeUpdated undoes what the change from old to row cannot do in a database, and computes the generated columns.
func (m *mapping) completeUpdated(old, row reflect.Value) {
	keepIfZero(old, row, m.autos)
	for _, c := range m.generated {
		c.in(row).Set(c.in(old))
	}
	m.generate(row)
}

// generate computes the generated columns of row.
func (m *mapping) generate(row reflect.Value) { m.takeFromDefaults(row, m.generated) }

func keepIfZero(old, row reflect.Value, columns []column) {
	for _, c := range columns {
		if c.in(row).IsZero() {
			c.in(row).Set(c.in(old))
		}
	}
}

// takeFromDefaults calls the method Defaults on a copy of row, if it has one, and keeps the given columns of that.
func (m *mapping) takeFromDefaults(row reflect.Value, columns []column) {
	if len(columns) == 0 {
		return
	}
	copied := detached(row, verbatim, 0)
	if filler, ok := reflect.TypeAssert[interface{ Defaults() }](copied.Addr()); ok {
		filler.Defaults()
	}
	for _, c := range columns {
		c.in(row).Set(c.in(copied))
	}
	m.normalize(row)
}
