package vetcache

import (
	"bytes"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/linqvet/linqvet/internal/app/catalog/ddl"
)

// A pattern is one argument of a //linq:ddl, and the folder of its file.
type pattern struct{ dir, text string }

// A search reads the Go files of modules as text, which is many times quicker
// than parsing. A match that is no real directive or tag does no harm.
type search struct {
	buffer     bytes.Buffer
	patterns   []pattern
	namespaces []string // that //linq:schema or a tag names
}

func (s *search) module(root string) {
	entries, _ := os.ReadDir(root)
	s.folder(root, entries)
}

// folder passes over what it cannot read: the go command reports that, if it matters.
func (s *search) folder(dir string, entries []fs.DirEntry) {
	isGoMod := func(e fs.DirEntry) bool { return e.Name() == "go.mod" }
	for _, entry := range entries {
		switch name := entry.Name(); {
		case name == ".git" || name == "node_modules" || name == "vendor":
			continue
		case entry.IsDir(): // testdata and _folders too, which go vet takes by name
			sub := filepath.Join(dir, name)
			if inside, _ := os.ReadDir(sub); !slices.ContainsFunc(inside, isGoMod) {
				s.folder(sub, inside)
			}
		case strings.HasSuffix(name, ".go"):
			s.file(dir, entry)
		}
	}
}

func (s *search) file(dir string, entry fs.DirEntry) {
	path := filepath.Join(dir, entry.Name())
	if !entry.Type().IsRegular() {
		if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
			return
		}
	}
	f, err := os.Open(path)
	if err != nil {
		return
	}
	s.buffer.Reset()
	_, _ = s.buffer.ReadFrom(f)
	_ = f.Close()
	s.findNamespaces()
	// Go is full of slashes, and a search runs fastest from a rare byte.
	if !bytes.Contains(s.buffer.Bytes(), []byte(strings.TrimPrefix(ddl.Directive, "//lin"))) {
		return
	}
	for line := range strings.Lines(s.buffer.String()) {
		for _, text := range ddl.Patterns(line) {
			s.patterns = append(s.patterns, pattern{dir, text})
		}
	}
}

// namespace matches the name in a directive, with or without quotes, or in the option of a tag.
var namespace = regexp.MustCompile(`linq:schema\s+(?:"([^"\n]+)"|(\S+))|,schema=([^,"\\\n]+)`)

func (s *search) findNamespaces() {
	source := s.buffer.Bytes()
	if !bytes.Contains(source, []byte("q:schema")) && !bytes.Contains(source, []byte(",schema=")) {
		return
	}
	for _, match := range namespace.FindAllSubmatch(source, -1) {
		s.namespaces = append(s.namespaces, string(bytes.Join(match[1:], nil))) // only one group has matched
	}
}
