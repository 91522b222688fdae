package sqlir

// A CompareOp is an operator that compares two values.
type CompareOp uint8

// The comparisons. The zero value is none of them.
const (
	Equals CompareOp = iota + 1
	Differs
	Less
	AtMost
	Greater
	AtLeast
)

var comparisons = [...]struct {
	sql                string
	opposite, mirrored CompareOp
}{
	Equals:  {sql: "=", opposite: Differs, mirrored: Equals},
	Differs: {sql: "<>", opposite: Equals, mirrored: Differs},
	Less:    {sql: "<", opposite: AtLeast, mirrored: Greater},
	AtMost:  {sql: "<=", opposite: Greater, mirrored: AtLeast},
	Greater: {sql: ">", opposite: AtMost, mirrored: Less},
	AtLeast: {sql: ">=", opposite: Less, mirrored: AtMost},
}

func (op CompareOp) String() string { return comparisons[op].sql }

// Opposite returns the operator that holds where op is false.
func (op CompareOp) Opposite() CompareOp { return comparisons[op].opposite }

// Mirrored returns the operator that means the same with the operands swapped.
func (op CompareOp) Mirrored() CompareOp { return comparisons[op].mirrored }

// An ArithOp is an arithmetic operator that all engines spell alike.
type ArithOp uint8

// The arithmetic operators. Division differs between engines, and so is a form.
const (
	Plus ArithOp = iota
	Minus
	Times
)

func (op ArithOp) String() string { return [...]string{Plus: "+", Minus: "-", Times: "*"}[op] }

// A SetOperator combines the rows of several SELECTs.
type SetOperator uint8

// The set operators. All but UnionAll remove duplicates.
const (
	UnionAll SetOperator = iota
	Union
	Intersect
	Except

	// Recursion is a Union of a seed and of steps, each of which reads the rows that are [Reached].
	Recursion
)

func (op SetOperator) String() string {
	return [...]string{UnionAll: "UNION ALL", Union: "UNION", Intersect: "INTERSECT", Except: "EXCEPT", Recursion: "UNION"}[op]
}

// A JoinKind says how a source is joined to those before it.
type JoinKind uint8

// The joins. The first source of a SELECT counts as an inner join.
const (
	InnerJoin JoinKind = iota
	LeftJoin
)

// A Prec says how tightly an expression binds. A greater one binds more tightly.
type Prec uint8

// The levels. Those that engines rank differently are merged into PrecOther.
const (
	PrecNone Prec = iota
	PrecOr
	PrecAnd
	PrecNot
	PrecCompare
	PrecOther // any other operator
	PrecAdd
	PrecMul
	PrecUnary
	PrecAtom
)
