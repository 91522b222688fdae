// Queue enqueues some jobs, and has several workers do them.
//
//	go run ./examples/queue                        on a temporary SQLite file
//	go run ./examples/queue -dsn postgres://…      on PostgreSQL, where it creates the table jobs
package main

import (
	"context"
	"database/sql"
	"errors"
	"flag"
	"fmt"
	"io"
	"log"
	"os"
	"path/filepath"
	"sync"
	"time"

	_ "github.com/jackc/pgx/v5/stdlib"
	_ "github.com/mattn/go-sqlite3"

	"github.com/linqvet/linqvet/examples/queue/jobs"
)

const (
	workers = 4
	lease   = time.Minute
	pause   = 10 * time.Millisecond // before a retry, and between looks at an idle queue
)

func main() {
	dsn := flag.String("dsn", "", "a PostgreSQL database; without it, SQLite is used")
	flag.Parse()
	if err := run(context.Background(), *dsn, os.Stdout); err != nil {
		log.Fatal(err)
	}
}

func run(ctx context.Context, dsn string, out io.Writer) (err error) {
	driver := "pgx"
	ddl := jobs.PostgresDDL
	newQueries := jobs.NewPostgres
	if dsn == "" {
		dir, failure := os.MkdirTemp("", "queue")
		if failure != nil {
			return failure
		}
		defer func() { err = errors.Join(err, os.RemoveAll(dir)) }()
		driver = "sqlite3"
		ddl = jobs.SQLiteDDL
		newQueries = jobs.NewSQLite
		dsn = filepath.Join(dir, "queue.db") + "?_journal=wal"
	}
	db, err := sql.Open(driver, dsn)
	if err != nil {
		return err
	}
	q := newQueries(db)
	defer func() { err = errors.Join(err, q.Close(), db.Close()) }()
	if _, err := db.ExecContext(ctx, ddl); err != nil {
		return err
	}
	return demonstrate(ctx, q, out)
}

func demonstrate(ctx context.Context, q *jobs.Queries, out io.Writer) error {
	var batch []jobs.Job
	for i := range 100 {
		batch = append(batch, jobs.Job{Name: fmt.Sprint("mail-", i), Payload: fmt.Sprintf("user%d@example.com", i), Due: time.Now()})
	}
	batch[13].Payload = "" // this one can never be sent
	added, err := q.Enqueue(ctx, batch)
	if err != nil {
		return err
	}

	var running sync.WaitGroup
	failures := make([]error, workers)
	for i := range workers {
		running.Go(func() { failures[i] = work(ctx, q) })
	}
	running.Wait()

	done, doneErr := q.Count(ctx, jobs.Done)
	failed, failedErr := q.Count(ctx, jobs.Failed)
	if err := errors.Join(append(failures, doneErr, failedErr)...); err != nil {
		return err
	}
	_, err = fmt.Fprintf(out, "%d jobs enqueued: %d done, %d failed\n", len(added), done, failed)
	return err
}

// work does jobs until none is pending.
func work(ctx context.Context, q *jobs.Queries) error {
	for {
		claimed, err := q.Claim(ctx, time.Now(), lease, 1)
		if err != nil {
			return err
		}
		if len(claimed) == 0 {
			if pending, err := q.Count(ctx, jobs.Pending); err != nil || pending == 0 {
				return err
			}
			time.Sleep(pause)
			continue
		}
		job := claimed[0]
		if failure := send(job); failure != nil {
			_, err = q.Retry(ctx, job, time.Now().Add(pause), failure.Error())
		} else {
			_, err = q.Finish(ctx, job)
		}
		if err != nil {
			return err
		}
	}
}

// send stands for the real work. It fails now and then, as real work does.
func send(job jobs.Job) error {
	switch {
	case job.Payload == "":
		return errors.New("there is no address")
	case job.ID%10 == 0 && job.Attempts == 1:
		return errors.New("the mail server is busy")
	}
	return nil
}
