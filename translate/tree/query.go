package tree

// A Query is the model of a query as it is written: a source, the clauses
// applied to it in order, and perhaps a final result. Each lambda is bound to
// the source that it draws on, and a subquery is a Query of its own.
type Query struct {
	Meta
	Source  Expr // a Table, or another expression whose value is a query
	Clauses []Clause
}

// An Op names what a [Clause] does. The names are those of package linq.
type Op string

// The operations that give rows.
const (
	Where       Op = "Where"
	Select      Op = "Select"
	SelectMany  Op = "SelectMany"
	NonNil      Op = "NonNil"
	Join        Op = "Join"
	LeftJoin    Op = "LeftJoin"
	GroupBy     Op = "GroupBy"
	Window      Op = "Window"
	Recurse     Op = "Recurse"
	OrderBy     Op = "OrderBy"
	OrderByDesc Op = "OrderByDesc"
	ThenBy      Op = "ThenBy"
	ThenByDesc  Op = "ThenByDesc"
	Reverse     Op = "Reverse"
	Take        Op = "Take"
	Skip        Op = "Skip"
	Distinct    Op = "Distinct"
	Concat      Op = "Concat"
	Union       Op = "Union"
	Intersect   Op = "Intersect"
	Except      Op = "Except"
	ForUpdate   Op = "ForUpdate"
	SkipLocked  Op = "SkipLocked"
)

// The operations that end a query.
const (
	Count     Op = "Count"
	Any       Op = "Any"
	Every     Op = "Every"
	Contains  Op = "Contains"
	First     Op = "First"
	Last      Op = "Last"
	Sum       Op = "Sum"
	SumOf     Op = "SumOf"
	Average   Op = "Average"
	Min       Op = "Min"
	Max       Op = "Max"
	ToSlice   Op = "Slice"
	Insert    Op = "Insert"
	InsertAll Op = "InsertAll"
	Upsert    Op = "Upsert"
	Update    Op = "Update"
	Delete    Op = "Delete"

	InsertReturning Op = "InsertReturning"
	InsertFrom      Op = "InsertFrom"
	InsertNew       Op = "InsertNew"
	Merge           Op = "Merge"
	UpdateReturning Op = "UpdateReturning"
	DeleteReturning Op = "DeleteReturning"

	// Together is several aggregates of one query. Inlining makes it, with a
	// lambda from the rows to a struct of the results.
	Together Op = "Together"
)

// A Clause is one operation of a [Query].
type Clause struct {
	Meta  // Type is that of the operation's result
	Op    Op
	Args  []Expr // as in package linq, without the query itself
	Guard Guard  // if Cond is set, the clause applies only when it holds
	Loop  *Loop  // if set, the clause applies once for each round
}

// Then returns q with one more clause.
func (q *Query) Then(c Clause) *Query {
	n := len(q.Clauses)
	return &Query{Meta: c.Meta, Source: q.Source, Clauses: append(q.Clauses[:n:n], c)}
}

// Ends reports whether op turns rows into a result.
func (op Op) Ends() bool {
	switch op {
	case Count, Any, Every, Contains, First, Last, Sum, SumOf, Average, Min, Max, ToSlice, Together:
		return true
	}
	return op.Writes()
}

// Writes reports whether op changes a table.
func (op Op) Writes() bool {
	switch op {
	case Insert, InsertAll, InsertReturning, InsertFrom, InsertNew, Upsert, Merge, Update, UpdateReturning, Delete, DeleteReturning:
		return true
	}
	return false
}

// Orders reports whether op sorts by a key.
func (op Op) Orders() bool {
	return op == OrderBy || op == OrderByDesc || op == ThenBy || op == ThenByDesc
}
