package fingerprint

import (
	"bytes"
	"fmt"
	"go/token"
	"strconv"
	"strings"

	"github.com/linqvet/linqvet/translate/internal/trees"
	"github.com/linqvet/linqvet/translate/tree"
)

// maxDepth ends the walk through package-level functions that are defined by one another.
const maxDepth = 100

// A writer makes the text of one fingerprint. Each node is a line with its depth and
// what tells it from other nodes. The types that matter follow the line.
type writer struct {
	hasher  *Hasher
	text    []byte
	depth   int
	isWhole bool // it also writes what whole.go adds

	variables map[*tree.Var]int // numbered as they come up, and so are the labels
	labels    map[*tree.Label]int
	shaped    map[string]bool // the types whose shape has been written
	described map[string]bool // and those whose methods have
}

func newWriter(h *Hasher) *writer {
	return &writer{
		hasher:    h,
		text:      h.buffer[:0],
		variables: map[*tree.Var]int{},
		labels:    map[*tree.Label]int{},
		shaped:    map[string]bool{},
		described: map[string]bool{},
	}
}

func (w *writer) write(texts ...string) {
	for _, text := range texts {
		w.text = append(w.text, text...)
	}
}

func (w *writer) line(kind, detail string) {
	w.text = strconv.AppendInt(w.text, int64(w.depth), 10)
	w.write(kind, " ", detail)
	w.text = append(bytes.TrimRight(w.text, " "), '\n')
}

func (w *writer) expr(e tree.Expr) tree.Expr {
	if c, ok := e.(*tree.Const); ok && c.Built != nil && w.isWhole {
		return w.sameInAllBuilds(c)
	}
	w.line(w.exprLine(e))
	w.typeOf(e)
	w.details(e)
	if w.isWhole {
		w.moreDetails(e)
	}
	w.depth++
	switch e := e.(type) {
	case *tree.Lambda:
		w.block(e.Body)
	case *tree.Global:
		if e.Value != nil && w.depth < maxDepth {
			w.expr(e.Value)
		}
	default:
		tree.MapChildren(e, w.expr)
	}
	w.depth--
	return e
}

// exprLine returns the kind of e, and what tells it from others of that kind.
func (w *writer) exprLine(e tree.Expr) (kind, detail string) {
	switch e := e.(type) {
	case *tree.Const:
		return "Const", e.Value.ExactString()
	case *tree.Zero:
		return "Zero", ""
	case *tree.Ref:
		return "Ref", w.variableNames(e.Var)
	case *tree.Global:
		return "Global", e.Pkg.Path + "." + e.Name
	case *tree.Func:
		return "Func", e.FullName()
	case *tree.MethodValue:
		return "MethodValue", e.Func.FullName()
	case *tree.Field:
		return "Field", e.Name()
	case *tree.Call:
		return "Call" + dots(e.Spread), ""
	case *tree.Builtin:
		return "Builtin", e.Name + dots(e.Spread)
	case *tree.Unary:
		return "Unary", e.Op.String()
	case *tree.Binary:
		return "Binary", e.Op.String()
	case *tree.Convert:
		return "Convert", ""
	case *tree.Assert:
		return "Assert", ""
	case *tree.Index:
		return "Index", ""
	case *tree.Slice:
		return "Slice", presence(e.Low, e.High, e.Max)
	case *tree.Composite:
		text := "Composite"
		for _, i := range e.Fields {
			text += " " + e.Type.Fields[i].Name
		}
		return text, presence(e.Keys...)
	case *tree.Lambda:
		return "Lambda", "(" + w.variableNames(e.Params...) + ") " + w.variableNames(e.Results...)
	case *tree.Let:
		return "Let", w.variableNames(e.Var)
	case *tree.Opaque:
		return "Opaque", "[" + e.Code + "]"
	case *tree.Table:
		return "Table", e.Name
	}
	return strings.TrimPrefix(fmt.Sprintf("%T", e), "*tree."), "" // only an extension's parser makes any other
}

func (w *writer) typeOf(e tree.Expr) {
	t := e.Info().Type
	if t.Kind != tree.KindFunc { // the arguments and results show a function's type
		w.write(w.hasher.name(t))
	}
	isPredeclared := t.Pkg.Path == "" && t.Elem == nil
	if t.IsQuery() {
		w.shape(t.Args[0])
	} else if t.Local != 0 || !isPredeclared && wasColumn(t) {
		w.shape(t)
	}
}

// details writes what decides the SQL of e, but shows neither in its line nor in its children.
func (w *writer) details(e tree.Expr) {
	switch e := e.(type) {
	case *tree.Func:
		if e.Def != nil && e.Def.SQL != nil {
			w.text = fmt.Appendf(w.text, "sql %q\n", e.Def.SQL)
		}
		if e.Explicit {
			for _, arg := range e.TypeArgs {
				w.write(w.hasher.name(arg))
			}
		}
	case *tree.Field:
		if holder := e.X.Info().Type; holder.Schema != nil {
			w.write(holder.Fields[e.Index].Tag)
		}
	case *tree.Assert:
		w.write(w.hasher.name(e.To))
	case *tree.Binary:
		if e.Op == token.EQL || e.Op == token.NEQ {
			w.shape(e.X.Info().Type)
		}
	case *tree.Call:
		if trees.IsCallOf(e, "slices.Contains") {
			w.shape(e.Args[1].Info().Type)
		}
	}
}

// shape writes, once, the structure of a type whose values go to SQL or come from it.
func (w *writer) shape(t *tree.Type) {
	name := w.hasher.name(t)
	if !w.shaped[name] {
		w.shaped[name] = true
		w.text = append(w.text, w.hasher.shape(t)...)
	}
}

func (w *writer) block(body []tree.Stmt) {
	for _, s := range body {
		w.line(w.stmtLine(s), "")
		if w.isWhole {
			w.declaredTypes(s)
		}
		w.depth++
		tree.MapStmt(s, w.expr, w.nestedBlock)
		w.depth--
	}
}

func (w *writer) nestedBlock(body []tree.Stmt) []tree.Stmt {
	w.line("Body", "")
	w.depth++
	w.block(body)
	w.depth--
	return body
}

func (w *writer) stmtLine(s tree.Stmt) string {
	switch s := s.(type) {
	case *tree.Declare:
		return "Declare " + w.variableNames(s.Vars...)
	case *tree.Assign:
		return "Assign " + s.Op.String() + " " + presence(s.Targets...)
	case *tree.Do:
		if s.Keyword.IsKeyword() {
			return "Do " + s.Keyword.String()
		}
		return "Do"
	case *tree.If:
		return "If"
	case *tree.For:
		return "For " + w.labelName(s.Label)
	case *tree.Range:
		return "Range " + w.labelName(s.Label) + " " + w.variableNames(s.Key, s.Value)
	case *tree.Block:
		return "Block " + w.labelName(s.Label)
	case *tree.Branch:
		return "Branch " + s.Keyword.String() + " " + w.labelName(s.Label)
	case *tree.Return:
		return "Return"
	case *tree.SelectStmt:
		return "Select"
	case *tree.Unsupported:
		return "Unsupported"
	}
	return "Run"
}

// variableNames returns v0, v1, … for the variables, and _ for nil.
func (w *writer) variableNames(vars ...*tree.Var) string {
	names := make([]string, len(vars))
	for i, v := range vars {
		if v == nil {
			names[i] = "_"
		} else {
			names[i] = "v" + strconv.Itoa(numberOf(w.variables, v))
		}
	}
	return strings.Join(names, ", ")
}

func (w *writer) labelName(l *tree.Label) string { return "L" + strconv.Itoa(numberOf(w.labels, l)+1) }

// numberOf returns how many others had come up when key first did.
func numberOf[K comparable](numbers map[K]int, key K) int {
	n, ok := numbers[key]
	if !ok {
		n = len(numbers)
		numbers[key] = n
	}
	return n
}

// presence returns an x for each expression that is there, and a _ for each nil.
func presence(exprs ...tree.Expr) string {
	marks := make([]byte, len(exprs))
	for i, e := range exprs {
		marks[i] = 'x'
		if e == nil {
			marks[i] = '_'
		}
	}
	return string(marks)
}

func dots(isSpread bool) string {
	if isSpread {
		return " ..."
	}
	return ""
}
