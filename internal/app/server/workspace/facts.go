package workspace

import (
	"go/types"
	"slices"

	"github.com/linqvet/linqvet/internal/app/server/syntax"
)

// fact returns the summary of an object of another package. Only when this is
// first asked are that package's function bodies read.
func (u *unit) fact(obj types.Object, summarizing []*node) []byte {
	n := u.nodes[obj.Pkg()]
	if n == nil || slices.Contains(summarizing, n) { // the standard library, or an import cycle
		return nil
	}
	facts := n.facts.Load()
	if facts == nil {
		facts = new(u.graph.summarize(n, append(slices.Clip(summarizing), n)))
		n.facts.Store(facts)
	}
	return (*facts)[factKey(obj)]
}

func (g *graph) summarize(n *node, summarizing []*node) map[string][]byte {
	files := g.w.parseAll(n.headers, n.editable(), syntax.Parse)
	u := func() *unit {
		g.w.mu.Lock()
		defer g.w.mu.Unlock()
		return g.newUnit(n.path, files, &n.needs)
	}()
	facts := map[string][]byte{}
	for obj, fact := range g.w.summarize(u.check(trees(files), summarizing).Input) {
		facts[factKey(obj)] = fact
	}
	return facts
}

// factKey names an object alike in a package's outline and in its whole check.
func factKey(obj types.Object) string {
	if fn, ok := obj.(*types.Func); ok && fn.Signature().Recv() != nil {
		recv := types.Unalias(fn.Signature().Recv().Type())
		if pointer, ok := recv.(*types.Pointer); ok {
			recv = types.Unalias(pointer.Elem())
		}
		if named, ok := recv.(*types.Named); ok {
			return named.Obj().Name() + "." + fn.Name()
		}
		return ""
	}
	if obj.Parent() != obj.Pkg().Scope() {
		return ""
	}
	return obj.Name()
}
