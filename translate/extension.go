package translate

import (
	"go/ast"
	"go/token"
	"go/types"

	"github.com/linqvet/linqvet/internal/base/finding"
	"github.com/linqvet/linqvet/translate/internal/inline"
	"github.com/linqvet/linqvet/translate/internal/transform"
	"github.com/linqvet/linqvet/translate/tree"
)

// An Extension adds to the compiler. Any of its fields may be nil. The tools
// compile packages concurrently, so its functions must be safe for that.
type Extension struct {
	// Parser decorates the parser.
	Parser func(next Parser) Parser
	// Processors edits the list of tree processors, which starts as "inline",
	// "evaluate" and "transform".
	Processors func([]Processor) []Processor
	// Transformers run before the built-in ones, in this order.
	Transformers []Transformer
	// Operators teach the compiler new query functions.
	Operators []Operator
}

// A Source is a declaration to parse: a function, or package-level variables.
type Source struct {
	Decl ast.Decl
	Fset *token.FileSet
	Pkg  *types.Package
	Info *types.Info
}

// A Parser turns a declaration into a tree. It sees each declaration with a
// query, each function that those use, and the exported functions whose trees
// other packages may need. It may be asked for another before it has returned.
type Parser interface {
	Parse(Source) *tree.Def
}

// ParserFunc makes a function a [Parser].
type ParserFunc func(Source) *tree.Def

// Parse calls f.
func (f ParserFunc) Parse(s Source) *tree.Def { return f(s) }

// A Processor is a pass over a whole function. After "inline", each query is
// one expression, which [tree.MapQueries] reaches.
type Processor struct {
	Name    string
	Process func(*tree.Lambda, *Context) *tree.Lambda
}

// A Context is what a [Processor] can ask and tell.
type Context struct {
	options  inline.Options
	rules    []transform.Rule
	inlined  *inline.Result // empty until "inline" has run
	findings finding.List
}

// Report adds a finding about a node. Like the compiler's own, it stops
// linqgen if a query function reaches it.
func (c *Context) Report(at tree.Expr, code, message string) {
	c.findings.Addf(at.Info().Origin, finding.Code(code), "%s", message)
}

// A Transformer is a local rewrite of one kind of node. Make one with [Transform].
type Transformer struct{ rule transform.Rule }

// Transform returns a transformer for the nodes of type N, such as *tree.Call.
// Children are rewritten first. The transformers for a node run in order, and
// are chosen afresh whenever one changes it. To decline, rewrite returns nil.
func Transform[N tree.Expr](name string, rewrite func(N) tree.Expr) Transformer {
	return Transformer{rule: transform.For(name, rewrite)}
}

// An Operator is a function on the rows of a query. Its first argument is a
// query, the Slice of one, or the result of another Operator.
type Operator struct {
	// Func is the function's full name, as in "github.com/samber/lo.Filter".
	Func string
	// Bind returns the model of a call, whose arguments are already models and
	// whose lambdas are reduced to one expression each. Putting a lambda in a
	// [tree.Clause] makes it run on the rows, and opens the scope of any
	// subquery in it. Bind returns nil to leave the call to Go, and an error to
	// make it a finding.
	Bind func(call *tree.Call) (tree.Expr, error)
}

// Rows returns the query whose rows e is, for [Operator.Bind]: e is a query,
// or ends in Slice.
func Rows(e tree.Expr) (*tree.Query, bool) {
	q, isModel := e.(*tree.Query)
	if e.Info().Type.IsQuery() {
		if !isModel {
			q = &tree.Query{Meta: *e.Info(), Source: e}
		}
		return q, true
	}
	if !isModel {
		return nil, false
	}
	last := len(q.Clauses) - 1
	if last < 0 || q.Clauses[last].Op != tree.ToSlice {
		return nil, false
	}
	meta := tree.Meta{Origin: q.Origin, Type: tree.QueryOf(q.Type.Elem)}
	return &tree.Query{Meta: meta, Source: q.Source, Clauses: q.Clauses[:last]}, true
}
