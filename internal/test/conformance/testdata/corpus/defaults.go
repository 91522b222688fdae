package corpus

import "github.com/linqvet/linqvet/linq"

// case ("a") = {1 "a" "new" 5 "nobody" 10}
//
//linq:query
func insertLeavesDefaults(db DB, title string) Ticket {
	return db.Tickets.Insert(Ticket{Title: title})
}

// case (Ticket{ID: 9, State: "done", Points: -1, Owner: new(""), Twice: 7}) = {1 "" "done" -1 "" -2}
// case (Ticket{Points: 3})
//
//linq:query
func insertOverridesDefaults(db DB, t Ticket) Ticket {
	return db.Tickets.Insert(t)
}

// case ([]Ticket{{Title: "a"}, {Title: "b"}, {Title: "c", Points: 1}, {State: "x"}, {Title: "e"}})
// case ([]Ticket(nil)) = []
//
//linq:query
func insertReturningMixedDefaults(db DB, tickets []Ticket) []Ticket {
	return db.Tickets.InsertReturning(tickets)
}

// case ([]Ticket{{Title: "a"}, {Points: 2}, {Owner: new("bo")}}) = 3
//
//linq:query
func insertAllMixedDefaults(db DB, tickets []Ticket) int {
	return db.Tickets.InsertAll(tickets)
}

// case (Ticket{ID: 1, Title: "b"}) = {1 "b" "open" 2 "nobody" 4}
// case (Ticket{ID: 1, State: "done", Points: 4})
// case (Ticket{ID: 7})
// case (Ticket{})
//
//linq:query
func upsertKeepsDefaultsThatAreZero(db DB, t Ticket) Ticket {
	db.Tickets.Insert(Ticket{Title: "a", State: "open", Points: 2})
	return db.Tickets.Upsert(t)
}

// case (Ticket{Title: "b", State: "done", Points: 4, Twice: 99}) = [{1 "b" "done" 4 nil 8}]
// case (Ticket{ID: 1, Points: 1})
// case (Ticket{ID: 5, Points: 1}) = [{5 "" "" 1 nil 2}]
//
//linq:query
func replaceWholeRow(db DB, t Ticket) []Ticket {
	id := db.Tickets.Insert(Ticket{Title: "a"}).ID
	return db.Tickets.Where(func(r Ticket) bool { return r.ID == id }).UpdateReturning(func(r *Ticket) { *r = t })
}

// case (Ticket{ID: 1, Title: "b", Points: 1}) = 1
//
//linq:query
func replaceWholeRowByItsKey(db DB, t Ticket) int {
	db.Tickets.Insert(Ticket{Title: "a"})
	return db.Tickets.Where(func(r Ticket) bool { return r.ID == t.ID }).Update(func(r *Ticket) { *r = t })
}

// case () = [{1 "a" "new" 6 "nobody" 12}]
//
//linq:query
func generatedIsComputedAnew(db DB) []Ticket {
	db.Tickets.Insert(Ticket{Title: "a"})
	return db.Tickets.UpdateReturning(func(r *Ticket) {
		r.Points++
		r.Twice = 0
	})
}

//linq:query
func insertFromLeavesDefaults(db DB) int {
	byID := linq.OrderByDesc(db.Customers, func(c Customer) int64 { return c.ID })
	return db.Tickets.InsertFrom(linq.Select(byID, func(c Customer) Ticket { return Ticket{Title: c.Name, Points: 2} }))
}

// case ([]Tally{{Name: "a"}, {Name: "b", Hits: 4}, {Name: "a", Last: 2}, {Name: "a", Hits: 10}}) = [{"a" nil 1 0 1} {"b" nil 4 0 4} {"a" nil 2 2 4} {"a" nil 12 0 12}]
//
//linq:query
func mergeSeesTheProposedDefault(db DB, tallies []Tally) []Tally {
	return linq.Merge(db.Tallies, tallies, func(t Tally) string { return t.Name }, func(stored *Tally, proposed Tally) {
		stored.Hits += proposed.Hits + proposed.Total
		stored.Last = proposed.Last
	})
}

// case ([]Tally{{Name: "a"}, {Name: "b"}, {Name: "c", Alias: new("x")}, {Name: "d", Alias: new("x")}}) = [{"a" nil 1 0 1} {"b" nil 1 0 1} {"c" "x" 1 0 1}]
// case ([]Tally{{Name: "a", Alias: new("x")}, {Name: "a", Alias: new("y")}}) = duplicate key
//
//linq:query
func insertNewByANullableKey(db DB, tallies []Tally) []Tally {
	return linq.InsertNew(db.Tallies, tallies, func(t Tally) *string { return t.Alias })
}
