package generate

import (
	"strings"

	"github.com/linqvet/linqvet/translate/tree"
)

// body returns the function's statements, after the local types that they need.
func (t *twin) body() string {
	text := t.watch() + t.copyContext()
	text += t.Block(t.Body.Body)
	if len(t.Func.Type.Results) == 0 && !terminates(t.Body.Body) {
		text += "return nil\n"
	}
	return strings.Join(t.scope.typeDecls, "") + text
}

// copyContext gives a function that assigns its context a variable of its own. In memory
// that context means nothing to a query, so the statements keep that of the method.
func (t *twin) copyContext() string {
	if !t.PassesContext || !t.Body.Params[0].Assigned && !t.Body.Params[0].Escapes {
		return ""
	}
	context := t.Body.Params[0]
	t.scope.vars[context] = t.scope.fresh("derived")
	if !t.scope.Live(context) {
		return ""
	}
	return t.code("%s := $ctx\n", t.scope.vars[context])
}

// stmt prints the statements that differ in the twin.
func (t *twin) stmt(s tree.Stmt) (string, bool) {
	switch s := s.(type) {
	case *tree.Run:
		return t.run(s), true
	case *tree.Block:
		if s.Frame {
			return t.frame(s), true
		}
	case *tree.Branch:
		if frame := t.innermostExit().frame; frame != nil && s.Label == frame {
			return "return nil", true
		}
	case *tree.For, *tree.Range:
		if t.canBatch(s) {
			return t.batched(s), true
		}
	case *tree.Return:
		if t.isInBatch && t.Depth == 0 {
			return t.returnFromBatch(s), true
		}
		if inLambda := t.Depth > 0; inLambda || t.returnsError {
			return "", false
		}
		var values []string
		for _, value := range s.Values {
			values = append(values, t.As(value, value.Info().Type))
		}
		return "return " + commas(append(values, "nil")...), true
	case *tree.Do:
		if b, ok := s.X.(*tree.Builtin); ok && b.Name == tree.BuiltinYield {
			rows := tree.MethodCall(b.Args[0], "All", b.Type)
			return t.code("%s($yield)", t.Print(rows)), true
		}
	case *tree.Declare:
		return t.choose(s.Vars, s.Values)
	case *tree.Assign:
		if ref, ok := s.Targets[0].(*tree.Ref); ok {
			return t.choose([]*tree.Var{ref.Var}, s.Values)
		}
	}
	return "", false
}

// choose prints the statement that finds which candidate of a linq.OneOf a function is.
func (t *twin) choose(vars []*tree.Var, values []tree.Expr) (string, bool) {
	if len(values) != 1 {
		return "", false
	}
	which, ok := values[0].(*tree.Builtin)
	if !ok || which.Name != tree.BuiltinWhich || t.site != nil {
		return "", false
	}
	args := t.printAll(which.Args)
	return t.assign(vars[0], t.code("@OneOf(%q, %s)", t.Func.Name, commas(args...))), true
}

// assign returns the statements that give v the result of a call that may fail.
func (t *twin) assign(v *tree.Var, call string) string {
	check := t.code("if $err != nil {\n%s\n}", t.failure())
	switch {
	case !t.scope.Live(v):
		return t.code("if _, $err := %s; $err != nil {\n%s\n}", call, t.failure())
	case !t.scope.isDeclared(v):
		return t.code("%s, $err := %s\n%s", t.scope.Declare(v), call, check)
	}
	value := t.scope.fresh("value")
	return t.code("%s, $err := %s\n%s\n%s = %s", value, call, check, t.scope.Declare(v), value)
}
