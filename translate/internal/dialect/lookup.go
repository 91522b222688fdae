package dialect

import (
	"cmp"
	"go/constant"
	"go/token"

	"github.com/linqvet/linqvet/internal/base/gosrc"
	"github.com/linqvet/linqvet/translate/internal/sqlir"
	"github.com/linqvet/linqvet/translate/tree"
)

// A lookUp compares a held value with one from Go. It converts the value and
// leaves the column as it is, so that an index on that can serve.
type lookUp struct {
	encoding encoding
	mayMiss  bool       // the encoding gives NULL for a value that the column cannot hold
	kind     sqlir.Kind // of the encoded value, if the encoding changes that; never KindBool
	param    string     // goes around a bare parameter; without it, a parameter has the cast for its kind
	column   string     // goes around the column
	list     string     // {0} is among the elements of the bare array {1}, on an engine that has arrays

	// orders says that it also serves < and >. A column that holds only some values has two more encodings for that.
	orders          bool
	atMost, atLeast encoding // give the nearest value that it can hold

	// approximate says that it may also find rows that Go would not, so that the plain values must be compared too.
	approximate bool

	// spells reports whether a constant can stay a literal. If it is nil, one can that needs no encoding.
	spells func(string) bool

	// amend corrects the test of x against value, for a held value that is out of place.
	amend func(d *Dialect, test, x sqlir.Expr, op sqlir.CompareOp, value tree.Expr) sqlir.Expr

	// amendSearch does the same for the test of whether x is in a slice.
	amendSearch func(test, x sqlir.Expr, slice tree.Expr) sqlir.Expr
}

// onGrid is the look-up of a column that holds only some values, such as whole seconds.
func onGrid(kind sqlir.Kind, exact, atMost, atLeast encoding) *lookUp {
	return &lookUp{encoding: exact, mayMiss: true, kind: kind, orders: true, atMost: atMost, atLeast: atLeast}
}

// anyLiteral is lookUp.spells for a look-up that can leave every constant a literal.
func anyLiteral(string) bool { return true }

// lookUpFor returns the look-up with which x op y can be tested, or nil.
func lookUpFor(x sqlir.Expr, op sqlir.CompareOp, y sqlir.Expr) *lookUp {
	l := storageOf(x).lookUp
	bothTimes := x.Kind().IsTime() && y.Kind().IsTime()
	sameKind := x.Kind() == y.Kind() || bothTimes || y.Kind() == sqlir.KindCustom
	if l == nil || sqlir.GoValue(y) == nil || sqlir.GoValue(x) != nil || !sameKind || !l.orders && op != sqlir.Equals {
		return nil
	}
	return l
}

// WhyNotCompare returns why the engine cannot test x op y as Go does, or "".
func (d *Dialect) WhyNotCompare(x sqlir.Expr, op sqlir.CompareOp, y sqlir.Expr) string {
	switch {
	case lookUpFor(x, op, y) != nil || lookUpFor(y, op, x) != nil:
		return ""
	case op == sqlir.Equals && areUntyped(x, y):
		return ""
	case op != sqlir.Equals:
		return cmp.Or(d.WhyNoOrder(x), d.WhyNoOrder(y))
	case HeldAlike(x, y):
		return d.WhyNoKey(x)
	}
	return cmp.Or(d.whyNoEquality(x), d.whyNoEquality(y))
}

// Compare returns x op y, for values that are not nil. op is not Differs.
func (d *Dialect) Compare(x sqlir.Expr, op sqlir.CompareOp, y sqlir.Expr) sqlir.Expr {
	if l := lookUpFor(x, op, y); l != nil {
		return d.lookUp(l, x, op, y)
	}
	if l := lookUpFor(y, op, x); l != nil {
		return d.lookUp(l, y, op.Mirrored(), x)
	}
	if op == sqlir.Equals && areUntyped(x, y) {
		return sameInGo(x, y)
	}
	return d.comparePlain(x, op, y)
}

// areUntyped reports whether x and y are parameters that only a column could give a type in which they compare exactly.
func areUntyped(x, y sqlir.Expr) bool {
	_, xIsParam := x.(*sqlir.Param)
	_, yIsParam := y.(*sqlir.Param)
	return xIsParam && yIsParam && x.Kind() == y.Kind() && (x.Kind() == sqlir.KindCustom || x.Kind() == sqlir.KindDecimal)
}

// isCustomParam reports whether e is a parameter that no cast gives a type.
func isCustomParam(e sqlir.Expr) bool {
	_, isParam := e.(*sqlir.Param)
	return isParam && e.Kind() == sqlir.KindCustom
}

// sameInGo returns a parameter that says whether the parameters x and y are sent as the same value.
func sameInGo(x, y sqlir.Expr) sqlir.Expr {
	same := tree.CallOf(gosrc.Runtime, "SameArgs", Any, x.(*sqlir.Param).Encoded, y.(*sqlir.Param).Encoded)
	return sqlir.NewParam(sqlir.Bool, 0, same, same, "SameArgs")
}

func (d *Dialect) comparePlain(x sqlir.Expr, op sqlir.CompareOp, y sqlir.Expr) sqlir.Expr {
	notes := ComparisonNotes(x, op, y)
	if compare := storageOf(x).compare; compare != nil && HeldAlike(x, y) {
		return sqlir.WithNotes(compare(x, op, y), notes)
	}
	x, y = d.Comparable(x, op, y)
	return sqlir.WithNotes(sqlir.Compare(x, op, y), notes)
}

func (d *Dialect) lookUp(l *lookUp, x sqlir.Expr, op sqlir.CompareOp, y sqlir.Expr) sqlir.Expr {
	if x.Kind() == sqlir.KindBool && sqlir.IsLiteral(y) {
		return d.comparePlain(x, op, y)
	}
	operand, mayMiss := d.operand(l, x.Kind(), op, y)
	test := sqlir.Compare(d.searched(l, x), op, sqlir.WithKind(operand, cmp.Or(l.kind, x.Kind())))
	if l.amend != nil {
		test = l.amend(d, test, x, op, sqlir.GoValue(y))
	}
	switch {
	case l.approximate: // where the first test is NULL, the second is false
		return sqlir.And(test, d.comparePlain(x, op, y))
	case mayMiss:
		test = sqlir.IsTrue(test)
	}
	return sqlir.WithNotes(test, ComparisonNotes(x, op, y))
}

// searched returns the held value x as a look-up compares it.
func (d *Dialect) searched(l *lookUp, x sqlir.Expr) sqlir.Expr {
	return d.fill(strict(cmp.Or(l.column, "{0}")), x.Type(), x)
}

// operand returns y, which Go supplies, as a look-up compares a held value of a kind with it.
func (d *Dialect) operand(l *lookUp, kind sqlir.Kind, op sqlir.CompareOp, y sqlir.Expr) (operand sqlir.Expr, mayMiss bool) {
	how := l.encoding
	switch op {
	case sqlir.Greater, sqlir.AtMost:
		how = cmp.Or(l.atMost, how)
	case sqlir.Less, sqlir.AtLeast:
		how = cmp.Or(l.atLeast, how)
	}
	if literal, ok := y.(*sqlir.Literal); ok && l.keeps(literal, how) {
		return y, false
	}
	t := sqlir.Type{Kind: cmp.Or(l.kind, kind)}
	operand = sqlir.Replacing(y, d.param(sqlir.GoValue(y), t, how))
	if l.param != "" {
		operand = d.fill(strict(l.param), operand.Type(), sqlir.Bare(operand))
	}
	return operand, l.mayMiss && op == sqlir.Equals
}

func (l *lookUp) keeps(literal *sqlir.Literal, how encoding) bool {
	if l.spells == nil {
		return how == encoding{}
	}
	text := ""
	if c, ok := literal.Go.(*tree.Const); ok && literal.Kind() == sqlir.KindText {
		text = constant.StringVal(c.Value)
	}
	return l.spells(text)
}

// Same returns whether x equals y, where NULL equals NULL.
func (d *Dialect) Same(x, y sqlir.Expr) sqlir.Expr {
	if lookUpFor(y, sqlir.Equals, x) != nil {
		x, y = y, x
	}
	if sqlir.IsNullLiteral(x) || sqlir.IsNullLiteral(y) {
		return sqlir.Same(x, y)
	}
	if areUntyped(x, y) {
		return sameInGo(x, y)
	}
	needsTestInGo := d.Syntax.infersParamTypes && (isCustomParam(x) || isCustomParam(y))
	if lookUpFor(x, sqlir.Equals, y) == nil && !needsTestInGo {
		return sqlir.WithNotes(sqlir.Same(d.Comparable(x, sqlir.Equals, y)), ComparisonNotes(x, sqlir.Equals, y))
	}
	equal := d.Compare(x, sqlir.Equals, y)
	if equal.Is(sqlir.Nullable) {
		equal = sqlir.WithNotes(sqlir.IsTrue(equal), equal.Notes())
	}
	return sqlir.Or(equal, sqlir.And(IsNull(x), IsNull(y)))
}

// IsNull returns whether e is NULL. Go says that of a parameter, since an engine may find no type for one that is only tested.
func IsNull(e sqlir.Expr) sqlir.Expr {
	param, isParam := e.(*sqlir.Param)
	switch {
	case !e.Is(sqlir.Nullable):
		return sqlir.False
	case isParam && param.Go.Info().Type.Kind == tree.KindPointer: // what it points to may be sent as NULL too
		isNil := tree.Test(param.Go, token.EQL, &tree.Zero{Meta: tree.Meta{Type: param.Go.Info().Type}})
		return sqlir.NewParam(sqlir.Bool, 0, param.Go, isNil, "is nil")
	case isParam:
		return sqlir.NewParam(sqlir.Bool, 0, param.Go, tree.CallOf(gosrc.Runtime, "IsNull", tree.Bool, param.Encoded), "IsNull")
	}
	return sqlir.IsNull(e)
}

// A Search is a test of whether a held value is among the elements of a Go slice.
type Search struct {
	d *Dialect
	l *lookUp
	x sqlir.Expr
}

// Search returns how to look x up in a slice. It fails if only the plain values can be compared.
func (d *Dialect) Search(x sqlir.Expr) (Search, bool) {
	l := storageOf(x).lookUp
	return Search{d: d, l: l, x: x}, l != nil && sqlir.GoValue(x) == nil
}

// IsApproximate reports whether the search may also find rows that Go would not.
func (s Search) IsApproximate() bool { return s.l.approximate }

// MayMiss reports whether an element may be NULL, as one is that the column cannot hold.
func (s Search) MayMiss() bool { return s.l.mayMiss }

// Column returns the held value, to compare with what [Search.Operand] gives.
func (s Search) Column() sqlir.Expr { return s.d.searched(s.l, s.x) }

// kind is that in which the elements are sent.
func (s Search) kind() sqlir.Kind { return cmp.Or(s.l.kind, s.x.Kind()) }

// Cell returns the type in which an element is sent, and the Go that encodes it.
func (s Search) Cell(elem tree.Expr) (sqlir.Type, tree.Expr) {
	t := sqlir.Type{Kind: s.kind()}
	if s.l == byAnyUint64 {
		t = Unsigned
	}
	param := s.d.param(elem, t, s.l.encoding).(*sqlir.Param)
	return param.Type(), param.Encoded
}

// Operand returns a cell of the list, to compare with what [Search.Column] gives.
func (s Search) Operand(cell sqlir.Expr) sqlir.Expr {
	cell = sqlir.WithKind(cell, s.kind())
	return s.d.fill(strict(cmp.Or(s.l.param, "{0}")), cell.Type(), cell)
}

// Amended returns the test of whether [Search.Column] is among the operands, corrected for a held value that is out of place.
func (s Search) Amended(test sqlir.Expr, slice tree.Expr) sqlir.Expr {
	if s.l.amendSearch == nil {
		return test
	}
	return s.l.amendSearch(test, s.x, slice)
}

// InArray returns the test on an engine that has arrays.
func (s Search) InArray(slice tree.Expr) sqlir.Expr {
	array := sqlir.Bare(SliceParam(slice, sqlir.Array, "Array", func(elem tree.Expr) tree.Expr {
		_, encoded := s.Cell(elem)
		return encoded
	}))
	if s.l.list == "" {
		return s.d.ApplyFor(s.kind(), InArray, sqlir.Bool, s.Column(), array)
	}
	return s.d.fill(lenient(s.l.list).indexed(sqlir.IndexEqual), sqlir.Bool, s.Column(), array)
}

// HasNull returns whether any element of a Go slice is sent as NULL.
func (d *Dialect) HasNull(slice tree.Expr) sqlir.Expr {
	return SliceParam(slice, sqlir.Bool, "HasNull", func(elem tree.Expr) tree.Expr { return d.PlainParam(elem).(*sqlir.Param).Encoded })
}
