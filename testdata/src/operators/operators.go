package operators

import (
	"fmt"

	"fixtures/shop"

	. "github.com/linqvet/linqvet/linq"
	q "github.com/linqvet/linqvet/linq"
)

type (
	Row    = shop.Customer
	Rows   = q.Table[Row]
	People struct{ All Rows }
)

func odd(r Row) bool { return fmt.Sprint(r.ID) == "1" }

func byType(db People) {
	db.All.Where(odd)               // want `in odd: .*fmt.Sprint`
	q.OrderBy(db.All, odd)          // want `in odd`
	OrderBy(db.All, odd)            // want `in odd`
	OrderBy[Row, bool](db.All, odd) // want `in odd`
	Query[Row].Where(db.All, odd)   // want `in odd`
	where := db.All.Where
	where(odd) // want `in odd`
}

type other []Row

func (o other) Where(func(Row) bool) other { return o }

func someoneElses(o other, db People) {
	o.Where(odd)
	other(db.All.Slice()).Where(odd)
}

func inMemory(rows []Row, db People) {
	Of(rows...).Where(odd).Count()
	mem := Of(rows...)
	for range 3 {
		mem = mem.Where(odd)
	}
	OrderBy(mem, odd).Slice()
	db.All.Where(func(r Row) bool { return Select(mem.Where(odd), Row.Key).Contains(r.ID) })
	Of(rows...).Where(func(r Row) bool { return odd(r) && db.All.Any() }) // want `in odd`
}
