// Package breaks tests the tests. It has a list of deliberate faults, across the stages of
// the compiler, and shows that make test fails on each.
//
// A break is one replacement in one file; see testdata/breaks.txtar. The go command applies it
// as an overlay, so the source never changes. make test-breaks tries them all, which proves
// something only while make test passes. make test itself checks that each still applies.
package breaks
