package server

import (
	"context"
	"go/ast"
	"slices"
	"sync"
	"time"

	"go.lsp.dev/protocol"

	"github.com/linqvet/linqvet/internal/app/server/hover"
	"github.com/linqvet/linqvet/internal/app/server/rpc"
	"github.com/linqvet/linqvet/internal/app/server/workspace"
	"github.com/linqvet/linqvet/internal/base/plan"
	"github.com/linqvet/linqvet/translate"
)

// explainLimit is how long a hover waits for a database's plans.
const explainLimit = 2 * time.Second

func (s *server) hover(p *protocol.HoverParams) (rpc.Work, error) {
	return s.answerFor(p.TextDocument.URI, func(ctx context.Context, r request) (any, error) {
		file := r.pkg.File(r.path)
		pos := file.Tokens.Pos(r.text.Offset(p.Position))
		decl := file.DeclAt(pos)
		if !hover.MayHaveQueries(decl) || file.Generated() {
			return nil, nil
		}
		checked := r.pkg.CheckFor(decl)
		var last *compiled
		code := hover.Code{Files: r.pkg.Files, File: file, Text: r.text.Bytes, Decl: decl, Info: checked.Info, Errors: checked.Errors}
		subject := hover.At(code, pos, func(probe ast.Expr) *plan.Function {
			last = s.compiled(r, checked, decl, probe)
			return last.function
		})
		if subject == nil {
			return nil, nil
		}
		deadline := time.Now().Add(explainLimit)
		markdown := subject.Markdown(func(q *plan.Query) (string, error) { return last.explain(ctx, deadline, r.config, q) })
		if markdown == "" {
			return nil, nil
		}
		return &protocol.Hover{
			Contents: &protocol.MarkupContent{Kind: s.editor.hoverFormat, Value: validUTF8(markdown)},
			Range:    new(r.text.Range(file.Tokens.Offset(subject.Pos), file.Tokens.Offset(subject.End))),
		}, nil
	}), nil
}

// compile translates one declaration. The function is nil if it has no queries.
func (s *server) compile(in plan.Input, decl ast.Decl, options plan.Options) (*plan.Package, *plan.Function) {
	options.Only = func(d ast.Decl) bool { return d == decl }
	p := translate.Compile(in, options, s.extensions...)
	if i := slices.IndexFunc(p.Functions, func(f *plan.Function) bool { return f.Decl == decl }); i >= 0 {
		return p, p.Functions[i]
	}
	return p, nil
}

// maxCachedPlans bounds the memory that hovers hold between edits.
const maxCachedPlans = 256

// A planCache keeps the plans that hovers needed since the last change.
type planCache struct {
	mu         sync.Mutex
	generation workspace.Generation
	plans      map[planKey]*compiled
}

type planKey struct {
	decl  ast.Decl
	probe ast.Expr
}

type compiled struct {
	input    plan.Input
	plan     *plan.Package
	function *plan.Function

	mu          sync.Mutex
	explanation map[*plan.Query]explanation
}

type explanation struct {
	text string
	err  error
}

func (s *server) compiled(r request, checked *workspace.Checked, decl ast.Decl, probe ast.Expr) *compiled {
	key := planKey{decl, probe}
	if c := s.plans.get(r.generation, key); c != nil {
		return c
	}
	c := &compiled{input: checked.Input, explanation: map[*plan.Query]explanation{}}
	c.plan, c.function = s.compile(checked.Input, decl, plan.Options{Dialect: r.config.Dialect, Terms: probe == nil, Probe: probe})
	s.watchDDL(checked.Input, c.plan)
	s.plans.put(r.generation, key, c)
	return c
}

func (p *planCache) get(generation workspace.Generation, key planKey) *compiled {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.generation != generation {
		return nil
	}
	return p.plans[key]
}

func (p *planCache) put(generation workspace.Generation, key planKey, c *compiled) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.plans == nil || p.generation != generation || len(p.plans) >= maxCachedPlans {
		p.generation = generation
		p.plans = map[planKey]*compiled{}
	}
	p.plans[key] = c
}

func (c *compiled) explain(ctx context.Context, deadline time.Time, config *config, q *plan.Query) (string, error) {
	c.mu.Lock()
	defer c.mu.Unlock()
	e, ok := c.explanation[q]
	if !ok {
		limited, cancel := context.WithDeadline(ctx, deadline)
		defer cancel()
		e.text, e.err = config.catalog.Explain(limited, c.input, c.plan, q, q.Statements[0])
		if ctx.Err() == nil {
			c.explanation[q] = e
		}
	}
	return e.text, e.err
}
