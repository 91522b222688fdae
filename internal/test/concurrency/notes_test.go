package concurrency

import (
	"context"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/linqvet/linqvet/internal/test/testdb"
	"github.com/linqvet/linqvet/linq"
	"github.com/linqvet/linqvet/linq/linqrt"
)

func TestTheDatabaseFillsInARow(t *testing.T) {
	test := func(t *testing.T, q *Queries) {
		ctx := t.Context()
		made := time.Date(2020, 1, 2, 3, 4, 5, 0, time.UTC)
		notes := must(q.AddNotes(ctx, []Note{{Body: "a"}, {Body: "bb", Made: made, Length: 9}, {Body: "ccc", Token: "mine"}}))(t)
		if !slices.Equal(notes, must(q.AllNotes(ctx))(t)) {
			t.Errorf("it returned %v, which is not what it stored", notes)
		}
		isFilled := len(notes[0].Token) >= 32 && notes[0].Made.After(made) && notes[1].Length == 2
		if !isFilled || !notes[1].Made.Equal(made) || notes[2].Token != "mine" {
			t.Errorf("got %v", notes)
		}
		for _, id := range []int64{0, notes[0].ID} {
			want := Note{ID: notes[0].ID, Body: "four", Token: "new", Made: made, Length: 4}
			got := must(q.ReplaceNote(ctx, want.ID, Note{ID: id, Body: want.Body, Token: want.Token, Made: made}))(t)
			if !slices.Equal(got, []Note{want}) {
				t.Errorf("got %v, want %v", got, want)
			}
		}
	}
	onEngines(t, func(t *testing.T, db *database) { test(t, db.q) })
	t.Run("without RETURNING", func(t *testing.T) {
		db := open(t, testdb.MySQL)
		test(t, db.on(testdb.AsMySQL{DB: db.DB.DB}))
	})
}

func TestManyRowsAreOneStatementOrAllOrNothing(t *testing.T) {
	onEngines(t, func(t *testing.T, db *database) {
		ctx := t.Context()
		inserts := 0
		q := db.on(db.DB.DB, linqrt.WithHook(func(_ context.Context, e linqrt.Event) func(error) {
			if strings.Contains(e.SQL, "INSERT") {
				inserts++
			}
			return nil
		}))
		counters := make([]Counter, 40_000)
		for i := range counters {
			counters[i] = Counter{Name: strconv.Itoa(len(counters) - i), Hits: int64(i)}
		}
		few := counters[:3001]
		if got := must(q.CreateCounters(ctx, few))(t); !slices.Equal(got, few) || inserts != 1 {
			t.Errorf("%d statements have returned %d rows of %d, or not in order", inserts, len(got), len(few))
		}
		merged := must(q.Increment(ctx, counters))(t)
		for i, c := range counters {
			if i < len(few) {
				c.Hits *= 2
			}
			if merged[i] != c {
				t.Fatalf("row %d is %v, want %v", i, merged[i], c)
			}
		}

		notes := make([]Note, 40_000)
		notes[0].Token = "twice"
		notes[len(notes)-1].Token = "twice"
		_, err := q.AddNotes(ctx, notes)
		expectCondition(t, "in the last batch", err, linq.ErrDuplicate)
		if left := must(q.AllNotes(ctx))(t); len(left) != 0 {
			t.Errorf("%d rows are left", len(left))
		}
	})
}

func TestTheCallersRollbackHoldsOnAConnection(t *testing.T) {
	onEngines(t, func(t *testing.T, db *database) {
		db.addTasks()
		ctx := t.Context()
		conn := must(db.Conn(ctx))(t)
		defer func() { _ = conn.Close() }()
		q := db.on(conn)
		write := func() {
			must(q.TakePage(ctx, 1))(t)
			must(q.ClaimUnlocked(ctx, 1, 1))(t)
			must(q.ClaimAfterLooking(ctx, 1, 1))(t)
		}
		must(conn.ExecContext(ctx, "BEGIN"))(t)
		write()
		must(conn.ExecContext(ctx, "ROLLBACK"))(t)
		undone := must(db.q.CountFree(ctx))(t)
		write()
		if kept := must(db.q.CountFree(ctx))(t); undone != taskCount || kept != taskCount-4 {
			t.Errorf("%d tasks are free after the rollback, and %d after the same writes on their own", undone, kept)
		}
	})
}
