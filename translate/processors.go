package translate

import (
	"github.com/linqvet/linqvet/translate/internal/evaluate"
	"github.com/linqvet/linqvet/translate/internal/fuse"
	"github.com/linqvet/linqvet/translate/internal/hostcode"
	"github.com/linqvet/linqvet/translate/internal/inline"
	"github.com/linqvet/linqvet/translate/internal/transform"
	"github.com/linqvet/linqvet/translate/tree"
)

// builtinProcessors returns the passes over a whole function. Extensions know them by these names.
func builtinProcessors() []Processor {
	return []Processor{
		{Name: "inline", Process: inlineFunction},
		{Name: "evaluate", Process: evaluateQueries},
		{Name: "transform", Process: transformQueries},
	}
}

func inlineFunction(fn *tree.Lambda, c *Context) *tree.Lambda {
	c.inlined = inline.Function(fn, c.options)
	for _, found := range c.inlined.Findings {
		c.findings.Add(found)
	}
	out := *c.inlined.Func
	if c.options.IsQuery { // elsewhere no statement is sent, and each is shown as it is written
		out.Body = fuse.Aggregates(out.Body, c.inlined.Lineage)
	}
	out.Body = hostcode.Hoist(out.Body)
	return &out
}

func evaluateQueries(fn *tree.Lambda, _ *Context) *tree.Lambda {
	return tree.MapQueries(fn, evaluate.Query)
}

func transformQueries(fn *tree.Lambda, c *Context) *tree.Lambda {
	return tree.MapQueries(fn, func(q tree.Expr) tree.Expr { return transform.Query(q, c.rules) })
}
