package randhost

import (
	"fmt"
	"slices"
)

// A kind is the type of a variable, and the start of its name.
type kind string

const (
	number  kind = "n"      // int
	pointer kind = "p"      // *int, never nil
	record  kind = "state"  // kit.State, or a pointer to one
	counter kind = "count"  // *kit.Counter
	numbers kind = "list"   // []int
	row     kind = "r"      // Sample, or a pointer to one
	test    kind = "test"   // func(Sample) bool
	tests   kind = "tests"  // []func(Sample) bool
	getter  kind = "get"    // func() int
	action  kind = "do"     // func()
	query   kind = "q"      // linq.Query[Sample]
	repo    kind = "repo"   // kit.Repo[Sample]
	finder  kind = "finder" // *kit.Finder[Sample]
)

// uses has a statement that reads a variable of each kind.
var uses = map[kind]string{
	number:  "note(trace, %s)",
	pointer: "note(trace, *%s)",
	record:  "note(trace, %s.Low, %[1]s.High)",
	counter: "note(trace, %s.Last)",
	numbers: "note(trace, %s...)",
	row:     "note(trace, %s.ID)",
	test:    "note(trace, db.Samples.Where(%s).Count())",
	tests:   "note(trace, kit.Filter(db.Samples, %s...).Count())",
	getter:  "note(trace, %s())",
	action:  "%s()",
	query:   "note(trace, linq.Select(%s, sampleID).Slice()...)",
	repo:    "note(trace, %s.Rows.Count())",
	finder:  "note(trace, %s.Rows.Count())",
}

type variable struct {
	name string
	kind kind
}

func parameters() []*variable {
	return []*variable{{"n", number}, {"p", pointer}, {"state", record}, {"list", numbers}}
}

// declare brings a new variable into scope, and returns its name.
func (g *generator) declare(k kind) string {
	g.names++
	v := &variable{name: fmt.Sprint(k, g.names), kind: k}
	g.scope = append(g.scope, v)
	return v.name
}

func (g *generator) has(k kind) bool {
	return slices.ContainsFunc(g.scope, func(v *variable) bool { return v.kind == k })
}

// a returns the part that names some variable of a kind. One must be in scope.
func (g *generator) a(k kind) func() string {
	return func() string {
		var names []string
		for _, v := range g.scope {
			if v.kind == k {
				names = append(names, v.name)
			}
		}
		return g.anyOf(names...)
	}
}

// using is form for a pattern whose first part is a variable of a kind. It is never drawn if there is none.
func (g *generator) using(k kind, weight int, pattern string, parts ...func() string) option {
	return when(g.has(k), form(weight, pattern, append([]func() string{g.a(k)}, parts...)...))
}

// scoped runs write, and then forgets the variables that it declared.
func (g *generator) scoped(write func() string) string {
	outer := len(g.scope)
	text := write()
	g.scope = g.scope[:outer]
	return text
}
