// Crud measures generated code beside hand-written database/sql, sqlx, GORM and
// bun. It writes its samples to standard output, for benchstat, and the ratios
// to standard error. It exits with status 1 if the generated code misses a target.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"log"
	"os"
	"regexp"
	"time"

	"github.com/linqvet/linqvet/benchmarks/internal/measure"
	"github.com/linqvet/linqvet/benchmarks/internal/scratch"
)

var (
	engines = flag.String("engines", "sqlite,postgres", "the engines to measure; postgres needs LINQ_POSTGRES_DSN")
	samples = flag.Int("samples", 20, "samples of each case")
	only    = flag.String("run", "", "a regular expression that selects cases, such as OneRow")
)

func main() {
	log.SetFlags(0)
	flag.Parse()
	if err := run(); err != nil {
		log.Fatal(err)
	}
}

func run() error {
	selected, err := regexp.Compile(*only)
	if err != nil {
		return fmt.Errorf("-run: %w", err)
	}
	if *samples < 1 {
		return errors.New("it takes at least 1 sample")
	}
	return scratch.Each(*engines, func(interrupt context.Context, db *scratch.DB) error {
		return measureEngine(interrupt, db, selected)
	})
}

func measureEngine(interrupt context.Context, db *scratch.DB, selected *regexp.Regexp) error {
	customers, orders, events := sampleData()
	if err := load(interrupt, db, customers, orders); err != nil {
		return err
	}
	stores, err := openStores(db)
	if err != nil {
		return err
	}

	ctx := context.WithoutCancel(interrupt) // drivers take a slower path for one that can end
	var missed error
	for _, j := range jobs(events) {
		if !selected.MatchString(j.name) {
			continue
		}
		schedule := measure.Schedule{Samples: *samples, Turns: 25, Turn: 2 * time.Millisecond, Reset: interrupt.Err}
		if j.writes {
			schedule.Reset = func() error { return clearEvents(interrupt, db) }
		}
		var contenders []measure.Contender
		for _, s := range stores {
			n := 0
			contenders = append(contenders, measure.Contender{Name: s.name, Run: func() error {
				n++
				return j.run(ctx, s.store, n)
			}})
		}
		times, err := schedule.Interleave(contenders)
		if err != nil {
			return fmt.Errorf("%s: %w", j.name, err)
		}
		for _, s := range stores {
			if err := times[s.name].Print(os.Stdout, fmt.Sprintf("%s/engine=%s/by=%s", j.name, db.Engine, s.name)); err != nil {
				return err
			}
		}
		missed = errors.Join(missed, report(db.Engine, j, stores[1:], times))
	}
	return missed
}

func clearEvents(ctx context.Context, db *scratch.DB) error {
	text := "DELETE FROM events"
	if db.Engine == scratch.Postgres {
		text = "TRUNCATE events"
	}
	_, err := db.ExecContext(ctx, text)
	return err
}

// report prints our time over each peer's, and returns the targets that are
// missed. A ratio whose interval holds its limit is a tie, and shown as one.
func report(engine string, j job, peers []namedStore, times map[string]measure.Samples) (missed error) {
	line := fmt.Sprintf("%-8s %-11s %10v", engine, j.name, times[ours].Median())
	for _, peer := range peers {
		ratio := times[ours].Over(times[peer.name])
		limit := 1.0
		if peer.name == plain && engine == scratch.SQLite && j.maxOfPlain > 0 {
			limit = j.maxOfPlain
		}
		line += fmt.Sprintf("  %s %v", peer.name, ratio)
		if ratio.Low > limit {
			missed = errors.Join(missed, fmt.Errorf("%s takes %v of the time of %s, above %v", j.name, ratio, peer.name, limit))
		} else if ratio.High > limit {
			line += " tie"
		}
	}
	log.Print(line)
	return missed
}
