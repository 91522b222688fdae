package concurrency

import (
	"context"
	"fmt"
	"math/rand/v2"
	"sync/atomic"
	"testing"

	"github.com/linqvet/linqvet/internal/test/testdb"
)

const taskCount = 100

func (db *database) addTasks() {
	tasks := make([]Task, taskCount)
	for i := range tasks {
		tasks[i] = Task{ID: int64(i + 1), QueueID: 1}
	}
	must(db.q.AddTasks(db.t.Context(), []Queue{{ID: 1, Open: true}}, tasks))(db.t)
}

// onPoolAndInTransactions gives test each way of calling a method: on the pool, and in a caller's transaction.
func onPoolAndInTransactions(t *testing.T, test func(t *testing.T, db *database, call func(func(*Queries) error) error)) {
	t.Run("pool", func(t *testing.T) {
		onEngines(t, func(t *testing.T, db *database) {
			test(t, db, func(f func(*Queries) error) error { return f(db.q) })
		})
	})
	t.Run("transaction", func(t *testing.T) {
		onEngines(t, func(t *testing.T, db *database) { test(t, db, db.inTransaction) })
	})
}

func TestAQueueHandsOutEachTaskOnce(t *testing.T) {
	claims := []func(*Queries, context.Context, int, int) ([]Task, error){
		(*Queries).ClaimUnlocked, (*Queries).ClaimAfterLooking, (*Queries).ClaimWaiting,
	}
	onPoolAndInTransactions(t, func(t *testing.T, db *database, call func(func(*Queries) error) error) {
		db.addTasks()
		ctx := t.Context()
		var held [taskCount + 1]atomic.Bool
		var handedOut, finished [taskCount + 1]atomic.Int64
		work := func(task Task, worker int, succeeds bool) error {
			handedOut[task.ID].Add(1)
			if held[task.ID].Swap(true) {
				return fmt.Errorf("two workers hold task %d", task.ID)
			}
			if succeeds {
				finished[task.ID].Add(1)
			} else {
				held[task.ID].Store(false)
			}
			n, err := db.q.Settle(ctx, task.ID, worker, succeeds)
			if err == nil && n != 1 {
				err = fmt.Errorf("worker %d has lost task %d", worker, task.ID)
			}
			return err
		}
		together(t, func(worker int, random *rand.Rand) error {
			for {
				claim := claims[random.IntN(len(claims))]
				n := 1 + random.IntN(3)
				var tasks []Task
				err := call(func(q *Queries) (err error) {
					tasks, err = claim(q, ctx, worker, n)
					return err
				})
				if err != nil {
					return err
				}
				for _, task := range tasks {
					if err := work(task, worker, random.IntN(4) > 0); err != nil {
						return err
					}
				}
				if free, err := db.q.CountFree(ctx); err != nil || free == 0 {
					return err
				}
			}
		})
		for _, task := range must(db.q.AllTasks(ctx))(t) {
			if !task.Done || finished[task.ID].Load() != 1 || int64(task.Claims) != handedOut[task.ID].Load() {
				t.Errorf("%+v was handed out %d times, and finished %d times", task, handedOut[task.ID].Load(), finished[task.ID].Load())
			}
		}
	})
}

func TestAWriteWithoutALockCountsEachRowOnce(t *testing.T) {
	takes := []func(*Queries, context.Context, int) (int, error){
		(*Queries).TakePage, (*Queries).TakePageOfOpenQueues, (*Queries).TakeLeast,
	}
	onPoolAndInTransactions(t, func(t *testing.T, db *database, call func(func(*Queries) error) error) {
		db.addTasks()
		ctx := t.Context()
		var taken [workers + 1]int
		var deleted atomic.Int64
		together(t, func(worker int, random *rand.Rand) error {
			for {
				deletes := random.IntN(4) == 0
				take := takes[random.IntN(len(takes))]
				var n int
				err := call(func(q *Queries) (err error) {
					if deletes {
						n, err = q.DeletePage(ctx)
					} else {
						n, err = take(q, ctx, worker)
					}
					return err
				})
				if err != nil {
					return err
				}
				if deletes {
					deleted.Add(int64(n))
				} else {
					taken[worker] += n
				}
				if free, err := db.q.CountFree(ctx); err != nil || free == 0 {
					return err
				}
			}
		})
		left := must(db.q.AllTasks(ctx))(t)
		var held [workers + 1]int
		for _, task := range left {
			held[task.Worker]++
			if task.Claims != 1 {
				t.Errorf("%+v was not claimed once", task)
			}
		}
		if held != taken || len(left)+int(deleted.Load()) != taskCount {
			t.Errorf("the workers counted %v and deleted %d; they hold %v, which is %d", taken, deleted.Load(), held, len(left))
		}
	})
}

// A transaction on MySQL reads a snapshot, and writes the latest rows.
func TestACountSeesWhatItsUpdateDoes(t *testing.T) {
	for _, engine := range []testdb.Engine{testdb.Postgres, testdb.MySQL} {
		t.Run(string(engine), func(t *testing.T) {
			db := open(t, engine)
			ctx := t.Context()
			must(db.q.AddTasks(ctx, nil, []Task{{ID: 1, QueueID: 1}, {ID: 2, QueueID: 1}, {ID: 3, QueueID: 1}}))(t)
			var n int
			err := db.inTransaction(func(q *Queries) (err error) {
				must(q.CountFree(ctx))(t)
				must(db.q.AddTasks(ctx, []Queue{{ID: 1, Open: true}}, nil))(t)
				n, err = q.TakeAllOfOpenQueues(ctx, 1)
				return err
			})
			if free := must(db.q.CountFree(ctx))(t); err != nil || n != 3 || free != 0 {
				t.Errorf("it counted %d and left %d: %v", n, free, err)
			}
		})
	}
}

func TestLocksAreHeldUntilTheTransactionEnds(t *testing.T) {
	for _, engine := range []testdb.Engine{testdb.Postgres, testdb.MySQL} {
		t.Run(string(engine), func(t *testing.T) {
			db := open(t, engine)
			db.addTasks()
			ctx := t.Context()
			tx := must(db.Begin())(t)
			must(db.q.WithTx(tx).ClaimUnlocked(ctx, 1, 2))(t)
			beside := must(db.q.ClaimUnlocked(ctx, 2, 1))(t)
			if err := tx.Rollback(); err != nil {
				t.Fatal(err)
			}
			after := must(db.q.ClaimUnlocked(ctx, 2, 1))(t)
			if len(beside) != 1 || beside[0].ID != 3 || len(after) != 1 || after[0].ID != 1 {
				t.Errorf("it claimed %v beside the transaction, and %v after it", beside, after)
			}
		})
	}
}
