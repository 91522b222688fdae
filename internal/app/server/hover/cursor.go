// Package hover finds what a cursor points at in a query, and describes it.
package hover

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/types/typeutil"

	"github.com/linqvet/linqvet/internal/app/server/syntax"
	"github.com/linqvet/linqvet/internal/base/plan"
	"github.com/linqvet/linqvet/translate/tree"
)

// Code is the declaration under the cursor.
type Code struct {
	Files  []*syntax.File // of the package
	File   *syntax.File
	Text   []byte
	Decl   ast.Decl
	Info   *types.Info
	Errors []types.Error
}

// A Compiler translates the declaration, and probe too if that is not nil. It
// returns nil if there is no query. A Subject's queries are of its last result.
type Compiler func(probe ast.Expr) *plan.Function

// MayHaveQueries reports whether decl is worth type-checking for a hover.
func MayHaveQueries(decl ast.Decl) bool {
	group, ok := decl.(*ast.GenDecl)
	return decl != nil && (!ok || group.Tok == token.VAR)
}

// At returns the subject at pos, or nil outside queries.
func At(code Code, pos token.Pos, compile Compiler) *Subject {
	c := cursor{Code: code, pos: pos, compile: compile}
	ast.Inspect(code.Decl, func(n ast.Node) bool {
		if n == nil || pos < n.Pos() || pos >= n.End() {
			return false
		}
		c.path = append(c.path, n)
		return true
	})
	// A function's type starts at its func keyword, so it overlaps the name.
	if fn, ok := code.Decl.(*ast.FuncDecl); ok && within(pos, fn.Name.Pos(), fn.Name.End()) {
		return c.finish(c.wholeFunction(fn))
	}
	if len(c.path) == 0 {
		return nil
	}
	if slices.ContainsFunc(c.path, is[*ast.FuncLit]) {
		if s := c.term(); s != nil {
			return c.finish(s)
		}
	}
	if call := c.enclosingCall(is[*ast.FuncLit]); call != nil {
		return c.finish(c.argumentOf(call))
	}
	if s := c.name(); s != nil {
		return c.finish(s)
	}
	if call := c.enclosingCall(is[ast.Expr]); call != nil {
		return c.finish(c.argumentOf(call))
	}
	return c.finish(c.helperLambda())
}

type cursor struct {
	Code
	pos     token.Pos
	path    []ast.Node // from the declaration inwards
	compile Compiler
}

func (c *cursor) wholeFunction(decl *ast.FuncDecl) *Subject {
	s := &Subject{Pos: decl.Name.Pos(), End: decl.Name.End()}
	fn := c.compile(nil)
	if fn != nil {
		s.queries = fn.Queries
		s.findings = fn.Findings
		s.resolved = fn.Resolved
	}
	if fn == nil && !c.mentionsQuery(decl) {
		return nil
	}
	return s
}

// term returns the narrowest expression around the cursor that has SQL, with its query.
func (c *cursor) term() *Subject {
	fn := c.compile(nil)
	if fn == nil {
		return nil
	}
	var s *Subject
	for _, q := range fn.Queries {
		if len(q.Statements) == 0 {
			continue
		}
		for _, t := range q.Statements[0].Terms {
			if within(c.pos, t.Pos, t.End) && (s == nil || t.End-t.Pos < s.End-s.Pos) {
				s = &Subject{Pos: t.Pos, End: t.End, termSQL: t.SQL}
				s.queries = []*plan.Query{q}
				s.resolved = resolvedFor(fn, q)
			}
		}
	}
	if s == nil {
		return nil
	}
	if id, ok := c.path[len(c.path)-1].(*ast.Ident); ok && id.Pos() == s.Pos && id.End() == s.End {
		e, _ := c.named(id) // a subquery stands at its last operator's name
		s.Pos = e.Pos()
		s.End = e.End()
	}
	s.termGo = c.source(s.Pos, s.End)
	return s
}

// enclosingCall returns the outermost call on a query that has the cursor in an argument of some kind.
func (c *cursor) enclosingCall(kind func(ast.Node) bool) *ast.CallExpr {
	for i, n := range c.path[:len(c.path)-1] {
		call, ok := n.(*ast.CallExpr)
		if !ok || c.path[i+1] == call.Fun {
			continue
		}
		if !c.isOperator(call) && !c.isQuery(call) {
			continue
		}
		if arg := c.path[i+1].(ast.Expr); kind(ast.Unparen(arg)) && !c.isQuery(arg) {
			return call
		}
	}
	return nil
}

// argumentOf describes an argument of call that has no SQL of its own.
func (c *cursor) argumentOf(call *ast.CallExpr) *Subject {
	s := c.narrowestRun(call)
	if len(s.queries) == 0 && c.isQuery(call) {
		s = c.probe(call, calleeName(call))
	}
	return c.atCursor(s)
}

// helperLambda describes a lambda that a helper takes into its queries.
func (c *cursor) helperLambda() *Subject {
	for i, n := range c.path[:len(c.path)-1] {
		if call, ok := n.(*ast.CallExpr); ok && is[*ast.FuncLit](c.path[i+1]) && c.path[i+1] != call.Fun {
			if s := c.helperCall(call); s != nil {
				return c.atCursor(s)
			}
		}
	}
	return nil
}

func (c *cursor) atCursor(s *Subject) *Subject {
	innermost := c.path[len(c.path)-1]
	s.Pos = innermost.Pos()
	s.End = innermost.End()
	return s
}

// name describes an operator, a call that gives or runs a query, or a variable that holds one.
func (c *cursor) name() *Subject {
	id, ok := c.path[len(c.path)-1].(*ast.Ident)
	if !ok {
		return nil
	}
	e, parent := c.named(id)
	if value := assignedTo(e, parent); value != nil {
		e = value
	}
	var s *Subject
	switch call, isCall := e.(*ast.CallExpr); {
	case c.isQuery(e):
		s = c.probe(e, id.Name)
	case !isCall || id.Pos() < call.Pos(): // id is not the name of a call
		return nil
	case c.isOperator(call):
		s = c.narrowestRun(call)
	default:
		s = c.helperCall(call)
	}
	if s == nil {
		return nil
	}
	s.Pos = id.Pos()
	s.End = id.End()
	return s
}

// named returns the expression that id is the name of: x.id, or the call id(…).
func (c *cursor) named(id *ast.Ident) (e ast.Expr, parent ast.Node) {
	e = id
	for _, parent = range slices.Backward(c.path[:len(c.path)-1]) {
		switch p := parent.(type) {
		case *ast.SelectorExpr:
			if p.Sel != e {
				return e, parent
			}
		case *ast.IndexExpr:
			if p.X != e {
				return e, parent
			}
		case *ast.IndexListExpr:
			if p.X != e {
				return e, parent
			}
		case *ast.CallExpr:
			if p.Fun == e {
				return p, nil
			}
			return e, parent
		default:
			return e, parent
		}
		e = parent.(ast.Expr)
	}
	return e, parent
}

// assignedTo returns the value that parent gives to target, or nil.
func assignedTo(target ast.Expr, parent ast.Node) ast.Expr {
	switch p := parent.(type) {
	case *ast.AssignStmt:
		if i := slices.Index(p.Lhs, target); i >= 0 && len(p.Lhs) == len(p.Rhs) {
			return p.Rhs[i]
		}
	case *ast.ValueSpec:
		id, _ := target.(*ast.Ident)
		if i := slices.Index(p.Names, id); i >= 0 && len(p.Names) == len(p.Values) {
			return p.Values[i]
		}
	}
	return nil
}

func (c *cursor) source(pos, end token.Pos) string {
	from := c.File.Tokens.Offset(pos)
	to := c.File.Tokens.Offset(end)
	return string(c.Text[min(from, len(c.Text)):min(to, len(c.Text))])
}

func (c *cursor) isQuery(e ast.Expr) bool {
	value := c.Info.Types[e]
	return value.IsValue() && isQueryType(value.Type)
}

func (c *cursor) mentionsQuery(n ast.Node) bool {
	for n := range ast.Preorder(n) {
		if e, ok := n.(ast.Expr); ok && isQueryType(c.Info.Types[e].Type) {
			return true
		}
	}
	return false
}

// isOperator reports whether call is to package linq, or takes a query.
func (c *cursor) isOperator(call *ast.CallExpr) bool {
	callee := typeutil.Callee(c.Info, call)
	if callee == nil || callee.Pkg() == nil {
		return false
	}
	return callee.Pkg().Path() == tree.LinqPath || slices.ContainsFunc(call.Args, c.isQuery)
}

func isQueryType(t types.Type) bool {
	named, ok := types.Unalias(t).(*types.Named)
	return ok && named.Obj().Name() == "Query" && named.Obj().Pkg() != nil && named.Obj().Pkg().Path() == tree.LinqPath
}

func calleeName(call *ast.CallExpr) string {
	for e := call.Fun; ; {
		switch f := ast.Unparen(e).(type) {
		case *ast.IndexExpr:
			e = f.X
		case *ast.IndexListExpr:
			e = f.X
		case *ast.SelectorExpr:
			return f.Sel.Name
		default:
			return types.ExprString(f)
		}
	}
}

func within(pos, from, to token.Pos) bool { return from <= pos && pos < to }

func is[N ast.Node](n ast.Node) bool {
	_, ok := n.(N)
	return ok
}
