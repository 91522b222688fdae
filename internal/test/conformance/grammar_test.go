package conformance

import (
	"bytes"
	"encoding/json"
	"fmt"
	"maps"
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/linqvet/linqvet/internal/base/plan"
)

// standIns replace valid SQL that the grammar lacks: the set operations of 8.0.31, an empty
// literal in hex, and NOT before a parenthesis, which it misreads in a list of columns.
var standIns = strings.NewReplacer("INTERSECT\n", "UNION\n", "EXCEPT\n", "UNION\n", "x''", "x'00'", "NOT (", "!(", "NOT EXISTS (", "!EXISTS (")

// TestMySQLGrammar parses what MySQL 8 would be sent: for the corpus, and for columns that are named as its keywords.
func TestMySQLGrammar(t *testing.T) {
	if *grammar == "" {
		t.Skip("it needs -grammar")
	}
	m := newModule(t, "*.go")
	m.write(t, "keywords_of_mysql.go", keywordsFile(askGrammar(t, nil, "words")))
	_, plans := m.plans(t)
	functionOf := map[string]string{}
	for _, f := range plans.Functions {
		for _, q := range f.Queries {
			for _, s := range q.Statements {
				if s.Dialect != "mysql" || f.Method == nil {
					continue
				}
				for _, text := range formsOf(s) {
					functionOf[standIns.Replace(text)] = f.Name
				}
			}
		}
	}
	if !slices.Contains(slices.Collect(maps.Values(functionOf)), "everyKeyword") {
		t.Fatal("the query on keywords has no SQL")
	}
	statements := slices.Sorted(maps.Keys(functionOf))
	complaints := askGrammar(t, append(statements, "SELECT option FROM t"))
	if complaints[len(statements)] == "" {
		t.Error("the grammar takes a reserved word for a name")
	}
	for i, statement := range statements {
		if complaints[i] != "" {
			t.Errorf("%s: %.300s\n%.3000s", functionOf[statement], complaints[i], statement)
		}
	}
	t.Logf("%d statements", len(statements))
}

// formsOf returns statements that can really run, and that between them hold all the SQL of s.
func formsOf(s *plan.Statement) (forms []string) {
	texts := []plan.Text{s.SQL}
	if w := s.Write; w != nil {
		texts = append(texts, w.Count)
		if w.Steps != nil {
			texts = append(texts, w.Steps.Find, w.Steps.Reread)
		}
		if w.Fallback != nil {
			forms = formsOf(w.Fallback)
		}
	}
	for _, text := range texts {
		for _, sample := range text.Samples() {
			sql := sample.SQL
			if s.Write != nil && s.Write.Pieces != nil { // only MariaDB is sent this clause
				sql = strings.TrimSuffix(sql, s.Write.Pieces.Returning)
			}
			if sql != "" {
				forms = append(forms, sql)
			}
		}
	}
	return forms
}

func keywordsFile(words []string) string {
	var fields strings.Builder
	for i, word := range words {
		fmt.Fprintf(&fields, "F%d int `db:%q`\n", i, word)
	}
	return goFile(`//linq:dialect mysql
//linq:prefix Keywords
type KeywordsDB struct{ Rows linq.Table[struct {` + fields.String() + `}] }

//linq:query
func everyKeyword(db KeywordsDB) bool { return db.Rows.First() == nil || len(db.Rows.Slice()) > 0 }
`)
}

func askGrammar(t *testing.T, input []string, args ...string) (answer []string) {
	cmd := exec.Command("node", append([]string{"parse.js"}, args...)...)
	cmd.Dir = *grammar
	cmd.Stdin = bytes.NewReader(must(json.Marshal(input))(t))
	cmd.Stderr = os.Stderr
	if err := json.Unmarshal(must(cmd.Output())(t), &answer); err != nil {
		t.Fatal(err)
	}
	return answer
}
