// Package engine asks SQLite, PostgreSQL and MySQL what a schema holds and what
// they make of a statement. It never runs the statement.
//
// # Model
//
// Each engine is a [Database]. There are two ways to get one. [DSN.Connect] opens
// a read-only session on a server. [Load] builds a schema from DDL files in an
// in-memory SQLite; a SQLite file takes that way too, as the DDL that [Dump]
// makes of it. The DDL and the statements come from the repository that is being
// analysed, so they are not trusted, and every request has a time limit.
//
// # Words
//
//   - A [Refusal] is an engine's reason for not taking a statement. After any
//     other error the Database can answer no more.
//   - A [Probe] asks in which forms SQLite holds a column's values. Only [Sample] and [Server.HasZero] read rows.
//   - A guard puts the time limit on a server's requests, and keeps the
//     password out of their errors.
//   - The sandbox is the in-memory SQLite. It stores no rows of the user's and can open no file.
//   - A stand-in gives the schema what a statement would, without running it:
//     a plain table stands in for a virtual one.
//   - A stub is a function or a collation that only the application has, which
//     is registered so that SQLite accepts its name.
//
// # Example
//
//	CREATE TABLE notes (id INTEGER PRIMARY KEY, body TEXT NOT NULL);
//	INSERT INTO notes VALUES (1, 'a');
//
// Given this file, Load runs the first statement and only compiles the second.
// Describe then gives the table notes, in the types of package dbschema, with id as
// a column that SQLite numbers. Prepare accepts "SELECT body FROM notes". For
// "SELECT title FROM notes" it returns the Refusal "no such column: title".
//
// # Files
//
//	engine.go          Database, and what the engines share
//	dsn.go             reading a DSN, and the guard
//	index.go           CREATE INDEX statements
//	postgres.go        PostgreSQL
//	postgres_schema.go describing its tables
//	mysql.go           MySQL and MariaDB
//	mysql_schema.go    describing their tables
//	mysql_read.go      a write as a SELECT, which a read-only session will prepare
//	sandbox.go         the sandbox
//	sqlite.go          preparing, explaining and trying indexes in it
//	sqlite_load.go     which DDL statements are run, compiled or passed over
//	sqlite_standin.go  stand-ins and stubs
//	sqlite_schema.go   reading the schema that was built
//	sqlite_comments.go its comments, and the tables that serve virtual ones
//	sqlite_file.go     Dump
//	sqlite_affinity.go what a declared type means
//	sqlite_forms.go    probes, and the form of a value
//	sqlite_sample.go   Sample
//	sqlite_nocgo.go    what is left of SQLite without cgo
package engine
