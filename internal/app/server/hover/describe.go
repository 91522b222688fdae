package hover

import (
	"fmt"
	"slices"
	"strings"

	"github.com/linqvet/linqvet/internal/base/finding"
	"github.com/linqvet/linqvet/internal/base/plan"
)

// Markdown describes s. explain gives the engine's plan for a query's first statement, or "".
func (s *Subject) Markdown(explain func(*plan.Query) (string, error)) string {
	var m markdown
	if s.termSQL != "" {
		m.paragraph(excerpt(s.termGo) + " is")
		m.block("sql", s.termSQL)
		m.rule()
	}
	var told finding.List
	for i, q := range s.queries {
		if i > 0 {
			m.rule()
		}
		if len(q.Statements) > 0 {
			s.statement(&m, i, q.Statements[0])
			if text, err := explain(q); err != nil {
				m.list("No plan", []string{prose(err.Error())})
			} else if text != "" {
				m.paragraph("**Plan**")
				m.block("text", text)
			}
		}
		title := "Cannot be translated"
		if len(q.Statements) > 0 {
			title = "Findings"
		}
		m.list(title, reasons(q.Findings, &told))
	}
	m.list("Structural parameters", each(s.resolved, func(r plan.Structural) string {
		return code(r.Name) + " is " + strings.Join(each(r.Variants, excerpt), " or ")
	}))
	m.list("Cannot be translated", reasons(s.findings, &told))
	m.list("Cannot be translated until it compiles", each(s.errors[:min(len(s.errors), maxErrors)], prose))
	if s.dependsOnCaller {
		m.paragraph("The SQL depends on a function or type that the caller supplies. Hover over a call to see it.")
	}
	m.list("Left out", each(s.damagedLines, func(line int) string { return atLine(line, "syntax error") }))
	return m.String()
}

const (
	maxErrors  = 3
	maxExcerpt = 80
)

// excerpt is code for Go that the reader has in sight, and so may be cut short.
func excerpt(source string) string {
	if runes := []rune(oneLine(source)); len(runes) > maxExcerpt {
		source = string(runes[:maxExcerpt-1]) + "…"
	}
	return code(source)
}

func (s *Subject) statement(m *markdown, index int, statement *plan.Statement) {
	title := "**" + prose(statement.Dialect) + "**"
	if s.upTo != "" {
		title += ", up to " + code(s.upTo)
	}
	if len(s.queries) > 1 {
		title += fmt.Sprintf(", query %d of %d", index+1, len(s.queries))
	}
	preview := statement.SQL.Preview()
	m.paragraph(title)
	m.block("sql", preview.SQL)
	var parameters []string
	for i, arg := range preview.Args {
		parameters = append(parameters, code(preview.Placeholders[i])+" is "+code(arg.Source))
	}
	m.list("Parameters", parameters)
	m.list("Runs in Go", each(statement.InGo, code))
	m.list("Notes", each(slices.Concat(statement.Notes, statement.Remarks()), prose))
}

// reasons lists the findings about the SQL that are not yet told, and adds them to told.
func reasons(findings finding.List, told *finding.List) []string {
	var items []string
	for _, f := range findings {
		before := len(*told)
		told.Add(f)
		isNew := len(*told) > before
		if isNew && !f.Strict && f.Code != finding.Clash {
			items = append(items, prose(f.Message)+" ("+code(string(f.Code))+")")
		}
	}
	return items
}

func atLine(line int, message string) string { return fmt.Sprintf("line %d: %s", line, message) }

// each formats the items, and drops repeats.
func each[T any](items []T, format func(T) string) []string {
	var texts []string
	for _, item := range items {
		if text := format(item); !slices.Contains(texts, text) {
			texts = append(texts, text)
		}
	}
	return texts
}
