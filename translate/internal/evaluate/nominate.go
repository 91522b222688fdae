package evaluate

import (
	"go/token"
	"math"

	"github.com/linqvet/linqvet/internal/base/finding"
	"github.com/linqvet/linqvet/translate/internal/trees"
	"github.com/linqvet/linqvet/translate/tree"
)

// A level says which lambda a subtree has to stay inside: the outermost one whose
// parameter it uses. The query's own lambdas have level 1, those inside them 2, and so on.
type level int

const (
	pinned level = 0           // it must stay in the query, whatever is around it
	free   level = math.MaxInt // it uses no parameter from outside itself
)

// A nominator finds the subtrees that are free.
type nominator struct {
	levels    map[*tree.Var]level
	nominated map[tree.Expr]bool
}

// nominate returns the set of the subtrees of q that Go can compute.
func nominate(q tree.Expr) map[tree.Expr]bool {
	n := nominator{levels: map[*tree.Var]level{}, nominated: map[tree.Expr]bool{}}
	n.visit(q, 1)
	if !q.Info().Type.IsQuery() { // the statement itself is never a parameter
		delete(n.nominated, q)
	}
	return n.nominated
}

// visit returns the level of e. A lambda directly in e would have the level next.
func (n *nominator) visit(e tree.Expr, next level) level {
	found := n.levelOf(e, next)
	if found == free {
		n.nominated[e] = true
	} else if trees.UsesTies(trees.OpOf(e)) {
		n.keepTies(e)
	}
	return found
}

func (n *nominator) levelOf(e tree.Expr, next level) level {
	switch e := e.(type) {
	case *tree.Ref:
		if declared, ok := n.levels[e.Var]; ok {
			return declared
		}
		return free
	case *tree.Let:
		ofValue := n.visit(e.Value, next)
		n.levels[e.Var] = ofValue
		return min(ofValue, n.visit(e.Body, next))
	case *tree.Lambda:
		for _, param := range e.Params {
			n.levels[param] = next
		}
		if ofBody := n.visitChildren(e, next+1); ofBody < next {
			return ofBody
		}
		return free
	}
	ofChildren := n.visitChildren(e, next)
	if isPinned(e) {
		return pinned
	}
	return ofChildren
}

func (n *nominator) visitChildren(e tree.Expr, next level) level {
	outermost := free
	tree.MapChildren(e, func(child tree.Expr) tree.Expr {
		outermost = min(outermost, n.visit(child, next))
		return child
	})
	return outermost
}

// keepTies leaves the operators from an OrderBy up to q, a ThenBy or a Window, in the query.
// A list that Go has sorted no longer shows which of its rows were tied.
func (n *nominator) keepTies(q tree.Expr) {
	for op := trees.OpOf(q); op != "" && op != trees.Of; op = trees.OpOf(q) {
		delete(n.nominated, q)
		if op == tree.OrderBy || op == tree.OrderByDesc {
			return
		}
		q = q.(*tree.Call).Args[0]
	}
}

// isPinned reports whether e needs the database, or must not be evaluated just once.
func isPinned(e tree.Expr) bool {
	switch e := e.(type) {
	case *tree.Table, *tree.Optional, *tree.Repeat:
		return true
	case *tree.Call:
		return trees.HasSQL(e.Fun)
	case *tree.Unary:
		return e.Op == token.ARROW
	case *tree.Builtin:
		return e.Name == "panic" && e.Type.Kind != tree.KindTuple // it stands for a value
	case *tree.Opaque:
		code := finding.Code(e.Code)
		return code == finding.Random || code == finding.SideEffect || code == finding.Deferred
	}
	return false
}
