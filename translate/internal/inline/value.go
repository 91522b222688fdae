package inline

import (
	"slices"

	"github.com/linqvet/linqvet/translate/tree"
)

// A value is what the inliner knows of an expression. It is one of the types in
// this file, or in another whose name starts with value_. All but code are pointers,
// and two values are == if they come from one evaluation.
type value interface{ meta() tree.Meta }

// header is the type and origin of a value.
type header struct{ info tree.Meta }

func (h *header) meta() tree.Meta { return h.info }

func typeOf(v value) *tree.Type    { return v.meta().Type }
func originOf(v value) tree.Origin { return v.meta().Origin }

// code is plain Go, with nothing static left in it.
type code struct{ expr tree.Expr }

func (c code) meta() tree.Meta { return *c.expr.Info() }

func zero(meta tree.Meta) code { return code{&tree.Zero{Meta: meta}} }

// exprAs returns the node of v, if v is code whose node has the type N.
func exprAs[N tree.Expr](v value) (node N, ok bool) {
	if c, isCode := v.(code); isCode {
		node, ok = c.expr.(N)
	}
	return node, ok
}

func isZero(v value) bool {
	_, ok := exprAs[*tree.Zero](v)
	return ok
}

// A database is the schema parameter of a query function, or a schema that is embedded in it.
type database struct {
	header
	outer *tree.Schema // of the struct that it is embedded in, or nil
}

// A function is a declared function, or a method that takes its receiver as an argument.
type function struct{ node *tree.Func }

func (f *function) meta() tree.Meta { return f.node.Meta }

// A method is a method that is bound to its receiver.
type method struct {
	header
	node     *tree.Func
	receiver value
}

// A closure is a function literal, with the frame that it was made in.
type closure struct {
	header
	lambda *tree.Lambda
	frame  *frame
	frozen map[*slot]value // the varying variables that it captured, as it found them
	lets   lets            // the local values of the row code that made it
	copied bool            // it has been written out as Go
}

// A conversion is a static function that is converted to another func type.
type conversion struct {
	header
	function value
	implicit bool
}

// A literal is a struct, or a list with all its elements written out, that has a static value in it.
type literal struct {
	header
	fields []int // of a struct: which field each element sets
	elems  []value
	// owner is the first variable that held this slice. Go may change a slice that it
	// gets hold of, and the inliner then has to give up on following that variable.
	owner *tree.Var

	global tree.Expr // the package-level variable that holds it, which nothing changes; or nil
}

// A holderAddress is a pointer to a holder: a struct literal with a schema or query in it, such as a repository.
type holderAddress struct {
	header
	holder *literal
}

// A choice is one of several functions or queries. The guards tell at run time which.
type choice struct {
	header
	usage
	guards     []tree.Guard
	variants   []value
	onDatabase bool // it is a query of host code, and some variant draws on the database
}

// results are the several values of an inlined call, or none. Whoever gets them takes them apart at once.
type results struct {
	header
	values []value // in host code
	packed value   // in row code, where one expression has to give them all: a struct
}

// isStatic reports whether the inliner knows more of v than plain Go says.
func isStatic(v value) bool {
	switch v.(type) {
	case nil, code, *results:
		return false
	case *operation, *subquery:
		return typeOf(v).IsQuery() // a query that has ended gives a plain value
	}
	return true
}

// isStaticType reports whether the inliner follows all the variables of type t.
func isStaticType(t *tree.Type) bool { return t.IsQuery() || t.Kind == tree.KindFunc }

func hasStaticResult(signature *tree.Type) bool {
	return slices.ContainsFunc(signature.Results, isStaticType)
}

// HoldsFunc reports whether t is a function, or has one as an element or field.
func HoldsFunc(t *tree.Type) bool {
	switch t.Kind {
	case tree.KindSlice:
		return t.Elem.Kind == tree.KindFunc
	case tree.KindStruct:
		return slices.ContainsFunc(t.Fields, func(f tree.StructField) bool { return f.Type.Kind == tree.KindFunc })
	}
	return t.Kind == tree.KindFunc
}

// LeadsToFunc is like HoldsFunc, but also looks behind a pointer, and into the slices and maps of a struct.
func LeadsToFunc(t *tree.Type) bool {
	if t.Kind == tree.KindPointer {
		t = t.Elem
	}
	holds := func(t *tree.Type) bool { return HoldsFunc(t) || t.Elem != nil && HoldsFunc(t.Elem) }
	return holds(t) || slices.ContainsFunc(t.Fields, func(f tree.StructField) bool { return holds(f.Type) })
}

// schemaOf returns the schema that t is or points to, or nil.
func schemaOf(t *tree.Type) *tree.Schema {
	if t.Kind == tree.KindPointer {
		t = t.Elem
	}
	return t.Schema
}

// isList reports whether a literal of type t, with these keys and this many
// elements, is a slice or array that has all its elements written out in order.
func isList(t *tree.Type, keys []tree.Expr, length int) bool {
	return keys == nil && (t.Kind == tree.KindSlice || t.Kind == tree.KindArray && t.Len == int64(length))
}

// composite returns the value of shape, a composite literal, with the given elements.
func (in *inliner) composite(shape tree.Composite, elems []value) value {
	canBeStatic := shape.Type.Kind == tree.KindStruct || isList(shape.Type, shape.Keys, len(elems))
	if canBeStatic && slices.ContainsFunc(elems, isStatic) {
		return &literal{header: header{shape.Meta}, fields: shape.Fields, elems: elems}
	}
	if d := in.dictionaryOf(shape, elems); d != nil {
		return d
	}
	shape.Elems = in.allAsGo(elems)
	return code{&shape}
}

// field returns the value that a struct literal gives to field i.
func (l *literal) field(i int) value {
	if at := slices.Index(l.fields, i); at >= 0 {
		return l.elems[at]
	}
	return zero(tree.Meta{Origin: l.info.Origin, Type: l.info.Type.Fields[i].Type})
}

// partsOf returns the values inside v. Closures and queries have none: what they
// hold is only looked at when they are called or run.
func partsOf(v value) []value {
	switch v := v.(type) {
	case *method:
		return []value{v.receiver}
	case *conversion:
		return []value{v.function}
	case *literal:
		return v.elems
	case *dictionary:
		return v.elems
	case *holderAddress:
		return []value{v.holder}
	case *choice:
		return v.variants
	case *results:
		if v.packed != nil {
			return []value{v.packed}
		}
		return v.values
	}
	return nil
}

// assemble returns the node that stands for v, with part(p) for each value p in it.
// Of a closure, a collection or an object it has only the type, and of the schema it is the zero value.
func assemble(v value, part func(value) tree.Expr) tree.Expr {
	switch v := v.(type) {
	case code:
		return v.expr
	case *database:
		return &tree.Zero{Meta: v.info}
	case *function:
		return v.node
	case *method:
		return &tree.MethodValue{Meta: v.info, Func: v.node, Recv: part(v.receiver)}
	case *closure:
		return &tree.Lambda{Meta: v.info}
	case *conversion:
		return &tree.Convert{Meta: v.info, X: part(v.function), Implicit: v.implicit}
	case *literal:
		return &tree.Composite{Meta: v.info, Fields: v.fields, Elems: mapValues(v.elems, part)}
	case *holderAddress:
		return addressOf(v.info, part(v.holder))
	case *choice:
		return &tree.Choice{Meta: v.info, Guards: v.guards, Variants: mapValues(v.variants, part)}
	case *dictionary:
		return &tree.Composite{Meta: v.info, Keys: v.keys, Elems: mapValues(v.elems, part)}
	case *collection, *object, *objectAddress:
		return &tree.Composite{Meta: v.meta()}
	case *results:
		panic("inline: the results of a call were not taken apart")
	}
	return assembleQuery(v, part)
}

func mapValues(values []value, f func(value) tree.Expr) []tree.Expr {
	if len(values) == 0 {
		return nil
	}
	exprs := make([]tree.Expr, len(values))
	for i, v := range values {
		exprs[i] = f(v)
	}
	return exprs
}
