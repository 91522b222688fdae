// Package sqlir is the tree of a SQL statement. Package bind builds it, package
// simplify rewrites it, and package format prints it.
//
// # The model
//
// There are four sealed interfaces, each with one struct for each kind of node:
//
//   - An [Expr] is a value: a column, a literal, a comparison, a subquery.
//   - A [Query] gives rows: a [Select], a [SetOp] or a [With].
//   - A [Relation] is what an item of FROM reads: a [Table], a [Derived] table,
//     [FunctionRows], [NamedRows] or the rows that a recursion has [Reached]. A
//     [Source] is that item, with its alias.
//   - A [Statement] is what is sent to the engine.
//
// Nothing changes a node once it is built, nor a slice that it holds. A rewrite
// copies the struct, sets the fields that differ, and shares the rest. A
// function that has nothing to change returns the very node that it was given,
// so comparing pointers tells whether anything happened.
//
// Expressions are made only by the functions of this package, such as [Compare]
// and [And], which work out their type and size and fold constants.
//
// # Words
//
// A symbol is a pointer that stands for a name: an [Alias] or a [Column]. A
// [Ref] holds one of each, and so stays valid when the source that it reads is
// rebuilt. Aliases get their spelling only when they are printed.
//
// A reference is free in a query if its alias belongs to an enclosing query.
//
// The operands of an expression are the expressions directly inside it. The
// query of a subquery is not an operand.
//
// A dynamic expression is one that differs between runs: [WhenExpr], [EachExpr]
// and [ChooseExpr]. Its guard is a Go condition, which is known before the
// statement is sent.
//
// Beside its type, an expression carries what is known of it. Its [Traits] are
// facts about its value, such as that it may be NULL. Its [Parts] say what it
// contains, such as an aggregate. Its [Notes] tell the user how it may differ from
// the Go. Its origins are the Go expressions that it stands for, for hover.
// [Replacing] passes the last two on to a new expression.
//
// A value is plain if its [Type] has no [Storage]. One that has is held as some column holds it.
//
// A [Place] is where a query stands: in FROM, for example, or under EXISTS.
//
// A [Form] is a template of SQL with holes, which a dialect supplies.
//
// # An example
//
// In SELECT t0.name FROM customers AS t0 WHERE t0.id > 5, t0 is an Alias, and
// name and id are Columns that the Table lists:
//
//	from := Source{Alias: new(Alias), Rows: &Table{Name: TableName{Name: "customers"}, Columns: []*Column{id, name}}}
//	var columns OutputList
//	columns.Add("name", from.Ref(name))
//	query := &Select{
//		Columns: columns.Outputs(),
//		From:    []Source{from},
//		Where:   []Expr{Compare(from.Ref(id), Greater, Integer(5))},
//	}
//
// # Files
//
//	type.go, notes.go         what is known of a value
//	expr.go, operator.go      the nodes of expressions
//	build.go, match.go        making expressions, and recognising common ones
//	query.go, outputs.go      the nodes of queries, and lists of columns
//	statement.go              the nodes of statements
//	form.go                   templates
//	operands.go, equal.go     the only code that lists every kind of expression
//	walk.go, free.go          walkers that read
//	rewrite.go, copy.go       walkers that build a new tree
//	limits.go                 bounds on the size of a tree
package sqlir
