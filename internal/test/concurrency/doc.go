// Package concurrency runs generated code from many goroutines at once, on each engine.
// It also has the tests of writes that need a second connection, or a particular driver.
//
// The queries are in the files named for their subject, and linq_gen.go is committed.
// All work is drawn from the flag -seed, though the order in which goroutines meet is not.
package concurrency

import "github.com/linqvet/linqvet/linq"

//go:generate go tool linqgen

// DB has the tables of all the tests.
//
//linq:dialect sqlite postgres mysql
//linq:driver pgx
type DB struct {
	Queues    linq.Table[Queue]
	Tasks     linq.Table[Task]
	Counters  linq.Table[Counter]
	Leases    linq.Table[Lease]
	Accounts  linq.Table[Account]
	Transfers linq.Table[Transfer]
	Notes     linq.Table[Note]
}
