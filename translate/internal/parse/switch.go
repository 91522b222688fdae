package parse

import (
	"go/ast"
	"go/token"
	"slices"

	"github.com/linqvet/linqvet/translate/tree"
)

// An arm is a case of a switch; the default has no test.
type arm struct {
	node ast.Node
	test tree.Expr
	body []tree.Stmt
}

// chain turns the arms of a switch into if … else if … else.
func chain(arms []arm) []tree.Stmt {
	var out []tree.Stmt
	for _, a := range arms {
		if a.test == nil {
			out = a.body
		}
	}
	for _, a := range slices.Backward(arms) {
		if a.test != nil {
			out = []tree.Stmt{&tree.If{StmtMeta: at(a.node), Cond: a.test, Then: a.body, Else: out}}
		}
	}
	return out
}

// either returns x || y, or y if x is nil.
func either(x, y tree.Expr) tree.Expr {
	return tree.Test(x, token.LOR, y)
}

// isPath reports whether x only selects and dereferences, starting at a variable. It can then be evaluated twice.
func isPath(x tree.Expr) bool {
	switch x := x.(type) {
	case *tree.Ref:
		return true
	case *tree.Field:
		return isPath(x.X)
	case *tree.Unary:
		return x.Op == token.MUL && isPath(x.X)
	}
	return false
}

// saveTag returns a new variable that holds x, and the statement that declares it.
func (f *function) saveTag(x tree.Expr) (tree.Expr, tree.Stmt) {
	v := f.temp("tag", x.Info().Type)
	return refAt(v, x.Info().Origin), &tree.Declare{Vars: []*tree.Var{v}, Values: []tree.Expr{x}}
}

// switchStmt lowers an expression switch.
//
//	switch f() { case 1, 2: A; default: B }  =>  tag := f(); if tag == 1 || tag == 2 { A } else { B }
func (f *function) switchStmt(s *ast.SwitchStmt) []tree.Stmt {
	out := f.stmt(s.Init)
	var tag tree.Expr
	if s.Tag != nil {
		tag = f.expr(s.Tag)
		if !isPath(tag) || f.casesCall(s) { // a call in a case might change what the tag reads
			var save tree.Stmt
			tag, save = f.saveTag(tag)
			out = append(out, save)
		}
	}
	var arms []arm
	for i, clause := range s.Body.List {
		a := arm{node: clause}
		for _, e := range clause.(*ast.CaseClause).List {
			test := f.expr(e)
			if f.Info.Types[e].IsNil() {
				test = f.as(e, f.typeOf(s.Tag))
			}
			if tag != nil {
				test = &tree.Binary{Meta: tree.Meta{Origin: origin(e), Type: tree.Bool}, Op: token.EQL, X: tag, Y: test}
			}
			a.test = either(a.test, test)
		}
		a.body = f.caseBody(s.Body.List[i:])
		arms = append(arms, a)
	}
	return append(out, chain(arms)...)
}

// casesCall reports whether the value of a case needs a call.
func (f *function) casesCall(s *ast.SwitchStmt) (found bool) {
	for _, clause := range s.Body.List {
		for _, e := range clause.(*ast.CaseClause).List {
			ast.Inspect(e, func(n ast.Node) bool {
				if call, ok := n.(*ast.CallExpr); ok && f.Info.Types[call].Value == nil {
					found = true
				}
				return !found
			})
		}
	}
	return found
}

// caseBody parses the first clause, and those that it falls through to.
func (f *function) caseBody(clauses []ast.Stmt) []tree.Stmt {
	body := clauses[0].(*ast.CaseClause).Body
	if n := len(body) - 1; n >= 0 && len(clauses) > 1 {
		if last, ok := body[n].(*ast.BranchStmt); ok && last.Tok == token.FALLTHROUGH {
			return append(f.stmts(body[:n]), f.caseBody(clauses[1:])...)
		}
	}
	return f.stmts(body)
}

// typeSwitch lowers a type switch. An assertion has no effect, so all are made before the first test.
//
//	switch v := x.(type) { case int: A }  =>  value, ok := x.(int); if ok { v := value; A }
func (f *function) typeSwitch(s *ast.TypeSwitchStmt) []tree.Stmt {
	out := f.stmt(s.Init)
	x := f.expr(switchedOn(s))
	if !isPath(x) {
		var save tree.Stmt
		x, save = f.saveTag(x)
		out = append(out, save)
	}
	var arms []arm
	for _, clause := range s.Body.List {
		a, assertions := f.typeCase(clause.(*ast.CaseClause), x)
		arms = append(arms, a)
		out = append(out, assertions...)
	}
	return append(out, chain(arms)...)
}

// switchedOn returns the x of x.(type).
func switchedOn(s *ast.TypeSwitchStmt) ast.Expr {
	var guard ast.Expr
	switch assign := s.Assign.(type) {
	case *ast.ExprStmt:
		guard = assign.X
	case *ast.AssignStmt:
		guard = assign.Rhs[0]
	}
	assertion, ok := ast.Unparen(guard).(*ast.TypeAssertExpr)
	need(ok)
	return assertion.X
}

// typeCase parses one case of a switch on the type of x. The test of its arm reads what the assertions declare.
func (f *function) typeCase(clause *ast.CaseClause, x tree.Expr) (a arm, assertions []tree.Stmt) {
	a.node = clause
	value := x // what the switch's variable holds in this case
	for _, e := range clause.List {
		if f.Info.Types[e].IsNil() {
			meta := tree.Meta{Origin: origin(e), Type: tree.Bool}
			isNil := &tree.Binary{Meta: meta, Op: token.EQL, X: x, Y: &tree.Zero{Meta: *x.Info()}}
			a.test = either(a.test, isNil)
			continue
		}
		to := f.Type(f.typeOf(e))
		asserted := f.temp("value", to)
		ok := f.temp("ok", tree.Bool)
		pair := &tree.Type{Kind: tree.KindTuple, Fields: []tree.StructField{{Type: to}, {Type: tree.Bool}}}
		assertions = append(assertions, &tree.Declare{
			StmtMeta: at(e),
			Vars:     []*tree.Var{asserted, ok},
			Values:   []tree.Expr{&tree.Assert{Meta: tree.Meta{Origin: origin(e), Type: pair}, X: x, To: to}},
		})
		a.test = either(a.test, tree.RefTo(ok))
		if len(clause.List) == 1 {
			value = tree.RefTo(asserted)
		}
	}
	if obj := f.Info.Implicits[clause]; obj != nil {
		a.body = []tree.Stmt{&tree.Declare{StmtMeta: at(clause), Vars: []*tree.Var{f.declare(obj)}, Values: []tree.Expr{value}}}
	}
	a.body = append(a.body, f.stmts(clause.Body)...)
	return a, assertions
}

// selectStmt declares the variables of the cases ahead of the statement.
//
//	select { case v := <-c: A }  =>  var v T; select { case v = <-c: A }
func (f *function) selectStmt(s *ast.SelectStmt) (out []tree.Stmt) {
	keyword := between(s.Pos(), s.Pos()+token.Pos(len("select")))
	stmt := &tree.SelectStmt{StmtMeta: keyword}
	for _, clause := range s.Body.List {
		clause := clause.(*ast.CommClause)
		comm := f.stmt(clause.Comm)
		need(len(comm) <= 1)
		for i, s := range comm {
			declare, ok := s.(*tree.Declare)
			if !ok {
				continue
			}
			assign := &tree.Assign{StmtMeta: declare.StmtMeta, Op: token.ASSIGN, Values: declare.Values}
			for _, v := range declare.Vars {
				v.Assigned = true
				v.Escapes = true // so that Go keeps it, whatever it holds
				out = append(out, &tree.Declare{StmtMeta: declare.StmtMeta, Vars: []*tree.Var{v}})
				assign.Targets = append(assign.Targets, refAt(v, declare.Origin))
			}
			comm[i] = assign
		}
		stmt.Cases = append(stmt.Cases, tree.Case{Comm: comm, Body: f.stmts(clause.Body)})
	}
	return append(out, stmt)
}
