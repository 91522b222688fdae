// Package gosrc prints trees as Go: for the generator, for the -stage flag and
// for messages.
//
// # The model
//
// A [Printer] has two modes. With no [Names] it prints for people: short, close
// to what the user wrote, and not always valid. With Names it prints for the
// compiler, and the text must compile and mean what the tree means.
//
// Inlining makes trees that nobody could have written, so printing for the
// compiler has work to do:
//
//   - A constant gets its type written out, unless its place converts it.
//   - A constant may stand where Go would refuse one, as in n / 0. It is then
//     passed through linqrt.Value, so that it fails only if it runs.
//   - A value that is not addressable gets an address from linqrt.Ref.
//   - A variable that nothing reads is dropped, but the effects of its value stay.
//   - A conditional expression becomes a function literal that is called at once.
//
// The layout is left to gofmt.
//
// # Words
//
//   - A variable is live if something reads it.
//   - A place that expects a type, such as an argument, converts what it gets.
//     [Printer.As] prints for such a place, and [Printer.Print] for any other.
//   - An operand needs parentheses if its precedence is less than the least that
//     its place allows. A primary expression, such as a call, never does.
//   - The header of an if or for is the part before its block.
//
// # An example
//
// Inlining ratio(n, 0), where ratio returns a / b, gives the tree of n / 0.
// With n of type int64, it prints as:
//
//	n / 0                         for people
//	n / linqrt.Value(int64(0))    for the compiler
//
// # Files
//
//   - printer.go holds the Printer, and spells names.
//   - expr.go, call.go, constant.go, logic.go and lambda.go print expressions.
//   - stmt.go prints statements.
package gosrc
