package simplify

import (
	"slices"
	"strings"

	"github.com/linqvet/linqvet/translate/internal/sqlir"
)

// dropRepeatedCasts removes a cast of what has just been cast to that type.
//
//	CAST(CAST(x AS REAL) AS REAL)  =>  CAST(x AS REAL)
func dropRepeatedCasts(s *sqlir.Select, _ site) *sqlir.Select { return s.MapExprs(dropRepeatedCastsIn) }

func dropRepeatedCastsIn(e sqlir.Expr) sqlir.Expr {
	e = sqlir.MapOperands(e, dropRepeatedCastsIn)
	outer, ok := e.(*sqlir.Call)
	if !ok || len(outer.Args) != 1 {
		return e
	}
	inner, ok := outer.Args[0].(*sqlir.Call)
	if !ok || !slices.Equal(inner.Form.Texts, outer.Form.Texts) || !isCast(outer.Form) {
		return e
	}
	return sqlir.MapOperands(sqlir.WithNotes(e, inner.Notes()), func(sqlir.Expr) sqlir.Expr { return inner.Args[0] })
}

// isCast reports whether a form with one hole is nothing but a cast.
func isCast(form *sqlir.Form) bool {
	before := form.Texts[0]
	after := form.Texts[1]
	isSpeltOut := before == "CAST(" && strings.HasPrefix(after, " AS ")
	isShort := before == "" && strings.HasPrefix(after, "::")
	return (isSpeltOut || isShort) && form.Prec == sqlir.PrecAtom
}
