// Package linq describes database queries with ordinary Go lambdas.
//
// A query is real Go, and this package runs it in memory over the rows given
// to [Of]. That run is the specification of the SQL that linqgen writes for
// the same query, and a unit test that needs no database.
//
// Queries are lazy and safe for concurrent use. A run sees a table as it was
// when the run began to read it, and works on copies of its rows.
//
// # Equality
//
// [GroupBy], [Query.Distinct], [Query.Contains], the set operations and table
// keys compare by value: through pointers, structs field by field, slices by
// content (nil equals empty) and times by instant. nil equals nil, NaN equals
// NaN, 0 equals -0, and all invalid values of a sql.Null type are equal.
//
// # Order
//
// Sort keys, and the values of [Min] and [Max], are booleans (false first),
// integers, floats (NaN first), strings, byte slices, times, types defined on
// these, and their nullable forms *T and sql.Null (nil first). Any other type
// panics. Sorting is stable.
//
// # Methods
//
// On Go 1.27 and later, each function that takes a Query first is also a
// method of Query.
package linq
