package inline

import (
	"fmt"

	"github.com/linqvet/linqvet/internal/base/finding"
	"github.com/linqvet/linqvet/translate/tree"
)

// An obstacle is a reason to leave something to Go. It becomes a finding only if SQL needs that thing.
type obstacle struct {
	at     tree.Origin
	code   finding.Code
	reason string

	// variable is set if the obstacle is to following that variable. Otherwise it is
	// to reducing the innermost call of row code.
	variable *tree.Var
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
func (in *inliner) giveUpOn(v *tree.Var) { in.giveUp(&obstacle{variable: v}) }

// attempt runs work, and returns the obstacle that it gave up at, or nil.
// Either way, the inliner then stands where it did before.
func (in *inliner) attempt(work func()) (why *obstacle) {
	start := in.position
	defer func() {
		in.position = start
		switch r := recover().(type) {
		case nil:
		case *obstacle:
			why = r
		default:
			panic(r)
		}
	}()
	work()
	return nil
}

// attemptRowCode is attempt for a call of row code. An obstacle to following a
// variable concerns the whole function, so it passes on.
func (in *inliner) attemptRowCode(work func()) *obstacle {
	why := in.attempt(work)
	if why != nil && why.variable != nil {
		in.giveUp(why)
	}
	return why
}
