package main

import (
	"embed"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"text/template"
)

const queriesPerPackage = 10

//go:embed templates
var templateFiles embed.FS

var templates = template.Must(template.ParseFS(templateFiles, "templates/*"))

// A module is the code that both servers work on. Package n has a schema, its
// DDL and ten queries, and uses a helper of package n/2.
type module struct {
	dir, cache string
	packages   int
}

func (m module) queries(n int) string {
	return filepath.Join(m.dir, fmt.Sprintf("p%d", n), "queries.go")
}

func (m module) write(linqvet string) error {
	for n := range m.packages {
		dir := filepath.Dir(m.queries(n))
		if err := os.MkdirAll(dir, 0o755); err != nil {
			return err
		}
		for _, t := range templates.Templates() {
			var text strings.Builder
			if err := t.Execute(&text, struct{ N, Parent int }{n, n / 2}); err != nil {
				return err
			}
			if err := os.WriteFile(filepath.Join(dir, strings.TrimSuffix(t.Name(), ".tmpl")), []byte(text.String()), 0o644); err != nil {
				return err
			}
		}
	}
	gomod := fmt.Sprintf(`module example.com/big

go 1.26.0

require github.com/linqvet/linqvet v0.0.0

replace github.com/linqvet/linqvet => %q
`, linqvet)
	return os.WriteFile(filepath.Join(m.dir, "go.mod"), []byte(gomod), 0o644)
}
