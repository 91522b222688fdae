// Package teach is an extension that uses all four of the compiler's extension
// points. The commands beside it are linqvet, linqgen and linqls with it built in.
package teach

import (
	"errors"
	"fmt"
	"go/ast"
	"go/token"
	"os"
	"slices"

	"github.com/linqvet/linqvet/translate"
	"github.com/linqvet/linqvet/translate/tree"
)

const lo = "github.com/samber/lo."

// Extension teaches the compiler samber/lo's Filter, Map and FromPtrOr, and a house rule.
var Extension = translate.Extension{
	Parser: logged,
	Processors: func(list []translate.Processor) []translate.Processor {
		return append(list, translate.Processor{Name: "filterWrites", Process: filterWrites})
	},
	Transformers: []translate.Transformer{translate.Transform("fromPtrOr", fromPtrOr)},
	Operators: []translate.Operator{
		{Func: lo + "Filter", Bind: overRows(tree.Where)},
		{Func: lo + "Map", Bind: overRows(tree.Select)},
	},
}

// logged decorates the parser: with TEACH_LOG set, it names each function that has a query.
func logged(next translate.Parser) translate.Parser {
	return translate.ParserFunc(func(s translate.Source) *tree.Def {
		def := next.Parse(s)
		if fn, ok := s.Decl.(*ast.FuncDecl); ok && def.HasQueries && os.Getenv("TEACH_LOG") != "" {
			fmt.Fprintln(os.Stderr, "parsed", fn.Name)
		}
		return def
	})
}

// filterWrites is a tree processor that refuses to update or delete a whole table.
func filterWrites(fn *tree.Lambda, ctx *translate.Context) *tree.Lambda {
	return tree.MapQueries(fn, func(q tree.Expr) tree.Expr {
		if slices.Contains([]string{tree.LinqPath + ".Update", tree.LinqPath + ".Delete"}, tree.Callee(q)) {
			if table, bare := q.(*tree.Call).Args[0].(*tree.Table); bare {
				ctx.Report(q, "wholetable", "this changes every row of "+table.Name+"; add a Where")
			}
		}
		return q
	})
}

// fromPtrOr is a transformer: lo.FromPtrOr(p, x) => *p if p != nil, else x.
func fromPtrOr(call *tree.Call) tree.Expr {
	if tree.Callee(call) != lo+"FromPtrOr" {
		return nil
	}
	p := call.Args[0]
	return &tree.Cond{
		Meta: call.Meta,
		If:   tree.Test(p, token.NEQ, &tree.Zero{Meta: *p.Info()}),
		Then: &tree.Unary{Meta: call.Meta, Op: token.MUL, X: p},
		Else: call.Args[1],
	}
}

// overRows binds an operator whose lambda takes an element and its index.
func overRows(op tree.Op) func(*tree.Call) (tree.Expr, error) {
	return func(call *tree.Call) (tree.Expr, error) {
		rows, ok := translate.Rows(call.Args[0])
		if !ok {
			return nil, nil // an ordinary slice
		}
		f := call.Args[1].(*tree.Lambda)
		isIndex := func(e tree.Expr) bool {
			ref, ok := e.(*tree.Ref)
			return ok && ref.Var == f.Params[1]
		}
		if tree.Has(f.Value, isIndex) {
			return nil, errors.New("its lambda uses the index, which rows do not have")
		}
		onRow := &tree.Lambda{Meta: f.Meta, Params: f.Params[:1], Value: f.Value}
		meta := tree.Meta{Origin: call.Origin, Type: tree.QueryOf(call.Type.Elem)}
		return rows.
			Then(tree.Clause{Meta: meta, Op: op, Args: []tree.Expr{onRow}}).
			Then(tree.Clause{Meta: call.Meta, Op: tree.ToSlice}), nil
	}
}
