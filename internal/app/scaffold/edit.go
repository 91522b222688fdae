package scaffold

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"go/ast"
	"go/format"
	"go/parser"
	"go/token"
	"go/types"
	"os"
	"slices"
	"strings"

	"golang.org/x/tools/go/analysis"

	"github.com/linqvet/linqvet/internal/base/finding"
	"github.com/linqvet/linqvet/internal/base/goimport"
	"github.com/linqvet/linqvet/internal/base/plan"
)

// newFile returns a whole file for a model in which all is new.
func newFile(m *model, pkg *types.Package, directives []string, generates bool) ([]byte, error) {
	f := &file{source: []byte("package " + pkg.Name() + "\n")}
	fset := token.NewFileSet()
	var err error
	if f.syntax, err = parser.ParseFile(fset, "", f.source, 0); err != nil {
		return nil, err
	}
	f.tokens = fset.File(f.syntax.FileStart)
	f.printer = &printer{model: m, imports: goimport.Of(f.syntax, pkg, new(types.Info))}
	text := f.schemaStruct(directives) + f.declarations()
	if generates {
		text = generateLine + "\n\n" + text
	}
	if err := f.appendText(text); err != nil {
		return nil, err
	}
	return format.Source(f.edited())
}

const generateLine = "//go:generate go tool linqgen"

// changedFiles returns, by path, the files of a package with all that is new in the model.
func changedFiles(m *model, in plan.Input) (map[string][]byte, error) {
	e := &editor{model: m, in: in, files: map[*ast.File]*file{}}
	home, schema, err := e.structNamed(m.name)
	if err != nil {
		return nil, err
	}
	if schema == nil {
		return nil, fmt.Errorf("%s is not declared with its fields, so nothing can be added to it", m.name)
	}
	for _, t := range m.tables {
		if err := e.addColumns(t); err != nil {
			return nil, err
		}
	}
	if err := errors.Join(home.addFields(schema, home.tableFields()), home.appendText(home.declarations())); err != nil {
		return nil, err
	}
	changed := map[string][]byte{}
	for _, f := range e.files {
		if f.edits != nil {
			changed[f.tokens.Name()] = f.edited()
		}
	}
	return changed, nil
}

// An editor adds to the files of a package.
type editor struct {
	*model
	in    plan.Input
	files map[*ast.File]*file
}

// addColumns adds the new fields of a row type that the user has already.
func (e *editor) addColumns(t *table) error {
	if t.isNew || !slices.ContainsFunc(t.columns, func(c *column) bool { return c.isNew }) {
		return nil
	}
	f, row, err := e.structNamed(t.row)
	if err != nil {
		return err
	}
	if row == nil {
		return fmt.Errorf("%s lacks columns, and is not declared with its fields; leave its table out with -tables", t.row)
	}
	// An earlier run may have said why a column has no field.
	declared := string(f.source[f.tokens.Offset(row.Pos()):f.tokens.Offset(row.End())])
	isSaid := func(c *column) bool {
		return c.typ == nil && strings.Contains(declared, " "+quoted(c.real.Name)+" has no field")
	}
	return f.addFields(row, f.columnFields(slices.DeleteFunc(slices.Clone(t.columns), isSaid)))
}

// structNamed returns the struct that the package declares under a name, and its file. Both are nil if there is none.
func (e *editor) structNamed(name string) (*file, *ast.StructType, error) {
	pos := e.in.Pkg.Scope().Lookup(name).Pos()
	for _, syntax := range e.in.Files {
		if pos < syntax.FileStart || pos >= syntax.FileEnd {
			continue
		}
		for n := range ast.Preorder(syntax) {
			spec, _ := n.(*ast.TypeSpec)
			if spec == nil || spec.Name.Pos() != pos {
				continue
			}
			s, _ := spec.Type.(*ast.StructType)
			f, err := e.open(syntax)
			return f, s, err
		}
	}
	return nil, nil, nil
}

func (e *editor) open(syntax *ast.File) (*file, error) {
	if f := e.files[syntax]; f != nil {
		return f, nil
	}
	f := &file{syntax: syntax, tokens: e.in.Fset.File(syntax.FileStart)}
	f.printer = &printer{model: e.model, imports: goimport.Of(syntax, e.in.Pkg, e.in.Info)}
	var err error
	if f.source, err = os.ReadFile(f.tokens.Name()); err != nil {
		return nil, err
	}
	if len(f.source) != f.tokens.Size() {
		return nil, fmt.Errorf("%s has changed since it was read; try again", f.tokens.Name())
	}
	e.files[syntax] = f
	return f, nil
}

// A file is one to which text is being added.
type file struct {
	*printer
	syntax *ast.File
	tokens *token.File
	source []byte
	edits  []analysis.TextEdit
}

func (f *file) insert(pos token.Pos, text string) {
	f.edits = append(f.edits, finding.Replace(pos, pos, text))
}

// addFields puts lines at the end of a struct. A blank one comes first, so that gofmt has no cause to move the old fields.
func (f *file) addFields(s *ast.StructType, lines string) error {
	if lines == "" {
		return nil
	}
	const opening = "type _ struct {\n"
	formatted, err := format.Source([]byte(opening + lines + "}"))
	if err != nil {
		return err
	}
	lines = "\n" + strings.TrimSuffix(strings.TrimPrefix(string(formatted), opening), "}")
	if isOneLine := f.tokens.Line(s.Fields.Opening) == f.tokens.Line(s.Fields.Closing); isOneLine {
		f.insert(s.Fields.Opening+1, "\n")
		lines = "\n" + lines
	}
	f.insert(s.Fields.Closing, lines)
	return nil
}

// appendText puts declarations at the end of the file.
func (f *file) appendText(declarations string) error {
	if declarations == "" {
		return nil
	}
	formatted, err := format.Source([]byte(declarations))
	f.insert(f.syntax.FileEnd, "\n"+strings.TrimSpace(string(formatted))+"\n")
	return err
}

// edited returns the source with its edits, and with the imports that those need. It keeps the file's line ends.
func (f *file) edited() []byte {
	edits := slices.Concat(f.imports.Edits(), f.edits)
	slices.SortStableFunc(edits, func(a, b analysis.TextEdit) int { return cmp.Compare(a.Pos, b.Pos) })
	var out []byte
	copied := 0
	for _, edit := range edits {
		offset := f.tokens.Offset(edit.Pos)
		out = append(append(out, f.source[copied:offset]...), edit.NewText...)
		copied = offset
	}
	out = append(out, f.source[copied:]...)
	if bytes.Contains(f.source, []byte("\r\n")) {
		return bytes.ReplaceAll(bytes.ReplaceAll(out, []byte("\r\n"), []byte("\n")), []byte("\n"), []byte("\r\n"))
	}
	// In a file that gofmt has seen, it changes only what is next to the new text, such as a struct on one line.
	if formatted, err := format.Source(f.source); err == nil && bytes.Equal(formatted, f.source) {
		if formatted, err = format.Source(out); err == nil {
			return formatted
		}
	}
	return out
}
