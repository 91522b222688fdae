// Package dump writes trees out node by node: for people, and as fingerprints.
package dump

import (
	"fmt"
	"reflect"
	"strings"

	"github.com/linqvet/linqvet/internal/base/gosrc"
	"github.com/linqvet/linqvet/translate/tree"
)

// Tree returns e with one node on each line, and its type.
func Tree(e tree.Expr) string {
	var b strings.Builder
	w := walker{
		name: func(v *tree.Var) string { return v.Name },
		line: func(depth int, text string, e tree.Expr) {
			if b.WriteString(strings.Repeat("  ", depth) + text); e != nil {
				b.WriteString(" : " + e.Info().Type.String())
			}
			b.WriteString("\n")
		},
	}
	w.expr(e)
	return strings.TrimSuffix(b.String(), "\n")
}

// A walker describes each node. What it says of the nodes that the parser
// makes goes into fingerprints, so changing that makes generated files stale.
type walker struct {
	name   func(*tree.Var) string
	line   func(depth int, text string, e tree.Expr)
	labels map[*tree.Label]int
	depth  int
}

func (w *walker) expr(e tree.Expr) tree.Expr {
	w.line(w.depth, w.describe(e), e)
	w.depth++
	defer func() { w.depth-- }()
	switch e := e.(type) {
	case *tree.Lambda:
		if e.Value == nil {
			w.block(e.Body)
			return e
		}
	case *tree.Global:
		if e.Value != nil && w.depth < 100 {
			w.expr(e.Value)
		}
	}
	return tree.MapChildren(e, w.expr)
}

func (w *walker) names(vars ...*tree.Var) string {
	names := make([]string, len(vars))
	for i, v := range vars {
		if names[i] = "_"; v != nil {
			names[i] = w.name(v)
		}
	}
	return strings.Join(names, ", ")
}

func present[T comparable](items ...T) (marks string) {
	var absent T
	for _, item := range items {
		if item == absent {
			marks += "_"
		} else {
			marks += "x"
		}
	}
	return marks
}

func spread(is bool) string {
	if is {
		return " ..."
	}
	return ""
}

func (w *walker) describe(e tree.Expr) string {
	switch e := e.(type) {
	case *tree.Const:
		return "Const " + e.Value.ExactString()
	case *tree.Ref:
		return "Ref " + w.name(e.Var)
	case *tree.Global:
		return "Global " + e.Pkg.Path + "." + e.Name
	case *tree.Func:
		return "Func " + e.FullName()
	case *tree.MethodValue:
		return "MethodValue " + e.Func.FullName()
	case *tree.Field:
		return "Field " + e.Name()
	case *tree.Call:
		return "Call" + spread(e.Spread)
	case *tree.Builtin:
		return "Builtin " + e.Name + spread(e.Spread)
	case *tree.Unary:
		return "Unary " + e.Op.String()
	case *tree.Binary:
		return "Binary " + e.Op.String()
	case *tree.Slice:
		return "Slice " + present(e.Low, e.High, e.Max)
	case *tree.Composite:
		text := "Composite"
		for _, i := range e.Fields {
			text += " " + e.Type.Fields[i].Name
		}
		return strings.TrimSpace(text + " " + present(e.Keys...))
	case *tree.Lambda:
		return strings.TrimSuffix("Lambda ("+w.names(e.Params...)+") "+w.names(e.Results...), " ")
	case *tree.Let:
		return "Let " + w.name(e.Var)
	case *tree.Opaque:
		return "Opaque [" + e.Code + "]"
	case *tree.Table:
		return "Table " + e.Name
	case *tree.Optional:
		return "Optional " + e.Call.Fun.(*tree.Func).Name + " if " + e.Guard.Text
	case *tree.Repeat:
		return "Repeat " + e.Loop.Text
	case *tree.Param:
		return "Param " + gosrc.Text(e.Value)
	}
	return kind(e)
}

func kind(node any) string { return reflect.TypeOf(node).Elem().Name() }

func (w *walker) label(l *tree.Label) string {
	if w.labels == nil {
		w.labels = map[*tree.Label]int{}
	}
	if w.labels[l] == 0 {
		w.labels[l] = len(w.labels) + 1
	}
	return fmt.Sprint("L", w.labels[l])
}

func (w *walker) block(body []tree.Stmt) []tree.Stmt {
	for _, s := range body {
		w.line(w.depth, strings.TrimSpace(kind(s)+" "+w.detail(s)), nil)
		w.depth++
		tree.MapStmt(s, w.expr, func(nested []tree.Stmt) []tree.Stmt {
			w.line(w.depth, "Body", nil)
			w.depth++
			defer func() { w.depth-- }()
			return w.block(nested)
		})
		w.depth--
	}
	return body
}

func (w *walker) detail(s tree.Stmt) string {
	switch s := s.(type) {
	case *tree.Declare:
		return w.names(s.Vars...)
	case *tree.Assign:
		return s.Op.String() + " " + present(s.Targets...)
	case *tree.Do:
		if s.Keyword.IsKeyword() {
			return s.Keyword.String()
		}
	case *tree.For:
		return w.label(s.Label)
	case *tree.Range:
		return w.label(s.Label) + " " + w.names(s.Key, s.Value)
	case *tree.Block:
		return w.label(s.Label)
	case *tree.Branch:
		return s.Keyword.String() + " " + w.label(s.Label)
	}
	return ""
}
