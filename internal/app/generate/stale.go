package generate

import (
	"cmp"
	"go/ast"
	"maps"
	"slices"

	"github.com/linqvet/linqvet/internal/base/finding"
	"github.com/linqvet/linqvet/internal/base/plan"
	"github.com/linqvet/linqvet/translate/tree"
)

// Stale reports the query functions whose generated methods are missing or out
// of date. A function with findings of its own is left to those.
func Stale(in plan.Input, p *plan.Package) (found finding.List) {
	file, stamp := generatedMethods(in)
	for _, f := range p.Functions {
		m := f.Method
		if m == nil {
			continue
		}
		first, isGenerated := stamp.firstFingerprints[fullName(m)]
		delete(stamp.firstFingerprints, fullName(m))
		fingerprint := stamp.fingerprints[fullName(m)]
		switch {
		case m.Body == nil:
		case file == nil:
			found.Addf(m.Func.Origin, finding.Stale, "this package has query functions, and no %s with their methods; "+
				"run go tool linqgen here, or add //go:generate go tool linqgen and run go generate", plan.GeneratedFile)
			return found
		case !isGenerated:
			found.Addf(m.Func.Origin, finding.Stale, "%s has no generated method %s; %s", f.Name, m.Name, howToGenerate(m))
		case fingerprint != m.Fingerprint && (fingerprint != "" || first != m.FirstFingerprint()):
			found.Addf(m.Func.Origin, finding.Stale,
				"generated method %s is out of date: %s, or a helper, type or directive that it uses, has changed; %s",
				m.Name, f.Name, howToGenerate(m))
		}
	}

	// The methods that are left have no function, unless it is one whose signature is wrong.
	if slices.ContainsFunc(p.Functions, func(f *plan.Function) bool { return f.IsQuery && f.Method == nil }) {
		return found
	}
	for _, name := range slices.Sorted(maps.Keys(stamp.firstFingerprints)) {
		at := tree.Origin{Pos: file.Name.Pos(), End: file.Name.End()}
		found.Addf(at, finding.Stale, "generated method %s has no query function any more; run go generate", name)
	}
	return found
}

func howToGenerate(m *plan.Method) string {
	if m.Build == "" {
		return "run go generate"
	}
	return "run linqgen for a build with " + m.Build
}

// generatedMethods returns one of the generated files, or nil, and what all of them say.
func generatedMethods(in plan.Input) (generated *ast.File, s stamp) {
	for _, file := range in.Files {
		source := in.Fset.File(file.FileStart)
		if source == nil || !plan.IsGeneratedFile(source.Name()) {
			continue
		}
		generated = cmp.Or(generated, file)
		for _, group := range file.Comments {
			for _, comment := range group.List {
				s.read(comment.Text)
			}
		}
	}
	return generated, s
}
