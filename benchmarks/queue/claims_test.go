package main

import (
	"errors"
	"testing"
	"time"

	"github.com/linqvet/linqvet/benchmarks/internal/scratch"
)

func TestBothClaimTheOldestJob(t *testing.T) {
	db, err := scratch.Open(scratch.Postgres)
	if errors.Is(err, scratch.ErrNoServer) {
		t.Skip(err)
	} else if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = db.Close() }()
	generated, byHand, err := open(t.Context(), db, 3)
	if err != nil {
		t.Fatal(err)
	}
	now := time.Unix(1000, 0)
	for i, claim := range []claimer{generated, byHand, generated} {
		got, err := claim(t.Context(), now, time.Minute, 1)
		if err != nil || len(got) != 1 || got[0].ID != int64(i+1) || got[0].Attempts != 1 || !got[0].Due.Equal(now.Add(time.Minute)) {
			t.Errorf("claim %d gives %+v, %v", i, got, err)
		}
	}
}
