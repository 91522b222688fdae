package corpus

import (
	"database/sql"
	"errors"
	"slices"
	"strings"
	"time"

	"github.com/linqvet/linqvet/linq"
)

func account(db DB, id int64) linq.Query[Account] {
	return db.Accounts.Where(func(a Account) bool { return a.ID == id })
}

// case (Customer{ID: 2, Name: "Zoë '\\", Rating: new(-4), Joined: instant("2024-05-06T07:08:09.123+05:45")})
// case (Customer{})
//
//linq:query
func insertReturnsAutoKey(db DB, c Customer) Customer {
	return db.Customers.Insert(c)
}

// case ("x") = {1 7 "x"}
//
//linq:query
func insertLiteral(db DB, text string) Void {
	return db.Voids.Insert(Void{N: 7, S: text})
}

// case (Sample{ID: 20, Big: math.MinInt64, F: 0.1, S: "😀", Data: []byte{0, 0xff}, At: instant("1900-01-01T00:00:00Z"), Flag: true})
// case (Sample{})
//
//linq:query
func insertEveryType(db DB, s Sample) Sample {
	return db.Samples.Insert(s)
}

// case (Gadget{Serial: UUID{7}, Parent: &UUID{8}, U64: 1 << 62, F32: 0.3, Cache: "lost", Audit: Audit{instant("2024-01-01T00:00:00.000001Z"), "cy"}})
// case (awkwardGadget(UUID{9}))
//
//linq:query
func insertRareTypes(db DB, g Gadget) Gadget {
	return db.Gadgets.Insert(g)
}

//linq:query
func insertAllNull(db DB) Blank {
	return db.Blanks.Insert(Blank{})
}

//linq:query
func insertIntoKeywords(db DB) Keyword {
	return db.Keywords.Insert(Keyword{9, "g", 1, "s"})
}

// case () = duplicate key
//
//linq:query
func insertDuplicateKey(db DB) Account {
	return db.Accounts.Insert(Account{ID: 1})
}

//linq:query
func insertParentThenChildren(db DB) (int64, int) {
	order := db.Orders.Insert(Order{CustomerID: 4, Status: Open, Placed: instant("2025-01-01T00:00:00Z")})
	added := db.Lines.InsertAll([]Line{{order.ID, 1, "tea", 1, 2.5}, {order.ID, 2, "pot", 1, 9}})
	return order.ID, added
}

//linq:query
func insertComputedFromQuery(db DB) Void {
	return db.Voids.Insert(Void{N: db.Orders.Count()})
}

// case (nil) = 0
// case ([]Void{{5, 1, "a"}, {5, 2, "b"}, {0, 3, ""}}) = 3
//
//linq:query
func insertAll(db DB, rows []Void) int {
	return db.Voids.InsertAll(rows)
}

// The rows have more values than any engine takes in one statement.
//
// case (slices.Repeat([]Blank{{}, {N: new(1)}}, 17_000)) = 34000
//
//linq:query
func insertAllInBatches(db DB, rows []Blank) int {
	return db.Blanks.InsertAll(rows)
}

// case ([]Number{{100}, {101}, {100}}) = duplicate key
//
//linq:query
func insertAllOrNothing(db DB, rows []Number) int {
	return db.Numbers.InsertAll(rows)
}

// case (Account{1, "new", 5, 6})
// case (Account{1, "ann", 100, 50})
// case (Account{7, "cy", 0, 0})
// case (Account{0, "zero is a key", 1, 1})
//
//linq:query
func upsert(db DB, a Account) Account {
	return db.Accounts.Upsert(a)
}

// case (Line{2, 2, "coffee", 1, 3})
// case (Line{2, 9, "coffee", 1, 3})
//
//linq:query
func upsertOnTwoColumns(db DB, l Line) Line {
	return db.Lines.Upsert(l)
}

// case (Customer{ID: 3, Name: "replaced"})
// case (Customer{Name: "fresh"})
// case (Customer{ID: 50, Name: "own key"})
//
//linq:query
func upsertWithAutoKey(db DB, c Customer) Customer {
	return db.Customers.Upsert(c)
}

// case (3)
// case (30)
//
//linq:query
func upsertOfKeyOnly(db DB, id int) Number {
	return db.Numbers.Upsert(Number{id})
}

//linq:query
func updateAllRows(db DB) int {
	return db.Orders.Update(func(o *Order) { o.Qty++ })
}

// case ("Paris", "it's")
// case ("nowhere", "")
//
//linq:query
func updateFiltered(db DB, city, name string) int {
	return db.Customers.Where(inCity(city)).Update(func(c *Customer) { c.Name = name + c.Name })
}

// case () = 3
//
//linq:query
func updateCountsUnchangedRows(db DB) int {
	return db.Accounts.Update(func(a *Account) { a.Limit = max(a.Limit, 5) })
}

// case () = 3
//
//linq:query
func updateAssignsNothing(db DB) int {
	return db.Accounts.Update(func(a *Account) {})
}

//linq:query
func updateInGoOrder(db DB) int {
	return db.Accounts.Update(func(a *Account) {
		a.Balance += 10
		a.Limit = a.Balance
		a.Balance *= 2
	})
}

//linq:query
func updateReadsBeforeItWrites(db DB) int {
	return db.Accounts.Update(func(a *Account) {
		a.Limit = a.Balance
		a.Balance = 0
	})
}

//linq:query
func updateSwaps(db DB) int {
	return db.Samples.Update(func(s *Sample) { s.A, s.B, s.S, s.T = s.B, s.A, s.T, s.S })
}

//linq:query
func updateUnderIf(db DB) int {
	return db.Orders.Update(func(o *Order) {
		if o.Qty > 2 {
			o.Qty = 0
			o.Status = Refused
		} else if o.Discount != nil {
			o.Total -= *o.Discount
		}
	})
}

//linq:query
func updateWithEarlyReturn(db DB) int {
	return db.Customers.Update(func(c *Customer) {
		if c.Rating == nil {
			return
		}
		c.Rating = new(*c.Rating + 1)
		c.VIP = *c.Rating > 0
	})
}

// case (nil)
// case (new("South"))
//
//linq:query
func updateNullable(db DB, region *string) int {
	return db.Customers.Update(func(c *Customer) { c.Region, c.Rating = region, nil })
}

// case (nil)
// case (new("Zed"))
//
//linq:query
func updateOptionalField(db DB, name *string) int {
	return db.Customers.Where(func(c Customer) bool { return c.ID < 3 }).Update(func(c *Customer) {
		if name != nil {
			c.Name = *name
		}
		c.VIP = !c.VIP
	})
}

// case (instant("2030-01-01T00:00:00.5+09:00"))
//
//linq:query
func updateTimes(db DB, now time.Time) int {
	return db.Orders.Where(func(o Order) bool { return o.Shipped == nil }).Update(func(o *Order) { o.Shipped, o.Placed = &now, o.Placed.AddDate(0, 1, 0) })
}

//linq:query
func updateRareTypes(db DB) int {
	return db.Gadgets.Update(func(g *Gadget) {
		g.Author += "!"
		g.Label = sql.NullString{String: g.Author, Valid: true}
		g.Stock = sql.NullInt64{}
		g.Parent = new(g.Serial)
	})
}

// case (Account{1, "whole", 1, 2})
//
//linq:query
func updateWholeRow(db DB, with Account) int {
	return account(db, with.ID).Update(func(a *Account) { *a = with })
}

//linq:query
func updateKey(db DB) int {
	return db.Accounts.Update(func(a *Account) { a.ID += 100 })
}

// case () = duplicate key
//
//linq:query
func updateToDuplicateKey(db DB) int {
	return db.Accounts.Update(func(a *Account) { a.ID = 1 })
}

//linq:query
func updateFromOtherTable(db DB) int {
	return db.Customers.Update(func(c *Customer) { c.Rating = new(c.Orders(db).Count()) })
}

//linq:query
func updateFromOwnTable(db DB) int {
	return db.Accounts.Update(func(a *Account) {
		a.Balance = linq.Sum(db.Accounts.Where(func(a2 Account) bool { return a2.ID != a.ID }), func(a2 Account) int64 { return a2.Balance })
	})
}

//linq:query
func updateFilteredByOwnTable(db DB) int {
	return db.Orders.Where(func(o Order) bool { return o.Total < *linq.Average(db.Orders, total) }).Update(func(o *Order) { o.Total += 1000 })
}

//linq:query
func updatePage(db DB) int {
	return linq.OrderByDesc(db.Orders, orderID).Skip(1).Take(2).Update(func(o *Order) { o.Rush = new(true) })
}

//linq:query
func updateRowsWithoutKey(db DB) int {
	return db.Marks.Where(func(m Mark) bool { return m.Flag == nil }).Update(func(m *Mark) { m.Word = strings.ToUpper(m.Word) })
}

//linq:query
func deleteAllRows(db DB) int {
	return db.Marks.Delete()
}

//linq:query
func deleteKeepsNilRows(db DB) int {
	return db.Marks.Where(func(m Mark) bool { return m.N != nil && *m.N > 1 }).Delete()
}

//linq:query
func deleteNegatedTakesNilRows(db DB) int {
	return db.Marks.Where(func(m Mark) bool { return !(m.N != nil && *m.N > 1) }).Delete()
}

//linq:query
func deleteOrphans(db DB) int {
	return db.Orders.Where(func(o Order) bool { return !db.Customers.Where(func(c Customer) bool { return placed(c, o) }).Any() }).Delete()
}

//linq:query
func deleteFilteredByOwnTable(db DB) int {
	return db.Orders.Where(func(o Order) bool {
		return db.Orders.Where(func(o2 Order) bool { return o2.CustomerID == o.CustomerID }).Count() > 1
	}).Delete()
}

//linq:query
func deleteSeesTableAsItWas(db DB) int {
	return db.Numbers.Where(func(n Number) bool { return numbers(db).Contains(n.ID - 1) }).Delete()
}

//linq:query
func deletePageOnTwoColumnKey(db DB) int {
	return linq.ThenBy(linq.OrderBy(db.Lines, func(l Line) int64 { return l.OrderID }), func(l Line) int { return l.No }).Skip(3).Delete()
}

// case ([]int{1, 2, 99})
// case (nil)
//
//linq:query
func deleteInList(db DB, list []int) int {
	return db.Numbers.Where(func(n Number) bool { return slices.Contains(list, n.ID) }).Delete()
}

// case (true)
// case (false)
//
//linq:query
func deleteWithOptionalFilter(db DB, even bool) int {
	q := db.Numbers
	if even {
		q = q.Where(isEven)
	}
	return q.Delete()
}

//linq:query
func writeWithoutResult(db DB) {
	db.Blanks.Delete()
	db.Blanks.Insert(Blank{N: new(2)})
}

// case () = duplicate key
//
//linq:query
func databaseErrorUndoesEarlierWrites(db DB) {
	db.Marks.Delete()
	db.Numbers.Insert(Number{20})
	db.Numbers.Insert(Number{20})
}

var (
	errFunds   = errors.New("insufficient funds")
	errAccount = errors.New("no such account")
)

// case (1, 2, 30) = 70
// case (1, 2, 150) = -50
// case (1, 2, 151) = error "insufficient funds"
// case (1, 9, 10) = error "no such account"
//
//linq:query
func transfer(db DB, from, to, amount int64) (int64, error) {
	if account(db, from).Update(func(a *Account) { a.Balance -= amount }) == 0 {
		return 0, errAccount
	}
	if account(db, to).Update(func(a *Account) { a.Balance += amount }) == 0 {
		return 0, errAccount
	}
	payer := account(db, from).First()
	if payer.Balance < -payer.Limit {
		return 0, errFunds
	}
	return payer.Balance, nil
}

//linq:query
func updateBesideIfInSubquery(db DB) int {
	return db.Accounts.Update(func(a *Account) {
		a.Balance = linq.Sum(db.Numbers, func(n Number) int64 {
			weight := int64(1)
			if int64(n.ID) > a.Limit {
				weight = 2
			}
			return weight
		})
	})
}
