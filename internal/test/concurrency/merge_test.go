package concurrency

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"sync"
	"testing"
)

func TestCountersLoseNoIncrement(t *testing.T) {
	onPoolAndInTransactions(t, func(t *testing.T, db *database, call func(func(*Queries) error) error) {
		var mu sync.Mutex
		want := map[string]int64{}
		seen := map[Counter]bool{}
		together(t, func(_ int, random *rand.Rand) error {
			for range 15 {
				by := make([]Counter, 1+random.IntN(3))
				first := random.IntN(4)
				for i := range by { // in one order, as PostgreSQL takes a second to see a deadlock; a name may repeat
					first += random.IntN(2)
					by[i] = Counter{Name: fmt.Sprint("c", first), Hits: 1 + random.Int64N(9)}
				}
				var stored []Counter
				err := call(func(q *Queries) (err error) {
					stored, err = q.Increment(t.Context(), by)
					return err
				})
				if err != nil {
					return err
				}
				mu.Lock()
				for i, c := range stored {
					want[c.Name] += by[i].Hits
					if seen[c] || c.Name != by[i].Name {
						t.Errorf("the increment %v gave %v, which is not its own", by[i], c)
					}
					seen[c] = true
				}
				mu.Unlock()
			}
			return nil
		})
		got := map[string]int64{}
		for _, c := range must(db.q.AllCounters(t.Context()))(t) {
			got[c.Name] = c.Hits
		}
		if len(got) == 0 || !maps.Equal(got, want) {
			t.Errorf("got %v, want %v", got, want)
		}
	})
}

func TestEachNewRowIsReturnedToOneCaller(t *testing.T) {
	onEngines(t, func(t *testing.T, db *database) {
		var creators sync.Map
		together(t, func(worker int, random *rand.Rand) error {
			for round := range 10 {
				var wanted []Counter
				for i := range 1 + random.IntN(3) {
					wanted = append(wanted, Counter{Name: fmt.Sprint(round, "-", i), Hits: int64(worker)})
				}
				created, err := db.q.CreateCounters(t.Context(), wanted)
				if err != nil {
					return err
				}
				for _, c := range created {
					if other, isTaken := creators.LoadOrStore(c.Name, int64(worker)); isTaken {
						return fmt.Errorf("workers %d and %d have both created %s", other, worker, c.Name)
					}
				}
			}
			return nil
		})
		stored := must(db.q.AllCounters(t.Context()))(t)
		for _, c := range stored {
			if creator, _ := creators.Load(c.Name); creator != c.Hits {
				t.Errorf("%v was returned to worker %v", c, creator)
			}
		}
		if len(stored) < 10 {
			t.Errorf("there are only %d rows", len(stored))
		}
	})
}

func TestALeaseHasOneHolder(t *testing.T) {
	onPoolAndInTransactions(t, func(t *testing.T, _ *database, call func(func(*Queries) error) error) {
		for now := range int64(10) {
			var leases [workers + 1]Lease
			together(t, func(worker int, _ *rand.Rand) error {
				return call(func(q *Queries) (err error) {
					leases[worker], err = q.Elect(t.Context(), worker, now)
					return err
				})
			})
			for _, lease := range leases[1:] {
				if lease != leases[1] || lease.Expires != now+1 {
					t.Fatalf("at tick %d the workers were told %v", now, leases[1:])
				}
			}
		}
	})
}
