package bind_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/linqvet/linqvet/internal/base/plan"
	"github.com/linqvet/linqvet/internal/test/cases"
	"github.com/linqvet/linqvet/internal/test/testsrc"
	"github.com/linqvet/linqvet/translate"
)

// These show the SQL for real columns, and the findings. The matrix proves that such SQL is right.
func TestColumns(t *testing.T) {
	cases.Run(t, "testdata/columns.txtar", func(t *testing.T, input string) string {
		var dialect, fields, columns, declarations, body string
		for line := range strings.Lines(input + "\n") {
			switch word, rest, _ := strings.Cut(line, " "); word {
			case "//":
				dialect = strings.TrimSpace(rest)
			case "field":
				fields += rest
			case "column":
				columns += "\t" + line
			case "type", "func":
				declarations += line
			default:
				body += line
			}
		}
		files := []string{testsrc.Snippet(t, fmt.Sprintf(columnsSource, dialect, fields, body, declarations))}
		if columns != "" {
			files = append(files, testsrc.Catalog("schema DB "+dialect+"\n\ntable t\n\tcolumn id bigint\n"+columns))
		}
		compiled := translate.Compile(testsrc.Check(t, files...), plan.Options{Check: true})
		var out string
		for _, q := range compiled.Functions[0].Queries {
			if len(q.Statements) > 0 {
				out = q.Statements[0].SQL.Preview().SQL + "\n"
			}
		}
		for _, f := range compiled.Untranslatable(false) {
			out += fmt.Sprintf("%s [%s]\n", f.Message, f.Code)
		}
		return out
	})
}

const columnsSource = `
//linq:dialect %s
type DB struct{ T linq.Table[R] }

type R struct {
	ID int64 ` + "`db:\",key\"`" + `
	%s
}

func query(db DB, p R, s string, set bool, list []R) {
	%s
}

%s`
