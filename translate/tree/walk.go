package tree

import "slices"

// MapChildren returns e with each direct subexpression replaced by f of it, in
// the order of evaluation. It returns e itself if nothing changes. The
// expressions in a lambda's statements count as the lambda's children.
func MapChildren(e Expr, f func(Expr) Expr) Expr {
	m := mapper{f: f}
	switch e := e.(type) {
	case *Const, *Zero, *Ref, *Global, *Func:
		return e
	case *MethodValue:
		c := *e
		c.Recv = m.one(e.Recv)
		return ifChanged(&m, e, c)
	case *Field:
		c := *e
		c.X = m.one(e.X)
		return ifChanged(&m, e, c)
	case *Call:
		c := *e
		c.Fun = m.one(e.Fun)
		c.Args = m.all(e.Args)
		return ifChanged(&m, e, c)
	case *Builtin:
		c := *e
		c.Args = m.all(e.Args)
		return ifChanged(&m, e, c)
	case *Unary:
		c := *e
		c.X = m.one(e.X)
		return ifChanged(&m, e, c)
	case *Binary:
		c := *e
		c.X = m.one(e.X)
		c.Y = m.one(e.Y)
		return ifChanged(&m, e, c)
	case *Convert:
		c := *e
		c.X = m.one(e.X)
		return ifChanged(&m, e, c)
	case *Assert:
		c := *e
		c.X = m.one(e.X)
		return ifChanged(&m, e, c)
	case *Index:
		c := *e
		c.X = m.one(e.X)
		c.Key = m.one(e.Key)
		return ifChanged(&m, e, c)
	case *Slice:
		c := *e
		c.X = m.one(e.X)
		c.Low = m.one(e.Low)
		c.High = m.one(e.High)
		c.Max = m.one(e.Max)
		return ifChanged(&m, e, c)
	case *Composite:
		c := *e
		c.Keys = m.all(e.Keys)
		c.Elems = m.all(e.Elems)
		return ifChanged(&m, e, c)
	case *Lambda:
		c := *e
		c.Body = m.block(e.Body)
		c.Value = m.one(e.Value)
		return ifChanged(&m, e, c)
	}
	return mapStageChildren(e, f)
}

// mapStageChildren is MapChildren for the nodes that Go itself lacks.
func mapStageChildren(e Expr, f func(Expr) Expr) Expr {
	m := mapper{f: f}
	switch e := e.(type) {
	case *Cond:
		c := *e
		c.If = m.one(e.If)
		c.Then = m.one(e.Then)
		c.Else = m.one(e.Else)
		return ifChanged(&m, e, c)
	case *Let:
		c := *e
		c.Value = m.one(e.Value)
		c.Body = m.one(e.Body)
		return ifChanged(&m, e, c)
	case *Opaque:
		c := *e
		c.X = m.one(e.X)
		return ifChanged(&m, e, c)
	case *Column:
		c := *e
		c.Each = m.one(e.Each)
		return ifChanged(&m, e, c)
	case *Choice:
		c := *e
		c.Guards = mapSlice(&m, e.Guards, m.guard)
		c.Variants = m.all(e.Variants)
		return ifChanged(&m, e, c)
	case *Optional:
		return m.optional(e)
	case *Repeat:
		c := *e
		c.Source = m.one(e.Source)
		c.Steps = mapSlice(&m, e.Steps, m.optional)
		return ifChanged(&m, e, c)
	case *Query:
		c := *e
		c.Source = m.one(e.Source)
		c.Clauses = mapSlice(&m, e.Clauses, func(cl Clause) Clause {
			cl.Guard = m.guard(cl.Guard)
			cl.Args = m.all(cl.Args)
			return cl
		})
		return ifChanged(&m, e, c)
	}
	return e
}

// Rewrite returns e with every node replaced by f of it, children first.
func Rewrite(e Expr, f func(Expr) Expr) Expr {
	var visit func(Expr) Expr
	visit = func(e Expr) Expr { return f(MapChildren(e, visit)) }
	return visit(e)
}

// Inspect calls f on e and, if f returns true, on everything below e.
func Inspect(e Expr, f func(Expr) bool) {
	var visit func(Expr) Expr
	visit = func(e Expr) Expr {
		if f(e) {
			MapChildren(e, visit)
		}
		return e
	}
	visit(e)
}

// Has reports whether f holds for e or anything below it.
func Has(e Expr, f func(Expr) bool) bool {
	found := false
	Inspect(e, func(e Expr) bool {
		found = found || f(e)
		return !found
	})
	return found
}

// MapStmt returns s with its own expressions replaced through expr, and its
// lists of statements through block. It returns s itself if nothing changes.
func MapStmt(s Stmt, expr func(Expr) Expr, block func([]Stmt) []Stmt) Stmt {
	m := mapper{f: expr}
	nested := func(b []Stmt) []Stmt {
		out := block(b)
		if !slices.Equal(out, b) {
			m.changes++
		}
		return out
	}
	switch s := s.(type) {
	case *Declare:
		c := *s
		c.Values = m.all(s.Values)
		return ifChanged(&m, s, c)
	case *Assign:
		c := *s
		c.Targets = m.all(s.Targets)
		c.Values = m.all(s.Values)
		return ifChanged(&m, s, c)
	case *Do:
		c := *s
		c.X = m.one(s.X)
		return ifChanged(&m, s, c)
	case *If:
		c := *s
		c.Cond = m.one(s.Cond)
		c.Then = nested(s.Then)
		c.Else = nested(s.Else)
		return ifChanged(&m, s, c)
	case *For:
		c := *s
		c.Init = nested(s.Init)
		c.Cond = m.one(s.Cond)
		c.Body = nested(s.Body)
		c.Post = nested(s.Post)
		return ifChanged(&m, s, c)
	case *Range:
		c := *s
		c.X = m.one(s.X)
		c.Body = nested(s.Body)
		return ifChanged(&m, s, c)
	case *Block:
		c := *s
		c.Body = nested(s.Body)
		return ifChanged(&m, s, c)
	case *SelectStmt:
		c := *s
		c.Cases = mapSlice(&m, s.Cases, func(c Case) Case { return Case{Comm: nested(c.Comm), Body: nested(c.Body)} })
		return ifChanged(&m, s, c)
	case *Return:
		c := *s
		c.Values = m.all(s.Values)
		return ifChanged(&m, s, c)
	case *Unsupported:
		c := *s
		c.Body = nested(s.Body)
		return ifChanged(&m, s, c)
	case *Run:
		c := *s
		c.Query = m.one(s.Query)
		return ifChanged(&m, s, c)
	}
	return s
}

// InspectStmts calls f on each statement of body, at any depth, including
// those inside function literals.
func InspectStmts(body []Stmt, f func(Stmt)) {
	RewriteStmts(body, func(s Stmt) Stmt {
		f(s)
		return s
	})
}

// RewriteStmts returns body with each statement replaced by f of it, at any
// depth, including those inside function literals. It does not enter a [Run].
func RewriteStmts(body []Stmt, f func(Stmt) Stmt) []Stmt {
	var block func([]Stmt) []Stmt
	var expr func(Expr) Expr
	expr = func(e Expr) Expr {
		l, ok := e.(*Lambda)
		if !ok || l.Body == nil {
			return MapChildren(e, expr)
		}
		c := *l
		c.Body = block(l.Body)
		if slices.Equal(c.Body, l.Body) {
			return l
		}
		return &c
	}
	block = func(body []Stmt) []Stmt {
		var m mapper
		return mapSlice(&m, body, func(s Stmt) Stmt {
			out := s
			if _, ok := s.(*Run); !ok {
				out = MapStmt(s, expr, block)
			}
			out = f(out)
			if out != s {
				m.changes++
			}
			return out
		})
	}
	return block(body)
}

// MapQueries returns fn with the query of each [Run] replaced by f of it. It
// is the usual way for a tree processor to reach the queries.
func MapQueries(fn *Lambda, f func(Expr) Expr) *Lambda {
	c := *fn
	c.Body = RewriteStmts(fn.Body, func(s Stmt) Stmt {
		if run, ok := s.(*Run); ok {
			return MapStmt(run, f, nil)
		}
		return s
	})
	return &c
}

// A mapper applies f and counts the changes, so that an unchanged node or
// list is shared and not copied.
type mapper struct {
	f       func(Expr) Expr
	changes int
}

func (m *mapper) one(e Expr) Expr {
	if e == nil {
		return nil
	}
	out := m.f(e)
	if out != e {
		m.changes++
	}
	return out
}

func (m *mapper) all(list []Expr) []Expr { return mapSlice(m, list, m.one) }

func (m *mapper) guard(g Guard) Guard {
	g.Cond = m.one(g.Cond)
	return g
}

func (m *mapper) optional(e *Optional) *Optional {
	before := m.changes
	call := *e.Call
	guard := m.guard(e.Guard)
	call.Args = m.all(call.Args)
	if m.changes == before {
		return e
	}
	changed := call // a second copy, so that the first can stay on the stack
	return &Optional{Meta: e.Meta, Guard: guard, Call: &changed}
}

func (m *mapper) block(body []Stmt) []Stmt {
	return mapSlice(m, body, func(s Stmt) Stmt { return MapStmt(s, m.one, m.block) })
}

// mapSlice returns f of each item. It copies list only if f makes m count a change.
func mapSlice[T any](m *mapper, list []T, f func(T) T) []T {
	out := list
	copied := false
	for i, item := range list {
		before := m.changes
		mapped := f(item)
		if m.changes == before {
			continue
		}
		if !copied {
			out = slices.Clone(list)
			copied = true
		}
		out[i] = mapped
	}
	return out
}

// ifChanged returns a new node that holds changed, or old if m has counted no
// change. It takes changed by value, so that an unchanged node costs no allocation.
func ifChanged[T any](m *mapper, old *T, changed T) *T {
	if m.changes == 0 {
		return old
	}
	fresh := new(T)
	*fresh = changed
	return fresh
}
