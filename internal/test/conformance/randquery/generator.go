package randquery

import (
	"fmt"
	"go/format"
	"math/rand/v2"
	"slices"
	"strings"
)

const (
	longestChain    = 8
	deepestSubquery = 3
	mostWork        = 3000 // how often one lambda may run
)

// Function returns the source of the function for a seed, with its comment lines.
func Function(seed uint64) (string, error) {
	g := &generator{Rand: rand.New(rand.NewPCG(seed, 0x11e9))}
	g.fuel = pick(g, 4, 8, 12, 16, 24, 50)
	var b body
	if g.oneIn(16) {
		b = g.write()
	} else {
		b = g.read()
	}
	var source strings.Builder
	signature := []string{"db DB"}
	for _, p := range g.parameters {
		signature = append(signature, p.code+" "+p.typ.String())
	}
	for range min(len(g.parameters), 2) {
		var args []string
		for _, p := range g.parameters {
			args = append(args, g.argument(p.typ))
		}
		fmt.Fprintf(&source, "// case (%s)\n", strings.Join(args, ", "))
	}
	if b.anyOrder {
		source.WriteString("// any order\n")
	}
	fmt.Fprintf(&source, "//linq:query\nfunc random%d(%s) %s {\n%s\n}\n", seed, strings.Join(signature, ", "), b.result, strings.Join(b.statements, "\n"))
	formatted, err := format.Source([]byte(source.String()))
	if err != nil {
		return "", fmt.Errorf("%w in\n%s", err, &source)
	}
	return string(formatted), nil
}

type generator struct {
	*rand.Rand
	fuel       int // once it is spent, expressions are leaves
	names      int
	parameters []expr
}

// An expr is Go source that binds as tightly as an operand does.
type expr struct {
	code string
	typ  typ
}

func (e expr) String() string { return e.code }

func build(t typ, format string, args ...any) expr { return expr{fmt.Sprintf(format, args...), t} }

// A scope is what an expression can refer to.
type scope struct {
	values []expr // innermost last
	groups []query
	depth  int     // of subqueries
	work   float64 // how often the code runs
}

func (s scope) with(values ...expr) scope {
	s.values = slices.Concat(s.values, values)
	return s
}

func (s scope) repeated(times float64) scope {
	s.work *= max(times, 1)
	return s
}

func (g *generator) oneIn(n int) bool { return g.IntN(n) == 0 }

func pick[T any](g *generator, options ...T) T { return options[g.IntN(len(options))] }

func (g *generator) variable(prefix string, t typ) expr {
	g.names++
	return build(t, "%s%d", prefix, g.names)
}

// parameter returns a parameter of the function, new or already in use.
func (g *generator) parameter(t typ) expr {
	for _, p := range g.parameters {
		if p.typ.String() == t.String() && g.oneIn(2) {
			return p
		}
	}
	p := g.variable("p", t)
	g.parameters = append(g.parameters, p)
	return p
}

// anyLiteral describes every literal of a kind.
var anyLiteral = map[kind]typ{
	intKind: integer(100), floatKind: float(100), stringKind: text, boolKind: boolean, timeKind: instant, bytesKind: blob,
}

var literals = map[kind][]string{
	intKind:    {"0", "1", "1", "2", "2", "3", "5", "7", "12", "100", "(-1)", "(-2)", "(-7)"},
	floatKind:  {"0.0", "0.5", "1.0", "2.5", "2.75", "10.5", "100.0", "(-0.25)", "(-2.5)"},
	stringKind: {`""`, `"a"`, `"b"`, `"ab"`, `"AB"`, `"x"`, `"x "`, `" "`, `"%"`, `"_"`, `"\\"`, `"'"`, `"?"`, `"本"`, `"😀"`, `"London"`, `"paid"`},
	boolKind:   {"true", "false"},
	bytesKind:  {`[]byte("abc")`, `[]byte{}`, `[]byte{0}`, `[]byte{0xff, 0, 0xfe}`},
	timeKind: {
		`instant("2024-01-01T01:00:00Z")`, `instant("2024-01-01T16:00:00+08:00")`, `instant("2024-02-29T23:59:59.999Z")`,
		`instant("1970-01-01T00:00:00Z")`, `instant("2021-05-31T20:00:00-12:00")`,
	},
}

func (g *generator) literal(k kind) expr { return expr{pick(g, literals[k]...), anyLiteral[k]} }

func (g *generator) argument(t typ) string {
	switch {
	case t.isScalar():
		return g.literal(t.kind).code
	case t.kind == pointerKind && g.oneIn(2):
		return "nil"
	case t.kind == pointerKind:
		return "new(" + g.argument(*t.elem) + ")"
	}
	elements := make([]string, g.IntN(longestList+1))
	for i := range elements {
		elements[i] = g.argument(*t.elem)
	}
	return t.String() + "{" + strings.Join(elements, ", ") + "}"
}

const longestList = 4

func (g *generator) list(k kind) expr {
	return g.parameter(typ{kind: sliceKind, elem: new(anyLiteral[k])})
}

func (g *generator) scalarKind() kind {
	return pick(g,
		intKind, intKind, intKind, intKind, stringKind, stringKind, stringKind,
		floatKind, floatKind, boolKind, boolKind, timeKind, timeKind, bytesKind)
}

func lambda(result expr, parameters ...expr) string {
	var list []string
	for _, p := range parameters {
		list = append(list, p.code+" "+p.typ.String())
	}
	// A literal that is called at once becomes the lambda's own body.
	if statements, ok := strings.CutPrefix(result.code, "func() "+result.typ.String()+" {\n"); ok && strings.HasSuffix(statements, blockEnd) {
		return fmt.Sprintf("func(%s) %s {\n%s\n}", strings.Join(list, ", "), result.typ, strings.TrimSuffix(statements, blockEnd))
	}
	return fmt.Sprintf("func(%s) %s { return %s }", strings.Join(list, ", "), result.typ, result)
}

const blockEnd = "\n}()"

// block makes an expression of statements.
func block(t typ, format string, args ...any) expr {
	return expr{"func() " + t.String() + " {\n" + fmt.Sprintf(format, args...) + blockEnd, t}
}
