package sqlir

import "slices"

// MapArgs returns e with f applied to its operands, or e if nothing changes.
// It does not enter a subquery.
func MapArgs(e *Expr, f func(*Expr) *Expr) *Expr {
	var args []*Expr
	for i, arg := range e.Args {
		if mapped := f(arg); mapped != arg {
			if args == nil {
				args = slices.Clone(e.Args)
			}
			args[i] = mapped
		}
	}
	order := MapKeys(e.Order, f)
	if args == nil && (len(order) == 0 || &order[0] == &e.Order[0]) {
		return e
	}
	c := *e
	if c.Order = order; args != nil {
		c.Args = args
	}
	return New(c)
}

// MapKeys returns keys with f applied to each expression, or keys itself if nothing changes.
func MapKeys(keys []Key, f func(*Expr) *Expr) []Key {
	out := keys
	for i, key := range keys {
		if mapped := f(key.Expr); mapped != key.Expr {
			if &out[0] == &keys[0] {
				out = slices.Clone(keys)
			}
			out[i].Expr = mapped
		}
	}
	return out
}

// Update replaces each of the expressions that s itself holds.
func (s *Select) Update(f func(*Expr) *Expr) {
	for _, c := range s.Columns {
		if s.SetOp == "" {
			c.Expr = f(c.Expr)
		}
	}
	for _, source := range s.From {
		update(source.On, f)
	}
	update(s.Where, f)
	update(s.GroupBy, f)
	update(s.Having, f)
	s.Order = MapKeys(s.Order, f)
}

func update(list []*Expr, f func(*Expr) *Expr) {
	for i, e := range list {
		list[i] = f(e)
	}
}

// Inspect calls f on e and, if f returns true, on its operands.
func Inspect(e *Expr, f func(*Expr) bool) {
	if !f(e) {
		return
	}
	for _, arg := range e.Args {
		Inspect(arg, f)
	}
	for _, key := range e.Order {
		Inspect(key.Expr, f)
	}
}

// Subqueries calls f on the subqueries in e, but not on theirs.
func Subqueries(e *Expr, f func(*Select)) {
	Inspect(e, func(e *Expr) bool {
		if e.Select != nil {
			f(e.Select)
		}
		return e.Has(HasSubquery)
	})
}

// Children calls f on the Selects directly inside s.
func (s *Select) Children(f func(*Select)) {
	for _, part := range s.Parts {
		f(part)
	}
	for _, source := range s.From {
		if source.Select != nil {
			f(source.Select)
		}
	}
	s.Update(func(e *Expr) *Expr { Subqueries(e, f); return e })
}

// Walk calls f on s and then on every Select inside it.
func (s *Select) Walk(f func(*Select)) {
	f(s)
	s.Children(func(child *Select) { child.Walk(f) })
}

// Substitute replaces references in e by f of them. It changes the subqueries of e in place.
func Substitute(e *Expr, f func(ref *Expr) *Expr) *Expr {
	switch {
	case e.Op == OpRef:
		return f(e)
	case !e.Has(HasRef | HasSubquery):
		return e
	case e.Select != nil:
		e.Select.Substitute(f)
	}
	return MapArgs(e, func(arg *Expr) *Expr { return Substitute(arg, f) })
}

// Substitute replaces references anywhere in s by f of them.
func (s *Select) Substitute(f func(ref *Expr) *Expr) {
	for _, part := range s.Parts {
		part.Substitute(f)
	}
	for _, source := range s.From {
		if source.Select != nil {
			source.Select.Substitute(f)
		}
	}
	s.Update(func(e *Expr) *Expr { return Substitute(e, f) })
}

// FreeRefs returns the references in e to sources outside it, each once.
func FreeRefs(e *Expr) []*Expr {
	var free []*Expr
	var inside map[*Source]bool
	var seen map[*Select]bool
	var visit func(*Expr) bool
	var enter func(*Select)
	enter = func(s *Select) {
		if seen == nil {
			inside, seen = map[*Source]bool{}, map[*Select]bool{}
		}
		if seen[s] {
			return
		}
		seen[s] = true
		for _, source := range s.From {
			inside[source] = true
		}
		s.Children(enter)
		s.Update(func(e *Expr) *Expr { Inspect(e, visit); return e })
	}
	visit = func(e *Expr) bool {
		if e.Select != nil {
			enter(e.Select)
		}
		if e.Op == OpRef && !inside[e.Source] && !slices.ContainsFunc(free, func(ref *Expr) bool { return Equal(ref, e) }) {
			free = append(free, e)
		}
		return e.Has(HasRef | HasSubquery)
	}
	Inspect(e, visit)
	return free
}

// FreeRefs returns the references in s to sources outside it, each once.
func (s *Select) FreeRefs() []*Expr { return FreeRefs(&Expr{Op: OpExists, Select: s}) }
