// Package matrix proves that each operation, on each pair of a column type and
// a Go type, gives the in-memory result or is a finding. It has only tests.
//
// # Words
//
//   - A column is an SQL type with awkward rows. Each row is an SQL literal and the value
//     that it must read as. Its probes are further values, most of which it cannot hold.
//   - A form is how a field meets NULL: not at all, as a pointer, as a sql.Null, and so on.
//   - A unit is a column, a Go type and a form. It has a table and a Go package of its own.
//   - An operation is the template of a query function. The family of a Go type says which apply.
//   - A cell is an operation on a unit, translated with a catalog or with none.
//     It is right, refused (a finding), wrong, or an error.
//   - A target is a driver and its settings.
//   - A scenario is a unit with operations of its own: a known fault, an unreadable value, or an index.
//
// # A run
//
// The test creates the tables and writes a temporary module, with these packages for each unit:
//
//	src/UNIT     the chosen query functions, and the catalog that linqgen pulls
//	memory/UNIT  all query functions, the stated rows, and the arguments to try
//	pulled/UNIT  the code generated from src with the catalog
//	plain/UNIT   the code generated from src without it
//
// They are apart so that Go's cache keeps the costly generic code of memory when
// the compiler's output changes. Package runner then runs the cells on each target.
//
// # Flags
//
// With no flags the test runs the scenarios and a seeded sample. -full runs everything, and so does
// a regular expression for -engine, -column, -type, -form or -op, within what it matches:
//
//	go test ./internal/test/matrix -run Matrix -v -engine postgres -column '^enum$' -keep /tmp
//
// testdata/refused.txt records the refused cells, for the manual's page on column types.
// -update records those that ran; with -translate, nothing is built or run.
package matrix
