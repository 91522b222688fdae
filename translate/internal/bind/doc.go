// Package bind turns the model of a query into SQL and a Go projector.
//
// It binds naively: each operator wraps a new SELECT around the last, and package
// simplify merges them.
//
// # Values
//
// A value is what a Go expression stands for, given the row. It is a tree whose
// leaves are SQL, Go, or both. A lambda's parameter is bound to such a tree, so a
// field of a nested struct literal simply finds its leaf.
//
//	scalar    one SQL expression
//	known     Go that needs no row; it becomes a literal or a parameter if SQL needs it
//	record    a struct of values
//	pointer   a value, and whether it is there
//	computed  Go that runs on fetched values; it may have SQL too, or reasons why not
//	subquery  a query that is not bound until its use is known
//	group     the rows of a GroupBy that have one key
//	frame     a linq.Frame, whose methods become window functions
//	span      the rows of a frame that All, SoFar or Around gives
//
// What cannot be SQL stays in the tree as a computed value, and its reasons become
// findings only when an operator needs it in SQL. So any Go may stand in the last
// projection.
//
// A scalar that comes from a table is held as its column holds it: a string may be an
// enum, and a time an integer. The method sql gives the plain value, on which any SQL
// works. Only where the dialect can keep an index in use does the binder hand it the held one.
//
// # Relations
//
// A relation is a query as far as it is bound: the draft of a SELECT, the value
// of one row, and an order. (A sqlir.Relation is something else: an item of FROM.)
//
// A draft starts with no columns. The next operator, which reads from the draft,
// adds a column for each SQL leaf of the row, and gets references to them. It may add
// more later, such as a row number. Once none can be added, the draft is frozen
// into the immutable nodes of package sqlir.
//
// # Order
//
// SQL keeps no order through a derived table. So the order is kept apart from the
// draft, and its keys are passed on as columns. It is written as ORDER BY only where it
// decides something: at a page (Take or Skip), a row number, a nested collection, or the end.
//
// # The projector
//
// At the end, the SQL leaves of the row become the statement's columns. The rest
// becomes the projector: a Go expression that builds one result from them.
//
// # An example
//
// Here each lambda is shortened to its body:
//
//	linq.Select(db.Customers.Where(c.ID > n), Contact{c.Name, strings.ToUpper(c.City)})
//
// The table gives a record of scalars. Where wraps its draft, and sets a filter in
// which the known n has become a parameter. Select wraps that, and makes the row a
// record of a scalar and a computed value, because the engine's upper case may
// differ from Go's. The statement, less its unused columns, is
//
//	SELECT t2.name, t2.city FROM (
//	  SELECT t1.name, t1.city FROM (SELECT t0.id, t0.name, t0.city FROM customers AS t0) AS t1 WHERE t1.id > ?
//	) AS t2
//
// and the projector is Contact{column 0, strings.ToUpper(column 1)}.
//
// # Files
//
//	bind.go                       the entry point, and findings
//	value.go, remap.go            values, and replacing the SQL in them
//	draft.go, relation.go         drafts, and wrapping a relation
//	query.go, table.go, list.go   where rows come from, and the simple operators
//	join.go, group.go, setop.go, page.go   the other operators
//	window.go, frame.go           Window, and the methods of its frames
//	recurse.go                    Recurse
//	user.go                       the functions that have //linq:sql
//	order.go, sort.go             orders, and the operators that make them
//	terminal.go, aggregate.go     the operators that end a subquery
//	expr.go, cond.go, member.go   Go expressions, branches, fields and pointers
//	catalog.go                    what the catalog says of a table
//	document.go, slice.go         structs, maps and slices that one column holds
//	lift.go, constant.go          from a value to SQL
//	arith.go, convert.go, compare.go, contains.go, call.go, builtin.go   operators and functions
//	lookup.go                     maps, slices and arrays that a lambda captures
//	times.go, zone.go, layout.go  the functions of package time, a time's zone, and Format
//	texts.go                      Sprintf, and other functions that build or search text
//	names.go                      the names of aliases and columns
//	project.go                    the projector
//	write.go                      what all writes share
//	change.go, lock.go            updates and deletes, and locks
//	insert.go, insertfrom.go, merge.go   inserts, and what they do where a key is taken
package bind
