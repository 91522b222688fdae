package soak

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"math/rand/v2"
	"runtime"
	"sync"
	"testing"
	"time"

	"github.com/linqvet/linqvet/internal/test/conformance/oracle"
	"github.com/linqvet/linqvet/internal/test/testdb"
	"github.com/linqvet/linqvet/linq/linqrt"
)

const (
	workers  = 12
	poolSize = 6
)

// Options say how to soak.
type Options struct {
	Engine   testdb.Engine
	Driver   string // as for [oracle.Connect]
	Settings []string
	Period   time.Duration // the least length of each
	Seed     uint64
}

// A run is one soak.
type run struct {
	*testing.T
	Options
	engine
	admin   *sql.DB
	client  oracle.Client
	q       *Queries
	workers []*worker
	random  *rand.Rand // for the disturbances

	migrated, killed int
}

// Run soaks one driver. Nothing else in the process may start goroutines meanwhile.
func Run(t *testing.T, o Options) {
	r := &run{T: t, Options: o, engine: engines[o.Engine], random: rand.New(rand.NewPCG(o.Seed, workers))}
	dsn := r.create()
	goroutines := runtime.NumGoroutine()
	r.connect(dsn)

	r.expectNone("while migrating", r.during(false, r.migrate))
	storm := r.during(true, func() {
		r.migrate()
		r.killOne()
	})
	recovery := r.during(false, func() {})
	r.expectNone("in the calm", r.during(false, func() {}))
	if len(storm) == 0 || len(recovery) > poolSize || r.migrated == 0 {
		t.Errorf("after %d migrations, %d calls failed in the storm, and these after it: %v", r.migrated, len(storm), recovery)
	}
	calls := r.audit()
	t.Logf("%d calls, %d migrations, %d kills; %d failures in the storm, %d in recovery", calls, r.migrated, r.killed, len(storm), len(recovery))

	r.must(r.q.Close())
	r.eventuallyZero("connections in use", r.inUse)
	r.eventuallyZero("prepared statements", r.preparedStatements)
	r.client.Close()
	r.eventuallyZero("sessions on the server", func() int { return len(r.sessionIDs()) })
	r.eventuallyZero("new goroutines", func() int { return max(runtime.NumGoroutine()-goroutines, 0) })
}

func (r *run) must(err error) {
	r.Helper()
	if err != nil {
		r.Fatal(err)
	}
}

// create makes the tables, and returns the DSN for the pool under test.
func (r *run) create() (dsn string) {
	db := testdb.New(r.T, r.Engine)
	dsn = db.DSNWith(r.Settings...)
	switch r.Engine {
	case testdb.SQLite: // two copies of SQLite in one process would not see each other's locks
		var err error
		db.DB, err = sql.Open(r.Driver, dsn)
		r.must(err)
		r.Cleanup(func() { r.must(db.Close()) })
	case testdb.Postgres:
		var name string
		r.must(db.QueryRow("SELECT current_schema()").Scan(&name))
		settings := append([]string{"application_name=" + name, "synchronous_commit=off"}, r.Settings...)
		if r.Driver == oracle.NativePgx {
			settings = append(settings, fmt.Sprint("pool_max_conns=", poolSize))
		}
		dsn = db.DSNWith(settings...)
	}
	r.admin = db.DB
	r.admin.SetMaxOpenConns(1) // so the one that kills is never a victim
	db.Script(r.T, r.setup+schema)
	return dsn
}

func (r *run) connect(dsn string) {
	var err error
	r.client, err = oracle.Connect(r.Driver, dsn)
	r.must(err)
	r.Cleanup(r.client.Close)
	// The workers never pause, so one can lose to the others more often than a real caller would.
	patient := linqrt.WithRetries(1000)
	if pool := r.client.SQL; pool != nil {
		pool.SetMaxOpenConns(poolSize)
		pool.SetMaxIdleConns(poolSize)
		r.q = constructors[r.Engine](pool, patient)
	} else {
		r.q = NewPgx(r.client.Pgx, patient)
	}

	var all []Account
	for id := range int64(accounts) {
		all = append(all, Account{ID: id})
	}
	var tallies []Tally
	for id := range int64(workers) {
		tallies = append(tallies, Tally{Worker: id})
		r.workers = append(r.workers, &worker{id: id, q: r.q, random: rand.New(rand.NewPCG(r.Seed, uint64(id)))})
	}
	r.must(r.q.Fill(r.Context(), all, tallies))
}

var constructors = map[testdb.Engine]func(linqrt.Conn, ...linqrt.Option) *Queries{
	testdb.SQLite: NewSQLite, testdb.Postgres: NewPostgres, testdb.MySQL: NewMySQL,
}

// during lets the workers work for one period, disturbs them again and again, and returns their errors.
func (r *run) during(isImpatient bool, disturb func()) (failures []error) {
	const leastRounds = 4
	stop := make(chan struct{})
	var running sync.WaitGroup
	var mu sync.Mutex
	for _, w := range r.workers {
		running.Go(func() {
			own := w.work(stop, isImpatient)
			mu.Lock()
			defer mu.Unlock()
			failures = append(failures, own...)
		})
	}
	end := time.Now().Add(r.Period)
	for round := 0; round < leastRounds || time.Now().Before(end); round++ {
		time.Sleep(min(r.Period/leastRounds, 200*time.Millisecond))
		disturb()
	}
	close(stop)
	running.Wait()
	for _, err := range failures {
		if _, isWrong := errors.AsType[wrongResult](err); isWrong {
			r.Error(err)
		}
	}
	return failures
}

func (r *run) expectNone(when string, failures []error) {
	if len(failures) > 0 {
		r.Errorf("%d calls failed %s, with -seed %d; the first: %v", len(failures), when, r.Seed, failures[0])
	}
}

// migrate runs the next migration, unless it loses a deadlock or finds SQLite busy.
func (r *run) migrate() {
	if _, err := r.admin.ExecContext(context.Background(), r.migrations[r.migrated%len(r.migrations)]); err == nil {
		r.migrated++
	}
}

func (r *run) killOne() {
	if ids := r.sessionIDs(); len(ids) > 0 {
		_, _ = r.admin.Exec(fmt.Sprintf(r.kill, ids[r.random.IntN(len(ids))])) // it may have ended meanwhile
		r.killed++
	}
}

func (r *run) sessionIDs() (ids []int64) {
	if r.sessions == "" {
		return nil
	}
	rows, err := r.admin.Query(r.sessions)
	r.must(err)
	defer func() { r.must(rows.Close()) }()
	for rows.Next() {
		var id int64
		r.must(rows.Scan(&id))
		ids = append(ids, id)
	}
	r.must(rows.Err())
	return ids
}
