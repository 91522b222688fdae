// Package dump writes trees out node by node, for people who work on the compiler or extend it.
package dump

import (
	"fmt"
	"reflect"
	"strings"

	"github.com/linqvet/linqvet/internal/base/gosrc"
	"github.com/linqvet/linqvet/translate/tree"
)

// maxDepth ends the walk through package-level functions that are defined by one another.
const maxDepth = 100

// Tree returns e with one node on each line, and its type.
func Tree(e tree.Expr) string {
	d := dumper{labels: map[*tree.Label]int{}}
	d.expr(e)
	return strings.Join(d.lines, "\n")
}

type dumper struct {
	lines  []string
	depth  int
	labels map[*tree.Label]int
}

// node writes a line, and below it what children writes.
func (d *dumper) node(text string, children func()) {
	d.lines = append(d.lines, strings.Repeat("  ", d.depth)+text)
	d.depth++
	children()
	d.depth--
}

func (d *dumper) expr(e tree.Expr) tree.Expr {
	d.node(title(e, exprDetail(e))+" : "+e.Info().Type.String(), func() {
		if g, ok := e.(*tree.Global); ok && g.Value != nil && d.depth < maxDepth {
			d.expr(g.Value)
		}
		if l, ok := e.(*tree.Lambda); ok && l.Value == nil {
			d.block(l.Body)
		} else {
			tree.MapChildren(e, d.expr)
		}
	})
	return e
}

func (d *dumper) block(body []tree.Stmt) {
	nested := func(body []tree.Stmt) []tree.Stmt {
		d.node("Body", func() { d.block(body) })
		return body
	}
	for _, s := range body {
		d.node(title(s, d.stmtDetail(s)), func() { tree.MapStmt(s, d.expr, nested) })
	}
}

// title returns the name of the type of node, a pointer, with a detail that may be empty.
func title(node any, detail string) string {
	return strings.TrimSpace(reflect.TypeOf(node).Elem().Name() + " " + strings.TrimSpace(detail))
}

func exprDetail(e tree.Expr) string {
	switch e := e.(type) {
	case *tree.Const:
		return e.Value.ExactString()
	case *tree.Ref:
		return e.Var.Name
	case *tree.Global:
		return e.Pkg.Path + "." + e.Name
	case *tree.Func:
		return e.FullName()
	case *tree.MethodValue:
		return e.Func.FullName()
	case *tree.Field:
		return e.Name()
	case *tree.Call:
		return dots(e.Spread)
	case *tree.Builtin:
		return e.Name + " " + dots(e.Spread)
	case *tree.Unary:
		return e.Op.String()
	case *tree.Binary:
		return e.Op.String()
	case *tree.Slice:
		return presence(e.Low, e.High, e.Max)
	case *tree.Composite:
		return fieldNames(e) + " " + presence(e.Keys...)
	case *tree.Lambda:
		return "(" + names(e.Params...) + ") " + names(e.Results...)
	case *tree.Let:
		return e.Var.Name
	case *tree.Opaque:
		return "[" + e.Code + "]"
	case *tree.Table:
		return e.Name
	case *tree.Optional:
		return e.Call.Fun.(*tree.Func).Name + " if " + e.Guard.Text
	case *tree.Repeat:
		return e.Loop.Text
	case *tree.Param:
		return gosrc.Text(e.Value)
	}
	return ""
}

func (d *dumper) stmtDetail(s tree.Stmt) string {
	switch s := s.(type) {
	case *tree.Declare:
		return names(s.Vars...)
	case *tree.Assign:
		return s.Op.String() + " " + presence(s.Targets...)
	case *tree.Do:
		if s.Keyword.IsKeyword() {
			return s.Keyword.String()
		}
	case *tree.For:
		return d.label(s.Label)
	case *tree.Range:
		return d.label(s.Label) + " " + names(s.Key, s.Value)
	case *tree.Block:
		return d.label(s.Label)
	case *tree.Branch:
		return s.Keyword.String() + " " + d.label(s.Label)
	}
	return ""
}

func (d *dumper) label(l *tree.Label) string {
	if d.labels[l] == 0 {
		d.labels[l] = len(d.labels) + 1
	}
	return fmt.Sprint("L", d.labels[l])
}

func names(vars ...*tree.Var) string {
	var list []string
	for _, v := range vars {
		if v == nil {
			list = append(list, "_")
		} else {
			list = append(list, v.Name)
		}
	}
	return strings.Join(list, ", ")
}

func fieldNames(literal *tree.Composite) string {
	var list []string
	for _, i := range literal.Fields {
		list = append(list, literal.Type.Fields[i].Name)
	}
	return strings.Join(list, " ")
}

// presence shows which of some optional children are there, as x, and which are not, as _.
func presence(children ...tree.Expr) string {
	var marks strings.Builder
	for _, child := range children {
		if child == nil {
			marks.WriteString("_")
		} else {
			marks.WriteString("x")
		}
	}
	return marks.String()
}

func dots(isSpread bool) string {
	if isSpread {
		return "..."
	}
	return ""
}
