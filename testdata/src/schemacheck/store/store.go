// Package store declares schemas that other packages query.
package store

import "github.com/linqvet/linqvet/linq"

//linq:ddl migrations
type DB struct{ Notes linq.Table[Note] }

type (
	// Archive has the same tables as DB, with other indexes.
	//
	//linq:ddl archive.sql
	//linq:prefix Archive
	Archive struct{ Notes linq.Table[Note] }

	Note struct {
		ID           int64
		Body, Author string
	}
)

//linq:sql no_such_function({0})
func Odd(s string) string { return s }
