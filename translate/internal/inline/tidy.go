package inline

import (
	"go/token"
	"slices"

	"github.com/linqvet/linqvet/translate/tree"
)

func same(e tree.Expr) tree.Expr { return e }

// tidy removes the scaffolding of junctions: the gaps, and the blocks and
// breaks that go nowhere.
func tidy(body []tree.Stmt) []tree.Stmt {
	out := []tree.Stmt{}
	for _, s := range body {
		s = tree.MapStmt(s, same, tidy)
		block, ok := s.(*tree.Block)
		if !ok {
			out = append(out, s)
			continue
		}
		inner := withoutLastBreak(block.Body, block.Label)
		if hasStmt(inner, func(s tree.Stmt) bool { return leaves(s, block.Label) }) {
			out = append(out, &tree.Block{Label: block.Label, Body: inner})
		} else {
			out = append(out, inner...)
		}
	}
	return out
}

func leaves(s tree.Stmt, label *tree.Label) bool {
	b, ok := s.(*tree.Branch)
	return ok && b.Label == label && b.Keyword == token.BREAK
}

// withoutLastBreak drops the breaks that would go to the end anyway.
//
//	if c { a; break }; b  =>  if c { a } else { b }
func withoutLastBreak(body []tree.Stmt, label *tree.Label) []tree.Stmt {
	for i, s := range body {
		if leaves(s, label) {
			return body[:i]
		}
		branch, ok := s.(*tree.If)
		if !ok {
			continue
		}
		c, rest := *branch, body[i+1:]
		switch n := len(c.Then); {
		case len(rest) == 0:
		case n > 0 && leaves(c.Then[n-1], label):
			c.Else = slices.Concat(c.Else, rest)
		default:
			continue
		}
		c.Then, c.Else = withoutLastBreak(c.Then, label), withoutLastBreak(c.Else, label)
		return append(body[:i:i], &c)
	}
	return body
}

// declarations visits the variables that l declares, at any depth.
func declarations(l *tree.Lambda, visit func(*tree.Var)) {
	for _, v := range slices.Concat(l.Params, l.Results) {
		visit(v)
	}
	tree.InspectStmts(l.Body, func(s tree.Stmt) {
		for _, v := range declaredBy(s) {
			visit(v)
		}
	})
}

func declaredBy(s tree.Stmt) []*tree.Var {
	var vars []*tree.Var
	switch s := s.(type) {
	case *tree.Declare:
		return s.Vars
	case *tree.Range:
		vars = []*tree.Var{s.Key, s.Value}
	case *tree.Run:
		vars = []*tree.Var{s.Into}
	}
	return slices.DeleteFunc(vars, func(v *tree.Var) bool { return v == nil })
}

// hoist declares at the top each variable that a query uses after its block
// has ended, as when a lambda that was added under an if captured it.
func hoist(body []tree.Stmt) []tree.Stmt {
	h := hoister{ended: map[*tree.Var]bool{}, lifted: map[*tree.Var]bool{}}
	if h.scan(body); h.order == nil {
		return body
	}
	var top []tree.Stmt
	for _, v := range h.order {
		top = append(top, &tree.Declare{Vars: []*tree.Var{v}})
	}
	return append(top, h.rewrite(body)...)
}

type hoister struct {
	ended, lifted map[*tree.Var]bool
	order         []*tree.Var
}

func (h *hoister) lift(v *tree.Var) {
	if !h.lifted[v] && v.Name != "_" {
		h.lifted[v], h.order = true, append(h.order, v)
	}
}

func (h *hoister) use(e tree.Expr) tree.Expr {
	tree.Inspect(e, func(e tree.Expr) bool {
		switch e := e.(type) {
		case *tree.Ref:
			if h.ended[e.Var] {
				h.lift(e.Var)
			}
		case *tree.Repeat:
			h.use(e.Loop.List)
		}
		return true
	})
	return e
}

func (h *hoister) scan(body []tree.Stmt) []tree.Stmt {
	var declared []*tree.Var
	for _, s := range body {
		own := declaredBy(s)
		if loop, ok := s.(*tree.For); ok && len(loop.Init) == 1 {
			h.scan(slices.Concat(loop.Init, []tree.Stmt{&tree.If{Cond: loop.Cond, Then: loop.Body, Else: loop.Post}}))
			continue
		}
		tree.MapStmt(s, h.use, h.scan)
		if _, isLoop := s.(*tree.Range); isLoop {
			h.end(own)
		} else {
			declared = append(declared, own...)
		}
	}
	h.end(declared)
	return body
}

func (h *hoister) end(vars []*tree.Var) {
	for _, v := range vars {
		h.ended[v] = true
	}
}

func (h *hoister) rewrite(body []tree.Stmt) []tree.Stmt {
	var out []tree.Stmt
	for _, s := range body {
		s = tree.MapStmt(s, same, h.rewrite)
		if !slices.ContainsFunc(declaredBy(s), func(v *tree.Var) bool { return h.lifted[v] }) {
			out = append(out, s)
			continue
		}
		switch s := s.(type) {
		case *tree.Declare:
			a := &tree.Assign{Op: token.ASSIGN, Values: s.Values}
			for _, v := range s.Vars {
				if !h.lifted[v] {
					out = append(out, &tree.Declare{Vars: []*tree.Var{v}})
				}
				if a.Targets = append(a.Targets, tree.RefTo(v)); s.Values == nil {
					a.Values = append(a.Values, &tree.Zero{Meta: tree.Meta{Type: v.Type}})
				}
			}
			out = append(out, a)
		case *tree.Range:
			c := *s
			for _, v := range []**tree.Var{&c.Key, &c.Value} {
				if outer := *v; h.lifted[outer] {
					*v = &tree.Var{Name: outer.Name, Type: outer.Type}
					c.Body = append([]tree.Stmt{assign(outer, tree.RefTo(*v))}, c.Body...)
				}
			}
			out = append(out, &c)
		default: // a Run assigns a variable that is already declared
			out = append(out, s)
		}
	}
	return out
}
