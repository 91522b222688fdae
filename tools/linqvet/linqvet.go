// Package linqvet is the linqvet command, for building one with extensions.
package linqvet

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"golang.org/x/tools/go/analysis/multichecker"

	"github.com/linqvet/linqvet/analyzers"
	"github.com/linqvet/linqvet/internal/app/load"
	"github.com/linqvet/linqvet/internal/base/version"
	"github.com/linqvet/linqvet/translate"
)

const usage = `linqvet checks that the linq queries in Go packages can become SQL.

Usage:
  linqvet [flags] PACKAGES       report findings; -json, -fix and -diff work as in any checker
  linqvet sql [flags] PACKAGES   print each query's SQL; see linqvet sql -h
  linqvet explain [CODE]         say what a finding means, or list the codes
  linqvet help [ANALYZER]        list the analyzers and all flags
  linqvet -version

Under go vet, which caches its results:
  go vet -vettool=$(which linqvet) ./...
`

// Main runs the command with the given extensions, and exits.
func Main(exts ...translate.Extension) {
	args := os.Args[1:]
	if len(args) == 0 {
		fmt.Fprint(os.Stderr, usage)
		os.Exit(2)
	}
	switch last := args[len(args)-1]; args[0] {
	case "sql":
		os.Exit(printSQL(args[1:], exts))
	case "explain":
		os.Exit(explain(args[1:]))
	case "-version", "--version":
		fmt.Println("linqvet", version.String())
		os.Exit(0)
	case "-h", "-help", "--help":
		fmt.Print(usage)
		os.Exit(0)
	case "-V=full":
		os.Exit(printCacheKey())
	case "help", "-flags":
		// The checker answers these, and loads no package for them.
	default:
		if strings.HasSuffix(last, ".cfg") {
			prepareUnit(last)
		} else if err := pinToolchain(); err != nil {
			os.Exit(fail(err))
		}
	}
	multichecker.Main(analyzers.All(exts...)...)
}

// pinToolchain puts the toolchain that the go command selects first on PATH.
// go/packages asks for the language version with modules off, and so would get
// that of the installed Go, and fail on the selected one's standard library.
func pinToolchain() error {
	goroot, err := load.Toolchain("linqvet", "")
	if err != nil {
		return err
	}
	return os.Setenv("PATH", filepath.Join(goroot, "bin")+string(filepath.ListSeparator)+os.Getenv("PATH"))
}

func fail(err error) int {
	fmt.Fprintln(os.Stderr, "linqvet:", err)
	return 1
}
