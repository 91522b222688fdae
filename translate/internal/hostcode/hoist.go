package hostcode

import (
	"go/token"
	"slices"

	"github.com/linqvet/linqvet/translate/internal/trees"
	"github.com/linqvet/linqvet/translate/tree"
)

// Hoist moves a declaration out of its block if the variable is used after that
// block has ended. That happens when a lambda that was added under an if
// captured the variable, and the query runs later.
//
//	if c { n := f() }; use(n)  =>  var n int; if c { n = f() }; use(n)
//
// A declaration goes no further out than it must, so that each round of a loop
// keeps its own variable.
func Hoist(body []tree.Stmt) []tree.Stmt {
	finder := homeFinder{homes: map[*tree.Var]*scope{}}
	finder.scanBlock(body)
	if finder.hoisted == nil {
		return body
	}
	mover := declarationMover{homes: finder.homes, hoisted: finder.hoisted}
	return mover.rewriteBlock(body)
}

// A scope is a block, or the header of a loop.
type scope struct {
	outer *scope
	// block numbers the blocks in the order of entry, from 1. It is 0 for a
	// loop's header, which has variables but no room for another declaration.
	block int
}

func (s *scope) encloses(inner *scope) bool {
	for ; inner != nil; inner = inner.outer {
		if inner == s {
			return true
		}
	}
	return false
}

// A homeFinder finds the home of each variable: the scope that must declare it.
type homeFinder struct {
	current *scope
	blocks  int
	homes   map[*tree.Var]*scope
	hoisted []*tree.Var // those whose home is not where they are declared
}

func (f *homeFinder) scanBlock(body []tree.Stmt) []tree.Stmt {
	f.blocks++
	block := &scope{outer: f.current, block: f.blocks}
	for _, s := range body {
		f.current = block
		f.scanStmt(s)
	}
	f.current = block.outer
	return body
}

func (f *homeFinder) scanStmt(s tree.Stmt) {
	declared := trees.DeclaredBy(s)
	switch s := s.(type) {
	case *tree.Range:
		f.current = &scope{outer: f.current}
	case *tree.For:
		f.current = &scope{outer: f.current}
		if len(s.Init) == 1 {
			declared = trees.DeclaredBy(s.Init[0])
		}
	}
	for _, v := range declared {
		if f.homes[v] == nil {
			f.homes[v] = f.current
		}
	}
	tree.MapStmt(s, f.scanExpr, f.scanBlock)
}

func (f *homeFinder) scanExpr(e tree.Expr) tree.Expr {
	tree.Inspect(e, func(e tree.Expr) bool {
		switch e := e.(type) {
		case *tree.Ref:
			f.bringIntoScope(e.Var)
		case *tree.Repeat:
			f.scanExpr(e.Loop.List) // walks do not enter a Loop
		}
		return true
	})
	return e
}

func (f *homeFinder) bringIntoScope(v *tree.Var) {
	home := f.homes[v]
	if home == nil || home.encloses(f.current) {
		return
	}
	for home.block == 0 || !home.encloses(f.current) {
		home = home.outer
	}
	f.homes[v] = home
	if !slices.Contains(f.hoisted, v) {
		f.hoisted = append(f.hoisted, v)
	}
}

// A declarationMover declares the hoisted variables in their homes. It enters
// the blocks in the same order as the homeFinder did.
type declarationMover struct {
	blocks  int
	homes   map[*tree.Var]*scope
	hoisted []*tree.Var
}

func (m *declarationMover) isHoisted(v *tree.Var) bool { return slices.Contains(m.hoisted, v) }

func (m *declarationMover) rewriteBlock(body []tree.Stmt) []tree.Stmt {
	m.blocks++
	var out []tree.Stmt
	for _, v := range m.hoisted {
		if m.homes[v].block == m.blocks {
			out = append(out, &tree.Declare{Vars: []*tree.Var{v}})
		}
	}
	for _, s := range body {
		s = trees.MapBlocks(s, m.rewriteBlock)
		out = append(out, m.withoutHoisted(s)...)
	}
	return out
}

// withoutHoisted returns s, assigning the hoisted variables that it used to declare.
func (m *declarationMover) withoutHoisted(s tree.Stmt) []tree.Stmt {
	if !slices.ContainsFunc(trees.DeclaredBy(s), m.isHoisted) {
		return []tree.Stmt{s}
	}
	switch s := s.(type) {
	case *tree.Declare:
		return m.asAssignment(s)
	case *tree.Range:
		loop := *s
		loop.Key = m.copyOut(&loop, s.Key)
		loop.Value = m.copyOut(&loop, s.Value)
		return []tree.Stmt{&loop}
	}
	return []tree.Stmt{s} // a Run assigns a variable that is already declared
}

func (m *declarationMover) asAssignment(s *tree.Declare) []tree.Stmt {
	var out []tree.Stmt
	assign := &tree.Assign{Op: token.ASSIGN, Values: s.Values}
	for _, v := range s.Vars {
		if !m.isHoisted(v) {
			out = append(out, &tree.Declare{Vars: []*tree.Var{v}})
		}
		assign.Targets = append(assign.Targets, tree.RefTo(v))
		if s.Values == nil {
			assign.Values = append(assign.Values, &tree.Zero{Meta: tree.Meta{Type: v.Type}})
		}
	}
	return append(out, assign)
}

// copyOut returns the variable that loop is to declare in place of v. If v is
// hoisted, that is a new one, which each round first copies to v.
func (m *declarationMover) copyOut(loop *tree.Range, v *tree.Var) *tree.Var {
	if !m.isHoisted(v) {
		return v
	}
	own := &tree.Var{Name: v.Name, Type: v.Type}
	loop.Body = append([]tree.Stmt{trees.Assign(v, tree.RefTo(own))}, loop.Body...)
	return own
}
