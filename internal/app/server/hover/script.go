package hover

import (
	"fmt"
	"strings"

	"github.com/linqvet/linqvet/internal/base/plan"
	"github.com/linqvet/linqvet/internal/base/sqltoken"
)

// Script returns the SQL of a function in all its dialects, as an SQL file.
func Script(fn *plan.Function) string {
	var out strings.Builder
	comment := func(format string, args ...any) {
		out.WriteString("-- " + oneLine(fmt.Sprintf(format, args...)) + "\n")
	}
	for i, q := range fn.Queries {
		title := fn.Name
		if len(fn.Queries) > 1 {
			title += fmt.Sprintf(", query %d of %d", i+1, len(fn.Queries))
		}
		for _, statement := range q.Statements {
			preview := statement.SQL.Preview()
			comment("%s: %s", title, statement.Dialect)
			for i, arg := range preview.Args {
				comment("%s is %s", preview.Placeholders[i], arg.Source)
			}
			for _, remark := range statement.Remarks() {
				comment("%s", remark)
			}
			out.WriteString(terminated(preview.SQL) + "\n\n")
		}
	}
	for _, f := range fn.Findings {
		if f.Blocks() {
			comment("%s [%s]", f.Message, f.Code)
		}
	}
	return strings.TrimRight(out.String(), "\n") + "\n"
}

// terminated returns sql with a semicolon, on a line of its own if a comment would swallow it.
func terminated(sql string) string {
	for t := range sqltoken.All(sql + ";") {
		if t.Offset == len(sql) {
			return sql + ";"
		}
	}
	return sql + "\n;"
}
