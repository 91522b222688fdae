package inline

import (
	"slices"

	"github.com/linqvet/linqvet/translate/tree"
)

// together makes one run of aggregates that follow each other and draw on one query.
//
//	a := Sum(q.Where(p), f); b := Sum(q, f)  =>  a, b := Together(q, func(rows) { Sum(rows.Where(p), f), Sum(rows, f) })
//
// One of them must be a Sum or Average of all of q. That reads every row
// anyway, whereas an index might serve a Count, a Min or a filter alone.
func (in *inliner) together(body []tree.Stmt) []tree.Stmt {
	if !in.IsQuery || len(in.aggregates) < 2 {
		return body
	}
	var out []tree.Stmt
	for len(body) > 0 {
		runs, aliases, n := in.adjacent(body)
		if base := in.commonBase(runs); base != nil {
			out, body = append(append(out, in.fuse(runs, base)...), aliases...), body[n:]
		} else {
			out, body = append(out, tree.MapStmt(body[0], same, in.together)), body[1:]
		}
	}
	return out
}

// maxTogether is the most aggregates in one run.
const maxTogether = 32

// adjacent returns the aggregates that body starts with, so long as they have a
// query in common and none needs another's result. Between them may stand
// aliases, which only name a result. All that makes n statements.
func (in *inliner) adjacent(body []tree.Stmt) (runs []*tree.Run, aliases []tree.Stmt, n int) {
	var results []*tree.Var
	isResult := func(e tree.Expr) bool {
		ref, ok := e.(*tree.Ref)
		return ok && slices.Contains(results, ref.Var)
	}
	for i, s := range body {
		if d, ok := s.(*tree.Declare); ok && len(d.Values) == 1 && isResult(d.Values[0]) {
			aliases, results = append(aliases, d), append(results, d.Vars...)
			continue
		}
		run, ok := s.(*tree.Run)
		if !ok || run.Refused || in.aggregates[run.Into] == nil || tree.Has(run.Query, isResult) || len(runs) == maxTogether ||
			runs != nil && !in.related(runs[0], run) {
			return runs, aliases, i
		}
		runs, results = append(runs, run), append(results, run.Into)
	}
	return runs, aliases, len(body)
}

// related reports whether two aggregates filter one query, and are written in one call of a function.
func (in *inliner) related(a, b *tree.Run) bool {
	first, second := in.sources(a), in.sources(b)
	return a.Via == b.Via && first[len(first)-1] == second[len(second)-1]
}

// sources returns the query that run aggregates, and then those that its filters apply to.
func (in *inliner) sources(run *tree.Run) []tree.Expr {
	list := []tree.Expr{in.aggregates[run.Into].Args[0]}
	for e := list[0]; opOf(e) == tree.Where; list = append(list, e) {
		e = e.(*tree.Call).Args[0]
	}
	return list
}

// commonBase returns the query that one of several runs sums and that all draw on, or nil.
func (in *inliner) commonBase(runs []*tree.Run) tree.Expr {
	for _, run := range runs {
		base, op := in.sources(run)[0], opOf(run.Query)
		if len(runs) > 1 && (op == tree.Sum || op == tree.Average) &&
			!slices.ContainsFunc(runs, func(other *tree.Run) bool { return !slices.Contains(in.sources(other), base) }) {
			return base
		}
	}
	return nil
}

func (in *inliner) fuse(runs []*tree.Run, base tree.Expr) []tree.Stmt {
	rows := &tree.Var{Name: "rows", Type: base.Info().Type}
	var closed tree.Expr // base, as a run has it
	var rebase func(e tree.Expr, depth int) tree.Expr
	rebase = func(e tree.Expr, depth int) tree.Expr {
		if depth < 0 {
			closed = e
			return tree.RefTo(rows)
		}
		call := *e.(*tree.Call)
		call.Args = slices.Clone(call.Args)
		call.Args[0] = rebase(call.Args[0], depth-1)
		return &call
	}
	fused := &tree.Run{StmtMeta: runs[0].StmtMeta}
	var values []tree.Expr
	for _, run := range runs {
		values = append(values, rebase(run.Query, slices.Index(in.sources(run), base)))
		fused.Pos, fused.End, fused.Probe = min(fused.Pos, run.Pos), max(fused.End, run.End), fused.Probe || run.Probe
	}
	all := structOf(fused.Origin, values)
	sig := &tree.Type{Kind: tree.KindFunc, Params: []*tree.Type{rows.Type}, Results: []*tree.Type{all.Type}}
	lambda := &tree.Lambda{Meta: tree.Meta{Origin: fused.Origin, Type: sig}, Params: []*tree.Var{rows}, Value: all}
	call := tree.CallOf(tree.Package{Path: tree.LinqPath, Name: "linq"}, string(tree.Together), all.Type, closed, lambda)
	call.Origin = fused.Origin
	fused.Query, fused.Into = call, in.temp("results", all.Type)

	stmts := []tree.Stmt{fused}
	for i, run := range runs {
		stmts = append(stmts, &tree.Declare{Vars: []*tree.Var{run.Into}, Values: []tree.Expr{tree.FieldOf(tree.RefTo(fused.Into), i)}})
	}
	return stmts
}

// noteAggregate remembers that v takes the result of call, as it was before its lambdas were reduced.
func (in *inliner) noteAggregate(v *tree.Var, call *tree.Call) {
	switch opOf(call) {
	case tree.Count, tree.Sum, tree.Average, tree.Min, tree.Max:
		if in.aggregates == nil {
			in.aggregates = map[*tree.Var]*tree.Call{}
		}
		in.aggregates[v] = call
	}
}
