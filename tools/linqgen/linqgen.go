// Package linqgen is the linqgen command, for building one with extensions.
package linqgen

import (
	"errors"
	"flag"
	"fmt"
	"go/types"
	"maps"
	"os"
	"path/filepath"
	"slices"

	"github.com/rogpeppe/go-internal/diff"

	"github.com/linqvet/linqvet/internal/app/generate"
	"github.com/linqvet/linqvet/internal/app/load"
	"github.com/linqvet/linqvet/internal/base/catalogfile"
	"github.com/linqvet/linqvet/internal/base/plan"
	"github.com/linqvet/linqvet/internal/base/version"
	"github.com/linqvet/linqvet/translate"
)

const usage = `linqgen writes linq_gen.go, with a method for each //linq:query function.

Usage: linqgen [flags] [PACKAGES]
       linqgen init [flags] [FOLDER]     write schema.go from a database, or add to it
       linqgen pull [flags] [PACKAGES]   record the real tables in linq_catalog.go

With no packages it takes the current folder, as under "//go:generate go tool linqgen".

`

var subcommands = map[string]func(args []string, exts []translate.Extension) error{"init": initCommand, "pull": pullCommand}

// Main runs the command with the given extensions, and exits.
func Main(exts ...translate.Extension) {
	command := generateCommand
	args := os.Args[1:]
	if len(args) > 0 && subcommands[args[0]] != nil {
		command = subcommands[args[0]]
		args = args[1:]
	}
	if err := command(args, exts); err != nil {
		fmt.Fprintln(os.Stderr, "linqgen:", err)
		os.Exit(1)
	}
	os.Exit(0)
}

func newFlags(name, usage string) *flag.FlagSet {
	flags := flag.NewFlagSet(name, flag.ExitOnError)
	flags.Usage = func() {
		fmt.Fprint(os.Stderr, usage)
		flags.PrintDefaults()
	}
	return flags
}

func patternsOf(flags *flag.FlagSet) []string {
	if flags.NArg() == 0 {
		return []string{"."}
	}
	return flags.Args()
}

func generateCommand(args []string, exts []translate.Extension) error {
	flags := newFlags("linqgen", usage)
	check := flags.Bool("check", false, "write nothing; print a diff and exit 1 if a file is stale")
	watches := flags.Bool("watch", false, "keep running, and generate again after each change to the source")
	tags := flags.String("tags", "", "build `tags`, separated by commas")
	showVersion := flags.Bool("version", false, "print the version")
	_ = flags.Parse(args) // it exits on an error
	if *showVersion {
		fmt.Println("linqgen", version.String())
		return nil
	}
	g := generator{tags: *tags, exts: exts, check: *check, watches: *watches}
	switch {
	case g.check && g.watches:
		return errors.New("-check writes nothing, so it cannot go with -watch")
	case g.watches:
		return g.watchForever(patternsOf(flags))
	}
	_, err := g.run(patternsOf(flags))
	return err
}

// A generator writes or checks the generated files of packages.
type generator struct {
	tags           string
	exts           []translate.Extension
	check, watches bool
}

func (g generator) run(patterns []string) ([]*load.Package, error) {
	packages, err := load.Packages(load.Config{Tool: "linqgen", Tags: g.tags, Extensions: g.exts}, patterns...)
	for _, pkg := range packages {
		err = errors.Join(err, g.update(pkg))
	}
	return packages, err
}

func (g generator) update(pkg *load.Package) error {
	if pkg.Errors != nil {
		return errors.Join(pkg.Errors...)
	}
	path := load.Relative(filepath.Join(pkg.Dir, plan.GeneratedFile))
	if err := catalogfile.NewFinder(pkg.Input).Fault(); err != nil {
		return fmt.Errorf("%s is left as it was: %w", path, err)
	}
	p := translate.Compile(pkg.Input, plan.Options{}, g.exts...)
	folder, err := generate.ReadFolder(pkg.Dir, pkg.Input)
	if err != nil {
		return err
	}
	files, err := generate.Files(pkg.Input, p, folder)
	hasCauses := printCauses(pkg, p, err)
	if hasCauses && err == nil {
		err = errors.New("a query function does not compile")
	}
	if err != nil {
		return fmt.Errorf("%s is left as it was: %w", path, err)
	}
	for _, name := range folder.Ungenerated {
		fmt.Fprintf(os.Stderr, "linqgen: %s has query functions for another build; run linqgen with its -tags, GOOS or GOARCH too\n",
			load.Relative(filepath.Join(pkg.Dir, name)))
	}
	if !g.check {
		changed, err := generate.SaveAll(pkg.Dir, files)
		if changed && g.watches {
			fmt.Fprintln(os.Stderr, "linqgen: wrote", path)
		}
		return err
	}
	for _, name := range slices.Sorted(maps.Keys(files)) {
		err = errors.Join(err, checkFile(load.Relative(filepath.Join(pkg.Dir, name)), files[name]))
	}
	return err
}

// checkFile prints a diff, and fails, unless the file at path is as good as source.
func checkFile(path string, source []byte) error {
	old, err := generate.Read(path)
	switch {
	case err != nil && source == nil: // no file is wanted, and none that linqgen wrote is there
		return nil
	case err == nil && generate.Current(old, source):
		return nil
	case err != nil:
		return err
	}
	fmt.Printf("%s", diff.Diff(path, old, path+" (fresh)", source))
	return fmt.Errorf("%s is stale; run go generate", path)
}

// printCauses prints the findings and type errors of the query functions, and
// reports whether there are any. Type errors elsewhere are expected while the
// generated file is stale, so they are only printed if nothing else explains failure.
func printCauses(pkg *load.Package, p *plan.Package, failure error) (found bool) {
	functions := slices.DeleteFunc(slices.Clone(p.Functions), func(f *plan.Function) bool { return !f.IsQuery })
	for _, f := range functions {
		for _, cause := range f.Findings {
			if cause.Blocks() {
				found = true
				fmt.Fprintf(os.Stderr, "%s: %s\n", load.Position(pkg.Fset, cause.Pos), cause.Diagnostic().Message)
			}
		}
	}
	unexplained := failure != nil && !found
	for _, e := range slices.CompactFunc(pkg.TypeErrors, func(a, b types.Error) bool { return a.Pos == b.Pos && a.Msg == b.Msg }) {
		hasError := func(f *plan.Function) bool { return f.Decl.Pos() <= e.Pos && e.Pos < f.Decl.End() }
		if unexplained || slices.ContainsFunc(functions, hasError) {
			found = true
			fmt.Fprintf(os.Stderr, "%s: %s\n", load.Position(pkg.Fset, e.Pos), e.Msg)
		}
	}
	return found
}
