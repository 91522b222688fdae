package generate

import (
	"go/ast"
	"go/parser"
	"go/token"
	"os"
	"path/filepath"
	"strings"

	"github.com/linqvet/linqvet/internal/base/buildtag"
	"github.com/linqvet/linqvet/internal/base/directive"
	"github.com/linqvet/linqvet/internal/base/plan"
)

// A Folder is what the generator has to know of the files that the build at hand leaves
// out: tests, and those for other builds. Its zero value says that there are none.
type Folder struct {
	// Ungenerated lists the files for other builds that have query functions, and no generated file yet.
	Ungenerated []string
	// Declared has their package-level names.
	Declared map[string]bool

	receivers []receiver // the types to which their generated files add methods
	obsolete  []string   // the generated files that are to go, unless they are written anew
}

// ReadFolder reads the folder of a package.
func ReadFolder(dir string, in plan.Input) (*Folder, error) {
	entries, err := os.ReadDir(dir)
	if err != nil {
		return nil, err
	}
	isInBuild := map[string]bool{}
	for _, file := range in.Files {
		isInBuild[filepath.Base(in.Fset.File(file.FileStart).Name())] = true
	}
	folder := &Folder{Declared: map[string]bool{}}
	isKept := map[string]bool{plan.GeneratedFile: true}
	for _, entry := range entries {
		name := entry.Name()
		if isInBuild[name] || plan.IsGeneratedFile(name) || filepath.Ext(name) != ".go" {
			continue
		}
		fset := token.NewFileSet()
		file, _ := parser.ParseFile(fset, filepath.Join(dir, name), nil, parser.ParseComments|parser.SkipObjectResolution)
		if file != nil && file.Name.Name == in.Pkg.Name() { // what a file with errors declares still counts
			isKept[plan.GeneratedFileFor(name)] = folder.addFile(dir, name, file, buildtag.Of(fset, file))
		}
	}
	for _, entry := range entries {
		if plan.IsGeneratedFile(entry.Name()) && !isKept[entry.Name()] {
			folder.obsolete = append(folder.obsolete, entry.Name())
		}
	}
	return folder, nil
}

// addFile notes a file that is not in the build, and reports whether its generated file is still of use.
func (f *Folder) addFile(dir, name string, file *ast.File, constraint string) bool {
	hasQueries := false
	for _, decl := range file.Decls {
		for _, id := range declaredBy(decl) {
			f.Declared[id.Name] = true
		}
		fn, isFunc := decl.(*ast.FuncDecl)
		hasQueries = hasQueries || isFunc && directive.Has(fn.Doc, directive.Query)
	}
	if !hasQueries || strings.HasSuffix(name, "_test.go") {
		return false
	}
	source, _ := os.ReadFile(filepath.Join(dir, plan.GeneratedFileFor(name))) // it may not exist
	stamp := stampOf(source)
	if stamp.constraint != constraint {
		f.Ungenerated = append(f.Ungenerated, name)
		return false
	}
	f.receivers = append(f.receivers, stamp.receivers...)
	return true
}

// declaredIn returns the package-level names of the files of a build, less those that are generated.
func declaredIn(in plan.Input) map[string]bool {
	declared := map[string]bool{}
	for _, file := range in.Files {
		if source := in.Fset.File(file.FileStart); source == nil || plan.IsGeneratedFile(source.Name()) {
			continue
		}
		for _, decl := range file.Decls {
			for _, id := range declaredBy(decl) {
				declared[id.Name] = true
			}
		}
	}
	return declared
}

// declaredBy returns the package-level names of a declaration.
func declaredBy(decl ast.Decl) (names []*ast.Ident) {
	switch decl := decl.(type) {
	case *ast.FuncDecl:
		if decl.Recv == nil {
			names = append(names, decl.Name)
		}
	case *ast.GenDecl:
		for _, spec := range decl.Specs {
			switch spec := spec.(type) {
			case *ast.TypeSpec:
				names = append(names, spec.Name)
			case *ast.ValueSpec:
				names = append(names, spec.Names...)
			}
		}
	}
	return names
}
