package inline

import (
	"go/token"
	"slices"

	"github.com/linqvet/linqvet/translate/tree"
)

func same(e tree.Expr) tree.Expr { return e }

// tidy removes the scaffolding of junctions: the gaps, and the blocks and
// breaks that go nowhere.
func tidy(body []tree.Stmt) []tree.Stmt {
	out := []tree.Stmt{}
	for _, s := range body {
		s = tree.MapStmt(s, same, tidy)
		block, ok := s.(*tree.Block)
		if !ok {
			out = append(out, s)
			continue
		}
		inner := withoutLastBreak(block.Body, block.Label)
		if hasStmt(inner, func(s tree.Stmt) bool { return leaves(s, block.Label) }) {
			out = append(out, &tree.Block{Label: block.Label, Body: inner})
		} else {
			out = append(out, inner...)
		}
	}
	return out
}

func leaves(s tree.Stmt, label *tree.Label) bool {
	b, ok := s.(*tree.Branch)
	return ok && b.Label == label && b.Keyword == token.BREAK
}

// withoutLastBreak drops the breaks that would go to the end anyway.
//
//	if c { a; break }; b  =>  if c { a } else { b }
func withoutLastBreak(body []tree.Stmt, label *tree.Label) []tree.Stmt {
	for i, s := range body {
		if leaves(s, label) {
			return body[:i]
		}
		branch, ok := s.(*tree.If)
		if !ok {
			continue
		}
		c, rest := *branch, body[i+1:]
		switch n := len(c.Then); {
		case len(rest) == 0:
		case n > 0 && leaves(c.Then[n-1], label):
			c.Else = slices.Concat(c.Else, rest)
		default:
			continue
		}
		c.Then, c.Else = withoutLastBreak(c.Then, label), withoutLastBreak(c.Else, label)
		return append(body[:i:i], &c)
	}
	return body
}
