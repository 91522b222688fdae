package server

import (
	"path/filepath"

	"github.com/linqvet/linqvet/internal/app/catalog/ddl"
	"github.com/linqvet/linqvet/internal/base/plan"
)

// readDDL watches the file and its neighbours, since it may belong to the
// schema of a package that is not open.
func (s *server) readDDL(path string) ([]byte, error) {
	s.watchPattern(filepath.Dir(path), "*.sql")
	return s.files.Read(path)
}

// watchDDL notices new and removed files of a package's //linq:ddl patterns.
func (s *server) watchDDL(in plan.Input, p *plan.Package) {
	for _, schema := range p.Schemas {
		for _, d := range schema.DDL {
			s.watchPattern(filepath.Dir(in.Fset.PositionFor(d.Pos, false).Filename), d.Pattern)
		}
	}
}

func (s *server) watchPattern(dir, pattern string) {
	s.files.Watch(dir+"\x00"+pattern, func() []string {
		paths, _ := ddl.Match(dir, pattern) // the catalog reports the error
		return paths
	})
}
