package catalog

import (
	"context"
	"errors"
	"fmt"
	"go/token"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/tools/go/analysis"

	"github.com/linqvet/linqvet/internal/app/catalog/engine"
	"github.com/linqvet/linqvet/internal/base/catalogfile"
	"github.com/linqvet/linqvet/internal/base/finding"
	"github.com/linqvet/linqvet/internal/base/plan"
	"github.com/linqvet/linqvet/translate/tree"
)

// A check is the work of one call to a Checker.
type check struct {
	*Checker
	ctx    context.Context
	in     plan.Input
	fixes  *fixer
	finder *catalogfile.Finder

	live     *source
	liveErr  error
	releases []func()

	found    finding.List
	changes  map[int][]change // by index in found
	reported map[subject]bool
	advised  map[string]bool // the columns, as table.column, that need no advice to pull any more
}

// A subject is what a finding is about. Two sources that agree report it once.
type subject struct {
	pos  token.Pos
	what string
}

func (c *check) release() {
	for _, release := range c.releases {
		release()
	}
}

// report adds a finding, and says whether it is the first on its subject.
func (c *check) report(at tree.Origin, code finding.Code, what, format string, args ...any) bool {
	key := subject{at.Pos, what}
	if c.reported[key] {
		return false
	}
	if c.reported == nil {
		c.reported = map[subject]bool{}
	}
	c.reported[key] = true
	// A message may quote the DDL, with line ends or a terminal's escapes in it.
	message := strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, fmt.Sprintf(format, args...))
	c.found = append(c.found, finding.At(at, code, "%s", message))
	return true
}

// offerFix offers changes, together, as the fix of the latest finding.
func (c *check) offerFix(with ...change) {
	if c.changes == nil {
		c.changes = map[int][]change{}
	}
	c.changes[len(c.found)-1] = with
	for _, one := range with {
		c.fixes.add(one)
	}
}

// offerEdits is offerFix for what is no change to a field.
func (c *check) offerEdits(message string, edits ...analysis.TextEdit) {
	c.found[len(c.found)-1].Fixes = []analysis.SuggestedFix{{Message: message, TextEdits: edits}}
}

func (c *check) findings() finding.List {
	for i, with := range c.changes {
		c.found[i].Fixes = c.fixes.fix(with)
	}
	slices.SortStableFunc(c.found, func(a, b finding.Finding) int { return int(a.Pos - b.Pos) })
	return c.found
}

// checkTarget checks t against its real sources, and against its catalog for the other dialects.
// It returns the codes of which another source could bring more findings. An ignore directive may be meant for one of those.
func (c *check) checkTarget(t *target) (unchecked []finding.Code) {
	outdated := c.checkDigests(t)
	var answered []string
	for _, s := range c.sources(t) {
		if err := c.describe(t, s); err != nil {
			c.reportUnreadable(t, t.at, fmt.Errorf("cannot read %s: %w", s.name, err))
			continue
		}
		if c.checkAgainst(t, s) {
			answered = append(answered, s.dialect)
		}
		if !t.foreign && t.catalogs[s.dialect] != nil && !slices.Contains(outdated, s.dialect) {
			c.checkDrift(t, s)
		}
	}
	for _, s := range recordedSources(t, answered) {
		c.checkAgainst(t, s)
	}
	if t.foreign || len(t.ddl) == 0 || !slices.Contains(answered, engine.SQLite) {
		unchecked = append(unchecked, finding.DDL)
	}
	for _, dialect := range t.dialects {
		if slices.Contains(answered, dialect) {
			continue
		}
		unchecked = append(unchecked, finding.DDL, finding.Schema) // only an engine can prepare a query
		if t.catalogs[dialect] == nil {
			unchecked = append(unchecked, finding.NullColumn)
		}
		if t.catalogs[dialect] == nil || dialect == engine.SQLite { // there the engine's plan decides
			unchecked = append(unchecked, finding.TableScan)
		}
	}
	return unchecked
}

// checkAgainst checks t against one source. It returns false if the source stopped answering.
func (c *check) checkAgainst(t *target, s *source) bool {
	var missing []string
	for _, table := range t.tables {
		missing = append(missing, c.checkTable(t, table, s)...)
	}
	for _, q := range t.queries {
		for _, statement := range q.Statements {
			if statement.Dialect != s.dialect {
				continue
			}
			if t.catalogs[s.dialect] == nil {
				c.checkAssumptions(q, s)
			}
			if err := c.checkStatement(q, statement, s, missing); err != nil {
				c.report(originOf(q), finding.DDL, "gave up", "the check against %s stops at this query: %v", s.name, err)
				return false
			}
		}
	}
	return true
}

func originOf(q *plan.Query) tree.Origin { return tree.Origin{Pos: q.Pos, End: q.End} }

func (c *check) checkStatement(q *plan.Query, statement *plan.Statement, s *source, missing []string) error {
	if !c.checkWrite(q, statement, s, missing) {
		return nil
	}
	if !s.isCatalog() {
		for _, user := range statement.Selects {
			if ok, err := c.checkSelect(q, user, s); !ok {
				return err
			}
		}
		if ok, err := c.prepare(q, statement, s, missing); !ok {
			return err
		}
	}
	if c.config.Scans && s.plans {
		return c.scans(q, statement, s)
	}
	return nil
}

// prepare reports whether the engine takes every form of a statement. A refusal over
// a name that is already reported as missing, at its field, is not repeated at each query.
func (c *check) prepare(q *plan.Query, statement *plan.Statement, s *source, missing []string) (bool, error) {
	for _, form := range slices.Concat(forms(statement), companions(statement)) {
		err := s.Prepare(c.ctx, form)
		if err == nil {
			continue
		}
		refusal, refused := errors.AsType[*engine.Refusal](err)
		if !refused {
			return false, err
		}
		alreadyReported := slices.ContainsFunc(missing, func(name string) bool { return mentions(refusal.Reason, name) })
		if !alreadyReported {
			c.report(originOf(q), finding.Schema, "refused "+s.dialect, "this query does not prepare against %s: %s", s.name, refusal.Reason)
		}
		return false, nil
	}
	return true, nil
}

// mentions reports whether name stands in message as a word of its own.
func mentions(message, name string) bool {
	for _, before := range []string{" ", ".", `"`, "'"} {
		for _, after := range []string{" ", `"`, "'"} {
			if strings.Contains(" "+message+" ", before+name+after) {
				return true
			}
		}
	}
	return false
}

// forms returns statements that can run and that, between them, hold all of s.
func forms(s *plan.Statement) []engine.Statement { return samples(s.SQL, s.Op.Writes()) }

// companions returns the statements that may run besides a write, or in its place.
func companions(s *plan.Statement) []engine.Statement {
	var list []engine.Statement
	if s.Write != nil && len(s.Write.Count.Fragments) > 0 {
		const writes = false
		list = samples(s.Write.Count, writes)
	}
	if s.Write != nil && s.Write.Steps != nil {
		const writes = false
		list = samples(s.Write.Steps.Find, writes)
	}
	if s.Write != nil && s.Write.Fallback != nil {
		list = append(list, forms(s.Write.Fallback)...)
	}
	return list
}

func samples(text plan.Text, writes bool) []engine.Statement {
	var list []engine.Statement
	for _, sample := range text.Samples() {
		s := engine.Statement{SQL: sample.SQL, Writes: writes}
		for _, arg := range sample.Args {
			s.Args = append(s.Args, arg.Sample)
		}
		list = append(list, s)
	}
	return list
}
