package parse

import (
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"
	"slices"

	"github.com/linqvet/linqvet/translate/tree"
)

// A target is a statement that break or continue can leave.
type target struct {
	label *tree.Label
	loop  bool
	used  *bool
}

func at(n ast.Node) tree.StmtMeta { return tree.StmtMeta{Origin: origin(n)} }

func (f *function) stmts(list []ast.Stmt) []tree.Stmt {
	var out []tree.Stmt
	for _, s := range list {
		targets := f.scope().targets
		if !f.try(func() { out = append(out, f.stmt(s, "")...) }) {
			f.scope().targets = targets
			out = append(out, &tree.Unsupported{StmtMeta: at(s), What: "a statement with a type error"})
		}
	}
	return out
}

// stmt parses s, which may be nil. Variables are identities, so the statements
// of an inner block can join those around it.
func (f *function) stmt(s ast.Stmt, label string) []tree.Stmt {
	if s == nil {
		return nil
	}
	f.enter(s)
	defer func() { f.depth-- }()
	switch s := s.(type) {
	case *ast.EmptyStmt:
		return nil
	case *ast.BlockStmt:
		return f.stmts(s.List)
	case *ast.LabeledStmt:
		return f.stmt(s.Stmt, s.Label.Name)
	case *ast.DeclStmt:
		return f.declarations(s.Decl.(*ast.GenDecl))
	case *ast.AssignStmt:
		return f.assign(s)
	case *ast.IfStmt:
		init := f.stmt(s.Init, "")
		return append(init, &tree.If{StmtMeta: at(s), Cond: f.expr(s.Cond), Then: f.stmts(s.Body.List), Else: f.stmt(s.Else, "")})
	case *ast.SwitchStmt:
		return f.breakable(s, label, func() []tree.Stmt { return f.switchStmt(s) })
	case *ast.TypeSwitchStmt:
		return f.breakable(s, label, func() []tree.Stmt { return f.typeSwitch(s) })
	case *ast.SelectStmt:
		return f.breakable(s, label, func() []tree.Stmt { return f.selectStmt(s) })
	}
	return []tree.Stmt{f.single(s, label)}
}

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
		return &tree.Do{StmtMeta: at(s), X: &tree.Builtin{Meta: meta, Name: tree.BuiltinSend, Args: []tree.Expr{f.expr(s.Chan), f.expr(s.Value)}}}
	case *ast.IncDecStmt:
		op := token.ADD
		if s.Tok == token.DEC {
			op = token.SUB
		}
		one := &tree.Const{Meta: f.meta(s.X), Value: constant.MakeInt64(1)}
		return &tree.Assign{StmtMeta: at(s), Op: op, Targets: []tree.Expr{f.assigned(f.expr(s.X))}, Values: []tree.Expr{one}}
	case *ast.ReturnStmt:
		return f.returnStmt(s)
	case *ast.BranchStmt:
		return f.branch(s)
	case *ast.ForStmt:
		loop := &tree.For{StmtMeta: tree.StmtMeta{Origin: tree.Origin{Pos: s.Pos(), End: s.Body.Lbrace}}, Init: f.stmt(s.Init, ""), Cond: f.optional(s.Cond), Post: f.stmt(s.Post, "")}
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
	a := &tree.Assign{StmtMeta: at(s), Op: token.ASSIGN}
	if s.Tok != token.ASSIGN && s.Tok != token.DEFINE {
		a.Op = s.Tok - token.ADD_ASSIGN + token.ADD
		a.Targets, a.Values = []tree.Expr{f.assigned(f.expr(s.Lhs[0]))}, []tree.Expr{f.expr(s.Rhs[0])}
		return []tree.Stmt{a}
	}
	wants := make([]types.Type, len(s.Lhs))
	for i, e := range s.Lhs {
		if !isBlank(e) {
			wants[i] = f.typeOf(e)
		}
	}
	values := f.values(s.Rhs, wants)
	if s.Tok == token.ASSIGN {
		for _, e := range s.Lhs {
			a.Targets = append(a.Targets, f.target(e))
		}
		a.Values = values
		return []tree.Stmt{a}
	}
	// A variable that := only assigns gets its value through a new one.
	d := &tree.Declare{StmtMeta: at(s), Values: values}
	for i, e := range s.Lhs {
		id, ok := e.(*ast.Ident)
		need(ok)
		if obj := f.Info.Defs[id]; obj != nil && !isBlank(id) {
			d.Vars = append(d.Vars, f.declare(obj))
			continue
		}
		v := f.temp(id.Name, valueType(values, i))
		d.Vars = append(d.Vars, v)
		if !isBlank(id) {
			a.Targets, a.Values = append(a.Targets, f.target(id)), append(a.Values, tree.RefTo(v))
		}
	}
	if a.Targets == nil {
		return []tree.Stmt{d}
	}
	return []tree.Stmt{d, a}
}

func valueType(values []tree.Expr, i int) *tree.Type {
	if t := values[0].Info().Type; t.Kind == tree.KindTuple {
		return t.Fields[i].Type
	}
	return values[i].Info().Type
}

func (f *function) target(e ast.Expr) tree.Expr {
	if isBlank(e) {
		return nil
	}
	return f.assigned(f.expr(e))
}

func (f *function) returnStmt(s *ast.ReturnStmt) tree.Stmt {
	ret := &tree.Return{StmtMeta: at(s)}
	var wants []types.Type
	for v := range f.scope().sig.Results().Variables() {
		wants = append(wants, v.Type())
	}
	if ret.Values = f.values(s.Results, wants); len(s.Results) == 0 {
		for _, v := range f.scope().lambda.Results {
			ret.Values = append(ret.Values, &tree.Ref{Meta: tree.Meta{Origin: ret.Origin, Type: v.Type}, Var: v})
		}
		need(len(ret.Values) == len(wants))
	}
	return ret
}

func (f *function) within(t target, parse func()) {
	s := f.scope()
	s.targets = append(s.targets, t)
	parse()
	s.targets = s.targets[:len(s.targets)-1]
}

func (f *function) loopBody(name string, block *ast.BlockStmt) (label *tree.Label, body []tree.Stmt) {
	label = &tree.Label{Name: name}
	f.within(target{label: label, loop: true, used: new(bool)}, func() { body = f.stmts(block.List) })
	return label, body
}

// breakable wraps a switch in a Block if a break leaves it.
func (f *function) breakable(s ast.Stmt, name string, parse func() []tree.Stmt) (body []tree.Stmt) {
	t := target{label: &tree.Label{Name: name}, used: new(bool)}
	f.within(t, func() { body = parse() })
	if !*t.used {
		return body
	}
	return []tree.Stmt{&tree.Block{StmtMeta: at(s), Label: t.label, Body: body}}
}

func (f *function) branch(s *ast.BranchStmt) tree.Stmt {
	if s.Tok == token.GOTO {
		return &tree.Unsupported{StmtMeta: at(s), What: "goto"}
	}
	for _, t := range slices.Backward(f.scope().targets) {
		if s.Label != nil && s.Label.Name == t.label.Name || s.Label == nil && (t.loop || s.Tok == token.BREAK) {
			*t.used = true
			return &tree.Branch{StmtMeta: at(s), Keyword: s.Tok, Label: t.label}
		}
	}
	panic(typeError{})
}

func (f *function) rangeStmt(s *ast.RangeStmt, label string) tree.Stmt {
	loop := &tree.Range{StmtMeta: tree.StmtMeta{Origin: tree.Origin{Pos: s.Pos(), End: s.X.End()}}, X: f.expr(s.X)}
	var copies []tree.Stmt
	variable := func(e ast.Expr) *tree.Var {
		if e == nil || isBlank(e) {
			return nil
		}
		if s.Tok == token.DEFINE {
			need(f.Info.Defs[nameOf(e)] != nil)
			return f.declare(f.Info.Defs[nameOf(e)])
		}
		v := f.temp("item", f.Type(f.typeOf(e)))
		copies = append(copies, &tree.Assign{StmtMeta: at(e), Op: token.ASSIGN, Targets: []tree.Expr{f.target(e)}, Values: []tree.Expr{tree.RefTo(v)}})
		return v
	}
	loop.Key, loop.Value = variable(s.Key), variable(s.Value)
	loop.Label, loop.Body = f.loopBody(label, s.Body)
	loop.Body = append(copies, loop.Body...)
	return loop
}
