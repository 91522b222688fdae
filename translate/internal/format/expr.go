package format

import (
	"strings"

	"github.com/linqvet/linqvet/internal/base/gosrc"
	"github.com/linqvet/linqvet/internal/base/plan"
	"github.com/linqvet/linqvet/translate/internal/sqlir"
	"github.com/linqvet/linqvet/translate/tree"
)

func (w *writer) precedence(e *sqlir.Expr) int {
	switch e.Op {
	case sqlir.OpOr:
		return sqlir.PrecOr
	case sqlir.OpAnd, sqlir.OpEach:
		return sqlir.PrecAnd
	case sqlir.OpNot:
		if op := e.Args[0].Op; op == sqlir.OpIsNull || op == sqlir.OpIn || op == sqlir.OpInList || op == sqlir.OpIsTrue {
			return sqlir.PrecCompare
		}
		return sqlir.PrecNot
	case sqlir.OpCompare, sqlir.OpSame, sqlir.OpIsNull, sqlir.OpIsTrue, sqlir.OpIn, sqlir.OpInList:
		return sqlir.PrecCompare
	case sqlir.OpArith:
		if e.Text == "*" {
			return sqlir.PrecMul
		}
		return sqlir.PrecAdd
	case sqlir.OpNegate:
		return sqlir.PrecUnary
	case sqlir.OpLiteral:
		if strings.HasPrefix(e.Text, "-") {
			return sqlir.PrecUnary
		}
	case sqlir.OpForm, sqlir.OpAggregate:
		return e.Form.Prec
	}
	return sqlir.PrecAtom
}

// expr prints e, in parentheses if it binds less tightly than least.
func (w *writer) expr(e *sqlir.Expr, least int) {
	w.note(e)
	if w.precedence(e) >= least {
		w.node(e, least)
		return
	}
	w.write("(")
	w.node(e, sqlir.PrecNone)
	w.write(")")
}

func (w *writer) note(e *sqlir.Expr) {
	if w.Notes |= e.Notes; e.Terms == nil || w.quoting {
		return
	}
	// A second writer shares the aliases, and names those of any subquery for both.
	quote := &writer{d: w.d, aliases: w.aliases, named: w.named, taken: w.taken, quoting: true}
	quote.node(e, sqlir.PrecNone)
	w.named = quote.named
	sql := quote.result().Text.Preview().SQL
	for _, origin := range e.Terms {
		w.Terms = append(w.Terms, plan.Term{Pos: origin.Pos, End: origin.End, SQL: sql})
	}
}

func (w *writer) exprs(list []*sqlir.Expr) { w.join(list, ", ", sqlir.PrecNone) }

func (w *writer) join(list []*sqlir.Expr, separator string, least int) {
	for i, e := range list {
		if i > 0 {
			w.write(separator)
		}
		w.expr(e, least)
	}
}

func (w *writer) node(e *sqlir.Expr, least int) {
	switch e.Op {
	case sqlir.OpRef:
		w.write(w.aliases[e.Source], ".", w.d.Identifier(e.Column.Name))
	case sqlir.OpLiteral:
		if f := w.d.Form("param/" + e.Kind.String()); f != nil && e.Text == "NULL" { // or it would be text
			w.write(f.Texts[0], e.Text, f.Texts[1])
		} else {
			w.write(e.Text)
		}
	case sqlir.OpParam:
		w.typedParam(e)
	case sqlir.OpArith:
		w.expr(e.Args[0], w.precedence(e))
		w.write(" ", e.Text, " ")
		w.expr(e.Args[1], w.precedence(e)+1)
	case sqlir.OpNegate:
		w.write("-")
		w.expr(e.Args[0], sqlir.PrecAtom)
	case sqlir.OpCompare:
		w.compared(e.Args[0], e.Args[1], sqlir.PrecOther)
		w.write(" ", e.Text, " ")
		w.compared(e.Args[1], e.Args[0], sqlir.PrecOther)
	case sqlir.OpSame:
		w.form(w.d.Call("same", sqlir.Bool, e.Args...))
	case sqlir.OpNot:
		w.negation(e.Args[0])
	case sqlir.OpAnd:
		w.join(e.Args, " AND ", sqlir.PrecAnd)
	case sqlir.OpOr:
		w.join(e.Args, " OR ", sqlir.PrecOr)
	case sqlir.OpIsNull, sqlir.OpIsTrue, sqlir.OpIn, sqlir.OpInList:
		w.test(e, "")
	case sqlir.OpCase:
		w.cases(e.Args)
	case sqlir.OpCoalesce:
		w.write("COALESCE(")
		w.value(e.Args[0])
		w.write(", ")
		w.value(e.Args[1])
		w.write(")")
	case sqlir.OpForm, sqlir.OpAggregate:
		w.form(e)
	case sqlir.OpList:
		w.exprs(e.Args)
	case sqlir.OpOrder:
		w.order(" ORDER BY ", e.Order, w.key)
	case sqlir.OpRowNumber:
		w.rowNumber(e)
	case sqlir.OpExists:
		w.write("EXISTS ")
		w.nested(e.Select, nil)
	case sqlir.OpScalar:
		w.nested(e.Select, nil)
	default:
		w.dynamic(e, least)
	}
}

func (w *writer) key(e *sqlir.Expr) { w.expr(e, sqlir.PrecNone) }

// value prints e where it may give its type to a column.
func (w *writer) value(e *sqlir.Expr) {
	if e.Op == sqlir.OpParam {
		e = w.d.Call("result/"+e.Kind.String(), e.Kind, e)
	}
	w.expr(e, sqlir.PrecNone)
}

func (w *writer) negation(e *sqlir.Expr) {
	switch e.Op {
	case sqlir.OpIsNull, sqlir.OpIsTrue, sqlir.OpIn, sqlir.OpInList:
		w.note(e)
		w.test(e, "NOT ")
	default:
		w.write("NOT ")
		w.expr(e, sqlir.PrecAtom)
	}
}

// test prints a test that has a negated form of its own.
func (w *writer) test(e *sqlir.Expr, not string) {
	if e.Op == sqlir.OpIn && len(e.Select.Columns) > 0 {
		w.compared(e.Args[0], e.Select.Columns[0].Expr, sqlir.PrecOther)
	} else {
		w.expr(e.Args[0], sqlir.PrecOther)
	}
	switch e.Op {
	case sqlir.OpIsNull:
		w.write(" IS ", not, "NULL")
	case sqlir.OpIsTrue:
		w.write(" IS ", not, "TRUE")
	case sqlir.OpIn:
		w.write(" ", not, "IN ")
		w.nested(e.Select, nil)
	default:
		w.write(" ", not, "IN (")
		w.exprs(e.Args[1:])
		w.write(")")
	}
}

func (w *writer) cases(args []*sqlir.Expr) {
	w.write("CASE")
	for ; len(args) > 1; args = args[2:] {
		w.write(" WHEN ")
		w.expr(args[0], sqlir.PrecNone)
		w.write(" THEN ")
		if args[1].IsLiteral("NULL") { // the other arms give the type
			w.write("NULL")
		} else {
			w.value(args[1])
		}
	}
	if len(args) > 0 {
		w.write(" ELSE ")
		w.value(args[0])
	}
	w.write(" END")
}

func (w *writer) form(e *sqlir.Expr) {
	for i, hole := range e.Form.Holes {
		w.write(e.Form.Texts[i])
		w.expr(e.Args[i], hole.Prec)
	}
	w.write(e.Form.Texts[len(e.Form.Holes)])
}

func (w *writer) rowNumber(e *sqlir.Expr) {
	w.write("ROW_NUMBER() OVER (")
	keyword := "ORDER BY "
	if len(e.Args) > 0 {
		w.write("PARTITION BY ")
		w.exprs(e.Args)
		keyword = " " + keyword
	}
	w.order(keyword, e.Order, w.key)
	w.write(")")
}

// dynamic prints a part that the run chooses, where it is not an item of a clause.
func (w *writer) dynamic(e *sqlir.Expr, least int) {
	switch e.Op {
	case sqlir.OpEach:
		w.write("TRUE")
		w.each(e.Loop, func() {
			for _, arg := range e.Args {
				w.write(" AND ")
				w.expr(arg, sqlir.PrecAnd)
			}
		})
	case sqlir.OpWhen:
		w.choose([]tree.Guard{e.Guards[0], sqlir.Otherwise}, []*sqlir.Expr{e.Args[0], sqlir.True}, func(e *sqlir.Expr) { w.expr(e, least) })
	default:
		w.choose(e.Guards, e.Args, func(e *sqlir.Expr) { w.expr(e, least) })
	}
}

func (w *writer) choose(guards []tree.Guard, variants []*sqlir.Expr, print func(*sqlir.Expr)) {
	when := new(plan.When)
	for i, variant := range variants {
		when.Cases = append(when.Cases, plan.Case{Guard: guards[i], Body: w.capture(func() { print(variant) })})
	}
	w.add(when)
}

// compared prints an operand of a comparison. Beside a column, a parameter
// takes that column's type, be it an enum or a timestamp with no zone. A number
// keeps its own, which may be the wider.
func (w *writer) compared(e, other *sqlir.Expr, least int) {
	isColumn := other.Op == sqlir.OpRef || other.Op == sqlir.OpAggregate
	if e.Op == sqlir.OpParam && isColumn && e.Kind != sqlir.Int && e.Kind != sqlir.Float && w.d.Numbered {
		w.bare(e)
	} else {
		w.expr(e, least)
	}
}

// bare prints e where its place gives a parameter its type.
func (w *writer) bare(e *sqlir.Expr) {
	switch e.Op {
	case sqlir.OpParam:
		w.note(e)
		w.add(Arg(e))
		w.column += 2
	case sqlir.OpLiteral:
		w.note(e)
		w.write(e.Text)
	case sqlir.OpChoose:
		w.choose(e.Guards, e.Args, w.bare)
	default:
		w.expr(e, sqlir.PrecNone)
	}
}

func (w *writer) typedParam(e *sqlir.Expr) {
	f := w.d.Form("param/" + e.Kind.String())
	if f != nil {
		w.write(f.Texts[0])
	}
	if w.add(Arg(e)); f != nil {
		w.write(f.Texts[1])
	}
}

// Arg returns the placeholder for a parameter.
func Arg(e *sqlir.Expr) *plan.Arg {
	return &plan.Arg{Value: e.Param.Encoded, Source: gosrc.Text(e.Param.Go), Sample: samples[e.Kind]}
}

var samples = [...]any{
	sqlir.Bool: true, sqlir.Int: int64(1), sqlir.Float: 1.0, sqlir.Text: "a", sqlir.Bytes: []byte("a"),
	sqlir.Time: "2000-01-01 00:00:00", sqlir.Instant: "2000-01-01 00:00:00", sqlir.JSON: "[]", sqlir.Array: "{}",
}
