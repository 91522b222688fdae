package dialect

import (
	"github.com/linqvet/linqvet/translate/internal/sqlir"
)

// CanCarry reports whether [Dialect.Carried] knows a type that holds all values like e.
func CanCarry(e sqlir.Expr) bool {
	switch e.Kind() {
	case sqlir.KindCustom, sqlir.KindJSON, sqlir.KindArray, sqlir.KindDocument:
		return false
	}
	return true
}

// Carried returns a column of a recursion's seed, and that of its step, as values of one type. The servers take the
// column's type from the seed alone, and then refuse or cut what does not fit. So the seed gets the widest of its kind.
func (d *Dialect) Carried(seed, step sqlir.Expr) (sqlir.Expr, sqlir.Expr) {
	if IsUnsigned(seed) || IsUnsigned(step) {
		return d.carriedUnsigned(seed, step)
	}
	isPassedOn := sqlir.IsRef(step) && storageOf(step).name == carriedName
	seed = d.comparable(seed)
	if !isPassedOn || seed.Kind() == sqlir.KindBytes {
		step = d.comparable(step)
	}
	if seed.Kind() == sqlir.KindBytes || step.Kind() == sqlir.KindBytes {
		seed = d.Bytes(seed)
		step = d.Bytes(step)
	}
	t := sqlir.Type{Kind: seed.Kind()}
	if t.Kind == sqlir.KindText || t.Kind.IsTime() { // the conversion has a cast of its own
		seed = sqlir.Bare(seed)
	}
	if d.hooks.carried != nil {
		t = d.hooks.carried(t.Kind)
	}
	as := func(conversion Conversion, e sqlir.Expr) sqlir.Expr {
		traits := e.Traits() &^ sqlir.Collated
		if t.Kind.IsNumber() {
			traits |= sqlir.Wide
		}
		return sqlir.WithOnlyTraits(sqlir.WithType(d.Convert(conversion, e), t), traits)
	}
	return as(seedColumn, seed), as(stepColumn, step)
}

// carriedName names the storage of a column of a recursion, on an engine where that has one.
const carriedName = "carried"

// comparable returns e as a plain value that has only one form for each value of Go's.
func (d *Dialect) comparable(e sqlir.Expr) sqlir.Expr {
	e = d.standalone(e)
	if e.Kind().IsTime() {
		return sqlir.WithKind(d.plainKey(e), sqlir.KindInstant)
	}
	return e
}

func (d *Dialect) carriedUnsigned(seed, step sqlir.Expr) (sqlir.Expr, sqlir.Expr) {
	seed = d.Plain(d.BesideUnsigned(seed, step))
	step = d.Plain(d.BesideUnsigned(step, seed))
	t := seed.Type()
	if IsUnsigned(step) {
		t = step.Type()
	}
	return d.Apply(seedUnsigned, t, seed), sqlir.WithType(step, t)
}
