// Package linq describes database queries with ordinary Go lambdas.
//
// A query is real Go, and this package runs it in memory over the rows given
// to [Of]. That run is the specification of the SQL that linqgen writes for
// the same query, and a unit test that needs no database.
//
// Queries are lazy and safe for concurrent use. A run sees a table as it was
// when the run began to read it, and works on copies of its rows.
//
// A service need not call this package in its tests: the generated NewMemory
// runs its query functions behind the same interface as the database.
//
// # Equality
//
// [GroupBy], [Window], [Recurse], [Query.Distinct], [Query.Contains], the set
// operations and table keys compare by value: through pointers, structs field by field, slices by
// content (nil equals empty) and times by instant. nil equals nil, NaN equals
// NaN, 0 equals -0, and all invalid values of a nullable struct are equal.
// That is a sql.Null type, or any like uuid.NullUUID: a payload and Valid,
// with the methods Scan and Value.
//
// A type T with a method Equal(T) bool compares by it, at any depth. Unless T
// also has Compare or Cmp, each value is compared with every distinct one
// before it, which is slow for many thousands. Equal values must tie in order.
//
// # Order
//
// Sort keys, and the values of [Min] and [Max], are booleans (false first),
// integers, floats (NaN first), strings, slices and arrays of bytes, times,
// types defined on these, and pointers and nullable structs that hold one (nil
// first). A type T with a method Compare(T) int, or else Cmp(T) int, sorts by
// it, whatever it is defined on. A sort key may also be a struct of these, which
// sorts by its fields, in order. Any other type panics. Sorting is stable.
//
// Equal, Compare and Cmp may have a *T as their receiver or parameter. They
// are never called on nil, or on the payload of an invalid nullable struct.
//
// # Columns that the database fills
//
// On insert, a zero in a field tagged db:",default" leaves its column to the database.
// A field tagged db:",generated" is never written, and always read back.
//
// In memory a method Defaults(), on the pointer to the row, stands in for the database.
// It runs on a copy of each row that is inserted or updated. What it sets is kept for the
// generated columns, and on insert for the default columns that were zero.
//
// # Methods
//
// On Go 1.27 and later, each function that takes a Query first is also a
// method of Query.
package linq
