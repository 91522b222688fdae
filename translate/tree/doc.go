// Package tree holds the typed trees that the query compiler works on.
//
// Trees are immutable: a pass builds new nodes and shares the rest. They hold
// positions but no go/types objects, so that a helper's tree can cross
// packages as an analysis fact. A variable is the identity of its [Var], never
// its name. Later releases may add fields and kinds of nodes.
//
// # The model
//
// An [Expr] is an expression. Each has a [Type], and an [Origin] that says
// where in the source it came from. A [Stmt] is a statement. Both interfaces
// are sealed, so a type switch over the nodes of this package is complete.
//
// A tree spells out what Go leaves unsaid. A method call is a [Call] whose first
// argument is the receiver. Each dereference, each step through an embedded
// field and each conversion by assignment is a node.
//
// The parser makes only the nodes that Go has, such as [Binary], [Lambda] and
// [If]. Later stages add nodes that Go lacks, such as [Table], [Param] and [Query].
//
// # Words
//
//   - A query function is a function marked //linq:query.
//   - A helper is any other function that a query uses. Inlining replaces its
//     call with its body.
//   - A run is a place where a query goes to the database; see [Run].
//   - A parameter of a query is a value that needs no row, so Go computes it
//     and sends it with the SQL; see [Param].
//   - A guard is a condition that Go decides before the query runs; see [Guard].
//   - A projector is the Go expression that builds one result from the fetched
//     columns; see [Column].
//
// # An example
//
// With c of type *Customer, the expression c.City == "Oslo" is this tree:
//
//	Binary == : bool
//	  Field City : string
//	    Unary * : Customer
//	      Ref c : *Customer
//	  Const "Oslo" : string
//
// [Inspect] and [Has] read a tree. [Rewrite] and [MapChildren] make a changed
// copy. This call turns each == into !=. For the tree above it makes one new
// node, which shares both operands with the old one:
//
//	tree.Rewrite(e, func(e tree.Expr) tree.Expr {
//		if b, ok := e.(*tree.Binary); ok && b.Op == token.EQL {
//			return tree.Not(b)
//		}
//		return e
//	})
//
// # Files
//
//   - expr.go and stmt.go declare the nodes, and query.go the model of a query.
//   - type.go declares types, and compares and prints them.
//   - build.go makes nodes.
//   - walk.go visits and rewrites trees.
package tree
