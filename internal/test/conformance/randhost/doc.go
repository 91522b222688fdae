// Package randhost writes random Go around simple queries: pointers and aliases, closures,
// loops, defer, generic helpers of another package, and structs that hold queries. Package
// randquery varies what is inside the queries.
//
// The generator does not avoid code whose meaning SQL cannot keep, such as a loop that
// changes what its own filter reads. The compiler must either report a function, or give
// the same results, tables and arguments as Go.
//
// # Model
//
// Every function has the same parameters, and queries the corpus's samples in the order of
// their keys, so it has one right outcome. It notes what it finds in its parameter trace.
// Numbers are kept small by a remainder, and nothing panics.
//
// All choices draw on one random stream, so a change to any draw changes the function of nearly every seed.
//
// # Files
//
//	generator.go    the entry point, and choosing
//	variables.go    the variables that are in scope
//	statements.go   host code
//	expressions.go  numbers, pointers, tests and queries
//	update.go       the body of an Update
//
// The helpers that the functions call are in ../testdata/host.
package randhost
