package parse

import (
	"go/types"
	"slices"
	"strings"

	"github.com/linqvet/linqvet/translate/tree"
)

// The standard library has no facts, so what its functions do is listed here.

var standardRoots = strings.Fields(`archive bufio bytes cmp compress container context crypto database debug embed encoding
	errors expvar flag fmt go hash html image index io iter log maps math mime net os path plugin reflect regexp runtime
	slices sort strconv strings structs sync syscall testing text time unicode unique unsafe uuid weak`)

func isStandard(pkg *types.Package) bool {
	root, _, _ := strings.Cut(pkg.Path(), "/")
	return slices.Contains(standardRoots, root)
}

// changingPrefixes start the names of the functions that change what they are given.
var changingPrefixes = strings.Fields(`Read Write Next Scan Fscan Sscan Fprint Decode Unmarshal Copy Set Store Swap
	Push Pop Remove Delete Insert Reset Sort Reverse Sum`)

// standardVariance returns the variance of a function of the standard library.
func standardVariance(f *types.Func) tree.Variance {
	startsWith := func(prefix string) bool { return strings.HasPrefix(f.Name(), prefix) }
	switch path := f.Pkg().Path(); {
	case strings.Contains(path, "/rand") && !startsWith("New"):
		return tree.MayVary
	case path == "uuid" && startsWith("New"):
		return tree.MayVary
	case path == "sync/atomic" && !startsWith("Load"):
		return tree.ChangesArguments
	case path == "database/sql" && hasPointerReceiver(f):
		return tree.MayVary
	case path == "sync" || path == "log" || path == "log/slog" || path == "time":
		return tree.Steady // locks and logs change no result, and time.Now is read once for a query
	case path == "sort" || slices.ContainsFunc(changingPrefixes, startsWith):
		return tree.ChangesArguments
	}
	return tree.Steady
}

// dynamicVariance returns the variance of a call through an interface or a func value, which could be any
// function. All that is known of it is its signature and, if it is a method, its declaration.
func dynamicVariance(sig *types.Signature, method *types.Func) tree.Variance {
	results := sig.Results()
	switch {
	case method != nil && (method.Pkg() == nil || method.Pkg().Path() == "context"): // Error, and those of a Context
		return tree.Steady
	case sig.Params().Len() == 0 && results.Len() == 1 && isTime(results.At(0).Type()):
		return tree.ReadsClock
	case sig.Params().Len() > 0:
		return tree.CallsUnknown
	}
	return tree.MayVary
}
