// Package directivecheck reports the //linq: comments that would silently do nothing.
package directivecheck

import (
	"go/ast"
	"go/token"
	"slices"
	"strings"

	"github.com/linqvet/linqvet/internal/base/directive"
	"github.com/linqvet/linqvet/internal/base/finding"
	"github.com/linqvet/linqvet/internal/base/plan"
	"github.com/linqvet/linqvet/translate/internal/dialect"
	"github.com/linqvet/linqvet/translate/tree"
)

var (
	onSchema   = []string{directive.Dialect, directive.DDL, directive.Names, directive.Prefix}
	onFunction = []string{directive.Query, directive.Inline, directive.SQL}
	known      = slices.Concat(onSchema, onFunction, []string{directive.Ignore})
)

type checker struct {
	plan.Input
	isSchema func(*ast.TypeSpec) bool
	findings *finding.List
	ignores  []plan.Ignore
}

// Check reports the directives that are misspelt, misplaced or malformed, and returns those that ignore a finding.
func Check(in plan.Input, isSchema func(*ast.TypeSpec) bool, findings *finding.List) []plan.Ignore {
	c := &checker{Input: in, isSchema: isSchema, findings: findings}
	for _, file := range in.Files {
		var owners map[*ast.CommentGroup]ast.Node
		for _, group := range file.Comments {
			for _, comment := range group.List {
				d, ok := directive.Parse(comment)
				if !ok {
					c.checkNearMiss(comment)
					continue
				}
				if owners == nil {
					owners = docOwners(file)
				}
				if d.Name == directive.Ignore {
					c.ignore(d, file, group)
				} else {
					c.check(d, owners[group])
				}
			}
		}
	}
	return c.ignores
}

func docOwners(file *ast.File) map[*ast.CommentGroup]ast.Node {
	owners := map[*ast.CommentGroup]ast.Node{}
	for _, decl := range file.Decls {
		switch decl := decl.(type) {
		case *ast.FuncDecl:
			owners[decl.Doc] = decl
		case *ast.GenDecl:
			for _, spec := range decl.Specs {
				if spec, ok := spec.(*ast.TypeSpec); ok {
					owners[directive.TypeDoc(decl, spec)] = spec
				}
			}
		}
	}
	return owners
}

func (c *checker) reportf(at ast.Node, format string, args ...any) {
	c.findings.Addf(tree.Origin{Pos: at.Pos(), End: at.End()}, finding.Directive, format, args...)
}

func word(text string, pos token.Pos) directive.Word {
	return directive.Word{Text: text, Pos: pos, End: pos + token.Pos(len(text))}
}

// misspelt reports a word, with the nearest of the right ones as a fix.
func (c *checker) misspelt(w directive.Word, what string, right []string) {
	f := finding.At(tree.Origin{Pos: w.Pos, End: w.End}, finding.Directive, "unknown %s %q; use one of %s", what, w.Text, strings.Join(right, ", "))
	if nearest := finding.Nearest(w.Text, right); nearest != "" {
		f = finding.At(f.Cause, f.Code, "unknown %s %q; did you mean %s?", what, w.Text, nearest).Fix("Write "+nearest, finding.Replace(w.Pos, w.End, nearest))
	}
	c.findings.Add(f)
}

// checkNearMiss reports "// linq:query" and its like, which would silently do nothing.
func (c *checker) checkNearMiss(comment *ast.Comment) {
	text := strings.TrimLeft(comment.Text[2:], " ")
	if comment.Text[1] != '/' || len(text) < len("linq:ddl") || !strings.EqualFold(text[:len("linq:")], "linq:") {
		return
	}
	rest := strings.TrimLeft(text[len("linq:"):], " ")
	name, args, _ := strings.Cut(rest, " ")
	if slices.Contains(known, name) && (args == "" || name != directive.Query && name != directive.Inline && len(strings.Fields(args)) <= 3) {
		end := comment.Pos() + token.Pos(len(comment.Text)-len(rest))
		f := finding.At(tree.Origin{Pos: comment.Pos(), End: end}, finding.Directive, "this is only a comment; a directive starts with exactly %s", directive.Marker)
		c.findings.Add(f.Fix("Write "+directive.Marker, finding.Replace(comment.Pos(), end, directive.Marker)))
	}
}

func (c *checker) check(d directive.Directive, owner ast.Node) {
	fn, _ := owner.(*ast.FuncDecl)
	spec, _ := owner.(*ast.TypeSpec)
	words := d.Words()
	switch start := d.Comment.Pos() + token.Pos(len(directive.Marker)); {
	case d.Name == "" && len(words) > 0 && slices.Contains(known, words[0].Text):
		c.checkNearMiss(d.Comment)
	case !slices.Contains(known, d.Name):
		c.misspelt(word(d.Name, start), "directive", known)
	case slices.Contains(onFunction, d.Name) && fn == nil:
		c.reportf(d.Comment, "%s%s belongs directly above a function, with no blank line between", directive.Marker, d.Name)
	case slices.Contains(onSchema, d.Name) && (spec == nil || spec.Assign.IsValid() || !c.isSchema(spec)):
		c.reportf(d.Comment, "%s%s belongs directly above a schema struct, one with linq.Table fields", directive.Marker, d.Name)
	case d.Name == directive.SQL:
		c.checkSQL(d, fn)
	case fn != nil && len(words) > 0:
		c.reportf(d.Comment, "%s%s takes no arguments", directive.Marker, d.Name)
	case fn == nil && len(words) == 0:
		c.reportf(d.Comment, "%s%s needs an argument", directive.Marker, d.Name)
	case d.Name == directive.Prefix && (len(words) > 1 || !token.IsIdentifier(words[0].Text)):
		c.reportf(d.Comment, "%s%s takes one Go identifier", directive.Marker, d.Name)
	case d.Name == directive.Dialect:
		c.checkWords(words, "dialect", dialect.Names())
	case d.Name == directive.Names:
		c.checkWords(words, "naming", []string{"exact"})
	}
}

func (c *checker) checkWords(words []directive.Word, what string, right []string) {
	for _, w := range words {
		if !slices.Contains(right, w.Text) {
			c.misspelt(w, what, right)
		}
	}
}

func (c *checker) checkSQL(d directive.Directive, fn *ast.FuncDecl) {
	t := d.Template()
	if t.Dialect != "" {
		start := d.Words()[0].Pos
		c.checkWords([]directive.Word{word(t.Dialect, start)}, "dialect", dialect.Names())
	}
	if _, err := dialect.UserForm(t.Text, fn.Recv.NumFields()+fn.Type.Params.NumFields()); err != nil {
		c.reportf(d.Comment, "the SQL of %s is not valid: %v", fn.Name.Name, err)
	} else if fn.Type.Results.NumFields() != 1 {
		c.reportf(d.Comment, "%s has %s%s, so it must return one value", fn.Name.Name, directive.Marker, d.Name)
	}
	first := slices.IndexFunc(directive.In(fn.Doc), func(other directive.Directive) bool {
		return other.Name == directive.SQL && other.Template().Dialect == t.Dialect
	})
	if directive.In(fn.Doc)[first].Comment != d.Comment {
		c.reportf(d.Comment, "%s already has SQL for this dialect", fn.Name.Name)
	}
}

func (c *checker) ignore(d directive.Directive, file *ast.File, group *ast.CommentGroup) {
	words := d.Words()
	if len(words) < 2 {
		c.reportf(d.Comment, "%s%s needs a finding's code, and then a reason", directive.Marker, d.Name)
		return
	}
	source := c.Fset.File(d.Comment.Pos())
	lineOf := func(pos token.Pos) int { return source.PositionFor(pos, false).Line }
	first := lineOf(d.Comment.Pos())
	last, start := lineOf(group.End())+1, source.LineStart(first)
	ast.Inspect(file, func(n ast.Node) bool {
		if _, isComment := n.(*ast.CommentGroup); n == nil || isComment {
			return false
		}
		if start <= n.Pos() && n.Pos() < d.Comment.Pos() || start < n.End() && n.End() <= d.Comment.Pos() {
			last = first // it follows code
		}
		return n.Pos() <= d.Comment.Pos() && start <= n.End() || n == file
	})
	end := file.FileEnd
	if last < source.LineCount() {
		end = source.LineStart(last + 1)
	}
	c.ignores = append(c.ignores, plan.Ignore{Code: finding.Code(words[0].Text), Pos: d.Comment.Pos(), End: d.Comment.End(), From: start, To: end, Word: words[0].Pos})
}
