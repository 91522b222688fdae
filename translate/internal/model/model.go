// Package model turns calls of operators into the model of a query.
package model

import (
	"github.com/linqvet/linqvet/internal/base/finding"
	"github.com/linqvet/linqvet/translate/tree"
)

// An Operator gives the model of a call whose arguments are already models. It
// returns nil, and no error, for a call that is not about a query.
type Operator func(*tree.Call) (tree.Expr, error)

// Operators maps the full names of functions to their meanings.
type Operators map[string]Operator

// Builtin returns the operators of package linq.
func Builtin() Operators {
	ops := Operators{}
	for _, op := range []tree.Op{
		tree.Where, tree.Select, tree.SelectMany, tree.NonNil, tree.Join, tree.LeftJoin, tree.GroupBy,
		tree.OrderBy, tree.OrderByDesc, tree.ThenBy, tree.ThenByDesc, tree.Reverse, tree.Take, tree.Skip,
		tree.Distinct, tree.Concat, tree.Union, tree.Intersect, tree.Except,
		tree.Count, tree.Any, tree.Every, tree.Contains, tree.First, tree.Last, tree.Sum, tree.Average,
		tree.Min, tree.Max, tree.ToSlice, tree.Insert, tree.InsertAll, tree.Upsert, tree.Update, tree.Delete, tree.Together,
	} {
		ops[tree.LinqPath+"."+string(op)] = func(call *tree.Call) (tree.Expr, error) {
			return extend(call.Args[0], clause(call)), nil
		}
	}
	ops[tree.LinqPath+".All"] = func(call *tree.Call) (tree.Expr, error) {
		meta := tree.Meta{Origin: call.Origin, Type: tree.SliceOf(call.Args[0].Info().Type.Args[0])}
		rows := extend(call.Args[0], tree.Clause{Meta: meta, Op: tree.ToSlice})
		values := tree.CallOf(tree.Package{Path: "slices", Name: "slices"}, "Values", call.Type, rows)
		values.Origin = call.Origin
		return values, nil
	}
	return ops
}

// clause returns the clause for a call of package linq. Its origin is the operator's name.
func clause(call *tree.Call) tree.Clause {
	f := call.Fun.(*tree.Func)
	c := tree.Clause{Meta: call.Meta, Op: tree.Op(f.Name), Args: call.Args[1:]}
	if f.Pos.IsValid() {
		c.Origin = f.Origin
	}
	return c
}

// extend adds a clause in place. Build made source, and nothing else has it.
func extend(source tree.Expr, c tree.Clause) *tree.Query {
	q, ok := source.(*tree.Query)
	if !ok {
		q = &tree.Query{Source: source}
	}
	q.Meta, q.Clauses = c.Meta, append(q.Clauses, c)
	return q
}

// Build returns e with each call of an operator replaced by its model.
func Build(e tree.Expr, ops Operators) tree.Expr {
	var build func(tree.Expr) tree.Expr
	guarded := func(source tree.Expr, step *tree.Optional, loop *tree.Loop) tree.Expr {
		c := clause(step.Call)
		c.Args, c.Guard, c.Loop = []tree.Expr{build(c.Args[0])}, step.Guard, loop
		return extend(source, c)
	}
	build = func(e tree.Expr) tree.Expr {
		switch e := e.(type) {
		case *tree.Lambda:
			if e.Value == nil {
				return e
			}
		case *tree.Query:
			c := *tree.MapChildren(e, build).(*tree.Query)
			c.Clauses = c.Clauses[:len(c.Clauses):len(c.Clauses)]
			return &c
		case *tree.Optional:
			return guarded(build(e.Call.Args[0]), e, nil)
		case *tree.Repeat:
			q := build(e.Source)
			for _, step := range e.Steps {
				q = guarded(q, step, e.Loop)
			}
			return q
		}
		return apply(tree.MapChildren(e, build), ops)
	}
	return build(e)
}

func apply(e tree.Expr, ops Operators) tree.Expr {
	op := ops[tree.Callee(e)]
	if op == nil {
		return e
	}
	switch model, err := op(e.(*tree.Call)); {
	case err != nil:
		return &tree.Opaque{Meta: *e.Info(), X: e, Code: string(finding.Call), Reason: "cannot translate this call of " + e.(*tree.Call).Fun.(*tree.Func).Name + ": " + err.Error()}
	case model != nil:
		return model
	}
	return e
}
