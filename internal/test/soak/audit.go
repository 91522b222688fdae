package soak

import (
	"errors"
	"time"

	"github.com/linqvet/linqvet/linq"
)

// audit checks that nothing was lost or done twice, and returns the number of calls.
func (r *run) audit() (calls int64) {
	accounts, entries, tallies, err := r.q.Contents(r.Context())
	r.must(err)
	sums := map[int64]int64{}
	stored := map[int64]int{}
	for _, e := range entries {
		sums[e.Account] += e.Amount
		stored[e.Origin]++
	}
	for _, a := range accounts {
		if a.Balance != sums[a.ID] {
			r.Errorf("account %d has %d, and by its entries %d", a.ID, a.Balance, sums[a.ID])
		}
	}
	for _, tally := range tallies {
		w := r.workers[tally.Worker]
		calls += w.calls
		if tally.Hits < w.hits || tally.Hits > w.hits+w.unknown {
			r.Errorf("worker %d has %d hits, but was told of %d, and of %d that are unknown", w.id, tally.Hits, w.hits, w.unknown)
		}
		for _, write := range w.writes {
			if !write.explains(stored[write.origin]) {
				r.Errorf("a call for %d entries gave %v, and stored %d", write.entries, write.err, stored[write.origin])
			}
		}
	}
	return calls
}

// explains reports whether what the caller was told fits the number of entries that were stored.
func (w write) explains(stored int) bool {
	switch {
	case w.err == nil:
		return stored == w.entries
	case errors.Is(w.err, linq.ErrCommitUnknown):
		return stored == w.entries || stored == 0
	}
	return stored == 0
}

func (r *run) eventuallyZero(what string, count func() int) {
	const patience = 20 * time.Second
	for end := time.Now().Add(patience); count() != 0; time.Sleep(10 * time.Millisecond) {
		if time.Now().After(end) {
			r.Errorf("%d %s are left", count(), what)
			return
		}
	}
}

func (r *run) inUse() int {
	if r.client.Pgx != nil {
		return int(r.client.Pgx.Stat().AcquiredConns())
	}
	return r.client.SQL.Stats().InUse
}

// preparedStatements asks each connection of the pool.
func (r *run) preparedStatements() (total int) {
	if r.prepared == "" {
		return 0
	}
	var count int
	if r.client.Pgx != nil {
		for _, conn := range r.client.Pgx.AcquireAllIdle(r.Context()) {
			defer conn.Release()
			r.must(conn.QueryRow(r.Context(), r.prepared).Scan(&count))
			total += count
		}
		return total
	}
	for range r.client.SQL.Stats().Idle {
		conn, err := r.client.SQL.Conn(r.Context())
		r.must(err)
		defer func() { r.must(conn.Close()) }() // only at the end, so that the next is another
		r.must(conn.QueryRowContext(r.Context(), r.prepared).Scan(&count))
		total += count
	}
	return total
}
