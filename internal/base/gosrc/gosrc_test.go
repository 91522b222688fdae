package gosrc_test

import (
	"go/format"
	"go/token"
	"slices"
	"strings"
	"testing"

	"github.com/linqvet/linqvet/internal/base/gosrc"
	"github.com/linqvet/linqvet/internal/base/plan"
	"github.com/linqvet/linqvet/internal/test/cases"
	"github.com/linqvet/linqvet/internal/test/testsrc"
	"github.com/linqvet/linqvet/translate"
	"github.com/linqvet/linqvet/translate/tree"
)

const prelude = `
type Point struct{ X, Y int }
type Pixel struct{ *Point }
type Level int8

func (p Point) Sum() int { return p.X + p.Y }
func (p *Point) Move(by int) { p.X += by }
func one() int { return 1 }
func two() (int, error) { return 2, nil }
func use(...any) {}
func wide(int64, ...float64) {}
func same[T any](v T) T { return v }

const limit = 10
`

// markers are functions whose calls stand for trees that only inlining can make; see inline.
const markers = `
func inlined[T any](x T) T { return x }
func addressOf[T any](x T) *T { return &x }
func cond[T any](test bool, then, otherwise T) T { return then }
`

func inline(e tree.Expr) tree.Expr {
	call, ok := e.(*tree.Call)
	if !ok {
		return e
	}
	switch tree.Callee(call) {
	case "example.com/p.inlined":
		return call.Args[0]
	case "example.com/p.addressOf":
		return &tree.Unary{Meta: call.Meta, Op: token.AND, X: call.Args[0]}
	case "example.com/p.cond":
		return &tree.Cond{Meta: call.Meta, If: call.Args[0], Then: call.Args[1], Else: call.Args[2]}
	}
	return e
}

// function returns a function with the given body.
// The directive makes the parser take it whatever is in it.
func function(body string) string {
	return "\n//linq:query\nfunc f(n int64, s string, p Point, px Pixel, list []int, v any, ch chan int) {\n" + body + "\n}"
}

// parse returns the tree of a function's body.
func parse(t *testing.T, body string) []tree.Stmt {
	var def *tree.Def
	keep := func(next translate.Parser) translate.Parser {
		return translate.ParserFunc(func(s translate.Source) *tree.Def {
			parsed := next.Parse(s)
			if parsed.Query {
				def = parsed
			}
			return parsed
		})
	}
	in := testsrc.Check(t, testsrc.Snippet(t, prelude+markers+function(body)))
	translate.Compile(in, plan.Options{}, translate.Extension{Parser: keep})
	return tree.Rewrite(def.Body, inline).(*tree.Lambda).Body
}

// names keeps the names of the source. The variables whose names start with "dead" are not live.
type names struct{}

func (names) Symbol(s tree.Symbol) string {
	if s.Pkg.Name == "p" {
		return s.Name
	}
	return s.Pkg.Name + "." + s.Name
}

func (n names) Type(t *tree.Type) string { return n.Symbol(tree.Symbol{Pkg: t.Pkg, Name: t.Name}) }
func (names) Label(l *tree.Label) string { return l.Name }
func (names) Declare(v *tree.Var) string { return v.Name }
func (names) Use(v *tree.Var) string     { return v.Name }
func (names) Live(v *tree.Var) bool      { return !strings.HasPrefix(v.Name, "dead") }

// The output is the input as it is printed for people and then, if that differs, for the compiler.
// The latter must compile.
func TestPrint(t *testing.T) {
	cases.Run(t, "testdata/print.txtar", func(t *testing.T, input string) string {
		body := parse(t, input)
		forPeople := new(gosrc.Printer).Block(body)
		forCompiler := (&gosrc.Printer{Names: names{}}).Block(body)
		testsrc.Check(t, testsrc.Snippet(t, prelude+function(forCompiler)))
		if slices.Equal(strings.Fields(forPeople), strings.Fields(forCompiler)) {
			return forPeople
		}
		formatted, err := format.Source([]byte(forCompiler))
		if err != nil {
			t.Fatal(err)
		}
		return forPeople + "== for the compiler\n" + string(formatted)
	})
}

func TestText(t *testing.T) {
	valueOf := func(source string) tree.Expr { return parse(t, "_ = "+source)[0].(*tree.Assign).Values[0] }
	doubled := valueOf("n")
	for range 100 {
		doubled = &tree.Binary{Meta: *doubled.Info(), Op: token.ADD, X: doubled, Y: doubled}
	}
	for e, want := range map[tree.Expr]string{
		valueOf("func() {\nuse(n)\nuse(s)\n}"):       "func() { use(n) use(s) }",
		valueOf(`"` + strings.Repeat("é", 39) + `"`): `"` + strings.Repeat("é", 39) + `"`,
		valueOf(`"` + strings.Repeat("é", 40) + `"`): `"` + strings.Repeat("é", 39) + "…",
		doubled: "n + n + (n + n) + (n + n + (n + n)) + (n + n + (n + n) + (n + n + (n + n))) + (n…",
	} {
		if got := gosrc.Text(e); got != want {
			t.Errorf("got  %s\nwant %s", got, want)
		}
	}
}
