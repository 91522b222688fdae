package concurrency

import (
	"errors"

	"github.com/linqvet/linqvet/linq"
)

// An Account never has a negative balance.
type Account struct {
	ID      int64 `db:",key"`
	Balance int64
}

// A Transfer is a line of the ledger.
type Transfer struct {
	ID     int64 `db:",key"`
	Payer  int64
	Payee  int64
	Amount int64
}

var errNoFunds = errors.New("insufficient funds")

//linq:query
func openAccounts(db DB, accounts []Account) int { return db.Accounts.InsertAll(accounts) }

// pay computes the new balances in Go, so that only its lock keeps it from losing another's update.
//
//linq:query
func pay(db DB, t Transfer) error {
	both := db.Accounts.Where(func(a Account) bool { return a.ID == t.Payer || a.ID == t.Payee })
	for _, account := range linq.OrderBy(both, func(a Account) int64 { return a.ID }).ForUpdate().Slice() {
		balance := account.Balance + t.Amount
		if account.ID == t.Payer {
			balance = account.Balance - t.Amount
		}
		if balance < 0 {
			return errNoFunds
		}
		db.Accounts.Where(func(a Account) bool { return a.ID == account.ID }).Update(func(a *Account) { a.Balance = balance })
	}
	db.Transfers.Insert(t)
	return nil
}

//linq:query
func record(db DB, t Transfer) Transfer { return db.Transfers.Insert(t) }

//linq:query
func closeAccount(db DB, id int64) []Account {
	return db.Accounts.Where(func(a Account) bool { return a.ID == id }).DeleteReturning()
}

// books locks the accounts, to wait for any commit whose caller has given up on it.
//
//linq:query
func books(db DB) ([]Account, []Transfer) {
	return linq.OrderBy(db.Accounts, func(a Account) int64 { return a.ID }).ForUpdate().Slice(), db.Transfers.Slice()
}
