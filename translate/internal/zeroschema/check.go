// Package zeroschema reports a query that would panic, because it runs in memory on a table that nothing fills.
//
// The tables of a schema struct stand for the database only in a generated method. Anywhere
// else they are plain values, and zero unless linq.Of has filled them:
//
//	var db Shop
//
//	func handle(w http.ResponseWriter, r *http.Request) {
//		fmt.Fprint(w, db.Orders.Count()) // panics
//	}
//
// The plan says which queries run, and where each names its tables. This package traces
// those back through the source, and reports only what it can prove. A parameter, the result
// of a call, and all that another package or a pointer could reach may be anything.
// It takes no account of the order of statements: one assignment anywhere is enough to fill a variable.
package zeroschema

import (
	"go/ast"
	"go/types"

	"golang.org/x/tools/go/ast/astutil"

	"github.com/linqvet/linqvet/internal/base/finding"
	"github.com/linqvet/linqvet/internal/base/plan"
	"github.com/linqvet/linqvet/translate/internal/parse"
	"github.com/linqvet/linqvet/translate/tree"
)

// Check returns the findings in some declarations, of which functions are the plans. A test may mean to panic, and is left alone.
func Check(p *parse.Package, decls []ast.Decl, functions []*plan.Function) finding.List {
	c := &checker{Package: p, functions: functions, plans: map[ast.Decl]*plan.Function{}}
	for _, f := range functions {
		c.plans[f.Decl] = f
	}
	for _, decl := range decls {
		if isQueryFunction := c.plans[decl] != nil && c.plans[decl].IsQuery; isQueryFunction || !p.MentionsQueries(decl) || p.InTest(decl) {
			continue
		}
		c.eachTableRun(decl, c.checkTable)
		c.checkCalls(decl)
	}
	return c.findings
}

type checker struct {
	*parse.Package
	functions []*plan.Function
	plans     map[ast.Decl]*plan.Function
	index     *index // nil until it is needed
	findings  finding.List
}

// eachTableRun visits each table of the queries that decl runs: at the place that names it, and then at each call
// that leads there. node is the syntax of that place, or nil. Once visit returns true, it goes on to the next query.
func (c *checker) eachTableRun(decl ast.Decl, visit func(table *tree.Table, at tree.Origin, node ast.Node) bool) {
	visitPlaces := func(e tree.Expr) bool {
		table, ok := e.(*tree.Table)
		if !ok || table.Unknown {
			return false
		}
		for at := table.Origin; !visit(table, at, c.nodeAt(at)); at = at.Via.Call {
			if at.Via == nil {
				return false
			}
		}
		return true
	}
	if c.plans[decl] == nil {
		return
	}
	for _, q := range c.plans[decl].Queries {
		if q.Run.Into != nil {
			tree.Has(q.Run.Query, visitPlaces)
		}
	}
}

// checkTable reports a table if node shows that it is zero, and says whether it has.
func (c *checker) checkTable(table *tree.Table, at tree.Origin, node ast.Node) bool {
	schema := c.schemaOf(node)
	needed := schema
	if selector, ok := node.(*ast.SelectorExpr); ok { // the other tables may be filled
		needed = selector
	}
	if schema == nil || !c.sources().isZero(needed, nil) {
		return false
	}
	queryFunction := ""
	for inner := table.Origin; inner != at; inner = inner.Via.Call {
		if inner.Via.Query {
			queryFunction = inner.Via.Name
		}
	}
	c.report(at, schema, queryFunction)
	return true
}

// schemaOf returns the schema of which node is a table, or which it gives to a helper; or nil.
func (c *checker) schemaOf(node ast.Node) ast.Expr {
	switch node := node.(type) {
	case *ast.SelectorExpr:
		return node.X
	case *ast.CallExpr:
		return c.schemaGivenTo(node)
	}
	return nil
}

// nodeAt returns the syntax at an origin, or nil if that is in another package.
func (c *checker) nodeAt(at tree.Origin) ast.Node {
	for _, file := range c.Files {
		if file.FileStart <= at.Pos && at.Pos < file.FileEnd {
			path, _ := astutil.PathEnclosingInterval(file, at.Pos, at.End)
			return path[0]
		}
	}
	return nil
}

func (c *checker) sources() *index {
	if c.index == nil {
		c.index = newIndex(c.Package, c.functions)
	}
	return c.index
}

// report adds the finding about a schema. queryFunction names the one that it is given to, or is "".
func (c *checker) report(at tree.Origin, schema ast.Expr, queryFunction string) {
	advice := "move the query into a //linq:query function, and call its generated method"
	if queryFunction != "" {
		advice = queryFunction + " runs in memory when it is called, so call its generated method"
	}
	c.findings.Addf(at, finding.NoDatabase, "this query would panic: %s has no database behind it, and nothing fills its tables; %s",
		types.ExprString(schema), advice)
}
