// Package stagetest runs the compiler's front end on a snippet, for the tests of single stages.
package stagetest

import (
	"fmt"
	"go/ast"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/linqvet/linqvet/internal/base/plan"
	"github.com/linqvet/linqvet/internal/test/testsrc"
	"github.com/linqvet/linqvet/translate"
	"github.com/linqvet/linqvet/translate/tree"
)

// Parsed is the name of no processor: [Run] then gives the parser's tree.
const Parsed = ""

// A Result is the function f of a snippet.
type Result struct {
	Tree     *tree.Lambda // as the processor that was asked for left it
	Findings string       // of all the stages; each is a line with its code, the text that it underlines, and its message
}

// Run compiles the function f of declarations, which may use [testsrc.Shop]. It
// returns the tree after the named processor.
func Run(t *testing.T, processor, declarations string) Result {
	t.Helper()
	source := testsrc.Snippet(t, "\n"+declarations+"\n"+testsrc.Shop)
	in := testsrc.Check(t, source)

	var result Result
	record := translate.Processor{Name: "record", Process: func(fn *tree.Lambda, _ *translate.Context) *tree.Lambda {
		result.Tree = fn
		return fn
	}}
	addRecord := func(list []translate.Processor) []translate.Processor {
		i := slices.IndexFunc(list, func(p translate.Processor) bool { return p.Name == processor })
		return slices.Insert(list, i+1, record)
	}
	planned := translate.Compile(in, plan.Options{Only: IsF}, translate.Extension{Processors: addRecord})
	for _, found := range planned.Untranslatable(false) {
		underlined := source[in.Fset.Position(found.Pos).Offset:in.Fset.Position(max(found.Pos, found.End)).Offset]
		underlined, _, _ = strings.Cut(underlined, "\n")
		result.Findings += fmt.Sprintf("[%s] `%s`: %s\n", found.Code, underlined, found.Message)
	}
	if result.Tree == nil {
		t.Fatalf("the snippet has no function f that mentions a query\n%s", result.Findings)
	}
	numberNamesakes(result.Tree)
	return result
}

// numberNamesakes renames the variables that the statements of fn declare, so that no two print alike.
func numberNamesakes(fn *tree.Lambda) {
	namesakes := map[string]int{}
	seen := map[*tree.Var]bool{nil: true}
	number := func(vars ...*tree.Var) {
		for _, v := range vars {
			if seen[v] {
				continue
			}
			seen[v] = true
			namesakes[v.Name]++
			if n := namesakes[v.Name]; n > 1 {
				v.Name += strconv.Itoa(n)
			}
		}
	}
	tree.InspectStmts(fn.Body, func(s tree.Stmt) {
		switch s := s.(type) {
		case *tree.Declare:
			number(s.Vars...)
		case *tree.Range:
			number(s.Key, s.Value)
		case *tree.Run:
			number(s.Into)
		}
	})
}

// IsF reports whether decl declares the function f.
func IsF(decl ast.Decl) bool {
	fn, ok := decl.(*ast.FuncDecl)
	return ok && fn.Name.Name == "f"
}

// Queries returns the query of each run in the function.
func (r Result) Queries() []tree.Expr {
	var queries []tree.Expr
	tree.InspectStmts(r.Tree.Body, func(s tree.Stmt) {
		if run, ok := s.(*tree.Run); ok {
			queries = append(queries, run.Query)
		}
	})
	return queries
}
