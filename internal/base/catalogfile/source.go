package catalogfile

import (
	"go/ast"
	"go/token"
	"path/filepath"
	"slices"
	"strings"
)

// IsOurs reports whether linqgen wrote source, whatever has happened to it since.
func IsOurs(source []byte) bool {
	text := string(source)
	return strings.Contains(text, banner) || strings.Contains(text, "= `"+formatMarker)
}

// Read returns the sections in the source of a file, which need not be valid Go. With an error
// it still returns those that it could make out, and marks the ones that are not whole as lost.
func Read(source []byte) ([]*Section, error) {
	_, text, _ := strings.Cut(string(source), "`")
	if end := strings.LastIndex(text, "`"); end >= 0 {
		text = text[:end]
	}
	return parse(text)
}

// noText stands for the text of a file that has lost its constant or its start. It does not parse.
const noText = "\n"

// textIn returns the text of the catalog among the files of a package, or "" if there is none.
func textIn(fset *token.FileSet, files []*ast.File) string {
	for _, file := range files {
		if source := fset.File(file.FileStart); source != nil && filepath.Base(source.Name()) == Name {
			return textOf(file)
		}
	}
	return ""
}

func textOf(file *ast.File) string {
	if !file.Package.IsValid() { // the parser gave up at the start
		return noText
	}
	var literals []string
	ast.Inspect(file, func(n ast.Node) bool {
		if literal, ok := n.(*ast.BasicLit); ok && strings.HasPrefix(literal.Value, "`") {
			literals = append(literals, strings.Trim(literal.Value, "`"))
		}
		return true
	})
	isCatalog := func(text string) bool { return strings.HasPrefix(text, formatMarker) }
	hasBanner := func(group *ast.CommentGroup) bool {
		return slices.ContainsFunc(group.List, func(c *ast.Comment) bool { return c.Text == banner })
	}
	if !slices.ContainsFunc(literals, isCatalog) && !slices.ContainsFunc(file.Comments, hasBanner) {
		return "" // the user's own file has that name
	}
	if text := strings.Join(literals, "\n"); text != "" {
		return text
	}
	return noText
}
