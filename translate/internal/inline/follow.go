package inline

import "github.com/linqvet/linqvet/translate/tree"

// The inliner follows two kinds of variables on trust: one that holds a slice
// of static values, and a query that a closure assigns. If plain Go then gets
// hold of either, it starts again with that variable as a plain one.

func (in *inliner) distrust(v *tree.Var) { in.distrusted[v] = true }

// own makes v answer for the static slices in value that have no owner yet.
func (in *inliner) own(v *tree.Var, value tree.Expr) tree.Expr {
	switch value.(type) {
	case *tree.Composite, *tree.MethodValue, *tree.Convert, *tree.Unary:
		if value.Info().Type.Kind == tree.KindSlice && in.owners[value] == nil {
			if in.owners == nil {
				in.owners = map[tree.Expr]*tree.Var{}
			}
			in.owners[value] = v
		}
		tree.MapChildren(value, func(part tree.Expr) tree.Expr { return in.own(v, part) })
	}
	return value
}

// checkTrust is for each use of s. A function literal that stays Go could run at any time.
func (in *inliner) checkTrust(s *slot) {
	if s.trusted && in.nested > s.nested {
		in.distrust(s.source)
	}
}

// distrustChanged gives up on the variables that changed since before, on a path that no junction records.
func (in *inliner) distrustChanged(before *state) {
	for s := range before.values {
		if s.trusted && in.state.values[s] != before.values[s] {
			in.distrust(s.source)
		}
	}
}

// assignments visits the assignments to whole variables in body, and those to
// trusted ones in the closures that it calls by name.
func (in *inliner) assignments(fr *frame, body []tree.Stmt, visit func(*slot, tree.Origin)) {
	tree.InspectStmts(body, func(s tree.Stmt) {
		switch s := s.(type) {
		case *tree.Assign:
			for _, target := range s.Targets {
				if ref, ok := target.(*tree.Ref); ok && fr.lookup(ref.Var) != nil {
					visit(fr.lookup(ref.Var), fr.origin(ref.Origin))
				}
			}
		case *tree.Do:
			if c := in.calledClosure(fr, s.X); c != nil {
				in.step(fr.origin(s.Origin))
				in.assignments(c.frame, c.lambda.Body, func(s *slot, at tree.Origin) {
					if s.trusted {
						visit(s, at)
					}
				})
			}
		}
	})
}

func (in *inliner) calledClosure(fr *frame, e tree.Expr) *closure {
	if call, ok := e.(*tree.Call); ok {
		if ref, ok := call.Fun.(*tree.Ref); ok {
			if s := fr.lookup(ref.Var); s != nil && !s.varies {
				return in.closure(s.value)
			}
		}
	}
	return nil
}
