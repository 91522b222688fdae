// Package linqrt is the run-time support of the code that linqgen writes.
//
// Programs use only its options, which the generated constructors take:
// [WithHook], [WithCacheSize], [WithoutPrepare] and [WithRetries].
//
// Generated code builds a [Statement] from SQL and encoded arguments, runs it
// with [Slice], [Each], [Exec] or one of their kin, and turns each [Row] into a
// Go value with readers such as [Int] and [String].
package linqrt

// Format1 is referred to by generated files of format 1, so that they stop
// compiling against a version of this package that cannot run them.
const Format1 = true
