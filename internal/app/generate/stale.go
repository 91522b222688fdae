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
	var was stamp
	var generated *ast.File
	for _, file := range in.Files {
		if source := in.Fset.File(file.FileStart); source != nil && filepath.Base(source.Name()) == plan.GeneratedFile {
			generated = file
			for _, group := range file.Comments {
				for _, comment := range group.List {
					was.read(comment.Text)
				}
			}
		}
	}
	for _, f := range p.Functions {
		m := f.Method
		if m == nil {
			continue
		}
		switch fingerprint, ok := was.fingerprints[key(m)]; {
		case m.Body == nil:
		case !ok:
			found = append(found, finding.At(m.Func.Origin, finding.Stale, "%s has no generated method %s; run go generate", f.Name, m.Name))
		case fingerprint != m.Fingerprint:
			found = append(found, finding.At(m.Func.Origin, finding.Stale, "generated method %s is out of date: %s, or a helper, type or directive that it uses, has changed; run go generate", m.Name, f.Name))
		}
		delete(was.fingerprints, key(m))
	}
	incomplete := slices.ContainsFunc(p.Functions, func(f *plan.Function) bool { return f.IsQuery && f.Method == nil })
	for _, name := range slices.Sorted(maps.Keys(was.fingerprints)) {
		if !incomplete {
			found.Addf(tree.Origin{Pos: generated.Name.Pos(), End: generated.Name.End()}, finding.Stale, "generated method %s has no query function any more; run go generate", name)
		}
	}
	return found
}
