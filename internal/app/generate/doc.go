// Package generate writes linq_gen.go: for each query function, a twin that
// runs its SQL.
//
// # The model
//
// The compiler's plan of a query function has the function's body, in which each
// query is one [tree.Run], and a statement for each run and dialect. This package
// makes no decision about SQL. It prints that body with [gosrc.Printer], and
// steps in where the twin differs from the function:
//
//   - A run becomes code that builds a linqrt.Statement, sends it, and reads the rows.
//   - A return gains an error.
//   - A function that writes, and could fail afterwards, runs in a transaction.
//
// Names are given out while code is printed, and depend on all that is printed.
// So printing is repeated: a file twice, because no variable may hide an import,
// and a twin until it is known which of its variables are read.
//
// # Words
//
//   - A twin is the generated method that stands in for a query function.
//   - The receiver is the generated type that has the twins, usually Queries.
//   - A site is the run that is being printed.
//   - A reader is the function that builds one result from a fetched row.
//   - A fingerprint is the compiler's hash of all that a twin depends on. A twin
//     is stale if its function has another fingerprint than the one in its comment.
//   - The stamp of a file is its format version, checksum and fingerprints.
//
// # An example
//
//	//linq:query
//	func countIn(db Shop, city string) int {
//		return db.Customers.Where(func(c Customer) bool { return c.City == city }).Count()
//	}
//
// gets this twin:
//
//	func (q *Queries) CountIn(ctx context.Context, city string) (int, error) {
//		stmt := q.db.Statement("countIn")
//		stmt.Set(`SELECT COUNT(*) AS count FROM customers AS t0 WHERE t0.city = ?`, city)
//		count, err := linqrt.One(ctx, &stmt, 1, func(row *linqrt.Row) int {
//			return linqrt.Int[int](row, 0)
//		})
//		if err != nil {
//			return 0, err
//		}
//		return count, nil
//	}
//
// The folder testdata has many more.
//
// # Files
//
//   - file.go assembles the files, receiver.go declares their types, and header.go stamps them.
//   - querier.go declares the interface of the twins, and what implements it in memory.
//   - folder.go reads what tests and other builds need of them.
//   - twin.go holds the state of one twin, and method.go declares its methods.
//   - body.go prints the statements that differ in a twin, callbacks.go the function literals,
//     and batch.go the loops of writes.
//   - run.go prints a run: params.go its parameters, sqltext.go its SQL, and read.go its reader.
//     write.go prints the runs that write.
//   - flow.go answers questions about control flow.
//   - imports.go and scope.go give out names.
//   - save.go reads and writes the file, and stale.go reports the twins that are out of date.
package generate
