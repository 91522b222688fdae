package tree

import (
	"go/constant"
	"go/token"
)

// An Origin is the source range of a node. It is empty for code from another
// package.
type Origin struct {
	Pos, End token.Pos
	Via      *Inlining // the call that brought the node here, if any
}

// An Inlining records that a helper's body replaced a call.
type Inlining struct {
	Name    string
	Call    Origin
	Decl    token.Pos
	Library string // if the helper is of another module, its name with that of its package
	Query   bool   // the helper is a query function, and so is checked on its own
}

// Meta is what every expression has.
type Meta struct {
	Origin
	Type *Type
}

// Info returns m. It is how an [Expr] gives its type and origin.
func (m *Meta) Info() *Meta { return m }
func (*Meta) expr()         {}

// An Expr is an expression: a pointer to one of this package's structs that
// embed [Meta].
type Expr interface {
	Info() *Meta
	expr()
}

// A Var is a parameter or local variable.
type Var struct {
	Name     string
	Type     *Type
	Pos      token.Pos
	Assigned bool // it, or a part of it, is assigned after its declaration
	Escapes  bool // its address is taken, or a closure assigns it
	Stands   Expr // of a variable that inlining made, the expression that it holds
	Shared   bool // it is or holds a slice, which is assigned or addressed through it
	Init     Expr // after inlining, the value of a variable that is never assigned again
	Fetched  bool // it takes the result of a Run
}

// A Symbol names a package-level object.
type Symbol struct {
	Pkg  Package
	Name string
}

// A Def is what is known about a declared function.
type Def struct {
	Body       *Lambda // the receiver is its first parameter; nil if it cannot be inlined
	Opaque     string  // why there is no body
	TypeParams []*Type
	SQL        []Template // from //linq:sql
	Query      bool       // //linq:query
	Inline     bool       // //linq:inline
	HasQueries bool       // the body mentions a query
	Broken     bool       // the body has type errors
	Loops      bool       // the body ranges over a slice, and has no use for functions
	Variance   Variance
	Build      string // the build constraint of its file, or ""
}

// A Variance says whether two calls of a function with the same arguments are as good as one.
type Variance uint8

// The variances, from the least to the most.
const (
	Steady           Variance = iota
	ReadsClock                // it calls an unknown function that looks like time.Now
	CallsUnknown              // it calls an unknown function with arguments, on which alone the result probably depends
	ChangesArguments          // it may write through the pointers that it is given
	MayVary                   // nothing shows that it is steady
)

// A Template is the SQL of a function, with {0}, {1}, … for its arguments.
type Template struct {
	Dialect string // empty for all
	Text    string
}

// The expressions of Go.
type (
	// Const is a constant.
	Const struct {
		Meta
		Value  constant.Value
		Symbol Symbol // set if it was written by name
		Built  Expr   // if another build may give it another value, the Go that computes it
	}
	// Zero is the zero value of its type; nil is one.
	Zero struct{ Meta }
	// Ref is a use of a variable.
	Ref struct {
		Meta
		Var *Var
	}
	// Global is a package-level variable.
	Global struct {
		Meta
		Symbol
		Value   Expr // the function it holds, if nothing can change it
		Changes bool // its own package changes it, or lets other code get hold of what it holds
		Init    Expr // likewise the fixed time zone, or the map or list of functions
	}
	// Func is a declared function or method. A method takes its receiver as
	// its first argument.
	Func struct {
		Meta
		Symbol
		Recv     *Type // nil for a function
		TypeArgs []*Type
		Explicit bool    // the type arguments were written out
		Methods  []*Func // the methods that the constraints ask of TypeArgs
		Def      *Def    // nil if nothing is known
		Variance Variance
		Decl     token.Pos
	}
	// MethodValue is a method bound to its receiver.
	MethodValue struct {
		Meta
		Func *Func
		Recv Expr
	}
	// Field selects a field of a struct. A pointer is first dereferenced by a Unary.
	Field struct {
		Meta
		X        Expr
		Index    int
		Implicit bool // the source does not spell it, as with an embedded field
	}
	// Call calls a function.
	Call struct {
		Meta
		Fun    Expr
		Args   []Expr
		Spread bool // f(xs...)
	}
	// Builtin calls a predeclared function, or one of the Builtin constants.
	// make and new take their type from Meta.
	Builtin struct {
		Meta
		Name   string
		Args   []Expr
		Spread bool
	}
	// Unary is an operator with one operand, & and * among them.
	Unary struct {
		Meta
		Op token.Token
		X  Expr
	}
	// Binary is an operator with two operands.
	Binary struct {
		Meta
		Op   token.Token
		X, Y Expr
	}
	// Convert converts X to its own type.
	Convert struct {
		Meta
		X        Expr
		Implicit bool // by assignment
	}
	// Assert is a type assertion.
	Assert struct {
		Meta
		X  Expr
		To *Type
	}
	// Index is X[Key].
	Index struct {
		Meta
		X, Key Expr
	}
	// Slice is X[Low:High:Max]; absent bounds are nil.
	Slice struct {
		Meta
		X, Low, High, Max Expr
	}
	// Composite is a struct, slice, array or map literal.
	Composite struct {
		Meta
		Elems  []Expr
		Fields []int  // of a struct: which field each element sets
		Keys   []Expr // of the others: nil, or each element's key or nil
		Amends bool   // inlining made it, for a struct one of whose fields is assigned
	}
	// Lambda is a function literal. Inlining reduces those that run on rows to
	// a single Value; the others keep their Body.
	Lambda struct {
		Meta
		Params  []*Var
		Results []*Var // if they are named
		Free    []*Var // the variables that Body captures
		Body    []Stmt
		Value   Expr
	}
)

// The expressions that the stages introduce.
type (
	// Cond is Then if If holds, and Else otherwise.
	Cond struct {
		Meta
		If, Then, Else Expr
	}
	// Let is Body, with Var standing for Value.
	Let struct {
		Meta
		Var         *Var
		Value, Body Expr
	}
	// Opaque is code that can run only in Go, and why.
	Opaque struct {
		Meta
		X            Expr
		Code, Reason string // of the finding, should SQL need the value
	}
	// Table is a database table.
	Table struct {
		Meta
		Namespace string // the database's schema that holds it, or "" for the default
		Name      string
		Schema    *Schema // nil if none is in sight
		Unknown   bool    // stands for a query that comes from elsewhere
	}
	// Choice is one of several variants, chosen at run time.
	Choice struct {
		Meta
		Guards   []Guard // exactly one holds
		Variants []Expr
	}
	// Optional applies an operator only if Guard holds. Otherwise it is the
	// operator's first argument.
	Optional struct {
		Meta
		Guard Guard
		Call  *Call
	}
	// Repeat applies Steps to Source once for each element of a slice that a
	// loop has filled. The first argument of each step is a Zero.
	Repeat struct {
		Meta
		Source Expr
		Loop   *Loop
		Steps  []*Optional
	}
	// Param is a value that needs no row, evaluated in Go once per run. Walks
	// do not enter it.
	Param struct {
		Meta
		ID      int // parameters are evaluated in this order
		Value   Expr
		Guard   Expr // Value is evaluated only if this holds; nil for always
		Recover bool // a test on the row protects Value, so a panic gives zero
		Item    *Var // the element of the Loop that it belongs to, if any
	}
	// Column is a fetched column, in a projector.
	Column struct {
		Meta
		Index  int
		Each   Expr     // for a nested collection, the projector of its rows
		Names  []string // and the names of their cells
		Reader string   // the function of linqrt that reads it, unless its type decides that
	}
)

// The names of the [Builtin] calls that Go itself lacks.
const (
	BuiltinSend  = "send"  // Args[0] <- Args[1]
	BuiltinPack  = "pack"  // the several values of Args[0], as a struct
	BuiltinWhich = "which" // the index of the function Args[0] among the rest; the run fails if it has none
	BuiltinAmong = "among" // the same for an integer
	BuiltinYield = "yield" // the rows of the in-memory query Args[0] are the function's result
	BuiltinValid = "valid" // Args[0], a sql.Null value, is not null
)

// A Guard is a condition that is known before the query runs.
type Guard struct {
	Cond Expr
	Text string // the Go condition, for people
}

// A Loop describes the rounds of a [Repeat].
type Loop struct {
	List Expr // a slice of structs; field 0 is the index of the step to apply
	Item *Var
	Text string // the Go loop, for people
}

// FullName returns f's name as "strings.Index" or "time.Time.Year", with the
// package's whole path.
func (f *Func) FullName() string {
	if f.Recv == nil || f.Pkg.Path == LinqPath && !f.Recv.IsFrame() {
		return f.Pkg.Path + "." + f.Name
	}
	recv := f.Recv
	if recv.Kind == KindPointer && recv.Name == "" {
		recv = recv.Elem
	}
	return f.Pkg.Path + "." + recv.Name + "." + f.Name
}

// Callee returns the full name of the declared function that e calls, or "".
// The operators of linq are named alike as methods and as functions:
// LinqPath + ".Where".
func Callee(e Expr) string {
	if call, ok := e.(*Call); ok {
		if f, ok := call.Fun.(*Func); ok {
			return f.FullName()
		}
	}
	return ""
}

// Name returns the name of the selected field.
func (f *Field) Name() string { return f.X.Info().Type.Fields[f.Index].Name }

// RefTo returns a use of v.
func RefTo(v *Var) *Ref { return &Ref{Meta: Meta{Type: v.Type}, Var: v} }
