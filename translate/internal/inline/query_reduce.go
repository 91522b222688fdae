package inline

import (
	"go/token"
	"slices"

	"github.com/linqvet/linqvet/internal/base/finding"
	"github.com/linqvet/linqvet/translate/tree"
)

// reductions has the closures that have been reduced for one query, so that each is reduced once.
type reductions struct {
	closures []*closure
	lambdas  map[*closure]*tree.Lambda
}

// reduceAfresh is reduceArgument for a whole query, or for a step of a loop. It
// shares no lambda with any other. It also returns the closures that it reduced.
func (in *inliner) reduceAfresh(v value) (tree.Expr, []*closure) {
	outer := in.reduced
	own := new(reductions)
	in.reduced = own
	e := in.reduceArgument(v)
	in.reduced = outer
	return e, own.closures
}

// reduceArgument returns a query, or another argument of an operator, with each
// function in it reduced to a lambda of one expression.
func (in *inliner) reduceArgument(v value) tree.Expr {
	in.step(originOf(v))
	if typeOf(v).Kind == tree.KindFunc {
		return in.reduceFunction(v, in.reduceLambdaBody)
	}
	switch v := v.(type) {
	case *operation:
		if v.op().Writes() {
			return v.call(in.reduceWriteArgument)
		}
	case *subquery:
		return in.copyOperators(v.expr)
	case *repeat:
		out := assemble(v, in.reduceArgument)
		in.checkAllCaptures(v.closures)
		return out
	case *snapshot:
		return in.reduceSnapshot(v)
	case *literal, *holderAddress, *objectAddress, *collection, *dictionary:
		return in.rowExpr(v)
	}
	return assemble(v, in.reduceArgument)
}

// reduceWriteArgument is reduceArgument for a write. A function of that with no result changes a row.
func (in *inliner) reduceWriteArgument(v value) tree.Expr {
	if t := typeOf(v); t.Kind == tree.KindFunc && len(t.Results) == 0 {
		return in.reduceFunction(v, in.reduceUpdateBody)
	}
	return in.reduceArgument(v)
}

func (in *inliner) checkAllCaptures(closures []*closure) {
	for _, c := range closures {
		in.checkCaptures(c)
	}
}

// copyOperators returns a subquery with nodes of its own for its operators. The
// evaluator decides node by node what Go can compute, and that may differ between two uses.
func (in *inliner) copyOperators(q tree.Expr) tree.Expr {
	call, ok := q.(*tree.Call)
	if !ok || !in.callsOperator(call) {
		return q
	}
	in.step(call.Origin)
	out := *call
	out.Args = slices.Clone(call.Args)
	for i, arg := range call.Args {
		if arg.Info().Type.IsQuery() {
			out.Args[i] = in.copyOperators(arg)
		}
	}
	return &out
}

// reduceFunction applies f to new row variables, and returns the lambda whose body is what reduceBody makes of that call.
func (in *inliner) reduceFunction(f value, reduceBody func(*frame, site) tree.Expr) tree.Expr {
	c, isClosure := f.(*closure)
	if done := in.reduced.lambdas[c]; done != nil {
		return done
	}
	meta := f.meta()
	out := &tree.Lambda{Meta: meta}
	s := site{meta: tree.Meta{Origin: meta.Origin}, fun: f, name: meta.Origin}
	for i, t := range meta.Type.Params {
		row := in.rowVariable(parameterName(f, i), t)
		out.Params = append(out.Params, row)
		s.args = append(s.args, code{&tree.Ref{Meta: tree.Meta{Origin: meta.Origin, Type: t}, Var: row}})
	}
	wasLastProjection := in.isLastProjection
	in.isLastProjection = wasLastProjection || f == in.lastProjection
	in.rowLambdas++
	outerCalls := len(in.varying)
	out.Value = reduceBody(&frame{lambda: out, isRow: true}, s)
	in.checkKeepsCalls(out, in.varying[outerCalls:])
	in.varying = in.varying[:outerCalls]
	in.rowLambdas--
	in.isLastProjection = wasLastProjection
	if isClosure {
		put(&in.reduced.lambdas, c, out)
		in.reduced.closures = append(in.reduced.closures, c)
	}
	return out
}

func (in *inliner) reduceLambdaBody(fr *frame, s site) tree.Expr {
	resultTypes := fr.lambda.Type.Results
	if len(resultTypes) != 1 {
		in.report(s.name, finding.Unsupported, "an operator's lambda must return one value")
		return &tree.Zero{Meta: tree.Meta{Type: tree.Bool}}
	}
	s.meta.Type = resultTypes[0]
	return in.rowExpr(in.apply(fr, s))
}

// parameterName returns what the source calls parameter i of f, or else "row".
func parameterName(f value, i int) string {
	var params []*tree.Var
	switch f := f.(type) {
	case *closure:
		params = f.lambda.Params
	case *function:
		if def := f.node.Def; def != nil && def.Body != nil {
			params = def.Body.Params
		}
	}
	if i < len(params) && token.IsIdentifier(params[i].Name) && params[i].Name != "_" {
		return params[i].Name
	}
	return "row"
}

// rowExpr returns a value of row code as a part of a finished expression. It is
// like asGo, except that a query does not escape: it becomes a subquery.
func (in *inliner) rowExpr(v value) tree.Expr {
	if typeOf(v).IsQuery() {
		return in.reduceArgument(v)
	}
	if l, ok := v.(*literal); ok {
		return assemble(l, in.rowExpr)
	}
	return in.asGo(v)
}
