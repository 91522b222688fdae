package format

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/linqvet/linqvet/internal/base/plan"
	"github.com/linqvet/linqvet/translate/internal/dialect"
	"github.com/linqvet/linqvet/translate/internal/sqlir"
	"github.com/linqvet/linqvet/translate/tree"
)

// precedence returns how tightly e binds as it is printed.
func precedence(e sqlir.Expr) sqlir.Prec {
	if isNegatable(e) {
		return sqlir.PrecCompare
	}
	switch e := e.(type) {
	case *sqlir.OrExpr:
		return sqlir.PrecOr
	case *sqlir.AndExpr, *sqlir.EachExpr:
		return sqlir.PrecAnd
	case *sqlir.NotExpr:
		if isNegatable(e.X) {
			return sqlir.PrecCompare
		}
		return sqlir.PrecNot
	case *sqlir.CompareExpr, *sqlir.SameExpr:
		return sqlir.PrecCompare
	case *sqlir.ArithExpr:
		if e.Op == sqlir.Times {
			return sqlir.PrecMul
		}
		return sqlir.PrecAdd
	case *sqlir.NegateExpr:
		return sqlir.PrecUnary
	case *sqlir.Literal:
		if strings.HasPrefix(e.SQL, "-") {
			return sqlir.PrecUnary
		}
	case *sqlir.Call, *sqlir.Aggregate:
		return sqlir.FormOf(e).Prec
	}
	return sqlir.PrecAtom
}

// isNegatable reports whether e is a test that has a place of its own for NOT, as IS NOT NULL has.
func isNegatable(e sqlir.Expr) bool {
	switch e.(type) {
	case *sqlir.IsNullExpr, *sqlir.IsTrueExpr, *sqlir.InExpr, *sqlir.InListExpr:
		return true
	}
	return false
}

// expr prints e, in parentheses if it binds less tightly than least.
func (w *writer) expr(e sqlir.Expr, least sqlir.Prec) {
	w.record(e)
	if precedence(e) >= least {
		w.node(e, least)
		return
	}
	w.write("(")
	w.node(e, sqlir.PrecNone)
	w.write(")")
}

// plain prints e where nothing needs parentheses.
func (w *writer) plain(e sqlir.Expr) { w.expr(e, sqlir.PrecNone) }

func (w *writer) exprs(list []sqlir.Expr) { w.join(list, ", ", sqlir.PrecNone) }

func (w *writer) join(list []sqlir.Expr, separator string, least sqlir.Prec) {
	for i, e := range list {
		if i > 0 {
			w.write(separator)
		}
		w.expr(e, least)
	}
}

// record adds the notes of e to the result, and its SQL for each Go expression that it stands for.
func (w *writer) record(e sqlir.Expr) {
	w.result.Notes |= e.Notes()
	if len(e.Origins()) == 0 || w.quoting {
		return
	}
	// The second writer shares the aliases, so that a subquery is spelt alike in both.
	quote := &writer{dialect: w.dialect, aliases: w.aliases, quoting: true}
	quote.node(e, sqlir.PrecNone)
	sql := quote.finish().Text.Preview().SQL
	for _, origin := range e.Origins() {
		w.result.Terms = append(w.result.Terms, plan.Term{Pos: origin.Pos, End: origin.End, SQL: sql})
	}
}

// node prints e with no parentheses around it. A dynamic one passes least on to its variants.
func (w *writer) node(e sqlir.Expr, least sqlir.Prec) {
	switch e := e.(type) {
	case *sqlir.Ref:
		w.ref(e)
	case *sqlir.Position:
		w.write(strconv.Itoa(e.Index + 1))
	case *sqlir.Literal:
		w.literal(e)
	case *sqlir.Param:
		w.param(e)
	case *sqlir.ArithExpr:
		w.expr(e.X, precedence(e))
		w.write(" ", e.Op.String(), " ")
		w.expr(e.Y, precedence(e)+1)
	case *sqlir.NegateExpr:
		w.write("-")
		w.expr(e.X, sqlir.PrecAtom)
	case *sqlir.CompareExpr:
		w.expr(e.X, sqlir.PrecOther)
		w.write(" ", e.Op.String(), " ")
		w.expr(e.Y, sqlir.PrecOther)
	case *sqlir.SameExpr:
		w.node(w.dialect.Apply(dialect.Same, sqlir.Bool, e.X, e.Y), least)
	case *sqlir.NotExpr:
		w.not(e.X)
	case *sqlir.AndExpr:
		w.join(e.Args, " AND ", sqlir.PrecAnd)
	case *sqlir.OrExpr:
		w.join(e.Args, " OR ", sqlir.PrecOr)
	case *sqlir.IsNullExpr, *sqlir.IsTrueExpr, *sqlir.InExpr, *sqlir.InListExpr:
		w.negatable(e, "")
	case *sqlir.CaseExpr:
		w.cases(e)
	case *sqlir.CoalesceExpr:
		w.coalesce(e)
	case *sqlir.Call:
		w.form(e.Form, e.Args)
	case *sqlir.Aggregate:
		w.form(e.Form, e.Args)
	case *sqlir.Window:
		w.window(e)
	case *sqlir.ArgList:
		w.exprs(e.Args)
	case *sqlir.ArgOrder:
		w.order(" ORDER BY ", e.Order, w.plain)
	case *sqlir.ExistsExpr:
		w.write("EXISTS ")
		w.nested(e.Query, nil)
	case *sqlir.ScalarExpr:
		w.nested(e.Query, nil)
	default:
		w.dynamic(e, least)
	}
}

func (w *writer) ref(ref *sqlir.Ref) {
	name := w.dialect.Identifier(ref.Column.Name)
	if ref.Alias == w.proposed {
		w.write(w.dialect.Writes.Conflicts.Proposed(name))
		return
	}
	isQuoted := name != ref.Column.Name
	standsAlone := w.returning || ref.Alias == w.aliases.lone && !w.isHidden(ref)
	if !standsAlone || isQuoted && w.dialect.Avoids(dialect.QuotedNameAlone) {
		w.write(w.aliases.of(ref.Alias), ".")
	}
	w.write(name)
}

// isHidden reports whether the engine could take the bare name of a column for that of another output.
func (w *writer) isHidden(ref *sqlir.Ref) bool {
	return slices.ContainsFunc(w.outputs, func(output sqlir.Output) bool {
		return strings.EqualFold(output.Column.Name, ref.Column.Name) && !isNamed(output.Value, ref.Column.Name)
	})
}

func (w *writer) not(e sqlir.Expr) {
	if isNegatable(e) {
		w.record(e)
		w.negatable(e, "NOT ")
		return
	}
	w.write("NOT ")
	w.expr(e, sqlir.PrecAtom)
}

// negatable prints a test, with not in its place for NOT.
func (w *writer) negatable(e sqlir.Expr, not string) {
	switch e := e.(type) {
	case *sqlir.IsNullExpr:
		w.expr(e.X, sqlir.PrecOther)
		w.write(" IS ", not, "NULL")
	case *sqlir.IsTrueExpr:
		w.expr(e.X, sqlir.PrecOther)
		w.write(" IS ", not, "TRUE")
	case *sqlir.InExpr:
		w.expr(e.X, sqlir.PrecOther)
		w.write(" ", not, "IN ")
		w.nested(e.Query, nil)
	case *sqlir.InListExpr:
		w.expr(e.X, sqlir.PrecOther)
		w.write(" ", not, "IN (")
		w.exprs(e.Values)
		w.write(")")
	}
}

func (w *writer) cases(e *sqlir.CaseExpr) {
	w.write("CASE")
	for _, arm := range e.Arms {
		w.write(" WHEN ")
		w.plain(arm.Test)
		w.write(" THEN ")
		if sqlir.IsNullLiteral(arm.Value) { // the other arms give the type
			w.write("NULL")
		} else {
			w.resultValue(arm.Value)
		}
	}
	if e.Else != nil {
		w.write(" ELSE ")
		w.resultValue(e.Else)
	}
	w.write(" END")
}

func (w *writer) coalesce(e *sqlir.CoalesceExpr) {
	w.write("COALESCE(")
	w.resultValue(e.X)
	w.write(", ")
	w.resultValue(e.Else)
	w.write(")")
}

func (w *writer) form(form *sqlir.Form, args []sqlir.Expr) {
	w.countSelects(form.Selects)
	for i, hole := range form.Holes {
		w.write(form.Texts[i])
		w.expr(args[i], hole.Prec)
	}
	w.write(form.Texts[len(form.Holes)])
}

// dynamic prints a part that the run chooses, where it is not an item of a clause.
func (w *writer) dynamic(e sqlir.Expr, least sqlir.Prec) {
	variant := func(e sqlir.Expr) { w.expr(e, least) }
	switch e := e.(type) {
	case *sqlir.EachExpr:
		w.write("TRUE")
		w.each(e.Loop, func() {
			for _, term := range e.Args {
				w.write(" AND ")
				w.expr(term, sqlir.PrecAnd)
			}
		})
	case *sqlir.WhenExpr:
		w.choose([]tree.Guard{e.Guard, {}}, []sqlir.Expr{e.X, sqlir.True}, variant)
	case *sqlir.ChooseExpr:
		w.choose(e.Guards, e.Variants, variant)
	default:
		panic(fmt.Sprintf("format: unexpected expression %T", e))
	}
}
