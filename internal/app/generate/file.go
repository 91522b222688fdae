package generate

import (
	"errors"
	"fmt"
	"go/format"
	"maps"
	"slices"
	"strings"

	"github.com/linqvet/linqvet/internal/base/gosrc"
	"github.com/linqvet/linqvet/internal/base/plan"
)

// ErrFindings says that a query function has a finding.
var ErrFindings = errors.New("a query function has findings")

// Files returns the generated files of a package, by name. One that is nil is not wanted any more.
// The twins of a source file with a build constraint get a file of their own, with that constraint.
func Files(in plan.Input, p *plan.Package, folder *Folder) (map[string][]byte, error) {
	functions, err := queryFunctions(p)
	if err != nil {
		return nil, err
	}
	main := new(file)
	files := map[string]*file{plan.GeneratedFile: main}
	for _, f := range functions {
		name := fileOf(f.Method)
		if files[name] == nil {
			files[name] = &file{constraint: f.Method.Build}
		}
		files[name].functions = append(files[name].functions, f)
		files[name].add(receiverOf(f.Method))
		main.add(receiverOf(f.Method))
	}
	for _, r := range folder.receivers {
		main.add(r)
	}

	sources := map[string][]byte{}
	for _, name := range folder.obsolete {
		sources[name] = nil
	}
	declared := declaredIn(in)
	maps.Copy(declared, folder.Declared)
	for name, f := range files {
		sources[name], err = f.source(newImports(in.Pkg, declared))
		if err != nil {
			return nil, err
		}
	}
	return sources, nil
}

// File returns linq_gen.go for a package with no files but those of in, or nil if it has no query function.
func File(in plan.Input, p *plan.Package) ([]byte, error) {
	files, err := Files(in, p, new(Folder))
	return files[plan.GeneratedFile], err
}

func fileOf(m *plan.Method) string {
	if m.Build == "" {
		return plan.GeneratedFile
	}
	return plan.GeneratedFileFor(m.File)
}

// A file is one that is to be generated.
type file struct {
	constraint string
	receivers  []receiver // sorted; it declares them unless it has a constraint
	functions  []*plan.Function
}

func (f *file) add(r receiver) {
	i, isThere := slices.BinarySearchFunc(f.receivers, r, func(a, b receiver) int { return strings.Compare(a.name(), b.name()) })
	if !isThere {
		f.receivers = slices.Insert(f.receivers, i, r)
	}
}

// source returns the text of f, or nil if it would be empty.
func (f *file) source(imports *imports) ([]byte, error) {
	if f.receivers == nil {
		return nil, nil
	}
	f.declarations(imports) // only to find the imports, which variables must then not hide
	body := f.declarations(imports)
	source, err := format.Source([]byte(f.head() + "package " + imports.pkg.Name() + "\n\n" + imports.declaration() + "\n" + body))
	if err == nil { // the first pass may break a line, after which gofmt would break more
		source, err = format.Source(source)
	}
	if err != nil {
		return nil, fmt.Errorf("linqgen wrote invalid Go; please report that as a bug, with the package's queries: %w", err)
	}
	return withHeader(source), nil
}

// head returns what a file for some builds has before its package clause.
func (f *file) head() string {
	if f.constraint == "" {
		return ""
	}
	text := buildMarker + f.constraint + "\n\n"
	for _, r := range f.receivers {
		text += receiverMarker + r.String() + "\n"
	}
	return text + "\n"
}

// queryFunctions returns the functions to generate, in an order that moving code does not change.
func queryFunctions(p *plan.Package) (functions []*plan.Function, err error) {
	for _, f := range p.Functions {
		if !f.IsQuery {
			continue
		}
		if f.Findings.Blocks() {
			return nil, ErrFindings
		}
		if f.Method == nil || f.Method.Body == nil {
			return nil, fmt.Errorf("query function %s, or a helper that it uses, does not compile", f.Name)
		}
		functions = append(functions, f)
	}
	slices.SortFunc(functions, func(a, b *plan.Function) int { return strings.Compare(fullName(a.Method), fullName(b.Method)) })
	return functions, nil
}

func fullName(m *plan.Method) string { return m.Receiver() + "." + m.Name }

// declarations returns all of the file that follows its imports.
func (f *file) declarations(imports *imports) string {
	var b strings.Builder
	p := &gosrc.Printer{Names: newScope(imports, nil, nil)}
	fmt.Fprintf(&b, "const _ = %s // fails with a run-time package that is too old\n\n", p.Support(fmt.Sprint("Format", formatVersion)))
	for _, r := range f.receivers {
		if f.constraint == "" {
			b.WriteString(r.declaration(p, imports))
		}
		functions := slices.DeleteFunc(slices.Clone(f.functions), func(fn *plan.Function) bool { return fn.Method.Receiver() != r.name() })
		for _, function := range functions {
			b.WriteString(methods(function, imports))
		}
		if f.constraint == "" && len(functions) > 0 {
			b.WriteString(newQuerier(r, functions, imports).declaration(imports))
		}
	}
	if f.functions == nil {
		return b.String()
	}
	b.WriteString("// The methods above stand in for these functions, which are therefore in use.\nvar (\n")
	for _, function := range f.functions {
		fmt.Fprintf(&b, "_ = %s\n", p.Print(function.Method.Func))
	}
	return b.String() + ")\n"
}
