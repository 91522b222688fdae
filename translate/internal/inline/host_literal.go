package inline

import (
	"go/token"
	"slices"

	"github.com/linqvet/linqvet/internal/base/finding"
	"github.com/linqvet/linqvet/translate/internal/hostcode"
	"github.com/linqvet/linqvet/translate/internal/trees"
	"github.com/linqvet/linqvet/translate/tree"
)

// A function literal that stays Go may run queries, if it is a callback: one that is called
// before the query function ends, or that has an error result by which to report a failure.

// A purpose says how a function literal that stays Go is called.
type purpose uint8

const (
	kept       purpose = iota // nobody knows when, or who would learn of a failure
	concurrent                // in another goroutine
	callback                  // by a deferred call, or by a function that gets it
)

// writeOut returns a closure as a function literal.
func (in *inliner) writeOut(c *closure, why purpose) tree.Expr {
	if slices.Contains(in.active, c.lambda) {
		in.refuse(c.info.Origin, finding.Recursion, "these closures call each other; make them top-level functions")
		return &tree.Zero{Meta: c.info}
	}
	c.copied = true
	return c.lets.around(in.literal(why, func() *tree.Lambda {
		in.active = append(in.active, c.lambda)
		return in.hostFunction(c.newFrame(), c.lambda.Params)
	}))
}

// literal returns the function literal that write makes, which runs at some other time than the code around it.
func (in *inliner) literal(why purpose, write func() *tree.Lambda) *tree.Lambda {
	outside := in.position
	in.state = in.state.fork()
	in.conditions = nil
	if in.literals > 0 {
		why = min(why, in.purpose)
	}
	in.purpose = why
	in.literals++
	out := write()
	in.position = outside
	out.Body = hostcode.Hoist(hostcode.Tidy(out.Body))
	return out
}

// argumentAsGo returns an argument of the call s of host code.
func (in *inliner) argumentAsGo(s site, arg value) tree.Expr {
	c, isClosure := unconverted(arg).(*closure)
	if !isClosure || in.rowLambdas > 0 || !in.usesDatabase(c) {
		return in.asGo(arg)
	}
	var name string
	if f, ok := s.fun.(*function); ok {
		name = f.node.Name
	}
	results := c.lambda.Type.Results
	switch returnsError := len(results) > 0 && results[len(results)-1].Is("", "error"); {
	case name == "Go" || name == "TryGo":
		return in.writeOut(c, concurrent)
	case returnsError || name == "Do":
		return in.writeOut(c, callback)
	}
	return in.asGo(arg)
}

// laterCall returns the call s for a go or defer statement. If it needs the database, it moves into a function literal.
//
//	defer audit(db, id)  =>  saved := id; defer func() { … }()
func (in *inliner) laterCall(fr *frame, s site, keyword token.Token) tree.Expr {
	if !in.IsQuery || !in.siteUsesDatabase(s) {
		return in.callAsGo(s)
	}
	s.fun = in.save(s.fun, "f")
	for i, arg := range s.args {
		s.args[i] = in.save(arg, "value")
	}
	if c, ok := s.fun.(*closure); ok {
		c.copied = true
	}
	why := callback
	if keyword == token.GO {
		why = concurrent
	}
	meta := tree.Meta{Origin: s.meta.Origin, Type: &tree.Type{Kind: tree.KindFunc}}
	wrapper := in.literal(why, func() *tree.Lambda {
		return &tree.Lambda{Meta: meta, Body: in.collect(func() { in.discard(in.apply(fr, s)) })}
	})
	return &tree.Call{Meta: tree.Meta{Origin: meta.Origin, Type: noResult}, Fun: wrapper}
}

// checkMayRun is for each query that runs.
func (in *inliner) checkMayRun(q tree.Expr, at tree.Origin) {
	isLock := func(e tree.Expr) bool { return trees.OpOf(e) == tree.ForUpdate || trees.OpOf(e) == tree.SkipLocked }
	in.needsTransaction = in.needsTransaction || trees.OpOf(q).Writes() || in.Thorough && tree.Has(q, isLock)
	switch {
	case in.literals == 0:
	case in.purpose == kept || !in.Thorough:
		in.refuse(at, finding.Escape, "this query runs inside a function value that is stored, or has no way to report a failure; "+
			"give that an error result and pass it to a call, or run the query outside it")
	case in.purpose == concurrent && in.concurrentRun == nil:
		in.concurrentRun = &at
	}
}

// checkConcurrency is for the end of the function.
func (in *inliner) checkConcurrency() {
	if in.concurrentRun != nil && in.needsTransaction {
		in.refuse(*in.concurrentRun, finding.Escape, "this query runs in another goroutine, but the function writes or locks, and so is "+
			"one transaction on one connection; run the queries in turn, or move the concurrent reads to a query function of their own")
	}
}
