// Package simplify rewrites the binder's naive SQL into what a person would
// write, and into what the dialect allows.
//
// # The model
//
// A rewrite is a pure function with a verb for a name. It returns what it was
// given where it does not apply. Its comment shows before => after, and says why
// it refuses some cases. All are listed in rewrites.go, in the order in which
// they are tried, and simplify.go runs them in these steps:
//
//  1. Drop unused columns and merge SELECTs, from the inside out. Each gives the
//     other more to do, so they take turns.
//  2. Remove the outer references that the dialect forbids in a derived table.
//  3. Name in a WITH the groups that are made more than once.
//  4. Tidy the filters of each SELECT, from the outside in.
//
// # Words
//
// Of two SELECTs that merge, the inner is a derived table of the outer.
//
// A filter is a WHERE, a HAVING or an ON. There NULL is as good as false, which
// is what lets null tests go. A filter is a conjunction: a list of terms that must
// all hold. Each branch of an OR in a filter is a conjunction too.
//
// # An example
//
// For db.Customers.Where(c.Region != nil && *c.Region == "N").Count() the binder
// gives five SELECTs, one inside the other. spliceSources merges the innermost
// four, unwrapAggregate removes the outermost, and dropNullTests removes the test
// that the equality implies:
//
//	SELECT COUNT(*) AS count FROM customers AS t0 WHERE t0.region = 'N'
//
// # Adding a rewrite
//
// Write the function, add a line to the fitting list in rewrites.go, and add
// testdata/NAME.txtar with a case where it fires and near misses where it must not.
// go test -update fills in the SQL. In tests, package sqlcheck checks each result.
//
// # Files
//
//	rewrites.go, simplify.go  the lists, and what runs them
//	usage.go                  how a SELECT uses the columns of a derived table
//	alike.go                  comparing queries that differ only in their symbols
//	extend.go                 adding columns to a derived table
//
// Every other file holds one rewrite, or a few that belong together.
package simplify
