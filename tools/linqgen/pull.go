package linqgen

import (
	"cmp"
	"context"
	"errors"
	"flag"
	"fmt"
	"go/ast"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/linqvet/linqvet/internal/app/catalog"
	"github.com/linqvet/linqvet/internal/app/catalog/pull"
	"github.com/linqvet/linqvet/internal/app/load"
	"github.com/linqvet/linqvet/internal/base/plan"
	"github.com/linqvet/linqvet/translate"
)

const pullUsage = `linqgen pull writes linq_catalog.go, with the real tables of each schema struct.

Usage: linqgen pull [flags] [PACKAGES]

It only reads: the database of -dsn, else that of $LINQVET_DSN, else the SQLite DDL of //linq:ddl.
With no packages it takes the current folder.

`

// pullCommand runs "linqgen pull" with the arguments that follow those words.
func pullCommand(args []string, exts []translate.Extension) error {
	flags := newFlags("linqgen pull", pullUsage)
	dsn := flags.String("dsn", "", "the `DSN` of the database (default $"+catalog.DSNVariable+")")
	check := flags.Bool("check", false, "write nothing; print a diff and exit 1 if the database has drifted from the file")
	tags := flags.String("tags", "", "build `tags`, separated by commas")
	limit := flags.Duration("timeout", catalog.DefaultTimeout, "the time `limit` for each request to the database")
	_ = flags.Parse(args) // it exits on an error
	if err := checkPullArguments(flags, *limit); err != nil {
		return err
	}
	puller, err := pull.New(cmp.Or(*dsn, os.Getenv(catalog.DSNVariable)), *limit)
	if err != nil {
		return err
	}
	defer puller.Close()
	packages, err := load.Packages(load.Config{Tool: "linqgen", Tags: *tags, Extensions: exts, SkipBrokenOutput: true}, patternsOf(flags)...)
	if err != nil {
		return err
	}
	// Every package is pulled before any file is written, so that a failure leaves them all.
	results, err := pullAll(puller, packages, exts)
	if err != nil {
		return err
	}
	for _, result := range results {
		if !*check {
			err = errors.Join(err, result.Save())
		} else if drift := result.Drift(); drift != nil {
			fmt.Printf("%s", drift)
			err = errors.Join(err, fmt.Errorf("%s is out of date; run linqgen pull", result.Path()))
		}
	}
	return err
}

// checkPullArguments keeps a misplaced DSN from being quoted as a package that is not found.
func checkPullArguments(flags *flag.FlagSet, limit time.Duration) error {
	if limit <= 0 {
		return errors.New("give -timeout a positive duration, such as 30s")
	}
	for _, arg := range flags.Args() {
		if strings.HasPrefix(arg, "-") || strings.Contains(arg, "://") || strings.ContainsAny(arg, "@=") && !filepath.IsAbs(arg) {
			return errors.New("an argument is no package; give the DSN with -dsn, and put flags before packages")
		}
	}
	return nil
}

func pullAll(puller *pull.Puller, packages []*load.Package, exts []translate.Extension) ([]*pull.Result, error) {
	var results []*pull.Result
	var failures error
	structs := 0
	pulled := 0
	for _, pkg := range packages {
		if pkg.Errors != nil {
			failures = errors.Join(failures, errors.Join(pkg.Errors...))
			continue
		}
		noFunctions := plan.Options{Only: func(ast.Decl) bool { return false }}
		schemas := translate.Compile(pkg.Input, noFunctions, exts...).Schemas
		result, err := puller.Package(context.Background(), pkg, schemas)
		if err != nil {
			failures = errors.Join(failures, fmt.Errorf("%s: %w", pkg.Pkg.Path(), err))
			continue
		}
		for _, note := range result.Notes {
			fmt.Fprintf(os.Stderr, "linqgen: %s: %s\n", pkg.Pkg.Path(), note)
		}
		structs += len(schemas)
		pulled += result.Pulled
		results = append(results, result)
	}
	switch {
	case failures != nil:
		return nil, failures
	case structs > 0 && pulled == 0:
		return nil, errors.New("nothing was pulled")
	case structs == 0 && !slices.ContainsFunc(results, func(r *pull.Result) bool { return r.Drift() != nil }):
		return nil, errors.New("there is no schema struct to pull the tables of; name its package")
	}
	return results, nil
}
