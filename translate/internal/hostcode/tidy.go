// Package hostcode cleans up the statements that inlining writes.
//
// The inliner writes in one pass, and so before it knows what it will need. It
// wraps each inlined call in a block to break out of, leaves empty blocks to
// fill later, and declares each variable where the source did. [Tidy] removes
// the blocks that were not needed, and [Hoist] moves the declarations that are
// needed further out.
package hostcode

import (
	"slices"

	"github.com/linqvet/linqvet/translate/internal/trees"
	"github.com/linqvet/linqvet/translate/tree"
)

// Tidy replaces each block that nothing breaks out of by its statements.
//
//	done: { a; break done }  =>  a
func Tidy(body []tree.Stmt) []tree.Stmt {
	out := []tree.Stmt{}
	for _, s := range body {
		s = trees.MapBlocks(s, Tidy)
		block, ok := s.(*tree.Block)
		if !ok {
			out = append(out, s)
			continue
		}
		inner := withoutFinalBreaks(block.Body, block.Label)
		if block.Frame || trees.HasBreak(inner, block.Label) {
			out = append(out, &tree.Block{Label: block.Label, Body: inner, Frame: block.Frame})
		} else {
			out = append(out, inner...)
		}
	}
	return out
}

// withoutFinalBreaks drops the breaks out of a block that would come to its end anyway.
//
//	if c { a; break }; b  =>  if c { a } else { b }
func withoutFinalBreaks(body []tree.Stmt, label *tree.Label) []tree.Stmt {
	for i, s := range body {
		if trees.Breaks(s, label) {
			return body[:i]
		}
		branch, ok := s.(*tree.If)
		if !ok {
			continue
		}
		rest := body[i+1:]
		if len(rest) > 0 && !endsInBreak(branch.Then, label) {
			continue
		}
		last := *branch
		last.Then = withoutFinalBreaks(branch.Then, label)
		last.Else = withoutFinalBreaks(slices.Concat(branch.Else, rest), label)
		return append(body[:i:i], &last)
	}
	return body
}

func endsInBreak(body []tree.Stmt, label *tree.Label) bool {
	return len(body) > 0 && trees.Breaks(body[len(body)-1], label)
}
