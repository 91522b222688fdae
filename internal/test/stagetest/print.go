package stagetest

import (
	"fmt"
	"strings"

	"github.com/linqvet/linqvet/internal/base/gosrc"
	"github.com/linqvet/linqvet/translate/tree"
)

// Expr returns e as Go, with a notation of its own for each node that Go lacks.
func Expr(e tree.Expr) string { return newPrinter().Print(e) }

// Block is [Expr] for statements.
func Block(body []tree.Stmt) string { return newPrinter().Block(body) }

type printer struct{ gosrc.Printer }

func newPrinter() *printer {
	p := new(printer)
	p.Expr = p.expr
	p.Stmt = p.stmt
	return p
}

func (p *printer) stmt(s tree.Stmt) (string, bool) {
	run, ok := s.(*tree.Run)
	switch {
	case !ok:
		return "", false
	case run.Into != nil:
		return run.Into.Name + " <- run " + p.Print(run.Query), true
	case run.Yield:
		return "yield " + p.Print(run.Query), true
	}
	return "check " + p.Print(run.Query), true
}

func (p *printer) expr(e tree.Expr) (string, bool) {
	switch e := e.(type) {
	case *tree.Ref:
		return e.Var.Name, true
	case *tree.Builtin:
		if e.Name == tree.BuiltinValid {
			return "valid(" + p.Print(e.Args[0]) + ")", true
		}
	case *tree.Table:
		return e.Name, true
	case *tree.Lambda:
		if e.Value != nil {
			return "(" + p.Parameters(e.Params, false) + ") => " + p.Print(e.Value), true
		}
	case *tree.Let:
		return fmt.Sprintf("let(%s = %s; %s)", e.Var.Name, p.Print(e.Value), p.Print(e.Body)), true
	case *tree.Cond:
		return fmt.Sprintf("if(%s, %s, %s)", p.Print(e.If), p.Print(e.Then), p.Print(e.Else)), true
	case *tree.Opaque:
		return fmt.Sprintf("inGo[%s](%s)", e.Code, strings.Join(strings.Fields(p.Print(e.X)), " ")), true
	case *tree.Choice:
		var cases []string
		for i, variant := range e.Variants {
			cases = append(cases, p.Print(e.Guards[i].Cond)+": "+p.Print(variant))
		}
		return "choice(" + strings.Join(cases, ", ") + ")", true
	case *tree.Optional:
		return p.Print(e.Call.Args[0]) + "." + p.step(e), true
	case *tree.Repeat:
		var steps []string
		for _, step := range e.Steps {
			steps = append(steps, p.step(step))
		}
		return fmt.Sprintf("%s.repeat(%s: %s)", p.Print(e.Source), p.Print(e.Loop.List), strings.Join(steps, ", ")), true
	case *tree.Param:
		return p.param(e), true
	}
	return "", false
}

func (p *printer) step(e *tree.Optional) string {
	return fmt.Sprintf("%s[if %s](%s)", e.Call.Fun.(*tree.Func).Name, p.Print(e.Guard.Cond), p.Print(e.Call.Args[1]))
}

func (p *printer) param(e *tree.Param) string {
	text := fmt.Sprintf("P%d{%s", e.ID, p.Print(e.Value))
	if e.Guard != nil {
		text += "; only if " + p.Print(e.Guard)
	}
	if e.Recover {
		text += "; zero on panic"
	}
	return text + "}"
}
