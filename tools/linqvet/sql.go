package linqvet

import (
	"context"
	"encoding/json"
	"flag"
	"fmt"
	"os"
	"regexp"
	"slices"
	"strings"

	"github.com/linqvet/linqvet/internal/app/catalog"
	"github.com/linqvet/linqvet/internal/app/load"
	"github.com/linqvet/linqvet/internal/app/preview"
	"github.com/linqvet/linqvet/internal/base/plan"
	"github.com/linqvet/linqvet/translate"
)

// An entry is one query in the output of "linqvet sql".
type entry struct {
	Position string `json:"position"`
	Stage    string `json:"stage"`
	preview.Preview
	Findings []string `json:"findings,omitempty"` // why there is no SQL
}

type sqlOptions struct {
	dialect, stage, tags string
	json, plan           bool
	database             *catalog.Flags
	run                  *regexp.Regexp
}

func parseSQLFlags(args []string) (sqlOptions, []string) {
	opts := sqlOptions{stage: "sql", run: regexp.MustCompile(""), database: new(catalog.Flags)}
	flags := flag.NewFlagSet("linqvet sql", flag.ExitOnError)
	flags.Usage = func() {
		fmt.Fprint(os.Stderr, "Usage: linqvet sql [flags] PACKAGES\n\nPrints each query's SQL, and the Go expression that feeds each parameter.\n\n")
		flags.PrintDefaults()
	}
	oneOf := func(value *string, allowed []string) func(string) error {
		return func(s string) error {
			*value = s
			if !slices.Contains(allowed, s) {
				return fmt.Errorf("use one of %s", strings.Join(allowed, ", "))
			}
			return nil
		}
	}
	flags.Func("dialect", "the `dialect`, in place of each schema's first: "+strings.Join(translate.Dialects(), ", "), oneOf(&opts.dialect, translate.Dialects()))
	flags.Func("stage", "the compiler `stage` to print: "+strings.Join(plan.Stages, ", ")+" (the default)", oneOf(&opts.stage, plan.Stages))
	flags.Func("run", "only the functions whose names match this `regexp`", func(s string) (err error) {
		opts.run, err = regexp.Compile(s)
		return err
	})
	flags.BoolVar(&opts.json, "json", false, "print a JSON array")
	flags.BoolVar(&opts.plan, "plan", false, "also print the engine's plan, from //linq:ddl or a live database")
	opts.database.Register(flags)
	flags.StringVar(&opts.tags, "tags", "", "build `tags`, separated by commas")
	_ = flags.Parse(args) // it exits on an error
	if flags.NArg() == 0 {
		return opts, []string{"."}
	}
	return opts, flags.Args()
}

func printSQL(args []string, exts []translate.Extension) (status int) {
	opts, patterns := parseSQLFlags(args)
	packages, err := load.Packages(load.Config{Tool: "linqvet", Tags: opts.tags, Extensions: exts}, patterns...)
	if err != nil {
		return fail(err)
	}
	entries := []entry{}
	for _, pkg := range packages {
		for _, err := range pkg.Errors {
			status = fail(err)
		}
		p := translate.Compile(pkg.Input, plan.Options{Dialect: opts.dialect, Stages: opts.stage != "sql"}, exts...)
		for _, f := range p.Functions {
			if opts.run.MatchString(f.Name) || f.Method != nil && opts.run.MatchString(f.Method.Name) {
				entries = append(entries, entriesOf(pkg, p, f, opts)...)
			}
		}
	}
	if opts.json {
		out := json.NewEncoder(os.Stdout)
		out.SetIndent("", "  ")
		out.SetEscapeHTML(false)
		if err := out.Encode(entries); err != nil {
			return fail(err)
		}
		return status
	}
	for _, e := range entries {
		fmt.Println(e.text())
	}
	return status
}

func entriesOf(pkg *load.Package, p *plan.Package, f *plan.Function, opts sqlOptions) (entries []entry) {
	refusal := entry{Position: load.Position(pkg.Fset, f.Decl.Pos()).String(), Stage: opts.stage, Preview: preview.Preview{Func: f.Name}}
	for _, found := range f.Findings {
		if found.Blocks() {
			refusal.Findings = append(refusal.Findings, load.Position(pkg.Fset, found.Pos).String()+": "+found.Diagnostic().Message)
		}
	}
	for _, q := range f.Queries {
		if len(q.Statements) == 0 {
			continue
		}
		s := q.Statements[0]
		e := entry{Position: load.Position(pkg.Fset, q.Pos).String(), Stage: opts.stage, Preview: preview.Of(f, q, s)}
		if opts.stage != "sql" {
			e.Preview = preview.Preview{Func: f.Name, Dialect: s.Dialect, SQL: s.Stages[opts.stage]}
		}
		if opts.plan {
			e.Plan, e.PlanError = opts.database.Checker().PlanOrReason(context.Background(), pkg.Input, p, q, s)
		}
		entries = append(entries, e)
	}
	if refusal.Findings != nil {
		entries = append(entries, refusal)
	}
	return entries
}

func (e entry) text() string {
	if e.Findings != nil {
		return "-- " + e.Position + ": " + e.Func + " does not translate:" + preview.Comment(strings.Join(e.Findings, "\n")) + "\n"
	}
	return fmt.Sprintf("-- %s: %s (%s)\n%s\n", e.Position, e.Func, e.Dialect, e.Preview)
}
