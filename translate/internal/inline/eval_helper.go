package inline

import (
	"go/token"
	"slices"
	"strings"

	"github.com/linqvet/linqvet/internal/base/finding"
	"github.com/linqvet/linqvet/translate/internal/reach"
	"github.com/linqvet/linqvet/translate/tree"
)

// This file has what inlining a call takes, in host code and in row code alike.

// An inlinedCall is a call of a helper whose body has replaced it.
type inlinedCall struct {
	helper      *tree.Def
	goCouldMake bool // it gets no query, so the generated method could simply make it
}

// hasBody reports whether f has a body that can be inlined.
func (in *inliner) hasBody(f *tree.Func) bool { return in.bodyOf(f) != nil && !f.Def.Broken }

// bodyOf returns the body of f, or nil if it has none that this attempt is to look at.
func (in *inliner) bodyOf(f *tree.Func) *tree.Lambda {
	if f.Def == nil || f.Def.Loops && !in.Thorough {
		return nil
	}
	return f.Def.Body
}

// canCall reports whether the generated file can spell a call of f.
func (in *inliner) canCall(f *tree.Func) bool { return reach.CanCall(in.PkgPath, f) }

// helperFrame returns the frame for inlining the call s of f.
func (in *inliner) helperFrame(f *tree.Func, s site) *frame {
	body := f.Def.Body
	if !slices.Contains(in.result.Helpers, body) {
		in.result.Helpers = append(in.result.Helpers, body)
	}
	in.checkSameBuilds(f, s)
	via := &tree.Inlining{Name: f.Name, Call: s.meta.Origin, Decl: f.Decl, Query: f.Def.Query}
	if projectOf(f.Pkg.Path) != projectOf(in.PkgPath) {
		via.Library = f.Pkg.Name + "." + f.Name
	}
	put(&in.result.calls, via, inlinedCall{helper: f.Def})
	return &frame{lambda: body, via: via, instance: in.generics.instantiate(f)}
}

// projectOf returns the start of an import path that says whose code it is. A fact does not name its module.
func projectOf(path string) string {
	elements := strings.Split(path, "/")
	if !strings.Contains(elements[0], ".") {
		return elements[0]
	}
	return strings.Join(elements[:min(2, len(elements))], "/")
}

// checkSameBuilds warns if other builds of the query function may have another f.
func (in *inliner) checkSameBuilds(f *tree.Func, s site) {
	isOwn := f.Pkg.Path == in.PkgPath
	if in.IsQuery && isOwn && f.Def.Build != "" && !strings.Contains(in.Build, f.Def.Build) {
		in.warn(s.name, finding.Unsupported, "%s is declared only for the builds with %s, and the generated method would have its body in all; "+
			"give this file the same constraint, or let the builds differ by a constant", f.Name, f.Def.Build)
	}
}

// optionalHelperFrame is helperFrame for a call that Go could make instead, unless it gets a query.
func (in *inliner) optionalHelperFrame(f *tree.Func, s site) *frame {
	fr := in.helperFrame(f, s)
	if in.IsQuery && !in.anyUsesDatabase(s.args) {
		in.result.calls[fr.via] = inlinedCall{helper: f.Def, goCouldMake: true}
	}
	return fr
}

// whyNotCopy returns why the body of f cannot be copied into this package at a call, or nil.
func (in *inliner) whyNotCopy(f *tree.Func, call tree.Origin) *obstacle {
	if why := in.whyNotInHost(f.Def.Body, call); why != nil {
		return why
	}
	if f.Pkg.Path == in.PkgPath {
		return nil
	}
	var why *obstacle
	tree.Inspect(f.Def.Body, func(e tree.Expr) bool {
		if g, ok := e.(*tree.Global); ok && g.Value == nil && !token.IsExported(g.Name) {
			why = obstaclef(call, finding.Unreachable, "cannot inline %s: it reads %s.%s, which the generated file cannot reach; "+
				"export it, make it a constant, or pass it as an argument", f.Name, g.Pkg.Name, g.Name)
		}
		return why == nil
	})
	return why
}

// whyNotEnter returns an obstacle if inlining callee would never end, and else nil.
func (in *inliner) whyNotEnter(callee *frame, call tree.Origin) *obstacle {
	isHelper := callee.parent == nil
	if isHelper && in.isRecursive(callee) {
		return obstaclef(call, finding.Recursion,
			"cannot translate a recursive call of %s; write the condition without recursion", callee.via.Name)
	}
	if in.TooLarge[callee.lambda] {
		in.tooLarge(call)
	}
	if len(in.active) > maxCalls {
		in.pastLimit(call, "helpers call each other more than %d levels deep; write some of them out", maxCalls)
	}
	return nil
}

// isRecursive reports whether the call that made fr is written inside the same
// helper. Being active twice is not enough, as not(not(p)) shows.
func (in *inliner) isRecursive(fr *frame) bool {
	for outer := fr.via.Call.Via; outer != nil; outer = outer.Call.Via {
		if helper := in.result.calls[outer].helper; helper != nil && helper.Body == fr.lambda {
			return true
		}
	}
	return false
}

// enter and leave bracket the inlining of a call.
func (in *inliner) enter(callee *frame) { in.active = append(in.active, callee.lambda) }
func (in *inliner) leave()              { in.active = in.active[:len(in.active)-1] }

// parameters returns the arguments of s, one for each parameter of callee.
func (in *inliner) parameters(callee *frame, s site) []value {
	if !callee.lambda.Type.Variadic || s.spread {
		return s.args
	}
	last := len(callee.lambda.Params) - 1
	meta := tree.Meta{Origin: s.meta.Origin, Type: callee.typ(callee.lambda.Params[last].Type)}
	var rest value = zero(meta)
	if len(s.args) > last {
		rest = in.composite(tree.Composite{Meta: meta}, s.args[last:])
	}
	return append(s.args[:last:last], rest)
}
