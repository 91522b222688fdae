package concurrency

import "github.com/linqvet/linqvet/linq"

// A Counter counts by name.
type Counter struct {
	Name string `db:",key"`
	Hits int64
}

func counterName(c Counter) string { return c.Name }

//linq:query
func increment(db DB, by []Counter) []Counter {
	return linq.Merge(db.Counters, by, counterName, func(stored *Counter, proposed Counter) { stored.Hits += proposed.Hits })
}

//linq:query
func createCounters(db DB, counters []Counter) []Counter {
	return linq.InsertNew(db.Counters, counters, counterName)
}

//linq:query
func allCounters(db DB) linq.Query[Counter] { return db.Counters }

// A Lease makes its holder the leader, until a tick of the clock.
type Lease struct {
	Name    string `db:",key"`
	Holder  int
	Expires int64
}

// elect returns the lease, which holder has if it was free at the tick now.
//
//linq:query
func elect(db DB, holder int, now int64) Lease {
	wanted := []Lease{{Name: "leader", Holder: holder, Expires: now + 1}}
	return linq.Merge(db.Leases, wanted, func(l Lease) string { return l.Name }, func(stored *Lease, proposed Lease) {
		if stored.Expires <= now {
			*stored = proposed
		}
	})[0]
}
