package effects

import (
	"cmp"
	"go/token"
	"slices"
	"strings"

	"github.com/linqvet/linqvet/translate/internal/trees"
	"github.com/linqvet/linqvet/translate/tree"
)

// A Summary is what a call of a function does besides giving a result.
type Summary struct {
	// Random names a function that it calls and that gives another value each time, or is "".
	Random string
	// UsesSQL says that it has a //linq:sql directive or is linq.Now, or calls such a function.
	UsesSQL bool
	// Counter is a package-level place that it, or a function that it calls,
	// steps and also uses otherwise; or nil. A mere tally of calls is no
	// counter, because it does not change the result.
	Counter tree.Expr
	// SteppedArgument is a place that it steps behind a pointer parameter, or nil.
	SteppedArgument tree.Expr
	// WritesThrough lists the parameters, by index, through whose pointers it
	// writes, itself or in a function that it passes them to.
	WritesThrough []int
}

// An Analyzer summarises functions, and remembers the summaries. Its zero value is ready.
type Analyzer struct {
	summaries map[*tree.Def]Summary
}

// Summary returns the summary of f.
func (a *Analyzer) Summary(f *tree.Func) Summary {
	if isRandom(f) {
		return Summary{Random: f.Pkg.Name + "." + f.Name}
	}
	if f.Def == nil {
		return Summary{UsesSQL: trees.HasSQL(f)}
	}
	summary, known := a.summaries[f.Def]
	if known {
		return summary
	}
	if a.summaries == nil {
		a.summaries = map[*tree.Def]Summary{}
	}
	summary.UsesSQL = f.Def.SQL != nil
	a.summaries[f.Def] = summary // a recursive call finds this, and adds nothing
	if f.Def.Body != nil {
		summary = a.ofBody(f.Def.Body)
		summary.UsesSQL = summary.UsesSQL || f.Def.SQL != nil
		a.summaries[f.Def] = summary
	}
	return summary
}

// OfCallees returns what the functions that e names do. It says nothing of parameters.
func (a *Analyzer) OfCallees(e tree.Expr) Summary {
	var all Summary
	tree.Inspect(e, func(e tree.Expr) bool {
		if f, ok := e.(*tree.Func); ok {
			callee := a.Summary(f)
			all.Random = cmp.Or(all.Random, callee.Random)
			all.UsesSQL = all.UsesSQL || callee.UsesSQL
			all.Counter = cmp.Or(all.Counter, callee.Counter)
		}
		return true
	})
	return all
}

// WritesThrough reports whether call is known to write through the pointers in argument i.
func (a *Analyzer) WritesThrough(call *tree.Call, i int) bool {
	f, ok := call.Fun.(*tree.Func)
	return ok && slices.Contains(a.Summary(f).WritesThrough, i)
}

func (a *Analyzer) ofBody(body *tree.Lambda) Summary {
	summary := a.OfCallees(body)
	accesses := Accesses(body)
	for _, access := range accesses {
		if access.Mode == Read {
			continue
		}
		place := access.Place
		if access.Mode == Stepped && place.IsGlobal() && countUses(accesses, place.Root) > 1 {
			summary.Counter = access.Expr
		}
		param := slices.Index(body.Params, place.Root.Var)
		if param < 0 || !place.IsIndirect() {
			continue
		}
		summary.addWriteThrough(param)
		if access.Mode == Stepped && place.Root.Var.Type.Kind == tree.KindPointer {
			summary.SteppedArgument = access.Expr
		}
	}
	tree.Inspect(body, func(e tree.Expr) bool {
		if call, ok := e.(*tree.Call); ok {
			a.addPassedOn(&summary, call, body.Params)
		}
		return true
	})
	return summary
}

// addPassedOn adds the params whose pointers call writes through.
func (a *Analyzer) addPassedOn(summary *Summary, call *tree.Call, params []*tree.Var) {
	for i, arg := range call.Args {
		if !a.WritesThrough(call, i) {
			continue
		}
		written := PlaceOf(arg).Then(Deref)
		if address, ok := arg.(*tree.Unary); ok && address.Op == token.AND {
			written = PlaceOf(address.X)
		}
		if param := slices.Index(params, written.Root.Var); param >= 0 && written.IsIndirect() {
			summary.addWriteThrough(param)
		}
	}
}

func (s *Summary) addWriteThrough(param int) {
	if !slices.Contains(s.WritesThrough, param) {
		s.WritesThrough = append(s.WritesThrough, param)
	}
}

func countUses(accesses []Access, root Root) int {
	uses := 0
	for _, access := range accesses {
		if access.Place.Root == root {
			uses++
		}
	}
	return uses
}

// The libraries of identifiers are known by package name, as each has several forks.
var (
	identifierPackages = []string{"uuid", "ulid", "xid", "ksuid"}
	identifierMakers   = []string{"New", "NewString", "NewRandom", "NewUUID", "NewV1", "NewV4", "NewV6", "NewV7", "Make"}
)

// isRandom reports whether f is known to give another value on each call.
func isRandom(f *tree.Func) bool {
	switch f.Pkg.Path {
	case "math/rand", "math/rand/v2", "crypto/rand":
		return !strings.HasPrefix(f.Name, "New")
	case "sync/atomic":
		return !strings.HasPrefix(f.Name, "Load")
	}
	return f.Recv == nil && slices.Contains(identifierPackages, f.Pkg.Name) && slices.Contains(identifierMakers, f.Name)
}
