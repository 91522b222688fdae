package directives

import (
	"strings"

	"github.com/linqvet/linqvet/linq"
)

//linq:dialect sqlite postgress // want `unknown dialect "postgress"; did you mean postgres\?`
//linq:names snake // want `unknown naming "snake"`
//linq:prefix 1st // want `takes one Go identifier`
//linq:ddl // want `needs an argument`
//linq:query // want `belongs directly above a function`
type DB struct{ Rows linq.Table[Row] }

//linq:dialect mysql // want `belongs directly above a schema struct`
type Row struct{ Name string }

//linq:qurey // want `unknown directive "qurey"; did you mean query\?`
func a(db DB) int { return db.Rows.Count() }

//linq:query // want `with no blank line between`

func b(db DB) int { return db.Rows.Count() }

//linq:query now // want `takes no arguments`
func c(db DB) int { return db.Rows.Count() }

// linq:query is the directive that this sentence is about.
func d(db DB) int { return db.Rows.Count() }

func ignored(db DB) {
	db.Rows.Where(func(r Row) bool { return strings.Count(r.Name, "a") > 0 }) //linq:ignore call only runs in memory
	//linq:ignore call only runs in memory
	db.Rows.Where(func(r Row) bool { return strings.Count(r.Name, "a") > 0 })
	db.Rows.Count()                                                           //linq:ignore call covers this line only // want `there is no call finding here`
	db.Rows.Where(func(r Row) bool { return strings.Count(r.Name, "a") > 0 }) // want `\[call\]`

	//linq:ignore call // want `needs a finding's code, and then a reason`
	//linq:ignore cal a typo // want `no finding has the code "cal"`
	//linq:ignore tablescan its check does not run here
	db.Rows.Count()
}
