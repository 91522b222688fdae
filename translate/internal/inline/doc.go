// Package inline evaluates a function as far as is possible before it runs.
//
// A query is built by ordinary Go: it passes through variables, branches, loops
// and helpers before it runs. The later stages need it as one expression. This
// package executes the part of the function that builds queries, and copies the
// rest. The result is the same function with a [tree.Run] wherever a query goes
// to the database.
//
// # Values
//
// The inliner walks the function in the order of execution, and finds a [value]
// for each expression. Most values, constants too, are plain [code]: Go that the
// generated method will evaluate. The others are static. They exist only at compile
// time, because they decide the shape of a query:
//
//   - the schema, its tables, and the queries that are built from them
//   - functions, methods and closures
//   - structs, slices and maps with a static value in them
//   - a choice between static values, where two paths of the code meet
//
// A static value leaves no trace in the output until it is used. Calling a static
// function inlines it, and ending a query emits a Run. Where plain Go needs a static
// value, [inliner.asGo] writes it out. A closure then becomes a function literal
// again. A query cannot become Go, and is said to escape, which is a finding.
//
// # Host code and row code
//
// Host code runs once, in the generated method. It keeps its statements, and the
// inliner emits them as it goes.
//
// Row code is the inside of an operator's lambda, with all that it calls. It has to
// become SQL, so it is reduced to one expression: a local variable becomes a
// [tree.Let], and an if statement a [tree.Cond]. The inliner reduces a lambda only
// when it reaches the call that ends the query. That is the point at which the
// lambda, in memory, reads the variables that it captured.
//
// An expression has no memory, so reducing is right only if nothing writes to a
// place that something else reads. Package effects finds the places, and
// row_effects.go has the rules.
//
// # Giving up
//
// The inliner is hopeful. It starts to follow something, and may meet an [obstacle]
// halfway. There is one way out: [inliner.giveUp] abandons the work back to the
// nearest [inliner.attempt], whose caller leaves that thing to Go.
//
//   - A call in row code becomes a [tree.Opaque]. If only the query's result needs it,
//     it runs in Go on each fetched row. If SQL needs it, the binder reports it.
//   - A variable that plain Go turns out to need becomes a plain variable, and the
//     function is inlined again.
//
// The caller of this package can leave a helper to Go as well; see [Options.Leave].
// Code that grows too large is not tried again: the function gets a finding.
//
// # Three ways to inline
//
// Most functions need little of the inliner, and their generated code is plainest if Go
// runs the rest as written. So package translate tries that first. If there are findings, it
// tries [Options.Thorough], which follows more. Last it tries [Options.Lenient], so that
// code which an earlier release accepted still generates.
//
// # An example
//
//	func find(db Shop, city string) int {
//		q := db.Customers
//		if city != "" {
//			q = q.Where(livesIn(city))
//		}
//		return q.Count()
//	}
//
//	func livesIn(city string) func(Customer) bool {
//		return func(c Customer) bool { return c.City == city }
//	}
//
// The first statement gives q a static value, the table, and emits nothing. Under
// the if, livesIn is inlined and returns a closure, and q becomes Where of the table
// and that closure. After the if two paths meet, whose values of q differ by one
// filter. They merge into one query with an optional filter, and a new variable
// records which path was taken. Count ends the query, so the closure is applied to a
// row and reduced. Here the variable only repeats the condition, which takes its place:
//
//	func(city string) int {
//		count := run Count(optional(city != "", Where(customers, func(c) => c.City == city)))
//		return count
//	}
//
// # Files
//
//	inline.go, giveup.go, report.go  the entry point, the inliner's state, and failure
//	observe.go                       what [Options.Observe] sees
//	frame.go, symbol.go, generic.go  variables and types
//	names.go                         the names of new variables
//	value*.go                        the kinds of values, and what can be asked of them
//	eval*.go                         expressions and calls, in both kinds of code
//	query*.go                        operators, functions that have SQL, and the run of a query
//	host*.go                         statements of host code
//	row*.go                          statements and calls of row code
package inline
