package generate

import (
	"go/ast"
	"maps"
	"path/filepath"
	"slices"

	"github.com/linqvet/linqvet/internal/base/finding"
	"github.com/linqvet/linqvet/internal/base/plan"
	"github.com/linqvet/linqvet/translate/tree"
)

// Stale reports the query functions whose generated methods are missing or out
// of date. A function with findings of its own is left to those.
func Stale(in plan.Input, p *plan.Package) (found finding.List) {
	file, fingerprints := generatedMethods(in)
	for _, f := range p.Functions {
		m := f.Method
		if m == nil {
			continue
		}
		fingerprint, isGenerated := fingerprints[fullName(m)]
		delete(fingerprints, fullName(m))
		if m.Body == nil {
			continue
		}
		switch {
		case !isGenerated:
			found = append(found, finding.At(m.Func.Origin, finding.Stale,
				"%s has no generated method %s; run go generate", f.Name, m.Name))
		case fingerprint != m.Fingerprint:
			found = append(found, finding.At(m.Func.Origin, finding.Stale,
				"generated method %s is out of date: %s, or a helper, type or directive that it uses, has changed; run go generate",
				m.Name, f.Name))
		}
	}
	// The methods that are left have no function, unless it is one whose signature is wrong.
	if slices.ContainsFunc(p.Functions, func(f *plan.Function) bool { return f.IsQuery && f.Method == nil }) {
		return found
	}
	for _, name := range slices.Sorted(maps.Keys(fingerprints)) {
		at := tree.Origin{Pos: file.Name.Pos(), End: file.Name.End()}
		found.Addf(at, finding.Stale, "generated method %s has no query function any more; run go generate", name)
	}
	return found
}

// generatedMethods returns the generated file, if there is one, and the fingerprints of its methods by name.
func generatedMethods(in plan.Input) (*ast.File, map[string]string) {
	for _, file := range in.Files {
		source := in.Fset.File(file.FileStart)
		if source == nil || filepath.Base(source.Name()) != plan.GeneratedFile {
			continue
		}
		var s stamp
		for _, group := range file.Comments {
			for _, comment := range group.List {
				s.read(comment.Text)
			}
		}
		return file, s.fingerprints
	}
	return nil, nil
}
