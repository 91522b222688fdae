// Package jobs is a job queue in one table. Any number of workers may share it.
//
// A claim leases a job: it moves the job's due time ahead, so that nobody else gets it.
// If the worker dies, the lease runs out, and the job is due again.
package jobs

import (
	_ "embed"
	"time"

	"github.com/linqvet/linqvet/linq"
)

//go:generate go tool linqgen

// The DDL for each engine.
var (
	//go:embed sqlite.sql
	SQLiteDDL string
	//go:embed postgres.sql
	PostgresDDL string
)

// DB is the database.
//
//linq:dialect postgres sqlite
type DB struct {
	Jobs linq.Table[Job]
}

// A State says whether a job is still to be done.
type State string

// The states.
const (
	Pending State = "pending"
	Done    State = "done"
	Failed  State = "failed"
)

// A Job is a piece of work.
type Job struct {
	ID          int64  `db:",key,auto"`
	Name        string // unique, so that a job is enqueued once
	Payload     string
	State       State `db:",default"`
	Due         time.Time
	Attempts    int64
	MaxAttempts int64 `db:",default"`
	LastError   *string
}

// Defaults stands in for the database's defaults, where the queries run in memory.
func (j *Job) Defaults() {
	j.State = Pending
	j.MaxAttempts = 3
}

// enqueue adds the jobs whose names are new, and returns them.
//
//linq:query
func enqueue(db DB, jobs []Job) []Job {
	return linq.InsertNew(db.Jobs, jobs, func(j Job) string { return j.Name })
}

// claim leases up to n of the jobs that have been due the longest.
//
//linq:query
func claim(db DB, now time.Time, lease time.Duration, n int) []Job {
	due := db.Jobs.Where(func(j Job) bool { return j.State == Pending && !j.Due.After(now) })
	oldest := linq.OrderBy(due, func(j Job) time.Time { return j.Due }).Take(n)
	return oldest.SkipLocked().UpdateReturning(func(j *Job) {
		j.Due = now.Add(lease)
		j.Attempts++
	})
}

// held returns the job, unless its lease has run out and another worker has claimed it.
func held(db DB, job Job) linq.Query[Job] {
	return db.Jobs.Where(func(j Job) bool { return j.ID == job.ID && j.Attempts == job.Attempts })
}

// finish marks a claimed job as done, and reports whether it was still held.
//
//linq:query
func finish(db DB, job Job) bool {
	return held(db, job).Update(func(j *Job) { j.State = Done }) == 1
}

// retry gives a claimed job back, or gives up on it after its last attempt.
//
//linq:query
func retry(db DB, job Job, at time.Time, reason string) bool {
	return held(db, job).Update(func(j *Job) {
		j.Due = at
		j.LastError = &reason
		if j.Attempts >= j.MaxAttempts {
			j.State = Failed
		}
	}) == 1
}

// count returns the number of jobs in a state.
//
//linq:query
func count(db DB, state State) int {
	return db.Jobs.Where(func(j Job) bool { return j.State == state }).Count()
}
