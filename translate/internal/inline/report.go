package inline

import (
	"slices"

	"github.com/linqvet/linqvet/internal/base/finding"
	"github.com/linqvet/linqvet/internal/base/gosrc"
	"github.com/linqvet/linqvet/internal/base/plan"
	"github.com/linqvet/linqvet/translate/internal/trees"
	"github.com/linqvet/linqvet/translate/tree"
)

// Limits, well above real use.
const (
	maxSteps     = 200_000 // nodes visited in one function, helpers included
	maxCalls     = 100     // helpers inside one another
	maxOperators = 2000    // in one query
	maxVariants  = 64      // statements for one query
)

// report adds a finding.
func (in *inliner) report(at tree.Origin, code finding.Code, format string, args ...any) {
	in.counters.faults++
	in.result.Findings.Addf(in.located(at), code, format, args...)
}

// warn is report for code that an earlier release accepted, and whose result may have been right.
func (in *inliner) warn(at tree.Origin, code finding.Code, format string, args ...any) {
	found := finding.At(in.located(at), code, format, args...)
	found.Warns = true
	in.result.Findings.Add(found)
}

func (in *inliner) reportObstacle(why *obstacle) { in.report(why.at, why.code, "%s", why.reason) }

// refuse reports what is a fault only where code has to be generated.
func (in *inliner) refuse(at tree.Origin, code finding.Code, format string, args ...any) {
	if in.IsQuery {
		in.report(at, code, format, args...)
	}
}

// located returns at or, for a node that the inliner made up, the whole function.
func (in *inliner) located(at tree.Origin) tree.Origin {
	if !at.Pos.IsValid() && at.Via == nil {
		return in.function.Origin
	}
	return at
}

// step counts one unit of work against the limit.
func (in *inliner) step(at tree.Origin) {
	in.counters.steps++
	if in.counters.steps > maxSteps {
		in.tooLarge(at)
	}
}

func (in *inliner) tooLarge(at tree.Origin) {
	in.TooLarge[in.function] = true
	in.pastLimit(at, "inlining gives more than %d nodes; a helper or variable may be doubling at each level", maxSteps)
}

// pastLimit ends the work on the function with a finding. It does not return.
func (in *inliner) pastLimit(at tree.Origin, format string, args ...any) {
	at = in.located(trees.Outermost(at))
	panic(finding.Abort{Finding: finding.At(at, finding.Limit, format, args...)})
}

// noteResolved records that source, a function that is applied to rows, has a known
// value. One that is written in place is no structural parameter, and does not count.
func (in *inliner) noteResolved(fr *frame, source tree.Expr, f value) {
	switch source := source.(type) {
	case *tree.Lambda, *tree.Func:
		return
	case *tree.Convert:
		in.noteResolved(fr, source.X, f)
		return
	}
	if !isStatic(f) {
		return
	}
	name := gosrc.Text(source)
	at := fr.origin(source.Info().Origin)
	found := finding.At(at, finding.Structural, "%s is a structural parameter; its value is known here", name)
	found.Strict = true
	in.result.Findings.Add(found)

	isSame := func(s plan.Structural) bool { return s.Pos == found.Pos && s.Name == name }
	if !slices.ContainsFunc(in.result.Resolved, isSame) {
		resolved := plan.Structural{Pos: found.Pos, End: found.End, Name: name, Variants: describeVariants(f)}
		in.result.Resolved = append(in.result.Resolved, resolved)
	}
}

// describeVariants names, for people, each function that f may be.
func describeVariants(f value) []string {
	switch f := f.(type) {
	case *closure:
		return []string{gosrc.Text(f.lambda)}
	case *conversion:
		return describeVariants(f.function)
	case *choice:
		var all []string
		for _, variant := range f.variants {
			all = append(all, describeVariants(variant)...)
		}
		return all
	}
	if convert, ok := exprAs[*tree.Convert](f); ok {
		return describeVariants(code{convert.X})
	}
	return []string{describe(f)}
}

// describe returns v as text for people. Unlike asGo, it has no effect on the output.
func describe(v value) string { return gosrc.Text(sketch(v)) }

func sketch(v value) tree.Expr { return assemble(v, sketch) }
