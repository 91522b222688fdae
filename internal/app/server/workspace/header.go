package workspace

import (
	"bytes"
	"go/build"
	"go/build/constraint"
	"go/parser"
	"go/token"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/linqvet/linqvet/internal/app/server/syntax"
)

// A header is what decides whether a file is in a package, and whether that
// package is worth checking.
type header struct {
	path, pkg string
	preamble  []byte // the text before the package clause
	imports   []string
	broken    bool // the imports did not parse
	directive bool // it may have a //linq: directive
}

func (h *header) isTest() bool { return strings.HasSuffix(h.path, "_test.go") }

// watched asks that a later change to the file on disk be noticed.
const watched = true

func (w *Workspace) read(path string, watch bool) ([]byte, error) {
	if _, open := w.files.buffer(path); open || watch {
		return w.files.Read(path)
	}
	return os.ReadFile(path)
}

// header returns nil if the file cannot be read.
func (w *Workspace) header(path string, watch bool) *header {
	if h, ok := w.headers[path]; ok {
		return h
	}
	content, err := w.read(path, watch)
	if err != nil {
		return nil
	}
	fset := token.NewFileSet()
	file, err := parser.ParseFile(fset, path, content, parser.ImportsOnly|parser.SkipObjectResolution)
	h := &header{path: path, pkg: file.Name.Name, broken: err != nil, directive: bytes.Contains(content, []byte("linq:"))}
	if file.Package.IsValid() {
		h.preamble = bytes.Clone(content[:fset.File(file.Package).Offset(file.Package)])
	}
	for _, spec := range file.Imports {
		h.imports = append(h.imports, syntax.ImportPath(spec))
	}
	w.headers[path] = h
	return h
}

// A target is a choice of build constraints.
type target struct {
	goos, goarch string
	cgo          bool
	tags         string // separated by commas
}

func (t target) context(base build.Context) build.Context {
	base.GOOS = t.goos
	base.GOARCH = t.goarch
	base.CgoEnabled = t.cgo
	base.BuildTags = strings.Split(t.tags, ",")
	return base
}

// matches reports whether c builds the file. If h is nil, it goes by the name alone.
func matches(c build.Context, name string, h *header) bool {
	source := "package p"
	if h != nil {
		if !c.CgoEnabled && slices.Contains(h.imports, "C") {
			return false
		}
		source = string(h.preamble) + source
	}
	c.OpenFile = func(string) (io.ReadCloser, error) { return io.NopCloser(strings.NewReader(source)), nil }
	ok, err := c.MatchFile("", name)
	return ok && err == nil
}

// ports has each operating system and each architecture once.
var ports = strings.Fields(`linux/amd64 darwin/arm64 windows/amd64 linux/arm64 darwin/amd64 windows/arm64
	freebsd/amd64 openbsd/amd64 netbsd/amd64 dragonfly/amd64 solaris/amd64 illumos/amd64 aix/ppc64 plan9/amd64
	android/arm64 ios/arm64 js/wasm wasip1/wasm linux/386 linux/arm linux/loong64 linux/mips linux/mipsle
	linux/mips64 linux/mips64le linux/ppc64le linux/riscv64 linux/s390x`)

const maxGuessedTags = 6

// targetFor returns the project's own target if it builds the file, and
// otherwise a near one that does.
func (p *project) targetFor(h *header, extraTags []string) (t target, own, ok bool) {
	name := filepath.Base(h.path)
	tags := slices.Concat(p.context.BuildTags, extraTags)
	usual := target{goos: p.context.GOOS, goarch: p.context.GOARCH, cgo: p.context.CgoEnabled, tags: strings.Join(tags, ",")}
	if matches(usual.context(p.context), name, h) {
		return usual, true, true
	}
	custom := customTags(h)
	for _, port := range append([]string{usual.goos + "/" + usual.goarch}, ports...) {
		t.goos, t.goarch, _ = strings.Cut(port, "/")
		for subset := range 1 << len(custom) {
			chosen := slices.DeleteFunc(slices.Clone(tags), func(tag string) bool { return slices.Contains(custom, tag) })
			for i, tag := range custom {
				if subset>>i&1 == 1 {
					chosen = append(chosen, tag)
				}
			}
			t.tags = strings.Join(chosen, ",")
			for _, t.cgo = range []bool{usual.cgo, !usual.cgo} {
				if matches(t.context(p.context), name, h) {
					return t, false, true
				}
			}
		}
	}
	return target{}, false, false
}

// customTags returns the tags in h's constraint that only -tags can set.
func customTags(h *header) []string {
	var tags []string
	for line := range strings.Lines(string(h.preamble)) {
		expr, err := constraint.Parse(strings.TrimSpace(line))
		if err != nil {
			continue
		}
		expr.Eval(func(tag string) bool { // Eval visits every tag
			if !setByToolchain(tag) && !slices.Contains(tags, tag) {
				tags = append(tags, tag)
			}
			return false
		})
	}
	return tags[:min(len(tags), maxGuessedTags)]
}

func setByToolchain(tag string) bool {
	isPort := slices.ContainsFunc(ports, func(port string) bool { return slices.Contains(strings.Split(port, "/"), tag) })
	return isPort || tag == "unix" || tag == "cgo" || strings.HasPrefix(tag, "go1.")
}
