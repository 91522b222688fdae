package linq_test

import (
	"sync"
	"testing"

	"github.com/linqvet/linqvet/linq"
)

// The tests of the generated NewMemory compare it with databases. This one is here for the race detector.
func TestMemoryHidesHalfATransfer(t *testing.T) {
	type account struct{ ID, Balance int }
	type bank struct{ Accounts linq.Table[account] }
	add := func(db bank, id, amount int) {
		db.Accounts.Where(func(a account) bool { return a.ID == id }).Update(func(a *account) { a.Balance += amount })
	}
	transfer := func(db bank) error {
		add(db, 1, -1)
		add(db, 2, 1)
		return nil
	}
	audit := func(db bank) error {
		if total := linq.Sum(db.Accounts, func(a account) int { return a.Balance }); total != 0 {
			t.Errorf("the accounts add up to %d", total)
		}
		return nil
	}

	memory := linq.NewMemory(bank{linq.Of(account{ID: 1}, account{ID: 2})})
	var clients sync.WaitGroup
	for range 8 {
		clients.Go(func() {
			for range 200 {
				if err := memory.Write(t.Context(), "transfer", transfer); err != nil {
					t.Error(err)
				}
				if err := memory.Read(t.Context(), "audit", audit); err != nil {
					t.Error(err)
				}
			}
		})
	}
	clients.Wait()
}
