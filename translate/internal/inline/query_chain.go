package inline

import (
	"slices"

	"github.com/linqvet/linqvet/translate/tree"
)

// A link is an operator that a statement can have or lack without changing its
// shape: a filter, an ordering, paging, or those that a loop has added. A chain is
// the links at the end of a query, and its root is what they are applied to.

// chainOf returns the links at the end of q, from first to last, and their root.
func chainOf(q value) (links []value, root value) {
	for source := sourceOfLink(q); source != nil; source = sourceOfLink(q) {
		links = append(links, q)
		q = source
	}
	slices.Reverse(links)
	return links, q
}

// sourceOfLink returns what q is applied to if q is a link, and else nil.
func sourceOfLink(q value) value {
	switch q := q.(type) {
	case *optional:
		return q.operation.args[0]
	case *repeat:
		return q.source
	case *operation:
		if op := q.op(); op == tree.Where || op == tree.Take || op == tree.Skip || op.Orders() {
			return q.args[0]
		}
	}
	return nil
}

// relink returns link applied to another source, and only if guard holds.
func relink(link, source value, guard tree.Guard) value {
	switch link := link.(type) {
	case *optional:
		return relink(link.operation, source, guard.And(link.guard))
	case *repeat:
		out := &repeat{header: link.header, source: source, loop: link.loop, closures: link.closures}
		for _, step := range link.steps {
			out.steps = append(out.steps, &tree.Optional{Meta: step.Meta, Guard: guard.And(step.Guard), Call: step.Call})
		}
		return out
	}
	moved := *link.(*operation)
	moved.args = append([]value{source}, moved.args[1:]...)
	return &optional{guard: guard, operation: &moved}
}

// mergeChains merges the queries of the paths into j, if they differ only by links.
// A link that some paths lack becomes optional. Otherwise it returns nil.
//
//	path 0: t.Where(a).Take(9)
//	path 1: t.Where(a)
//	=>      t.Where(a), and Take(9) if path 0 was taken
func (in *inliner) mergeChains(j *junction, queries []value) value {
	var merged value
	var links []value // each comes after its source
	pathsWith := map[value][]int{}
	for path, q := range queries {
		chain, root := chainOf(q)
		if path == 0 {
			merged = root
		} else if !isSameRoot(root, merged) {
			return nil
		}
		for _, link := range chain {
			if pathsWith[link] == nil {
				links = append(links, link)
			}
			pathsWith[link] = append(pathsWith[link], path)
		}
	}
	for _, link := range links {
		if paths := pathsWith[link]; len(paths) == len(queries) {
			merged = link
		} else {
			merged = relink(link, merged, in.tookOneOf(j, paths))
		}
	}
	return merged
}

func isSameRoot(a, b value) bool {
	x, aIsTable := a.(*table)
	y, bIsTable := b.(*table)
	if aIsTable && bIsTable {
		return x.node.Name == y.node.Name && tree.Identical(x.node.Type, y.node.Type)
	}
	return a == b
}
