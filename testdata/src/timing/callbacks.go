package timing

import (
	"sync"

	"fixtures/shop"

	"github.com/linqvet/linqvet/linq"
)

//linq:query
func writesBesideAGoroutine(db shop.DB) (n int) {
	var wg sync.WaitGroup
	wg.Go(func() { n = db.Customers.Count() }) // want `this query runs in another goroutine, but the function writes or locks.* \[escape\]`
	wg.Wait()
	return n + db.Events.Delete()
}

//linq:query
func callbackWithNoError(db shop.DB, later func(func() int), try func(func() error)) {
	later(func() int { return db.Customers.Count() }) // want `has no way to report a failure`
	try(func() error {
		db.Events.Delete()
		return nil
	})
}

//linq:query
func unknownPredicates(db shop.DB, tests []func(C) bool) int {
	tests = append(tests, func(c C) bool { return c.ID > 1 })
	q := db.Customers
	for _, test := range tests {
		q = q.Where(test) // want `test is a structural parameter whose value is unknown`
	}
	return q.Count()
}

//linq:query
func predicatesThatShareElements(db shop.DB) int {
	base := make([]func(C) bool, 0, 4)
	base = append(base, func(c C) bool { return c.ID > 1 })
	first := append(base, func(c C) bool { return c.ID > 2 })
	_ = append(base, func(c C) bool { return c.ID > 3 })
	q := db.Customers
	for _, test := range first {
		q = q.Where(test) // want `test is a structural parameter whose value is unknown`
	}
	return q.Count()
}

//linq:sql row_number() OVER (ORDER BY {0})
func numbered(id int64) int64 { return id }

//linq:query
func windowInATemplate(db shop.DB) {
	numbers := linq.Select(db.Customers, func(c C) int64 { return numbered(c.ID) })
	numbers.Slice()
	numbers.Where(func(n int64) bool { return n < 3 }).Slice() // want `filters by a //linq:sql template that has OVER`
}

// One fault in a helper gives one finding, however many calls bring it in.
func inRegion(q linq.Query[C], region *string) linq.Query[C] {
	return q.Where(func(c C) bool { return c.Region == region }) // want `\[pointereq\]`
}

//linq:query
func twiceInRegion(db shop.DB, region *string) int {
	return inRegion(db.Customers, region).Count() + inRegion(inRegion(db.Customers, nil), region).Count()
}
