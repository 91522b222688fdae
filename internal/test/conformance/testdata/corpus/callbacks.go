package corpus

import (
	"context"
	"errors"
	"fmt"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/linqvet/linqvet/linq"
)

// case ([]int64{1, 2, 99})
//
//linq:query
func inAnErrgroup(db DB, ids []int64) (total int, counts []int, err error) {
	counts = make([]int, len(ids))
	var g errgroup.Group
	g.Go(func() error {
		total = db.Orders.Count()
		return nil
	})
	for i, id := range ids {
		g.Go(func() error {
			counts[i] = db.Orders.Where(func(o Order) bool { return o.CustomerID == id }).Count()
			return nil
		})
	}
	err = g.Wait()
	return total, counts, err
}

//linq:query
func inAWaitGroup(db DB) Pair[int, int] {
	var both Pair[int, int]
	var wg sync.WaitGroup
	wg.Go(func() { both.A = db.Orders.Count() })
	wg.Add(1)
	go func() {
		defer wg.Done()
		both.B = db.Customers.Count()
	}()
	wg.Wait()
	return both
}

func retry(times int, f func() error) (err error) {
	for range times {
		if err = f(); err == nil {
			break
		}
	}
	return err
}

// case (3)
// case (1)
//
//linq:query
func retriedWrites(db DB, times int) (int, error) {
	err := retry(times, func() error {
		db.Accounts.Update(func(a *Account) { a.Balance -= 15 })
		if db.Accounts.Where(func(a Account) bool { return a.Balance < 0 }).Any() {
			return nil
		}
		return errors.New("nobody is in debt")
	})
	return db.Accounts.Count(), err
}

func logVoid(db DB, n int) { db.Voids.Insert(Void{N: n}) }

// case (1)
// case (7)
//
//linq:query
func deferredWrites(db DB, id int64) (deleted int) {
	defer logVoid(db, deleted)
	defer func() { db.Voids.Insert(Void{N: deleted + db.Accounts.Count()}) }()
	defer db.Numbers.Where(func(n Number) bool { return n.ID > 3 }).Delete()
	return db.Accounts.Where(func(a Account) bool { return a.ID == id }).Delete()
}

func tracedCount(db DB, trace *[]string, least int) (n int, err error) {
	*trace = append(*trace, "begin")
	defer func() {
		if r := recover(); r != nil {
			err = fmt.Errorf("recovered: %v", r)
		}
		*trace = append(*trace, fmt.Sprint("end ", n))
		n *= 2
	}()
	if least < 0 {
		panic("negative")
	}
	if least == 0 {
		return db.Orders.Count(), nil
	}
	return db.Orders.Where(func(o Order) bool { return o.Qty >= least }).Count(), nil
}

func lockedOrders(db DB, mu *sync.Mutex, least *int) linq.Query[Order] {
	mu.Lock()
	defer mu.Unlock()
	if least == nil {
		return db.Orders
	}
	bound := *least
	return db.Orders.Where(func(o Order) bool { return o.Qty >= bound })
}

// case (new([]string{}), 2)
// case (new([]string{}), 0)
// case (new([]string{}), -1)
//
//linq:query
func deferInAHelper(db DB, trace *[]string, least int) (int, string, int) {
	n, err := tracedCount(db, trace, least)
	*trace = append(*trace, "after")
	var mu sync.Mutex
	return n, fmt.Sprint(err), lockedOrders(db, &mu, &least).Count()
}

// case (false)
// case (true)
//
//linq:query
func selectsOnAContext(db DB, cancels bool) (sum int, err error) {
	work, cancel := context.WithCancel(context.Background())
	defer cancel()
	ids := make(chan int64, 3)
	for id := range int64(3) {
		ids <- id
	}
	close(ids)
	for {
		select {
		case <-work.Done():
			return sum, work.Err()
		default:
		}
		select {
		case id, ok := <-ids:
			if !ok {
				return sum, nil
			}
			if id == 0 {
				break
			}
			sum += db.Orders.Where(func(o Order) bool { return o.CustomerID == id }).Count()
		case <-work.Done():
		}
		if cancels && sum > 0 {
			cancel()
		}
	}
}

// What follows passes go vet as it is written, and must still do so once its constants are inlined.

func countAndLog(db DB, lines *[]string, format string, args ...any) int {
	*lines = append(*lines, fmt.Sprintf(format, args...))
	return db.Orders.Count()
}

func countUnless(db DB, n, low, high int, label string) int {
	if n == low || n == high || low != high && low > high {
		return 0
	}
	if fmt.Sprintf("%d%s", low, label) == label {
		n = n * low / high
	}
	return db.Orders.Count() + n
}

// case (new([]string{}), 2)
//
//linq:query
func inlinedConstantsPassVet(db DB, lines *[]string, n int) int {
	return countAndLog(db, lines, "none") + countAndLog(db, lines, fmt.Sprint(n)+"%d", n) + countUnless(db, n, 1, 1, "") + countUnless(db, n, n, n, "a")
}
