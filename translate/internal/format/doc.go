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
// An alias is spelt as the binder named it, after a lambda's parameter, with a number if
// that name is taken. The table that a statement writes goes by its own name, and so
// does that of a statement which reads no other.
//
// An expression is printed for a place that needs some precedence, and gets
// parentheses if it binds less tightly. A parameter has the cast for its kind, unless
// the binder has made it bare, or it is all of an assigned value or a count of rows.
//
// # An example
//
// A filter with one term that is always there and one under a guard gives the fragments
//
//	Literal("SELECT name\nFROM customers\nWHERE id > 5")
//	When(city != "": Literal("\n  AND city = "), Arg(city))
//
// If no term were always there, a List would hold them, and the run would decide
// which of its Separators is WHERE and which are AND.
//
// # Files
//
//	writer.go     text and fragments
//	names.go      aliases, and the names of queries and windows
//	statement.go  statements, and the clauses of updates and deletes
//	insert.go     inserts
//	query.go      queries and their sources
//	clause.go     filters, ORDER BY and paging, any of whose parts may be dynamic
//	expr.go       expressions
//	window.go     window functions, and the WINDOW clause
//	param.go      parameters
package format
