package simplify_test

import (
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"golang.org/x/tools/txtar"

	"github.com/linqvet/linqvet/internal/base/dbschema"
	"github.com/linqvet/linqvet/internal/base/plan"
	"github.com/linqvet/linqvet/internal/test/cases"
	"github.com/linqvet/linqvet/internal/test/testsql"
	"github.com/linqvet/linqvet/translate/internal/bind"
	"github.com/linqvet/linqvet/translate/internal/dialect"
	"github.com/linqvet/linqvet/translate/internal/format"
	"github.com/linqvet/linqvet/translate/internal/model"
	"github.com/linqvet/linqvet/translate/internal/simplify"
	"github.com/linqvet/linqvet/translate/internal/sqlir"
	"github.com/linqvet/linqvet/translate/tree"
)

// Each rewrite has a file of cases, testdata/NAME.txtar. A case shows the last
// change that the rewrite makes to the query, before and after.
//
// A case whose name starts with "not" is a near miss, where it must make none,
// and which shows the final SQL. Merging always finds something to do in the
// binder's SQL, so there a name that starts with "keeps" shows only the final SQL.
func TestRewrites(t *testing.T) {
	for _, name := range simplify.RewriteNames() {
		t.Run(name, func(t *testing.T) {
			cases.Run(t, filepath.Join("testdata", name+".txtar"), func(t *testing.T, input string) string {
				changes, final := run(t, input, name)
				switch kindOfCase(t.Name()) {
				case "not":
					if len(changes) > 0 {
						t.Errorf("it fires:\n%s", changes[0])
					}
					return final
				case "keeps":
					return final
				}
				if len(changes) == 0 {
					t.Fatalf("it does not fire. If this is a near miss, start its name with \"not\". "+
						"If not, it may need another list of rewrites.go. After all rewrites the SQL is:\n%s", final)
				}
				return changes[len(changes)-1]
			})
		})
	}
}

// kindOfCase returns the first word of the name of a case.
func kindOfCase(name string) string {
	words := strings.FieldsFunc(name[strings.LastIndex(name, "/")+1:], func(r rune) bool { return r == ' ' || r == '_' })
	return words[0]
}

func TestEachRewriteHasAHitAndANearMiss(t *testing.T) {
	names := simplify.RewriteNames()
	for _, name := range names {
		archive, err := txtar.ParseFile(filepath.Join("testdata", name+".txtar"))
		if err != nil {
			t.Errorf("%s has no cases: %v", name, err)
			continue
		}
		misses := 0
		for _, section := range archive.Files {
			if kind := kindOfCase(section.Name); kind == "not" || kind == "keeps" {
				misses++
			}
		}
		if misses == 0 || misses == len(archive.Files) {
			t.Errorf("%s needs a case where it fires, and a near miss", name)
		}
	}
	files, _ := filepath.Glob("testdata/*.txtar") // the pattern is valid
	for _, file := range files {
		if name := strings.TrimSuffix(filepath.Base(file), ".txtar"); !slices.Contains(names, name) {
			t.Errorf("%s is for no listed rewrite", file)
		}
	}
}

// pulled is the catalog of an input that has the comment "// pulled".
var pulled = &dbschema.Database{Tables: []*dbschema.Table{
	{
		Name:    "customers",
		Columns: []*dbschema.Column{{Name: "name", Type: "text"}, {Name: "city", Type: "text"}, {Name: "region", Type: "text"}},
		Indexes: []*dbschema.Index{{Columns: []string{"name"}, Unique: true}, {Columns: []string{"city"}, Unique: true, Partial: true}},
	},
	{Name: "orders", Columns: []*dbschema.Column{{Name: "placed", Type: "DATETIME", Holds: []dbschema.Form{dbschema.TimeZoneless}}}},
}}

// run simplifies the query of an input. It returns each change that one rewrite makes, and the final SQL.
func run(t *testing.T, input, rewrite string) (changes []string, final string) {
	q := testsql.Query(t, input, plan.Options{})
	if len(q.Statements) == 0 {
		t.Fatal(testsql.Findings(q))
	}
	d := dialect.Lookup(q.Statements[0].Dialect)
	sqlOf := func(q sqlir.Query) string { return format.Numbered(&sqlir.Read{Query: q}, d).Text.Preview().SQL }
	opts := bind.Options{Dialect: d}
	if strings.Contains(input, "// pulled\n") {
		opts.Catalog = func(*tree.Schema) *dbschema.Database { return pulled }
	}
	bound, _ := bind.Query(model.Build(q.Run.Query, model.Builtin()), opts)
	asBound := sqlOf(bound.Rows)

	observe := func(step simplify.Step) {
		if step.Rewrite == rewrite && sqlOf(step.Before) != sqlOf(step.After) {
			changes = append(changes, sqlOf(step.Before)+"\n=>\n"+sqlOf(step.After))
		}
	}
	final = sqlOf(simplify.Query(bound.Rows, simplify.Options{Dialect: d, Observe: observe}))
	if sqlOf(bound.Rows) != asBound {
		t.Error("a rewrite changed the tree that it was given")
	}
	return changes, final
}
