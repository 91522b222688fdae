package inline

import (
	"cmp"
	"go/token"
	"slices"
	"strings"

	"github.com/linqvet/linqvet/internal/base/finding"
	"github.com/linqvet/linqvet/internal/base/gosrc"
	"github.com/linqvet/linqvet/translate/tree"
)

// traits are what a function does, itself or through those it calls.
type traits struct {
	random  string // the call that makes it differ each time
	usesSQL bool   // it calls a //linq:sql function
	counts  string // the package's variable that it counts in
}

func (in *inliner) traitsOf(f *tree.Func) traits {
	if isRandom(f) {
		return traits{random: f.Pkg.Name + "." + f.Name}
	}
	if f.Def == nil {
		return traits{}
	}
	t, ok := in.traits[f.Def]
	if ok || f.Def.Body == nil {
		return t
	}
	in.traits[f.Def] = t // ends recursion
	t = in.traitsIn(f.Def.Body)
	t.counts = cmp.Or(counter(f.Def.Body, func(base tree.Expr) bool {
		g, ok := base.(*tree.Global)
		return ok && uses(f.Def.Body, g.Symbol) > 1 // a mere tally of calls does not change the result
	}), t.counts)
	in.traits[f.Def] = t
	return t
}

func uses(l *tree.Lambda, global tree.Symbol) (n int) {
	tree.Inspect(l, func(e tree.Expr) bool {
		if g, ok := e.(*tree.Global); ok && g.Symbol == global {
			n++
		}
		return true
	})
	return n
}

// traitsIn returns the traits of all the functions that e names.
func (in *inliner) traitsIn(e tree.Expr) (t traits) {
	tree.Inspect(e, func(e tree.Expr) bool {
		if callee, ok := e.(*tree.Func); ok {
			inner := in.traitsOf(callee)
			t.usesSQL = t.usesSQL || inner.usesSQL || callee.Def != nil && callee.Def.SQL != nil
			t.random, t.counts = cmp.Or(t.random, inner.random), cmp.Or(t.counts, inner.counts)
		}
		return true
	})
	return t
}

// counter returns a place that l steps, as in n++, and whose base outlives the call.
func counter(l *tree.Lambda, outlives func(base tree.Expr) bool) (place string) {
	tree.InspectStmts(l.Body, func(s tree.Stmt) {
		if a, ok := s.(*tree.Assign); ok && a.Op != token.ASSIGN {
			if base, _ := baseOf(a.Targets[0]); outlives(base) {
				place = gosrc.Text(a.Targets[0])
			}
		}
	})
	return place
}

// counts returns what a call of f steps, in its package or behind a pointer argument, or "".
func (in *inliner) counts(f *tree.Func) string {
	if f.Def == nil || f.Def.Body == nil {
		return ""
	}
	return cmp.Or(in.traitsOf(f).counts, counter(f.Def.Body, func(base tree.Expr) bool {
		ref, ok := base.(*tree.Ref)
		return ok && ref.Type.Kind == tree.KindPointer && slices.Contains(f.Def.Body.Params, ref.Var)
	}))
}

// isRandom reports whether f is known to give another value on each call.
func isRandom(f *tree.Func) bool {
	switch path := f.Pkg.Path; {
	case path == "math/rand", path == "math/rand/v2", path == "crypto/rand":
		return !strings.HasPrefix(f.Name, "New")
	case path == "sync/atomic":
		return !strings.HasPrefix(f.Name, "Load")
	case slices.Contains([]string{"uuid", "ulid", "xid", "ksuid"}, f.Pkg.Name):
		return f.Recv == nil && slices.Contains([]string{"New", "NewString", "NewRandom", "NewUUID", "NewV1", "NewV4", "NewV6", "NewV7", "Make"}, f.Name)
	}
	return false
}

// obstacle says why f's body cannot be copied into this package, if so.
func (in *inliner) obstacle(f *tree.Func) (why giveUp) {
	if hasDefer(f.Def.Body) {
		return giveUp{code: finding.Unsupported, reason: "cannot inline " + f.Name + ", which has a defer, select or goto statement"}
	}
	if f.Pkg.Path == in.PkgPath {
		return giveUp{}
	}
	tree.Inspect(f.Def.Body, func(e tree.Expr) bool {
		if g, ok := e.(*tree.Global); ok && g.Value == nil && !token.IsExported(g.Name) {
			why = giveUp{code: finding.Unreachable, reason: "cannot inline " + f.Name + ": it reads " + g.Pkg.Name + "." + g.Name +
				", which the generated file cannot reach; export it, make it a constant, or pass it as an argument"}
		}
		return why.code == ""
	})
	return why
}

// hasDefer reports whether l has a statement that ties it to its own call frame.
func hasDefer(l *tree.Lambda) bool {
	return hasStmt(l.Body, func(s tree.Stmt) bool {
		do, isDo := s.(*tree.Do)
		_, unsupported := s.(*tree.Unsupported)
		return unsupported || isDo && do.Keyword == token.DEFER
	})
}

// hasStmt reports whether test holds for a statement of body, at any depth but
// outside function literals.
func hasStmt(body []tree.Stmt, test func(tree.Stmt) bool) bool {
	found := false
	for _, s := range body {
		found = found || test(s)
		tree.MapStmt(s, func(e tree.Expr) tree.Expr { return e }, func(nested []tree.Stmt) []tree.Stmt {
			found = found || hasStmt(nested, test)
			return nested
		})
	}
	return found
}
