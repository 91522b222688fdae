package inline

import (
	"go/token"
	"slices"

	"github.com/linqvet/linqvet/internal/base/finding"
	"github.com/linqvet/linqvet/internal/base/gosrc"
	"github.com/linqvet/linqvet/translate/tree"
)

// A reduced lambda has values and no memory, and evaluates each where it is
// needed. Row code that depends on more than that is left to Go as a whole.

// A memory says how a local variable of row code can be written to from outside.
type memory uint8

const (
	addressed memory = iota + 1 // through its address
	allocated                   // it points to what the lambda made
	returned                    // it points to what a call gave
)

// memoryOf returns what a variable that holds value gives access to.
func (in *inliner) memoryOf(value tree.Expr) memory {
	switch e := value.(type) {
	case *tree.Ref:
		if kind := in.locals[e.Var]; kind != addressed {
			return kind
		}
	case *tree.Convert:
		if isReference(e.Type) {
			return in.memoryOf(e.X)
		}
	case *tree.Slice:
		if e.X.Info().Type.Kind == tree.KindArray {
			return in.memoryOf(&tree.Unary{Op: token.AND, X: e.X})
		}
		return in.memoryOf(e.X)
	case *tree.Unary:
		base, _ := baseOf(e.X)
		ref, _ := base.(*tree.Ref)
		if _, literal := e.X.(*tree.Composite); e.Op == token.AND && (literal || ref != nil && in.locals[ref.Var] != 0) {
			return allocated
		}
	case *tree.Composite:
		if e.Type.Kind == tree.KindMap {
			return allocated
		}
	case *tree.Builtin:
		if e.Name == "new" || e.Name == "make" {
			return allocated
		}
	case *tree.Opaque:
		return in.memoryOf(e.X)
	case *tree.Call:
		if (e.Type.Kind == tree.KindPointer || e.Type.Kind == tree.KindInterface) && !in.tied[e] {
			return returned
		}
	}
	return 0
}

func isReference(t *tree.Type) bool {
	return t.Kind == tree.KindPointer || t.Kind == tree.KindSlice || t.Kind == tree.KindMap || t.Kind == tree.KindInterface
}

func (in *inliner) noteLocal(v *tree.Var, kind memory) {
	if kind == 0 {
		return
	}
	if in.locals == nil {
		in.locals = map[*tree.Var]memory{}
	}
	in.locals[v] = kind
}

// checkWrites gives up if call, which stays Go, could write to a local variable through args.
func (in *inliner) checkWrites(call tree.Expr, args []tree.Expr) tree.Expr {
	isLocal := func(e tree.Expr) bool {
		ref, ok := e.(*tree.Ref)
		return ok && in.locals[ref.Var] != 0
	}
	for _, arg := range args {
		if in.locals != nil && tree.Has(arg, isLocal) && in.memoryOf(arg) == allocated {
			panic(mayWrite(call))
		}
	}
	return call
}

func mayWrite(call tree.Expr) giveUp {
	return giveUp{call.Info().Origin, finding.SideEffect, "cannot translate " + gosrc.Text(call) + ", which may change what its pointer argument points to"}
}

// checkEffects gives up if a statement's value does more than give a value.
func (in *inliner) checkEffects(value tree.Expr) {
	tree.Inspect(value, func(e tree.Expr) bool {
		in.step(e.Info().Origin)
		switch e := e.(type) {
		case *tree.Opaque:
			if e.Code == string(finding.SideEffect) {
				panic(giveUp{e.Origin, finding.SideEffect, e.Reason})
			}
		case *tree.Call:
			if opOf(e) == "" && !hasSQL(e) && slices.ContainsFunc(e.Args, func(arg tree.Expr) bool { return in.exposes(e, arg) }) {
				panic(mayWrite(e))
			}
		}
		return !e.Info().Type.IsQuery()
	})
}

// exposes reports whether arg lets call change what later statements may read.
func (in *inliner) exposes(call *tree.Call, arg tree.Expr) bool {
	switch arg := arg.(type) {
	case *tree.Convert:
		return in.exposes(call, arg.X)
	case *tree.Unary:
		return arg.Op == token.AND && in.isAtom(arg.X)
	case *tree.Ref:
		return in.locals[arg.Var] == returned && in.onRow(call)
	}
	return false
}

// isRowAddress reports whether e is the address of a row, or of a part of one.
func (in *inliner) isRowAddress(e tree.Expr) bool {
	u, ok := e.(*tree.Unary)
	return ok && u.Op == token.AND && in.isAtom(u.X) && in.onRow(u.X)
}

func hasSQL(call *tree.Call) bool {
	f, ok := call.Fun.(*tree.Func)
	return ok && f.Def != nil && f.Def.SQL != nil
}

// noteAliases records the places of the updated row that values give a second name.
func (u *update) noteAliases(values []tree.Expr) {
	for _, value := range values {
		switch value := value.(type) {
		case *tree.Unary:
			if value.Op == token.AND {
				u.aliased = append(u.aliased, gosrc.Text(value.X))
			}
		case *tree.Field:
			if value.Type.Kind == tree.KindPointer {
				u.aliased = append(u.aliased, "*"+gosrc.Text(value))
			}
		}
	}
}

// noteReader records the fields that the lambdas in value, the query in s, read through a pointer.
func (u *update) noteReader(s *slot, value tree.Expr) {
	tree.Inspect(value, func(e tree.Expr) bool {
		if l, ok := e.(*tree.Lambda); ok {
			tree.Inspect(l, func(e tree.Expr) bool {
				base, whole := baseOf(e)
				if ref, ok := base.(*tree.Ref); ok && !whole && ref.Type.Kind == tree.KindPointer && slices.Contains(l.Free, ref.Var) {
					u.readers[gosrc.Text(e)] = append(u.readers[gosrc.Text(e)], s)
				}
				return true
			})
		}
		return true
	})
}

// checkAliases gives up on an assignment that a pointer would see as well.
func (u *update) checkAliases(target tree.Expr, at tree.Origin) {
	if len(u.readers) > 0 {
		for _, s := range u.readers[gosrc.Text(target)] {
			s.outdated = &giveUp{at, finding.Capture, gosrc.Text(target) + " is changed after a query's lambda captured it and before that query runs; give the lambda a copy"}
		}
	}
	if u.aliased != nil && slices.Contains(u.aliased, gosrc.Text(target)) {
		panic(giveUp{at, finding.Capture, gosrc.Text(target) + " is changed while a pointer refers to it; copy the value instead of the pointer"})
	}
}
