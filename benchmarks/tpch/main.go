// Tpch measures the 22 queries of a TPC-H-derived workload, and twelve analytic ones on its tables,
// as Go lambdas and as hand-written SQL. It first checks that both give the same rows, and exits
// with status 1 if they do not, or if the generated code misses a target.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"log"
	"math"
	"regexp"
	"runtime"
	"time"

	"github.com/linqvet/linqvet/benchmarks/internal/measure"
	"github.com/linqvet/linqvet/benchmarks/internal/scratch"
)

var (
	engines   = flag.String("engines", "sqlite,postgres", "the engines to measure; postgres needs LINQ_POSTGRES_DSN")
	scale     = flag.Float64("scale", 0.1, "the size of the data; at 1 there are six million lines")
	samples   = flag.Int("samples", 11, "samples of each query")
	constants = flag.Bool("constants", false, "put the arguments into the hand-written SQL, in place of binding them")
	only      = flag.String("run", "", "a regular expression that selects queries, such as Q1[45] or A")
)

const seed = 8

// maxMean is the target for the geometric mean of each suite, of generated over hand-written time.
const maxMean = 1.05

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
	if *scale < minScale || *samples < 1 {
		return fmt.Errorf("it takes at least scale %v and 1 sample", minScale)
	}
	return scratch.Each(*engines, func(interrupt context.Context, db *scratch.DB) error {
		return measureEngine(interrupt, db, selected)
	})
}

func measureEngine(interrupt context.Context, db *scratch.DB, selected *regexp.Regexp) error {
	q, err := load(interrupt, db, generate(*scale, seed))
	if err != nil {
		return err
	}
	runtime.GC()
	var missed error
	for _, s := range suites {
		missed = errors.Join(missed, measureSuite(interrupt, db, q, s, selected))
	}
	return missed
}

func measureSuite(interrupt context.Context, db *scratch.DB, q *Queries, s suite, selected *regexp.Regexp) error {
	ctx := context.WithoutCancel(interrupt) // drivers take a slower path for one that can end
	schedule := measure.Schedule{Samples: *samples, Turns: 2, Turn: 20 * time.Millisecond, Reset: interrupt.Err}
	var logs, count float64
	var missed error
	fmt.Printf("%-8s %6s %10s %10s  %s\n", db.Engine, "rows", "by hand", "generated", "ratio (95% interval)")
	for i, p := range s.pairs(ctx, q) {
		name := fmt.Sprint(s.prefix, i+1)
		if !selected.MatchString(name) {
			continue
		}
		stmt, err := prepare(ctx, db, handwritten(s.sql, db.Engine)[i], *constants)
		if err != nil {
			return fmt.Errorf("%s: %w", name, err)
		}
		rows, err := p.compare(ctx, stmt)
		if err != nil {
			return fmt.Errorf("%s: %w", name, err)
		}
		times, err := schedule.Interleave([]measure.Contender{
			{Name: "generated", Run: p.generated},
			{Name: "by hand", Run: func() error { return p.byHand(ctx, stmt) }},
		})
		if err != nil {
			return fmt.Errorf("%s: %w", name, err)
		}
		ours := times["generated"]
		theirs := times["by hand"]
		ratio := ours.Over(theirs)
		fmt.Printf("%-8s %6d %7.1f ms %7.1f ms  %v\n", name, rows, 1e3*theirs.Median().Seconds(), 1e3*ours.Median().Seconds(), ratio)
		logs += math.Log(ratio.Median)
		count++
		if ratio.Median > s.maxRatio {
			missed = errors.Join(missed, fmt.Errorf("%s takes %.2f times as long, above %v", name, ratio.Median, s.maxRatio))
		}
	}
	if count == 0 {
		fmt.Printf("-run selects none of %s1, %[1]s2, …\n\n", s.prefix)
		return nil
	}
	mean := math.Exp(logs / count)
	fmt.Printf("geometric mean %.3f\n\n", mean)
	if mean > maxMean {
		missed = errors.Join(missed, fmt.Errorf("the geometric mean is %.3f, above %v", mean, maxMean))
	}
	return missed
}
