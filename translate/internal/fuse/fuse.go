// Package fuse makes one statement of aggregates that follow each other and
// draw on one query.
//
//	a := Sum(q.Where(p), f)
//	b := Sum(q, f)
//	=>
//	results := Together(q, func(rows) { return {Sum(rows.Where(p), f), Sum(rows, f)} })
//	a := results.V0
//	b := results.V1
//
// One of the aggregates must be a Sum or Average of all the rows that the others
// draw on. That one reads every row anyway, whereas an index might serve a
// Count, a Min or a filter on its own.
package fuse

import (
	"slices"

	"github.com/linqvet/linqvet/translate/internal/trees"
	"github.com/linqvet/linqvet/translate/tree"
)

// maxAggregates is the most aggregates in one statement.
const maxAggregates = 32

// Aggregates returns body, the statements of an inlined function, with its aggregates fused.
//
// Each run has its own copy of its query, so the trees do not show which runs
// draw on one query. The lineage does. For the variable that takes a run's
// result, it identifies the query that the run ends, then that query's source,
// and so on.
func Aggregates[Query comparable](body []tree.Stmt, lineage map[*tree.Var][]Query) []tree.Stmt {
	if len(lineage) < 2 {
		return body
	}
	nested := func(block []tree.Stmt) []tree.Stmt { return Aggregates(block, lineage) }
	var out []tree.Stmt
	for len(body) > 0 {
		g := leadingGroup(body, lineage)
		base, ok := g.commonBase()
		if !ok {
			out = append(out, trees.MapBlocks(body[0], nested))
			body = body[1:]
			continue
		}
		out = append(out, g.fused(base)...)
		out = append(out, g.aliases...)
		body = body[len(g.aggregates)+len(g.aliases):]
	}
	return out
}

// An aggregate is a run that ends in Count, Sum, Average, Min or Max.
type aggregate[Query comparable] struct {
	run *tree.Run
	// sources has the query that it aggregates. If that is a Where, the query
	// that the Where filters follows, and so on.
	sources []Query
}

func asAggregate[Query comparable](s tree.Stmt, lineage map[*tree.Var][]Query) (aggregate[Query], bool) {
	run, ok := s.(*tree.Run)
	if !ok || run.Refused || lineage[run.Into] == nil || !isAggregate(trees.OpOf(run.Query)) {
		return aggregate[Query]{}, false
	}
	all := lineage[run.Into]
	n := 1
	for q := sourceOf(run.Query); n < len(all) && trees.OpOf(q) == tree.Where; q = sourceOf(q) {
		n++
	}
	return aggregate[Query]{run: run, sources: all[:n]}, true
}

func isAggregate(op tree.Op) bool {
	return op == tree.Count || op == tree.Sum || op == tree.SumOf || op == tree.Average || op == tree.Min || op == tree.Max
}

func sourceOf(operator tree.Expr) tree.Expr { return operator.(*tree.Call).Args[0] }

func (a aggregate[Query]) unfiltered() Query { return a.sources[len(a.sources)-1] }

// A group is statements that follow each other, and might become one run.
type group[Query comparable] struct {
	aggregates []aggregate[Query]
	aliases    []tree.Stmt // declarations between them that only name a result
	results    []*tree.Var // the variables of both
}

// leadingGroup returns the longest group that body starts with.
func leadingGroup[Query comparable](body []tree.Stmt, lineage map[*tree.Var][]Query) group[Query] {
	var g group[Query]
	for _, s := range body {
		if alias, ok := s.(*tree.Declare); ok && len(alias.Values) == 1 && g.isResult(alias.Values[0]) {
			g.aliases = append(g.aliases, alias)
			g.results = append(g.results, alias.Vars...)
			continue
		}
		next, ok := asAggregate(s, lineage)
		if !ok || !g.admits(next) {
			break
		}
		g.aggregates = append(g.aggregates, next)
		g.results = append(g.results, next.run.Into)
	}
	return g
}

func (g *group[Query]) isResult(e tree.Expr) bool {
	ref, ok := e.(*tree.Ref)
	return ok && slices.Contains(g.results, ref.Var)
}

// admits reports whether next filters the same query as the others, is written
// in the same call of a function, and needs none of their results.
func (g *group[Query]) admits(next aggregate[Query]) bool {
	if len(g.aggregates) == 0 {
		return true
	}
	first := g.aggregates[0]
	related := first.run.Via == next.run.Via && first.unfiltered() == next.unfiltered()
	return related && len(g.aggregates) < maxAggregates && !tree.Has(next.run.Query, g.isResult)
}

// commonBase returns the query that one of several aggregates sums or averages, and that all draw on.
func (g *group[Query]) commonBase() (base Query, ok bool) {
	if len(g.aggregates) < 2 {
		return base, false
	}
	for _, candidate := range g.aggregates {
		if op := trees.OpOf(candidate.run.Query); op != tree.Sum && op != tree.SumOf && op != tree.Average {
			continue
		}
		base = candidate.sources[0]
		lacksBase := func(a aggregate[Query]) bool { return !slices.Contains(a.sources, base) }
		if !slices.ContainsFunc(g.aggregates, lacksBase) {
			return base, true
		}
	}
	return base, false
}

// fused returns the one run, followed by a declaration of each result.
func (g *group[Query]) fused(base Query) []tree.Stmt {
	run := &tree.Run{StmtMeta: g.aggregates[0].run.StmtMeta}
	rows := &tree.Var{Name: "rows"}
	results := new(tree.Composite)
	var types []*tree.Type
	var source tree.Expr // any run's copy of base
	for i, a := range g.aggregates {
		var rebased tree.Expr
		rebased, source = rebase(a.run.Query, slices.Index(a.sources, base), rows)
		results.Fields = append(results.Fields, i)
		results.Elems = append(results.Elems, rebased)
		types = append(types, rebased.Info().Type)
		run.Pos = min(run.Pos, a.run.Pos)
		run.End = max(run.End, a.run.End)
		run.Probe = run.Probe || a.run.Probe
	}
	results.Meta = tree.Meta{Origin: run.Origin, Type: trees.StructType(types)}
	run.Query = together(source, rows, results)
	run.Into = &tree.Var{Name: "results", Type: results.Type}

	stmts := []tree.Stmt{run}
	for i, a := range g.aggregates {
		result := tree.FieldOf(tree.RefTo(run.Into), i)
		stmts = append(stmts, &tree.Declare{Vars: []*tree.Var{a.run.Into}, Values: []tree.Expr{result}})
	}
	return stmts
}

// rebase returns operator with rows in place of the query below its given number
// of filters. It also returns that query, whose type it gives to rows.
func rebase(operator tree.Expr, filters int, rows *tree.Var) (rebased, replaced tree.Expr) {
	call := *operator.(*tree.Call)
	call.Args = slices.Clone(call.Args)
	if filters > 0 {
		call.Args[0], replaced = rebase(call.Args[0], filters-1, rows)
		return &call, replaced
	}
	replaced = call.Args[0]
	rows.Type = replaced.Info().Type
	call.Args[0] = tree.RefTo(rows)
	return &call, replaced
}

// together returns Together(source, func(rows) { return results }).
func together(source tree.Expr, rows *tree.Var, results *tree.Composite) tree.Expr {
	signature := &tree.Type{Kind: tree.KindFunc, Params: []*tree.Type{rows.Type}, Results: []*tree.Type{results.Type}}
	lambda := &tree.Lambda{
		Meta:   tree.Meta{Origin: results.Origin, Type: signature},
		Params: []*tree.Var{rows},
		Value:  results,
	}
	call := tree.CallOf(tree.Package{Path: tree.LinqPath, Name: "linq"}, string(tree.Together), results.Type, source, lambda)
	call.Origin = results.Origin
	return call
}
