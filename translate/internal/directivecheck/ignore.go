package directivecheck

import (
	"go/ast"
	"go/token"

	"github.com/linqvet/linqvet/internal/base/directive"
	"github.com/linqvet/linqvet/internal/base/finding"
	"github.com/linqvet/linqvet/internal/base/plan"
)

// ignore records the lines that a //linq:ignore covers: its own and, if it
// stands alone there, those down to the line after its group of comments.
func (c *checker) ignore(d directive.Directive, file *ast.File, group *ast.CommentGroup) {
	words := d.Words()
	if len(words) < 2 {
		c.misused(d, "needs a finding's code, and then a reason")
		return
	}
	source := c.Fset.File(d.Comment.Pos())
	lineOf := func(pos token.Pos) int { return source.PositionFor(pos, false).Line } // whatever //line says
	lastLine := lineOf(d.Comment.Pos())
	from := source.LineStart(lastLine)
	if !hasCode(file, from, d.Comment.Pos()) {
		lastLine = lineOf(group.End()) + 1
	}
	to := file.FileEnd
	if lastLine < source.LineCount() {
		to = source.LineStart(lastLine + 1)
	}
	c.ignores = append(c.ignores, plan.Ignore{
		Code: finding.Code(words[0].Text),
		Word: words[0].Pos,
		Pos:  d.Comment.Pos(),
		End:  d.Comment.End(),
		From: from,
		To:   to,
	})
}

// hasCode reports whether some node of file, other than a comment, starts or ends between two positions.
func hasCode(file *ast.File, from, to token.Pos) (found bool) {
	ast.Inspect(file, func(n ast.Node) bool {
		if _, isComment := n.(*ast.CommentGroup); n == nil || isComment {
			return false
		}
		starts := from <= n.Pos() && n.Pos() < to
		ends := from < n.End() && n.End() <= to
		if starts || ends {
			found = true
		}
		overlaps := n.Pos() <= to && from <= n.End()
		return overlaps || n == file
	})
	return found
}
