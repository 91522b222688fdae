package conformance

import (
	"flag"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/linqvet/linqvet/internal/base/plan"
	"github.com/linqvet/linqvet/internal/base/sqltoken"
	"github.com/linqvet/linqvet/internal/test/conformance/oracle"
	"github.com/linqvet/linqvet/translate/tree"
)

var update = flag.Bool("update", false, "rewrite the SQL snapshots")

// sharedFiles are those of the corpus that every topic needs.
var sharedFiles = []string{"schema.go", "records.go", "rows.go", "data.go", "corpus_test.go"}

func corpusFiles() []string {
	if *topics == "" {
		return []string{"*.go"}
	}
	return append(strings.Split(strings.ReplaceAll(*topics, ",", ".go,")+".go", ","), sharedFiles...)
}

func TestCorpus(t *testing.T) {
	t.Parallel()
	m := newModule(t, corpusFiles()...)
	m.build(t)
	m.test(t, oracle.Targets)
}

func TestSnapshots(t *testing.T) {
	fset, plans := newModule(t, "*.go").plans(t)
	for _, f := range plans.Untranslatable(false) {
		t.Errorf("%s: %s [%s]", filepath.Base(fset.Position(f.Pos).String()), f.Message, f.Code)
	}
	if t.Failed() {
		return // a query with findings has no SQL to record
	}
	snapshots := map[string]string{}
	for _, f := range plans.Functions {
		if f.Method != nil {
			topic := strings.TrimSuffix(filepath.Base(fset.Position(f.Decl.Pos()).Filename), ".go")
			snapshots[topic] += "==== " + f.Name + "\n" + snapshot(f) + "\n"
		}
	}
	for topic, got := range snapshots {
		path := filepath.Join("testdata", "sql", topic+".txt")
		if *update {
			write(t, path, got)
		}
		want := strings.Split(read(t, path), "==== ")
		for i, got := range strings.Split(got, "==== ") {
			if i >= len(want) || got != want[i] {
				t.Errorf("%s is out of date; check this and run with -update:\n%s", path, got)
				break
			}
		}
	}
}

// unnumbered returns sql with ? for each of $1, $2 and so on.
func unnumbered(sql string) string {
	var b strings.Builder
	copied := 0
	for t := range sqltoken.All(sql) {
		if t.Kind == sqltoken.Word && strings.HasPrefix(t.Text, "$") {
			b.WriteString(sql[copied:t.Offset] + "?")
			copied = t.End()
		}
	}
	return b.String() + sql[copied:]
}

// textOf returns the SQL of s, with the steps that run around it.
func textOf(s *plan.Statement) string {
	text := s.SQL.Preview().SQL
	switch w := s.Write; {
	case s.Op == tree.InsertAll && w.Pieces == nil:
		return w.Head + "..."
	case w == nil || w.Steps == nil:
		return text
	case w.Steps.Reread.Fragments != nil:
		text += ";\n" + w.Steps.Reread.Preview().SQL
	}
	return s.Write.Steps.Find.Preview().SQL + ";\n" + text
}

// snapshot shows each statement once for the dialects that differ only in their placeholders.
func snapshot(f *plan.Function) string {
	var b strings.Builder
	for _, q := range f.Queries {
		if q.Run.Into == nil && !q.Run.Yield {
			continue // it is only checked
		}
		var texts, dialects []string
		for _, s := range q.Statements {
			text := textOf(s)
			i := slices.IndexFunc(texts, func(other string) bool { return unnumbered(text) == unnumbered(other) })
			if i < 0 {
				i = len(texts)
				texts = append(texts, text)
				dialects = append(dialects, "")
			}
			dialects[i] += " " + s.Dialect
		}
		for i, text := range texts {
			fmt.Fprintf(&b, "--%s\n%s\n", dialects[i], text)
		}
	}
	return b.String()
}
