package search

import (
	"os"
	"slices"
	"testing"

	"github.com/linqvet/linqvet/internal/test/testdb"
)

func TestFind(t *testing.T) {
	t.Run("memory", func(t *testing.T) { testFind(t, NewMemory(Blog{})) })
	t.Run("sqlite", func(t *testing.T) { testFind(t, NewSQLite(created(t, testdb.SQLite).DB)) })
	t.Run("postgres", func(t *testing.T) { testFind(t, NewPostgres(created(t, testdb.Postgres).DB)) })
}

func created(t *testing.T, engine testdb.Engine) *testdb.DB {
	db := testdb.New(t, engine)
	script, err := os.ReadFile(string(engine) + ".sql")
	if err != nil {
		t.Fatal(err)
	}
	if _, err := db.ExecContext(t.Context(), string(script)); err != nil {
		t.Fatal(err)
	}
	return db
}

func testFind(t *testing.T, q Querier) {
	err := q.Publish(t.Context(), []Article{
		{Author: "editor", Body: "Windows over rows"},
		{Author: "guest", Body: "rows of a tree"},
		{Author: "editor", Body: "a tree of Rows"},
		{Author: "guest", Body: "arrows"},
	})
	if err != nil {
		t.Fatal(err)
	}
	for _, tt := range []struct {
		words, author string
		want          []int64
	}{
		{words: "rows", want: []int64{3, 2, 1}},
		{words: "TREE rows", want: []int64{3, 2}},
		{words: "tree", author: "guest", want: []int64{2}},
		{words: "forest' OR ''='"},
	} {
		found, err := q.Find(t.Context(), tt.words, tt.author)
		var ids []int64
		for _, article := range found {
			ids = append(ids, article.ID)
		}
		if err != nil || !slices.Equal(ids, tt.want) {
			t.Errorf("Find(%q, %q) = %v, %v; want %v", tt.words, tt.author, ids, err, tt.want)
		}
	}
}
