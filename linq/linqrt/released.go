package linqrt

import "strings"

// This file has what only the generated files of earlier releases use.

// Open is [NewDB] for generated code that never calls [Statement.SingleUse].
// Its DB tells such statements by their text.
func Open(conn Conn, d Dialect, opts ...Option) *DB {
	db := NewDB(conn, d, opts...)
	db.guessesSingleUse = d == MySQL
	return db
}

// hasSeveralSelects finds, in the SQL of those files, the statements that MariaDB
// cannot run twice. A SELECT inside a string only costs a preparation.
func hasSeveralSelects(text string) bool { return strings.Count(text, "SELECT") > 1 }
