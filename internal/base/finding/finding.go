// Package finding defines what the tools report, and explains each code.
package finding

import (
	"fmt"
	"go/token"
	"slices"

	"golang.org/x/tools/go/analysis"

	"github.com/linqvet/linqvet/translate/tree"
)

// A Code names a kind of finding. Codes are stable, and each has a page in
// the codes folder.
type Code string

// The codes of the untranslatable analyzer.
const (
	Call        Code = "call"
	Capture     Code = "capture"
	Clash       Code = "clash"
	Column      Code = "column"
	Dialect     Code = "dialect"
	Directive   Code = "directive"
	Dynamic     Code = "dynamic"
	Escape      Code = "escape"
	Internal    Code = "internal"
	Limit       Code = "limit"
	NoDatabase  Code = "nodatabase"
	Nullable    Code = "nullable"
	PointerEq   Code = "pointereq"
	Random      Code = "random"
	Recursion   Code = "recursion"
	SideEffect  Code = "sideeffect"
	Signature   Code = "signature"
	Structural  Code = "structural"
	TimeEq      Code = "timeeq"
	TimeZone    Code = "timezone"
	Unmapped    Code = "unmapped"
	Unorderable Code = "unorderable"
	Unordered   Code = "unordered"
	Unreachable Code = "unreachable"
	Unsupported Code = "unsupported"
	Write       Code = "write"
)

// Stale is the code of the stalegen analyzer.
const Stale Code = "stale"

// The codes of the schemacheck analyzer.
const (
	DDL        Code = "ddl"
	Schema     Code = "schema"
	NullColumn Code = "nullcolumn"
	TableScan  Code = "tablescan"
)

// Catalog is given by schemacheck, and also by the compiler where it cannot go on without a good catalog.
const Catalog Code = "catalog"

// Deferred marks code that cannot be judged where it stands: it calls a function
// value that each caller supplies, or it has a type error. It keeps a query from
// having SQL there, but it is never reported, and so has no page.
const Deferred Code = "deferred"

// A Finding is one fault in the user's code.
type Finding struct {
	Code     Code
	Pos, End token.Pos
	Message  string // without the code
	Related  []analysis.RelatedInformation
	Fixes    []analysis.SuggestedFix
	Strict   bool        // reported only under -strict, and stops nothing
	Warns    bool        // it is reported, and stops nothing
	Reason   string      // the message, without the helper that it came through
	Cause    tree.Origin // where the fault lies, perhaps inside a helper
}

// At returns a finding about the node at origin. If the node came from a
// helper, the finding stands at the outermost call and lists the chain.
func At(origin tree.Origin, code Code, format string, args ...any) Finding {
	f := Finding{Code: code, Message: fmt.Sprintf(format, args...)}
	for ; origin.Via != nil && origin.Via.Library != "" && isAboutGo(code); origin = origin.Via.Call {
		f.Code = Call
		f.Message = "cannot translate a call of " + origin.Via.Library + ": what it does has no SQL; " +
			"call it in the last projection, or from a function of your own that has //linq:sql"
	}
	f.Cause = origin
	f.Reason = f.Message
	label := "the cause is here"
	for ; origin.Via != nil; origin = origin.Via.Call {
		step := analysis.RelatedInformation{Pos: origin.Pos, End: origin.End, Message: "in " + origin.Via.Name + ": " + label}
		if !step.Pos.IsValid() {
			step.Pos = origin.Via.Decl // a helper from another package has no positions inside it
			step.End = token.NoPos
		}
		if step.Pos.IsValid() {
			f.Related = append(f.Related, step)
		}
		label = "calls " + origin.Via.Name
		if origin.Via.Call.Via == nil {
			f.Message = "in " + origin.Via.Name + ": " + f.Message
		}
	}
	slices.Reverse(f.Related)
	f.Pos = origin.Pos
	f.End = origin.End
	f.Related = slices.DeleteFunc(f.Related, func(step analysis.RelatedInformation) bool { return step.Pos == f.Pos })
	return f
}

// isAboutGo reports whether a code says that some Go has no SQL. Inside a library, the user cannot change that.
func isAboutGo(code Code) bool {
	return code == Call || code == Unsupported || code == Column || code == PointerEq || code == TimeEq || code == Recursion
}

// Relate returns f with one more related place, unless pos is not valid.
func (f Finding) Relate(pos token.Pos, message string) Finding {
	if pos.IsValid() {
		f.Related = append(slices.Clip(f.Related), analysis.RelatedInformation{Pos: pos, Message: message})
	}
	return f
}

// Diagnostic returns f as go/analysis reports it. The message ends with the
// code, because go vet prints no category.
func (f Finding) Diagnostic() analysis.Diagnostic {
	return analysis.Diagnostic{
		Pos:            f.Pos,
		End:            f.End,
		Category:       string(f.Code),
		Message:        f.Message + " [" + string(f.Code) + "]",
		Related:        f.Related,
		SuggestedFixes: f.Fixes,
	}
}

// A List collects findings, each once.
type List []Finding

// Add adds f, unless the list already has it.
func (l *List) Add(f Finding) {
	same := func(g Finding) bool { return g.Pos == f.Pos && g.Code == f.Code && g.Message == f.Message }
	if !slices.ContainsFunc(*l, same) {
		*l = append(*l, f)
	}
}

// Addf adds a finding about the node at origin.
func (l *List) Addf(origin tree.Origin, code Code, format string, args ...any) {
	l.Add(At(origin, code, format, args...))
}

// Distinct returns l without repeats. Each function that needs a damaged catalog has the same finding about it.
func (l List) Distinct() List {
	var distinct List
	for _, f := range l {
		distinct.Add(f)
	}
	return distinct
}

// WithoutEchoes returns l less the findings at a call that only repeat one inside the helper which is called.
func (l List) WithoutEchoes() List {
	isEcho := func(f Finding) bool {
		return f.Cause.Via != nil && slices.ContainsFunc(l, func(g Finding) bool { return g.Cause.Via == nil && g.Pos == f.Cause.Pos && g.Code == f.Code })
	}
	return slices.DeleteFunc(slices.Clone(l), isEcho)
}

// Blocks reports whether f keeps a query from having SQL.
func (f Finding) Blocks() bool { return !f.Strict && !f.Warns }

// Blocks reports whether any finding of the list does.
func (l List) Blocks() bool { return slices.ContainsFunc(l, Finding.Blocks) }

// Abort is the panic value that gives up on a function, past a limit.
type Abort struct{ Finding }
