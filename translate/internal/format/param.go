package format

import (
	"github.com/linqvet/linqvet/internal/base/gosrc"
	"github.com/linqvet/linqvet/internal/base/plan"
	"github.com/linqvet/linqvet/translate/internal/dialect"
	"github.com/linqvet/linqvet/translate/internal/sqlir"
)

// placeholderWidth is what a bare placeholder adds to the length of its line.
const placeholderWidth = 2

// Arg returns the placeholder for a parameter.
func Arg(param *sqlir.Param) *plan.Arg {
	return &plan.Arg{Value: param.Encoded, Source: gosrc.FullText(param.Go), Sample: dialect.Sample(param)}
}

// param prints a parameter, with the cast for its kind unless it is bare.
func (w *writer) param(param *sqlir.Param) {
	if param.Bare {
		w.add(Arg(param))
		w.column += placeholderWidth
		return
	}
	before, after := w.dialect.Around(dialect.TypedParam, param.Kind())
	w.write(before)
	w.add(Arg(param))
	w.write(after)
}

// literal prints a constant. A plain NULL needs its type spelt out, as a parameter does.
func (w *writer) literal(literal *sqlir.Literal) {
	var before, after string
	if sqlir.IsNullLiteral(literal) && literal.Type().Storage == nil {
		before, after = w.dialect.Around(dialect.TypedParam, literal.Kind())
	}
	w.write(before, literal.SQL, after)
}

// bare prints e where its place gives a parameter its type.
func (w *writer) bare(e sqlir.Expr) {
	switch e := e.(type) {
	case *sqlir.Param:
		w.plain(sqlir.Bare(e))
	case *sqlir.Literal:
		w.record(e)
		w.write(e.SQL)
	case *sqlir.ChooseExpr:
		w.choose(e.Guards, e.Variants, w.bare)
	default:
		w.plain(e)
	}
}

// resultValue prints e where it may give its type to a column.
func (w *writer) resultValue(e sqlir.Expr) {
	if param, ok := e.(*sqlir.Param); ok && !param.Bare {
		e = w.dialect.Convert(dialect.ResultParam, e)
	}
	w.plain(e)
}
