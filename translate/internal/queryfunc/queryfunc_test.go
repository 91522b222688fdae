package queryfunc_test

import (
	"fmt"
	"go/ast"
	"go/token"
	"strings"
	"testing"

	"github.com/linqvet/linqvet/internal/base/directive"
	"github.com/linqvet/linqvet/internal/base/finding"
	"github.com/linqvet/linqvet/internal/base/plan"
	"github.com/linqvet/linqvet/internal/test/cases"
	"github.com/linqvet/linqvet/internal/test/testsrc"
	"github.com/linqvet/linqvet/translate/internal/parse"
	"github.com/linqvet/linqvet/translate/internal/queryfunc"
	"github.com/linqvet/linqvet/translate/tree"
)

const prelude = `
type Row struct{ ID int }
type DB struct{ Rows linq.Table[Row] }
`

// methods returns the query functions of p, after the checks of their signatures and names.
func methods(p *parse.Package) (functions []*plan.Function) {
	for _, decl := range p.Files[0].Decls {
		if fn, ok := decl.(*ast.FuncDecl); ok && directive.Has(fn.Doc, directive.Query) {
			f := &plan.Function{Name: fn.Name.Name}
			f.Method = queryfunc.Method(p, fn, &f.Findings)
			if f.Method != nil {
				f.Method.Body = new(tree.Lambda)
			}
			functions = append(functions, f)
		}
	}
	queryfunc.CheckNames(p.Files, functions)
	return functions
}

// The output has the findings of each query function, or else the method that it gets.
func TestMethods(t *testing.T) {
	cases.Run(t, "testdata/methods.txtar", func(t *testing.T, input string) string {
		p := parse.New(testsrc.Check(t, testsrc.Snippet(t, prelude+input)))
		var out strings.Builder
		for _, f := range methods(p) {
			for _, found := range f.Findings {
				fmt.Fprintln(&out, found.Diagnostic().Message)
			}
			if m := f.Method; m != nil && m.Body != nil {
				fmt.Fprintf(&out, "%s.%s", m.Receiver(), m.Name)
				if m.Row != nil {
					fmt.Fprint(&out, " gives rows of ", m.Row)
				}
				for _, d := range m.Dialects {
					fmt.Fprint(&out, ", ", m.Constructor(d))
				}
				fmt.Fprintln(&out)
			}
		}
		return out.String()
	})
}

func TestQueryFunctionInATestFile(t *testing.T) {
	in := testsrc.Check(t, testsrc.Snippet(t, prelude+"//linq:query\nfunc f(db DB) {}"))
	// The same positions, in a file of another name.
	original := in.Fset.File(in.Files[0].Pos())
	in.Fset = token.NewFileSet()
	in.Fset.AddFile("p_test.go", original.Base(), original.Size())

	f := methods(parse.New(in))[0]
	if f.Method != nil || len(f.Findings) != 1 || !strings.Contains(f.Findings[0].Message, "is in a test file") {
		t.Errorf("got the method %v and the findings %v", f.Method, f.Findings)
	}
}

// The output has each schema with its tables, and then each finding with the name at which it stands.
func TestSchemas(t *testing.T) {
	cases.Run(t, "testdata/schemas.txtar", func(t *testing.T, input string) string {
		source := testsrc.Snippet(t, "\n"+input)
		in, _ := testsrc.CheckBroken(t, source)
		var findings finding.List
		var out strings.Builder
		for _, s := range queryfunc.Schemas(parse.New(in), &findings) {
			fmt.Fprintln(&out, s.Name, s.Dialects)
			for _, ddl := range s.DDL {
				fmt.Fprintln(&out, "  ddl", ddl.Pattern)
			}
			for _, table := range s.Tables {
				var columns []string
				for _, c := range table.Columns {
					columns = append(columns, c.Name)
				}
				fmt.Fprintln(&out, "  table", table.Name, columns)
			}
		}
		for _, found := range findings {
			rest := source[in.Fset.Position(found.Pos).Offset:]
			fmt.Fprintf(&out, "at %s: %s\n", strings.Fields(rest)[0], found.Diagnostic().Message)
		}
		return out.String()
	})
}
