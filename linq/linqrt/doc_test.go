package linqrt_test

import (
	"go/ast"
	"go/parser"
	"go/token"
	"maps"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

func TestEachExportedNameIsInOneSectionOfTheDoc(t *testing.T) {
	doc, exported := readPackage(t)
	link := regexp.MustCompile(`\[(\w+)\]`)

	var headings []string
	listedUnder := map[string][]string{}
	for _, section := range strings.Split(doc, "\n# ")[1:] {
		heading, body, _ := strings.Cut(section, "\n")
		headings = append(headings, heading)
		for _, match := range link.FindAllStringSubmatch(body, -1) {
			listedUnder[match[1]] = append(listedUnder[match[1]], heading)
		}
	}
	if want := []string{"For programs", "For generated code"}; !slices.Equal(headings, want) {
		t.Errorf("the sections are %q, want %q", headings, want)
	}
	for _, name := range exported {
		if len(listedUnder[name]) != 1 {
			t.Errorf("doc.go must list %s once, and lists it under %q", name, listedUnder[name])
		}
	}
	for _, name := range slices.Sorted(maps.Keys(listedUnder)) {
		if !slices.Contains(exported, name) {
			t.Errorf("doc.go lists %s, which the package does not export", name)
		}
	}
}

// readPackage returns the package comment and the exported names. A method
// goes with its type, and is not among them.
func readPackage(t *testing.T) (doc string, exported []string) {
	t.Helper()
	paths, err := filepath.Glob("*.go")
	if err != nil {
		t.Fatal(err)
	}
	for _, path := range paths {
		if strings.HasSuffix(path, "_test.go") {
			continue
		}
		file, err := parser.ParseFile(token.NewFileSet(), path, nil, parser.ParseComments|parser.SkipObjectResolution)
		if err != nil {
			t.Fatal(err)
		}
		doc += file.Doc.Text()
		for _, name := range declaredNames(file) {
			if name.IsExported() {
				exported = append(exported, name.Name)
			}
		}
	}
	return doc, exported
}

func declaredNames(file *ast.File) []*ast.Ident {
	var names []*ast.Ident
	ast.Inspect(file, func(n ast.Node) bool {
		switch n := n.(type) {
		case *ast.File, *ast.GenDecl:
			return true
		case *ast.FuncDecl:
			if n.Recv == nil {
				names = append(names, n.Name)
			}
		case *ast.TypeSpec:
			names = append(names, n.Name)
		case *ast.ValueSpec:
			names = append(names, n.Names...)
		}
		return false
	})
	return names
}
