// Package batching finds the loops whose writes may be sent together, after the loop.
//
// In Go a write that fails ends the function at once. In a batch the failure is known only
// later, so the loop runs on. That is harmless if the loop is quiet: it changes nothing that
// outlives the function, and it ends only at its own end or by a return, where the batch is sent.
//
//	for _, line := range lines {          for _, line := range lines {
//		total += line.Qty                     log.Print(line) // not quiet
//		db.Lines.Insert(line)                 db.Lines.Insert(line)
//	}                                     }
//
// Whatever is not known to be quiet is taken not to be.
package batching

import (
	"go/token"
	"slices"
	"strings"

	"github.com/linqvet/linqvet/internal/base/mapping"
	"github.com/linqvet/linqvet/translate/internal/effects"
	"github.com/linqvet/linqvet/translate/tree"
)

// QuietLoops returns the quiet loops of fn that run a query, and the helpers on whose bodies that rests.
func QuietLoops(fn *tree.Lambda) (loops map[tree.Stmt]bool, helpers []*tree.Lambda) {
	if hasStmt(fn.Body, outlivesFailure) {
		return nil, nil
	}
	loops = map[tree.Stmt]bool{}
	tree.InspectStmts(fn.Body, func(s tree.Stmt) {
		_, isFor := s.(*tree.For)
		_, isRange := s.(*tree.Range)
		var j judge
		if (isFor || isRange) && hasStmt([]tree.Stmt{s}, isRun) && !branchesOut(s) && j.isQuiet(s) {
			loops[s] = true
			helpers = append(helpers, j.helpers...)
		}
	})
	return loops, helpers
}

func hasStmt(body []tree.Stmt, test func(tree.Stmt) bool) (found bool) {
	tree.InspectStmts(body, func(s tree.Stmt) { found = found || test(s) })
	return found
}

func isRun(s tree.Stmt) bool {
	_, ok := s.(*tree.Run)
	return ok
}

// outlivesFailure reports whether s is a defer or a go, which could see how far a loop has come.
func outlivesFailure(s tree.Stmt) bool {
	do, ok := s.(*tree.Do)
	return ok && do.Keyword != token.ILLEGAL
}

// branchesOut reports whether a break or a continue in loop is for a statement around it.
func branchesOut(loop tree.Stmt) bool {
	var inside, targets []*tree.Label
	tree.InspectStmts([]tree.Stmt{loop}, func(s tree.Stmt) {
		switch s := s.(type) {
		case *tree.For:
			inside = append(inside, s.Label)
		case *tree.Range:
			inside = append(inside, s.Label)
		case *tree.Block:
			inside = append(inside, s.Label)
		case *tree.Branch:
			targets = append(targets, s.Label)
		}
	})
	return slices.ContainsFunc(targets, func(l *tree.Label) bool { return !slices.Contains(inside, l) })
}

// A judge decides whether code is quiet, and keeps the helpers that it has looked into.
type judge struct{ helpers []*tree.Lambda }

func (j *judge) areQuiet(body []tree.Stmt) bool {
	return !slices.ContainsFunc(body, func(s tree.Stmt) bool { return !j.isQuiet(s) })
}

func (j *judge) isQuiet(s tree.Stmt) bool {
	switch s := s.(type) {
	case *tree.SelectStmt, *tree.Unsupported:
		return false
	case *tree.Assign:
		if slices.ContainsFunc(s.Targets, outlivesFunction) {
			return false
		}
	case *tree.Range:
		if kind := s.X.Info().Type.Kind; kind == tree.KindChan || kind == tree.KindFunc {
			return false
		}
	}
	quiet := !outlivesFailure(s)
	tree.MapStmt(s, func(e tree.Expr) tree.Expr {
		quiet = quiet && j.isQuietExpr(e)
		return e
	}, func(body []tree.Stmt) []tree.Stmt {
		quiet = quiet && j.areQuiet(body)
		return body
	})
	return quiet
}

// outlivesFunction reports whether the target of an assignment may be seen after the function has returned.
func outlivesFunction(target tree.Expr) bool {
	if target == nil {
		return false
	}
	local := effects.PlaceOf(target).Local()
	return local == nil || local.Escapes
}

func (j *judge) isQuietExpr(e tree.Expr) bool { return e == nil || !tree.Has(e, j.isLoud) }

// isLoud judges one node, and what a walk does not reach from it.
func (j *judge) isLoud(e tree.Expr) bool {
	switch e := e.(type) {
	case *tree.Param:
		return !j.isQuietExpr(e.Value) || !j.isQuietExpr(e.Guard)
	case *tree.Lambda:
		return !j.areQuiet(e.Body)
	case *tree.Unary:
		return e.Op == token.ARROW
	case *tree.Builtin:
		return slices.Contains(loudBuiltins, e.Name)
	case *tree.Func:
		return !j.isQuietFunc(e)
	case *tree.MethodValue:
		return !j.isQuietFunc(e.Func)
	case *tree.Call:
		return !isKnownFunction(e.Fun) || slices.ContainsFunc(e.Args, isUnknownFunction)
	}
	return false
}

var loudBuiltins = []string{"clear", "close", "copy", "delete", "panic", "print", "println", "recover", tree.BuiltinSend, tree.BuiltinYield}

func isKnownFunction(e tree.Expr) bool {
	switch e.(type) {
	case *tree.Func, *tree.MethodValue, *tree.Lambda:
		return true
	}
	return false
}

func isUnknownFunction(e tree.Expr) bool {
	return e.Info().Type.Kind == tree.KindFunc && !isKnownFunction(e)
}

// quietPackages only compute, but for the functions that change their arguments.
var quietPackages = []string{
	tree.LinqPath, mapping.DecimalPath, "github.com/google/uuid", "uuid",
	"bytes", "cmp", "errors", "math", "math/bits", "slices", "strconv", "strings", "time", "unicode", "unicode/utf8",
}

func (j *judge) isQuietFunc(f *tree.Func) bool {
	switch name := f.FullName(); {
	case name == "fmt.Errorf", strings.HasPrefix(name, "fmt.Sprint"):
		return true
	case name == "time.Sleep":
		return false
	case slices.Contains(quietPackages, f.Pkg.Path):
		return f.Variance != tree.ChangesArguments && (f.Recv == nil || f.Recv.Kind != tree.KindPointer)
	case f.Def == nil || f.Def.Body == nil:
		return false
	case slices.Contains(j.helpers, f.Def.Body):
		return true
	}
	j.helpers = append(j.helpers, f.Def.Body)
	return j.isQuietExpr(f.Def.Body)
}
