package generate

import (
	"maps"
	"slices"
	"strings"

	"github.com/linqvet/linqvet/internal/base/plan"
	"github.com/linqvet/linqvet/translate/tree"
)

// A site is the run that is being written.
type site struct {
	run  *tree.Run
	stmt string // the name of its linqrt.Statement

	locals []string // the variables that its dialects declare beside stmt
}

// local names a variable that may outlive the code of one dialect.
func (t *twin) local(name string) string {
	name = t.scope.Declare(&tree.Var{Name: name})
	t.site.locals = append(t.site.locals, name)
	return name
}

// run returns the code that sends a query to the database, on whichever dialect it meets.
func (t *twin) run(run *tree.Run) string {
	if !reachesDatabase(run) {
		return ""
	}
	statements := t.queries[run].Statements
	t.site = &site{run: run, stmt: t.scope.fresh(t.statementName(run))}
	defer func() { t.site = nil }()

	setup := t.setup(statements)
	builds, calls := t.statements(statements)
	if !slices.ContainsFunc(calls, func(call string) bool { return call != calls[0] }) {
		return setup + t.byDialect(builds) + t.useResult(calls[0])
	}

	// Each dialect makes its own call, so the variable for the result is declared ahead of them.
	if !run.Yield && t.scope.Live(run.Into) && !t.scope.isDeclared(run.Into) {
		setup += t.Block([]tree.Stmt{&tree.Declare{Vars: []*tree.Var{run.Into}}})
	}
	uses := map[string]string{} // equal calls must get equal code, so that their dialects can share a case
	for i, call := range calls {
		if uses[call] == "" {
			uses[call] = t.useResult(call)
		}
		builds[i] += uses[call] + "\n"
	}
	return strings.TrimSuffix(setup+t.byDialect(builds), "\n")
}

// statementName names the linqrt.Statement of a run after its result, if there are others.
func (t *twin) statementName(run *tree.Run) string {
	isOther := func(other *tree.Run) bool { return other.Into != run.Into && reachesDatabase(other) }
	if run.Into == nil || !slices.ContainsFunc(slices.Collect(maps.Keys(t.queries)), isOther) {
		return "stmt"
	}
	return run.Into.Name + "Stmt"
}

// setup returns the code that all dialects share: it makes the linqrt.Statement, and evaluates the parameters.
func (t *twin) setup(statements []*plan.Statement) (text string) {
	if slices.ContainsFunc(statements, func(s *plan.Statement) bool { return !isBuiltFromRows(s) }) {
		text = t.newStatement(t.site.stmt)
	}
	var exprs []tree.Expr
	for _, s := range statements {
		s.Exprs(func(e tree.Expr) { exprs = append(exprs, e) })
	}
	return text + t.evaluateParams(nil, exprs)
}

// statements returns, for each dialect, the code that builds its statement and the call that runs it.
// Each starts from the same free names, so that dialects with the same SQL get the same code.
func (t *twin) statements(statements []*plan.Statement) (builds, calls []string) {
	builds = make([]string, len(statements))
	calls = make([]string, len(statements))
	for i, s := range statements {
		t.scope.inner(func() { builds[i], calls[i] = t.statement(s) })
	}
	for _, name := range t.site.locals {
		t.scope.used[name] = true
	}
	return builds, calls
}

// useResult returns the code that makes call, and gives its result to where the run wants it.
func (t *twin) useResult(call string) string {
	switch {
	case t.site.run.Yield && t.hasCallbacks:
		return t.code("if $err := $callbacks.Err(); $err != nil {\nreturn $err\n}\nreturn %s", call)
	case t.site.run.Yield:
		return "return " + call
	}
	return t.assign(t.site.run.Into, t.inTurn(call))
}

func (t *twin) newStatement(name string) string {
	return t.code("%s := $db.Statement(%q)\n", name, t.Func.Name)
}

// byDialect returns the code that runs codes[i] on dialect i.
func (t *twin) byDialect(codes []string) string {
	var distinct []string
	dialects := map[string][]string{}
	for i, code := range codes {
		if dialects[code] == nil {
			distinct = append(distinct, code)
		}
		dialects[code] = append(dialects[code], t.Dialects[i].Title)
	}
	if len(distinct) == 1 {
		return codes[0]
	}
	text := t.code("switch $db.Dialect() {\n")
	for i, code := range distinct {
		if i == len(distinct)-1 {
			text += "default: // " + commas(dialects[code]...) + "\n" + code
			break
		}
		var names []string
		for _, title := range dialects[code] {
			names = append(names, t.Support(title))
		}
		text += "case " + commas(names...) + ":\n" + code
	}
	return text + "}\n"
}

// statement returns the code that builds s, and the call that runs it.
func (t *twin) statement(s *plan.Statement) (build, call string) {
	if s.Write != nil {
		return t.write(s)
	}
	build = t.build(t.site.stmt, s.SQL)
	if t.site.run.Yield {
		return build, t.code("@Each($ctx, &%s, %d, %s, $yield)", t.site.stmt, s.Columns, t.reader(s.Projector))
	}
	switch s.Op {
	case tree.ToSlice:
		return build, t.fetch("Slice", s)
	case tree.First:
		return build, t.fetch("First", s)
	}
	return build, t.fetch("One", s)
}

// fetch returns the call of a function of linqrt that runs s, and reads its result from the rows that it gives.
func (t *twin) fetch(function string, s *plan.Statement) string {
	return t.code("%s($ctx, &%s, %d, %s)", t.Support(function), t.site.stmt, s.Columns, t.reader(s.Projector))
}
