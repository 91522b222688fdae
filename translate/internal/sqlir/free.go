package sqlir

import "slices"

// FreeRefs returns the references in e to sources outside it, each once.
func FreeRefs(e Expr) []*Ref {
	var finder freeFinder
	finder.expr(e)
	return finder.free
}

// FreeRefsIn returns the references in q to sources outside it, each once.
// Those of its inner queries come first.
func FreeRefsIn(q Query) []*Ref {
	var finder freeFinder
	finder.query(q, AtRoot)
	return finder.free
}

// UsesAny reports whether test holds for any of the [FreeRefs] of e.
func UsesAny(e Expr, test func(*Ref) bool) bool {
	if e.Has(HasSubquery) {
		return slices.ContainsFunc(FreeRefs(e), test)
	}
	return e.Has(HasRef) && Contains(e, func(e Expr) bool {
		ref, ok := e.(*Ref)
		return ok && test(ref)
	})
}

// UsesAlias reports whether e refers to the source that has the alias.
func UsesAlias(e Expr, alias *Alias) bool {
	return UsesAny(e, func(ref *Ref) bool { return ref.Alias == alias })
}

// UsesOwn reports whether e refers to a source of s.
func (s *Select) UsesOwn(e Expr) bool { return UsesAny(e, s.Owns) }

// UsesOuter reports whether e, an expression of s, refers to a source outside s.
func (s *Select) UsesOuter(e Expr) bool {
	return UsesAny(e, func(ref *Ref) bool { return !s.Owns(ref) })
}

type freeFinder struct {
	free      []*Ref
	enclosing []*Select

	// The binder shares a subquery between its uses. To enter it at each could take exponential time.
	entered map[Query]bool
}

func (f *freeFinder) query(q Query, place Place) {
	if place == AsValue || place == UnderTest {
		if f.entered[q] {
			return
		}
		if f.entered == nil {
			f.entered = map[Query]bool{}
		}
		f.entered[q] = true
	}
	depth := len(f.enclosing)
	if s, ok := q.(*Select); ok {
		f.enclosing = append(f.enclosing, s)
	}
	EachChild(q, AtRoot, f.query)
	for e := range Exprs(q) {
		f.expr(e)
	}
	f.enclosing = f.enclosing[:depth]
}

func (f *freeFinder) expr(e Expr) {
	Inspect(e, func(e Expr) bool {
		if ref, ok := e.(*Ref); ok {
			f.ref(ref)
		}
		if query, place := Subquery(e); query != nil {
			f.query(query, place)
		}
		return e.Has(HasRef | HasSubquery)
	})
}

func (f *freeFinder) ref(ref *Ref) {
	for _, s := range slices.Backward(f.enclosing) {
		if s.Owns(ref) {
			return
		}
	}
	if !slices.ContainsFunc(f.free, func(known *Ref) bool { return Equal(known, ref) }) {
		f.free = append(f.free, ref)
	}
}
