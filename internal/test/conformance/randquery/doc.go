// Package randquery writes random, well-typed query functions on the schema of
// the corpus, or on the odd columns of package oddtables. They never panic, never overflow, and page only over total
// orders, so each has exactly one right result.
//
// # Model
//
// The generator writes Go source from the outside in: a table, a chain of
// operators, and an expression for each lambda, which may hold further queries.
// Beside each piece of source it keeps what is known of its values, such as how
// large a number can be. It drops a piece that could reach one of the documented
// differences between Go and SQL, and takes a simpler one.
//
// A seed stands for its function in reports of faults. All choices draw on one
// random stream, so adding, removing or reordering a draw changes the function
// of nearly every seed. A draw that only one family needs must be made only for it.
//
// # Words
//
//   - An expr is the source of an expression. Its typ is its Go type, with what
//     is known of its values. A bound limits a number's size or a text's length.
//   - A scope is the variables that an expression can use.
//   - A leaf is an expression with no operation: a variable, a field or a parameter.
//   - Size limits the depth of one expression, and fuel the length of the whole function.
//   - Work is how often a lambda may run. It keeps nested subqueries quick.
//   - A family is the tables that a function queries, and the types that it draws.
//   - A domain is the values that a picky column keeps exactly, such as an enum's
//     labels. A member is an expression that is sure to give one of them.
//   - An order is total if it leaves no ties between rows that differ.
//
// # Example
//
// Seed 837 gives:
//
//	// case (true)
//	//linq:query
//	func random837(db DB, p6 bool) *string {
//		q1 := db.Samples
//		q3 := q1.Where(func(r2 Sample) bool { return r2.Until.After(r2.At) })
//		q5 := linq.OrderBy(q3, func(r4 Sample) int { return r4.ID }).Take(2)
//		if p6 {
//			q5 = q5.Take(2)
//		}
//		return linq.Max(q5, func(r8 Sample) string { return strings.ToUpper(r8.S) })
//	}
//
// The first Take needed a total order, so the generator sorted by the key.
// ToUpper got the field S and could not have got T, which may hold accented
// letters. The line "case" gives the arguments that the test calls it with.
//
// # Files
//
//	generator.go   the entry point, scopes, parameters and literals
//	types.go       what is known of values, and of a table
//	family.go      what the families differ in
//	plain.go       the family on the corpus's tables
//	odd.go         the family on odd columns
//	results.go     the body of a read, and the operators that end a query
//	writes.go      the body of an update or a delete
//	queries.go     the operators that give a query
//	analytic.go    Window and Recurse
//	values.go      choosing an expression
//	operations.go  operators and functions on scalars
//	everyday.go    look-ups, loops over captured slices, formatting and calendars
//	decimals.go    those on decimals
//	columns.go     domains, and operations on lists, maps and opaque columns
//	records.go     structs and nested collections
package randquery
