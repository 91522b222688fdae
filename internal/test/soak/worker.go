package soak

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"time"

	"github.com/linqvet/linqvet/linq"
)

const accounts = 16

// A worker makes one call after another, and remembers what it was told.
type worker struct {
	id     int64
	q      *Queries
	random *rand.Rand

	calls         int64
	writes        []write
	hits, unknown int64 // lone writes that succeeded, and that may have
}

// A write is a call that inserts entries.
type write struct {
	origin  int64
	entries int
	err     error
}

// A wrongResult is a failure that no disturbance excuses.
type wrongResult struct{ error }

// work calls until stop is closed, and returns the errors. With isImpatient, some contexts end early.
func (w *worker) work(stop <-chan struct{}, isImpatient bool) (failures []error) {
	for {
		patience := time.Minute
		if isImpatient && w.random.IntN(4) == 0 {
			patience = time.Duration(w.random.IntN(3000)) * time.Microsecond
		}
		ctx, cancel := context.WithTimeout(context.Background(), patience)
		if err := w.call(ctx); err != nil {
			failures = append(failures, err)
		}
		cancel()
		select {
		case <-stop:
			return failures
		default:
		}
	}
}

func (w *worker) call(ctx context.Context) error {
	w.calls++
	switch n := w.random.IntN(200); {
	case n < 1:
		return w.write(ctx, w.q.Archive, make([]Entry, 120))
	case n < 30:
		return w.write(ctx, w.q.Post, w.transfer())
	case n < 60:
		return w.write(ctx, w.q.PostByHand, w.transfer())
	case n < 100:
		return w.hit(ctx)
	case n < 150:
		return w.stream(ctx)
	}
	total, err := w.q.Total(ctx)
	if total != 0 {
		return wrongResult{fmt.Errorf("the balances add up to %d", total)}
	}
	return err
}

// transfer returns two entries that cancel out, in the order of their accounts.
func (w *worker) transfer() []Entry {
	first := w.random.Int64N(accounts - 1)
	second := first + 1 + w.random.Int64N(accounts-1-first)
	amount := 1 + w.random.Int64N(100)
	return []Entry{{Account: first, Amount: amount}, {Account: second, Amount: -amount}}
}

func (w *worker) write(ctx context.Context, method func(context.Context, []Entry) error, entries []Entry) error {
	origin := w.calls*workers + w.id
	for i := range entries {
		entries[i].Origin = origin
		entries[i].Memo = memoOf(origin)
	}
	err := method(ctx, entries)
	w.writes = append(w.writes, write{origin: origin, entries: len(entries), err: err})
	return err
}

func memoOf(origin int64) string { return fmt.Sprint("call\t", origin) }

func (w *worker) hit(ctx context.Context) error {
	err := w.q.Hit(ctx, w.id)
	if err == nil {
		w.hits++
	} else if errors.Is(err, linq.ErrCommitUnknown) {
		w.unknown++
	}
	return err
}

func (w *worker) stream(ctx context.Context) error {
	account := w.random.Int64N(accounts)
	for e, err := range w.q.EntriesOfSeq(ctx, account) {
		switch {
		case err != nil:
			return err
		case e.Account != account || e.Memo != memoOf(e.Origin):
			return wrongResult{fmt.Errorf("account %d has the entry %v", account, e)}
		case w.random.IntN(100) == 0:
			return nil
		}
	}
	return nil
}
