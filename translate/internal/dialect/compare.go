package dialect

import (
	"slices"

	"github.com/linqvet/linqvet/internal/base/mapping"
	"github.com/linqvet/linqvet/translate/internal/sqlir"
	"github.com/linqvet/linqvet/translate/tree"
)

// Key returns e in a form in which it groups as in Go.
func (d *Dialect) Key(e sqlir.Expr) sqlir.Expr {
	s := storageOf(e)
	switch {
	case e.Kind() == sqlir.KindArray: // NULL and the empty array are both read as no elements
		return d.fill(lenient("COALESCE({0}, '{}')"), e.Type(), e)
	case s.equates:
		return e
	}
	return d.plainKey(e)
}

// SortKey returns e in a form in which it sorts as in Go.
func (d *Dialect) SortKey(e sqlir.Expr) sqlir.Expr {
	if storageOf(e).sorts {
		return e
	}
	return d.plainKey(e)
}

// Extremum returns e in a form of which MIN and MAX give Go's answer.
func (d *Dialect) Extremum(e sqlir.Expr) sqlir.Expr {
	if e.Kind().IsNumber() || e.Kind().IsTime() || storageOf(e).collation != "" { // other types may sort, and have no MIN
		return d.SortKey(e)
	}
	return d.plainKey(e)
}

func (d *Dialect) plainKey(e sqlir.Expr) sqlir.Expr {
	e = d.Plain(e)
	switch {
	case sqlir.IsNullLiteral(e):
		return e
	case e.Kind() == sqlir.KindTime:
		return sqlir.WithKind(d.Apply(ToInstant, sqlir.Instant, e), sqlir.KindInstant)
	case e.Kind() == sqlir.KindText && !e.Is(sqlir.Collated):
		return sqlir.WithTraits(d.Apply(ExactOrder, sqlir.Text, e), sqlir.Collated)
	}
	return e
}

// Unify returns two values of one Go type as one SQL type, for a choice between them.
func (d *Dialect) Unify(x, y sqlir.Expr) (sqlir.Expr, sqlir.Expr) {
	if HeldAlike(x, y) {
		return x, y
	}
	switch {
	case sqlir.IsNullLiteral(x):
		return sqlir.Null(y.Type()), y
	case sqlir.IsNullLiteral(y):
		return x, sqlir.Null(x.Type())
	case holdsAsNumber(x) && isNatural(y):
		return x, sqlir.WithType(y, x.Type())
	}
	x = d.beside(x, y)
	y = d.beside(y, x)
	return d.unifyPlain(d.Plain(x), d.Plain(y))
}

// holdsAsNumber reports whether e is an integer that its column holds as that very number, and that has a look-up to keep.
func holdsAsNumber(e sqlir.Expr) bool {
	l := storageOf(e).lookUp
	return e.Kind() == sqlir.KindInt && l != nil && l.kind == 0 && l.encoding.first != "" && !l.approximate
}

func isNatural(e sqlir.Expr) bool {
	n, ok := sqlir.IntegerValue(e)
	return ok && n >= 0
}

// UnifyColumns is [Dialect.Unify] for the two sides of a set operation, each of which must have its type on its own.
func (d *Dialect) UnifyColumns(x, y sqlir.Expr) (sqlir.Expr, sqlir.Expr) {
	if HeldAlike(x, y) {
		return x, y
	}
	return d.Unify(d.standalone(x), d.standalone(y))
}

// UnifyKeys is [Dialect.UnifyColumns] for a set operation that compares its rows.
// Text that has a collation on neither side would be compared by that of the connection.
func (d *Dialect) UnifyKeys(x, y sqlir.Expr) (sqlir.Expr, sqlir.Expr) {
	x, y = d.UnifyColumns(x, y)
	if !x.Is(sqlir.Collated) && !y.Is(sqlir.Collated) && d.Conflates(x) {
		return d.Key(x), y
	}
	return x, y
}

// standalone returns e as a plain value whose type is known.
func (d *Dialect) standalone(e sqlir.Expr) sqlir.Expr {
	if mixed := storageOf(e).mixed; mixed != "" {
		return d.fill(strict(mixed), sqlir.Type{Kind: e.Kind()}, e)
	}
	return d.Plain(e)
}

// beside returns e as it must be sent to stand beside other, if Go supplies it.
func (d *Dialect) beside(e, other sqlir.Expr) sqlir.Expr {
	value := sqlir.GoValue(e)
	s := storageOf(other)
	switch {
	case value == nil && isChoiceOfValuers(e) && !isChoiceOfValuers(other):
		return mapBranches(e, func(branch sqlir.Expr) sqlir.Expr { return d.typedBeside(branch, other) })
	case value == nil:
		return e
	case s.mixed != "" || s.recodes || other.Kind() == sqlir.KindCustom && other.Type().Storage != nil: // these have no plain form to meet it in
		return d.typed(d.Supply(value, other.Type()), s)
	case s.reader == "RawJSON" && s.lookUp == byInference: // the column may be bytes, text or JSON
		return d.Supply(value, other.Type())
	case s.sorts && d.Values.unordered[other.Kind()] != "" && isZeroValue(value): // nor has this, and it holds a zero exactly
		return d.Supply(value, other.Type())
	case e.Kind() == sqlir.KindCustom:
		return d.param(value, sqlir.Type{Kind: other.Kind()}, encoding{})
	}
	return d.BesideUnsigned(e, other)
}

// typedBeside is beside for a branch of a CASE, from which an engine would infer no type.
func (d *Dialect) typedBeside(branch, other sqlir.Expr) sqlir.Expr {
	branch = d.beside(branch, other)
	if other.Kind() == sqlir.KindCustom && storageOf(other).cast == "" {
		return d.typedAs(branch, other)
	}
	return branch
}

// isChoiceOfValuers reports whether e chooses among Valuers that Go supplies, and so has no SQL type yet.
func isChoiceOfValuers(e sqlir.Expr) bool {
	_, isCase := e.(*sqlir.CaseExpr)
	return isCase && e.Type() == sqlir.Type{Kind: sqlir.KindCustom}
}

func isZeroValue(value tree.Expr) bool {
	_, isZero := value.(*tree.Zero)
	return isZero
}

// BesideUnsigned returns e so that it too may be above math.MaxInt64, if other may and Go supplies e.
func (d *Dialect) BesideUnsigned(e, other sqlir.Expr) sqlir.Expr {
	param, isParam := e.(*sqlir.Param)
	if !isParam || !IsUnsigned(other) || !isUint64(mapping.Payload(param.Go.Info().Type)) {
		return e
	}
	digits := sqlir.Bare(d.param(param.Go, sqlir.Int, asDigits))
	return sqlir.WithTraits(d.fill(strict(storageOf(other).cast), d.Plain(other).Type(), digits), sqlir.Wide)
}

func (d *Dialect) unifyPlain(x, y sqlir.Expr) (sqlir.Expr, sqlir.Expr) {
	switch {
	case x.Kind() == sqlir.KindText && y.Kind() == sqlir.KindText:
		both := d.OneCollation([]sqlir.Expr{x, y})
		if both[0].Type().Storage == nil {
			return sqlir.WithType(both[0], both[1].Type()), both[1]
		}
		return both[0], both[1]
	case x.Kind() == sqlir.KindBytes || y.Kind() == sqlir.KindBytes:
		return d.Bytes(x), d.Bytes(y)
	case storageOf(x).name != storageOf(y).name:
		x = sqlir.WithType(d.standalone(x), sqlir.Type{Kind: x.Kind()})
		y = sqlir.WithType(d.standalone(y), sqlir.Type{Kind: y.Kind()})
	}
	if x.Kind() != y.Kind() && x.Kind().IsTime() { // an instant is a valid stored time too
		return sqlir.WithKind(x, sqlir.KindTime), sqlir.WithKind(y, sqlir.KindTime)
	}
	return x, sqlir.WithKind(y, x.Kind())
}

// OneCollation returns plain values so that no two have different collations, which the engines refuse to mix.
func (d *Dialect) OneCollation(values []sqlir.Expr) []sqlir.Expr {
	differs := func(a, b sqlir.Expr) bool {
		return storageOf(a).collation != "" && storageOf(b).collation != "" && storageOf(a).collation != storageOf(b).collation
	}
	return sqlir.MapList(values, func(e sqlir.Expr) sqlir.Expr {
		if slices.ContainsFunc(values, func(other sqlir.Expr) bool { return differs(e, other) }) {
			return d.Apply(ExactOrder, exactText.typ(), e)
		}
		return e
	})
}

// Comparable returns x and y in forms that op compares as Go does.
func (d *Dialect) Comparable(x sqlir.Expr, op sqlir.CompareOp, y sqlir.Expr) (sqlir.Expr, sqlir.Expr) {
	if s := storageOf(x); HeldAlike(x, y) && s.equates && (s.sorts || isEquality(op)) {
		return x, y
	}
	x = d.Plain(d.beside(x, y))
	y = d.Plain(d.beside(y, x))
	if x.Kind().IsTime() {
		x = d.plainKey(x)
		y = d.plainKey(y)
	}
	x, y = d.unifyPlain(x, y)
	switch {
	case x.Kind() != sqlir.KindText || x.Is(sqlir.Collated) || y.Is(sqlir.Collated):
		return x, y
	case op == sqlir.Equals:
		return d.Apply(ExactEquality, sqlir.Text, x), y
	}
	return d.plainKey(x), y
}

func isEquality(op sqlir.CompareOp) bool { return op == sqlir.Equals || op == sqlir.Differs }

// KeepsUniqueness reports whether a unique index on column leaves at most one row in which it equals other.
// It may not, if other brings a looser collation to the comparison.
func KeepsUniqueness(column, other sqlir.Expr) bool {
	return !other.Is(sqlir.Collated) || HeldAlike(column, other)
}

// Conflates reports whether e is text of which the engine may take two spellings for one value.
func (d *Dialect) Conflates(e sqlir.Expr) bool {
	if e.Kind() != sqlir.KindText {
		return false
	}
	s := storageOf(e)
	if isKnown := s.binary || s.collation != "" || s.loose; isKnown && e.Is(sqlir.Collated) {
		return !s.binary && !s.equalsByBytes
	}
	isExactByDefault := ExactEquality.spellingIn(d.forms()).stance == needsNothing
	return !isExactByDefault
}

// prefixTest returns the operands of cond if it is strings.HasPrefix(column, constant), and else nils.
func (d *Dialect) prefixTest(cond sqlir.Expr) (column, prefix sqlir.Expr) {
	call := d.asCall(cond, HasPrefix)
	if call == nil {
		return nil, nil
	}
	column = d.textUnderBytes(call.Args[0])
	prefix = d.textUnderBytes(call.Args[1])
	areText := column.Kind() == sqlir.KindText && prefix.Kind() == sqlir.KindText
	if !areText || !sqlir.IsTableColumn(column) || !sqlir.IsConstant(prefix) {
		return nil, nil
	}
	return column, prefix
}

// textUnderBytes returns x if e is the bytes of x, and else e.
func (d *Dialect) textUnderBytes(e sqlir.Expr) sqlir.Expr {
	call := d.asCall(e, ToBytes)
	if call == nil {
		return e
	}
	if inner, ok := call.Args[0].(*sqlir.Call); ok && len(inner.Args) > 0 && isFormOf(inner, storageOf(inner.Args[0]).utf8) {
		return inner.Args[0]
	}
	return call.Args[0]
}
