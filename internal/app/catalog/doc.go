// Package catalog checks schema structs and queries against a real schema.
//
// # Model
//
// A schema struct has up to two real sources: the files of its //linq:ddl, loaded
// into SQLite, and the live database that the user's DSN names. Each answers for
// one dialect. For every other dialect, the struct's catalog answers, if it has one.
// [Checker.Check] compares the struct's tables and row types with each source, and
// has a real one prepare each query. No query is run, but for a user's SELECT on MySQL, under LIMIT 0.
//
// Where a real source answers, the catalog is only compared with it. So a fault is
// reported once, and a catalog that is out of date is not blamed on the struct.
//
// # Words
//
//   - A target is a schema struct, with the queries that one package makes on
//     it. It is foreign if another package declares the struct; its tables are
//     then checked there, and only the queries here.
//   - A source is a real schema, opened by package engine, or a section of linq_catalog.go.
//   - A form is a statement that can run. A dynamic query has several, which
//     between them hold all of its optional parts.
//   - A companion is a statement that runs beside a write, or in its place.
//   - A refusal is an engine's reason for not preparing a statement.
//   - A change is a fix to one field of a struct.
//
// # Example
//
//	//linq:ddl schema.sql
//	type Shop struct{ Customers linq.Table[Customer] }
//
//	type Customer struct {
//		ID    int64 `db:"id,key"`
//		Emial string
//	}
//
// Shop is the target, and schema.sql its one source. If the table customers has
// the columns id and email, the field Emial gets this finding:
//
//	table customers in schema.sql has no column "emial" for field Emial; did you mean "email"?
//
// Its fix adds the tag `db:"email"`. SQLite also refuses each query that reads
// the field. Those refusals name a column that is already reported as missing,
// so they add no finding.
//
// # Files
//
//	catalog.go   the Checker
//	flags.go     its settings on a command line
//	target.go    grouping queries by schema struct
//	imported.go  the DDL of a foreign target
//	source.go    opening the sources of a target
//	recorded.go  the catalog as a source, and its digest of the DDL
//	describe.go  what a real source holds of a target
//	drift.go     a catalog that is out of date, or missing where it matters
//	cache.go     loaded DDL, kept by its content
//	server.go    connections to the live database
//	check.go     preparing queries, and gathering findings
//	fields.go    comparing tables and columns
//	selects.go   comparing the columns of a user's SELECT
//	fix.go       turning changes into edits
//	writes.go    writes that a table does not take
//	conflicts.go the keys by which an insert meets rows
//	defaults.go  literals of rows that are at odds with a default
//	literals.go  finding those literals
//	scans.go     filters and joins that scan a whole table
//
// # Packages
//
//	ddl       schema files and migrations → statements
//	engine    what SQLite, PostgreSQL and MySQL say of a schema and a statement
//	pull      a database → linq_catalog.go
//	vetcache  makes the cache of go vet see the schema
package catalog
