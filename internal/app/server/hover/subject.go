package hover

import (
	"go/ast"
	"go/token"
	"path/filepath"
	"slices"

	"github.com/linqvet/linqvet/internal/app/server/syntax"
	"github.com/linqvet/linqvet/internal/base/finding"
	"github.com/linqvet/linqvet/internal/base/plan"
)

// A Subject is what a hover is about.
type Subject struct {
	Pos, End token.Pos

	termGo, termSQL string // the expression under the cursor, inside a lambda
	upTo            string // the operator or variable where a partial query ends
	queries         []*plan.Query
	resolved        []plan.Structural
	findings        finding.List // beside those of the queries
	dependsOnCaller bool         // a query has no SQL until a caller supplies a function or a type
	errors          []string     // of Go, that keep a query from being translated
	damagedLines    []int
}

// probe describes the query that e is, as it stands.
func (c *cursor) probe(e ast.Expr, label string) *Subject {
	s := &Subject{upTo: label}
	if fn := c.compile(e); fn != nil {
		for _, q := range fn.Queries {
			if q.Probe {
				s.queries = append(s.queries, q)
				s.resolved = resolvedFor(fn, q)
			}
		}
		s.explainAbsence(fn)
	}
	return s
}

// narrowestRun describes the narrowest query that runs call.
func (c *cursor) narrowestRun(call *ast.CallExpr) *Subject {
	s := new(Subject)
	if fn := c.compile(nil); fn != nil {
		for _, q := range fn.Queries {
			enclosesCall := q.Pos <= call.Pos() && call.End() <= q.End
			narrowest := s.queries == nil || q.End-q.Pos < s.queries[0].End-s.queries[0].Pos
			if enclosesCall && narrowest {
				s.queries = []*plan.Query{q}
				s.resolved = resolvedFor(fn, q)
			}
		}
		s.explainAbsence(fn)
	}
	return s
}

// helperCall describes the queries that a call to a helper runs, if there are any.
func (c *cursor) helperCall(call *ast.CallExpr) *Subject {
	fn := c.compile(nil)
	if fn == nil {
		return nil
	}
	s := new(Subject)
	for _, q := range fn.Queries {
		if q.Pos == call.Pos() && q.End == call.End() {
			s.queries = append(s.queries, q)
			s.resolved = resolvedFor(fn, q)
		}
	}
	if s.queries == nil {
		return nil
	}
	s.explainAbsence(fn)
	return s
}

// explainAbsence falls back on the function's findings, if no query has SQL or a reason of its own.
func (s *Subject) explainAbsence(fn *plan.Function) {
	if fn.Findings.Blocks() && !slices.ContainsFunc(s.queries, hasSQLOrReason) {
		s.findings = fn.Findings
	}
}

func hasSQLOrReason(q *plan.Query) bool { return len(q.Statements) > 0 || q.Findings.Blocks() }

// resolvedFor leaves out the structural parameters that stand in other queries.
func resolvedFor(fn *plan.Function, q *plan.Query) []plan.Structural {
	return slices.DeleteFunc(slices.Clone(fn.Resolved), func(r plan.Structural) bool {
		elsewhere := slices.ContainsFunc(fn.Queries, func(other *plan.Query) bool { return within(r.Pos, other.Pos, other.End) })
		return r.Pos >= q.End || elsewhere && r.Pos < q.Pos
	})
}

// finish adds what is wrong with the Go, and returns nil if there is nothing to say.
func (c *cursor) finish(s *Subject) *Subject {
	if s == nil {
		return nil
	}
	untranslated := func(q *plan.Query) bool { return len(q.Statements) == 0 }
	if len(s.queries) == 0 || slices.ContainsFunc(s.queries, untranslated) {
		s.errors = c.goErrors()
	}
	if len(s.errors) > 0 { // findings that follow from them are noise
		s.queries = slices.DeleteFunc(slices.Clone(s.queries), untranslated)
		s.findings = nil
		return s
	}
	if len(s.queries)+len(s.findings) == 0 {
		return nil
	}
	described := slices.DeleteFunc(slices.Clone(s.queries), func(q *plan.Query) bool { return !hasSQLOrReason(q) })
	s.dependsOnCaller = len(described) < len(s.queries) && !s.findings.Blocks()
	s.queries = described
	for _, d := range c.File.Damage {
		if pos := c.File.Tokens.Pos(d.Start); within(pos, c.Decl.Pos(), c.Decl.End()) {
			s.damagedLines = append(s.damagedLines, c.File.Line(pos))
		}
	}
	return s
}

// goErrors returns the first error in the declaration, and in each helper that it uses.
func (c *cursor) goErrors() []string {
	var messages []string
	used := syntax.Uses(c.Files, c.Decl)
	for _, e := range c.Errors {
		i := slices.IndexFunc(used, func(n ast.Node) bool { return within(e.Pos, n.Pos(), n.End()) })
		if e.Soft || i < 0 {
			continue
		}
		used = slices.Delete(used, i, i+1)
		hasError := func(f *syntax.File) bool { return within(e.Pos, f.AST.FileStart, f.AST.FileEnd+1) }
		file := c.Files[slices.IndexFunc(c.Files, hasError)]
		offset := file.Tokens.Offset(e.Pos)
		if slices.ContainsFunc(file.Damage, func(d syntax.Span) bool { return d.Start <= offset && offset < d.End }) {
			e.Msg = "syntax error"
		}
		message := atLine(file.Line(e.Pos), e.Msg)
		if file != c.File {
			message = filepath.Base(file.Tokens.Name()) + ", " + message
		}
		messages = append(messages, message)
	}
	return messages
}
