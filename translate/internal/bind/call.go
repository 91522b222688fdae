package bind

import (
	"go/constant"
	"slices"
	"time"

	"github.com/linqvet/linqvet/internal/base/finding"
	"github.com/linqvet/linqvet/translate/internal/dialect"
	"github.com/linqvet/linqvet/translate/internal/sqlir"
	"github.com/linqvet/linqvet/translate/internal/trees"
	"github.com/linqvet/linqvet/translate/tree"
)

func (b *binder) call(e *tree.Call, env *env) value {
	name := tree.Callee(e)
	if name == linqOf || isUserSelect(e) {
		return &subquery{t: e.Type, expr: e, env: env}
	}
	parts := b.parts(e, env) // the function, and then its arguments
	f, isDeclared := e.Fun.(*tree.Func)
	row := dialect.FunctionNamed(name)
	switch {
	case !isDeclared:
		return b.unsupported(e, parts)
	case f.Def != nil && f.Def.SQL != nil:
		return b.userFunction(e, f, parts)
	case trees.OpOf(e) == trees.Now:
		return &scalar{t: e.Type, sql: b.Dialect.Apply(dialect.Now, sqlir.Instant)}
	case name == "slices.Contains":
		return b.sliceContains(e, parts)
	case name == withKey || name == withoutKey:
		return b.editedMap(e, parts)
	case row != nil:
		return b.tableFunction(e, parts)
	case (name == containsFunc || name == findFunc || name == sumFunc) && isReduced(e.Args[1]):
		return b.overSlice(e, parts, env)
	}
	if v := b.frameCall(e, parts); v != nil {
		return v
	}
	if v := b.timeCall(e, parts); v != nil {
		return v
	}
	if v := b.textCall(e, parts); v != nil {
		return v
	}
	c := b.inGo(e, parts)
	c.why.Addf(f.Origin, finding.Call, "cannot translate a call of %s: it has no SQL; "+
		"give it some with //linq:sql on a function of your own, or call it in the last projection", calleeName(f))
	return c
}

func isUserSelect(e *tree.Call) bool { return e.Type.IsQuery() && trees.HasSQL(e.Fun) }

func isReduced(f tree.Expr) bool {
	lambda, ok := f.(*tree.Lambda)
	return ok && lambda.Value != nil
}

// tableFunction binds a call of a function that has a row with SQL in the table of functions.
func (b *binder) tableFunction(e *tree.Call, parts []value) value {
	row := dialect.FunctionNamed(tree.Callee(e))
	result := b.lift(e, parts, exactUnless(row.Inexact), func() sqlir.Expr { return b.function(row, e, parts[1:]) })
	if row.Name == dialect.TimeAdd || row.Name == dialect.AddDate {
		return withZone(result, fixedZoneOf(parts[1]))
	}
	return result
}

func calleeName(f *tree.Func) string {
	if f.Recv != nil {
		return f.Name
	}
	return f.Pkg.Name + "." + f.Name
}

func isBytes(e sqlir.Expr) bool { return e.Kind() == sqlir.KindBytes }

// function applies a row of the table of functions.
func (b *binder) function(row *dialect.Function, e tree.Expr, values []value) sqlir.Expr {
	switch {
	case row.Operator != 0:
		return b.compare(b.comparand(values[0], e), row.Operator, b.comparand(values[1], e), e)
	case row.ThreeWay:
		return b.threeWay(b.comparand(values[0], e), b.comparand(values[1], e), e)
	case row.Name == dialect.UTC: // every time is read in UTC, so it can stay as it is held
		return inUTC(b.comparand(values[0], e))
	}
	args := make([]sqlir.Expr, len(values))
	for i, v := range values {
		args[i] = b.operand(v, e)
	}
	if row.Clock {
		args[0] = b.clockOf(values[0], e)
	}
	if len(args) == 2 {
		args[0] = b.Dialect.BesideUnsigned(args[0], args[1])
		args[1] = b.Dialect.BesideUnsigned(args[1], args[0])
	}
	notes := row.Notes
	if row.Compares {
		notes |= dialect.ComparisonNotes(args[0], sqlir.Less, args[1])
		args[0], args[1] = b.Dialect.Comparable(args[0], sqlir.Less, args[1])
	}
	op, args := simplest(row.Name, values, args)
	if op == dialect.AddSeconds || row.Name == dialect.TimeSub && sqlir.GoValue(args[0]) == nil && sqlir.GoValue(args[1]) == nil {
		notes &^= sqlir.NotePrecision
	}
	if !b.Dialect.Supports(op) {
		b.reportf(e, finding.Dialect,
			"%s has no function for %s; call it in the last projection, or map a function of your own with //linq:sql", b.Dialect.Name, row.Name)
		return sqlir.Null(dialect.TypeOf(e.Info().Type))
	}
	if row.Runes && !b.Dialect.HasBytesForm(op) {
		args = sqlir.MapList(args, func(arg sqlir.Expr) sqlir.Expr { return b.characters(arg, row, e) })
	}
	result := b.applyToStrings(op, e.Info().Type, args...)
	if row.Name == dialect.AddDate {
		result = b.instantOf(result, fixedZoneOf(values[0]), e)
	}
	if result.Kind() == sqlir.KindDecimal {
		var why string
		result, why = b.Dialect.WithScale(row.Name, result, args)
		if why != "" {
			b.reportf(e, finding.Dialect, "%s would round here: %s", b.Dialect.Name, why)
		}
	}
	return sqlir.WithNotes(sqlir.WithTraits(result, row.Traits), notes)
}

// characters returns an argument of a function that reads characters, as text if it is held as bytes.
func (b *binder) characters(arg sqlir.Expr, row *dialect.Function, at place) sqlir.Expr {
	if !isBytes(arg) {
		return arg
	}
	if changesCase := row.Notes&sqlir.NoteCase != 0; changesCase { // Go's result has no stray bytes either
		return b.Dialect.Apply(dialect.Repair, sqlir.Text, arg)
	}
	b.reportf(at, finding.Dialect,
		"%s cannot apply %s to a string that slicing may have cut inside a character, or whose column is binary; "+
			"apply it before slicing, or in the last projection", b.Dialect.Name, row.Name)
	return arg
}

// simplest returns the operation for a call of f, and its arguments. With certain constants there is a simpler one than f itself.
func simplest(f dialect.Func, values []value, args []sqlir.Expr) (dialect.Operation, []sqlir.Expr) {
	if len(values) < 2 || constantOf(values[1]) == nil {
		return f, args
	}
	second := constantOf(values[1])
	switch f {
	case dialect.ReplaceAll:
		if constant.StringVal(second) != "" {
			return dialect.Replace, args
		}
	case dialect.TimeAdd:
		nanos, _ := constant.Int64Val(constant.ToInt(second))
		if duration := time.Duration(nanos); duration%time.Second == 0 {
			return dialect.AddSeconds, []sqlir.Expr{args[0], sqlir.Integer(int64(duration / time.Second))}
		}
	case dialect.AddDate:
		if isZeroLiteral(args[1]) && isZeroLiteral(args[2]) {
			return dialect.AddDays, []sqlir.Expr{args[0], args[3]}
		}
	}
	return f, args
}

func isZeroLiteral(e sqlir.Expr) bool {
	n, ok := sqlir.IntegerValue(e)
	return ok && n == 0
}

// applyToStrings applies an operation that gives a value of Go type t. If any
// argument is bytes, all strings become bytes, and so does a string result.
func (b *binder) applyToStrings(op dialect.Operation, t *tree.Type, args ...sqlir.Expr) sqlir.Expr {
	result := dialect.TypeOf(t)
	if result.Kind == sqlir.KindTime { // a time that is computed is not a stored one
		result = sqlir.Instant
	}
	if !slices.ContainsFunc(args, isBytes) {
		return sqlir.WithKind(b.Dialect.Apply(op, result, b.Dialect.OneCollation(args)...), result.Kind)
	}
	if result.Kind == sqlir.KindText {
		result = sqlir.Bytes
	}
	return b.Dialect.ApplyFor(sqlir.KindBytes, op, result, sqlir.MapList(args, b.Dialect.Bytes)...)
}
