package plan

// A Filter lists the columns by which a statement filters or joins one table.
type Filter struct {
	Namespace, Table string
	Inner            bool     // it is read for each row of another table, whatever the engine prefers
	Equal, Range     []string // by how an index would serve them
	Uses             []Use    // wherever the statement compares those columns
}

// A Use is a comparison of a column.
type Use struct {
	Column string
	Joins  bool  // it is with another column, and not with a value
	Within *Case // the innermost optional part of the SQL that holds it, or nil
}

// Compares reports what one form of the statement compares a column with.
func (f Filter) Compares(column string, form Rendered) (withValue, withColumn bool) {
	for _, use := range f.Uses {
		if use.Column == column && form.has(use.Within) {
			withValue = withValue || !use.Joins
			withColumn = withColumn || use.Joins
		}
	}
	return withValue, withColumn
}
