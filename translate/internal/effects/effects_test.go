package effects_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/linqvet/linqvet/internal/base/gosrc"
	"github.com/linqvet/linqvet/internal/test/cases"
	"github.com/linqvet/linqvet/internal/test/stagetest"
	"github.com/linqvet/linqvet/translate/internal/effects"
	"github.com/linqvet/linqvet/translate/tree"
)

const declarations = `
type R struct {
	A, B int
	P    *int
	In   Inner
}

type Inner struct{ N int }

var total int
`

// parse returns the function f of a case.
func parse(t *testing.T, input string) *tree.Lambda {
	// The compiler looks only at functions that mention a query, so f gets a result that does.
	source := strings.Replace(input, ") {\n", ") (_ linq.Query[int]) {\n", 1)
	source = strings.Replace(source, "\n}", "\n\treturn\n}", 1)
	f := *stagetest.Run(t, stagetest.Parsed, source+declarations).Tree
	f.Body = f.Body[:len(f.Body)-1]
	return &f
}

// describe spells a place as its root, then .field, .* and .[] for its steps.
func describe(place effects.Place) string {
	var text string
	var t *tree.Type
	switch root := place.Root; {
	case root.Var != nil:
		text = root.Var.Name
		t = root.Var.Type
	case root.Value != nil:
		text = "(" + gosrc.Text(root.Value) + ")"
		t = root.Value.Info().Type
	default:
		text = root.Global.Name
	}
	for _, step := range place.Path {
		switch step {
		case effects.Deref:
			text += ".*"
			if t.Kind == tree.KindPointer {
				t = t.Elem
			}
		case effects.Element:
			text += ".[]"
			t = t.Elem
		default:
			text += "." + t.Fields[step].Name
			t = t.Fields[step].Type
		}
	}
	return text
}

func describeAll(places []effects.Place) string {
	var texts []string
	for _, place := range places {
		texts = append(texts, describe(place))
	}
	return "[" + strings.Join(texts, ", ") + "]"
}

func TestAccesses(t *testing.T) {
	modes := map[effects.Mode]string{effects.Read: "read", effects.Written: "write", effects.Stepped: "step"}
	cases.Run(t, "testdata/accesses.txtar", func(t *testing.T, input string) string {
		var out strings.Builder
		for _, access := range effects.Accesses(parse(t, input)) {
			fmt.Fprintln(&out, modes[access.Mode], describe(access.Place))
		}
		return out.String()
	})
}

func TestSummary(t *testing.T) {
	text := func(e tree.Expr) string {
		if e == nil {
			return ""
		}
		return gosrc.Text(e)
	}
	cases.Run(t, "testdata/summaries.txtar", func(t *testing.T, input string) string {
		f := &tree.Func{Def: &tree.Def{Body: parse(t, input)}}
		s := new(effects.Analyzer).Summary(f)
		return fmt.Sprintf("random %q, SQL %t, counter %q, steps %q, writes through %v",
			s.Random, s.UsesSQL, text(s.Counter), text(s.SteppedArgument), s.WritesThrough)
	})
}

func TestMemory(t *testing.T) {
	cases.Run(t, "testdata/memory.txtar", func(t *testing.T, input string) string {
		var out strings.Builder
		follow(&out, new(effects.Memory), parse(t, input).Body)
		return out.String()
	})
}

// follow takes memory through body, and writes what it finds.
func follow(out *strings.Builder, memory *effects.Memory, body []tree.Stmt) {
	for _, s := range body {
		switch s := s.(type) {
		case *tree.Declare:
			for i, v := range s.Vars {
				memory.Store(effects.Variable(v), memory.PointersIn(nil, s.Values[i]))
			}
		case *tree.Assign:
			followAssignment(out, memory, s)
		case *tree.If:
			otherwise := memory.Clone()
			follow(out, memory, s.Then)
			follow(out, &otherwise, s.Else)
			memory.Join(&otherwise)
		case *tree.Do:
			for _, arg := range s.X.(*tree.Builtin).Args {
				fmt.Fprintln(out, gosrc.Text(arg), "reaches", describeAll(memory.Reachable(nil, arg)))
			}
		}
	}
}

func followAssignment(out *strings.Builder, memory *effects.Memory, s *tree.Assign) {
	target := s.Targets[0]
	value := s.Values[0]
	out.WriteString(strings.TrimSpace(stagetest.Block([]tree.Stmt{s})))
	if conflict := memory.Stale(nil, value); conflict != nil {
		fmt.Fprintf(out, "; stale since %s changed, in a query: %t", gosrc.Text(conflict.Target), conflict.InQuery)
	}
	if target != nil {
		fmt.Fprintf(out, "; writes %s", describeAll(memory.Resolve(nil, target)))
		memory.Assign(nil, effects.Change{Target: target}, memory.PointersIn(nil, value))
	}
	out.WriteString("\n")
}
