package reduce

import (
	"go/ast"
	"go/parser"
	"go/token"
)

// An edit replaces the bytes of a function's text between two offsets.
type edit struct {
	from, to int
	text     string
}

func (e edit) gain() int { return e.to - e.from - len(e.text) }

func (e edit) overlaps(other edit) bool { return e.from < other.to && other.from < e.to }

const packageClause = "package p\n"

// A function is the text of one declaration, and its syntax.
type function struct {
	source string
	file   *ast.File
	*ast.FuncDecl
}

func parse(source string) (function, error) {
	file, err := parser.ParseFile(token.NewFileSet(), "", packageClause+source, parser.ParseComments|parser.SkipObjectResolution)
	if err != nil {
		return function{}, err
	}
	return function{source, file, file.Decls[0].(*ast.FuncDecl)}, nil
}

func (f function) offset(pos token.Pos) int { return int(pos-f.file.FileStart) - len(packageClause) }

func (f function) text(from, to token.Pos) string { return f.source[f.offset(from):f.offset(to)] }

func (f function) replacing(n ast.Node, text string) edit {
	return edit{f.offset(n.Pos()), f.offset(n.End()), text}
}

// editsOf returns the ways to make a function shorter by one step.
func editsOf(source string) (edits []edit, err error) {
	f, err := parse(source)
	if err != nil {
		return nil, err
	}
	ast.Inspect(f.Body, func(n ast.Node) bool {
		for _, text := range f.replacements(n) {
			if e := f.replacing(n, text); e.gain() > 0 {
				edits = append(edits, e)
			}
		}
		return true
	})
	return edits, nil
}

// replacements returns what might stand in the place of n.
func (f function) replacements(n ast.Node) []string {
	switch n := n.(type) {
	case *ast.IfStmt:
		otherwise, _ := n.Else.(*ast.BlockStmt)
		return []string{"", f.inside(n.Body), f.inside(otherwise)}
	case *ast.RangeStmt:
		return []string{"", f.inside(n.Body)}
	case *ast.BlockStmt:
		return nil
	case ast.Stmt:
		return []string{""}
	case *ast.KeyValueExpr:
		return []string{""}
	case *ast.BinaryExpr:
		return f.simpler(n.X, n.Y)
	case *ast.UnaryExpr:
		return f.simpler(n.X)
	case *ast.ParenExpr:
		return f.simpler(n.X)
	case *ast.CallExpr:
		if method, ok := n.Fun.(*ast.SelectorExpr); ok {
			return f.simpler(append([]ast.Expr{method.X}, n.Args...)...)
		}
		return f.simpler(n.Args...)
	}
	return nil
}

// simpler returns the operands of an expression, and a constant of each common type.
func (f function) simpler(operands ...ast.Expr) []string {
	texts := []string{"1", "true", `"a"`}
	for _, operand := range operands {
		texts = append(texts, f.text(operand.Pos(), operand.End()))
	}
	return texts
}

func (f function) inside(b *ast.BlockStmt) string {
	if b == nil {
		return ""
	}
	return f.text(b.Lbrace+1, b.Rbrace)
}

// unusedIn returns the edits that remove the variables which only their declarations name.
// It counts names, since a random function never has two variables of one name.
func unusedIn(source string) (edits []edit) {
	f, err := parse(source)
	if err != nil {
		return nil
	}
	counts := map[string]int{}
	for n := range ast.Preorder(f.Body) {
		if id, ok := n.(*ast.Ident); ok {
			counts[id.Name]++
		}
	}
	isUnused := func(e ast.Expr) bool {
		id, ok := e.(*ast.Ident)
		return ok && id.Name != "_" && counts[id.Name] == 1
	}
	ast.Inspect(f.Body, func(n ast.Node) bool {
		switch n := n.(type) {
		case *ast.AssignStmt:
			if n.Tok == token.DEFINE && len(n.Lhs) == 1 && isUnused(n.Lhs[0]) {
				edits = append(edits, f.replacing(n, ""))
				return false
			}
		case *ast.RangeStmt:
			if isUnused(n.Value) || n.Value == nil && isUnused(n.Key) {
				edits = append(edits, edit{f.offset(n.Key.Pos()), f.offset(n.Range), ""})
			}
		}
		return true
	})
	return edits
}
