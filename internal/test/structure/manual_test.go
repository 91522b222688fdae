package structure

import (
	"os"
	"path"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// shortened lists the folders whose packages the page of the architecture names without that prefix.
var shortened = []string{"translate/internal/", "internal/base/", "internal/app/", "internal/test/"}

// describedAsAWhole lists the folders whose packages need no row of their own.
var describedAsAWhole = []string{"benchmarks", "docs", "examples"}

func TestArchitectureNamesEveryPackage(t *testing.T) {
	page, err := os.ReadFile(path.Join(repositoryRoot, "docs/architecture.md"))
	if err != nil {
		t.Fatal(err)
	}
	described := packagesInTables(string(page))
	existing := packageNames(repositoryFiles(t))
	for _, name := range existing {
		if !slices.Contains(described, name) {
			t.Errorf("docs/architecture.md has no row for package %s", name)
		}
	}
	for _, name := range described {
		if !slices.Contains(existing, name) {
			t.Errorf("docs/architecture.md has a row for %s, which is no package", name)
		}
	}
}

// packagesInTables returns the code spans in the first cell of each row of a table.
func packagesInTables(page string) []string {
	span := regexp.MustCompile("`([^`]+)`")
	var names []string
	for line := range strings.Lines(page) {
		if !strings.HasPrefix(line, "| `") {
			continue
		}
		firstCell := strings.Split(line, "|")[1]
		for _, match := range span.FindAllStringSubmatch(firstCell, -1) {
			names = append(names, match[1])
		}
	}
	return names
}

// packageNames returns the packages of files, each once, as the page names them.
func packageNames(files []sourceFile) []string {
	var names []string
	for _, file := range files {
		name := path.Dir(file.path)
		top, _, _ := strings.Cut(name, "/")
		if slices.Contains(describedAsAWhole, top) {
			continue
		}
		for _, prefix := range shortened {
			name = strings.TrimPrefix(name, prefix)
		}
		names = append(names, name)
	}
	slices.Sort(names)
	return slices.Compact(names)
}
