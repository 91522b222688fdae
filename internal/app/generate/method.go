package generate

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/linqvet/linqvet/translate/tree"
)

// declarations is one pass of methods.
//
// A transaction may be tried again, and a stream may be ranged over again. Their
// body is therefore a private method, so that each run starts from the caller's arguments.
func (t *twin) declarations() string {
	t.db = t.scope.own["db"]
	t.nameParameters()
	isAtomic := t.isAtomic()
	if t.Row == nil && !isAtomic {
		t.db = t.code("$q.db")
		return t.mainMethod(t.results(), t.body())
	}
	privateParams := t.privateParams()
	var exported string
	switch {
	case t.Row == nil:
		results, body := t.atomically(t.values, t.callPrivate(t.db))
		exported = t.mainMethod(results, body)
	case isAtomic:
		exported = t.atomicRowMethods()
	default:
		exported = t.rowMethods()
	}
	private := t.code("func (*%s) %s(%s) %s {\n%s}\n\n", t.Receiver(), t.privateName(), privateParams, t.results(), t.body())
	return exported + private
}

// nameParameters gives the parameters their names, before any other variable.
func (t *twin) nameParameters() {
	if t.PassesContext {
		t.scope.vars[t.Body.Params[0]] = t.scope.own["ctx"]
	}
	t.arguments()
}

// parameters returns those of the function that the method has after its context.
func (t *twin) parameters() []*tree.Var {
	if t.PassesContext {
		return t.Body.Params[1:]
	}
	return t.Body.Params
}

// arguments returns the names of those parameters, as a list.
func (t *twin) arguments() string {
	var names []string
	for _, v := range t.parameters() {
		names = append(names, t.scope.Declare(v))
	}
	return commas(names...)
}

// forwarded returns a list of arguments that ends with the method's own last one.
func (t *twin) forwarded(args ...string) string {
	if t.Func.Type.Variadic {
		return commas(args...) + "..."
	}
	return commas(args...)
}

func (t *twin) signature(name, results string) string {
	params := commas(t.code("$ctx @context.Context"), t.Parameters(t.parameters(), t.Func.Type.Variadic))
	return name + "(" + params + ") " + results
}

func (t *twin) exportedMethod(name, results, body string) string {
	return t.code("func ($q *%s) %s {\n%s}\n\n", t.Receiver(), t.signature(name, results), body)
}

// mainMethod returns the method that is named after the function, and carries its fingerprint.
func (t *twin) mainMethod(results, body string) string {
	name := fullName(t.Method)
	stamp := fingerprintMarker + name + " " + t.firstFingerprint + "\n" + sourceMarker + name + " " + t.Fingerprint + "\n"
	return t.doc() + "//\n" + stamp + t.exportedMethod(t.Name, results, body)
}

// doc returns the function's doc comment as that of the method.
func (t *twin) doc() string {
	text := fmt.Sprintf("%s runs %s on the database.\n", t.Name, t.Func.Name)
	if strings.HasPrefix(t.Doc, t.Func.Name+" ") {
		text = fmt.Sprintf("%s\nIt runs %s on the database.\n", t.ownDoc(), t.Func.Name)
	} else if t.Doc != "" {
		text += "\n" + t.Doc
	}
	return comment(text)
}

// ownDoc returns what the user wrote of the function, with the name of the method at its start.
func (t *twin) ownDoc() string {
	if rest, startsWithName := strings.CutPrefix(t.Doc, t.Func.Name+" "); startsWithName {
		return t.Name + " " + rest
	}
	return t.Doc
}

// comment gives each line a space after its slashes, unless it is indented, so that none can be taken for a directive.
func comment(text string) (lines string) {
	for line := range strings.Lines(text) {
		if line != "\n" && line[0] != '\t' {
			line = " " + line
		}
		lines += "//" + line
	}
	return lines
}

func (t *twin) seqResult() string { return t.code("@iter.Seq2[%s, error]", t.Type(t.Row)) }

// seqMethod returns the method that streams the rows which producer yields.
func (t *twin) seqMethod(producer string) string {
	doc := fmt.Sprintf("// %sSeq is %s, one row at a time. An error comes last.\n", t.Name, t.Name)
	return doc + t.exportedMethod(t.Name+"Seq", t.seqResult(), t.code("return @Stream(%s)\n", producer))
}

// producer returns a function literal whose body gives rows to yield.
func (t *twin) producer(body string) string {
	return t.code("func($yield func(%s) bool) error {\n%s\n}", t.Type(t.Row), body)
}

// rowMethods returns the exported methods of a function that returns a query.
func (t *twin) rowMethods() string {
	results := t.unnamedResults(t.resultTypes())
	producer := t.producer("return " + t.callPrivate(t.code("$q.db")))
	body := t.code("return @CollectFor(%q, %s)\n", t.Func.Name, producer)
	return t.mainMethod(results, body) + t.seqMethod(producer)
}

// atomicRowMethods is rowMethods for a transaction. Its stream yields no row before the commit.
func (t *twin) atomicRowMethods() string {
	collect := t.code("@Collect(%s)", t.producer("return "+t.callPrivate(t.db)))
	results, body := t.atomically(t.resultTypes(), collect)

	args := t.forwarded(t.code("$ctx"), t.arguments())
	rows := t.scope.fresh("rows")
	replay := t.code("%s, $err := $q.%s(%s)\n", rows, t.Name, args) +
		t.code("if $err == nil {\n@slices.Values(%s)($yield)\n}\n", rows) +
		t.code("return $err")
	return t.mainMethod(results, body) + t.seqMethod(t.producer(replay))
}

func (t *twin) privateName() string { return "run" + t.Name }

// privateParams returns the parameters of the private method. It takes a variadic one as a slice.
func (t *twin) privateParams() string {
	const variadic = false
	params := commas(t.code("$ctx @context.Context, $db *@DB"), t.Parameters(t.parameters(), variadic))
	if t.Row != nil {
		params = commas(params, t.code("$yield func(%s) bool", t.Type(t.Row)))
	}
	return params
}

// callPrivate returns a call of the private method on the connection db.
func (t *twin) callPrivate(db string) string {
	args := commas(t.code("$ctx"), db, t.arguments())
	if t.Row != nil {
		args = commas(args, t.code("$yield"))
	}
	return t.code("$q.%s(%s)", t.privateName(), args)
}

// atomically returns the results and the body of a method that makes call inside a transaction.
func (t *twin) atomically(values []*tree.Type, call string) (results, body string) {
	name := strconv.Quote(t.Func.Name)
	results, names := t.namedResults(values)
	if names == "" {
		return results, t.code("return $q.db.Atomic($ctx, %s, func($db *@DB) error {\nreturn %s\n})\n", name, call)
	}
	body = t.code("$err = $q.db.Atomic($ctx, %s, func($db *@DB) ($err error) {\n", name) +
		t.code("%s, $err = %s\nreturn $err\n})\n", names, call) +
		t.code("return %s, $err\n", names)
	return results, body
}

// namedResults returns a result list of values and an error, and the names that it gives to the values.
func (t *twin) namedResults(values []*tree.Type) (results, names string) {
	if len(values) == 0 {
		return "error", ""
	}
	for _, value := range values {
		name := t.scope.fresh("result")
		names = commas(names, name)
		results += name + " " + t.Type(value) + ", "
	}
	return t.code("(%s$err error)", results), names
}

// unnamedResults returns a result list of values and an error.
func (t *twin) unnamedResults(values []*tree.Type) (results string) {
	if len(values) == 0 {
		return "error"
	}
	for _, value := range values {
		results += t.Type(value) + ", "
	}
	return "(" + results + "error)"
}

// results returns the result list of the twin's body.
func (t *twin) results() string {
	if t.Body.Results != nil {
		const variadic = false
		named := t.Parameters(t.Body.Results, variadic)
		if t.returnsError {
			return "(" + named + ")"
		}
		return "(" + named + ", " + t.errorName() + " error)"
	}
	if !t.hasCallbacks {
		return t.unnamedResults(t.values)
	}
	var results []string
	for _, value := range t.values {
		results = append(results, "_ "+t.Type(value))
	}
	return "(" + commas(append(results, t.errorName()+" error")...) + ")"
}

// errorName names the error that the twin adds to the function's results.
func (t *twin) errorName() string {
	if t.hasCallbacks {
		return t.code("$err")
	}
	return "_"
}
