package randhost

import (
	"fmt"
	"go/format"
	"math/rand/v2"
)

const header = `// case (new([]int), 2, new(5), &kit.State{Low: 1, High: 6}, &kit.Counter{}, []int{5, 1, 7}, map[int]bool{2: true, 5: true, 7: false})
// case (new([]int), 0, new(-7), &kit.State{Low: 3}, &kit.Counter{Last: 4}, nil, map[int]bool{})
//
//linq:query
func host%d(db DB, trace *[]int, n int, p *int, state *kit.State, source kit.Source, list []int, set map[int]bool) %s {
`

const (
	mostStatements = 14
	mostNesting    = 2
)

// A generator writes one function.
type generator struct {
	random       *rand.Rand
	returnsQuery bool
	fuel         int // how many more statements there may be
	names        int
	scope        []*variable
	place
}

// A place says what the statement in hand is inside of.
type place struct {
	nesting   int
	inLoop    bool // of the innermost function
	inClosure bool
}

// Function returns the source of the query function for a seed, whose name is host and the seed.
func Function(seed uint64) (string, error) {
	g := &generator{random: rand.New(rand.NewPCG(seed, 0))}
	g.returnsQuery = g.oneIn(3)
	g.fuel = 3 + g.random.IntN(mostStatements-2)
	g.scope = parameters()
	result := "int"
	if g.returnsQuery {
		result = "linq.Query[int]"
	}
	body := g.block(g.fuel, g.returnStatement)
	source := fmt.Sprintf(header, seed, result) + body + "}\n"
	formatted, err := format.Source([]byte(source))
	if err != nil {
		return "", fmt.Errorf("seed %d: %w\n%s", seed, err, source)
	}
	return string(formatted), nil
}

func (g *generator) oneIn(n int) bool { return g.random.IntN(n) == 0 }

func (g *generator) anyOf(texts ...string) string { return texts[g.random.IntN(len(texts))] }

// An option is one way to write something. It gives "" if it needs what is not in scope.
type option struct {
	weight int
	write  func() string
}

// choose draws options until one gives text. At least one must always do so.
func (g *generator) choose(options ...option) string {
	total := 0
	for _, o := range options {
		total += o.weight
	}
	for {
		if text := optionAt(options, g.random.IntN(total)).write(); text != "" {
			return text
		}
	}
}

func optionAt(options []option, at int) option {
	for at >= options[0].weight {
		at -= options[0].weight
		options = options[1:]
	}
	return options[0]
}

// form returns the option that fills a pattern with parts, in order.
func form(weight int, pattern string, parts ...func() string) option {
	return option{weight, func() string {
		values := make([]any, len(parts))
		for i, part := range parts {
			values[i] = part()
		}
		return fmt.Sprintf(pattern, values...)
	}}
}

// when returns o if cond holds, and else an option that is never drawn.
func when(cond bool, o option) option {
	if !cond {
		o.weight = 0
	}
	return o
}
