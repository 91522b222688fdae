package conformance

import (
	"flag"
	"os"
	"path/filepath"
	"testing"
)

var linter = flag.String("linter", "", "the `path` of golangci-lint, to run go vet and staticcheck on the corpus's generated code")

// Only the generated file counts: the corpus itself has odd Go on purpose.
const lintConfig = `version: "2"
run:
  tests: false
linters:
  default: none
  enable: [govet, staticcheck, unused, ineffassign]
  exclusions:
    generated: disable
    paths-except: [linq_gen]
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
`

func TestGeneratedCodeIsLintFree(t *testing.T) {
	if *linter == "" {
		t.Skip("it needs -linter")
	}
	// The linter compiles the package, and optimising so many instances of generic functions takes minutes.
	t.Setenv("GOFLAGS", os.Getenv("GOFLAGS")+" '-gcflags=-N -l'")
	m := newModule(t, "*.go")
	m.write(t, ".golangci.yml", lintConfig)
	m.run(t, must(os.Executable())(t), ".")
	m.run(t, must(filepath.Abs(*linter))(t), "run", ".")
}
