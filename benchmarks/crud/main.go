// Crud measures generated code beside that of sqlc, hand-written code, sqlx, GORM and
// bun. It writes its samples to standard output, for benchstat, and the ratios
// to standard error. It exits with status 1 if the generated code misses a target.
package main

import (
	"cmp"
	"context"
	"errors"
	"flag"
	"fmt"
	"log"
	"os"
	"regexp"
	"slices"
	"time"

	"github.com/linqvet/linqvet/benchmarks/internal/measure"
	"github.com/linqvet/linqvet/benchmarks/internal/scratch"
)

var (
	engines = flag.String("engines", "sqlite,pgx,postgres", "the engines to measure; postgres goes through database/sql, and like pgx needs LINQ_POSTGRES_DSN")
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
	peers, err := openPeers(interrupt, db)
	if err != nil {
		return err
	}
	var missed error
	for _, j := range jobs(events) {
		chosen := slices.DeleteFunc(slices.Clone(peers), func(p peer) bool { return j.isFor != nil && !j.isFor(p) })
		if !selected.MatchString(j.name) || len(chosen) < 2 {
			continue
		}
		times, err := measureJob(interrupt, db, j, chosen)
		if err != nil {
			return fmt.Errorf("%s: %w", j.name, err)
		}
		missed = errors.Join(missed, report(db.Engine, j, chosen[1:], times))
	}
	if selected.MatchString("Stream") {
		missed = errors.Join(missed, measureStream(interrupt, db))
	}
	return missed
}

func measureJob(interrupt context.Context, db *scratch.DB, j job, peers []peer) (map[string]measure.Samples, error) {
	schedule := measure.Schedule{Samples: *samples, Turns: cmp.Or(j.turns, 25), Turn: 2 * time.Millisecond, Reset: interrupt.Err}
	if j.writes {
		schedule.Reset = func() error { return clearEvents(interrupt, db) }
	}
	ctx := context.WithoutCancel(interrupt) // drivers take a slower path for one that can end
	var contenders []measure.Contender
	for _, p := range peers {
		n := 0
		contenders = append(contenders, measure.Contender{Name: p.name, Run: func() error {
			n++
			return j.run(ctx, p, n)
		}})
	}
	times, err := schedule.Interleave(contenders)
	if err != nil {
		return nil, err
	}
	for _, p := range peers {
		if err := times[p.name].Print(os.Stdout, fmt.Sprintf("%s/engine=%s/by=%s", j.name, db.Engine, p.name)); err != nil {
			return nil, err
		}
	}
	return times, nil
}

func clearEvents(ctx context.Context, db *scratch.DB) error {
	text := "DELETE FROM events"
	if db.Engine != scratch.SQLite {
		text = "TRUNCATE events"
	}
	_, err := db.ExecContext(ctx, text)
	return err
}

// report prints our time over each peer's, and returns the targets that are
// missed. A ratio whose interval holds its limit is a tie, and shown as one.
func report(engine string, j job, peers []peer, times map[string]measure.Samples) (missed error) {
	line := fmt.Sprintf("%-8s %-11s %10v", engine, j.name, times[ours].Median())
	for _, peer := range peers {
		ratio := times[ours].Over(times[peer.name])
		line += fmt.Sprintf("  %s %v", peer.name, ratio)
		limit, isTarget := j.targets[comparison{engine, peer.name}]
		if !isTarget {
			continue
		}
		if ratio.Low > limit {
			missed = errors.Join(missed, fmt.Errorf("%s takes %v of the time of %s, above %v", j.name, ratio, peer.name, limit))
		} else if ratio.High > limit {
			line += " tie"
		}
	}
	log.Print(line)
	return missed
}
