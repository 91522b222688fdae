// Package docs tests the manual: its examples compile and give the SQL that it
// shows, its generated pages are current, and its links lead somewhere.
package docs

import (
	"flag"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/linqvet/linqvet/internal/app/generate"
	"github.com/linqvet/linqvet/internal/base/finding"
	"github.com/linqvet/linqvet/internal/base/plan"
	"github.com/linqvet/linqvet/internal/test/testsrc"
	"github.com/linqvet/linqvet/translate"
)

var update = flag.Bool("update", false, "rewrite the generated pages, and the SQL of the examples")

func read(t *testing.T, path string) string {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func expect(t *testing.T, path, want string) {
	t.Helper()
	if *update {
		if err := os.WriteFile(path, []byte(want), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	if read(t, path) != want {
		t.Errorf("%s is out of date; run make generate", path)
	}
}

// An example is a block of Go, and perhaps the SQL of its last query.
var example = regexp.MustCompile("(?s)```go\n(.*?)```\n(\n```sql\n.*?```\n)?")

func TestExamples(t *testing.T) {
	schema := example.FindStringSubmatch(read(t, "getting-started.md"))[1]
	for _, path := range []string{"../README.md", "getting-started.md", "services.md", "queries.md", "analytics.md", "writes.md", "directives.md", "column-types.md"} {
		source := schema
		page := example.ReplaceAllStringFunc(read(t, path), func(block string) string {
			m := example.FindStringSubmatch(block)
			if m[1] == schema || strings.HasPrefix(m[1], "package ") { // the installation test runs that one
				return block
			}
			source += "\n" + m[1]
			if m[2] == "" {
				return block
			}
			p := translate.Compile(testsrc.Check(t, testsrc.Snippet(t, "\n"+source)), plan.Options{})
			for _, f := range p.Untranslatable(false) {
				t.Fatalf("%s: %s", path, f.Message)
			}
			sql := p.Functions[len(p.Functions)-1].Queries[0].Statements[0].SQL.Preview().SQL
			return "```go\n" + m[1] + "```\n\n```sql\n" + sql + "\n```\n"
		})
		expect(t, path, page)

		file := testsrc.Snippet(t, "\n"+source)
		in, _ := testsrc.CheckBroken(t, file) // it may call the methods that are yet to be generated
		generated, err := generate.File(in, translate.Compile(in, plan.Options{}))
		if err != nil {
			t.Fatalf("%s: %v", path, err)
		}
		testsrc.Check(t, file, string(generated))
	}
}

func TestReadmeFinding(t *testing.T) {
	source := "func f(db Shop, region *string) { db.Customers.Where(func(c Customer) bool { return c.Region == region }) }"
	found := translate.Compile(testsrc.Check(t, testsrc.Snippet(t, source+testsrc.Shop)), plan.Options{}).Untranslatable(false)
	if len(found) != 1 || !strings.Contains(read(t, "../README.md"), found[0].Diagnostic().Message) {
		t.Errorf("the README does not show %v", found)
	}
}

func TestFindingsPage(t *testing.T) {
	index := "# Findings\n\n<!-- Generated from internal/base/finding/codes by make generate. -->\n\n" +
		"`linqvet explain CODE` prints the same text. The examples use the schema of [Getting started](getting-started.md).\n" +
		"A finding whose cause lies in a helper stands at the call, and lists the chain.\n\n| Code | Means |\n|---|---|\n"
	var sections string
	for _, code := range finding.Codes() {
		title, body, _ := strings.Cut(code.Explain(), "\n")
		_, summary, _ := strings.Cut(title, ": ")
		index += "| [" + string(code) + "](#" + string(code) + ") | " + summary + " |\n"
		sections += "\n## " + string(code) + "\n" + body
	}
	expect(t, "findings.md", index+sections)
}

func TestLinks(t *testing.T) {
	pages, _ := filepath.Glob("*.md")
	link := regexp.MustCompile(`\]\(([\w./-]+)(?:#([\w-]+))?\)`)
	for _, page := range append(pages, "../README.md", "../CONTRIBUTING.md") {
		for _, m := range link.FindAllStringSubmatch(example.ReplaceAllString(read(t, page), ""), -1) {
			target := filepath.Join(filepath.Dir(page), m[1])
			if _, err := os.Stat(target); err != nil {
				t.Errorf("%s: %v", page, err)
			} else if m[2] != "" && !hasHeading(read(t, target), m[2]) {
				t.Errorf("%s: %s has no heading %s", page, target, m[2])
			}
		}
	}
}

func hasHeading(page, anchor string) bool {
	punctuation := regexp.MustCompile(`[^\w -]`)
	for line := range strings.Lines(page) {
		if strings.HasPrefix(line, "#") && strings.ReplaceAll(strings.TrimSpace(punctuation.ReplaceAllString(strings.ToLower(line), "")), " ", "-") == anchor {
			return true
		}
	}
	return false
}
