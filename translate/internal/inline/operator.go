package inline

import (
	"go/token"
	"slices"

	"github.com/linqvet/linqvet/internal/base/finding"
	"github.com/linqvet/linqvet/translate/tree"
)

// opOf returns the linq operation that e calls, or "".
func opOf(e tree.Expr) tree.Op {
	if call, ok := e.(*tree.Call); ok {
		if f, ok := call.Fun.(*tree.Func); ok && f.Pkg.Path == tree.LinqPath {
			return tree.Op(f.Name)
		}
	}
	return ""
}

// operator evaluates a call of an operator, but does not run it: an
// extension's operator may take the rows of the call inside it.
func (in *inliner) operator(fr *frame, e *tree.Call, meta tree.Meta) tree.Expr {
	f := in.function(fr, e.Fun.(*tree.Func), fr.meta(e.Fun))
	s := site{Meta: meta, fun: f, name: f.Origin, spread: e.Spread}
	rest := e.Args
	if inner, ok := e.Args[0].(*tree.Call); ok && f.Pkg.Path != tree.LinqPath {
		if g, ok := inner.Fun.(*tree.Func); ok && in.IsOperator(g) {
			s.args, rest = []tree.Expr{in.operator(fr, inner, fr.meta(inner))}, rest[1:]
		}
	}
	s.args = append(s.args, in.operands(fr, rest)...)
	value := in.operate(fr, f, s)
	for i, arg := range s.args {
		if arg.Info().Type.Kind == tree.KindFunc && in.tied[value] {
			in.noteResolved(fr, e.Args[i], arg)
		}
	}
	return value
}

// operate applies an operator to evaluated arguments.
func (in *inliner) operate(fr *frame, f *tree.Func, s site) tree.Expr {
	call := &tree.Call{Meta: s.Meta, Fun: f, Args: slices.Clone(s.args), Spread: s.spread}
	source := s.args[0]
	onQuery := source.Info().Type.IsQuery() || in.tied[source]
	switch {
	case !onQuery && fr.row:
		return in.rowFunc(f, s)
	case !onQuery, !fr.row && !in.tied[source] && !slices.ContainsFunc(s.args, in.touches):
		call.Args = in.plainAll(s.args)
		return call
	case fr.row && opOf(call).Writes():
		in.report(f.Origin, finding.SideEffect, "%s changes a table from inside a query's lambda; make it a statement of its own", f.Name)
		return in.failure(s)
	case fr.row:
		for i, arg := range call.Args {
			call.Args[i] = in.close(arg, false)
		}
		if in.onRow(call) {
			in.tie(call)
		}
		return call
	}
	for i, arg := range call.Args {
		if call.Args[i] = in.stable(arg, argumentName(arg)); !isStaticType(arg.Info().Type) && !in.tied[arg] {
			call.Args[i] = in.plain(call.Args[i])
		}
		in.used[arg] = true
	}
	if s.Type.IsQuery() {
		in.built = append(in.built, call)
	}
	return in.tie(call)
}

func argumentName(arg tree.Expr) string {
	switch t := arg.Info().Type; {
	case t.IsQuery():
		return "list"
	case t.Kind == tree.KindFunc:
		return "f"
	case t.Kind == tree.KindStruct:
		return "record"
	}
	return "value"
}

// finish runs a query that host code has brought to its end.
func (in *inliner) finish(fr *frame, value tree.Expr) tree.Expr {
	call, ok := value.(*tree.Call)
	if !ok || fr.row || !in.tied[call] || call.Type.IsQuery() {
		return value
	}
	if opOf(call).Writes() && in.keptAll != nil {
		in.refuse(call.Origin, finding.Unsupported, "this write comes after All made %s, which in memory reads its rows only later; use Slice there", in.keptAll.Name)
	}
	if opOf(call) != "All" {
		v := in.temp("result", call.Type)
		in.run(call, v, false)
		in.noteAggregate(v, call)
		return &tree.Ref{Meta: call.Meta, Var: v}
	}
	// The rows are read first, so that the loop's body can use the connection.
	source := call.Args[0]
	rows := tree.MethodCall(source, string(tree.ToSlice), tree.SliceOf(source.Info().Type.Args[0]))
	rows.Origin = call.Origin
	in.lastAll = tree.CallOf(tree.Package{Path: "slices", Name: "slices"}, "Values", call.Type, in.finish(fr, in.tie(rows)))
	return in.lastAll
}

// probe runs the value of the expression that an editor asks about.
func (in *inliner) probe(fr *frame, at tree.Origin, value tree.Expr) {
	if !in.Probe.Pos.IsValid() || at != in.Probe || fr.row || in.state == nil {
		return
	}
	from := len(*in.block)
	if in.touches(value) && value.Info().Type.IsQuery() {
		findings, used := slices.Clone(in.Findings), in.used[value]
		in.run(value, nil, false)
		in.Findings, in.used[value] = findings, used
	} else if ref, ok := value.(*tree.Ref); ok && from > 0 {
		if run, ok := (*in.block)[from-1].(*tree.Run); ok && run.Into == ref.Var {
			from--
		}
	}
	tree.InspectStmts((*in.block)[from:], func(s tree.Stmt) {
		if run, ok := s.(*tree.Run); ok {
			run.Probe = true
		}
	})
}

// run emits the statement that sends q to the database.
func (in *inliner) run(q tree.Expr, into *tree.Var, yield bool) {
	at := q.Info().Origin
	if in.nested > 0 {
		in.refuse(at, finding.Escape, "this query runs inside a function value that is passed on or stored; run it in the query function itself, or in a helper")
	}
	faults, expanded := in.faults, in.expanded
	in.used[q], in.expanded = true, map[*tree.Lambda]*tree.Lambda{}
	closed := in.close(q, false)
	in.expanded = expanded
	failed := in.faults > faults
	operators := 0
	tree.Inspect(closed, func(e tree.Expr) bool {
		if in.step(at); e.Info().Type.IsQuery() {
			if operators++; operators > maxOperators {
				in.abort(at, "this query has more than %d operators; a helper or variable may be doubling at each level", maxOperators)
			}
		}
		return true
	})
	if !at.Pos.IsValid() && at.Via == nil {
		at = in.origin
	}
	count := 0
	in.variants(closed, func(variant tree.Expr) {
		if count++; count > maxVariants {
			in.abort(at, "this query has more than %d variants of different shape; only filters, orderings and paging can be combined freely", maxVariants)
		}
		if variant != closed && isUnset(variant) { // as a helper returns beside an error
			if into != nil || yield {
				in.emit(panicWith("linq: the query draws on a zero Query"))
			}
			return
		}
		in.emit(&tree.Run{StmtMeta: tree.StmtMeta{Origin: at}, Query: variant, Into: into, Yield: yield, Refused: failed})
	})
}

// isUnset reports whether q draws on the zero Query, which panics in memory too.
func isUnset(q tree.Expr) bool {
	switch q := q.(type) {
	case *tree.Zero:
		return true
	case *tree.Optional:
		return isUnset(q.Call)
	case *tree.Repeat:
		return isUnset(q.Source)
	case *tree.Call:
		return opOf(q) != "" && opOf(q) != "Of" && isUnset(q.Args[0])
	}
	return false
}

// variants calls emit, under the right condition, for each shape that q can take.
func (in *inliner) variants(q tree.Expr, emit func(tree.Expr)) {
	choice := in.firstChoice(q)
	if choice == nil {
		emit(q)
		return
	}
	var chain []tree.Stmt
	for i := range slices.Backward(choice.Variants) {
		variant := tree.Rewrite(q, func(e tree.Expr) tree.Expr {
			if c, ok := e.(*tree.Choice); ok && c.Type.IsQuery() && c.Guards[0].Cond == choice.Guards[0].Cond {
				return c.Variants[i]
			}
			return e
		})
		body := in.collect(func() { in.variants(variant, emit) })
		if chain != nil {
			body = []tree.Stmt{&tree.If{Cond: choice.Guards[i].Cond, Then: body, Else: chain}}
		}
		chain = body
	}
	*in.block = append(*in.block, chain...)
}

// firstChoice returns a choice between queries that host code can make, or nil.
func (in *inliner) firstChoice(q tree.Expr) (found *tree.Choice) {
	tree.Inspect(q, func(e tree.Expr) bool {
		in.step(e.Info().Origin)
		switch e := e.(type) {
		case *tree.Repeat:
			if found == nil {
				found = in.firstChoice(e.Source)
			}
			return false
		case *tree.Choice:
			if found == nil && e.Type.IsQuery() && !hasCall(e.Guards[0].Cond) {
				found = e
			}
		}
		return found == nil
	})
	return found
}

// close returns an operator's argument with every function value in it
// reduced to a lambda of one expression.
func (in *inliner) close(e tree.Expr, isUpdate bool) tree.Expr {
	in.step(e.Info().Origin)
	if e.Info().Type.Kind == tree.KindFunc {
		return in.expand(e, isUpdate)
	}
	if !in.tied[e] {
		if c, ok := e.(*tree.Choice); !ok || !c.Type.IsQuery() {
			return e
		}
	}
	switch e := e.(type) {
	case *tree.Call:
		c := *e
		c.Args = slices.Clone(e.Args)
		for i, arg := range c.Args {
			c.Args[i] = in.close(arg, opOf(e) == tree.Update)
		}
		return in.tie(&c)
	case *tree.Optional:
		return in.tie(&tree.Optional{Meta: e.Meta, Guard: e.Guard, Call: in.close(in.tie(e.Call), false).(*tree.Call)})
	case *tree.Repeat:
		return in.closeRepeat(e)
	case *tree.Choice:
		return in.tie(tree.MapChildren(e, func(part tree.Expr) tree.Expr { return in.close(part, false) }))
	}
	return e
}

// expand applies f to new row variables.
func (in *inliner) expand(f tree.Expr, isUpdate bool) tree.Expr {
	handle, _ := f.(*tree.Lambda)
	if handle != nil && handle.Value != nil {
		return f
	}
	if done := in.expanded[handle]; done != nil {
		return done
	}
	meta := *f.Info()
	l := &tree.Lambda{Meta: meta}
	s := site{Meta: tree.Meta{Origin: meta.Origin}, fun: f, name: meta.Origin}
	for i, t := range meta.Type.Params {
		v := &tree.Var{Name: in.parameterName(f, i), Type: t}
		in.rowVars[v] = true
		l.Params, s.args = append(l.Params, v), append(s.args, &tree.Ref{Meta: tree.Meta{Origin: meta.Origin, Type: t}, Var: v})
	}
	in.rows++
	defer func() { in.rows-- }()
	fr := &frame{lambda: l, row: true}
	switch {
	case isUpdate:
		l.Value = in.expandUpdate(fr, l.Params[0], s)
	case len(meta.Type.Results) != 1:
		in.report(meta.Origin, finding.Unsupported, "an operator's lambda must return one value")
		l.Value = &tree.Zero{Meta: tree.Meta{Type: tree.Bool}}
	default:
		s.Type = meta.Type.Results[0]
		l.Value = in.closed(in.apply(fr, s))
	}
	if handle != nil && in.expanded != nil {
		in.expanded[handle] = l
	}
	return l
}

// closed returns a value of row code as part of a finished expression.
func (in *inliner) closed(e tree.Expr) tree.Expr {
	if e.Info().Type.IsQuery() {
		return in.close(e, false)
	}
	if c, ok := e.(*tree.Composite); ok && in.isStatic(c) {
		return tree.MapChildren(c, in.closed)
	}
	return in.plain(e)
}

func (in *inliner) parameterName(f tree.Expr, i int) string {
	var params []*tree.Var
	if c := in.closure(f); c != nil {
		params = c.lambda.Params
	} else if fn, ok := f.(*tree.Func); ok && fn.Def != nil && fn.Def.Body != nil {
		params = fn.Def.Body.Params
	}
	if i < len(params) && token.IsIdentifier(params[i].Name) && params[i].Name != "_" {
		return params[i].Name
	}
	return "x"
}
