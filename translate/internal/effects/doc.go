// Package effects says what Go code reads and writes.
//
// SQL has values but no memory. The compiler evaluates each value of a lambda
// where it is needed, perhaps once for all rows and perhaps never. That gives
// Go's result only if nothing writes to memory in between, and this package is
// how the inliner finds out.
//
// # Places
//
// A [Place] names a piece of memory by a root and a path. The root is a
// variable, or a value that has no name, such as the result of a call. Each step
// of the path selects a field, selects an element, or follows a pointer:
//
//	c.Address.City   root c, path Address, City
//	r.Name           root r, path Deref, Name      if r is a pointer
//	xs[i]            root xs, path Deref, Element  a slice points to its elements
//
// All the elements of one array, slice or map count as one place. Two places
// overlap if one is a part of the other. What a pointer points to is no part of
// the pointer.
//
// # Three questions
//
// [Accesses] lists the places that a piece of code names, each as read, written,
// or stepped as in n++.
//
// An [Analyzer] gives the [Summary] of a function: what a call does, also
// through the functions that it calls, besides giving a result.
//
// A [Memory] knows where pointers point, and so finds that two names are one
// place. It follows the code statement by statement.
//
// # An example
//
//	p := &r.A   // 1
//	r.A = 100   // 2
//	r.B = *p    // 3
//
// At 1, [Memory.Store] records that the pointer in p has the target "r, Deref,
// A". At 2, [Memory.Assign] finds that this target overlaps the place written,
// and marks the pointer as stale: whoever took *p for the value that it had at 1
// is wrong from here on. At 3, [Memory.Stale] finds that the statement reads p.
// Had 2 been in a helper that calls the row x, the place would be the same.
//
// # What it does not know
//
// The model records what is known to happen, not all that might. A function
// without a body has an empty summary. The pointer that a call returns points to
// memory of its own, even if it is really one of the arguments. A slice literal
// points nowhere, as if it were a constant. It is for the caller to decide what
// to presume of the rest.
//
// There is one exception. A pointer that a local variable holds is never lost:
// whatever is made from that variable may hide the pointer, and goes stale with it.
package effects
