// Package extract turns a query that is written inline into a query function.
//
//	n := s.db.Orders.Where(func(o Order) bool { return o.Total > least }).Count()
//
// becomes a call, countOrders(s.db, least), of a new function with //linq:query. The program
// does what it did before, and linqgen can now write a method that runs the query on a database.
//
// # Words
//
//   - The target is the expression that the call replaces.
//   - A builder is a statement before the target that gives a value to one of its queries or
//     lambdas. Those cannot be parameters, so the builders go into the function too.
//   - A capture is any other local variable or constant that this code uses. It becomes a parameter.
//
// There is no fix where the code could not move without a change of meaning.
package extract

import (
	"cmp"
	"go/ast"
	"go/token"
	"slices"
	"strings"

	"golang.org/x/tools/go/analysis"

	"github.com/linqvet/linqvet/internal/base/directive"
	"github.com/linqvet/linqvet/internal/base/finding"
	"github.com/linqvet/linqvet/internal/base/goimport"
	"github.com/linqvet/linqvet/internal/base/plan"
)

// Title is what editors call the fix.
const Title = "Extract query function"

// An extraction is the work on one query.
type extraction struct {
	plan.Input
	source  []byte
	tokens  *token.File
	file    *ast.File
	decl    ast.Decl // the one that has the target
	imports *goimport.File

	target   ast.Expr
	builders []ast.Stmt // in source order
}

// Fix returns the fix for the query at a range of a file, whose text is source. Its edits are in the order of their positions.
func Fix(in plan.Input, file *ast.File, source []byte, pos, end token.Pos) (fix analysis.SuggestedFix, ok bool) {
	x := &extraction{Input: in, source: source, tokens: in.Fset.File(file.FileStart), file: file}
	i := slices.IndexFunc(file.Decls, func(d ast.Decl) bool { return d.Pos() <= pos && pos < d.End() })
	if i < 0 || strings.HasSuffix(x.tokens.Name(), "_test.go") || isQueryFunction(file.Decls[i]) {
		return fix, false
	}
	x.decl = file.Decls[i]
	x.imports = goimport.Of(file, in.Pkg, in.Info)
	x.target = x.findTarget(pos, end)
	if x.target == nil || !x.findBuilders() {
		return fix, false
	}
	f, ok := x.function()
	if !ok {
		return fix, false
	}
	edits := slices.Concat(x.imports.Edits(), x.removals(f.localTypes), []analysis.TextEdit{
		finding.Replace(x.target.Pos(), x.target.End(), f.call),
		finding.Replace(x.endOfLine(x.decl.End()), x.endOfLine(x.decl.End()), "\n\n"+f.declaration),
	})
	slices.SortFunc(edits, func(a, b analysis.TextEdit) int { return cmp.Compare(a.Pos, b.Pos) })
	return analysis.SuggestedFix{Message: Title, TextEdits: edits}, true
}

func isQueryFunction(decl ast.Decl) bool {
	fn, ok := decl.(*ast.FuncDecl)
	return ok && directive.Has(fn.Doc, directive.Query)
}

// code returns all that goes into the function, in source order.
func (x *extraction) code() (nodes []ast.Node) {
	for _, s := range x.builders {
		nodes = append(nodes, s)
	}
	return append(nodes, x.target)
}

// removals returns the edits that take away the given statements, and the builders that nothing needs any more.
func (x *extraction) removals(moved []ast.Stmt) (edits []analysis.TextEdit) {
	for _, s := range slices.Concat(moved, x.unneededBuilders()) {
		next := x.tokens.Offset(s.End())
		for strings.ContainsRune(" \t\r\n;", rune(x.source[next])) { // the closing brace of a block ends this
			next++
		}
		edits = append(edits, finding.Replace(s.Pos(), x.tokens.Pos(next), ""))
	}
	return edits
}

func (x *extraction) text(from, to token.Pos) string {
	return string(x.source[x.tokens.Offset(from):x.tokens.Offset(to)])
}

// endOfLine passes over a comment that follows pos.
func (x *extraction) endOfLine(pos token.Pos) token.Pos {
	rest, _, _ := strings.Cut(string(x.source[x.tokens.Offset(pos):]), "\n")
	if !strings.HasPrefix(strings.TrimSpace(rest), "//") {
		return pos
	}
	return pos + token.Pos(len(strings.TrimSuffix(rest, "\r")))
}

func contains(n ast.Node, pos token.Pos) bool { return n.Pos() <= pos && pos < n.End() }

func anyContains[N ast.Node](nodes []N, pos token.Pos) bool {
	return slices.ContainsFunc(nodes, func(n N) bool { return contains(n, pos) })
}
