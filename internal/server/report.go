package server

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"sync"

	"github.com/linqvet/linqvet/internal/finding"
	"github.com/linqvet/linqvet/internal/generate"
	"github.com/linqvet/linqvet/internal/plan"
	"github.com/linqvet/linqvet/internal/server/workspace"
	"github.com/linqvet/linqvet/translate"
)

// A reportCache keeps the findings of the open packages, so that an edit to
// one does not analyse the others again.
type reportCache struct {
	mu      sync.Mutex
	reports map[reportKey]func() finding.List
}

type reportKey struct {
	pkg  *workspace.Package
	data uint64
}

func (s *server) findings(pkg *workspace.Package, c *config, generation workspace.Generation) finding.List {
	key := reportKey{pkg, generation.Data}
	s.reports.mu.Lock()
	report := s.reports.reports[key]
	if report == nil {
		// A code action may ask on every keystroke, with no pause for diagnostics to clean up.
		maps.DeleteFunc(s.reports.reports, func(old reportKey, _ func() finding.List) bool {
			return old.pkg.Dir == pkg.Dir && old.pkg.Name == pkg.Name && old.pkg.Tests == pkg.Tests && old.pkg.Guessed == pkg.Guessed
		})
		// The result is shared, so one request's cancellation must not cut it short.
		report = sync.OnceValue(func() finding.List { return s.analyze(s.lifetime, pkg, c) })
		if s.reports.reports == nil {
			s.reports.reports = map[reportKey]func() finding.List{}
		}
		s.reports.reports[key] = report
	}
	s.reports.mu.Unlock()
	return report()
}

func (c *reportCache) keep(packages []*workspace.Package) {
	c.mu.Lock()
	defer c.mu.Unlock()
	maps.DeleteFunc(c.reports, func(key reportKey, _ func() finding.List) bool { return !slices.Contains(packages, key.pkg) })
}

// analyze does what the untranslatable, schemacheck and stalegen analyzers do.
func (s *server) analyze(ctx context.Context, pkg *workspace.Package, c *config) finding.List {
	checked := pkg.Check()
	p := translate.Compile(checked.Input, plan.Options{}, s.extensions...)
	s.watchDDL(checked.Input, p)
	found := p.Untranslatable(c.Strict)
	inSchema, codes := c.catalog.Check(ctx, checked.Input, p)
	found = append(found, p.Screen(inSchema, codes...)...)
	if generates(pkg) && syntaxError(pkg) == nil {
		found = append(found, p.Screen(generate.Stale(checked.Input, p), finding.Stale)...)
	}
	return found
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
