package writes

import (
	"strings"

	"fixtures/shop"

	"github.com/linqvet/linqvet/linq"
)

func name(c C) string { return c.Name }

//linq:query
func conflictKeys(db shop.DB, rows []C) {
	type place struct{ Name, City string }
	linq.InsertNew(db.Customers, rows, name)
	linq.InsertNew(db.Customers, rows, func(c C) place { return place{c.Name, c.City} })
	linq.InsertNew(db.Customers, rows, func(c C) string { return strings.ToLower(c.Name) }) // want `this key must be the columns of a unique index.* \[write\]`
	linq.InsertNew(db.Customers, rows, func(c C) string { return c.Name + c.City })         // want `this key must be the columns of a unique index`
	linq.InsertNew(db.Customers, rows, func(C) int { return 1 })                            // want `this key must be the columns of a unique index`
	linq.InsertNew(db.Customers.Take(1), rows, name)                                        // want `InsertNew works on a table itself`
}

//linq:query
func merges(db shop.DB, rows []C) {
	linq.Merge(db.Customers, rows, name, func(stored *C, proposed C) { stored.City = proposed.City })
	linq.Merge(db.Customers, rows, name, func(stored *C, proposed C) { *stored = proposed })
	linq.Merge(db.Customers, rows, name, func(stored *C, _ C) { stored.Name += "!" }) // want `mysql reads a merged row back by its key, which this function changes.* \[dialect\]`
	linq.Merge(db.Customers, rows, name, func(stored *C, _ C) { stored.Score = 1 })   // want `field Score has no column`
}

//linq:query
func copies(db shop.DB) {
	db.Events.InsertFrom(db.Events.Take(3))
	db.Events.InsertFrom(linq.Select(db.Customers, func(c C) E { return E{A: len(c.Name)} }))
	db.Events.InsertFrom(linq.Select(db.Customers, func(c C) E { return E{A: strings.IndexFunc(c.Name, nil)} })) // want `strings.IndexFunc`
	db.Events.Take(1).InsertFrom(db.Events)                                                                      // want `InsertFrom works on a table itself`
}
