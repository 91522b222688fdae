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
//	Go               root  path
//	c.Address.City   c     [Address City]
//	r.Name           r     [Deref Name]     if r is a pointer
//	xs[i]            xs    [Deref Element]  a slice points to its elements
//
// All the elements of one array, slice or map count as one place. Two places
// overlap if one is a part of the other. What a pointer points to is no part of
// the pointer.
//
// # Four tools
//
// [Accesses] lists the places that a piece of code names, each as read, written,
// or stepped as in n++.
//
// An [Analyzer] gives the [Summary] of a function: what a call does, also
// through the functions that it calls, besides giving a result.
//
// A [Memory] knows where pointers point, and so finds that two names are one
// place. It follows the code statement by statement. [Memory.Changes] says whether one
// piece of code may change what another reads.
//
// [VarianceOf] says whether a call gives the same result if it is made again.
//
// # An example
//
// This is the body of an Update, so r is a pointer to the row:
//
//	p := &r.A   // 1
//	r.A = 100   // 2
//	r.B = *p    // 3
//
// The inliner takes p for "a pointer to the value that r.A has at 1", which would
// give B the old A. Go gives it 100.
//
// At 1, [Memory.Store] records that p points to the place r [Deref A]. At 2,
// [Memory.Assign] finds that the place written overlaps that target, and marks p as
// stale: its target has changed since it was made. At 3, [Memory.Stale] finds that
// the statement reads through p, and the inliner reports a finding. If 2 stood
// in a helper whose parameter for the row is x, x.A would be the same place.
//
// # What it does not know
//
// The model records what is known to happen, not all that might. A function
// without a body has an empty summary. The pointer that a call returns points to
// memory of its own, even if it is really one of the arguments. A slice literal
// points nowhere, as if it were a constant. It is for the caller to decide what
// to presume of the rest.
//
// There are two exceptions. [Memory.Changes] does presume that a call may return its arguments.
// And a value that is made from a local variable with a pointer in it, as in q := wrap(p), is
// presumed to hold that pointer. So when p becomes stale, q does too. The same goes for
// wrap(&x). Neither holds for a function whose body shows that it returns none of its arguments.
package effects
