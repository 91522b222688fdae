// Package directive reads //linq: comments.
package directive

import (
	"go/ast"
	"go/token"
	"slices"
	"strings"
	"unicode"

	"github.com/linqvet/linqvet/translate/tree"
)

// The names of the directives.
const (
	Dialect = "dialect"
	DDL     = "ddl"
	Driver  = "driver"
	Names   = "names"
	Prefix  = "prefix"
	Schema  = "schema"
	Query   = "query"
	Inline  = "inline"
	SQL     = "sql"
	Ignore  = "ignore"
)

// Marker starts every directive.
const Marker = "//linq:"

// A Directive is one //linq: comment.
type Directive struct {
	Comment *ast.Comment
	Name    string
	Text    string // all that follows the name
}

// A Word is an argument of a directive.
type Word struct {
	Text     string
	Pos, End token.Pos
}

// Parse returns the directive in c, if c is one.
func Parse(c *ast.Comment) (Directive, bool) {
	rest, ok := strings.CutPrefix(c.Text, Marker)
	if !ok {
		return Directive{}, false
	}
	name := upToSpace(rest)
	return Directive{Comment: c, Name: name, Text: strings.TrimSpace(rest[len(name):])}, true
}

func upToSpace(text string) string {
	if end := strings.IndexFunc(text, unicode.IsSpace); end >= 0 {
		return text[:end]
	}
	return text
}

// In returns the directives of a doc comment, which may be nil.
func In(doc *ast.CommentGroup) []Directive {
	if doc == nil {
		return nil
	}
	var list []Directive
	for _, c := range doc.List {
		if d, ok := Parse(c); ok {
			list = append(list, d)
		}
	}
	return list
}

// Has reports whether doc holds the named directive.
func Has(doc *ast.CommentGroup, name string) bool {
	return slices.ContainsFunc(In(doc), func(d Directive) bool { return d.Name == name })
}

// Words returns the arguments of d, up to a further comment. An argument with
// spaces in it stands in double quotes.
func (d Directive) Words() []Word {
	var words []Word
	rest := d.Comment.Text[len(Marker)+len(d.Name):]
	for {
		rest = strings.TrimLeftFunc(rest, unicode.IsSpace)
		if rest == "" || strings.HasPrefix(rest, "//") {
			return words
		}
		text, size := firstWord(rest)
		pos := d.Comment.Pos() + token.Pos(len(d.Comment.Text)-len(rest))
		words = append(words, Word{Text: text, Pos: pos, End: pos + token.Pos(size)})
		rest = rest[size:]
	}
}

// firstWord returns the word at the start of text, and the bytes that it takes there with its quotes.
func firstWord(text string) (word string, size int) {
	if inside, opens := strings.CutPrefix(text, `"`); opens {
		if quoted, _, closes := strings.Cut(inside, `"`); closes {
			return quoted, len(quoted) + len(`""`)
		}
	}
	word = upToSpace(text)
	return word, len(word)
}

// Template returns the SQL of a //linq:sql directive.
func (d Directive) Template() tree.Template {
	name, rest, ok := strings.Cut(d.Text, ":")
	isWord := name != "" && !strings.ContainsFunc(name, func(r rune) bool { return !unicode.IsLetter(r) })
	isCast := strings.HasPrefix(rest, ":") // as in now::date
	if ok && isWord && !isCast {
		return tree.Template{Dialect: name, Text: strings.TrimSpace(rest)}
	}
	return tree.Template{Text: d.Text}
}

// Settings returns what the doc comment of a schema struct declares.
func Settings(doc *ast.CommentGroup) *tree.Schema {
	s := new(tree.Schema)
	for _, d := range In(doc) {
		for _, w := range d.Words() {
			switch {
			case d.Name == Dialect && !slices.Contains(s.Dialects, w.Text):
				s.Dialects = append(s.Dialects, w.Text)
			case d.Name == Driver:
				s.Pgx = s.Pgx || w.Text == "pgx"
			case d.Name == Names:
				s.ExactNames = w.Text == "exact"
			case d.Name == Schema:
				s.Namespace = w.Text
			case d.Name == Prefix && token.IsIdentifier(w.Text):
				s.Prefix = w.Text
			}
		}
	}
	return s
}

// TypeDoc returns the doc comment of a type, wherever in its declaration it stands.
func TypeDoc(decl *ast.GenDecl, spec *ast.TypeSpec) *ast.CommentGroup {
	if spec.Doc == nil && len(decl.Specs) == 1 {
		return decl.Doc
	}
	return spec.Doc
}
