package differ

import "github.com/linqvet/linqvet/linq"

type odd struct {
	Skipped linq.Table[struct{ N int }] `db:"-"`
	Nul     linq.Table[struct{ N int }] `db:"a\x00b"`
}

func oddTables(db odd) {
	db.Skipped.Count() // want `the db tag of Skipped names no table`
	db.Nul.Count()     // want `the db tag of Nul names no table`
}
