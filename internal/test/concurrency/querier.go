package concurrency

import (
	"context"

	"github.com/linqvet/linqvet/linq"
)

// deposit calls meanwhile between its two writes.
//
//linq:query
func deposit(ctx context.Context, db DB, t Transfer, meanwhile func(context.Context) error) error {
	db.Accounts.Where(func(a Account) bool { return a.ID == t.Payee }).Update(func(a *Account) { a.Balance += t.Amount })
	if err := meanwhile(ctx); err != nil {
		return err
	}
	db.Transfers.Insert(t)
	return nil
}

//linq:query
func balances(db DB) linq.Query[int64] {
	inOrder := linq.OrderBy(db.Accounts, func(a Account) int64 { return a.ID })
	return linq.Select(inOrder, func(a Account) int64 { return a.Balance })
}
