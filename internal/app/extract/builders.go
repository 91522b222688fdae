package extract

import (
	"cmp"
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ast/astutil"

	"github.com/linqvet/linqvet/internal/base/linqtype"
)

// findBuilders fills x.builders, and reports whether they can run in the place of the target.
func (x *extraction) findBuilders() bool {
	for {
		free := x.freeNames()
		i := slices.IndexFunc(free, func(name *ast.Ident) bool { return shapesQuery(x.Info.Uses[name]) })
		if i < 0 {
			return x.isSelfContained() && x.capturesStayTheSame()
		}
		if !x.addBuildersOf(x.Info.Uses[free[i]]) {
			return false
		}
	}
}

// shapesQuery reports whether obj is a variable whose value the compiler has to see.
func shapesQuery(obj types.Object) bool {
	_, isVariable := obj.(*types.Var)
	_, isFunc := obj.Type().Underlying().(*types.Signature)
	return isVariable && (isFunc || linqtype.IsQuery(obj.Type()))
}

// freeNames returns the uses, in the code, of what is declared locally but outside that.
func (x *extraction) freeNames() (names []*ast.Ident) {
	code := x.code()
	for _, part := range code {
		for n := range ast.Preorder(part) {
			name, _ := n.(*ast.Ident)
			if obj := x.Info.Uses[name]; x.isLocal(obj) && !anyContains(code, obj.Pos()) {
				names = append(names, name)
			}
		}
	}
	return names
}

// addBuildersOf adds the statements that declare and assign v. It fails unless they are in one block, before the target.
func (x *extraction) addBuildersOf(v types.Object) bool {
	declaration, block := x.statementAt(v.Pos())
	if !isDeclaration(declaration) || contains(declaration, x.target.Pos()) {
		return false
	}
	for _, s := range block[slices.Index(block, declaration):] {
		isBuilder := s == declaration || slices.Contains(x.changedBy(s), v)
		switch {
		case isBuilder && contains(s, x.target.Pos()):
			return false
		case isBuilder && s.Pos() < x.target.Pos() && !anyContains(x.builders, s.Pos()):
			x.builders = slices.DeleteFunc(x.builders, func(inner ast.Stmt) bool { return contains(s, inner.Pos()) })
			x.builders = append(x.builders, s)
		}
	}
	slices.SortFunc(x.builders, func(a, b ast.Stmt) int { return cmp.Compare(a.Pos(), b.Pos()) })
	return true
}

// statementAt returns the innermost statement of a block that has pos, and that block. It returns nil outside any.
func (x *extraction) statementAt(pos token.Pos) (ast.Stmt, []ast.Stmt) {
	path, _ := astutil.PathEnclosingInterval(x.file, pos, pos+1)
	for _, n := range path {
		var block []ast.Stmt
		switch n := n.(type) {
		case *ast.BlockStmt:
			block = n.List
		case *ast.CaseClause:
			block = n.Body
		case *ast.CommClause:
			block = n.Body
		}
		if i := slices.IndexFunc(block, func(s ast.Stmt) bool { return contains(s, pos) }); i >= 0 {
			return block[i], block
		}
	}
	return nil, nil
}

func isDeclaration(s ast.Stmt) bool {
	assignment, isAssignment := s.(*ast.AssignStmt)
	_, isVar := s.(*ast.DeclStmt)
	return isVar || isAssignment && assignment.Tok == token.DEFINE
}

// changedBy returns the variables that n assigns, in whole or in part, or takes the address of.
func (x *extraction) changedBy(n ast.Node) (changed []types.Object) {
	x.eachChange(n, func(v types.Object, _ token.Pos) { changed = append(changed, v) })
	return changed
}

func (x *extraction) eachChange(in ast.Node, visit func(types.Object, token.Pos)) {
	for n := range ast.Preorder(in) {
		var places []ast.Expr
		switch n := n.(type) {
		case *ast.AssignStmt:
			places = n.Lhs
		case *ast.IncDecStmt:
			places = []ast.Expr{n.X}
		case *ast.RangeStmt:
			places = []ast.Expr{n.Key, n.Value}
		case *ast.UnaryExpr:
			if n.Op == token.AND {
				places = []ast.Expr{n.X}
			}
		}
		for _, place := range places {
			if v := x.Info.Uses[rootOf(place)]; v != nil {
				visit(v, place.Pos())
			}
		}
	}
}

// rootOf returns the variable that e is a part of, or nil.
func rootOf(e ast.Expr) *ast.Ident {
	switch e := ast.Unparen(e).(type) {
	case *ast.Ident:
		return e
	case *ast.SelectorExpr:
		return rootOf(e.X)
	case *ast.IndexExpr:
		return rootOf(e.X)
	}
	return nil
}

// isSelfContained reports whether the code changes no local variable but its own, and leaves only by its end.
func (x *extraction) isSelfContained() bool {
	code := x.code()
	isOuter := func(v types.Object) bool { return x.isLocal(v) && !anyContains(code, v.Pos()) }
	return !slices.ContainsFunc(code, func(part ast.Node) bool {
		return slices.ContainsFunc(x.changedBy(part), isOuter) || leaves(part)
	})
}

// leaves reports whether n has a statement that would mean something else in another function.
func leaves(n ast.Node) (found bool) {
	ast.PreorderStack(n, nil, func(n ast.Node, around []ast.Node) bool {
		switch n := n.(type) {
		case *ast.FuncLit:
			return false
		case *ast.ReturnStmt, *ast.DeferStmt:
			found = true
		case *ast.BranchStmt:
			found = found || n.Label != nil || !slices.ContainsFunc(around, isLoop)
		}
		return true
	})
	return found
}

func isLoop(n ast.Node) bool {
	_, isFor := n.(*ast.ForStmt)
	_, isRange := n.(*ast.RangeStmt)
	return isFor || isRange
}

// capturesStayTheSame reports whether the builders would read at the target what they read where they are.
func (x *extraction) capturesStayTheSame() bool {
	same := true
	for _, name := range x.freeNames() {
		if contains(x.target, name.Pos()) {
			continue
		}
		captured := x.Info.Uses[name]
		_, visible := x.Pkg.Scope().Innermost(x.target.Pos()).LookupParent(name.Name, x.target.Pos())
		same = same && visible == captured
		x.eachChange(x.decl, func(v types.Object, at token.Pos) {
			same = same && (v != captured || at < name.Pos() || at > x.target.End())
		})
	}
	return same
}

// unneededBuilders returns the builders whose variables no other code uses.
func (x *extraction) unneededBuilders() []ast.Stmt {
	unneeded := slices.Clone(x.builders)
	isUsed := func(v types.Object) bool {
		return slices.ContainsFunc(x.usesOf(v, x.decl), func(use *ast.Ident) bool {
			return !contains(x.target, use.Pos()) && !anyContains(unneeded, use.Pos())
		})
	}
	isNeeded := func(s ast.Stmt) bool {
		return slices.ContainsFunc(slices.Concat(x.changedBy(s), x.declaredBy(s)), isUsed)
	}
	for i := slices.IndexFunc(unneeded, isNeeded); i >= 0; i = slices.IndexFunc(unneeded, isNeeded) {
		unneeded = slices.Delete(unneeded, i, i+1)
	}
	return unneeded
}

func (x *extraction) declaredBy(s ast.Stmt) (declared []types.Object) {
	for n := range ast.Preorder(s) {
		if name, ok := n.(*ast.Ident); ok && x.isLocal(x.Info.Defs[name]) {
			declared = append(declared, x.Info.Defs[name])
		}
	}
	return declared
}
