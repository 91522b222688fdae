// Package soak keeps generated code busy while the things that happen in production happen to it.
//
// Workers read, stream and write through one pool, in four periods:
//
//	migrating  columns change their types; no call may fail
//	storm      connections are killed and contexts end too; any call may fail
//	recovery   the causes have stopped; each dead connection may still fail a call
//	calm       no call may fail
//
// Then the tables must hold just what the callers were told, and goroutines, connections and
// prepared statements must be back where they began.
//
// It is not in a test file, so that the module of the benchmarks can run it on modernc.org/sqlite.
package soak
