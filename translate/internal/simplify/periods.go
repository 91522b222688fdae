package simplify

import (
	"go/token"
	"slices"

	"github.com/linqvet/linqvet/internal/base/gosrc"
	"github.com/linqvet/linqvet/translate/internal/dialect"
	"github.com/linqvet/linqvet/translate/internal/sqlir"
	"github.com/linqvet/linqvet/translate/tree"
)

// The years that every engine has.
const (
	firstYear = 1
	lastYear  = 9999
)

var (
	dateParts    = []string{"Year", "Month", "Day"}
	periodStarts = []dialect.Op{dialect.StartOfYear, dialect.StartOfMonth, dialect.StartOfDay}
)

// rangePeriods turns a test of the date of a column into a range, which an index can serve. Go computes its ends.
//
//	year(x) = 2012 AND month(x) = 3  =>  x >= StartOf(2012, 3) AND x <= EndOf(2012, 3)
//	year(x) > 2012                   =>  x >= StartOf(2013)
//	startOfDay(x) = t                =>  x >= StartOf(t.Date()) AND x <= EndOf(t.Date()) AND startOfDay(x) = t
//
// A month with no year is no range. Where a parameter may lie beyond the engine's years, the test stays beside its range.
func rangePeriods(terms []sqlir.Expr, at site) []sqlir.Expr {
	p := periods{at.dialect}
	var out []sqlir.Expr
	var absorbed []sqlir.Expr
	for _, term := range terms {
		bounds, replaced := p.boundsFor(term, terms)
		if len(bounds) > 0 && !sqlir.Among(terms, bounds[0]) {
			out = append(out, bounds...)
			absorbed = append(absorbed, replaced...)
		}
		out = append(out, term)
	}
	if len(out) == len(terms) {
		return terms
	}
	return slices.DeleteFunc(out, func(term sqlir.Expr) bool { return slices.Contains(absorbed, term) })
}

type periods struct{ *dialect.Dialect }

// A dateTest compares a function of a column with a value from Go.
type dateTest struct {
	column sqlir.Expr // as it is held
	op     sqlir.CompareOp
	value  tree.Expr
}

// testOf returns term as a test of a function, and whether it is one.
func (p periods) testOf(term sqlir.Expr, function dialect.Operation) (dateTest, bool) {
	test := withValueLast(term)
	if test == nil || sqlir.GoValue(test.Y) == nil || test.Y.Is(sqlir.Nullable) {
		return dateTest{}, false
	}
	column := dialect.ColumnUnder(p.OperandOf(test.X, function))
	return dateTest{column: column, op: test.Op, value: sqlir.GoValue(test.Y)}, column != nil
}

func datePart(i int) dialect.Func { return dialect.Func("time.Time." + dateParts[i]) }

// boundsFor returns the range that follows from term, and those of terms which it makes needless.
func (p periods) boundsFor(term sqlir.Expr, terms []sqlir.Expr) (bounds, replaced []sqlir.Expr) {
	if _, isComparison := term.(*sqlir.CompareExpr); !isComparison {
		return nil, nil
	}
	for i, start := range periodStarts {
		if test, ok := p.testOf(term, start); ok && test.op == sqlir.Equals && test.value.Info().Type.Is("time", "Time") {
			return p.within(test.column, partsOf(test.value, dateParts[:i+1])), nil
		}
	}
	year, ok := p.testOf(term, datePart(0))
	switch {
	case !ok || year.op == sqlir.Differs:
		return nil, nil
	case year.op == sqlir.Equals:
		return p.onePeriod(year, term, terms)
	}
	return p.openRange(year, term)
}

// onePeriod is boundsFor an equality of the year. It looks for one of the month, and then of the day.
func (p periods) onePeriod(year dateTest, term sqlir.Expr, terms []sqlir.Expr) (bounds, replaced []sqlir.Expr) {
	parts := []tree.Expr{asInt(year.value)}
	replaced = []sqlir.Expr{term}
	for i := 1; i < len(dateParts) && len(parts) == i; i++ {
		for _, other := range terms {
			if test, ok := p.testOf(other, datePart(i)); ok && test.op == sqlir.Equals && sqlir.Equal(test.column, year.column) {
				parts = append(parts, asInt(test.value))
				replaced = append(replaced, other)
				break
			}
		}
	}
	return p.within(year.column, parts), replaced
}

// openRange is boundsFor a year that is compared by its order.
func (p periods) openRange(year dateTest, term sqlir.Expr) (bounds, replaced []sqlir.Expr) {
	edge := asInt(year.value)
	switch year.op {
	case sqlir.Less:
		edge = &tree.Binary{Meta: *edge.Info(), Op: token.SUB, X: edge, Y: tree.IntConst(1)}
	case sqlir.Greater:
		edge = &tree.Binary{Meta: *edge.Info(), Op: token.ADD, X: edge, Y: tree.IntConst(1)}
	}
	n, isFixed := sqlir.IntegerValue(withValueLast(term).Y)
	switch {
	case !isFixed:
		edge = builtin("min", builtin("max", edge, tree.IntConst(firstYear)), tree.IntConst(lastYear))
	case firstYear < n && n < lastYear:
		replaced = []sqlir.Expr{term}
	default:
		return nil, nil
	}
	whole := p.within(year.column, []tree.Expr{edge})
	if year.op == sqlir.Less || year.op == sqlir.AtMost {
		return whole[1:], replaced
	}
	return whole[:1], replaced
}

// within returns the two conditions that column is in a period.
func (p periods) within(column sqlir.Expr, parts []tree.Expr) []sqlir.Expr {
	bound := func(op sqlir.CompareOp, function string) sqlir.Expr {
		edge := p.PlainParam(tree.CallOf(gosrc.Runtime, function, dialect.TimeType, parts...))
		return sqlir.WithoutNotes(p.Compare(column, op, edge), sqlir.NotePrecision) // a period starts on any engine's grid
	}
	return []sqlir.Expr{bound(sqlir.AtLeast, "StartOf"), bound(sqlir.AtMost, "EndOf")}
}

func partsOf(t tree.Expr, methods []string) (parts []tree.Expr) {
	inUTC := tree.MethodCall(t, "UTC", dialect.TimeType)
	for _, method := range methods {
		var part tree.Expr = tree.MethodCall(inUTC, method, tree.Int)
		if method == "Month" {
			part = &tree.Convert{Meta: tree.Meta{Type: tree.Int}, X: part}
		}
		parts = append(parts, part)
	}
	return parts
}

func asInt(e tree.Expr) tree.Expr {
	if tree.Identical(e.Info().Type, tree.Int) {
		return e
	}
	return &tree.Convert{Meta: tree.Meta{Type: tree.Int}, X: e}
}

func builtin(name string, args ...tree.Expr) tree.Expr {
	return &tree.Builtin{Meta: tree.Meta{Type: tree.Int}, Name: name, Args: args}
}
