package randquery

// A family is the tables that a function queries, and the types that it draws.
type family struct {
	schema      string // the type of the function's first parameter
	prefix      string // of the function's name
	writesOneIn int

	tables   []*table // the first is drawn more often
	writable []*table
	empty    *table // nil if there is none
	literals map[kind][]string

	hasOddColumns bool

	// The kinds to draw from. One that is listed twice comes twice as often.
	scalarKinds []kind
	joinKinds   []kind // of the operands of a join's condition
	searchKinds []kind // of a list for slices.Contains
	sourceKinds []kind // of a list for linq.Of
	reduceKinds []kind // of an aggregate that is never nil

	// The fields of the structs Values, Nest and Lists, by their types. The last two embed the first.
	valuesFields, nestFields, listsFields map[string][]string
}
