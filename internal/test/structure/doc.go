// Package structure tests the shape of this repository's own source. It has
// only tests. The table in layers_test.go says which package may import which,
// and steps_test.go keeps every line to one step.
package structure
