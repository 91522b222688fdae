package dialect

import (
	"fmt"
	"slices"

	"github.com/linqvet/linqvet/translate/internal/sqlir"
)

// An Operation is an [Op] or a [Func].
type Operation interface {
	spellingIn(*forms) *spelling
}

func (op Op) spellingIn(f *forms) *spelling { return f.ops[op] }

func (name Func) spellingIn(f *forms) *spelling {
	found := f.functions[name]
	if found == nil {
		panic(fmt.Sprintf("the table of functions has no template for %s", name))
	}
	return found
}

// Supports reports whether the engine can do an operation.
func (d *Dialect) Supports(op Operation) bool { return op.spellingIn(d.forms()).stance != cannot }

// HasBytesForm reports whether an operation has a special case for strings that are held as bytes.
func (d *Dialect) HasBytesForm(op Operation) bool {
	return op.spellingIn(d.forms()).byKind[sqlir.KindBytes] != nil
}

// Apply returns an operation on args, which gives a value of type t. It takes no special case.
func (d *Dialect) Apply(op Operation, t sqlir.Type, args ...sqlir.Expr) sqlir.Expr {
	return d.call(op.spellingIn(d.forms()), t, args)
}

// ApplyFor is like [Dialect.Apply], but takes the special case for a kind if there is one.
func (d *Dialect) ApplyFor(kind sqlir.Kind, op Operation, t sqlir.Type, args ...sqlir.Expr) sqlir.Expr {
	return d.call(op.spellingIn(d.forms()).forKind(kind), t, args)
}

// Convert applies a conversion to e.
func (d *Dialect) Convert(conversion Conversion, e sqlir.Expr) sqlir.Expr {
	return d.call(d.forms().conversions[conversion].forKind(e.Kind()), e.Type(), []sqlir.Expr{e})
}

// Around returns the text that a conversion puts before and after a value of a
// kind. It is for a conversion whose template has one hole.
func (d *Dialect) Around(conversion Conversion, kind sqlir.Kind) (before, after string) {
	s := d.forms().conversions[conversion].forKind(kind)
	if s.stance == needsNothing {
		return "", ""
	}
	texts := s.mustForm().Texts
	return texts[0], texts[1]
}

// Aggregate returns an aggregate of args, which gives a value of type t.
func (d *Dialect) Aggregate(aggregate Aggregate, t sqlir.Type, args ...sqlir.Expr) sqlir.Expr {
	form := d.forms().aggregates[aggregate].forKind(t.Kind).mustForm()
	return sqlir.NewAggregate(form, t, resultTraits(t, args, args), d.fillHoles(form, args))
}

// HasAggregate reports whether the engine can compute an aggregate.
func (d *Dialect) HasAggregate(aggregate Aggregate) bool {
	return d.forms().aggregates[aggregate].stance != cannot
}

// IsAggregate reports whether e is one of the aggregates, and not a special case of it.
func (d *Dialect) IsAggregate(e sqlir.Expr, wanted ...Aggregate) bool {
	aggregate, ok := e.(*sqlir.Aggregate)
	return ok && slices.ContainsFunc(wanted, func(a Aggregate) bool { return d.forms().aggregates[a].form == aggregate.Form })
}

// Fill returns a form that has no key, such as a user's, applied to args.
func (d *Dialect) Fill(form *sqlir.Form, t sqlir.Type, args ...sqlir.Expr) sqlir.Expr {
	return sqlir.NewCall(form, t, resultTraits(t, args, args), d.fillHoles(form, args))
}

// asCall returns e if it is the operation, and not a special case of it. Otherwise it returns nil.
func (d *Dialect) asCall(e sqlir.Expr, op Operation) *sqlir.Call {
	if call, ok := e.(*sqlir.Call); ok && call.Form == op.spellingIn(d.forms()).form {
		return call
	}
	return nil
}

// OperandOf returns x if e is an operation on x alone, and else nil.
func (d *Dialect) OperandOf(e sqlir.Expr, op Operation) sqlir.Expr {
	if call := d.asCall(e, op); call != nil {
		return call.Args[0]
	}
	return nil
}

func (s *spelling) mustForm() *sqlir.Form {
	if s.form == nil {
		panic(fmt.Sprintf("the dialect has no SQL for %s", s.name))
	}
	return s.form
}

func (d *Dialect) call(s *spelling, t sqlir.Type, args []sqlir.Expr) sqlir.Expr {
	if s.stance == needsNothing {
		return args[0]
	}
	collating := args
	if s.cuts {
		collating = args[:1]
	}
	form := s.mustForm()
	return sqlir.NewCall(form, resultType(t, collating), resultTraits(t, args, collating), d.fillHoles(form, args))
}

// resultType returns t with the storage that a result takes on from its arguments: the
// collation of text, or the type of a time column that is only assumed.
func resultType(t sqlir.Type, args []sqlir.Expr) sqlir.Type {
	for _, arg := range args {
		s := storageOf(arg)
		bothText := t.Kind == sqlir.KindText && arg.Kind() == sqlir.KindText && s.plain == ""
		bothTimes := t.Kind.IsTime() && s.mixed != ""
		if t.Storage == nil && (bothText || bothTimes) {
			t.Storage = arg.Type().Storage
		}
	}
	return t
}

// fill applies a template of a storage, which has no key.
func (d *Dialect) fill(t template, result sqlir.Type, args ...sqlir.Expr) sqlir.Expr {
	if t.sql == unchanged.sql {
		return sqlir.WithType(args[0], result)
	}
	return d.Fill(sharedForm(t), result, args...)
}

// resultTraits returns the traits that a result of type t takes from args. Text
// takes its collation only from those of them that are collating.
func resultTraits(t sqlir.Type, args, collating []sqlir.Expr) sqlir.Traits {
	traits := sqlir.TraitsOf(args...)
	switch {
	case t.Kind == sqlir.KindText:
		return traits&sqlir.Nullable | sqlir.TraitsOf(collating...)&sqlir.Collated
	case t.Kind.IsNumber():
		return traits & (sqlir.Nullable | sqlir.NaN)
	case t.Kind.IsTime():
		return traits & (sqlir.Nullable | sqlir.Zoned | sqlir.Moved)
	}
	return traits & sqlir.Nullable
}

// fillHoles returns what stands in each hole of a form.
func (d *Dialect) fillHoles(form *sqlir.Form, args []sqlir.Expr) []sqlir.Expr {
	filled := make([]sqlir.Expr, len(form.Holes))
	for i, hole := range form.Holes {
		filled[i] = d.wrap(hole.Via, args[hole.Arg])
	}
	return filled
}

func (d *Dialect) wrap(wrapper string, e sqlir.Expr) sqlir.Expr {
	switch wrapper {
	case "":
		return e
	case bytesWrapper:
		return d.Bytes(e)
	case wideWrapper:
		return d.Wide(e)
	case utf8Wrapper:
		return d.inUTF8(e)
	}
	return d.call(d.forms().wrappers[wrapper], e.Type(), []sqlir.Expr{e})
}

// Bytes returns the bytes of e if it is text, and else e.
func (d *Dialect) Bytes(e sqlir.Expr) sqlir.Expr {
	switch {
	case e.Kind() != sqlir.KindText:
		return e
	case sqlir.IsNullLiteral(e):
		return sqlir.Null(sqlir.Bytes)
	}
	return d.Apply(ToBytes, sqlir.Bytes, d.inUTF8(e))
}

// inUTF8 converts text whose character set is not known.
func (d *Dialect) inUTF8(e sqlir.Expr) sqlir.Expr {
	if template := storageOf(e).utf8; template != "" {
		return d.fill(strict(template), sqlir.Text, e)
	}
	return e
}

// Wide returns a number as 64 bits, whatever the type of its column.
func (d *Dialect) Wide(e sqlir.Expr) sqlir.Expr {
	if e.Is(sqlir.Wide) {
		return e
	}
	return sqlir.WithTraits(d.Convert(widen, e), sqlir.Wide)
}
