package structure

import (
	"go/ast"
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path"
	"strings"
	"testing"
)

const repositoryRoot = "../../.."

// A sourceFile is a parsed Go file.
type sourceFile struct {
	path   string // from the repository's root, with slashes
	text   string
	fset   *token.FileSet
	syntax *ast.File
}

func parse(t *testing.T, path, text string) sourceFile {
	t.Helper()
	fset := token.NewFileSet()
	syntax, err := parser.ParseFile(fset, path, text, parser.ParseComments|parser.SkipObjectResolution)
	// The parser of Go 1.26 objects to the generic methods of Go 1.27, but still gives the whole tree.
	if err != nil && !strings.Contains(err.Error(), "method must have no type parameters") {
		t.Fatal(err)
	}
	return sourceFile{path: path, text: text, fset: fset, syntax: syntax}
}

// repositoryFiles parses the Go files outside testdata. It does not ask the go
// command, so that it sees every module and every build constraint.
func repositoryFiles(t *testing.T) []sourceFile {
	t.Helper()
	repository := os.DirFS(repositoryRoot)
	var files []sourceFile
	err := fs.WalkDir(repository, ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil {
			return err
		}
		if entry.IsDir() && holdsNoSource(name) {
			return fs.SkipDir
		}
		if entry.IsDir() || path.Ext(name) != ".go" {
			return nil
		}
		text, err := fs.ReadFile(repository, name)
		if err != nil {
			return err
		}
		files = append(files, parse(t, name, string(text)))
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	if len(files) == 0 {
		t.Fatal("found no Go files")
	}
	return files
}

func holdsNoSource(dir string) bool {
	name := path.Base(dir)
	hidden := strings.HasPrefix(name, ".") && dir != "."
	return hidden || name == "testdata" || name == "node_modules"
}
