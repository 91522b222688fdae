// Package model turns calls of operators into the model of a query: a source,
// and the clauses that are applied to it in order.
//
//	Count(Take(Where(orders, p), 5))  =>  from orders; where p; take 5; count
package model

import (
	"slices"

	"github.com/linqvet/linqvet/internal/base/finding"
	"github.com/linqvet/linqvet/translate/internal/trees"
	"github.com/linqvet/linqvet/translate/tree"
)

// An Operator gives the model of a call whose arguments are already models. It
// returns nil, and no error, for a call that is not about a query.
type Operator func(*tree.Call) (tree.Expr, error)

// Operators maps the full names of functions to their meanings.
type Operators map[string]Operator

// clauses lists the operators of package linq that are one clause each.
var clauses = []tree.Op{
	tree.Where, tree.Select, tree.SelectMany, tree.NonNil, tree.Join, tree.LeftJoin, tree.GroupBy, tree.Window, tree.Recurse,
	tree.OrderBy, tree.OrderByDesc, tree.ThenBy, tree.ThenByDesc, tree.Reverse, tree.Take, tree.Skip,
	tree.Distinct, tree.Concat, tree.Union, tree.Intersect, tree.Except,
	tree.Count, tree.Any, tree.Every, tree.Contains, tree.First, tree.Last,
	tree.Sum, tree.SumOf, tree.Average, tree.Min, tree.Max, tree.ToSlice, tree.Together,
	tree.ForUpdate, tree.SkipLocked,
	tree.Insert, tree.InsertAll, tree.InsertReturning, tree.InsertFrom, tree.InsertNew, tree.Upsert, tree.Merge,
	tree.Update, tree.UpdateReturning, tree.Delete, tree.DeleteReturning,
}

// Builtin returns the operators of package linq.
func Builtin() Operators {
	ops := Operators{fullName(trees.All): allRows}
	for _, op := range clauses {
		ops[fullName(op)] = oneClause
	}
	return ops
}

func fullName(op tree.Op) string { return tree.LinqPath + "." + string(op) }

func oneClause(call *tree.Call) (tree.Expr, error) { return extend(call.Args[0], clauseOf(call)), nil }

// allRows models q.All() as slices.Values(q.Slice()).
func allRows(call *tree.Call) (tree.Expr, error) {
	source := call.Args[0]
	meta := tree.Meta{Origin: call.Origin, Type: tree.SliceOf(source.Info().Type.Args[0])}
	rows := extend(source, tree.Clause{Meta: meta, Op: tree.ToSlice})
	values := tree.CallOf(tree.Package{Path: "slices", Name: "slices"}, "Values", call.Type, rows)
	values.Origin = call.Origin
	return values, nil
}

// clauseOf returns the clause for a call of package linq. Its origin is the operator's name.
func clauseOf(call *tree.Call) tree.Clause {
	f := call.Fun.(*tree.Func)
	c := tree.Clause{Meta: call.Meta, Op: tree.Op(f.Name), Args: call.Args[1:]}
	if f.Pos.IsValid() {
		c.Origin = f.Origin
	}
	return c
}

// extend adds a clause to source in place, which keeps a long chain linear.
// That is safe because Build has just made source, and nothing else has it.
func extend(source tree.Expr, c tree.Clause) *tree.Query {
	q, ok := source.(*tree.Query)
	if !ok {
		q = &tree.Query{Source: source}
	}
	q.Meta = c.Meta
	q.Clauses = append(q.Clauses, c)
	return q
}

// Build returns e with each call of an operator replaced by its model.
func Build(e tree.Expr, ops Operators) tree.Expr { return ops.build(e) }

func (ops Operators) build(e tree.Expr) tree.Expr {
	switch e := e.(type) {
	case *tree.Lambda:
		if e.Value == nil {
			return e // it runs in Go as it is
		}
	case *tree.Query: // an extension made it, so extend must get a copy
		own := *tree.MapChildren(e, ops.build).(*tree.Query)
		own.Clauses = slices.Clip(own.Clauses)
		return &own
	case *tree.Optional:
		source := ops.build(e.Call.Args[0])
		return extend(source, ops.guardedClause(e, nil))
	case *tree.Repeat:
		q := ops.build(e.Source)
		for _, step := range e.Steps {
			q = extend(q, ops.guardedClause(step, e.Loop))
		}
		return q
	}
	return ops.apply(tree.MapChildren(e, ops.build))
}

// guardedClause returns the clause for an optional operator, or for a step of loop.
func (ops Operators) guardedClause(step *tree.Optional, loop *tree.Loop) tree.Clause {
	c := clauseOf(step.Call)
	c.Args = []tree.Expr{ops.build(c.Args[0])}
	c.Guard = step.Guard
	c.Loop = loop
	return c
}

// apply returns the model of e if that is a call of an operator, and else e.
func (ops Operators) apply(e tree.Expr) tree.Expr {
	operator := ops[tree.Callee(e)]
	if operator == nil {
		return e
	}
	call := e.(*tree.Call)
	model, err := operator(call)
	if err != nil {
		reason := "cannot translate this call of " + call.Fun.(*tree.Func).Name + ": " + err.Error()
		return &tree.Opaque{Meta: call.Meta, X: call, Code: string(finding.Call), Reason: reason}
	}
	if model == nil {
		return call
	}
	return model
}
