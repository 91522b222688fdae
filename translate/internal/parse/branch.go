package parse

import (
	"go/ast"
	"go/token"
	"slices"

	"github.com/linqvet/linqvet/translate/tree"
)

// A target is a statement that break or continue can leave.
type target struct {
	label  *tree.Label
	isLoop bool
	isLeft bool // some branch leaves it
}

// takes reports whether s can mean t. Of several that it can, it means the innermost.
func (t *target) takes(s *ast.BranchStmt) bool {
	if s.Label != nil {
		return s.Label.Name == t.label.Name
	}
	return t.isLoop || s.Tok == token.BREAK
}

// within runs parse with t as the innermost target.
func (f *function) within(t *target, parse func()) {
	s := f.scope()
	s.targets = append(s.targets, t)
	parse()
	s.targets = s.targets[:len(s.targets)-1]
}

func (f *function) loopBody(name string, block *ast.BlockStmt) (label *tree.Label, body []tree.Stmt) {
	label = &tree.Label{Name: name}
	f.within(&target{label: label, isLoop: true}, func() { body = f.stmts(block.List) })
	return label, body
}

// breakable wraps a switch in a Block if a break leaves it.
func (f *function) breakable(s ast.Stmt, name string, parse func() []tree.Stmt) (body []tree.Stmt) {
	t := &target{label: &tree.Label{Name: name}}
	f.within(t, func() { body = parse() })
	if !t.isLeft {
		return body
	}
	return []tree.Stmt{&tree.Block{StmtMeta: at(s), Label: t.label, Body: body}}
}

func (f *function) branch(s *ast.BranchStmt) tree.Stmt {
	if s.Tok == token.GOTO {
		return &tree.Unsupported{StmtMeta: at(s), What: "goto"}
	}
	for _, t := range slices.Backward(f.scope().targets) {
		if t.takes(s) {
			t.isLeft = true
			return &tree.Branch{StmtMeta: at(s), Keyword: s.Tok, Label: t.label}
		}
	}
	panic(typeError{})
}
