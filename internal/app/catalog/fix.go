package catalog

import (
	"cmp"
	"fmt"
	"go/ast"
	"go/format"
	"go/token"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/tools/go/analysis"

	"github.com/linqvet/linqvet/internal/base/plan"
)

// A change is a fix to one field of a struct.
type change struct {
	field    token.Pos
	name     string // if set, the name for its db tag
	option   string // if set, an option to add to that
	dropsKey bool   // take the option key from it
	pointer  bool   // make it nullable
}

func (c change) editsTag() bool { return c.name != "" || c.option != "" || c.dropsKey }

func (c change) title() string {
	switch {
	case c.pointer:
		return "Make the field a pointer"
	case c.name != "":
		return fmt.Sprintf("Map the field to %q", c.name)
	case c.dropsKey || c.option == "key":
		return "Tag the fields of a unique index as the key"
	}
	return "Tag the field " + c.option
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
	all.name = cmp.Or(all.name, c.name)
	all.option = cmp.Or(all.option, c.option)
	all.dropsKey = all.dropsKey || c.dropsKey
	all.pointer = all.pointer || c.pointer
	f.changes[c.field] = all
}

// fix returns one fix that makes all of changes, or none if it cannot.
func (f *fixer) fix(changes []change) []analysis.SuggestedFix {
	var fix analysis.SuggestedFix
	for _, c := range changes {
		field := f.declaration(c.field)
		// A tag cannot spell a name with a comma, or the name "-".
		if field == nil || strings.Contains(c.name, ",") || c.name == "-" {
			return nil
		}
		fix.Message = c.title()
		edit := f.edit(field, c)
		if !slices.ContainsFunc(fix.TextEdits, func(other analysis.TextEdit) bool { return other.Pos == edit.Pos }) {
			fix.TextEdits = append(fix.TextEdits, edit)
		}
	}
	if fix.TextEdits == nil {
		return nil
	}
	return []analysis.SuggestedFix{fix}
}

func (f *fixer) edit(field *ast.Field, c change) analysis.TextEdit {
	tag := retagged(field.Tag, f.changes[c.field])
	switch {
	case len(field.Names) > 1:
		return analysis.TextEdit{Pos: field.Pos(), End: field.End(), NewText: []byte(f.declareApart(field))}
	case c.pointer:
		return analysis.TextEdit{Pos: field.Type.Pos(), End: field.Type.Pos(), NewText: []byte("*")}
	case field.Tag == nil:
		return analysis.TextEdit{Pos: field.End(), End: field.End(), NewText: []byte(" " + tag)}
	}
	return analysis.TextEdit{Pos: field.Tag.Pos(), End: field.Tag.End(), NewText: []byte(tag)}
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
		if c.editsTag() {
			line += " " + retagged(field.Tag, c)
		} else if field.Tag != nil {
			line += " " + field.Tag.Value
		}
		lines[i] = line
	}
	return strings.Join(lines, "\n\t")
}

// apply returns the value of a db tag, as c changes it.
func (c change) apply(value string) string {
	parts := strings.Split(value, ",")
	options := slices.DeleteFunc(parts[1:], func(option string) bool { return c.dropsKey && option == "key" })
	if c.option != "" {
		options = append(options, c.option)
	}
	return strings.Join(append([]string{cmp.Or(c.name, parts[0])}, options...), ",")
}

// retagged returns a tag whose db key is as c changes it. Its other keys stay.
func retagged(literal *ast.BasicLit, c change) string {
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
		return "db:" + strconv.Quote(c.apply(value))
	})
	if !done {
		tag = strings.TrimSpace(tag + " db:" + strconv.Quote(c.apply("")))
	}
	if strconv.CanBackquote(tag) {
		return "`" + tag + "`"
	}
	return strconv.Quote(tag)
}
