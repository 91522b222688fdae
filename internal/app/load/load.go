// Package load reads packages for the commands that do not run as analyzers.
// It works from source alone, so it does not mind that a generated file is
// missing or stale.
package load

import (
	"errors"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/tools/go/packages"

	"github.com/linqvet/linqvet/internal/base/catalogfile"
	"github.com/linqvet/linqvet/internal/base/plan"
	"github.com/linqvet/linqvet/internal/base/version"
	"github.com/linqvet/linqvet/translate"
)

// A Package is a type-checked package that matched a pattern.
type Package struct {
	plan.Input
	Dir          string
	LocalModules []string // the roots of the modules, among it and all that it is loaded with, that are edited in place
	IgnoredFiles []string // those that the build constraints leave out
	TypeErrors   []types.Error
	Errors       []error // that keep it from being read at all
}

// A Config says how to load.
type Config struct {
	Tool       string // for messages
	Dir        string
	Tags       string
	Extensions []translate.Extension
	Overlay    map[string][]byte // by absolute path, what to read in place of a file

	// SkipBrokenOutput leaves out each file of linqgen's that keeps its package from loading.
	SkipBrokenOutput bool
}

// Packages loads the packages that match patterns.
func Packages(cfg Config, patterns ...string) ([]*Package, error) {
	goroot, err := Toolchain(cfg.Tool, cfg.Dir)
	if err != nil {
		return nil, err
	}
	standard := filepath.Join(goroot, "src") + string(filepath.Separator)
	config := &packages.Config{
		Mode: packages.LoadAllSyntax | packages.NeedModule, Overlay: cfg.Overlay, Dir: cfg.Dir, BuildFlags: buildFlags(cfg.Tags),
		ParseFile: func(fset *token.FileSet, name string, src []byte) (*ast.File, error) {
			if !strings.HasPrefix(name, standard) {
				return parser.ParseFile(fset, name, src, parser.ParseComments|parser.SkipObjectResolution)
			}
			return declarationsOnly(parser.ParseFile(fset, name, src, parser.SkipObjectResolution))
		},
	}
	roots, err := packages.Load(config, patterns...)
	if err == nil && cfg.SkipBrokenOutput {
		if hidden := hideBrokenOutput(roots); len(hidden) > 0 {
			maps.Copy(hidden, cfg.Overlay)
			config.Overlay = hidden
			roots, err = packages.Load(config, patterns...)
		}
	}
	if err != nil {
		return nil, err
	}
	if len(roots) == 0 {
		return nil, fmt.Errorf("no Go package matches %s", strings.Join(patterns, " "))
	}
	f := &facts{exts: cfg.Extensions, sources: map[*types.Package]*packages.Package{}, known: map[*types.Package]map[types.Object][]byte{}}
	var local []string
	packages.Visit(roots, nil, func(p *packages.Package) {
		if len(p.GoFiles) > 0 && !strings.HasPrefix(p.GoFiles[0], standard) {
			f.sources[p.Types] = p
		}
		if m := p.Module; m != nil && (m.Main || m.Replace != nil && m.Replace.Version == "") && !slices.Contains(local, m.Dir) {
			local = append(local, m.Dir)
		}
	})
	var loaded []*Package
	for _, p := range roots {
		loaded = append(loaded, &Package{
			Input: f.input(p), Dir: p.Dir, LocalModules: local, IgnoredFiles: p.IgnoredFiles,
			TypeErrors: p.TypeErrors, Errors: fatal(p),
		})
	}
	return loaded, nil
}

// hideBrokenOutput returns an overlay that takes linqgen's files out of the
// packages in which they do not parse, or have the name of another package.
func hideBrokenOutput(roots []*packages.Package) map[string][]byte {
	overlay := map[string][]byte{}
	packages.Visit(roots, nil, func(p *packages.Package) {
		for _, name := range []string{plan.GeneratedFile, catalogfile.Name} {
			isAboutFile := func(e packages.Error) bool { return e.Kind != packages.TypeError && strings.Contains(e.Error(), name) }
			if slices.ContainsFunc(p.Errors, isAboutFile) {
				overlay[filepath.Join(p.Dir, name)] = []byte("//go:build ignore\n\npackage ignored\n")
			}
		}
	})
	return overlay
}

func buildFlags(tags string) []string {
	if tags == "" {
		return nil
	}
	return []string{"-tags=" + tags}
}

// Toolchain returns the GOROOT of the go command in dir, or an error if the named tool is too old for it.
func Toolchain(tool, dir string) (goroot string, err error) {
	cmd := exec.Command("go", "env", "GOROOT", "GOVERSION")
	cmd.Dir = dir
	cmd.Stderr = os.Stderr
	out, err := cmd.Output()
	if err != nil {
		return "", fmt.Errorf("%s needs the go command: %w", tool, err)
	}
	goroot, goVersion, _ := strings.Cut(strings.TrimSpace(string(out)), "\n")
	return strings.TrimSpace(goroot), version.CheckGo(tool, goVersion)
}

// declarationsOnly drops the bodies of functions, which nobody reads in the standard library.
func declarationsOnly(file *ast.File, err error) (*ast.File, error) {
	for i := 0; file != nil && i < len(file.Decls); i++ {
		if fn, ok := file.Decls[i].(*ast.FuncDecl); ok {
			fn.Body = nil
		}
	}
	return file, err
}

// fatal returns the errors of p that generating its file anew would not mend.
func fatal(p *packages.Package) (errs []error) {
	for _, e := range p.Errors {
		if e.Kind != packages.TypeError && !strings.Contains(e.Error(), plan.GeneratedPrefix) {
			errs = append(errs, errors.New(strings.TrimPrefix(e.Error(), "-: ")))
		}
	}
	return errs
}

// facts summarises a package when another first asks about it.
type facts struct {
	exts    []translate.Extension
	sources map[*types.Package]*packages.Package
	known   map[*types.Package]map[types.Object][]byte
}

func (f *facts) input(p *packages.Package) plan.Input {
	return plan.Input{Fset: p.Fset, Files: p.Syntax, Pkg: p.Types, Info: p.TypesInfo, Fact: f.lookup}
}

func (f *facts) lookup(obj types.Object) []byte {
	summaries, ok := f.known[obj.Pkg()]
	if p := f.sources[obj.Pkg()]; !ok && p != nil {
		summaries = translate.Summarize(f.input(p), f.exts...)
		f.known[obj.Pkg()] = summaries
	}
	return summaries[obj]
}

// Position returns pos with a path relative to the current folder, if it lies below that.
func Position(fset *token.FileSet, pos token.Pos) token.Position {
	position := fset.Position(pos)
	position.Filename = Relative(position.Filename)
	return position
}

// Relative returns path relative to the current folder, if it lies below that.
func Relative(path string) string {
	if dir, err := os.Getwd(); err == nil {
		if rel, err := filepath.Rel(dir, path); err == nil && filepath.IsLocal(rel) {
			return rel
		}
	}
	return path
}
