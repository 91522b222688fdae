package sqlcheck

import "github.com/linqvet/linqvet/translate/internal/sqlir"

// types checks the types of the operands of e.
func (c *checker) types(e sqlir.Expr) {
	switch e := e.(type) {
	case *sqlir.NotExpr, *sqlir.AndExpr, *sqlir.OrExpr, *sqlir.IsTrueExpr, *sqlir.EachExpr:
		for operand := range sqlir.Operands(e) {
			c.isBool(operand)
		}
	case *sqlir.ArithExpr, *sqlir.NegateExpr:
		if !e.Kind().IsNumber() {
			c.errorf("there is arithmetic on %s", e.Kind())
		}
		c.operandsAre("arithmetic", e.Type(), e)
	case *sqlir.CoalesceExpr, *sqlir.WhenExpr, *sqlir.ChooseExpr:
		c.operandsAre("a choice of values", e.Type(), e)
	case *sqlir.CompareExpr:
		// An engine that stores times as text can compare them with the text of a date.
		if e.X.Kind() != sqlir.KindTime || e.Y.Kind() != sqlir.KindText {
			c.compares("a comparison", e.X.Type(), e.Y.Type())
		}
	case *sqlir.SameExpr:
		c.agree("a comparison", e.X.Type(), e.Y.Type())
	case *sqlir.InListExpr:
		for _, value := range e.Values {
			c.compares("IN", e.X.Type(), value.Type())
		}
	case *sqlir.CaseExpr:
		for _, arm := range e.Arms {
			c.isBool(arm.Test)
			c.agree("CASE", e.Type(), arm.Value.Type())
		}
		if e.Else != nil {
			c.agree("CASE", e.Type(), e.Else.Type())
		}
	case *sqlir.ScalarExpr:
		if c.hasOneColumn(e.Query) {
			c.agree("a subquery", e.Type(), e.Query.Columns[0].Value.Type())
		}
	case *sqlir.InExpr:
		if c.hasOneColumn(e.Query) {
			c.compares("a subquery", e.X.Type(), e.Query.Columns[0].Value.Type())
		}
	case *sqlir.Call:
		c.fills(e.Form, e.Args)
	case *sqlir.Aggregate:
		c.fills(e.Form, e.Args)
	case *sqlir.Window:
		c.fills(e.Form, e.Args)
	}
}

func (c *checker) isBool(e sqlir.Expr) {
	if e.Kind() != sqlir.KindBool {
		c.errorf("a condition is %s", e.Kind())
	}
}

func (c *checker) operandsAre(what string, t sqlir.Type, e sqlir.Expr) {
	for operand := range sqlir.Operands(e) {
		c.agree(what, t, operand.Type())
	}
}

// agree checks that two types are one. An instant is also a valid stored time.
func (c *checker) agree(what string, a, b sqlir.Type) {
	areTimes := a.Kind.IsTime() && b.Kind.IsTime()
	if a.Kind != b.Kind && !areTimes {
		c.errorf("%s mixes %s and %s", what, a.Kind, b.Kind)
	}
}

// compares is agree for the two sides of a comparison, one of which may be held as the other's kind.
func (c *checker) compares(what string, a, b sqlir.Type) {
	meets := func(held, other sqlir.Type) bool { return held.Storage != nil && held.Storage.Meets(other.Kind) }
	if !meets(a, b) && !meets(b, a) {
		c.agree(what, a, b)
	}
}

func (c *checker) hasOneColumn(query *sqlir.Select) bool {
	if query.Width() != 1 {
		c.errorf("a subquery has %d columns where one is needed", query.Width())
	}
	return query.Width() == 1
}

func (c *checker) fills(form *sqlir.Form, args []sqlir.Expr) {
	if len(args) != len(form.Holes) {
		c.errorf("the form %s has %d holes, and %d arguments", form.Name, len(form.Holes), len(args))
	}
}
