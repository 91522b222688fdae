package simplify

import (
	"slices"

	"github.com/linqvet/linqvet/translate/internal/dialect"
	"github.com/linqvet/linqvet/translate/internal/sqlir"
)

// Options say what a query is simplified for.
type Options struct {
	Dialect *dialect.Dialect

	// ForWrite says that the query finds the rows of an UPDATE or a DELETE, and so must stay one SELECT.
	ForWrite bool

	// Observe, if set, is told of each rewrite that changes anything.
	Observe func(Step)
}

// A Step is one application of a rewrite, to the statement or to a query in it.
type Step struct {
	Rewrite       string
	Before, After sqlir.Query
	OfFilter      bool // it rewrote a conjunction, which is shown as the filter of a SELECT that has nothing else
}

// Query returns a simpler query that gives the rows of s.
func Query(s *sqlir.Select, opts Options) sqlir.Query {
	r := &runner{Options: opts}
	q := r.flatten(s)
	if opts.Dialect.Queries.Materializes && !opts.ForWrite {
		q = r.apply(sharing, q, sqlir.AtRoot)
	}
	if with, ok := q.(*sqlir.With); ok {
		q = &sqlir.With{Named: with.Named, Body: r.merge(with.Body, sqlir.AtRoot)}
	}
	q = r.tidy(q, sqlir.AtRoot)
	if opts.ForWrite {
		return q
	}
	return r.apply(naming, q, sqlir.AtRoot)
}

type runner struct{ Options }

// flatten returns q with as few SELECTs as the dialect allows.
func (r *runner) flatten(q sqlir.Query) sqlir.Query {
	q = r.dropAndMerge(q)
	if hasDerivedTable(q) {
		q = r.dropAndMerge(q)
	}
	if joined := r.join(q); joined != q {
		q = r.dropAndMerge(joined)
	}
	if !hasDerivedTable(q) {
		return q
	}
	if detached := r.apply(decorrelating, q, sqlir.AtRoot); detached != q {
		// Merging what that added may bring back a reference that is forbidden.
		q = r.apply(decorrelating, r.dropAndMerge(detached), sqlir.AtRoot)
	}
	q = r.apply(marking, q, sqlir.AtRoot)
	return r.apply(dropping, q, sqlir.AtRoot)
}

func (r *runner) join(q sqlir.Query) sqlir.Query {
	if r.ForWrite {
		return q
	}
	return r.apply(joining, q, sqlir.AtRoot)
}

func (r *runner) dropAndMerge(q sqlir.Query) sqlir.Query {
	return r.merge(r.apply(dropping, q, sqlir.AtRoot), sqlir.AtRoot)
}

func hasDerivedTable(q sqlir.Query) bool {
	found := false
	sqlir.EachSelect(q, sqlir.AtRoot, func(s *sqlir.Select, _ sqlir.Place) {
		found = found || slices.ContainsFunc(s.From, isDerived)
	})
	return found
}

func isDerived(source sqlir.Source) bool { return source.Query() != nil }

func (r *runner) merge(q sqlir.Query, place sqlir.Place) sqlir.Query {
	return r.applyAll(mergeRewrites, sqlir.MapChildren(q, place, r.merge), place)
}

func (r *runner) tidy(q sqlir.Query, place sqlir.Place) sqlir.Query {
	q = r.applyAll(valueRewrites, q, place)
	if s, ok := q.(*sqlir.Select); ok {
		q = r.tidyFilters(s, place)
	}
	q = r.applyAll(finalRewrites, q, place)
	return sqlir.MapChildren(q, place, r.tidy)
}

func (r *runner) applyAll(rewrites []queryRewrite, q sqlir.Query, place sqlir.Place) sqlir.Query {
	fired := false
	for _, rw := range rewrites {
		if rw.orElse && fired {
			continue
		}
		before := q
		q = r.apply(rw, q, place)
		fired = q != before
	}
	return q
}

func (r *runner) apply(rw queryRewrite, q sqlir.Query, place sqlir.Place) sqlir.Query {
	after := rw.apply(q, site{dialect: r.Dialect, place: place})
	if r.Observe != nil && after != q {
		r.Observe(Step{Rewrite: rw.name, Before: q, After: after})
	}
	return after
}

func (r *runner) tidyFilters(s *sqlir.Select, place sqlir.Place) *sqlir.Select {
	onRows := filterRunner{runner: r, at: site{dialect: r.Dialect, place: place}}
	onGroups := onRows
	onGroups.having = true

	next := *s
	next.Where = onRows.filter(s.Where)
	next.Having = onGroups.filter(s.Having)
	next.From = sqlir.MapSources(s.From, func(source sqlir.Source) sqlir.Source {
		source.On = onRows.filter(source.On)
		return source
	})
	return s.Updated(next)
}

// A filterRunner runs the rewrites of conjunctions on one filter.
type filterRunner struct {
	*runner
	at     site
	having bool
}

func (f filterRunner) filter(terms []sqlir.Expr) []sqlir.Expr {
	if len(terms) == 0 {
		return nil
	}
	return f.applyAll(filterRewrites, f.conjunction(terms))
}

func (f filterRunner) conjunction(terms []sqlir.Expr) []sqlir.Expr {
	terms = f.applyAll(conjunctionRewrites, terms)
	out := make([]sqlir.Expr, 0, len(terms))
	for i, term := range terms {
		switch term.(type) {
		case *sqlir.OrExpr, *sqlir.WhenExpr, *sqlir.EachExpr, *sqlir.ChooseExpr:
			out = append(out, sqlir.MapOperands(term, f.branch))
		case *sqlir.IsTrueExpr:
			out = sqlir.AppendConjuncts(out, f.branch(term))
		default:
			out = append(out, f.applyAll(termRewrites, terms[i:i+1])...)
		}
	}
	return out
}

// branch rewrites a conjunction that stands inside a term.
func (f filterRunner) branch(e sqlir.Expr) sqlir.Expr {
	return sqlir.And(f.conjunction([]sqlir.Expr{e})...)
}

func (f filterRunner) applyAll(rewrites []conjunctionRewrite, terms []sqlir.Expr) []sqlir.Expr {
	fired := false
	for _, rw := range rewrites {
		if rw.orElse && fired {
			continue
		}
		before := terms
		terms = rw.apply(terms, f.at)
		fired = !slices.Equal(before, terms)
		if fired && f.Observe != nil {
			f.Observe(Step{Rewrite: rw.name, Before: f.asSelect(before), After: f.asSelect(terms), OfFilter: true})
		}
	}
	return terms
}

func (f filterRunner) asSelect(terms []sqlir.Expr) *sqlir.Select {
	if f.having {
		return &sqlir.Select{Grouped: true, Having: terms}
	}
	return &sqlir.Select{Where: terms}
}
