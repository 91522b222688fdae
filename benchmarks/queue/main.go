// Queue measures the claim of examples/queue beside the hand-written statement, on PostgreSQL.
// It exits with status 1 if the generated code has under 0.95 of the other's throughput.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"log"
	"sync"
	"time"

	"github.com/linqvet/linqvet/benchmarks/internal/measure"
	"github.com/linqvet/linqvet/benchmarks/internal/scratch"
)

var samples = flag.Int("samples", 20, "samples of each case")

const (
	target     = 0.95
	jobCount   = 20_000
	claimsEach = 10 // by each worker, in one run
)

func main() {
	log.SetFlags(0)
	flag.Parse()
	if err := scratch.Each(scratch.Postgres, run); err != nil {
		log.Fatal(err)
	}
}

func run(interrupt context.Context, db *scratch.DB) (missed error) {
	ctx := context.WithoutCancel(interrupt) // drivers take a slower path for one that can end
	generated, byHand, err := open(ctx, db, jobCount)
	if err != nil {
		return err
	}
	for _, workers := range []int{1, 16} {
		db.SetMaxOpenConns(workers)
		db.SetMaxIdleConns(workers)
		schedule := measure.Schedule{Samples: *samples, Turns: 15, Turn: 20 * time.Millisecond, Reset: interrupt.Err}
		times, err := schedule.Interleave([]measure.Contender{
			{Name: "generated", Run: func() error { return drain(ctx, generated, workers) }},
			{Name: "by hand", Run: func() error { return drain(ctx, byHand, workers) }},
		})
		if err != nil {
			return err
		}
		throughput := times["by hand"].Over(times["generated"])
		perSecond := float64(workers*claimsEach) / times["generated"].Median().Seconds()
		log.Printf("%2d workers: %.0f claims a second, %v of the hand-written statement's", workers, perSecond, throughput)
		if throughput.High < target {
			missed = errors.Join(missed, fmt.Errorf("with %d workers the throughput is %v, under %v", workers, throughput, target))
		}
	}
	return missed
}

// drain has each worker claim some jobs. Their lease is zero, so they go to the back of the queue, which never runs dry.
func drain(ctx context.Context, claim claimer, workers int) error {
	var running sync.WaitGroup
	failures := make([]error, workers)
	for i := range workers {
		running.Go(func() {
			for range claimsEach {
				if claimed, err := claim(ctx, time.Now(), 0, 1); len(claimed) != 1 {
					failures[i] = errors.Join(errors.New("no job was claimed"), err)
					return
				}
			}
		})
	}
	running.Wait()
	return errors.Join(failures...)
}
