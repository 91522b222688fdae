package main

import (
	"context"
	"fmt"
	"log"
	"runtime"

	"github.com/linqvet/linqvet/benchmarks/internal/scratch"
)

const (
	streamCount = 1_000_000
	// maxGrowth is less than a byte a row, so that nothing can be kept for each.
	maxGrowth = 512 << 10
)

// measureStream reports by how much the live heap grows while a million rows are streamed.
func measureStream(ctx context.Context, db *scratch.DB) error {
	if err := clearEvents(ctx, db); err != nil {
		return err
	}
	_, err := db.ExecContext(ctx, fmt.Sprintf(`INSERT INTO events
WITH RECURSIVE numbers (n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM numbers WHERE n < %d)
SELECT n, 'visit', 'some detail', n FROM numbers`, streamCount))
	if err != nil {
		return err
	}
	before := liveHeap()
	var growth int64
	count := 0
	for _, err := range openGenerated(db).FirstEventsSeq(ctx, streamCount) {
		if err != nil {
			return err
		}
		count++
		if count%(streamCount/10) == 0 {
			growth = max(growth, liveHeap()-before)
		}
	}
	log.Printf("%-8s %-11s %d rows, and at most %d kB more of live heap", db.Engine, "Stream", count, growth>>10)
	if count != streamCount || growth > maxGrowth {
		return fmt.Errorf("streaming %d rows took %d bytes", count, growth)
	}
	return nil
}

func liveHeap() int64 {
	runtime.GC()
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	return int64(stats.HeapAlloc)
}
