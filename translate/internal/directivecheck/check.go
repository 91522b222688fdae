// Package directivecheck reports the //linq: comments that would silently do nothing.
package directivecheck

import (
	"go/ast"
	"go/token"
	"slices"
	"strings"

	"github.com/linqvet/linqvet/internal/base/directive"
	"github.com/linqvet/linqvet/internal/base/finding"
	"github.com/linqvet/linqvet/internal/base/linqtype"
	"github.com/linqvet/linqvet/internal/base/plan"
	"github.com/linqvet/linqvet/translate/internal/dialect"
	"github.com/linqvet/linqvet/translate/tree"
)

var (
	onSchema   = []string{directive.Dialect, directive.DDL, directive.Driver, directive.Names, directive.Prefix, directive.Schema}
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
		var owners map[*ast.CommentGroup]ast.Node // made on demand, because most files have no directive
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
					c.check(d, group, owners[group])
				}
			}
		}
	}
	return c.ignores
}

// docOwners maps each doc comment of a function or a type to what it documents.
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
	at := tree.Origin{Pos: w.Pos, End: w.End}
	nearest := finding.Nearest(w.Text, right)
	if nearest == "" {
		c.findings.Addf(at, finding.Directive, "unknown %s %q; use one of %s", what, w.Text, strings.Join(right, ", "))
		return
	}
	f := finding.At(at, finding.Directive, "unknown %s %q; did you mean %s?", what, w.Text, nearest)
	c.findings.Add(f.Fix("Write "+nearest, finding.Replace(w.Pos, w.End, nearest)))
}

// checkNearMiss reports "// linq:query" and its like, which would silently do nothing.
func (c *checker) checkNearMiss(comment *ast.Comment) {
	rest, ok := cutLooseMarker(comment.Text)
	if !ok || !readsAsDirective(rest) {
		return
	}
	marker := tree.Origin{Pos: comment.Pos(), End: comment.Pos() + token.Pos(len(comment.Text)-len(rest))}
	f := finding.At(marker, finding.Directive, "this is only a comment; a directive starts with exactly %s", directive.Marker)
	c.findings.Add(f.Fix("Write "+directive.Marker, finding.Replace(marker.Pos, marker.End, directive.Marker)))
}

// cutLooseMarker returns what follows the marker, which may have capitals, and spaces on either side of "linq:".
func cutLooseMarker(comment string) (rest string, ok bool) {
	const name = "linq:"
	text, ok := strings.CutPrefix(comment, "//")
	text = strings.TrimLeft(text, " ")
	if !ok || len(text) < len(name) || !strings.EqualFold(text[:len(name)], name) {
		return "", false
	}
	return strings.TrimLeft(text[len(name):], " "), true
}

// readsAsDirective tells a directive from a sentence that begins with the name of one.
func readsAsDirective(text string) bool {
	const maxArgs = 3
	name, args, _ := strings.Cut(text, " ")
	if name == directive.Query || name == directive.Inline {
		return args == ""
	}
	return slices.Contains(known, name) && len(strings.Fields(args)) <= maxArgs
}

// check checks a directive among the comments doc. owner is the declaration that those document, or nil.
func (c *checker) check(d directive.Directive, doc *ast.CommentGroup, owner ast.Node) {
	switch {
	case slices.Contains(onFunction, d.Name):
		c.checkOnFunction(d, owner)
	case slices.Contains(onSchema, d.Name):
		c.checkOnSchema(d, doc, owner)
	default:
		c.checkUnknown(d)
	}
}

func (c *checker) checkUnknown(d directive.Directive) {
	words := d.Words()
	if d.Name == "" && len(words) > 0 && slices.Contains(known, words[0].Text) { // a space follows the marker
		c.checkNearMiss(d.Comment)
		return
	}
	start := d.Comment.Pos() + token.Pos(len(directive.Marker))
	c.misspelt(word(d.Name, start), "directive", known)
}

func (c *checker) checkOnFunction(d directive.Directive, owner ast.Node) {
	fn, isFunction := owner.(*ast.FuncDecl)
	switch {
	case !isFunction:
		c.misused(d, "belongs directly above a function, with no blank line between")
	case d.Name == directive.SQL:
		c.checkSQL(d, fn)
	case len(d.Words()) > 0:
		c.misused(d, "takes no arguments")
	}
}

func (c *checker) checkOnSchema(d directive.Directive, doc *ast.CommentGroup, owner ast.Node) {
	spec, isType := owner.(*ast.TypeSpec)
	if !isType || spec.Assign.IsValid() || !c.isSchema(spec) {
		c.misused(d, "belongs directly above a schema struct, one with linq.Table fields")
		return
	}
	words := d.Words()
	if len(words) == 0 {
		c.misused(d, "needs an argument")
		return
	}
	switch d.Name {
	case directive.Prefix:
		if len(words) > 1 || !token.IsIdentifier(words[0].Text) {
			c.misused(d, "takes one Go identifier")
		}
	case directive.Schema:
		if len(words) > 1 || words[0].Text == "" || strings.ContainsRune(words[0].Text, 0) {
			c.misused(d, "takes the name of one schema of the database")
		}
	case directive.Dialect:
		c.checkWords(words, "dialect", dialect.Names())
	case directive.Driver:
		c.checkWords(words, "driver", []string{"pgx"})
		if settings := directive.Settings(doc); settings.Pgx && !slices.Contains(settings.Dialects, "postgres") {
			c.misused(d, "pgx needs the dialect postgres; add that to //linq:dialect")
		}
	case directive.Names:
		c.checkWords(words, "naming", []string{"exact"})
	}
}

// misused reports d with a message that starts with its name.
func (c *checker) misused(d directive.Directive, problem string) {
	c.reportf(d.Comment, "%s%s %s", directive.Marker, d.Name, problem)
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
	arity := fn.Recv.NumFields() + fn.Type.Params.NumFields()
	parse := dialect.UserForm
	if fn.Type.Results.NumFields() == 1 && linqtype.IsQuery(c.Info.TypeOf(fn.Type.Results.List[0].Type)) {
		parse = dialect.UserSelect
	}
	if _, err := parse(t.Text, arity); err != nil {
		c.reportf(d.Comment, "the SQL of %s is not valid: %v", fn.Name.Name, err)
	} else if fn.Type.Results.NumFields() != 1 {
		c.reportf(d.Comment, "%s has %s%s, so it must return one value", fn.Name.Name, directive.Marker, d.Name)
	}
	all := directive.In(fn.Doc)
	first := slices.IndexFunc(all, func(other directive.Directive) bool {
		return other.Name == directive.SQL && other.Template().Dialect == t.Dialect
	})
	if all[first].Comment != d.Comment {
		c.reportf(d.Comment, "%s already has SQL for this dialect", fn.Name.Name)
	}
}
