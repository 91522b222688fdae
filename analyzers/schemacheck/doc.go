// Package schemacheck defines an analyzer that checks schema structs and
// queries against a real schema.
//
// # Analyzer schemacheck
//
// schemacheck: check queries against the database's schema
//
// The schema comes from the linq_catalog.go that "linqgen pull" writes, from the
// files that a //linq:ddl directive names, which are loaded into an in-memory
// SQLite, and from the live database that LINQVET_DSN or the dsn flag names,
// which is only read.
//
// The analyzer reports a missing table or column, a column whose type does not
// scan into its field, a nullable column in a field that is not, and a query
// that the engine will not prepare. Under the scans flag it also reports a
// filter or join that reads a whole table, with the index that would serve it.
// It says when a catalog is out of date, or is missing where a query needs one.
package schemacheck
