package zeroschema

import (
	"go/ast"
	"go/types"
	"slices"

	"golang.org/x/tools/go/types/typeutil"

	"github.com/linqvet/linqvet/internal/base/linqtype"
	"github.com/linqvet/linqvet/translate/tree"
)

// This file is for the functions that run their queries themselves. Those are not inlined, so the caller's plan has no trace of them.

// checkCalls reports each call in decl that gives a zero schema to a function which runs a query on it.
func (c *checker) checkCalls(decl ast.Decl) {
	c.eachCallWithSchema(decl, func(call *ast.CallExpr, callee *types.Func, schema ast.Expr) {
		if !c.runsOnSchema(callee, nil) || !c.sources().isZero(schema, nil) {
			return
		}
		queryFunction := ""
		if c.DefOf(callee).Query {
			queryFunction = callee.Name()
		}
		c.report(tree.Origin{Pos: call.Pos(), End: call.End()}, schema, queryFunction)
	})
}

// eachCallWithSchema visits the calls in decl of a declared function with just one schema.
func (c *checker) eachCallWithSchema(decl ast.Decl, visit func(call *ast.CallExpr, callee *types.Func, schema ast.Expr)) {
	for n := range ast.Preorder(decl) {
		call, ok := n.(*ast.CallExpr)
		if !ok {
			continue
		}
		if schema := c.schemaGivenTo(call); schema != nil {
			if callee := typeutil.StaticCallee(c.Info, call); callee != nil {
				visit(call, callee, schema)
			}
		}
	}
}

// schemaGivenTo returns the argument or the receiver of call that is a schema, or nil unless there is just one.
func (c *checker) schemaGivenTo(call *ast.CallExpr) ast.Expr {
	operands := slices.Clone(call.Args)
	if method, ok := ast.Unparen(call.Fun).(*ast.SelectorExpr); ok && c.Info.Selections[method] != nil {
		operands = append(operands, method.X)
	}
	schemas := slices.DeleteFunc(operands, func(operand ast.Expr) bool {
		t := c.Info.TypeOf(operand)
		return t == nil || !linqtype.IsSchema(t)
	})
	if len(schemas) != 1 {
		return nil
	}
	return schemas[0]
}

// runsOnSchema reports whether callee runs a query on the schema that it is given. callers are those that lead to it.
func (c *checker) runsOnSchema(callee *types.Func, callers []*types.Func) bool {
	def := c.DefOf(callee)
	results := callee.Signature().Results()
	switch {
	case def == nil || def.Body == nil || slices.Contains(callers, callee):
		return false
	case def.Query:
		return results.Len() == 0 || !linqtype.IsQuery(results.At(0).Type())
	case callee.Pkg() != c.Pkg:
		return false
	}
	decl := c.DeclOf(callee)
	runs := false
	c.eachTableRun(decl, func(_ *tree.Table, at tree.Origin, node ast.Node) bool {
		runs = runs || at.Via == nil && c.isParameter(c.schemaOf(node), callee)
		return false
	})
	c.eachCallWithSchema(decl, func(_ *ast.CallExpr, next *types.Func, schema ast.Expr) {
		runs = runs || c.isParameter(schema, callee) && c.runsOnSchema(next, append(callers, callee))
	})
	return runs
}

// isParameter reports whether e is a parameter or the receiver of f, which keeps its value.
func (c *checker) isParameter(e ast.Expr, f *types.Func) bool {
	x := c.sources()
	v := x.named(e)
	isOwn := v == f.Signature().Recv() || slices.Contains(slices.Collect(f.Signature().Params().Variables()), v)
	return v != nil && isOwn && x.holdsZero(v, nil)
}
