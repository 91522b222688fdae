package translate_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/linqvet/linqvet/internal/base/plan"
	"github.com/linqvet/linqvet/internal/test/testsrc"
	"github.com/linqvet/linqvet/translate"
)

const typical = `
//linq:query
func query%d(db Shop, city string, n int) linq.Query[Contact] {
	local := db.Customers.Where(func(c Customer) bool { return c.City == city && c.ID > %d })
	sorted := linq.OrderBy(local, func(c Customer) string { return c.Name })
	return linq.Select(sorted.Take(n), func(c Customer) Contact { return Contact{c.Name, c.City} })
}`

// measure reports the time and bytes for each of n units: all stages from the
// syntax tree to the plan, and beside that go/types on the same source, as a yardstick.
func measure(b *testing.B, declarations string, n int, unit string) {
	source := testsrc.Snippet(b, declarations+"\ntype Contact struct{ Name, City string }\n"+testsrc.Shop)
	in := testsrc.Check(b, source)
	if found := translate.Compile(in, plan.Options{}).Untranslatable(false); len(found) > 0 {
		b.Fatal(found[0].Message)
	}
	timed := func(name string, run func()) {
		b.Run(name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				run()
			}
			b.ReportMetric(float64(b.Elapsed().Microseconds())/float64(b.N*n), "µs/"+unit)
		})
	}
	timed("translate", func() { translate.Compile(in, plan.Options{}) })
	timed("typecheck", func() { testsrc.Check(b, source) })
}

func BenchmarkQueries(b *testing.B) {
	for _, n := range []int{20, 1000, 10_000} {
		b.Run(fmt.Sprint(n), func(b *testing.B) { measure(b, levels(n, typical), n, "query") })
	}
}

func BenchmarkChain(b *testing.B) {
	const (
		functions = 20
		four      = `
q = q.Where(func(o Order) bool { return o.ID != %d })
q = linq.Select(q, func(o Order) Order { return Order{o.ID, o.CustomerID, o.Total, o.Placed} })
q = linq.OrderBy(q, func(o Order) float64 { return o.Total })
q = q.Skip(%d)`
	)
	for _, n := range []int{20, 200} {
		var source strings.Builder
		for i := range functions {
			fmt.Fprintf(&source, "\n//linq:query\nfunc chain%d(db Shop) linq.Query[Order] {\nq := db.Orders%sreturn q\n}\n", i, levels(n/4, four))
		}
		b.Run(fmt.Sprint(n), func(b *testing.B) { measure(b, source.String(), functions*n, "operator") })
	}
}
