package zeroschema

import (
	"go/ast"
	"go/token"
	"go/types"

	"github.com/linqvet/linqvet/internal/base/plan"
	"github.com/linqvet/linqvet/translate/internal/parse"
)

// An index has all that a package, with its tests, stores in each variable and each field.
type index struct {
	*parse.Package
	declared map[*types.Var]bool       // the variables that start as zero, or as one of their values
	values   map[*types.Var][]ast.Expr // what is assigned to each
	open     map[*types.Var]bool       // those that may get other values too

	owners    map[*types.Var]types.Type // the struct of each field that is selected
	made      map[types.Type]bool       // the structs that have a literal
	databases map[types.Type]bool       // the schemas of query functions
	visiting  map[*types.Var]bool
}

func newIndex(p *parse.Package, functions []*plan.Function) *index {
	x := &index{
		Package:  p,
		declared: map[*types.Var]bool{}, values: map[*types.Var][]ast.Expr{}, open: map[*types.Var]bool{},
		owners: map[*types.Var]types.Type{}, made: map[types.Type]bool{}, databases: map[types.Type]bool{},
		visiting: map[*types.Var]bool{},
	}
	for _, file := range p.Files {
		ast.PreorderStack(file, nil, func(n ast.Node, around []ast.Node) bool {
			x.add(n)
			if e, ok := n.(ast.Expr); ok && x.isSharedPointer(e, around[len(around)-1]) {
				x.open[x.named(e)] = true
			}
			return true
		})
	}
	for _, f := range functions {
		if f.Method == nil {
			continue
		}
		if schema := p.Pkg.Scope().Lookup(f.Method.Schema.Name); schema != nil {
			x.databases[schema.Type()] = true
		}
	}
	return x
}

// add notes what n itself stores.
func (x *index) add(n ast.Node) {
	switch n := n.(type) {
	case *ast.ValueSpec:
		for i, name := range n.Names {
			x.declared[x.named(name)] = true
			if n.Values != nil {
				x.assign(name, n.Values, i, len(n.Names))
			}
		}
	case *ast.AssignStmt:
		for i, target := range n.Lhs {
			if name, ok := target.(*ast.Ident); ok && x.Info.Defs[name] != nil {
				x.declared[x.named(name)] = true
			}
			x.assign(target, n.Rhs, i, len(n.Lhs))
		}
	case *ast.RangeStmt:
		x.openAll(n.Key)
		x.openAll(n.Value)
	case *ast.UnaryExpr:
		if n.Op == token.AND {
			x.openAll(n.X)
		}
	case *ast.SelectorExpr:
		x.addSelection(n)
	case *ast.CompositeLit:
		x.addLiteral(n)
	case *ast.CallExpr:
		if conversion := x.Info.Types[n.Fun]; conversion.IsType() {
			x.openFields(conversion.Type)
		}
	}
}

// assign notes that target, the i-th of count, gets its part of values.
func (x *index) assign(target ast.Expr, values []ast.Expr, i, count int) {
	v := x.named(target)
	if v == nil || len(values) != count {
		x.openAll(target)
		return
	}
	x.values[v] = append(x.values[v], values[i])
	if selector, ok := ast.Unparen(target).(*ast.SelectorExpr); ok {
		x.openEmbedded(selector)
		x.openAll(selector.X)
	}
}

func (x *index) addSelection(e *ast.SelectorExpr) {
	selection := x.Info.Selections[e]
	if selection == nil {
		return
	}
	owner := selection.Recv()
	for _, f := range fieldsOf(selection) {
		x.owners[f] = pointee(owner)
		owner = f.Type()
	}
	if method, ok := selection.Obj().(*types.Func); ok && method.Signature().Recv() != nil && isPointer(method.Signature().Recv().Type()) {
		x.openEmbedded(e)
		x.openAll(e.X)
	}
}

func (x *index) addLiteral(literal *ast.CompositeLit) {
	t := x.Info.TypeOf(literal)
	if t == nil {
		return
	}
	x.made[pointee(t)] = true
	for f, value := range elementsOf(x.Info, literal) {
		x.values[f] = append(x.values[f], value)
	}
}

// openAll notes that e may change in any way, and with it all that e is a part of.
func (x *index) openAll(e ast.Expr) {
	x.open[x.named(e)] = true
	switch e := ast.Unparen(e).(type) {
	case *ast.SelectorExpr:
		x.openEmbedded(e)
		x.openAll(e.X)
	case *ast.StarExpr:
		x.openAll(e.X)
	}
}

// openEmbedded opens the fields that e goes through without naming them.
func (x *index) openEmbedded(e *ast.SelectorExpr) {
	if selection := x.Info.Selections[e]; selection != nil {
		for _, f := range fieldsOf(selection) {
			x.open[f] = x.open[f] || f != x.named(e)
		}
	}
}

// openFields is for a conversion to t, which fills its fields from those of another struct.
func (x *index) openFields(t types.Type) {
	if s, ok := pointee(t).Underlying().(*types.Struct); ok {
		for f := range s.Fields() {
			x.open[f.Origin()] = true
		}
	}
}

// isSharedPointer reports whether parent copies e, a pointer in a variable or a field, so that others may write through it.
func (x *index) isSharedPointer(e ast.Expr, parent ast.Node) bool {
	if v := x.named(e); v == nil || !isPointer(v.Type()) {
		return false
	}
	if name, ok := e.(*ast.Ident); ok && x.Info.Defs[name] != nil {
		return false
	}
	switch parent := parent.(type) {
	case *ast.SelectorExpr, *ast.StarExpr, *ast.BinaryExpr:
		return false
	case *ast.KeyValueExpr:
		return parent.Value == e
	}
	return true
}

// named returns the variable or the field that e names, or nil.
func (x *index) named(e ast.Expr) *types.Var {
	var name *ast.Ident
	switch e := ast.Unparen(e).(type) {
	case *ast.Ident:
		name = e
	case *ast.SelectorExpr:
		name = e.Sel
	default:
		return nil
	}
	if v, ok := x.Info.ObjectOf(name).(*types.Var); ok {
		return v.Origin()
	}
	return nil
}
