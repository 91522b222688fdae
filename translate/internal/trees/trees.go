// Package trees holds the helpers on trees that several stages share, and that
// the public package tree has no reason to export.
package trees

import (
	"go/constant"
	"go/token"
	"strconv"
	"strings"

	"github.com/linqvet/linqvet/translate/tree"
)

// The functions of package linq that never become a clause of a query.
const (
	All    tree.Op = "All"
	Of     tree.Op = "Of"
	OneOf  tree.Op = "OneOf"
	PairOf tree.Op = "PairOf"
	Now    tree.Op = "Now"
)

// The methods of linq.Frame.
const (
	FrameNumber    tree.Op = "Frame.Number"
	FrameRank      tree.Op = "Frame.Rank"
	FrameDenseRank tree.Op = "Frame.DenseRank"
	FrameAt        tree.Op = "Frame.At"
	FrameAll       tree.Op = "Frame.All"
	FrameSoFar     tree.Op = "Frame.SoFar"
	FrameAround    tree.Op = "Frame.Around"
)

// OpOf returns the name of the function of package linq that e calls, or "".
func OpOf(e tree.Expr) tree.Op {
	call, ok := e.(*tree.Call)
	if !ok {
		return ""
	}
	f, ok := call.Fun.(*tree.Func)
	if !ok {
		return ""
	}
	return OpOfFunc(f)
}

// OpOfFunc returns the name of f if f is from package linq, and else "".
func OpOfFunc(f *tree.Func) tree.Op {
	switch {
	case f.Pkg.Path != tree.LinqPath:
		return ""
	case f.Recv != nil && f.Recv.IsFrame():
		return tree.Op("Frame." + f.Name)
	}
	return tree.Op(f.Name)
}

// IsCallOf reports whether e calls the function that has the full name. It is
// cheaper than [tree.Callee], which builds a string for every call.
func IsCallOf(e tree.Expr, fullName string) bool {
	call, ok := e.(*tree.Call)
	if !ok {
		return false
	}
	f, ok := call.Fun.(*tree.Func)
	return ok && strings.HasPrefix(fullName, f.Pkg.Path) && f.FullName() == fullName
}

// HasSQL reports whether e names a function that a generated method leaves to the engine,
// even if it needs no row: one with a //linq:sql directive, or linq.Now.
func HasSQL(e tree.Expr) bool {
	f, ok := e.(*tree.Func)
	return ok && (f.Def != nil && f.Def.SQL != nil || OpOfFunc(f) == Now)
}

// UsesTies reports whether op needs to know which rows an earlier OrderBy has left tied.
func UsesTies(op tree.Op) bool {
	return op == tree.ThenBy || op == tree.ThenByDesc || op == tree.Window
}

// IsZero reports whether e is the zero value of its type, as nil is.
func IsZero(e tree.Expr) bool {
	_, ok := e.(*tree.Zero)
	return ok
}

// Children returns the direct subexpressions of e, in the order of evaluation.
func Children(e tree.Expr) []tree.Expr {
	var children []tree.Expr
	tree.MapChildren(e, func(child tree.Expr) tree.Expr {
		children = append(children, child)
		return child
	})
	return children
}

// Outermost returns where the function under analysis has the code at origin:
// for code from a helper, that is the outermost call.
func Outermost(origin tree.Origin) tree.Origin {
	for origin.Via != nil {
		origin = origin.Via.Call
	}
	return origin
}

// StructType returns a struct type with the fields V0, V1, … of the given
// types. Such a struct lets one expression stand for several values.
func StructType(fields []*tree.Type) *tree.Type {
	t := &tree.Type{Kind: tree.KindStruct}
	for i, field := range fields {
		t.Fields = append(t.Fields, tree.StructField{Name: "V" + strconv.Itoa(i), Type: field})
	}
	return t
}

// Assign returns the statement v = value.
func Assign(v *tree.Var, value tree.Expr) tree.Stmt {
	return &tree.Assign{Op: token.ASSIGN, Targets: []tree.Expr{tree.RefTo(v)}, Values: []tree.Expr{value}}
}

// MapBlocks returns s with f applied to each list of statements directly inside it.
func MapBlocks(s tree.Stmt, f func([]tree.Stmt) []tree.Stmt) tree.Stmt {
	return tree.MapStmt(s, func(e tree.Expr) tree.Expr { return e }, f)
}

// HasStmt reports whether test holds for a statement of body, at any depth but
// outside function literals.
func HasStmt(body []tree.Stmt, test func(tree.Stmt) bool) bool {
	found := false
	search := func(nested []tree.Stmt) []tree.Stmt {
		found = found || HasStmt(nested, test)
		return nested
	}
	for _, s := range body {
		if test(s) {
			return true
		}
		MapBlocks(s, search)
		if found {
			return true
		}
	}
	return false
}

// Breaks reports whether s is a break out of the loop or block with the given label.
func Breaks(s tree.Stmt, label *tree.Label) bool {
	branch, ok := s.(*tree.Branch)
	return ok && branch.Label == label && branch.Keyword == token.BREAK
}

// HasBreak reports whether body can break out of the loop or block with the given label.
func HasBreak(body []tree.Stmt, label *tree.Label) bool {
	return HasStmt(body, func(s tree.Stmt) bool { return Breaks(s, label) })
}

// DeclaredBy returns the variables that s itself introduces.
func DeclaredBy(s tree.Stmt) []*tree.Var {
	var vars []*tree.Var
	switch s := s.(type) {
	case *tree.Declare:
		return s.Vars
	case *tree.Range:
		if s.Key != nil {
			vars = append(vars, s.Key)
		}
		if s.Value != nil {
			vars = append(vars, s.Value)
		}
	case *tree.Run:
		if s.Into != nil {
			vars = append(vars, s.Into)
		}
	}
	return vars
}

// EachStmt visits the statements of body, at any depth but outside function literals.
func EachStmt(body []tree.Stmt, visit func(tree.Stmt)) {
	HasStmt(body, func(s tree.Stmt) bool {
		visit(s)
		return false
	})
}

// IsTrue reports whether e is the constant true.
func IsTrue(e tree.Expr) bool {
	c, ok := e.(*tree.Const)
	return ok && c.Value.Kind() == constant.Bool && constant.BoolVal(c.Value)
}

// SpelledOut returns e with the values of its parameters in their places.
func SpelledOut(e tree.Expr) tree.Expr {
	return tree.Rewrite(e, func(e tree.Expr) tree.Expr {
		if p, ok := e.(*tree.Param); ok {
			return SpelledOut(p.Value)
		}
		return e
	})
}

// IsContext reports whether t is context.Context.
func IsContext(t *tree.Type) bool { return t.Is("context", "Context") }

// SchemaIndex returns where the schema stands among the parameters of a query function: first, or after a context.
func SchemaIndex(params []*tree.Type) int {
	if len(params) > 1 && IsContext(params[0]) {
		return 1
	}
	return 0
}
