package concurrency

import (
	"context"
	"database/sql"
	"errors"
	"math/rand/v2"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/linqvet/linqvet/internal/test/testdb"
	"github.com/linqvet/linqvet/linq"
	"github.com/linqvet/linqvet/linq/linqrt"
)

const (
	accountCount = 8
	firstBalance = 100
)

func (db *database) openAccounts() {
	accounts := make([]Account, accountCount)
	for i := range accounts {
		accounts[i] = Account{ID: int64(i), Balance: firstBalance}
	}
	must(db.q.OpenAccounts(db.t.Context(), accounts))(db.t)
}

func TestTransfersConserveMoney(t *testing.T) {
	for _, level := range []sql.IsolationLevel{sql.LevelReadCommitted, sql.LevelSerializable} {
		t.Run(level.String(), func(t *testing.T) {
			onEngines(t, func(t *testing.T, db *database) {
				outcomes := db.transfer(db.on(db.DB.DB, linqrt.WithIsolation(level), linqrt.WithRetries(1000)), func(*rand.Rand) time.Duration { return time.Minute })
				for id, err := range outcomes {
					if err != nil && !errors.Is(err, errNoFunds) {
						t.Errorf("transfer %d: %v", id, err)
					}
				}
				db.audit(outcomes)
			})
		})
	}
}

func TestTransfersConserveMoneyWhileConnectionsAreKilled(t *testing.T) {
	onEngines(t, func(t *testing.T, db *database) {
		victims, kill := db.victims()
		var statements atomic.Int64
		now := func(context.Context, linqrt.Event) func(error) {
			if statements.Add(1)%97 != 0 {
				return nil
			}
			return func(error) { kill() }
		}
		// SQLite has no connection to lose, so a call is also cut short by its context.
		outcomes := db.transfer(db.on(victims, linqrt.WithIsolation(sql.LevelReadCommitted), linqrt.WithHook(now)), func(random *rand.Rand) time.Duration {
			if random.IntN(8) == 0 {
				return time.Duration(random.IntN(2000)) * time.Microsecond
			}
			return time.Minute
		})
		broken := 0
		for _, err := range outcomes {
			if err != nil && !errors.Is(err, errNoFunds) {
				broken++
			}
		}
		if broken == 0 {
			t.Error("no transfer was cut short")
		}
		db.audit(outcomes)
	})
}

// victims returns a pool of its own on db, and a function that has the server kill some of its connections.
func (db *database) victims() (pool *sql.DB, kill func()) {
	t := db.t
	var settings []string
	find := ""
	switch db.Engine {
	case testdb.Postgres:
		var schema string
		if err := db.QueryRow("SELECT current_schema()").Scan(&schema); err != nil {
			t.Fatal(err)
		}
		settings = []string{"application_name=" + schema}
		find = "SELECT 'SELECT pg_terminate_backend(' || pid || ')' FROM pg_stat_activity WHERE application_name = current_schema() ORDER BY random() LIMIT 1"
	case testdb.MySQL:
		find = "SELECT CONCAT('KILL ', id) FROM information_schema.processlist WHERE db = DATABASE() AND id <> CONNECTION_ID() ORDER BY RAND() LIMIT 1"
	}
	pool = must(sql.Open(db.Driver, db.DSNWith(settings...)))(t)
	pool.SetMaxIdleConns(workers)
	t.Cleanup(func() { _ = pool.Close() }) // some of its connections are dead
	db.SetMaxOpenConns(1)                  // so the one that kills is never a victim
	return pool, func() {
		for range 4 {
			var command string
			if find != "" && db.QueryRow(find).Scan(&command) == nil {
				_, _ = db.Exec(command) // the connection may have ended meanwhile
			}
		}
	}
}

// transfer has the workers make payments, and returns the outcome of each by its ID.
func (db *database) transfer(q *Queries, timeout func(*rand.Rand) time.Duration) map[int64]error {
	db.openAccounts()
	var mu sync.Mutex
	outcomes := map[int64]error{}
	together(db.t, func(worker int, random *rand.Rand) error {
		for i := range 15 {
			payer := random.Int64N(accountCount)
			payee := (payer + 1 + random.Int64N(accountCount-1)) % accountCount
			payment := Transfer{ID: int64(100*worker + i), Payer: payer, Payee: payee, Amount: 1 + random.Int64N(60)}
			ctx, cancel := context.WithTimeout(db.t.Context(), timeout(random))
			err := q.Pay(ctx, payment)
			cancel()
			mu.Lock()
			outcomes[payment.ID] = err
			mu.Unlock()
		}
		return nil
	})
	return outcomes
}

// audit checks the balances against the ledger, and the ledger against what the callers were told.
func (db *database) audit(outcomes map[int64]error) {
	t := db.t
	accounts, ledger, err := db.on(db.DB.DB, linqrt.WithIsolation(sql.LevelReadCommitted)).Books(t.Context())
	if err != nil || len(accounts) != accountCount || len(ledger) == 0 {
		t.Fatalf("there are %d accounts and %d transfers: %v", len(accounts), len(ledger), err)
	}
	change := map[int64]int64{}
	recorded := map[int64]bool{}
	for _, payment := range ledger {
		change[payment.Payer] -= payment.Amount
		change[payment.Payee] += payment.Amount
		recorded[payment.ID] = true
	}
	for _, account := range accounts {
		if want := firstBalance + change[account.ID]; account.Balance != want || want < 0 {
			t.Errorf("account %d has %d, and by the ledger %d", account.ID, account.Balance, want)
		}
	}
	for id, err := range outcomes {
		if recorded[id] != (err == nil) && !errors.Is(err, linq.ErrCommitUnknown) {
			t.Errorf("transfer %d gave %v, and its being in the ledger is %v", id, err, recorded[id])
		}
	}
}

func TestTheIsolationIsTheCallersChoice(t *testing.T) {
	db := open(t, testdb.Postgres)
	db.openAccounts()
	db.Script(t, "ALTER TABLE transfers ADD isolation text DEFAULT current_setting('transaction_isolation');\n")
	choices := [][]linqrt.Option{nil, {linqrt.WithIsolation(sql.LevelReadCommitted)}, {linqrt.WithIsolation(sql.LevelRepeatableRead)}}
	for i, options := range choices {
		if err := db.on(db.DB.DB, options...).Pay(t.Context(), Transfer{ID: int64(i), Payee: 1}); err != nil {
			t.Fatal(err)
		}
	}
	var got string
	err := db.QueryRow("SELECT string_agg(isolation, ', ' ORDER BY id) FROM transfers").Scan(&got)
	if want := "serializable, read committed, repeatable read"; got != want {
		t.Errorf("got %q, %v; want %q", got, err, want)
	}
}
