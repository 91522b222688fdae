package gosrc

import (
	"strings"

	"github.com/linqvet/linqvet/translate/tree"
)

// immediate returns a function literal that is called at once.
func (p *Printer) immediate(t *tree.Type, body func() string) string {
	p.Depth++
	defer func() { p.Depth-- }()
	return "func() " + p.Type(t) + " " + p.braces(body()) + "()"
}

// Result returns the statements that compute and return e.
func (p *Printer) Result(e tree.Expr) string {
	switch e := e.(type) {
	case *tree.Cond:
		return "if " + p.Header(e.If) + " " + p.braces(p.Result(e.Then)) + "\n" + p.Result(e.Else)
	case *tree.Let:
		declare := &tree.Declare{Vars: []*tree.Var{e.Var}, Values: []tree.Expr{e.Value}}
		return p.Block([]tree.Stmt{declare}) + p.Result(e.Body)
	case *tree.Choice:
		text := ""
		last := len(e.Variants) - 1
		for i, variant := range e.Variants[:last] {
			text += "if " + p.Header(e.Guards[i].Cond) + " " + p.braces(p.Result(variant)) + "\n"
		}
		return text + p.Result(e.Variants[last])
	}
	return "return " + p.asOwnType(e) + "\n"
}

func (p *Printer) lambda(e *tree.Lambda) string {
	p.Depth++
	outerTargets := p.targets
	p.targets = nil // no branch leaves a function
	defer func() {
		p.Depth--
		p.targets = outerTargets
	}()
	head := "func(" + p.Parameters(e.Params, e.Type.Variadic) + ")"
	switch {
	case e.Results != nil:
		head += " (" + p.Parameters(e.Results, false) + ")"
		for _, v := range e.Results {
			// Printing a use makes v live: the caller reads it, perhaps after a deferred call has set it.
			p.Print(tree.RefTo(v))
		}
	case len(e.Type.Results) > 1:
		head += " (" + join(e.Type.Results, p.Type) + ")"
	case len(e.Type.Results) == 1:
		head += " " + p.Type(e.Type.Results[0])
	}
	var body string
	if e.Value != nil {
		body = p.Result(e.Value)
	} else {
		body = p.Block(e.Body)
	}
	if strings.Count(body, "\n") == 1 {
		return head + " { " + strings.TrimSuffix(body, "\n") + " }"
	}
	return head + " " + p.braces(body)
}

// Parameters returns a list of parameters, without the parentheses.
func (p *Printer) Parameters(params []*tree.Var, variadic bool) string {
	return join(params, func(v *tree.Var) string {
		if variadic && v == params[len(params)-1] {
			return p.declare(v) + " ..." + p.Type(v.Type.Elem)
		}
		return p.declare(v) + " " + p.Type(v.Type)
	})
}
