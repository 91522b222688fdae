// Package translate is the compiler that turns Go queries into SQL. The
// analyzers, the language server and the generator all run it, and only consume
// its plans.
//
//	go/ast, go/types
//	   │ parse       a typed tree for each function                 tree
//	   │ process     inline, evaluate, transform                    evaluated
//	   │ model       operators become clauses                       model
//	   │ bind        one SELECT for each operator, and a projector  bound
//	   │ simplify    merge, prune, decorrelate                      sql
//	   ▼ format      text for one dialect
//	 plan
//
// The right column gives the names that "linqvet sql -stage" takes. The manual's
// page on the architecture has the smaller packages that work beside these stages.
//
// A run is a place where a query goes to the database. A parameter is a
// subtree that needs no row, and so is evaluated in Go. A structural parameter
// is a function value that is called on row data: it changes the shape of the
// SQL, and so has to be known. The projector is the Go that builds a result
// from the fetched columns.
//
// An [Extension] changes the first three stages. Give it to the Main function
// of a tool to build that tool with it.
package translate
