package sqlir

import (
	"slices"

	"github.com/linqvet/linqvet/translate/tree"
)

// An Expr is a SQL expression: a pointer to one of the structs of this file.
type Expr interface {
	// Type returns the SQL type of the value.
	Type() Type
	// Kind is short for Type().Kind.
	Kind() Kind
	// Traits returns the facts about the value.
	Traits() Traits
	// Is reports whether the value has any of the traits.
	Is(Traits) bool
	// Has reports whether the expression has any of the parts, outside its subqueries.
	Has(Parts) bool
	// Size returns the number of nodes, outside subqueries.
	Size() int
	// Notes returns how this node, apart from its operands, may differ from the Go.
	Notes() Notes
	// Origins returns the Go expressions that it stands for, if the binder was asked to record them.
	Origins() []tree.Origin

	info() *meta
}

// meta is what every expression has.
type meta struct {
	typ     Type
	traits  Traits
	parts   Parts
	notes   Notes
	size    int32
	origins []tree.Origin
}

func (m *meta) Type() Type             { return m.typ }
func (m *meta) Kind() Kind             { return m.typ.Kind }
func (m *meta) Traits() Traits         { return m.traits }
func (m *meta) Is(t Traits) bool       { return m.traits&t != 0 }
func (m *meta) Has(p Parts) bool       { return m.parts&p != 0 }
func (m *meta) Size() int              { return int(m.size) }
func (m *meta) Notes() Notes           { return m.notes }
func (m *meta) Origins() []tree.Origin { return m.origins }
func (m *meta) info() *meta            { return m }

// The expressions that have no operands.
type (
	// A Ref is a column of a source.
	Ref struct {
		meta
		Alias  *Alias
		Column *Column
	}
	// A Position is a column of a [SetOp], in the ORDER BY of that operation.
	Position struct {
		meta
		Index int // from 0
	}
	// A Literal is a constant.
	Literal struct {
		meta
		SQL string
		Go  tree.Expr // the user's constant, if it is one; a column may need that in another form
	}
	// A Param is a value that Go supplies.
	Param struct {
		meta
		Go       tree.Expr // as the user would know it
		Encoded  tree.Expr // as the driver gets it
		Encoding string    // tells apart the ways in which one value is encoded
		Bare     bool      // it has no cast, and takes its type from where it stands
	}
)

// The operators that all engines spell alike.
type (
	// An ArithExpr is X Op Y.
	ArithExpr struct {
		meta
		Op   ArithOp
		X, Y Expr
	}
	// A NegateExpr is -X.
	NegateExpr struct {
		meta
		X Expr
	}
	// A CompareExpr is X Op Y.
	CompareExpr struct {
		meta
		Op   CompareOp
		X, Y Expr
	}
	// A SameExpr is X = Y, where NULL equals NULL. The dialect spells it.
	SameExpr struct {
		meta
		X, Y Expr
	}
	// A NotExpr is NOT X.
	NotExpr struct {
		meta
		X Expr
	}
	// An AndExpr holds if all its operands do.
	AndExpr struct {
		meta
		Args []Expr
	}
	// An OrExpr holds if any of its operands does.
	OrExpr struct {
		meta
		Args []Expr
	}
	// An IsNullExpr is X IS NULL.
	IsNullExpr struct {
		meta
		X Expr
	}
	// An IsTrueExpr is X IS TRUE, which is false where X is NULL.
	IsTrueExpr struct {
		meta
		X Expr
	}
	// A CaseExpr is the value of the first arm whose test holds.
	CaseExpr struct {
		meta
		Arms []Arm
		Else Expr // nil stands for NULL
	}
	// A CoalesceExpr is X, or Else where X is NULL.
	CoalesceExpr struct {
		meta
		X, Else Expr
	}
	// An InListExpr is X IN (Values).
	InListExpr struct {
		meta
		X      Expr
		Values []Expr
	}
)

// An Arm is WHEN Test THEN Value.
type Arm struct{ Test, Value Expr }

// The expressions that fill a [Form]. Each has one of Args for each hole.
type (
	// A Call is a function or an operator on one row.
	Call struct {
		meta
		Form *Form
		Args []Expr
	}
	// An Aggregate is a function of the rows of a group.
	Aggregate struct {
		meta
		Form *Form
		Args []Expr
	}
	// A Window is a function of a row and of the others in its partition.
	Window struct {
		meta
		Form      *Form
		Args      []Expr
		Partition []Expr
		Order     []Key
		Bounds    []Expr // none, or how many rows it sees before the current one and after it
	}
)

// The pieces that stand only in the hole of a form, and have no value of their own.
type (
	// An ArgList is several expressions between commas.
	ArgList struct {
		meta
		Args []Expr
	}
	// An ArgOrder is the ORDER BY inside an aggregate.
	ArgOrder struct {
		meta
		Order []Key
	}
)

// The subqueries.
type (
	// A ScalarExpr is the one column of the one row of Query, or NULL if there is no row.
	ScalarExpr struct {
		meta
		Query *Select
	}
	// An ExistsExpr holds if Query has a row.
	ExistsExpr struct {
		meta
		Query *Select
	}
	// An InExpr holds if X is among the values of the one column of Query.
	InExpr struct {
		meta
		X     Expr
		Query *Select
	}
)

// The dynamic expressions.
type (
	// A WhenExpr is a condition, or a count of rows, that applies only if Guard holds.
	WhenExpr struct {
		meta
		Guard tree.Guard
		X     Expr
	}
	// An EachExpr holds if all of Args do, for each round of Loop.
	EachExpr struct {
		meta
		Loop *tree.Loop
		Args []Expr
	}
	// A ChooseExpr is the first of Variants whose guard holds.
	ChooseExpr struct {
		meta
		Guards   []tree.Guard
		Variants []Expr
	}
)

// A Branch identifies a part of a statement that only some runs have: the body
// of a WhenExpr, a variant of a ChooseExpr, or a sort key with a guard.
type Branch struct {
	Guard tree.Guard
	Body  Expr
}

// WithTraits returns e with further traits.
func WithTraits(e Expr, traits Traits) Expr { return WithOnlyTraits(e, e.Traits()|traits) }

// WithOnlyTraits returns e with these traits and no others.
func WithOnlyTraits(e Expr, traits Traits) Expr {
	if e.Traits() == traits {
		return e
	}
	out := shallowCopy(e)
	out.info().traits = traits
	return out
}

// WithNotes returns e with further notes.
func WithNotes(e Expr, notes Notes) Expr {
	if e.Notes()&notes == notes {
		return e
	}
	switch e.(type) {
	case *AndExpr, *OrExpr: // these are taken apart and merged, and only their terms last
		return MapOperands(e, func(term Expr) Expr { return WithNotes(term, notes) })
	}
	out := shallowCopy(e)
	out.info().notes |= notes
	return out
}

// WithoutNotes returns e without some notes, at any depth.
func WithoutNotes(e Expr, notes Notes) Expr {
	out := shallowCopy(MapOperands(e, func(operand Expr) Expr { return WithoutNotes(operand, notes) }))
	out.info().notes &^= notes
	return out
}

// WithOrigins returns e, standing for further Go expressions.
func WithOrigins(e Expr, origins ...tree.Origin) Expr {
	if len(origins) == 0 {
		return e
	}
	out := shallowCopy(e)
	out.info().origins = slices.Concat(e.Origins(), origins)
	return out
}

// Replacing returns fresh as the replacement of old: with the origins of old, and
// with every note that is in it. A rewrite that builds an expression ends with this.
func Replacing(old, fresh Expr) Expr {
	return WithOrigins(WithNotes(fresh, NotesIn(old)), old.Origins()...)
}

// NotesIn returns the notes of e and of its operands, at any depth.
func NotesIn(e Expr) Notes {
	var notes Notes
	Inspect(e, func(e Expr) bool {
		notes |= e.Notes()
		return true
	})
	return notes
}

// WithKind returns the same SQL as e, with the same storage, taken for a value of another kind.
func WithKind(e Expr, kind Kind) Expr {
	return WithType(e, Type{Kind: kind, Storage: e.Type().Storage})
}

// WithType returns the same SQL as e, taken for a value of another type.
func WithType(e Expr, t Type) Expr {
	if e.Type() == t {
		return e
	}
	out := shallowCopy(e)
	out.info().typ = t
	return out
}
