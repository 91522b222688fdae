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

func either(x, y tree.Expr) tree.Expr {
	if x == nil {
		return y
	}
	return &tree.Binary{Meta: tree.Meta{Origin: y.Info().Origin, Type: tree.Bool}, Op: token.LOR, X: x, Y: y}
}

// once returns an expression that can stand for x several times, and the
// statements that it needs first. If x may change in between, that is a copy.
func (f *function) once(x tree.Expr, mayChange bool) (tree.Expr, []tree.Stmt) {
	isPath := !tree.Has(x, func(e tree.Expr) bool {
		switch e := e.(type) {
		case *tree.Ref, *tree.Field:
			return false
		case *tree.Unary:
			return e.Op != token.MUL
		}
		return true
	})
	if isPath && !mayChange {
		return x, nil
	}
	v := f.temp("tag", x.Info().Type)
	return &tree.Ref{Meta: *x.Info(), Var: v}, []tree.Stmt{&tree.Declare{Vars: []*tree.Var{v}, Values: []tree.Expr{x}}}
}

func (f *function) switchStmt(s *ast.SwitchStmt) []tree.Stmt {
	out := f.stmt(s.Init, "")
	var tag tree.Expr
	if s.Tag != nil {
		var setup []tree.Stmt
		tag, setup = f.once(f.expr(s.Tag), f.casesCall(s))
		out = append(out, setup...)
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
				call, ok := n.(*ast.CallExpr)
				found = found || ok && f.Info.Types[call].Value == nil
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

func (f *function) typeSwitch(s *ast.TypeSwitchStmt) []tree.Stmt {
	out := f.stmt(s.Init, "")
	var guard ast.Expr
	switch assign := s.Assign.(type) {
	case *ast.ExprStmt:
		guard = assign.X
	case *ast.AssignStmt:
		guard = assign.Rhs[0]
	}
	assertion, ok := ast.Unparen(guard).(*ast.TypeAssertExpr)
	need(ok)
	x, setup := f.once(f.expr(assertion.X), false)
	out = append(out, setup...)

	var arms []arm
	for _, clause := range s.Body.List {
		a, value := arm{node: clause}, x
		list := clause.(*ast.CaseClause).List
		for _, e := range list {
			meta := tree.Meta{Origin: origin(e), Type: tree.Bool}
			if f.Info.Types[e].IsNil() {
				a.test = either(a.test, &tree.Binary{Meta: meta, Op: token.EQL, X: x, Y: &tree.Zero{Meta: *x.Info()}})
				continue
			}
			to := f.Type(f.typeOf(e))
			got, is := f.temp("value", to), f.temp("ok", tree.Bool)
			meta.Type = &tree.Type{Kind: tree.KindTuple, Fields: []tree.StructField{{Type: to}, {Type: tree.Bool}}}
			out = append(out, &tree.Declare{StmtMeta: at(e), Vars: []*tree.Var{got, is}, Values: []tree.Expr{&tree.Assert{Meta: meta, X: x, To: to}}})
			if a.test = either(a.test, tree.RefTo(is)); len(list) == 1 {
				value = tree.RefTo(got)
			}
		}
		if obj := f.Info.Implicits[clause]; obj != nil {
			a.body = []tree.Stmt{&tree.Declare{StmtMeta: at(clause), Vars: []*tree.Var{f.declare(obj)}, Values: []tree.Expr{value}}}
		}
		a.body = append(a.body, f.stmts(clause.(*ast.CaseClause).Body)...)
		arms = append(arms, a)
	}
	return append(out, chain(arms)...)
}

func (f *function) selectStmt(s *ast.SelectStmt) []tree.Stmt {
	var out []tree.Stmt
	for _, clause := range s.Body.List {
		comm := clause.(*ast.CommClause)
		body := append(f.stmt(comm.Comm, ""), f.stmts(comm.Body)...)
		keyword := tree.Origin{Pos: s.Pos(), End: s.Pos() + token.Pos(len("select"))}
		out = append(out, &tree.Unsupported{StmtMeta: tree.StmtMeta{Origin: keyword}, What: "select", Body: body})
	}
	return out
}
