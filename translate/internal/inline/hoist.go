package inline

import (
	"go/token"
	"slices"

	"github.com/linqvet/linqvet/translate/tree"
)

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

// hoist moves a declaration out of its block if the variable is used after that
// has ended, as when a lambda that was added under an if captured it. It goes no
// further out than it must, so that each round of a loop keeps its own variable.
func hoist(body []tree.Stmt) []tree.Stmt {
	h := hoister{home: map[*tree.Var][]int{}, lifted: map[*tree.Var]bool{}}
	if h.scan(body); h.order == nil {
		return body
	}
	h.blocks = 0
	return h.rewrite(body)
}

// A hoister numbers the blocks in the order in which it enters them.
type hoister struct {
	blocks int
	path   []int               // the blocks around here
	home   map[*tree.Var][]int // the path to the block that must declare it
	lifted map[*tree.Var]bool
	order  []*tree.Var
}

func (h *hoister) use(e tree.Expr) tree.Expr {
	tree.Inspect(e, func(e tree.Expr) bool {
		switch e := e.(type) {
		case *tree.Ref:
			h.need(e.Var)
		case *tree.Repeat:
			h.use(e.Loop.List)
		}
		return true
	})
	return e
}

// need makes sure that v is in scope here.
func (h *hoister) need(v *tree.Var) {
	home, shared := h.home[v], 0
	for shared < min(len(home), len(h.path)) && home[shared] == h.path[shared] {
		shared++
	}
	if shared == len(home) {
		return
	}
	if home[shared-1] < 0 { // a loop's own scope cannot take a declaration
		shared--
	}
	if h.home[v] = home[:shared]; !h.lifted[v] {
		h.lifted[v], h.order = true, append(h.order, v)
	}
}

func (h *hoister) scan(body []tree.Stmt) []tree.Stmt {
	h.blocks++
	h.path = append(slices.Clip(h.path), h.blocks)
	for _, s := range body {
		// A loop is a scope of its own, which holds its header's variables.
		outer, declared := h.path, declaredBy(s)
		switch s := s.(type) {
		case *tree.Range:
			h.path = append(slices.Clip(outer), -h.blocks)
		case *tree.For:
			if h.path = append(slices.Clip(outer), -h.blocks); len(s.Init) == 1 {
				declared = declaredBy(s.Init[0])
			}
		}
		for _, v := range declared {
			if h.home[v] == nil {
				h.home[v] = h.path
			}
		}
		tree.MapStmt(s, h.use, h.scan)
		h.path = outer
	}
	h.path = h.path[:len(h.path)-1]
	return body
}

func (h *hoister) rewrite(body []tree.Stmt) []tree.Stmt {
	h.blocks++
	var out []tree.Stmt
	for _, v := range h.order {
		if home := h.home[v]; home[len(home)-1] == h.blocks {
			out = append(out, &tree.Declare{Vars: []*tree.Var{v}})
		}
	}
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
