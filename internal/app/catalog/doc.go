// Package catalog checks schema structs and queries against a real schema.
//
// # Model
//
// A schema struct has up to two sources: the files of its //linq:ddl, loaded
// into SQLite, and the live database that the user's DSN names. Each source
// answers for one dialect. [Checker.Check] compares the struct's tables and row
// types with each source, and has the source prepare each query. No query is run.
//
// # Words
//
//   - A target is a schema struct, with the queries that one package makes on
//     it. It is foreign if another package declares the struct; its tables are
//     then checked there, and only the queries here.
//   - A source is a real schema, opened by package engine.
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
//	cache.go     loaded DDL, kept by its content
//	server.go    connections to the live database
//	check.go     preparing queries, and gathering findings
//	fields.go    comparing tables and columns
//	fix.go       turning changes into edits
//	insert.go    required columns that an insert leaves out
//	scans.go     filters and joins that scan a whole table
//
// # Packages
//
//	ddl       schema files and migrations → statements
//	engine    what SQLite, PostgreSQL and MySQL say of a schema and a statement
//	vetcache  makes the cache of go vet see the schema
package catalog
