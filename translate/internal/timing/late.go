package timing

import (
	"go/token"
	"slices"

	"github.com/linqvet/linqvet/internal/base/finding"
	"github.com/linqvet/linqvet/internal/base/gosrc"
	"github.com/linqvet/linqvet/translate/internal/effects"
	"github.com/linqvet/linqvet/translate/internal/trees"
	"github.com/linqvet/linqvet/translate/tree"
)

// inputs are what the lambdas of a query read, in memory.
type inputs struct {
	reads  []effects.Access
	tables []*tree.Table
}

func (in *inputs) addLambdasOf(e tree.Expr) {
	tree.Inspect(e, func(e tree.Expr) bool {
		if _, isLambda := e.(*tree.Lambda); !isLambda {
			return true
		}
		in.reads = append(in.reads, effects.Reads(trees.SpelledOut(e))...)
		in.tables = append(in.tables, tablesIn(e)...)
		return false
	})
}

func tablesIn(e tree.Expr) (tables []*tree.Table) {
	tree.Inspect(e, func(e tree.Expr) bool {
		if table, ok := e.(*tree.Table); ok {
			tables = append(tables, table)
		}
		return true
	})
	return tables
}

// whileStreaming returns the inputs that q reads after it has given its first row. A sort has read all before that.
func whileStreaming(q tree.Expr) (in inputs) {
	for {
		call, isCall := q.(*tree.Call)
		op := trees.OpOf(q)
		switch {
		case op.Orders() || op == tree.Reverse:
			return in
		case !isCall || op == "" || op == trees.Of:
			in.addLambdasOf(q)
			return in
		}
		for _, arg := range call.Args[1:] {
			in.addLambdasOf(arg)
			in.tables = append(in.tables, tablesIn(arg)...)
		}
		q = call.Args[0]
	}
}

// changedIn returns the name of an input that code may change, or "", and the place that does.
func (c *checker) changedIn(code []tree.Stmt, in inputs) (name string, at tree.Origin) {
	if len(code) == 0 {
		return "", at
	}
	// A query changes no variable, so only the table that it writes counts.
	hostCode := tree.RewriteStmts(code, func(s tree.Stmt) tree.Stmt {
		run, ok := s.(*tree.Run)
		if !ok {
			return s
		}
		if trees.OpOf(run.Query).Writes() && name == "" {
			name = sameTable(tablesIn(run.Query), in.tables)
			at = run.Origin
		}
		return new(tree.Block)
	})
	if name != "" || in.reads == nil {
		return name, at
	}
	if read, by := c.memory().Changes(&tree.Lambda{Body: hostCode}, in.reads); read != nil {
		return gosrc.Text(read), by.Info().Origin
	}
	return "", at
}

// sameTable names the first of a write's tables, which is the one that it changes, if that is among read. Otherwise it returns "".
func sameTable(ofWrite, read []*tree.Table) string {
	isWritten := func(t *tree.Table) bool { return t.Name == ofWrite[0].Name && t.Namespace == ofWrite[0].Namespace }
	if ofWrite != nil && slices.ContainsFunc(read, isWritten) {
		return "table " + ofWrite[0].Name
	}
	return ""
}

// checkLoop reports a change to an input of run, which stands for a call of All, before its last row is read.
func (c *checker) checkLoop(run *tree.Run) {
	window := untilLastUse(c.body, run)
	if len(window) == 0 {
		return
	}
	last := len(window) - 1
	var all inputs
	all.addLambdasOf(run.Query)
	name, at := c.changedIn(window[:last], all)
	if name == "" {
		name, at = c.changedIn(whileReading(window[last]), whileStreaming(run.Query))
	}
	if name != "" {
		c.warnOfLateChange(at, run, name)
	}
}

func (c *checker) warnOfLateChange(at tree.Origin, run *tree.Run, name string) {
	c.warn(at, run, finding.Capture, "this may change %s while All is still reading rows: in memory the query then sees the change, "+
		"and SQL does not; call Slice in place of All, and test in the loop what depends on earlier rows", name)
}

// whileReading returns the part of s, which reads rows, that may run before the last of them.
func whileReading(s tree.Stmt) []tree.Stmt {
	assign, ok := s.(*tree.Assign)
	if !ok {
		return []tree.Stmt{s}
	}
	return []tree.Stmt{&tree.Declare{Values: assign.Values}}
}

// untilLastUse returns the statements after run, up to the last that uses its rows.
func untilLastUse(body []tree.Stmt, run *tree.Run) []tree.Stmt {
	following, _ := after(body, run)
	holders := []*tree.Var{run.Into}
	isHolder := func(e tree.Expr) bool {
		ref, ok := e.(*tree.Ref)
		return ok && slices.Contains(holders, ref.Var)
	}
	end := 0
	for i, s := range following {
		if !tree.Has(&tree.Lambda{Body: []tree.Stmt{s}}, isHolder) {
			continue
		}
		end = i + 1
		tree.InspectStmts(following[i:end], func(s tree.Stmt) { holders = append(holders, iteratorsSetBy(s)...) })
	}
	return following[:end]
}

// iteratorsSetBy returns the variables of func type that s gives a value.
func iteratorsSetBy(s tree.Stmt) []*tree.Var {
	vars := slices.Clone(trees.DeclaredBy(s))
	if assign, ok := s.(*tree.Assign); ok {
		for _, target := range assign.Targets {
			if ref, ok := target.(*tree.Ref); ok {
				vars = append(vars, ref.Var)
			}
		}
	}
	return slices.DeleteFunc(vars, func(v *tree.Var) bool { return v.Type.Kind != tree.KindFunc })
}

// after returns the statements of body that follow run, from its own block outwards.
func after(body []tree.Stmt, run *tree.Run) (following []tree.Stmt, found bool) {
	search := func(nested []tree.Stmt) []tree.Stmt {
		if !found {
			following, found = after(nested, run)
		}
		return nested
	}
	searchLiterals := func(e tree.Expr) tree.Expr {
		tree.Inspect(e, func(e tree.Expr) bool {
			l, isLambda := e.(*tree.Lambda)
			if isLambda {
				search(l.Body)
			}
			return !isLambda
		})
		return e
	}
	for i, s := range body {
		found = s == run
		tree.MapStmt(s, searchLiterals, search)
		if found {
			return slices.Concat(following, body[i+1:]), true
		}
	}
	return nil, false
}

// checkDeferred reports a deferred call that changes an input of run, whose rows are the function's result.
// In memory the caller reads those after the function has returned.
func (c *checker) checkDeferred(run *tree.Run) {
	deferred := deferredIn(c.body)
	if deferred == nil {
		return
	}
	var in inputs
	in.addLambdasOf(run.Query)
	in.tables = tablesIn(run.Query)
	if name, at := c.changedIn(deferred, in); name != "" {
		c.warn(at, run, finding.Capture, "this deferred code may change %s: in memory the returned query then sees the change, "+
			"and SQL does not; return the rows with Slice, or make the change before the return", name)
		return
	}
	if used := c.sharedWithRowCalls(deferred, run); used != nil {
		c.warn(used.Info().Origin, run, finding.Capture, "this deferred code uses %s, which the returned query may change for each row: in memory "+
			"it runs before the rows are read, and with SQL after; return the rows with Slice", effects.PlaceOf(used).Root.Var.Name)
	}
}

// sharedWithRowCalls returns a use by code of memory that a varying call of run can reach too; or nil.
func (c *checker) sharedWithRowCalls(code []tree.Stmt, run *tree.Run) (used tree.Expr) {
	var given []effects.Access
	tree.Inspect(trees.SpelledOut(run.Query), func(e tree.Expr) bool {
		if call, ok := e.(*tree.Call); ok && effects.VarianceOf(call) == tree.MayVary {
			given = append(given, effects.Accesses(call)...)
		}
		return true
	})
	// A call gets only a copy of a number or a string.
	given = slices.DeleteFunc(given, func(a effects.Access) bool { return a.Place.Root.Var == nil || a.Place.Root.Var.Type.Basic != "" })
	uses := effects.Accesses(trees.SpelledOut(&tree.Lambda{Body: code}))
	uses = slices.DeleteFunc(uses, func(a effects.Access) bool { return a.Place.Root.Var == nil })
	return c.memory().Shared(given, uses)
}

// deferredIn returns the defer statements whose calls are made when the function with this body ends.
func deferredIn(body []tree.Stmt) (deferred []tree.Stmt) {
	for _, s := range body {
		if do, ok := s.(*tree.Do); ok && do.Keyword == token.DEFER {
			deferred = append(deferred, s)
		}
		if block, ok := s.(*tree.Block); ok && block.Frame {
			continue
		}
		trees.MapBlocks(s, func(nested []tree.Stmt) []tree.Stmt {
			deferred = append(deferred, deferredIn(nested)...)
			return nested
		})
	}
	return deferred
}
