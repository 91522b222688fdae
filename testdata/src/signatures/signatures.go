package signatures

import "github.com/linqvet/linqvet/linq"

type Row struct{ N int }

type DB struct{ Rows linq.Table[Row] }

type Second struct{ Rows linq.Table[Row] }

//linq:prefix Third
type Third struct{ Rows linq.Table[Row] }

//linq:prefix Fourth
type Fourth struct{ Rows linq.Table[Row] }

func NewFourthSQLite() {}

//linq:query
func (db *DB) all() (linq.Query[Row], error) { return db.Rows, nil }

//linq:query
func noSchema(n int) int { return n } // want `needs a schema struct.* \[signature\]`

//linq:query
func generic[T any](db DB) int { return db.Rows.Count() } // want `is generic`

//linq:query
func twoResults(db DB) (linq.Query[Row], int) { return db.Rows, 1 } // want `can return a query only alone`

//linq:query
func All(db DB) int { return db.Rows.Count() } // want `all and All would both generate method All.* \[clash\]`

//linq:query
func allSeq(db DB) int { return db.Rows.Count() } // want `would both generate method AllSeq`

//linq:query
func Close(db DB) int { return db.Rows.Count() } // want `Queries already has a method Close`

//linq:query
func second(db Second) int { return db.Rows.Count() } // want `schemas DB and Second would both generate type Queries`

//linq:query
func third(db Third) int { return db.Rows.Count() }

//linq:query
func fourth(db Fourth) int { return db.Rows.Count() } // want `needs the name NewFourthSQLite`

type Line = Row

//linq:query
func aliased(db DB) any {
	return struct{ Line }{*db.Rows.First()} // want `cannot spell a struct that has no name and embeds signatures.Row as Line`
}
