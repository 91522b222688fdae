// Package catalog checks schema structs and queries against a real schema.
package catalog

import (
	"context"

	"github.com/linqvet/linqvet/internal/finding"
	"github.com/linqvet/linqvet/internal/plan"
)

// DSNVariable is the environment variable that names a live database.
const DSNVariable = "LINQVET_DSN"

// Config holds the settings of a [Checker].
type Config struct {
	DSN      string                       // a live database; empty for $LINQVET_DSN
	Scans    bool                         // report filters and joins that scan a whole table
	ReadFile func(string) ([]byte, error) // nil for os.ReadFile
}

// A Checker checks packages. It is safe for concurrent use.
type Checker struct{ config Config }

// New returns a Checker. It opens nothing until a package needs it.
func New(config Config) *Checker { return &Checker{config: config} }

// Close frees the loaded schemas.
func (c *Checker) Close() error { return nil }

// Check returns the findings of a package, and the codes whose checks ran in full.
func (c *Checker) Check(ctx context.Context, in plan.Input, p *plan.Package) (found finding.List, checked []finding.Code) {
	return nil, nil
}

// Explain returns the engine's plan for s, or "" if there is no DDL or DSN for its dialect.
func (c *Checker) Explain(ctx context.Context, in plan.Input, p *plan.Package, q *plan.Query, s *plan.Statement) (string, error) {
	return "", nil
}
