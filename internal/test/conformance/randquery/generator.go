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

// Function returns the source of the function for a seed, with its comment
// lines. It is named random and the seed, and queries the tables of the corpus.
func Function(seed uint64) (string, error) { return plain.function(seed) }

// OddFunction is like [Function], for the tables of package oddtables. It is
// named odd and the seed. Every third one may compute with decimals, which
// SQLite cannot, and so takes a ServerDB.
func OddFunction(seed uint64) (string, error) {
	if seed%3 == 0 {
		return oddOnServers.function(seed)
	}
	return odd.function(seed)
}

func (f *family) function(seed uint64) (string, error) {
	g := &generator{Rand: rand.New(rand.NewPCG(seed, 0x11e9)), family: f, locks: rand.New(rand.NewPCG(seed, 0x10c5))}
	g.isEveryday = seed%4 >= 2
	g.isAnalytic = seed%5 >= 3
	g.mayRecurse = seed%5 == 4
	g.fuel = pick(g, 4, 8, 12, 16, 24, 50)
	var b body
	if g.oneIn(f.writesOneIn) {
		b = g.write()
	} else {
		b = g.read()
	}
	var source strings.Builder
	signature := []string{"db " + f.schema}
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
	fmt.Fprintf(&source, "//linq:query\nfunc %s%d(%s) %s {\n%s\n}\n", f.prefix, seed, strings.Join(signature, ", "), b.result, strings.Join(b.statements, "\n"))
	formatted, err := format.Source([]byte(source.String()))
	if err != nil {
		return "", fmt.Errorf("%w in\n%s", err, &source)
	}
	return string(formatted), nil
}

type generator struct {
	*rand.Rand
	*family
	locks      *rand.Rand // draws them apart, so that a seed gives the same query with and without one
	fuel       int        // once it is spent, expressions are leaves
	isEveryday bool       // it may call everydayOperation; half the seeds do
	isAnalytic bool       // it may call analyticStep; two seeds in five do
	mayRecurse bool       // one of those two may, and takes no lock, which a recursion cannot have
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
		if p.typ.String() == t.String() && !p.typ.holdsDomain() && !t.holdsDomain() && g.oneIn(2) {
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
	decimalKind: decimal(100, 3), uuidKind: {kind: uuidKind}, durationKind: {kind: durationKind},
}

func (g *generator) literal(k kind) expr { return expr{pick(g, g.literals[k]...), anyLiteral[k]} }

func (g *generator) argument(t typ) string {
	switch {
	case t.domain != nil:
		return pick(g, t.domain.literals...)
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

func (g *generator) list(k kind) expr { return g.parameter(sliceOf(anyLiteral[k])) }

func (g *generator) scalarKind() kind { return pick(g, g.scalarKinds...) }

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
