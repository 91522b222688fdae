package main

import (
	"strings"
	"testing"

	"github.com/linqvet/linqvet/internal/test/testdb"
)

func TestOnSQLite(t *testing.T) { expectRun(t, "", "100 jobs enqueued: 99 done, 1 failed\n") }

func TestOnPostgreSQL(t *testing.T) {
	db := testdb.New(t, testdb.Postgres)
	expectRun(t, db.DSN, "100 jobs enqueued: 99 done, 1 failed\n")
	expectRun(t, db.DSN, "0 jobs enqueued: 99 done, 1 failed\n")
}

func expectRun(t *testing.T, dsn, want string) {
	t.Helper()
	var out strings.Builder
	if err := run(t.Context(), dsn, &out); err != nil || out.String() != want {
		t.Errorf("got %q, %v; want %q", out.String(), err, want)
	}
}
