package generate

import (
	"fmt"
	"go/token"
	"slices"
	"strings"

	"github.com/linqvet/linqvet/internal/base/gosrc"
	"github.com/linqvet/linqvet/internal/base/plan"
	"github.com/linqvet/linqvet/translate/tree"
)

// A querier is the interface of a receiver's methods, with the type that implements it in memory.
type querier struct {
	name, constructor, memory string
	receiver                  string
	functions                 []*plan.Function
}

// newQuerier returns the querier for the functions of one receiver.
func newQuerier(r receiver, functions []*plan.Function, im *imports) querier {
	return querier{
		name:        im.free(r.prefix+"Querier", r.prefix+"LinqQuerier"),
		constructor: im.free("New"+r.prefix+"Memory", "New"+r.prefix+"LinqMemory"),
		memory:      im.free("memory"+r.name(), "linqMemory"+r.name()),
		receiver:    r.name(),
		functions:   functions,
	}
}

func (q querier) schema() *tree.Type { return q.functions[0].Method.Schema }

// canNameSchema reports whether the package can, as it cannot where it has the schema only through an alias.
func (q querier) canNameSchema(im *imports) bool {
	return q.schema().Pkg.Path == im.pkg.Path() || token.IsExported(q.schema().Name)
}

// declaration returns the interface, and its implementation in memory.
func (q querier) declaration(im *imports) string {
	var signatures, methods strings.Builder
	for _, f := range q.functions {
		t := newTwin(f)
		t.scope = newScope(im, nil, nil)
		t.Names = t.scope
		t.db = t.scope.own["db"]
		t.nameParameters()
		signatures.WriteString(t.signatures())
		if q.canNameSchema(im) {
			methods.WriteString(t.inMemory(q.memory))
		}
	}
	text := fmt.Sprintf("// %s has the query methods of %s. Let a service take one, and its tests need no database.\n", q.name, q.receiver) +
		fmt.Sprintf("type %s interface {\n%s}\n\n", q.name, strings.TrimPrefix(signatures.String(), "\n")) +
		fmt.Sprintf("var _ %s = (*%s)(nil)\n\n", q.name, q.receiver)
	if !q.canNameSchema(im) {
		return text
	}
	return text + q.memoryType(im) + methods.String()
}

func (q querier) memoryType(im *imports) string {
	const text = `// NEW returns a QUERIER that runs the query functions themselves, on the tables of db.
// Fill those with linq.Of; the others start empty. It is safe for concurrent use.
func NEW(db SCHEMA) QUERIER { return MEMORY{{NewMemory}(db)} }

type MEMORY struct{ db *{Memory}[SCHEMA] }

`
	p := &gosrc.Printer{Names: newScope(im, nil, nil)}
	linq := tree.Package{Path: tree.LinqPath, Name: "linq"}
	return strings.NewReplacer(
		"NEW", q.constructor,
		"QUERIER", q.name,
		"MEMORY", q.memory,
		"SCHEMA", p.Type(q.schema()),
		"{NewMemory}", p.Symbol(tree.Symbol{Pkg: linq, Name: "NewMemory"}),
		"{Memory}", p.Symbol(tree.Symbol{Pkg: linq, Name: "Memory"}),
	).Replace(text)
}

// resultTypes returns the results of the main method, less its error.
func (t *twin) resultTypes() []*tree.Type {
	if t.Row != nil {
		return []*tree.Type{tree.SliceOf(t.Row)}
	}
	return t.values
}

// signatures returns the lines that the interface has for the twin.
func (t *twin) signatures() (text string) {
	if t.Doc != "" {
		text = "\n" + comment(t.ownDoc())
	}
	text += t.signature(t.Name, t.unnamedResults(t.resultTypes())) + "\n"
	if t.Row != nil {
		text += t.signature(t.Name+"Seq", t.seqResult()) + "\n"
	}
	return text
}

// inMemory returns the methods of the named type that call the function itself.
func (t *twin) inMemory(memory string) string {
	method := func(name, results, body string) string {
		return t.code("func ($q %s) %s {\n%s\n}\n\n", memory, t.signature(name, results), body)
	}
	run := t.code("$q.db.Read")
	if t.runs().sawWrite {
		run = t.code("$q.db.Write")
	}
	values := t.resultTypes()
	if len(values) != 1 {
		results, body := t.severalInMemory(run)
		return method(t.Name, results, body)
	}
	results := t.unnamedResults(values)
	literal := t.code("func($db %s) %s {\n%s\n}", t.Type(t.Schema), results, t.returnOfCall())
	text := method(t.Name, results, t.code("return @InMemory($ctx, %s, %q, %s)", run, t.Func.Name, literal))
	if t.Row != nil {
		fetch := t.code("func() %s { return $q.%s(%s) }", results, t.Name, t.forwarded(t.code("$ctx"), t.arguments()))
		text += method(t.Name+"Seq", t.seqResult(), t.code("return @Replay($ctx, %q, %s)", t.Func.Name, fetch))
	}
	return text
}

// returnOfCall returns the statements that call a function of one result, and return that with an error.
func (t *twin) returnOfCall() string {
	switch call := t.callOfFunction(); {
	case t.Row != nil && t.returnsError:
		rows := t.scope.fresh("rows")
		return t.code("%s, $err := %s\nif $err != nil {\nreturn nil, $err\n}\nreturn %[1]s.Slice(), nil", rows, call)
	case t.Row != nil:
		return "return " + call + ".Slice(), nil"
	case t.returnsError:
		return "return " + call
	default:
		return "return " + call + ", nil"
	}
}

// severalInMemory returns the results and the body of the method for a function with no value, or with several.
func (t *twin) severalInMemory(run string) (results, body string) {
	results, names := t.namedResults(t.values)
	call := t.callOfFunction()
	var steps string
	switch {
	case names == "" && t.returnsError:
		steps = "error {\nreturn " + call
	case names == "":
		steps = "error {\n" + call + "\nreturn nil"
	case t.returnsError:
		steps = t.code("($err error) {\n%s, $err = %s\nreturn $err", names, call)
	default:
		steps = t.code("error {\n%s = %s\nreturn nil", names, call)
	}
	running := t.code("%s($ctx, %q, func($db %s) %s\n})", run, t.Func.Name, t.Type(t.Schema), steps)
	if names == "" {
		return results, "return " + running
	}
	return results, t.code("$err = %s\nreturn %s, $err", running, names)
}

// callOfFunction returns a call of the query function on the schema db, with the method's arguments.
func (t *twin) callOfFunction() string {
	var args []string
	for _, v := range t.Body.Params {
		args = append(args, t.scope.Declare(v))
	}
	if t.Func.Recv != nil {
		return t.code("$db.%s(%s)", t.Func.Name, t.forwarded(args...))
	}
	schema := t.db
	position := t.SchemaIndex
	if t.Func.Type.Params[position].Kind == tree.KindPointer {
		schema = "&" + schema
	}
	return t.Print(t.Func) + "(" + t.forwarded(slices.Insert(args, position, schema)...) + ")"
}
