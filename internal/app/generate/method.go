package generate

import (
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/linqvet/linqvet/internal/base/gosrc"
	"github.com/linqvet/linqvet/internal/base/plan"
	"github.com/linqvet/linqvet/translate/tree"
)

// A twin writes the methods of one query function.
type twin struct {
	gosrc.Printer
	*plan.Method
	scope   *scope
	queries map[*tree.Run]*plan.Query
	values  []*tree.Type // the results, less a query and an error
	fails   bool         // the function returns an error of its own
	db      string       // how the body spells its connection
	bound   map[paramKey]*tree.Var
	site    *site
}

func methods(f *plan.Function, im *imports) string {
	t := &twin{Method: f.Method, queries: map[*tree.Run]*plan.Query{}, bound: map[paramKey]*tree.Var{}}
	t.Expr, t.Stmt = t.expr, t.stmt
	for _, q := range f.Queries {
		t.queries[q.Run] = q
	}
	if t.values = t.Func.Type.Results; t.Row != nil {
		t.values = t.values[1:]
	}
	if n := len(t.values); n > 0 && t.values[n-1].Is("", "error") {
		t.values, t.fails = t.values[:n-1], true
	}
	// Go refuses a variable that nothing reads, and dropping one may leave another unread.
	var live map[*tree.Var]bool
	embedded := map[string]bool{}
	for {
		known := len(embedded)
		t.scope = newScope(im, live, embedded)
		t.Names = t.scope
		text := t.declarations()
		for _, v := range slices.Concat(t.Body.Params, t.Body.Results) {
			t.scope.reads[v] = true
		}
		if maps.Equal(live, t.scope.reads) && live != nil && len(embedded) == known {
			return text
		}
		live = t.scope.reads
	}
}

var placeholder = regexp.MustCompile(`\$(\w+)|@([\w/]+\.)?(\w+)`)

// code formats a snippet. In it, $name is one of our variables, @Name is of the
// run-time package, and @path.Name is of the standard library.
func (t *twin) code(format string, args ...any) string {
	format = placeholder.ReplaceAllStringFunc(format, func(match string) string {
		switch m := placeholder.FindStringSubmatch(match); {
		case m[1] == "db":
			return t.db
		case m[1] != "":
			return t.scope.own[m[1]]
		case m[2] == "":
			return t.Support(m[3])
		default:
			path := strings.TrimSuffix(m[2], ".")
			return t.Symbol(tree.Symbol{Pkg: tree.Package{Path: path, Name: path}, Name: m[3]})
		}
	})
	return fmt.Sprintf(format, args...)
}

// isAtomic reports whether the function writes, and could fail after a write.
func (t *twin) isAtomic() bool {
	writes := false
	var most func([]tree.Stmt) int // statements on one path
	most = func(body []tree.Stmt) (n int) {
		for _, s := range body {
			switch s := s.(type) {
			case *tree.Run:
				if s.Into != nil || s.Yield {
					n, writes = n+1, writes || t.queries[s].Statements[0].Op.Writes()
				}
			case *tree.If:
				n += max(most(s.Then), most(s.Else))
			case *tree.Block:
				n += most(s.Body)
			case *tree.For:
				n += 2 * min(1, most(s.Body))
			case *tree.Range:
				n += 2 * min(1, most(s.Body))
			}
		}
		return n
	}
	several := most(t.Body.Body) > 1
	return writes && (several || t.fails)
}

func (t *twin) declarations() string {
	t.db = t.scope.own["db"]
	params := t.Parameters(t.Body.Params, t.Func.Type.Variadic)
	var names []string
	for _, v := range t.Body.Params {
		names = append(names, t.scope.Declare(v))
	}
	method := func(name, results, body string) string {
		return t.code("func ($q *%s) %s(%s) %s {\n%s}\n\n", t.Receiver(), name, commas(t.code("$ctx @context.Context"), params), results, body)
	}
	doc := fmt.Sprintf("// %s runs %s on the database.\n//\n%s%s %s\n", t.Name, t.Func.Name, fingerprintMarker, key(t.Method), t.Fingerprint)
	atomic := t.isAtomic()
	if t.Row == nil && !atomic {
		t.db = t.code("$q.db")
		return doc + method(t.Name, t.results(), t.body())
	}

	// The body is a method of its own, so that each run starts from the caller's arguments.
	private := "run" + t.Name
	call := func(db string, extra ...string) string {
		return t.code("$q.%s(%s)", private, commas(slices.Concat([]string{t.code("$ctx"), db}, names, extra)...))
	}
	signature := commas(t.code("$ctx @context.Context, $db *@DB"), t.Parameters(t.Body.Params, false))
	var text string
	if t.Row == nil {
		results, body := t.atomically(t.values, call(t.db))
		text = doc + method(t.Name, results, body)
	} else {
		row := t.Type(t.Row)
		producer := func(body string) string { return t.code("func($yield func(%s) bool) error {\n%s\n}", row, body) }
		stream := producer("return " + call(t.code("$q.db"), t.code("$yield")))
		results, body := "([]"+row+", error)", t.code("return @CollectFor(%q, %s)\n", t.Func.Name, stream)
		if atomic {
			results, body = t.atomically([]*tree.Type{tree.SliceOf(t.Row)}, t.code("@Collect(%s)", producer("return "+call(t.db, t.code("$yield")))))
			spread := map[bool]string{true: "..."}[t.Func.Type.Variadic]
			rows := t.scope.fresh("rows")
			stream = producer(t.code("%s, $err := $q.%s(%s%s)\nif $err == nil {\n@slices.Values(%[1]s)($yield)\n}\nreturn $err", rows, t.Name, commas(append([]string{t.code("$ctx")}, names...)...), spread))
		}
		text = doc + method(t.Name, results, body) +
			fmt.Sprintf("// %sSeq is %[1]s, one row at a time. An error comes last.\n", t.Name) +
			method(t.Name+"Seq", t.code("@iter.Seq2[%s, error]", row), t.code("return @Stream(%s)\n", stream))
		signature = commas(signature, t.code("$yield func(%s) bool", row))
	}
	return text + t.code("func (*%s) %s(%s) %s {\n%s}\n\n", t.Receiver(), private, signature, t.results(), t.body())
}

func commas(items ...string) string {
	return strings.Join(slices.DeleteFunc(items, func(item string) bool { return item == "" }), ", ")
}

// atomically returns the results and the body of a method that makes call inside a transaction.
func (t *twin) atomically(values []*tree.Type, call string) (results, body string) {
	name := strconv.Quote(t.Func.Name)
	if len(values) == 0 {
		return "error", t.code("return $q.db.Atomic($ctx, %s, func($db *@DB) error {\nreturn %s\n})\n", name, call)
	}
	var declared, names []string
	for _, value := range values {
		names = append(names, t.scope.fresh("result"))
		declared = append(declared, names[len(names)-1]+" "+t.Type(value))
	}
	return t.code("(%s, $err error)", commas(declared...)),
		t.code("$err = $q.db.Atomic($ctx, %s, func($db *@DB) ($err error) {\n%s, $err = %s\nreturn $err\n})\nreturn %[2]s, $err\n", name, commas(names...), call)
}

// results returns the result list of the twin's body.
func (t *twin) results() string {
	if named := t.Body.Results; named != nil && t.fails {
		return "(" + t.Parameters(named, false) + ")"
	} else if named != nil {
		return "(" + t.Parameters(named, false) + ", _ error)"
	}
	var types []string
	for _, value := range t.values {
		types = append(types, t.Type(value))
	}
	if types == nil {
		return "error"
	}
	return "(" + commas(types...) + ", error)"
}

func (t *twin) body() string {
	text := t.Block(t.Body.Body)
	if len(t.Func.Type.Results) == 0 && !terminates(t.Body.Body) {
		text += "return nil\n"
	}
	return strings.Join(t.scope.types, "") + text
}

// terminates reports whether control never reaches the end of body.
func terminates(body []tree.Stmt) bool {
	if panics := slices.ContainsFunc(body, gosrc.IsPanic); panics || len(body) == 0 {
		return panics
	}
	switch s := body[len(body)-1].(type) {
	case *tree.Return:
		return true
	case *tree.If:
		return terminates(s.Then) && terminates(s.Else)
	case *tree.For:
		leaves := false
		tree.InspectStmts(s.Body, func(inner tree.Stmt) {
			b, ok := inner.(*tree.Branch)
			leaves = leaves || ok && b.Label == s.Label && b.Keyword.String() == "break"
		})
		return s.Cond == nil && !leaves
	}
	return false
}

// failure returns the statement that leaves the twin with our err.
func (t *twin) failure() string {
	var zeros []string
	for _, value := range t.values {
		zeros = append(zeros, t.As(&tree.Zero{Meta: tree.Meta{Type: value}}, value))
	}
	return "return " + commas(append(zeros, t.code("$err"))...)
}

// stmt prints the statements that differ in the twin.
func (t *twin) stmt(s tree.Stmt) (string, bool) {
	switch s := s.(type) {
	case *tree.Run:
		return t.run(s), true
	case *tree.Return:
		if t.Depth > 0 || t.fails {
			break
		}
		var values []string
		for _, value := range s.Values {
			values = append(values, t.As(value, value.Info().Type))
		}
		return "return " + commas(append(values, "nil")...), true
	case *tree.Do:
		if b, ok := s.X.(*tree.Builtin); ok && b.Name == tree.BuiltinYield {
			return t.code("%s($yield)", t.Print(tree.MethodCall(b.Args[0], "All", b.Type))), true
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
	var args []string
	for _, arg := range which.Args {
		args = append(args, t.Print(arg))
	}
	return t.assign(vars[0], t.code("@OneOf(%q, %s)", t.Func.Name, commas(args...))), true
}

// assign returns the statements that give v the result of a call that may fail.
func (t *twin) assign(v *tree.Var, call string) string {
	check := t.code("if $err != nil {\n%s\n}", t.failure())
	switch {
	case !t.scope.Live(v):
		return t.code("if _, $err := %s; $err != nil {\n%s\n}", call, t.failure())
	case t.scope.vars[v] == "":
		return t.code("%s, $err := %s\n%s", t.scope.Declare(v), call, check)
	}
	value := t.scope.fresh("value")
	return t.code("%s, $err := %s\n%s\n%s = %[1]s", value, call, check, t.scope.Declare(v))
}
