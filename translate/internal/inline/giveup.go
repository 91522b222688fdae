package inline

import (
	"fmt"
	"slices"

	"github.com/linqvet/linqvet/internal/base/finding"
	"github.com/linqvet/linqvet/translate/tree"
)

// An obstacle is a reason to leave something to Go. It becomes a finding only if SQL needs that thing.
type obstacle struct {
	at     tree.Origin
	code   finding.Code
	reason string

	// lesson is set if the whole function has to be inlined again. Otherwise the
	// obstacle is to reducing the innermost call of row code.
	lesson func(*lessons)
}

// lessons are what earlier attempts at a function have found.
type lessons struct {
	variables  []*tree.Var  // those that plain Go needs
	types      []*tree.Type // the same for objects, collections and dictionaries
	sortsLists bool         // a ThenBy in SQL needs the ties of a list, so SQL has to sort that too
	carried    []*fieldID   // the fields of objects that some loop assigns
}

func (l lessons) leavesType(t *tree.Type) bool {
	return slices.ContainsFunc(l.types, func(left *tree.Type) bool {
		return tree.Identical(left, t) || left.Kind == tree.KindSlice && t.Kind == tree.KindSlice && tree.Identical(left.Elem, t.Elem)
	})
}

func (l lessons) carries(s *slot) bool {
	return s.field != nil && slices.ContainsFunc(l.carried, s.field.equal)
}

func obstaclef(at tree.Origin, code finding.Code, format string, args ...any) *obstacle {
	return &obstacle{at: at, code: code, reason: fmt.Sprintf(format, args...)}
}

// deferred returns an obstacle that is never reported. See [finding.Deferred].
func deferred(at tree.Origin) *obstacle { return &obstacle{at: at, code: finding.Deferred} }

// around returns x, marked as code that only Go can run.
func (why *obstacle) around(x tree.Expr) tree.Expr {
	meta := tree.Meta{Origin: why.at, Type: x.Info().Type}
	return &tree.Opaque{Meta: meta, X: x, Code: string(why.code), Reason: why.reason}
}

// giveUp abandons the work in hand, back to the nearest attempt. It does not return.
func (in *inliner) giveUp(why *obstacle) { panic(why) }

// giveUpOn gives up on following v, which plain Go turns out to need.
func (in *inliner) giveUpOn(v *tree.Var) {
	in.giveUp(&obstacle{lesson: func(l *lessons) { l.variables = append(l.variables, v) }})
}

// giveUpOnType is giveUpOn for all the values of a type.
func (in *inliner) giveUpOnType(t *tree.Type) {
	in.step(in.function.Origin)
	in.giveUp(&obstacle{lesson: func(l *lessons) { l.types = append(l.types, t) }})
}

// giveUpOnSlot is giveUpOn for a variable, or for a field of an object.
func (in *inliner) giveUpOnSlot(s *slot) {
	if s.field != nil {
		in.giveUpOnType(s.field.of)
	}
	in.giveUpOn(s.source)
}

// attempt runs work, and returns the obstacle that it gave up at, or nil.
// Either way, the inliner then stands where it did before.
func (in *inliner) attempt(work func()) (why *obstacle) {
	start := in.position
	varying := in.varying
	defer func() {
		in.position = start
		switch r := recover().(type) {
		case nil:
		case *obstacle:
			why = r
			in.varying = varying
		default:
			panic(r)
		}
	}()
	work()
	return nil
}

// attemptRowCode is attempt for a call of row code. An obstacle with
// a lesson concerns the whole function, so it passes on.
func (in *inliner) attemptRowCode(work func()) *obstacle {
	why := in.attempt(work)
	if why != nil && why.lesson != nil {
		in.giveUp(why)
	}
	return why
}
