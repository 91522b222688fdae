package jobs

import (
	"fmt"
	"time"

	"github.com/linqvet/linqvet/linq"
)

// The queries run in memory too, so that this test needs no database.
func Example_lostWorker() {
	db := DB{Jobs: linq.Of[Job]()}
	now := time.Date(2026, 1, 1, 9, 0, 0, 0, time.UTC)
	enqueue(db, []Job{{Name: "invoice", Due: now}})

	first := claim(db, now, time.Minute, 1)
	fmt.Println("during the lease:", len(claim(db, now, time.Minute, 1)))
	second := claim(db, now.Add(time.Hour), time.Minute, 1)
	fmt.Println("finished by the first worker:", finish(db, first[0]))
	fmt.Println("finished by the second:", finish(db, second[0]))
	// Output:
	// during the lease: 0
	// finished by the first worker: false
	// finished by the second: true
}
