package server

import (
	"context"
	"fmt"
	"slices"
	"sync"
	"time"

	"github.com/linqvet/linqvet/internal/app/generate"
	"github.com/linqvet/linqvet/internal/app/server/workspace"
	"github.com/linqvet/linqvet/internal/base/finding"
	"github.com/linqvet/linqvet/internal/base/plan"
	"github.com/linqvet/linqvet/translate"
)

// schemaPatience is how long the other findings wait for a slow database.
const schemaPatience = 500 * time.Millisecond

// A report is what the untranslatable, stalegen and schemacheck analyzers find in a package.
type report struct {
	data    uint64 // the Data of the workspace.Generation that it was made in
	cancel  context.CancelFunc
	compile func() finding.List // gives the compiler's findings, and starts the schema check, once

	waitUntil time.Time
	checked   chan struct{} // closed once inSchema is set
	inSchema  finding.List
}

// A reportCache keeps the reports of the open packages, so that an edit to one
// does not analyse the others again.
type reportCache struct {
	mu      sync.Mutex
	reports map[*workspace.Package]*report
}

func (s *server) findings(pkg *workspace.Package, c *config, generation workspace.Generation) finding.List {
	r := s.reports.get(pkg, generation.Data, func() *report { return s.newReport(pkg, c) })
	found := r.compile()
	select {
	case <-r.checked:
	case <-time.After(time.Until(r.waitUntil)):
	}
	select {
	case <-r.checked:
		return slices.Concat(found, r.inSchema)
	default:
		return found
	}
}

// newReport does no work until the report is read. The work is shared, so no
// request's cancellation cuts it short.
func (s *server) newReport(pkg *workspace.Package, c *config) *report {
	ctx, cancel := context.WithCancel(s.lifetime)
	r := &report{cancel: cancel, checked: make(chan struct{})}
	r.compile = sync.OnceValue(func() finding.List {
		in := pkg.Check().Input
		p := translate.Compile(in, plan.Options{}, s.extensions...)
		s.watchDDL(in, p)
		found := p.Untranslatable(c.Strict).Distinct()
		if generates(pkg) && syntaxError(pkg) == nil {
			found = append(found, p.Screen(generate.Stale(in, p), finding.Stale)...)
		}
		r.waitUntil = time.Now().Add(schemaPatience)
		go func() {
			err := s.conn.Protect("the schema check", func() error {
				inSchema, codes := c.catalog.Check(ctx, in, p)
				r.inSchema = p.Screen(inSchema, codes...)
				return nil
			})
			if err != nil {
				s.editor.Warn(err.Error())
			}
			close(r.checked)
			if time.Now().After(r.waitUntil) && ctx.Err() == nil {
				signal(s.lateFindings)
			}
		}()
		return found
	})
	return r
}

func (c *reportCache) get(pkg *workspace.Package, data uint64, create func() *report) *report {
	c.mu.Lock()
	defer c.mu.Unlock()
	if r := c.reports[pkg]; r != nil && r.data >= data {
		return r
	}
	// A code action may ask on every keystroke, with no pause for diagnostics to clean up.
	c.drop(pkg.Replaces)
	r := create()
	r.data = data
	if c.reports == nil {
		c.reports = map[*workspace.Package]*report{}
	}
	c.reports[pkg] = r
	return r
}

func (c *reportCache) keep(packages []*workspace.Package) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.drop(func(pkg *workspace.Package) bool { return !slices.Contains(packages, pkg) })
}

func (c *reportCache) drop(unwanted func(*workspace.Package) bool) {
	for pkg, r := range c.reports {
		if unwanted(pkg) {
			r.cancel()
			delete(c.reports, pkg)
		}
	}
}

// generates reports whether pkg is the package as linqgen loads it.
func generates(pkg *workspace.Package) bool { return !pkg.Tests && !pkg.Guessed }

// syntaxError returns the first in pkg, outside linq_gen.go. It may hide a query
// function, so nothing can be said of the generated file.
func syntaxError(pkg *workspace.Package) error {
	for _, f := range pkg.Files {
		if len(f.Damage) > 0 && !f.Generated() {
			return fmt.Errorf("%s: syntax error", f.Tokens.Position(f.Tokens.Pos(f.Damage[0].Start)))
		}
	}
	return nil
}
