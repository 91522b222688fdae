//go:build cgo

package schemacheck_test

import (
	"strings"
	"testing"

	"golang.org/x/tools/go/analysis/analysistest"

	"github.com/linqvet/linqvet/analyzers"
	"github.com/linqvet/linqvet/analyzers/sqlpreview"
	"github.com/linqvet/linqvet/internal/test/testdb"
)

// The DDL has an index on author and the database has none, so the plan tells which was asked.
func TestPreviewsUseTheDSNOfSchemacheck(t *testing.T) {
	db := testdb.New(t, testdb.SQLite)
	db.Script(t, "CREATE TABLE notes (id, body, author)")
	all := analyzers.All()
	previews := all[1]
	checks := all[2]
	if previews.Flags.Set("plan", "true") != nil || checks.Flags.Set("dsn", db.DSN) != nil {
		t.Fatal("a flag is missing")
	}
	result := analysistest.Run(t, fixtures, previews, "./schemacheck/store")[0].Result.(*sqlpreview.Result)
	if got := result.Previews[0].String(); !strings.HasSuffix(got, "\n-- plan:\n--   SCAN notes") {
		t.Errorf("got:\n%s", got)
	}
}
