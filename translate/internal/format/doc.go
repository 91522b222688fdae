// Package format prints a statement for one dialect: indented, and with few
// parentheses and quotes. It only prints. What the statement does, and how, is
// decided before it gets here.
//
// # The model
//
// The result is a [plan.Text], a list of fragments. Most of it is literal SQL. A
// parameter is a fragment of its own, and a dynamic expression becomes a fragment
// that the generated code includes, chooses or repeats on each run.
//
// Aliases are spelt t0, t1, … in the order in which their sources are met, the
// innermost first. The table that a statement writes goes by its own name.
//
// An expression is printed for a place that needs some precedence, and gets
// parentheses if it binds less tightly. A parameter has the cast for its kind, unless
// the binder has made it bare, or it is all of an assigned value or a count of rows.
//
// # An example
//
// A filter with one term that is always there and one under a guard gives the fragments
//
//	Literal("SELECT t0.name\nFROM customers AS t0\nWHERE t0.id > 5")
//	When(city != "": Literal("\n  AND t0.city = "), Arg(city))
//
// If no term were always there, a List would hold them, and the run would decide
// which of its Separators is WHERE and which are AND.
//
// # Files
//
//	writer.go     text, fragments and aliases
//	statement.go  statements, and the clauses of updates and deletes
//	insert.go     inserts
//	query.go      queries and their sources
//	clause.go     filters, ORDER BY and paging, any of whose parts may be dynamic
//	expr.go       expressions
//	window.go     window functions, and the WINDOW clause
//	param.go      parameters
package format
