package corpus

import (
	"errors"
	"slices"
	"testing"

	"github.com/linqvet/linqvet/internal/test/testdb"
	"github.com/linqvet/linqvet/linq/linqrt"
)

func TestRefusedTransferKeepsTheCallersOtherWrites(t *testing.T) {
	db := open(t, awkward)
	connect := map[testdb.Engine]func(linqrt.Conn, ...linqrt.Option) *Queries{
		testdb.SQLite: NewSQLite, testdb.Postgres: NewPostgres, testdb.MySQL: NewMySQL,
	}
	ctx, queries := t.Context(), connect[db.Engine](db.DB.DB)
	tx, err := db.BeginTx(ctx, nil)
	if err != nil {
		t.Fatal(err)
	}
	defer tx.Rollback()
	for _, step := range []struct {
		amount int64
		want   error
	}{{100, nil}, {51, errFunds}, {50, nil}} {
		if _, err := queries.WithTx(tx).Transfer(ctx, 1, 2, step.amount); !errors.Is(err, step.want) {
			t.Fatalf("transfer of %d: got %v, want %v", step.amount, err, step.want)
		}
	}
	if err := tx.Commit(); err != nil {
		t.Fatal(err)
	}
	after, err := queries.Contents(ctx)
	if err != nil {
		t.Fatal(err)
	}
	for _, want := range []Account{{1, "ann", -50, 50}, {2, "bo", 170, 5}} {
		if !slices.Contains(after.Accounts, want) {
			t.Errorf("got %v, want %v among them", after.Accounts, want)
		}
	}
}
