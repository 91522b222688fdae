package inline

import (
	"github.com/linqvet/linqvet/internal/base/finding"
	"github.com/linqvet/linqvet/translate/tree"
)

// makeClosure returns the value of a function literal, and notes what it captures.
func (in *inliner) makeClosure(fr *frame, l *tree.Lambda, meta tree.Meta) *closure {
	c := &closure{header: header{meta}, lambda: l, frame: fr.forClosure(l)}
	for _, v := range l.Free {
		s := fr.lookup(v)
		if s == nil || !v.Assigned {
			continue
		}
		if s.ofRowCode {
			s.captured = true
			in.pinCaptured(s, l)
		}
		put(&in.state.captures, capture{closure: c, slot: s}, true)
		if s.varies {
			put(&c.frozen, s, in.load(fr, s))
		}
	}
	return c
}

// forClosure returns the frame in which l is to find what it captures. That is fr,
// unless a later round of an unrolled loop will put other slots under the same names.
func (fr *frame) forClosure(l *tree.Lambda) *frame {
	outer := fr
	for outer != nil && !outer.unrolled {
		outer = outer.parent
	}
	if outer == nil {
		return fr
	}
	round := &frame{lambda: fr.lambda, parent: fr, via: fr.via, instance: fr.instance}
	for _, v := range l.Free {
		put(&round.slots, v, fr.lookup(v))
	}
	return round
}

// newFrame returns the frame for one call of c in host code.
func (c *closure) newFrame() *frame {
	return &frame{lambda: c.lambda, parent: c.frame, via: c.frame.via, instance: c.frame.instance}
}

// rowFrame returns the frame for one call of c on rows. It sees the static variables
// as c found them. That is Go's meaning only if none has changed since, which it checks.
func (in *inliner) rowFrame(c *closure) *frame {
	in.checkCaptures(c)
	fr := c.newFrame()
	fr.frozen = c.frozen
	return fr
}

const changedAfterCapture = "%s is changed after a query's lambda captured it and before that query runs; give the lambda a copy"

func (in *inliner) checkCaptures(c *closure) {
	if changed, ok := in.state.changes[c]; ok {
		in.report(changed.at, finding.Capture, changedAfterCapture, changed.name)
	}
}

// noteChange records an assignment to s against the closures that have captured it.
func (in *inliner) noteChange(s *slot, at tree.Origin) {
	for c := range in.state.captures {
		if c.slot != s {
			continue
		}
		put(&in.state.changes, c.closure, change{name: s.source.Name, at: at})
		if c.closure.copied && s.varies { // the copy has the old value written into it
			in.refuse(at, finding.Capture, "%s is changed after a closure captured it; give the closure a copy", s.source.Name)
		}
	}
}

// checkTentative is for each use of s. A function literal that stays Go could run at any time.
func (in *inliner) checkTentative(s *slot) {
	if s.tentative && in.literals > s.literals {
		in.giveUpOnSlot(s)
	}
}

// checkTentativeUnchanged is for the end of a path that no junction records.
func (in *inliner) checkTentativeUnchanged(before *state) {
	for s, old := range before.values {
		if s.tentative && in.state.values[s] != old {
			in.giveUpOnSlot(s)
		}
	}
}
