package generate

import (
	"slices"
	"strconv"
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
	if run.Into == nil && !run.Yield {
		return ""
	}
	statements := t.queries[run].Statements
	t.site = &site{run: run, stmt: t.scope.fresh("stmt")}
	defer func() { t.site = nil }()
	var text string
	if statements[0].Op != tree.InsertAll {
		text = t.newStatement(t.site.stmt)
	}
	text += t.bind(nil, func(visit func(tree.Expr)) {
		for _, s := range statements {
			s.Exprs(visit)
		}
	})
	builds, calls := make([]string, len(statements)), make([]string, len(statements))
	for i, s := range statements {
		t.scope.inner(func() string { builds[i], calls[i] = t.statement(s); return "" })
	}
	for _, name := range t.site.locals {
		t.scope.used[name] = true
	}
	if !slices.ContainsFunc(calls, func(call string) bool { return call != calls[0] }) {
		text += t.byDialect(builds)
		if run.Yield {
			return text + "return " + calls[0]
		}
		return text + t.assign(run.Into, calls[0])
	}
	if !run.Yield && t.scope.Live(run.Into) && t.scope.vars[run.Into] == "" {
		text += t.Block([]tree.Stmt{&tree.Declare{Vars: []*tree.Var{run.Into}}})
	}
	tails := map[string]string{}
	for i, call := range calls {
		if tails[call] == "" && run.Yield {
			tails[call] = "return " + call
		} else if tails[call] == "" {
			tails[call] = t.assign(run.Into, call)
		}
		builds[i] += tails[call] + "\n"
	}
	return strings.TrimSuffix(text+t.byDialect(builds), "\n")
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
	stmt, w := t.site.stmt, s.Write
	if s.Op == tree.InsertAll {
		return "", t.insertAll(w)
	}
	build = t.build(stmt, s.SQL)
	if w != nil && w.Fallback != nil {
		return t.upsert(s, build)
	}
	switch {
	case t.site.run.Yield:
		return build, t.code("@Each($ctx, &%s, %d, %s, $yield)", stmt, s.Columns, t.reader(s.Projector))
	case w != nil && w.Count.Fragments != nil && t.scope.Live(t.site.run.Into):
		count := t.local("count")
		return build + t.newStatement(count) + t.build(count, w.Count), t.code("@ExecMatched($ctx, &%s, &%s)", count, stmt)
	case s.Projector == nil:
		return build, t.code("@Exec($ctx, &%s)", stmt)
	case w != nil && w.Echo:
		return build, t.code("@Echo($ctx, &%s, %d, %s)", stmt, w.AutoAt, t.reader(s.Projector))
	}
	function := map[tree.Op]string{tree.ToSlice: "Slice", tree.First: "First"}[s.Op]
	if function == "" {
		function = "One"
	}
	call = t.code("%s($ctx, &%s, %d, %s)", t.Support(function), stmt, s.Columns, t.reader(s.Projector))
	return build, call
}

// upsert chooses at run time between inserting a row that has no key yet, and s.
func (t *twin) upsert(s *plan.Statement, build string) (string, string) {
	stmt, fresh := t.site.stmt, s.Write.Fallback
	insert := t.build(stmt, fresh.SQL)
	if !s.Write.Echo {
		build = "if " + t.Print(s.Write.Fresh) + " {\n" + insert + "} else {\n" + build + "}\n"
		return build, t.code("@One($ctx, &%s, %d, %s)", stmt, s.Columns, t.reader(s.Projector))
	}
	auto := t.local("numbered")
	build = t.code("%s := %d\nif %s {\n%[1]s = %[4]d\n%s} else {\n%s}\n", auto, s.Write.AutoAt, t.Print(s.Write.Fresh), fresh.Write.AutoAt, insert, build)
	return build, t.code("@Echo($ctx, &%s, %s, %s)", stmt, auto, t.reader(s.Projector))
}

func (t *twin) insertAll(w *plan.Write) string {
	record := t.scope.Declare(w.Row)
	args := t.code("$args")
	if w.Args != nil {
		for _, arg := range w.Args {
			args += ",\n" + t.Print(arg.Value)
		}
		args = "append(" + args + ",\n)"
	}
	return t.code("@InsertAll($ctx, $db, %q, %s, %d, %s, func($args []any, %s %s) []any {\nreturn %s\n})",
		t.Func.Name, quote(w.Head), len(w.Args), t.Print(w.Rows), record, t.Type(w.Row.Type), args)
}

// build returns the code that puts text into the named statement.
func (t *twin) build(stmt string, text plan.Text) string {
	if !text.Static() {
		return t.fragments(stmt, text.Fragments, "")
	}
	sql := text.Preview()
	args := []string{quote(sql.SQL)}
	for _, arg := range sql.Args {
		args = append(args, t.Print(arg.Value))
	}
	if len(args) > 3 {
		return stmt + ".Set(" + strings.Join(args, ",\n") + ")\n"
	}
	return stmt + ".Set(" + commas(args...) + ")\n"
}

// fragments returns the code that appends the active fragments. started names the flag of the list around them.
func (t *twin) fragments(stmt string, fragments []plan.Fragment, started string) string {
	var text, chain string
	flush := func() {
		if chain != "" {
			text, chain = text+stmt+chain+"\n", ""
		}
	}
	for _, f := range fragments {
		switch f := f.(type) {
		case plan.Literal:
			chain += ".Write(" + quote(string(f)) + ")"
		case *plan.Arg:
			chain += ".Bind(" + t.Print(f.Value) + ")"
		case *plan.Separator:
			chain += ".Separate(&" + started + ", " + strconv.Quote(f.First) + ", " + strconv.Quote(f.Next) + ")"
		case *plan.List:
			flush()
			flag := t.local("started")
			text += "var " + flag + " bool\n" + t.fragments(stmt, f.Body, flag)
		case *plan.Each:
			flush()
			text += "for _, " + t.scope.Declare(f.Loop.Item) + " := range " + t.Print(f.Loop.List) + " {\n" +
				t.bind(f.Loop.Item, func(visit func(tree.Expr)) { plan.Exprs(f.Body, visit) }) + t.fragments(stmt, f.Body, started) + "}\n"
		case *plan.When:
			flush()
			var cases []string
			for _, c := range f.Cases {
				block := "{\n" + t.fragments(stmt, c.Body, started) + "}"
				if c.Guard.Cond != nil {
					block = "if (" + t.Print(c.Guard.Cond) + ") " + block
				}
				cases = append(cases, block)
			}
			text += strings.Join(cases, " else ") + "\n"
		}
	}
	flush()
	return text
}

// quote returns SQL as a Go string, line by line as it is.
func quote(sql string) string {
	lines := strings.SplitAfter(sql, "\n")
	switch {
	case len(lines) <= 2 && !strings.Contains(sql, `"`) && (len(lines) == 1 || lines[0] == "\n"):
		return strconv.Quote(sql)
	case strconv.CanBackquote(strings.ReplaceAll(sql, "\n", "")):
		return "`" + sql + "`"
	}
	for i, line := range lines {
		lines[i] = strconv.Quote(line)
	}
	return strings.Join(lines, " +\n")
}
