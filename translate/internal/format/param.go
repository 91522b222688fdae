package format

import (
	"github.com/linqvet/linqvet/internal/base/gosrc"
	"github.com/linqvet/linqvet/internal/base/plan"
	"github.com/linqvet/linqvet/translate/internal/dialect"
	"github.com/linqvet/linqvet/translate/internal/sqlir"
)

// placeholderWidth is what a bare placeholder adds to the length of its line.
const placeholderWidth = 2

// samples has a value of each kind, for asking an engine about a statement.
var samples = [...]any{
	sqlir.KindBool:    true,
	sqlir.KindInt:     int64(1),
	sqlir.KindFloat:   1.0,
	sqlir.KindText:    "a",
	sqlir.KindBytes:   []byte("a"),
	sqlir.KindTime:    "2000-01-01 00:00:00",
	sqlir.KindInstant: "2000-01-01 00:00:00",
	sqlir.KindJSON:    "[]",
	sqlir.KindArray:   "{}",
}

// Arg returns the placeholder for a parameter.
func Arg(param *sqlir.Param) *plan.Arg {
	return &plan.Arg{Value: param.Encoded, Source: gosrc.Text(param.Go), Sample: samples[param.Kind()]}
}

// typedParam prints a parameter where nothing else gives it a type.
func (w *writer) typedParam(param *sqlir.Param) {
	before, after := w.dialect.Around(dialect.TypedParam, param.Kind())
	w.write(before)
	w.add(Arg(param))
	w.write(after)
}

// literal prints a constant. NULL needs its type spelt out, as a parameter does.
func (w *writer) literal(literal *sqlir.Literal) {
	var before, after string
	if sqlir.IsNullLiteral(literal) {
		before, after = w.dialect.Around(dialect.TypedParam, literal.Kind())
	}
	w.write(before, literal.SQL, after)
}

// bare prints e where its place gives a parameter its type.
func (w *writer) bare(e sqlir.Expr) {
	switch e := e.(type) {
	case *sqlir.Param:
		w.record(e)
		w.add(Arg(e))
		w.column += placeholderWidth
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
	if _, isParam := e.(*sqlir.Param); isParam {
		e = w.dialect.Convert(dialect.ResultParam, e)
	}
	w.plain(e)
}

// compared prints an operand of a comparison with other. Beside a column, a
// parameter is left to take that column's type if the engine does that. A number
// keeps its own, which may be the wider.
func (w *writer) compared(e, other sqlir.Expr) {
	_, isParam := e.(*sqlir.Param)
	_, isAggregate := other.(*sqlir.Aggregate)
	besideColumn := sqlir.IsRef(other) || isAggregate
	if isParam && besideColumn && !e.Kind().IsNumber() && w.dialect.Syntax.InfersParamTypes {
		w.bare(e)
	} else {
		w.expr(e, sqlir.PrecOther)
	}
}
