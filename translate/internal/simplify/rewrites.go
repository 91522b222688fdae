package simplify

import (
	"github.com/linqvet/linqvet/translate/internal/dialect"
	"github.com/linqvet/linqvet/translate/internal/sqlir"
)

// A rewrite improves a T, which is a query or a conjunction.
type rewrite[T any] struct {
	name  string
	apply func(T, site) T

	// orElse makes it an alternative to the rewrite before it. Of a run of alternatives, at most one changes anything.
	orElse bool
}

// A site is what a rewrite knows of its surroundings.
type site struct {
	dialect *dialect.Dialect
	place   sqlir.Place // of the query
}

type (
	queryRewrite       = rewrite[sqlir.Query]
	conjunctionRewrite = rewrite[[]sqlir.Expr]
)

// These see the whole statement. The package's documentation says when each runs.
var (
	dropping      = queryRewrite{name: "dropUnusedColumns", apply: dropUnusedColumns}
	joining       = queryRewrite{name: "joinFirsts", apply: joinFirsts}
	decorrelating = queryRewrite{name: "decorrelate", apply: decorrelate}
	marking       = queryRewrite{name: "markLateral", apply: markLateral}
	sharing       = queryRewrite{name: "shareGroups", apply: shareGroups}
	naming        = queryRewrite{name: "nameRecursions", apply: nameRecursions}
)

// mergeRewrites see each query after those inside it.
var mergeRewrites = []queryRewrite{
	{name: "groupToDistinct", apply: onSelect(groupToDistinct)},
	{name: "dropTestedDistinct", apply: onSelect(dropTestedDistinct)},
	{name: "spliceSources", apply: onSelect(spliceSources)},
	{name: "absorbSource", apply: onSelect(absorbSource), orElse: true},
	{name: "absorbSetOp", apply: absorbSetOp, orElse: true},
	{name: "dropNeedlessDistinct", apply: onSelect(dropNeedlessDistinct)},
	{name: "countToExists", apply: onSelect(countToExists)},
	{name: "flattenUnion", apply: flattenUnion},
	{name: "loosenSteps", apply: loosenSteps},
	{name: "unwrapAggregate", apply: onSelect(unwrapAggregate)},
}

// valueRewrites see each query once merging is over, before its filters are rewritten.
var valueRewrites = []queryRewrite{
	{name: "trustNotNull", apply: onSelect(trustNotNull)},
	{name: "dropRepeatedCasts", apply: onSelect(dropRepeatedCasts)},
	{name: "dropNeedlessKeys", apply: onSelect(dropNeedlessKeys)},
	{name: "shareMarkers", apply: onSelect(shareMarkers)},
	{name: "dropCoalesce", apply: onSelect(dropCoalesce)},
}

// conjunctionRewrites see the terms of a filter, and later the terms of each branch
// of an OR in it. So they meet an OR before its branches are rewritten.
var conjunctionRewrites = []conjunctionRewrite{
	{name: "dropIsTrue", apply: dropIsTrue},
	{name: "distributeNot", apply: distributeNot},
	{name: "splitAnd", apply: splitAnd},
	{name: "dropCoalesceInFilter", apply: dropCoalesceInFilter},
	{name: "dropExists", apply: dropExists},
	{name: "dropNullTests", apply: dropNullTests},
	{name: "seekKeysets", apply: seekKeysets},
	{name: "rangePeriods", apply: rangePeriods},
	{name: "dropRepeatedTerms", apply: dropRepeatedTerms},
}

// termRewrites then see each of those terms alone, in a list of one. They never
// see an OR or a dynamic term, only the terms inside it.
var termRewrites = []conjunctionRewrite{
	{name: "loosenSame", apply: loosenSame},
	{name: "cheapenTests", apply: cheapenTests},
	{name: "addIndexHints", apply: addIndexHints},
}

// filterRewrites then see the terms of the whole filter again, with all that is inside them rewritten.
var filterRewrites = []conjunctionRewrite{
	{name: "makeOptional", apply: makeOptional},
	{name: "deferCostlyTerms", apply: deferCostlyTerms},
}

// finalRewrites see each query after its filters are rewritten.
var finalRewrites = []queryRewrite{
	{name: "repairForEngine", apply: onSelect(repairForEngine)},
	{name: "narrowSources", apply: onSelect(narrowSources)},
	{name: "placeJoinConditions", apply: onSelect(placeJoinConditions)},
	{name: "nestLocked", apply: onSelect(nestLocked)},
}

// onSelect makes a rewrite of a SELECT leave other queries alone.
func onSelect(apply func(*sqlir.Select, site) *sqlir.Select) func(sqlir.Query, site) sqlir.Query {
	return func(q sqlir.Query, at site) sqlir.Query {
		if s, ok := q.(*sqlir.Select); ok {
			return apply(s, at)
		}
		return q
	}
}
