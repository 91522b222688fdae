package corpus

import (
	"time"

	"github.com/linqvet/linqvet/linq"
)

// case ("")
// case ("%")
// case ("a_b")
// case ("A%")
// case (`a\_b`)
// case (`%\%`)
// case (`%\\%`)
// case (`%\`)
// case ("__語_")
// case ("%*[x]%")
// case ("%?")
// case ("ab ")
//
//linq:query
func likeParameter(db DB, pattern string) linq.Query[int] {
	return idsWhere(db, func(s Sample) bool { return linq.Like(s.S, pattern) || linq.Like(s.T, pattern) })
}

// case () = [1 2 5]
//
//linq:query
func likeConstants(db DB) linq.Query[int] {
	ids := idsWhere(db, func(s Sample) bool { return linq.Like(s.S, "a%") || linq.Like(s.S, "%*[_]%") || linq.Like(s.S, `\%`) })
	return linq.OrderBy(ids, func(id int) int { return id })
}

// case ([]string{`\`, `%\`, `%\\`, `\a\b`, `%\%`, `a\_b`, "%[%", "%?", "%*%", "[1]", "_", "%"})
// any order
//
//linq:query
func likeColumns(db DB, patterns []string) linq.Query[linq.Pair[string, string]] {
	texts := linq.SelectMany(db.Samples, func(s Sample) linq.Query[string] { return linq.Of(s.S, s.T) })
	return linq.Join(texts, linq.Of(patterns...).Concat(texts), linq.Like, linq.PairOf)
}

//linq:query
func placedBeforeNow(db DB) linq.Query[Pair[int, bool]] {
	return each(db, func(s Sample) bool { return s.At.Before(linq.Now().Add(time.Hour)) })
}

// case () = true
//
//linq:query
func clocksAgree(db DB) bool {
	return linq.Now().Sub(time.Now()).Abs() < time.Minute && linq.Now().Location() == time.UTC
}

//linq:sql (SELECT COUNT(*) FROM orders WHERE qty > {1})
func ordersAbove(db DB, qty int) int {
	return db.Orders.Where(func(o Order) bool { return o.Qty > qty }).Count()
}

// case (2)
//
//linq:query
func templateOutsideLambda(db DB, qty int) Pair[int, int] {
	inLambda := linq.Sum(db.Samples, func(s Sample) int { return ordersAbove(db, s.B) })
	return pair(ordersAbove(db, qty), inLambda)
}

type Spender struct {
	CustomerID int64
	Spent      float64
	Latest     *time.Time
}

//linq:sql SELECT customer_id, SUM(total) AS spent, MAX(CASE WHEN id = 5 THEN shipped END) AS latest FROM orders WHERE qty >= {1} AND status <> {2} GROUP BY customer_id
func spenders(db DB, least int, except Status) linq.Query[Spender] {
	counted := db.Orders.Where(func(o Order) bool { return o.Qty >= least && o.Status != except })
	return linq.GroupBy(counted, func(o Order) int64 { return o.CustomerID }, func(id int64, orders linq.Query[Order]) Spender {
		shipped := linq.NonNil(orders.Where(func(o Order) bool { return o.ID == 5 }), func(o Order) *time.Time { return o.Shipped })
		return Spender{CustomerID: id, Spent: linq.Sum(orders, func(o Order) float64 { return o.Total }), Latest: shipped.First()}
	})
}

// case (2, "open")
// case (0, "'; --")
//
//linq:query
func wholeSelect(db DB, least int, except Status) linq.Query[Spender] {
	return spenders(db, least, except)
}

// case (1, true)
// case (1, false)
//
//linq:query
func wholeSelectJoined(db DB, least int, onlyLarge bool) linq.Query[linq.Pair[Customer, *Spender]] {
	q := spenders(db, least, Refused)
	least = 1000 // the call has taken its value
	if onlyLarge {
		q = q.Where(func(s Spender) bool { return s.Spent > 100 })
	}
	return linq.LeftJoin(db.Customers, q, func(c Customer, s Spender) bool { return c.ID == s.CustomerID }, linq.PairOf)
}

//linq:sql SELECT customer_id AS value FROM orders WHERE total > {1}
func bigBuyers(db DB, least float64) linq.Query[int64] {
	return linq.Select(db.Orders.Where(func(o Order) bool { return o.Total > least }), func(o Order) int64 { return o.CustomerID })
}

//linq:query
func wholeSelectInWrite(db DB) int {
	return db.Customers.Where(func(c Customer) bool { return bigBuyers(db, 50).Contains(c.ID) }).Update(func(c *Customer) { c.VIP = !c.VIP })
}
