package main

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"time"

	"github.com/linqvet/linqvet/benchmarks/internal/scratch"
	"github.com/linqvet/linqvet/examples/queue/jobs"
)

// A claimer leases up to n jobs.
type claimer func(ctx context.Context, now time.Time, lease time.Duration, n int) ([]jobs.Job, error)

const claimSQL = `WITH next AS (
  SELECT id FROM jobs WHERE state = 'pending' AND due <= $1 ORDER BY due LIMIT $2 FOR UPDATE SKIP LOCKED
)
UPDATE jobs SET due = $3, attempts = attempts + 1 FROM next WHERE jobs.id = next.id
RETURNING jobs.id, name, payload, state, due, attempts, max_attempts, last_error`

// open fills db with so many jobs, all due, and returns the two ways to claim them.
func open(ctx context.Context, db *scratch.DB, count int) (generated, byHand claimer, err error) {
	if _, err := db.ExecContext(ctx, jobs.PostgresDDL); err != nil {
		return nil, nil, err
	}
	batch := make([]jobs.Job, count)
	for i := range batch {
		batch[i] = jobs.Job{Name: fmt.Sprint(i), Payload: "payload", Due: time.Unix(int64(i), 0)}
	}
	q := jobs.NewPostgres(db.DB)
	if _, err := q.Enqueue(ctx, batch); err != nil {
		return nil, nil, err
	}
	if _, err := db.ExecContext(ctx, "ANALYZE jobs"); err != nil {
		return nil, nil, err
	}
	prepared, err := db.PrepareContext(ctx, claimSQL)
	return q.Claim, handWritten{prepared}.claim, err
}

type handWritten struct{ *sql.Stmt }

func (h handWritten) claim(ctx context.Context, now time.Time, lease time.Duration, n int) (claimed []jobs.Job, err error) {
	rows, err := h.QueryContext(ctx, now, n, now.Add(lease))
	if err != nil {
		return nil, err
	}
	defer func() { err = errors.Join(err, rows.Close()) }()
	for rows.Next() {
		var j jobs.Job
		if err := rows.Scan(&j.ID, &j.Name, &j.Payload, &j.State, &j.Due, &j.Attempts, &j.MaxAttempts, &j.LastError); err != nil {
			return nil, err
		}
		claimed = append(claimed, j)
	}
	return claimed, rows.Err()
}
