// Package simplify rewrites the binder's naive SQL into what a person would
// write, and into what the dialect allows.
//
// # The model
//
// A rewrite is a pure function, named for what it does. It returns what it was
// given where it does not apply. Its comment shows before => after, and says why
// it refuses some cases. All are listed in rewrites.go, and simplify.go runs them
// in these steps. Within a list they are tried from the top.
//
//  1. dropUnusedColumns and mergeRewrites, which merge SELECTs from the inside out.
//     Each gives the other more to do, so they take turns. joinFirsts comes before their last.
//  2. decorrelate removes the outer references that the dialect forbids in a
//     derived table, and markLateral marks those that it allows.
//  3. shareGroups names in a WITH the groups that are made more than once.
//  4. For each SELECT, from the outside in: valueRewrites; then on each of its filters
//     conjunctionRewrites, termRewrites and filterRewrites; then finalRewrites.
//  5. nameRecursions moves recursions to the WITH.
//
// [Fits] then tells whether anything is left that the engine would refuse.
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
// Take the Count of the customers for which c.Region != nil && *c.Region == "N". The
// binder gives five SELECTs, one inside the other: the table, the filter, the rows to
// aggregate, the COUNT, and the statement that has that as a subquery. spliceSources
// merges the innermost four, unwrapAggregate removes the outermost, and dropNullTests
// removes the test that the equality implies:
//
//	SELECT COUNT(*) AS count FROM customers WHERE region = 'N'
//
// CONTRIBUTING.md says how to add a rewrite.
//
// # Files
//
//	rewrites.go, simplify.go  the lists, and what runs them
//	usage.go                  how a SELECT uses the columns of a derived table
//	alike.go                  comparing queries that differ only in their symbols
//	unique.go                 which rows a key tells apart, and the rewrites that need only that
//	fits.go                   what no rewrite can make an engine take
//	extend.go                 adding columns to a derived table
//
// Every other file holds one rewrite, or a few that belong together.
package simplify
