package dialect

import "github.com/linqvet/linqvet/translate/internal/sqlir"

// Key returns e in the form in which it sorts and groups as in Go.
func (d *Dialect) Key(e sqlir.Expr) sqlir.Expr {
	switch {
	case sqlir.IsNullLiteral(e):
		return e
	case e.Kind() == sqlir.KindTime:
		return sqlir.WithType(d.Apply(ToInstant, sqlir.Instant, e), sqlir.Instant)
	case e.Kind() == sqlir.KindText && !e.Is(sqlir.Collated):
		return sqlir.WithTraits(d.Apply(ExactOrder, sqlir.Text, e), sqlir.Collated)
	}
	return e
}

// Unify returns two values of one Go type as one SQL type.
func (d *Dialect) Unify(x, y sqlir.Expr) (sqlir.Expr, sqlir.Expr) {
	switch {
	case x.Kind() == y.Kind():
		return x, y
	case x.Kind() == sqlir.KindBytes || y.Kind() == sqlir.KindBytes:
		return d.Bytes(x), d.Bytes(y)
	}
	// One is a stored time and the other an instant, which is a valid stored time too.
	return sqlir.WithType(x, sqlir.Time), sqlir.WithType(y, sqlir.Time)
}

// Comparable returns x and y in forms that op compares as Go does.
func (d *Dialect) Comparable(x sqlir.Expr, op sqlir.CompareOp, y sqlir.Expr) (sqlir.Expr, sqlir.Expr) {
	switch {
	case x.Kind().IsTime():
		return d.Key(x), d.Key(y)
	case x.Kind() != sqlir.KindText || y.Kind() != sqlir.KindText:
		return d.Unify(x, y)
	case x.Is(sqlir.Collated) || y.Is(sqlir.Collated):
		return x, y
	case op == sqlir.Equals:
		return d.Apply(ExactEquality, sqlir.Text, x), y
	}
	return d.Key(x), y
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
	if call := d.asCall(e, ToBytes); call != nil {
		return call.Args[0]
	}
	return e
}
