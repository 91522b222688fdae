// Package oracle compares a generated method, run on a real engine, with its
// query function, run in memory.
//
// # Model
//
// The run in memory is the specification. But a table in memory has an order and
// a table in SQL has none, so one run says too much. The oracle therefore runs
// the function on several orders of the tables' rows, and demands of SQL only
// what all those runs have in common. After a write it compares the tables too.
//
// # Words
//
//   - A [Case] is a query function, and a [Call] is one list of arguments for it.
//   - A [Target] is an engine, and a way to connect to it.
//   - A round is one run in memory. Round 0 has the rows as given, round 1 has
//     them reversed, and later rounds shuffle them.
//   - An outcome is what one run gave: values or a failure, the arguments afterwards, and after a write the tables.
//   - A promise is what the outcomes of all rounds have in common: a sequence
//     of blocks. A block is a run of rows that may come in any order.
//
// # Example
//
// A query sorts customers by city. Ann lives in Bern; Bob and Cy live in Oslo.
//
//	round 0  Ann Bob Cy
//	round 1  Ann Cy Bob
//	promise  [Ann] [Bob Cy]
//
// An engine may give Ann Cy Bob, but not Bob Ann Cy. Had the query ended with
// Take(2), the rounds would hold different rows, and the case would fail: no
// result is the right one. A few rounds may agree by chance, so a mismatch counts
// only after it is confirmed against many.
//
// # Files
//
//	case.go      cases and calls
//	target.go    targets, and each engine's SQL for setting up
//	client.go    pools and transactions, of database/sql and of pgx
//	database.go  creating, filling and restoring the tables
//	memory.go    the rounds in memory
//	check.go     the runs on an engine, and the comparison
//	explain.go   whether a plan uses an index
//	outcome.go   outcomes and promises
//	render.go    values as text, by which they are compared
package oracle
