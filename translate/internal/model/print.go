package model

import (
	"strings"

	"github.com/linqvet/linqvet/internal/base/gosrc"
	"github.com/linqvet/linqvet/translate/tree"
)

// Print returns a model with one clause on each line, and subqueries indented.
func Print(e tree.Expr) string {
	var p gosrc.Printer
	p.Expr = func(e tree.Expr) (string, bool) {
		switch e := e.(type) {
		case *tree.Query:
			return "(\n" + gosrc.Indent(printQuery(&p, e)) + ")", true
		case *tree.Param:
			return "param(" + p.Print(e.Value) + ")", true
		}
		return "", false
	}
	q, ok := e.(*tree.Query)
	if !ok {
		q = &tree.Query{Source: e}
	}
	return printQuery(&p, q)
}

func printQuery(p *gosrc.Printer, q *tree.Query) string {
	lines := []string{"from " + p.Print(q.Source)}
	for _, c := range q.Clauses {
		var args []string
		for _, arg := range c.Args {
			if l, ok := arg.(*tree.Lambda); ok && l.Value != nil {
				args = append(args, "("+p.Parameters(l.Params, false)+") => "+p.Print(l.Value))
			} else {
				args = append(args, p.Print(arg))
			}
		}
		line := strings.TrimSpace(strings.ToLower(string(c.Op)) + " " + strings.Join(args, ", "))
		if c.Loop != nil {
			line += " // " + c.Loop.Text
		}
		if c.Guard.Text != "" {
			line += " // if " + c.Guard.Text
		}
		lines = append(lines, line)
	}
	return strings.Join(lines, "\n")
}
