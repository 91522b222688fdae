package concurrency

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/linqvet/linqvet/linq"
)

// onQueriers runs one test in memory and on each engine, with two accounts of 100.
func onQueriers(t *testing.T, test func(*testing.T, Querier)) {
	run := func(t *testing.T, q Querier) {
		must(q.OpenAccounts(t.Context(), []Account{{1, 100}, {2, 100}}))(t)
		test(t, q)
	}
	t.Run("memory", func(t *testing.T) { run(t, NewMemory(DB{})) })
	onEngines(t, func(t *testing.T, db *database) { run(t, db.q) })
}

func wantBalances(t *testing.T, q Querier, want ...int64) {
	t.Helper()
	if got := must(q.Balances(t.Context()))(t); !slices.Equal(got, want) {
		t.Errorf("the balances are %v, want %v", got, want)
	}
}

func TestQuerierUndoesACallThatFails(t *testing.T) {
	errOwn := errors.New("the function's own")
	onQueriers(t, func(t *testing.T, q Querier) {
		first := Transfer{ID: 1, Payer: 1, Payee: 2, Amount: 10}
		if err := q.Pay(t.Context(), first); err != nil {
			t.Fatal(err)
		}
		if err := q.Pay(t.Context(), first); !errors.Is(err, linq.ErrDuplicate) || !strings.HasPrefix(err.Error(), "linq: pay: ") {
			t.Errorf("a second transfer with one key: %v", err)
		}
		if stored, err := q.Record(t.Context(), first); !errors.Is(err, linq.ErrDuplicate) || stored != (Transfer{}) {
			t.Errorf("recording it again: %v, %v", stored, err)
		}

		next := Transfer{ID: 2, Payer: 1, Payee: 2, Amount: 5}
		if err := q.Deposit(t.Context(), next, func(context.Context) error { return errOwn }); !errors.Is(err, errOwn) || errors.Unwrap(err) != nil {
			t.Errorf("the function's error came as %v", err)
		}
		ctx, cancel := context.WithCancel(t.Context())
		giveUp := func(context.Context) error {
			cancel()
			return nil
		}
		if err := q.Deposit(ctx, next, giveUp); !errors.Is(err, context.Canceled) {
			t.Errorf("cancelled halfway: %v", err)
		}
		if rows, err := q.Balances(ctx); rows != nil || !errors.Is(err, context.Canceled) {
			t.Errorf("cancelled before: %v, %v", rows, err)
		}
		func() {
			defer func() {
				if got := recover(); got != "the user's" {
					t.Errorf("the panic came as %v", got)
				}
			}()
			_ = q.Deposit(t.Context(), next, func(context.Context) error { panic("the user's") })
		}()
		wantBalances(t, q, 90, 110)
	})
}

func TestQuerierShowsOnlyWhatIsCommitted(t *testing.T) {
	type key struct{}
	onQueriers(t, func(t *testing.T, q Querier) {
		err := q.Deposit(context.WithValue(t.Context(), key{}, "given"), Transfer{ID: 1, Payer: 1, Payee: 2, Amount: 5}, func(ctx context.Context) error {
			if ctx.Value(key{}) != "given" {
				t.Error("the function has not got the method's context")
			}
			wantBalances(t, q, 100, 100)
			return nil
		})
		if err != nil {
			t.Fatal(err)
		}
		wantBalances(t, q, 100, 105)
	})
}

func TestQuerierStreams(t *testing.T) {
	onQueriers(t, func(t *testing.T, q Querier) {
		stream := q.BalancesSeq(t.Context()) // it runs only when it is ranged over, and each time
		must(q.OpenAccounts(t.Context(), []Account{{3, 7}}))(t)
		var seen []int64
		for balance, err := range stream {
			seen = append(seen, must(balance, err)(t))
			must(q.OpenAccounts(t.Context(), []Account{{int64(10 + len(seen)), 0}}))(t)
		}
		for balance, err := range stream {
			seen = append(seen, must(balance, err)(t))
			break
		}
		if want := []int64{100, 100, 7, 100}; !slices.Equal(seen, want) {
			t.Errorf("got %v, want %v", seen, want)
		}
	})
}

func TestMemoryStopsWhenCancelled(t *testing.T) {
	tables := DB{Accounts: linq.Of(Account{1, 100}, Account{2, 100})}
	q := NewMemory(tables)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	var failures []error
	for _, err := range q.BalancesSeq(ctx) {
		failures = append(failures, err)
		cancel()
	}
	if len(failures) != 2 || failures[0] != nil || !errors.Is(failures[1], context.Canceled) {
		t.Errorf("the stream gave %v", failures)
	}

	// A writer waits for one that came through another Querier on the same tables.
	err := q.Deposit(t.Context(), Transfer{ID: 1, Payee: 2}, func(ctx context.Context) error {
		impatient, cancel := context.WithTimeout(ctx, 20*time.Millisecond)
		defer cancel()
		_, err := NewMemory(tables).CloseAccount(impatient, 1)
		return err
	})
	if !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("the second writer: %v", err)
	}
}

func TestMemoryKeepsGoroutinesApart(t *testing.T) {
	q := NewMemory(DB{Accounts: linq.Of(Account{1, 100}, Account{2, 100})})
	together(t, func(worker int, random *rand.Rand) error {
		for i := range 100 {
			payer := 1 + random.Int64N(2)
			err := q.Pay(t.Context(), Transfer{ID: int64(1000*worker + i/2), Payer: payer, Payee: 3 - payer, Amount: random.Int64N(150)})
			if err != nil && !errors.Is(err, errNoFunds) && !errors.Is(err, linq.ErrDuplicate) {
				return err
			}
			accounts, transfers, err := q.Books(t.Context())
			first := int64(100)
			for _, each := range transfers {
				first += each.Amount * (each.Payer - each.Payee)
			}
			if err != nil || accounts[0].Balance != first || accounts[1].Balance != 200-first {
				return fmt.Errorf("the accounts are %v, and the ledger gives the first %d: %w", accounts, first, err)
			}
		}
		return nil
	})
}
