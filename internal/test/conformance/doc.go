// Package conformance proves that generated methods return what their query
// functions return in memory. Its tests copy queries into a temporary module,
// run linqgen and the Go compiler on it, and run the result on every engine.
//
// The queries are those of testdata/corpus, and random ones from package
// randquery. Package oracle does the comparing. See docs/conformance.md.
package conformance
