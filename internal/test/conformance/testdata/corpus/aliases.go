package corpus

import (
	"strconv"
	"time"

	"github.com/linqvet/linqvet/linq"
)

func setIf[T any](field, value *T) {
	if value != nil {
		*field = *value
	}
}

func setNullableIf[T any](field **T, value *T) {
	if value != nil && *field != nil {
		**field = *value
	} else if value != nil {
		*field = value
	}
}

type customerPatch struct {
	Name, Region *string
	VIP          *bool
}

// case (customerPatch{Name: new("Di"), Region: new("West")})
// case (customerPatch{VIP: new(true)})
//
//linq:query
func patched(db DB, patch customerPatch) int {
	return db.Customers.Update(func(c *Customer) {
		setIf(&c.Name, patch.Name)
		setIf(&c.VIP, patch.VIP)
		setNullableIf(&c.Region, patch.Region)
	})
}

func (a *Audit) Touch(now time.Time) {
	a.Created = now
	a.Author += "!"
}

// case (instant("2024-05-06T07:08:09Z"))
//
//linq:query
func promotedMethod(db DB, now time.Time) int {
	return db.Gadgets.Update(func(g *Gadget) {
		if g.I8 != 0 {
			g.Touch(now)
		}
	})
}

func setATo100(s *Sample) { s.A = 100 }

func swapInts(x, y *int) { *x, *y = *y, *x }

//linq:query
func aliasSeesALaterWrite(db DB) int {
	return db.Samples.Update(func(s *Sample) {
		p := &s.A
		old := *p
		setATo100(s)
		s.B = *p + old
		*p++
		swapInts(p, &s.B)
	})
}

//linq:query
func projectionChangesItsRow(db DB) linq.Query[Order] {
	return linq.Select(db.Orders, func(o Order) Order {
		siblings := db.Orders.Where(func(p Order) bool { return p.CustomerID == o.CustomerID })
		o.Total = float64(siblings.Count())
		o.Qty = db.Orders.Where(func(p Order) bool { return p.Qty < o.Qty }).Count()
		return o
	})
}

// A Tokens gives another token each time.
type Tokens interface{ Token() string }

type counter struct{ n int }

func (c *counter) Token() string {
	c.n++
	return strconv.Itoa(c.n)
}

func numbersInOrder(db DB) linq.Query[Number] {
	return linq.OrderBy(db.Numbers, func(n Number) int { return n.ID }).Take(3)
}

// case (&counter{}) = [{1 "1"} {2 "2"} {3 "3"}]
//
//linq:query
func tokenForEachRow(db DB, tokens Tokens) linq.Query[Pair[int, string]] {
	return linq.Select(numbersInOrder(db), func(n Number) Pair[int, string] { return pair(n.ID, tokens.Token()) })
}

// case (new(counter).Token) = [{"2" "1"} {"4" "3"} {"6" "5"}]
//
//linq:query
func tokensKeepTheirOrder(db DB, next func() string) linq.Query[Pair[string, string]] {
	return linq.Select(numbersInOrder(db), func(Number) Pair[string, string] { return Pair[string, string]{B: next(), A: next()} })
}

// case (&counter{}) = [{0 "#1"} {1 "#2"} {2 "#3"}]
//
//linq:query
func tokenBesideASubquery(db DB, tokens Tokens) linq.Query[Pair[int, string]] {
	return linq.Select(numbersInOrder(db), func(n Number) Pair[int, string] {
		return Pair[int, string]{db.Numbers.Where(func(m Number) bool { return m.ID < n.ID }).Count(), "#" + tokens.Token()}
	})
}

func sumOver[T any, N linq.Number](q linq.Query[T], f func(T) N) N { return linq.Sum(q, f) }

//linq:query
func genericSum(db DB) (int, float64) {
	return sumOver(db.Orders, func(o Order) int { return o.Qty }), sumOver(db.Orders, func(o Order) float64 { return o.Total })
}
