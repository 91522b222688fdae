package server

import (
	"os"
	"path/filepath"
	"slices"

	"github.com/linqvet/linqvet/internal/app/generate"
	"github.com/linqvet/linqvet/internal/app/server/workspace"
	"github.com/linqvet/linqvet/internal/base/plan"
)

// regenerateAfterSaves keeps up to date the generated files that exist already.
func (s *server) regenerateAfterSaves() {
	for {
		select {
		case <-s.lifetime.Done():
			return
		case <-s.saved:
			if err := s.conn.Protect("generating", s.regenerateOpenPackages); err != nil {
				s.editor.Warn(err.Error())
			}
		}
	}
}

// regenerateOpenPackages takes all of them, since the file that was saved may hold a helper of any.
func (s *server) regenerateOpenPackages() error {
	c := s.currentConfig()
	var done []*workspace.Package
	for path := range s.openDocuments() {
		if _, err := os.Stat(filepath.Join(filepath.Dir(path), plan.GeneratedFile)); err != nil {
			continue
		}
		pkg := s.packageOf(s.lifetime, path, c)
		if pkg == nil || !generates(pkg) || slices.Contains(done, pkg) {
			continue
		}
		done = append(done, pkg)
		files, err := s.generated(pkg)
		if err != nil || generate.AllCurrent(pkg.Dir, files) { // the diagnostics show what is in the way
			continue
		}
		if _, err := generate.SaveAll(pkg.Dir, files); err != nil {
			return err
		}
		s.refresh()
	}
	return nil
}
