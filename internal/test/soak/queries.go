package soak

import "github.com/linqvet/linqvet/linq"

//go:generate go tool linqgen

// DB is a ledger. The balances add up to zero, and each is the sum of its account's entries.
//
//linq:dialect sqlite postgres mysql
//linq:driver pgx
type DB struct {
	Accounts linq.Table[Account]
	Entries  linq.Table[Entry]
	Tallies  linq.Table[Tally]
}

// An Account has a balance.
type Account struct {
	ID      int64 `db:",key"`
	Balance int64
}

// An Entry has no key, so that nothing but the run time keeps it from being inserted twice.
type Entry struct {
	Origin  int64 // the call that made it
	Account int64
	Amount  int64
	Memo    string
}

// A Tally counts the lone writes of one worker.
type Tally struct {
	Worker int64 `db:",key"`
	Hits   int64
}

//linq:query
func fill(db DB, accounts []Account, tallies []Tally) {
	db.Accounts.InsertAll(accounts)
	db.Tallies.InsertAll(tallies)
}

// post is a batch on pgx.
//
//linq:query
func post(db DB, entries []Entry) {
	for _, e := range entries {
		db.Accounts.Where(func(a Account) bool { return a.ID == e.Account }).Update(func(a *Account) { a.Balance += e.Amount })
		db.Entries.Insert(e)
	}
}

// postByHand computes each balance in Go, so that only its transaction keeps it from losing another's update.
//
//linq:query
func postByHand(db DB, entries []Entry) {
	for _, e := range entries {
		account := db.Accounts.Where(func(a Account) bool { return a.ID == e.Account })
		balance := account.ForUpdate().First().Balance + e.Amount
		account.Update(func(a *Account) { a.Balance = balance })
	}
	db.Entries.InsertAll(entries)
}

// archive is a COPY on pgx.
//
//linq:query
func archive(db DB, entries []Entry) { db.Entries.InsertAll(entries) }

//linq:query
func hit(db DB, worker int64) {
	db.Tallies.Where(func(t Tally) bool { return t.Worker == worker }).Update(func(t *Tally) { t.Hits++ })
}

//linq:query
func total(db DB) int64 { return linq.Sum(db.Accounts, func(a Account) int64 { return a.Balance }) }

//linq:query
func entriesOf(db DB, account int64) linq.Query[Entry] {
	return db.Entries.Where(func(e Entry) bool { return e.Account == account }).Take(200)
}

//linq:query
func contents(db DB) ([]Account, []Entry, []Tally) {
	return db.Accounts.Slice(), db.Entries.Slice(), db.Tallies.Slice()
}
