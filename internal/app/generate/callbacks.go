package generate

import (
	"strconv"

	"github.com/linqvet/linqvet/translate/tree"
)

// A query may run inside a function literal: a callback of the user's, or the frame of a helper that
// defers a call. A failure leaves that literal, and linqrt.Callbacks brings it to the method's caller.

// An exit is a function literal around the code that is being printed.
type exit struct {
	callback *tree.Lambda
	frame    *tree.Label // in place of callback
}

// hasRun reports whether a query runs in body, also inside its function literals.
func hasRun(body []tree.Stmt) (found bool) {
	tree.InspectStmts(body, func(s tree.Stmt) {
		run, ok := s.(*tree.Run)
		found = found || ok && reachesDatabase(run)
	})
	return found
}

func hasCallbacks(fn *tree.Lambda) bool {
	return tree.Has(fn, func(e tree.Expr) bool {
		l, ok := e.(*tree.Lambda)
		return ok && l != fn && hasRun(l.Body)
	})
}

func (t *twin) innermostExit() exit {
	if len(t.exits) == 0 {
		return exit{}
	}
	return t.exits[len(t.exits)-1]
}

func (t *twin) inside(e exit, print func() string) string {
	t.exits = append(t.exits, e)
	defer func() { t.exits = t.exits[:len(t.exits)-1] }()
	return print()
}

// callback prints a function literal that has statements. Its variables end with it.
func (t *twin) callback(l *tree.Lambda) (text string, ok bool) {
	if l.Body == nil || t.innermostExit().callback == l {
		return "", false
	}
	t.scope.inner(func() {
		text = t.inside(exit{callback: l}, func() string { return t.Print(l) })
	})
	return text, true
}

// frame prints the body of a helper that defers a call.
func (t *twin) frame(b *tree.Block) string {
	t.Depth++
	body := t.inside(exit{frame: b.Label}, func() string { return t.Apart(b.Body) })
	t.Depth--
	if !terminates(b.Body) && !endsInBreak(b.Body) {
		body += "return nil\n"
	}
	return t.code("if $err := func() error {\n%s}(); $err != nil {\n%s\n}", body, t.failure())
}

func endsInBreak(body []tree.Stmt) bool {
	if len(body) == 0 {
		return false
	}
	_, ok := body[len(body)-1].(*tree.Branch)
	return ok
}

// failure returns the statement that leaves the innermost function with our err.
func (t *twin) failure() string {
	values := t.values
	returnsError := true
	switch e := t.innermostExit(); {
	case e.frame != nil:
		values = nil
	case e.callback != nil:
		values, returnsError = withoutError(e.callback.Type.Results)
	}
	var results []string
	for _, value := range values {
		results = append(results, t.As(&tree.Zero{Meta: tree.Meta{Type: value}}, value))
	}
	if returnsError {
		results = append(results, t.code("$err"))
	}
	return "return " + commas(results...)
}

// withoutError returns results less a last one that is an error, and whether there is one.
func withoutError(results []*tree.Type) (values []*tree.Type, hadError bool) {
	if last := len(results) - 1; last >= 0 && results[last].Is("", "error") {
		return results[:last], true
	}
	return results, false
}

// watch returns the statements with which a twin that has callbacks begins.
func (t *twin) watch() string {
	if !t.hasCallbacks {
		return ""
	}
	return t.code("$callbacks := $db.Callbacks()\ndefer $callbacks.Report(&%s)\n", t.errorResult())
}

// errorResult names the last result of the twin's body.
func (t *twin) errorResult() string {
	if results := t.Body.Results; t.returnsError && results != nil {
		return t.scope.Declare(results[len(results)-1])
	}
	return t.code("$err")
}

// inTurn returns call, which runs the query of the site, under the watch if there is one.
func (t *twin) inTurn(call string) string {
	if !t.hasCallbacks {
		return call
	}
	place := 0
	for _, e := range t.exits {
		if e.callback == nil {
			continue
		}
		place = 0
		if _, returnsError := withoutError(e.callback.Type.Results); returnsError {
			place = t.numbers[t.site.run]
		}
	}
	result := t.Type(t.site.run.Into.Type)
	return t.code("@InTurn($callbacks, %s, func() (%s, error) {\nreturn %s\n})", strconv.Itoa(place), result, call)
}
