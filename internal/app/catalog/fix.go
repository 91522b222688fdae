package catalog

import (
	"fmt"
	"go/ast"
	"go/format"
	"go/token"
	"regexp"
	"strconv"
	"strings"

	"golang.org/x/tools/go/analysis"

	"github.com/linqvet/linqvet/internal/base/plan"
)

// A change is a fix to one field of a struct.
type change struct {
	field   token.Pos
	name    string // if set, the name for its db tag
	pointer bool   // make it nullable
}

// A fixer turns changes into edits. It is given them all first, because fields
// that share a declaration (City, Region string) have to share one edit.
type fixer struct {
	in      plan.Input
	changes map[token.Pos]change
}

func newFixer(in plan.Input) *fixer { return &fixer{in, map[token.Pos]change{}} }

func (f *fixer) add(c change) {
	all := f.changes[c.field]
	if all.name == "" {
		all.name = c.name
	}
	all.pointer = all.pointer || c.pointer
	f.changes[c.field] = all
}

func (f *fixer) fix(c change) []analysis.SuggestedFix {
	field := f.declaration(c.field)
	// A tag cannot spell a name with a comma, or the name "-".
	if field == nil || strings.Contains(c.name, ",") || c.name == "-" {
		return nil
	}
	fix := analysis.SuggestedFix{Message: fmt.Sprintf("Map the field to %q", c.name)}
	if c.pointer {
		fix.Message = "Make the field a pointer"
	}
	var edit analysis.TextEdit
	switch {
	case len(field.Names) > 1:
		edit = analysis.TextEdit{Pos: field.Pos(), End: field.End(), NewText: []byte(f.declareApart(field))}
	case c.pointer:
		edit = analysis.TextEdit{Pos: field.Type.Pos(), End: field.Type.Pos(), NewText: []byte("*")}
	case field.Tag == nil:
		edit = analysis.TextEdit{Pos: field.End(), End: field.End(), NewText: []byte(" " + renamed(nil, c.name))}
	default:
		edit = analysis.TextEdit{Pos: field.Tag.Pos(), End: field.Tag.End(), NewText: []byte(renamed(field.Tag, c.name))}
	}
	fix.TextEdits = []analysis.TextEdit{edit}
	return []analysis.SuggestedFix{fix}
}

// declaration returns the field that declares the name at pos, or nil.
func (f *fixer) declaration(pos token.Pos) (found *ast.Field) {
	for _, file := range f.in.Files {
		ast.Inspect(file, func(n ast.Node) bool {
			if n == nil || pos < n.Pos() || pos >= n.End() {
				return false
			}
			if field, ok := n.(*ast.Field); ok {
				found = field
			}
			return true
		})
	}
	return found
}

// declareApart declares each name of a field on a line of its own, with its changes.
func (f *fixer) declareApart(field *ast.Field) string {
	var goType strings.Builder
	_ = format.Node(&goType, f.in.Fset, field.Type) // fails only for other kinds of nodes
	lines := make([]string, len(field.Names))
	for i, name := range field.Names {
		c := f.changes[name.Pos()]
		line := name.Name + " "
		if c.pointer {
			line += "*"
		}
		line += goType.String()
		if c.name != "" {
			line += " " + renamed(field.Tag, c.name)
		} else if field.Tag != nil {
			line += " " + field.Tag.Value
		}
		lines[i] = line
	}
	return strings.Join(lines, "\n\t")
}

// renamed returns a tag whose db key has the given name. Its options and its other keys stay.
func renamed(literal *ast.BasicLit, name string) string {
	var tag string
	if literal != nil {
		tag, _ = strconv.Unquote(literal.Value)
	}
	done := false
	tag = regexp.MustCompile(`[^\s:"]+:"(\\.|[^"\\])*"`).ReplaceAllStringFunc(tag, func(pair string) string {
		quoted, isDB := strings.CutPrefix(pair, "db:")
		if !isDB || done {
			return pair
		}
		done = true
		value, _ := strconv.Unquote(quoted)
		if _, options, ok := strings.Cut(value, ","); ok {
			return "db:" + strconv.Quote(name+","+options)
		}
		return "db:" + strconv.Quote(name)
	})
	if !done {
		tag = strings.TrimSpace(tag + " db:" + strconv.Quote(name))
	}
	if strconv.CanBackquote(tag) {
		return "`" + tag + "`"
	}
	return strconv.Quote(tag)
}
