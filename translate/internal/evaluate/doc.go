// Package evaluate takes out of a query all that needs no row.
//
// It works in two passes. The first goes bottom-up, and nominates each subtree that
// Go could compute before the query runs. The second goes top-down, and replaces the
// largest nominated subtrees. One that is made of constants is folded, and any other
// becomes a [tree.Param].
//
// Go would not evaluate every subtree: && and || and if skip some. A parameter that may
// panic therefore keeps the conditions that guard it. Those that need no row are tested
// in Go. If a test on the row guards it too, a panic is recovered, and gives zero.
//
// With f a captured pointer,
//
//	f == nil || o.Total > f.Least*2
//
// becomes
//
//	P1 || o.Total > P2
//
// where P1 is f == nil, and P2 is f.Least*2, evaluated only if P1 is false.
package evaluate
