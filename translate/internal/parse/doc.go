// Package parse turns go/ast and go/types into trees. It is the first stage of
// the compiler, and the trees that it makes hold nothing of go/types.
//
// # The model
//
// A [Package] parses each declaration on demand and once, into a [tree.Def].
// Most functions can never be part of a query. Those are told by their syntax
// and get no body, so a package with no queries costs little.
//
// A tree has fewer forms than Go, so that later stages have fewer to know:
//
//   - An expression with a constant value is one Const.
//   - A method call is a call whose first argument is the receiver.
//   - Dereferences, steps through embedded fields, and conversions by assignment
//     are written out.
//   - A switch is a chain of ifs, x++ is x += 1, and a bare return names the results.
//   - Variables are identities, so an inner block joins the statements around it.
//
// The code may have type errors, as it does in an editor. A statement that has
// one becomes Unsupported, the Def is marked Broken, and the rest is parsed.
//
// # Words
//
//   - A helper is a function that a query calls, and whose body may be inlined.
//   - A function is opaque if its Def has no body. Def.Opaque says why.
//   - A fact is the encoded Def of an exported helper, or the directives of a
//     schema struct. It is how a package that imports them gets to know them.
//   - A schema is a struct that has or embeds fields declared as linq.Table.
//   - A place is an expression that can be assigned. Its root is the variable
//     that it is a part of: a for a.b[0] if b is an array, and none if b is a slice.
//
// The parser also notes how each variable is used. It is Assigned if a place
// with that root is assigned. It Escapes if its address is taken or a closure
// assigns it. It is Shared if a slice in it is assigned or addressed. It is
// Free in each lambda that uses it without declaring it.
//
// # An example
//
//	switch c.City { // c is a *Customer
//	case "Oslo", "Bergen":
//		n++
//	}
//
// becomes the tree of
//
//	if (*c).City == "Oslo" || (*c).City == "Bergen" {
//		n += 1
//	}
//
// in which n is Assigned. The folder testdata has many more.
//
// # Files
//
//   - package.go parses declarations, and function.go holds the state of one.
//   - expr.go, call.go, composite.go and methodexpr.go parse expressions.
//   - stmt.go, branch.go and switch.go parse statements.
//   - vars.go declares variables and notes how they are used.
//   - types.go converts types.
//   - opaque.go decides which functions get a body.
//   - globals.go finds the package-level variables that never change.
//   - variance.go and standard.go say whether a function gives the same each time.
//   - builds.go finds the constants that differ between builds.
//   - facts.go writes and reads facts.
package parse
