package parse_test

import (
	"cmp"
	"fmt"
	"go/ast"
	"go/types"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/linqvet/linqvet/internal/base/finding"
	"github.com/linqvet/linqvet/internal/base/gosrc"
	"github.com/linqvet/linqvet/internal/test/cases"
	"github.com/linqvet/linqvet/internal/test/testsrc"
	"github.com/linqvet/linqvet/translate/internal/dump"
	"github.com/linqvet/linqvet/translate/internal/parse"
	"github.com/linqvet/linqvet/translate/tree"
)

// prelude is what the cases can use, beside the parameters in parseBody.
const prelude = `
type Point struct{ X, Y int }
type Pixel struct{ *Point; Tags []string; Pair [2]int }

func (p Point) Sum() int { return p.X + p.Y }
func (p *Point) Move(by int) { p.X += by }
func two() (int, error)
func one() int
func use(...any)
func same[T any](v T) T { return v }

const limit = 10
var counter int
`

// parseBody parses statements as the body of a function. They may have type errors.
// The directive makes the parser take the function whatever is in it.
func parseBody(t *testing.T, body string) *tree.Def {
	const head = "\n//linq:query\nfunc f(n int, s string, p Point, px Pixel, list []int, m map[string]int, v any, ch chan int) (result int) {\n"
	in, _ := testsrc.CheckBroken(t, testsrc.Snippet(t, prelude+head+body+"\n}"))
	decls := in.Files[0].Decls
	return parse.New(in).Def(decls[len(decls)-1])
}

// variables returns the variables that fn declares. It adds a prime to each name that came before.
func variables(fn *tree.Lambda) []*tree.Var {
	var vars []*tree.Var
	tree.Inspect(fn, func(e tree.Expr) bool {
		if l, ok := e.(*tree.Lambda); ok {
			vars = slices.Concat(vars, l.Params, l.Results)
		}
		return true
	})
	tree.InspectStmts(fn.Body, func(s tree.Stmt) {
		switch s := s.(type) {
		case *tree.Declare:
			vars = append(vars, s.Vars...)
		case *tree.Range:
			vars = append(vars, s.Key, s.Value)
		}
	})
	vars = slices.DeleteFunc(vars, func(v *tree.Var) bool { return v == nil || v.Name == "_" })
	seen := map[string]bool{}
	for _, v := range vars {
		for seen[v.Name] {
			v.Name += "'"
		}
		seen[v.Name] = true
	}
	return vars
}

// setFlags returns the names of the flags that are set.
func setFlags(flags map[string]bool) []string {
	maps.DeleteFunc(flags, func(_ string, isSet bool) bool { return !isSet })
	return slices.Sorted(maps.Keys(flags))
}

func TestExpressions(t *testing.T) {
	cases.Run(t, "testdata/expressions.txtar", func(t *testing.T, input string) string {
		assign, ok := parseBody(t, "_ = "+input).Body.Body[0].(*tree.Assign)
		if !ok {
			return "a type error"
		}
		return dump.Tree(assign.Values[0])
	})
}

func TestStatements(t *testing.T) {
	cases.Run(t, "testdata/statements.txtar", func(t *testing.T, input string) string {
		def := parseBody(t, input)
		variables(def.Body)
		_, body, _ := strings.Cut(dump.Tree(def.Body), "\n")
		body = strings.ReplaceAll(body, "\n  ", "\n")
		if def.Broken {
			body += "\n(broken)"
		}
		return body
	})
}

// The output is the lowered switch, printed as Go.
func TestSwitches(t *testing.T) {
	cases.Run(t, "testdata/switches.txtar", func(t *testing.T, input string) string {
		fn := parseBody(t, input).Body
		variables(fn)
		return new(gosrc.Printer).Block(fn.Body)
	})
}

// The output has each variable with a flag, and then the free variables of each function literal.
func TestVariables(t *testing.T) {
	cases.Run(t, "testdata/variables.txtar", func(t *testing.T, input string) string {
		def := parseBody(t, input)
		if def.Broken {
			t.Fatal("the case has a type error")
		}
		var out strings.Builder
		for _, v := range variables(def.Body) {
			flags := setFlags(map[string]bool{"Assigned": v.Assigned, "Escapes": v.Escapes, "Shared": v.Shared})
			if flags != nil {
				fmt.Fprintln(&out, v.Name, flags)
			}
		}
		tree.Inspect(def.Body, func(e tree.Expr) bool {
			if l, ok := e.(*tree.Lambda); ok && l != def.Body {
				var names []string
				for _, v := range l.Free {
					names = append(names, v.Name)
				}
				fmt.Fprintln(&out, "Free", names)
			}
			return true
		})
		return cmp.Or(out.String(), "no flags")
	})
}

// The output has a line for each function: what its Def says, and whether it is exported as a fact.
func TestDeclarations(t *testing.T) {
	cases.Run(t, "testdata/declarations.txtar", func(t *testing.T, input string) string {
		in, _ := testsrc.CheckBroken(t, testsrc.Snippet(t, "\n"+input))
		p := parse.New(in)
		facts := p.Facts()
		var out strings.Builder
		for _, decl := range in.Files[0].Decls {
			fn, ok := decl.(*ast.FuncDecl)
			if !ok {
				continue
			}
			def := p.Def(fn)
			flags := setFlags(map[string]bool{
				"body":                         def.Body != nil,
				"broken":                       def.Broken,
				"fact":                         facts[in.Info.Defs[fn.Name]] != nil,
				"has queries":                  def.HasQueries,
				"inline":                       def.Inline,
				"opaque: " + def.Opaque:        def.Opaque != "",
				"query":                        def.Query,
				fmt.Sprintf("sql %q", def.SQL): def.SQL != nil,
			})
			fmt.Fprintf(&out, "%s: %s\n", fn.Name, strings.Join(flags, ", "))
		}
		return out.String()
	})
}

// Each case declares a variable g. The output is the function that it is known to hold.
func TestGlobals(t *testing.T) {
	cases.Run(t, "testdata/globals.txtar", func(t *testing.T, input string) string {
		in := testsrc.Check(t, testsrc.Snippet(t, input+"\nfunc get() func(int) int { return g }"))
		decls := in.Files[0].Decls
		ret := parse.New(in).Def(decls[len(decls)-1]).Body.Body[0].(*tree.Return)
		if value := ret.Values[0].(*tree.Global).Value; value != nil {
			return gosrc.Text(value)
		}
		return "unknown"
	})
}

// Each case declares a type T. The output has the type of each of its fields.
func TestTypes(t *testing.T) {
	cases.Run(t, "testdata/types.txtar", func(t *testing.T, input string) string {
		in := testsrc.Check(t, testsrc.Snippet(t, input))
		var out strings.Builder
		for _, f := range parse.New(in).Type(in.Pkg.Scope().Lookup("T").Type()).Fields {
			flags := setFlags(map[string]bool{
				"PtrValuer":                      f.Type.PtrValuer,
				"Scanner":                        f.Type.Scanner,
				"Schema":                         f.Type.Schema != nil,
				"Table":                          f.Table,
				"Time":                           f.Type.Time,
				"Valuer":                         f.Type.Valuer,
				fmt.Sprint(f.Type.Bits, " bits"): f.Type.Bits != 0,
			})
			fmt.Fprintln(&out, f.Name, f.Type, flags)
		}
		return out.String()
	})
}

func TestDeepNestingFailsOnlyItsFunction(t *testing.T) {
	deep := "func deep(n int) int { return n" + strings.Repeat(" + n", 2000) + " }\n"
	in := testsrc.Check(t, testsrc.Snippet(t, deep+"func caller() int { return deep(1) }"))
	p := parse.New(in)
	decls := in.Files[0].Decls
	if p.Def(decls[1]).Body == nil {
		t.Error("the caller has no body")
	}
	if abort, ok := p.Failures[decls[0]].(finding.Abort); !ok || abort.Code != finding.Limit {
		t.Errorf("the failure is %v", p.Failures[decls[0]])
	}
}

func TestDamagedFactIsAFailure(t *testing.T) {
	in := testsrc.Check(t, testsrc.Snippet(t, "func f(s string) string { return strings.ToUpper(s) }"))
	in.Fact = func(types.Object) []byte { return []byte("damaged") }
	p := parse.New(in)
	decl := in.Files[0].Decls[1]
	p.Def(decl)
	const want = "reading the fact about strings.ToUpper: the encoded tree is truncated or damaged"
	if got := fmt.Sprint(p.Failures[decl]); got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}
