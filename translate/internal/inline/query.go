package inline

import (
	"slices"

	"github.com/linqvet/linqvet/internal/base/finding"
	"github.com/linqvet/linqvet/translate/internal/trees"
	"github.com/linqvet/linqvet/translate/tree"
)

// callsOperator reports whether e is a call that names an operator.
func (in *inliner) callsOperator(e tree.Expr) bool {
	call, ok := e.(*tree.Call)
	if !ok {
		return false
	}
	f, ok := call.Fun.(*tree.Func)
	return ok && in.IsOperator(f)
}

// evalOperator evaluates a call of an operator. It does not run a query that the call
// ends, because an extension's operator around it may go on with the rows:
//
//	lo.Filter(q.Slice(), f)
func (in *inliner) evalOperator(fr *frame, e *tree.Call, meta tree.Meta) value {
	f := in.funcIn(fr, e.Fun.(*tree.Func))
	s := site{meta: meta, fun: &function{f}, name: f.Origin, spread: e.Spread}
	if isExtension := f.Pkg.Path != tree.LinqPath; isExtension && in.callsOperator(e.Args[0]) {
		inner := e.Args[0].(*tree.Call)
		s.args = []value{in.evalOperator(fr, inner, fr.meta(inner))}
		s.args = append(s.args, in.evalAll(fr, e.Args[1:])...)
	} else {
		s.args = in.spreadResults(fr, in.evalAll(fr, e.Args))
	}
	result := in.applyOperator(fr, f, s)
	for i, source := range e.Args {
		if typeOf(s.args[i]).Kind == tree.KindFunc && isOnDatabase(result) {
			in.noteResolved(fr, source, s.args[i])
		}
	}
	return result
}

// applyOperator applies an operator to evaluated arguments.
func (in *inliner) applyOperator(fr *frame, f *tree.Func, s site) value {
	source := s.args[0]
	isOnQuery := typeOf(source).IsQuery() || isOnDatabase(source) // an extension's may also take a plain slice
	isListSort := in.lessons.sortsLists && trees.OpOfFunc(f).Orders()
	switch {
	case fr.isRow && isOnQuery:
		return in.rowOperator(f, s)
	case fr.isRow:
		return in.rowFunc(f, s)
	case isOnQuery && (isOnDatabase(source) || isListSort || in.anyUsesDatabase(s.args) || in.needsEngine(s.args)):
		return in.hostOperator(f, s)
	}
	return code{in.callAsGo(s)}
}

// needsEngine reports whether a lambda among args calls a function that has //linq:sql, whose Go a generated method never runs.
func (in *inliner) needsEngine(args []value) bool {
	usesSQL := func(arg value) bool {
		switch f := unconverted(arg).(type) {
		case *closure:
			return in.summaries.OfCallees(f.lambda).UsesSQL
		case *function:
			return in.summaries.Summary(f.node).UsesSQL
		}
		return false
	}
	return in.IsQuery && slices.ContainsFunc(args, usesSQL) && in.corrects()
}

// rowOperator applies an operator inside a lambda. Its functions are reduced at once.
func (in *inliner) rowOperator(f *tree.Func, s site) value {
	if trees.OpOfFunc(f).Writes() {
		in.report(f.Origin, finding.SideEffect,
			"%s changes a table from inside a query's lambda; make it a statement of its own", f.Name)
		return placeholder(s)
	}
	wasLastProjection := in.isLastProjection
	in.isLastProjection = false
	call := &tree.Call{Meta: s.meta, Fun: f, Args: mapValues(s.args, in.reduceArgument), Spread: s.spread}
	in.isLastProjection = wasLastProjection
	if slices.ContainsFunc(s.args, isOnDatabase) || in.exprNeedsRow(call) {
		return &subquery{call}
	}
	return code{call}
}

// hostOperator applies an operator in host code. Go evaluates its plain arguments
// now, and its functions only when the query runs.
func (in *inliner) hostOperator(f *tree.Func, s site) value {
	out := &operation{header: header{s.meta}, operator: f, args: make([]value, len(s.args)), spread: s.spread}
	for i, arg := range s.args {
		out.args[i] = in.saveArgument(out.op(), arg)
		if !isStaticType(typeOf(arg)) && !isOnDatabase(arg) {
			out.args[i] = code{in.asGo(out.args[i])}
		}
		markUsed(arg)
	}
	if trees.UsesTies(out.op()) && !in.lessons.sortsLists && followsOnlyAList(out.args[0]) {
		in.giveUp(&obstacle{lesson: func(l *lessons) { l.sortsLists = true }})
	}
	if s.meta.Type.IsQuery() {
		in.built = append(in.built, out)
	}
	return out
}

// saveArgument is save for an argument of op. Of a seed that is linq.Of(x) it saves only x, so that SQL gets a value and not a list.
func (in *inliner) saveArgument(op tree.Op, arg value) value {
	of, isCall := exprAs[*tree.Call](arg)
	if op != tree.Recurse || !isCall || trees.OpOf(of) != trees.Of || len(of.Args) != 1 || of.Args[0].Info().Type.Basic == "" {
		return in.save(arg, argumentName(op, typeOf(arg)))
	}
	seed := *of
	seed.Args = []tree.Expr{in.saveExpr(of.Args[0], "seed")}
	return code{&seed}
}

// followsOnlyAList reports whether any order that q has is that of a list which Go has made.
func followsOnlyAList(q value) bool {
	switch q := q.(type) {
	case *operation:
		return !q.op().Orders() && followsOnlyAList(q.args[0])
	case *optional:
		return followsOnlyAList(q.operation.args[0])
	}
	return !isStatic(q)
}

// runIfEnded runs v if it is a query that host code has brought to its end, and
// returns the result. It returns any other value as it is.
func (in *inliner) runIfEnded(v value) value {
	ended, ok := v.(*operation)
	if !ok || ended.info.Type.IsQuery() {
		return v
	}
	if ended.op() == trees.All {
		return in.runAll(ended)
	}
	if ended.op().Writes() && in.unreadRows != nil {
		in.refuse(ended.info.Origin, finding.Unsupported,
			"this write comes after All made %s, which in memory reads its rows only later; use Slice there", in.unreadRows.Name)
	}
	return code{in.runForResult(ended, false)}
}

// runForResult runs a query that has ended. streams is [tree.Run.Streams].
func (in *inliner) runForResult(ended *operation, streams bool) *tree.Ref {
	result := in.temp(resultName(ended.op()), ended.info.Type)
	result.Fetched = true
	in.run(ended, tree.Run{Into: result, Streams: streams})
	put(&in.result.Lineage, result, lineageOf(ended))
	return &tree.Ref{Meta: ended.info, Var: result}
}

func lineageOf(ended *operation) []QueryID {
	var lineage []QueryID
	for o := ended; o != nil; {
		source := o.args[0]
		lineage = append(lineage, QueryID{source})
		o, _ = source.(*operation)
	}
	return lineage
}

// runAll reads all the rows first, so that the body of a loop over them can use the connection.
//
//	q.All()  =>  slices.Values(q.Slice())
func (in *inliner) runAll(all *operation) value {
	source := all.args[0]
	rowsType := tree.SliceOf(typeOf(source).Args[0])
	slice := tree.MethodCall(&tree.Zero{Meta: source.meta()}, string(tree.ToSlice), rowsType)
	rows := in.runForResult(&operation{
		header:   header{tree.Meta{Origin: all.info.Origin, Type: rowsType}},
		operator: slice.Fun.(*tree.Func),
		args:     []value{source},
	}, true)
	in.symbols.edit(rows.Var, func(s *symbol) { s.readByAll = true })
	return code{tree.CallOf(slicesPackage, "Values", all.info.Type, rows)}
}

// isResultOfAll reports whether v is what runAll returned.
func (in *inliner) isResultOfAll(v value) bool {
	call, ok := exprAs[*tree.Call](v)
	if !ok || len(call.Args) != 1 {
		return false
	}
	rows, ok := call.Args[0].(*tree.Ref)
	return ok && in.symbols[rows.Var].readByAll
}

// countedToTest evaluates a comparison of host code that only asks whether a query has rows. It returns nil for any other.
//
//	q.Count() > 0  =>  q.Any()
func (in *inliner) countedToTest(fr *frame, e *tree.Binary, meta tree.Meta) value {
	limit, isConstant := e.Y.(*tree.Const)
	if fr.isRow || trees.OpOf(e.X) != tree.Count || !isConstant || !tree.Identical(meta.Type, tree.Bool) {
		return nil
	}
	wantsRows, isTest := testsOfCount[e.Op.String()+" "+limit.Value.ExactString()]
	if !isTest {
		return nil
	}
	counted := in.evalOperator(fr, e.X.(*tree.Call), fr.meta(e.X))
	count, ok := counted.(*operation)
	if !ok || mayLock(count) { // a count locks all its rows
		return code{&tree.Binary{Meta: meta, Op: e.Op, X: in.asGo(in.runIfEnded(counted)), Y: limit}}
	}
	test := *count
	test.info.Type = tree.Bool
	test.operator = tree.MethodCall(&tree.Zero{Meta: count.args[0].meta()}, string(tree.Any), tree.Bool).Fun.(*tree.Func)
	hasRows := in.asGo(in.runIfEnded(&test))
	if wantsRows {
		return code{hasRows}
	}
	return code{not(hasRows)}
}

// testsOfCount says, of each comparison that tells no count above zero from another, whether it holds for those.
var testsOfCount = map[string]bool{"> 0": true, "!= 0": true, ">= 1": true, "== 0": false, "<= 0": false, "< 1": false}

// mayLock reports whether ForUpdate or SkipLocked may have been applied to v, or to a query that it draws on.
func mayLock(v value) bool {
	switch v := v.(type) {
	case *operation:
		return v.op() == tree.ForUpdate || v.op() == tree.SkipLocked || slices.ContainsFunc(v.args, mayLock)
	case *optional:
		return mayLock(v.operation)
	case *repeat:
		return mayLock(v.source)
	case *snapshot:
		return true
	case *choice:
		return slices.ContainsFunc(v.variants, mayLock)
	}
	return false
}
