package plan

import (
	"cmp"
	"go/token"
	"slices"

	"github.com/linqvet/linqvet/internal/base/finding"
	"github.com/linqvet/linqvet/translate/tree"
)

// Untranslatable returns the compiler's findings in source order, less those that are ignored.
func (p *Package) Untranslatable(strict bool) finding.List {
	found := slices.Clone(p.Findings)
	for _, f := range p.Functions {
		found = append(found, f.Findings...)
	}
	var checked []finding.Code
	var known []string
	for _, ignore := range p.Ignores {
		if ignore.Code.Translates() && ignore.Code.Explain() != "" {
			checked = append(checked, ignore.Code)
			continue
		}
		if ignore.Code.Explain() != "" || slices.ContainsFunc(found, ignore.covers) {
			continue // another analyzer's, or an extension's
		}
		for _, code := range finding.Codes() {
			known = append(known, string(code))
		}
		at := tree.Origin{Pos: ignore.Word, End: ignore.Word + token.Pos(len(ignore.Code))}
		f := finding.At(at, finding.Directive, "no finding has the code %q; linqvet explain lists the codes", ignore.Code)
		if nearest := finding.Nearest(string(ignore.Code), known); nearest != "" {
			f = f.Fix("Write "+nearest, finding.Replace(at.Pos, at.End, nearest))
		}
		found = append(found, f)
	}
	found = slices.DeleteFunc(p.Screen(found, checked...), func(f finding.Finding) bool { return f.Strict && !strict })
	slices.SortStableFunc(found, func(a, b finding.Finding) int { return cmp.Compare(a.Pos, b.Pos) })
	return found.WithoutEchoes()
}

// Screen returns found less the findings that are ignored. It adds one for each
// //linq:ignore of a checked code that silences nothing.
func (p *Package) Screen(found finding.List, checked ...finding.Code) finding.List {
	kept := slices.DeleteFunc(slices.Clone(found), func(f finding.Finding) bool {
		return slices.ContainsFunc(p.Ignores, func(ignore Ignore) bool { return ignore.covers(f) })
	})
	for _, ignore := range p.Ignores {
		if slices.Contains(checked, ignore.Code) && !slices.ContainsFunc(found, ignore.covers) {
			f := finding.At(tree.Origin{Pos: ignore.Pos, End: ignore.End}, finding.Directive, "there is no %s finding here to ignore; remove the directive", ignore.Code)
			kept = append(kept, f.Fix("Remove the directive", finding.Replace(ignore.Pos, ignore.End, "")))
		}
	}
	return kept
}

func (i Ignore) covers(f finding.Finding) bool {
	return f.Code == i.Code && i.From <= f.Pos && f.Pos < i.To
}
