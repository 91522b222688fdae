package tree

import "go/token"

// A Stmt is a statement: a pointer to one of this package's structs that embed
// [StmtMeta]. Switches are lowered to chains of [If].
type Stmt interface {
	Where() Origin
	stmt()
}

// StmtMeta is what every statement has.
type StmtMeta struct{ Origin }

// Where returns the statement's origin.
func (m *StmtMeta) Where() Origin { return m.Origin }
func (*StmtMeta) stmt()           {}

// A Label is the identity of a loop or block that a [Branch] leaves.
type Label struct{ Name string }

// A Case is one case of a select statement.
type Case struct {
	Comm []Stmt // one Do or Assign that sends or receives; none for the default
	Body []Stmt
}

// The statements.
type (
	// Declare introduces variables, with no values, one each, or one tuple.
	Declare struct {
		StmtMeta
		Vars   []*Var
		Values []Expr
	}
	// Assign is Targets = Values, or Targets[0] Op= Values[0]. A nil target is _.
	Assign struct {
		StmtMeta
		Op              token.Token // ASSIGN, or the binary operator
		Targets, Values []Expr
	}
	// Do evaluates X for its effect.
	Do struct {
		StmtMeta
		Keyword token.Token // GO or DEFER, if it has one
		X       Expr
	}
	// If is a conditional.
	If struct {
		StmtMeta
		Cond       Expr
		Then, Else []Stmt
	}
	// For is a for statement without range.
	For struct {
		StmtMeta
		Label            *Label
		Init, Post, Body []Stmt
		Cond             Expr
	}
	// Range is a for statement with range. Key and Value are new variables, or nil.
	Range struct {
		StmtMeta
		Label      *Label
		Key, Value *Var
		X          Expr
		Body       []Stmt
	}
	// Block is a list of statements that a Branch can leave.
	Block struct {
		StmtMeta
		Label *Label
		Body  []Stmt
		Frame bool // inlining made it of a function, whose deferred calls are made at its end
	}

	// SelectStmt is a select statement.
	SelectStmt struct {
		StmtMeta
		Cases []Case
	}
	// Branch is break or continue.
	Branch struct {
		StmtMeta
		Keyword token.Token
		Label   *Label
	}
	// Return leaves the function.
	Return struct {
		StmtMeta
		Values []Expr
	}
	// Unsupported is a statement that has no tree, such as goto. Its
	// parts are kept so that the queries in them are checked.
	Unsupported struct {
		StmtMeta
		What string
		Body []Stmt
	}
	// Run is a place where a query goes to the database. Inlining makes these,
	// with the whole query in one expression.
	Run struct {
		StmtMeta
		Query   Expr
		Into    *Var // takes the result; nil if the rows are the function's result, or are only checked
		Refused bool // inlining has a finding about it
		Probe   bool // an editor asked about it
		Yield   bool // the rows are the function's result
		Streams bool // it stands for a call of All, which in memory reads each row only as a loop comes to it
	}
)
