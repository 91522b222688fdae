package oracle

import "slices"

// A Case is a query function and the ways to call it.
type Case struct {
	Name     string
	Func     any
	Source   string // shown when the case fails
	Calls    []Call
	AnyOrder bool   // the rows have an order in memory that SQL does not promise
	Writes   bool   // the tables are compared afterwards
	Inserts  bool   // it may use up values of auto columns
	Index    string // an index that the engine must use
}

// A Call is one list of arguments.
type Call struct {
	Text string
	Args func() []any // makes them anew, since a call may change them; a variadic parameter takes one slice
	Want string       // the stated result, if there is one, as Render writes it
}

// WithoutStatedValues returns c for data on which its stated values do not hold.
func (c Case) WithoutStatedValues() Case {
	c.Calls = slices.Clone(c.Calls)
	for i := range c.Calls {
		c.Calls[i].Want = ""
	}
	return c
}
