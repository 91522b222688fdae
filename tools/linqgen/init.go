package linqgen

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/linqvet/linqvet/internal/app/catalog"
	"github.com/linqvet/linqvet/internal/app/catalog/pull"
	"github.com/linqvet/linqvet/internal/app/load"
	"github.com/linqvet/linqvet/internal/app/scaffold"
	"github.com/linqvet/linqvet/internal/base/plan"
	"github.com/linqvet/linqvet/translate"
)

const initUsage = `linqgen init writes schema.go, with a struct for each table of a database, and pulls its catalog.
Where the package has a schema already, it adds the tables and columns that are missing.

Usage: linqgen init [-dsn DSN | -ddl PATH] [-tables REGEXP] [-name DB] [FOLDER]

It only reads the database. With no folder it takes the current one.

`

// initCommand runs "linqgen init" with the arguments that follow those words.
func initCommand(args []string, exts []translate.Extension) error {
	opts := scaffold.Options{Extensions: exts}
	flags := newFlags("linqgen init", initUsage)
	dsn := flags.String("dsn", "", "the `DSN` of the database, or the path of a SQLite file (default $"+catalog.DSNVariable+")")
	ddl := flags.String("ddl", "", "the `path` of SQLite DDL: a file, or a folder of migrations")
	flags.Func("tables", "take only the tables whose names match this `regexp`", func(pattern string) (err error) {
		opts.Tables, err = regexp.Compile(pattern)
		return err
	})
	flags.StringVar(&opts.Name, "name", "", "the `name` of the schema struct (default: the one that the package has, or DB)")
	flags.StringVar(&opts.Tags, "tags", "", "build `tags`, separated by commas")
	limit := flags.Duration("timeout", catalog.DefaultTimeout, "the time `limit` for each request to the database")
	_ = flags.Parse(args) // it exits on an error
	if err := checkPullArguments(flags, *limit); err != nil {
		return err
	}
	dir, err := os.Getwd()
	switch {
	case err != nil:
		return err
	case flags.NArg() > 1 || strings.HasSuffix(flags.Arg(0), "..."):
		return errors.New("init takes one folder")
	case *dsn != "" && *ddl != "":
		return errors.New("give -dsn or -ddl, and not both")
	case *ddl != "":
		opts.DDL = from(dir, *ddl)
	default:
		*dsn = cmp.Or(*dsn, os.Getenv(catalog.DSNVariable))
	}
	opts.Dir = from(dir, flags.Arg(0))

	puller, err := pull.New(*dsn, *limit)
	if err != nil {
		return err
	}
	defer puller.Close()
	puller.PreferFilesIn(dir)
	report, err := scaffold.Run(context.Background(), puller, opts)
	if err != nil {
		return err
	}
	printReport(report)
	if !report.IsNew || !report.HasQueries {
		printNextSteps(report)
		return nil
	}
	// The query functions were waiting for this schema.
	if _, err := (generator{tags: opts.Tags, exts: exts}).run([]string{opts.Dir}); err != nil {
		return err
	}
	fmt.Println("Wrote", load.Relative(filepath.Join(opts.Dir, plan.GeneratedFile)))
	return nil
}

// from returns the file that a command in dir means by path.
func from(dir, path string) string {
	if filepath.IsAbs(path) {
		return filepath.Clean(path)
	}
	return filepath.Join(dir, path)
}

func printReport(r *scaffold.Report) {
	switch {
	case r.IsNew:
		fmt.Printf("%s has %s.\n", r.Name, counted(r.Tables, "table"))
	case r.Tables+r.Columns == 0:
		fmt.Printf("%s lacks nothing.\n", r.Name)
	default:
		fmt.Printf("%s has %s and %s.\n", r.Name, counted(r.Tables, "new table"), counted(r.Columns, "new column"))
	}
	for _, skipped := range r.Skipped {
		fmt.Println("Skipped", skipped)
	}
	for _, library := range r.Required {
		fmt.Println("Added", library, "to go.mod")
	}
	for _, path := range r.Written {
		fmt.Println("Wrote", path)
	}
}

func counted(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprint(n, " ", noun, "s")
}

func printNextSteps(r *scaffold.Report) {
	switch {
	case r.Written == nil:
		return
	case r.HasQueries:
		fmt.Println("\nNext, run go generate.")
	default:
		fmt.Printf("\nNext, write a query function, and run go generate:\n\n\t%s\n", strings.ReplaceAll(r.Example, "\n", "\n\t"))
	}
	if !r.HasGenerator {
		fmt.Println("\nFor that the module needs the tool: go get -tool github.com/linqvet/linqvet/cmd/linqgen")
	}
}
