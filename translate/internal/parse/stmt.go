package parse

import (
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"

	"github.com/linqvet/linqvet/translate/tree"
)

func at(n ast.Node) tree.StmtMeta { return tree.StmtMeta{Origin: origin(n)} }

// between is the origin of a part of a statement, such as the header of a loop.
func between(pos, end token.Pos) tree.StmtMeta {
	return tree.StmtMeta{Origin: tree.Origin{Pos: pos, End: end}}
}

// stmts parses a list of statements. One with a type error becomes Unsupported.
func (f *function) stmts(list []ast.Stmt) []tree.Stmt {
	var out []tree.Stmt
	for _, s := range list {
		targets := f.scope().targets
		ok := f.try(func() { out = append(out, f.stmt(s)...) })
		if !ok {
			f.scope().targets = targets
			out = append(out, &tree.Unsupported{StmtMeta: at(s), What: "a statement with a type error"})
		}
	}
	return out
}

// stmt parses s, which may be nil. Variables are identities, so the statements
// of an inner block can join those around it.
func (f *function) stmt(s ast.Stmt) []tree.Stmt { return f.labelled(s, "") }

// labelled is stmt for a statement that may have a label.
func (f *function) labelled(s ast.Stmt, label string) []tree.Stmt {
	if s == nil {
		return nil
	}
	f.enter(s)
	defer f.leave()
	switch s := s.(type) {
	case *ast.EmptyStmt:
		return nil
	case *ast.BlockStmt:
		return f.stmts(s.List)
	case *ast.LabeledStmt:
		return f.labelled(s.Stmt, s.Label.Name)
	case *ast.DeclStmt:
		decl := s.Decl.(*ast.GenDecl)
		if decl.Tok == token.CONST {
			f.noteConstants(decl)
		}
		return f.declarations(decl)
	case *ast.AssignStmt:
		return f.assign(s)
	case *ast.IfStmt:
		init := f.stmt(s.Init)
		conditional := &tree.If{StmtMeta: at(s), Cond: f.expr(s.Cond), Then: f.stmts(s.Body.List), Else: f.stmt(s.Else)}
		return append(init, conditional)
	case *ast.SwitchStmt:
		return f.breakable(s, label, func() []tree.Stmt { return f.switchStmt(s) })
	case *ast.TypeSwitchStmt:
		return f.breakable(s, label, func() []tree.Stmt { return f.typeSwitch(s) })
	case *ast.SelectStmt:
		return f.breakable(s, label, func() []tree.Stmt { return f.selectStmt(s) })
	}
	return []tree.Stmt{f.single(s, label)}
}

// single parses the statements that become exactly one.
func (f *function) single(s ast.Stmt, label string) tree.Stmt {
	switch s := s.(type) {
	case *ast.ExprStmt:
		return &tree.Do{StmtMeta: at(s), X: f.expr(s.X)}
	case *ast.GoStmt:
		return &tree.Do{StmtMeta: at(s), Keyword: token.GO, X: f.expr(s.Call)}
	case *ast.DeferStmt:
		return &tree.Do{StmtMeta: at(s), Keyword: token.DEFER, X: f.expr(s.Call)}
	case *ast.SendStmt:
		meta := tree.Meta{Origin: origin(s), Type: &tree.Type{Kind: tree.KindTuple}}
		args := []tree.Expr{f.expr(s.Chan), f.expr(s.Value)}
		return &tree.Do{StmtMeta: at(s), X: &tree.Builtin{Meta: meta, Name: tree.BuiltinSend, Args: args}}
	case *ast.IncDecStmt:
		op := token.ADD
		if s.Tok == token.DEC {
			op = token.SUB
		}
		one := &tree.Const{Meta: f.meta(s.X), Value: constant.MakeInt64(1)}
		return &tree.Assign{StmtMeta: at(s), Op: op, Targets: []tree.Expr{f.assigned(s.X)}, Values: []tree.Expr{one}}
	case *ast.ReturnStmt:
		return f.returnStmt(s)
	case *ast.BranchStmt:
		return f.branch(s)
	case *ast.ForStmt:
		loop := &tree.For{
			StmtMeta: between(s.Pos(), s.Body.Lbrace),
			Init:     f.stmt(s.Init),
			Cond:     f.optional(s.Cond),
			Post:     f.stmt(s.Post),
		}
		loop.Label, loop.Body = f.loopBody(label, s.Body)
		return loop
	case *ast.RangeStmt:
		return f.rangeStmt(s, label)
	}
	panic(typeError{})
}

func (f *function) declarations(decl *ast.GenDecl) []tree.Stmt {
	var out []tree.Stmt
	for _, spec := range decl.Specs {
		spec, ok := spec.(*ast.ValueSpec)
		if !ok || decl.Tok != token.VAR {
			continue
		}
		d := &tree.Declare{StmtMeta: at(spec)}
		wants := make([]types.Type, len(spec.Names))
		for i, name := range spec.Names {
			wants[i] = f.typeOf(name)
			d.Vars = append(d.Vars, f.declare(f.Info.Defs[name]))
		}
		d.Values = f.values(spec.Values, wants)
		out = append(out, d)
	}
	return out
}

// values parses the right side of an assignment; a nil want takes any type.
func (f *function) values(list []ast.Expr, wants []types.Type) []tree.Expr {
	if len(list) == 1 && len(wants) > 1 {
		tuple, ok := f.typeOf(list[0]).(*types.Tuple)
		need(ok && tuple.Len() == len(wants))
		return []tree.Expr{f.expr(list[0])}
	}
	need(len(list) == len(wants) || len(list) == 0)
	var out []tree.Expr
	for i, e := range list {
		if wants[i] == nil {
			out = append(out, f.expr(e))
		} else {
			out = append(out, f.as(e, wants[i]))
		}
	}
	return out
}

func isBlank(e ast.Expr) bool {
	id, ok := ast.Unparen(e).(*ast.Ident)
	return ok && id.Name == "_"
}

func (f *function) assign(s *ast.AssignStmt) []tree.Stmt {
	if s.Tok == token.DEFINE {
		return f.define(s)
	}
	a := &tree.Assign{StmtMeta: at(s), Op: token.ASSIGN}
	if s.Tok == token.ASSIGN {
		a.Values = f.rightSide(s)
		for _, e := range s.Lhs {
			a.Targets = append(a.Targets, f.assignedOrBlank(e))
		}
		return []tree.Stmt{a}
	}
	// go/token lists += and its kin in the same order as + and its kin.
	a.Op = s.Tok - token.ADD_ASSIGN + token.ADD
	a.Targets = []tree.Expr{f.assigned(s.Lhs[0])}
	a.Values = []tree.Expr{f.expr(s.Rhs[0])}
	return []tree.Stmt{a}
}

// rightSide parses the values of s, each converted to the type of its target.
func (f *function) rightSide(s *ast.AssignStmt) []tree.Expr {
	wants := make([]types.Type, len(s.Lhs))
	for i, e := range s.Lhs {
		if !isBlank(e) {
			wants[i] = f.typeOf(e)
		}
	}
	return f.values(s.Rhs, wants)
}

// define parses :=. A variable that it only assigns gets its value through a new one.
//
//	n, err := f()  =>  n, err2 := f(); err = err2
func (f *function) define(s *ast.AssignStmt) []tree.Stmt {
	d := &tree.Declare{StmtMeta: at(s), Values: f.rightSide(s)}
	copies := &tree.Assign{StmtMeta: at(s), Op: token.ASSIGN}
	for i, e := range s.Lhs {
		id, ok := e.(*ast.Ident)
		need(ok)
		if obj := f.Info.Defs[id]; obj != nil && !isBlank(id) {
			d.Vars = append(d.Vars, f.declare(obj))
			continue
		}
		v := f.temp(id.Name, valueType(d.Values, i))
		d.Vars = append(d.Vars, v)
		if !isBlank(id) {
			copies.Targets = append(copies.Targets, f.assigned(id))
			copies.Values = append(copies.Values, tree.RefTo(v))
		}
	}
	if copies.Targets == nil {
		return []tree.Stmt{d}
	}
	return []tree.Stmt{d, copies}
}

// valueType returns the type of value i, which may be a part of one tuple.
func valueType(values []tree.Expr, i int) *tree.Type {
	if t := values[0].Info().Type; t.Kind == tree.KindTuple {
		return t.Fields[i].Type
	}
	return values[i].Info().Type
}

// assignedOrBlank is like assigned, but gives nil for _.
func (f *function) assignedOrBlank(e ast.Expr) tree.Expr {
	if isBlank(e) {
		return nil
	}
	return f.assigned(e)
}

func (f *function) returnStmt(s *ast.ReturnStmt) tree.Stmt {
	ret := &tree.Return{StmtMeta: at(s)}
	var wants []types.Type
	for v := range f.scope().sig.Results().Variables() {
		wants = append(wants, v.Type())
	}
	ret.Values = f.values(s.Results, wants)
	if len(s.Results) == 0 {
		for _, v := range f.scope().lambda.Results {
			ret.Values = append(ret.Values, refAt(v, ret.Origin))
		}
		need(len(ret.Values) == len(wants))
	}
	return ret
}

// rangeStmt parses a range loop. A Range always declares its variables, so one that assigns gets new ones.
//
//	for x = range s { … }  =>  for item := range s { x = item; … }
func (f *function) rangeStmt(s *ast.RangeStmt, label string) tree.Stmt {
	loop := &tree.Range{StmtMeta: between(s.Pos(), s.X.End()), X: f.expr(s.X)}
	var copies []tree.Stmt
	variable := func(e ast.Expr) *tree.Var {
		if e == nil || isBlank(e) {
			return nil
		}
		if s.Tok == token.DEFINE {
			obj := f.Info.Defs[nameOf(e)]
			need(obj != nil)
			return f.declare(obj)
		}
		v := f.temp("item", f.Type(f.typeOf(e)))
		copies = append(copies, &tree.Assign{
			StmtMeta: at(e),
			Op:       token.ASSIGN,
			Targets:  []tree.Expr{f.assigned(e)},
			Values:   []tree.Expr{tree.RefTo(v)},
		})
		return v
	}
	loop.Key = variable(s.Key)
	loop.Value = variable(s.Value)
	loop.Label, loop.Body = f.loopBody(label, s.Body)
	loop.Body = append(copies, loop.Body...)
	return loop
}
