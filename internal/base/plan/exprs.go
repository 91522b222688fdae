package plan

import "github.com/linqvet/linqvet/translate/tree"

// Exprs visits the Go that running s evaluates.
func (s *Statement) Exprs(visit func(tree.Expr)) {
	Exprs(s.SQL.Fragments, visit)
	each(visit, s.Projector)
	if w := s.Write; w != nil {
		Exprs(w.Count.Fragments, visit)
		each(visit, w.Fresh, w.Rows)
		if w.Steps != nil {
			Exprs(w.Steps.Find.Fragments, visit)
		}
		if w.Fallback != nil {
			w.Fallback.Exprs(visit)
		}
	}
}

// Exprs visits the Go in fragments: arguments, conditions, and the slices that loops go over.
func Exprs(fragments []Fragment, visit func(tree.Expr)) {
	for _, f := range fragments {
		switch f := f.(type) {
		case *Arg:
			visit(f.Value)
		case *Distance:
			visit(f.Value)
		case *List:
			Exprs(f.Body, visit)
		case *Each:
			visit(f.Loop.List)
			Exprs(f.Body, visit)
		case *When:
			for _, c := range f.Cases {
				each(visit, c.Guard.Cond)
				Exprs(c.Body, visit)
			}
		}
	}
}

func each(visit func(tree.Expr), exprs ...tree.Expr) {
	for _, e := range exprs {
		if e != nil {
			visit(e)
		}
	}
}
