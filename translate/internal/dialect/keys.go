package dialect

import "github.com/linqvet/linqvet/translate/internal/sqlir"

// A definition is what all dialects know of a key.
type definition struct {
	name   string
	shared template // if it is not set, each dialect must give its own
}

// An Op is an operation that the compiler needs, and that is no Go function.
type Op uint8

// The operations. Their arguments are x, y, z and w, in this order.
const (
	Same         Op = iota // x = y, where NULL equals NULL
	SameInFilter           // the same, but it may be NULL for false, so that an index can serve it
	InArray                // x is an element of the array y
	RowAfter               // (x, y) comes after (z, w); refused where the planner finds that range in an OR
	RowBefore              // and before

	ToBytes   // the bytes of the text x
	ToText    // the bytes x as text, to store or to give to a user's SQL
	ToInt     // the float x, cut toward zero
	ToFloat   // the number x as a float
	ToFloat32 // the float x, rounded to 32 bits
	ToSigned  // the integer x, so that arithmetic on it may go below zero
	ToInstant // the stored time x, in a form that compares rightly

	ExactOrder    // the text x, so that it sorts and groups by its bytes
	ExactEquality // the text x, so that it equals only the same bytes
	FetchFloat32  // the 32-bit float x, so that all its digits reach the driver
	fetchTime     // the time x, so that the driver does not put it in a zone of its choice
	opaqueNumber  // the row number x, so that the planner does not take a test of it for a limit
	NoOrder       // a constant for the ORDER BY of a window, if the engine's ranks and LAG need one
	ForgetFrame   // a constant for the end of the ORDER BY of a window, if the engine would else take the frame of a subquery there
	seedUnsigned  // the integer x, so that a recursion's column holds all 64 bits with no sign

	Concat      // x followed by y
	Slice       // z bytes of x, from position y, counted from 1
	SliceRest   // the bytes of x from position y on
	ByteAt      // the byte of x at position y, as a number
	CutBefore   // what precedes the first y in x, or all of x
	CutAfter    // what follows the first y in x, or nothing
	Replace     // x with z for each y, which is not empty
	Substring   // z characters of x, from position y, counted from 1
	TrimBlanks  // x without the blanks at its end
	Repair      // the bytes x as text, with U+FFFD for each byte that is part of no character
	like        // x matches y, which is a pattern as the engine needs it
	likePattern // the pattern x of linq.Like, as the engine needs it

	DivideInt    // x / y, cut toward zero
	Remainder    // x % y
	NullIfZero   // x, or NULL if it is 0
	DivideFloat  // x / y, where y is a literal that is not 0
	DivideAnyhow // x / y, with an infinity or NULL where y is 0
	BitAnd       // x & y
	BitOr        // x | y
	BitXor       // x ^ y
	ShiftLeft    // x << y
	ShiftRight   // x >> y

	Now         // the time at which the statement started
	AddSeconds  // the time x, y seconds later
	AddDays     // the time x, y times 24 hours later
	FromUnix    // the time x seconds after the start of 1970
	StartOfHour // the start of the hour of the time x, in UTC
	StartOfDay
	StartOfMonth
	StartOfYear
	FormatTime // the time x in UTC as text, by the pattern y; see [TimePattern]

	ToUnsigned // the integer x, whose 64 bits have no sign

	// x is a document in these. See document.go.
	pathTo        // what names the key x of the object y, for the operations below
	member        // the part of x at y
	memberValue   // the same as text, or as the engine's own value; NULL for the JSON null
	elementAt     // the part of x at the index y, counted from 0
	documentValue // x as memberValue gives it
	documentType  // the name of the JSON type of x
	IsDocument    // x is neither NULL nor the JSON null
	Length        // the number of elements of x
	KeyCount      // the number of keys of x
	asObject      // x, or an empty object if x is null
	asArray       // x, or an empty array if x is null
	setMember     // the object x, with the document z at y
	removeMember  // the object x, less what is at y
	appendElement // the array x, and then the document y
	concatArrays  // the elements of the arrays x and y

	jsonRow // a JSON array of the list x

	opCount
)

var ops = [opCount]definition{
	Same:         {name: "same"},
	SameInFilter: {name: "same in a filter"},
	InArray:      {name: "in array"},
	RowAfter:     {name: "row after", shared: lenient("({0}, {1}) > ({2}, {3})").indexed(sqlir.IndexRange)},
	RowBefore:    {name: "row before", shared: lenient("({0}, {1}) < ({2}, {3})").indexed(sqlir.IndexRange)},

	ToBytes:   {name: "to bytes"},
	ToText:    {name: "to text"},
	ToInt:     {name: "to int"},
	ToFloat:   {name: "to float"},
	ToFloat32: {name: "to float32"},
	ToSigned:  {name: "to signed"},
	ToInstant: {name: "to instant"},

	ExactOrder:    {name: "exact"},
	ExactEquality: {name: "exact equality"},
	FetchFloat32:  {name: "fetch float32"},
	fetchTime:     {name: "fetch time", shared: unchanged},
	ForgetFrame:   {name: "forget frame", shared: refused},
	opaqueNumber:  {name: "opaque number"},
	NoOrder:       {name: "no order", shared: refused},
	seedUnsigned:  {name: "seed unsigned"},

	Concat:      {name: "concat", shared: strict("{0} || {1}")},
	Slice:       {name: "slice"},
	SliceRest:   {name: "slice rest"},
	ByteAt:      {name: "byte at"},
	CutBefore:   {name: "cut before", shared: lenient(cutBefore)},
	CutAfter:    {name: "cut after", shared: lenient("CASE WHEN <<find>> > 0 THEN substr({0}, <<find>> + <<chars1>>) ELSE '' END")},
	Replace:     {name: "replace", shared: strict(replace)},
	Substring:   {name: "substring", shared: strict("substr({0}, {1}, {2})")},
	TrimBlanks:  {name: "trim blanks", shared: strict("rtrim({0})")},
	Repair:      {name: "repair"},
	like:        {name: "like"},
	likePattern: {name: "like pattern"},

	DivideInt:    {name: "divide int", shared: strict("{0} / {1}")},
	Remainder:    {name: "remainder", shared: strict("{0} % {1}")},
	NullIfZero:   {name: "nonzero", shared: lenient("NULLIF({0}, 0)")},
	DivideFloat:  {name: "divide float", shared: strict("{0:wide} / {1}")},
	DivideAnyhow: {name: "divide anyhow", shared: lenient(divideAnyhow)},
	BitAnd:       {name: "bit and", shared: strict("({0:wide} & {1})")},
	BitOr:        {name: "bit or", shared: strict("({0:wide} | {1})")},
	BitXor:       {name: "bit xor", shared: strict("({0} | {1}) - ({0} & {1})")},
	ShiftLeft:    {name: "shift left", shared: strict("({0} << {1})")},
	ShiftRight:   {name: "shift right", shared: strict("({0} >> {1})")},

	Now:          {name: "now"},
	AddSeconds:   {name: "add seconds"},
	AddDays:      {name: "add days"},
	FromUnix:     {name: "from unix"},
	StartOfHour:  {name: "start of hour"},
	StartOfDay:   {name: "start of day"},
	StartOfMonth: {name: "start of month"},
	StartOfYear:  {name: "start of year"},
	FormatTime:   {name: "format time"},

	ToUnsigned: {name: "to unsigned", shared: unchanged},

	pathTo:        {name: "path to"},
	member:        {name: "member", shared: strict("({0} -> {1})")},
	memberValue:   {name: "member value", shared: strict("({0} ->> {1})")},
	elementAt:     {name: "element at"},
	documentValue: {name: "document value"},
	documentType:  {name: "document type"},
	IsDocument:    {name: "is document"},
	Length:        {name: "length"},
	KeyCount:      {name: "key count"},
	asObject:      {name: "object", shared: lenient("COALESCE(NULLIF({0}, 'null'), '{}')")},
	asArray:       {name: "array", shared: lenient("COALESCE(NULLIF({0}, 'null'), '[]')")},
	setMember:     {name: "set member"},
	removeMember:  {name: "remove member"},
	appendElement: {name: "append element"},
	concatArrays:  {name: "concat arrays"},

	jsonRow: {name: "json row", shared: lenient("json_array({0})")},
}

const (
	cutBefore    = "CASE WHEN <<find>> > 0 THEN substr({0}, 1, <<find>> - 1) ELSE {0} END"
	replace      = "replace({0}, {1}, {2})"
	divideAnyhow = "CASE WHEN {1} = 0 THEN NULLIF(sign({0}), 0) * <<infinity>> ELSE {0:wide} / {1:nonzero} END"
)

// A Conversion changes how one value is held, in a way that depends on its kind.
// It does not change what the value means.
type Conversion uint8

// The conversions. Each dialect gives its own template for each.
const (
	TypedParam  Conversion = iota // a parameter or NULL, with its type spelt out
	ResultParam                   // a typed parameter, fit to give its type to a column
	widen                         // a number as 64 bits
	jsonCell                      // a value as an element of a JSON array, from which Go can read it back exactly
	fromJSON                      // what memberValue gives, as a plain value of its kind
	toJSON                        // a plain value as a document; NULL may stay NULL
	seedColumn                    // a plain value, so that it gives a recursion's column the widest type of its kind
	stepColumn                    // a plain value, so that it fits that column

	conversionCount
)

var conversions = [conversionCount]definition{
	TypedParam:  {name: "typed param"},
	ResultParam: {name: "result param"},
	widen:       {name: "widen"},
	jsonCell:    {name: "json cell"},
	fromJSON:    {name: "from json"},
	toJSON:      {name: "to json"},
	seedColumn:  {name: "seed column"},
	stepColumn:  {name: "step column"},
}

// An Aggregate is a function of a group of rows.
type Aggregate uint8

// The aggregates. Over no rows the counts are 0, a collection is empty, and the rest are NULL.
const (
	CountRows Aggregate = iota
	CountValues
	CountDistinct
	SumInt
	SumFloat
	SumExact // of decimals, or of integers whose sum may not fit 63 bits
	Average
	Minimum
	Maximum
	collect // a JSON array of the values {0}, in the order {1}

	// These stand only before OVER.
	RowNumber
	Rank
	DenseRank
	Lag  // {0} for the row that is {1} places before
	Lead // and after
	FirstValue
	LastValue

	aggregateCount
)

// The name of an aggregate also names a column that holds it.
var aggregates = [aggregateCount]definition{
	CountRows:     {name: "count", shared: lenient("COUNT(*)")},
	CountValues:   {name: "count", shared: lenient("COUNT({0})")},
	CountDistinct: {name: "count", shared: lenient("COUNT(DISTINCT {0})")},
	SumInt:        {name: "sum", shared: lenient("SUM({0})")},
	SumFloat:      {name: "sum", shared: lenient("SUM({0:wide})")},
	SumExact:      {name: "sum", shared: lenient("SUM({0})")},
	Average:       {name: "average", shared: lenient("AVG({0})")},
	Minimum:       {name: "minimum", shared: lenient("MIN({0})")},
	Maximum:       {name: "maximum", shared: lenient("MAX({0})")},
	collect:       {name: "collect"},

	RowNumber:  {name: "number", shared: lenient("ROW_NUMBER()")},
	Rank:       {name: "rank", shared: lenient("RANK()")},
	DenseRank:  {name: "dense_rank", shared: lenient("DENSE_RANK()")},
	Lag:        {name: "lag", shared: lenient("LAG({0}, {1})")},
	Lead:       {name: "lead", shared: lenient("LEAD({0}, {1})")},
	FirstValue: {name: "first", shared: lenient("FIRST_VALUE({0})")},
	LastValue:  {name: "last", shared: lenient("LAST_VALUE({0})")},
}

// A macro is a piece of text that templates include as <<name>>. Its holes are those of the template.
type macro uint8

const (
	chars0      macro = iota // the number of characters in {0}
	chars1                   // the number of characters in {1}
	find                     // the position of {1} in {0}, from 1, or 0
	infinity                 // a float that is greater than any other
	intersperse              // {0} with {2} before each character and after the last

	macroCount
)

// macros gives the name of each macro, and the text of those that have a shared one.
var macros = [macroCount]struct{ name, shared string }{
	chars0:      {name: "chars0", shared: "char_length({0})"},
	chars1:      {name: "chars1", shared: "char_length({1})"},
	find:        {name: "find", shared: "instr({0}, {1})"},
	infinity:    {name: "infinity"},
	intersperse: {name: "intersperse"},
}
