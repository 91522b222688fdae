package server

import (
	"bytes"
	"maps"
	"slices"
	"strings"
	"time"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"github.com/linqvet/linqvet/internal/app/server/workspace"
	"github.com/linqvet/linqvet/internal/base/finding"
)

// typingPause is how long diagnostics wait for the next keystroke.
const typingPause = 75 * time.Millisecond

func (s *server) scheduleDiagnostics() { signal(s.edited) }

// signal wakes the receiver of c, unless an earlier signal still waits for it.
func signal(c chan<- struct{}) {
	select {
	case c <- struct{}{}:
	default:
	}
}

func (s *server) diagnoseForever() {
	published := map[string]publication{}
	var diagnosed workspace.Generation
	pause := time.NewTimer(time.Hour)
	defer pause.Stop()
	for {
		select {
		case <-s.lifetime.Done():
			return
		case <-s.edited:
			if s.files.Generation() != diagnosed {
				pause.Reset(typingPause)
			}
		case <-s.lateFindings:
			pause.Reset(typingPause)
		case <-pause.C:
			generation := s.files.Generation()
			if fresh, current := s.diagnose(generation); current {
				s.publish(published, fresh)
				diagnosed = generation
			} else {
				pause.Reset(typingPause)
			}
		}
	}
}

// diagnose returns the diagnostics of the packages that have an open file, by
// path, and whether nothing has changed meanwhile.
func (s *server) diagnose(generation workspace.Generation) (map[string]*protocol.PublishDiagnosticsParams, bool) {
	c := s.currentConfig()
	open := s.openDocuments()
	fresh := map[string]*protocol.PublishDiagnosticsParams{}
	entry := func(d *document) *protocol.PublishDiagnosticsParams {
		if fresh[d.path] == nil {
			fresh[d.path] = &protocol.PublishDiagnosticsParams{URI: d.uri, Diagnostics: []protocol.Diagnostic{}}
			if open[d.path] != nil {
				fresh[d.path].Version.Set(d.version)
			}
		}
		return fresh[d.path]
	}
	var packages []*workspace.Package
	for _, path := range slices.Sorted(maps.Keys(open)) {
		if s.files.Generation() != generation {
			return nil, false
		}
		entry(open[path]) // an open file with no findings gets an empty list
		err := s.conn.Protect("diagnostics", func() error {
			pkg := s.packageOf(s.lifetime, path, c)
			if pkg == nil || slices.Contains(packages, pkg) {
				return nil
			}
			packages = append(packages, pkg)
			at := s.locator(pkg.Check().Fset)
			for _, f := range s.findings(pkg, c, generation) {
				if d, diagnostic := diagnosticOf(f, at); d != nil {
					addOnce(entry(d), diagnostic)
				}
			}
			return nil
		})
		if err != nil {
			s.editor.Warn(err.Error())
		}
	}
	if s.files.Generation() != generation {
		return nil, false
	}
	s.reports.keep(packages)
	s.workspace.Trim()
	return fresh, s.files.Generation() == generation
}

// A publication is what the editor was last told of a file.
type publication struct {
	uri     uri.URI
	encoded []byte
}

func (s *server) publish(published map[string]publication, fresh map[string]*protocol.PublishDiagnosticsParams) {
	for path, old := range published {
		if fresh[path] == nil {
			delete(published, path)
			cleared := &protocol.PublishDiagnosticsParams{URI: old.uri, Diagnostics: []protocol.Diagnostic{}}
			s.editor.notify(protocol.MethodTextDocumentPublishDiagnostics, cleared)
		}
	}
	for _, path := range slices.Sorted(maps.Keys(fresh)) {
		if encoded := encode(fresh[path]); !bytes.Equal(encoded, published[path].encoded) {
			published[path] = publication{fresh[path].URI, encoded}
			s.editor.notify(protocol.MethodTextDocumentPublishDiagnostics, fresh[path])
		}
	}
}

// diagnosticOf returns a nil document for a finding that is in no file.
func diagnosticOf(f finding.Finding, at locator) (*document, protocol.Diagnostic) {
	d, where := at.locate(f.Pos, f.End)
	diagnostic := protocol.Diagnostic{
		Range:    where,
		Severity: severityOf(f),
		Code:     protocol.String(f.Code),
		Source:   protocol.NewOptional("linqvet"),
		Message:  protocol.String(validUTF8(f.Message)),
	}
	for _, related := range f.Related {
		if d, where := at.locate(related.Pos, related.End); d != nil {
			diagnostic.RelatedInformation = append(diagnostic.RelatedInformation, protocol.DiagnosticRelatedInformation{
				Location: protocol.Location{URI: d.uri, Range: where}, Message: validUTF8(related.Message),
			})
		}
	}
	return d, diagnostic
}

func severityOf(f finding.Finding) protocol.DiagnosticSeverity {
	switch {
	case f.Strict || f.Code == finding.TableScan:
		return protocol.DiagnosticSeverityInformation
	case f.Code == finding.Stale:
		return protocol.DiagnosticSeverityWarning
	}
	return protocol.DiagnosticSeverityError
}

// addOnce drops a repeat, since a package and its tests report on the same files.
func addOnce(file *protocol.PublishDiagnosticsParams, d protocol.Diagnostic) {
	same := func(e protocol.Diagnostic) bool {
		return e.Range == d.Range && e.Code == d.Code && e.Message == d.Message
	}
	if !slices.ContainsFunc(file.Diagnostics, same) {
		file.Diagnostics = append(file.Diagnostics, d)
	}
}

// validUTF8 is for text that quotes a Go string constant, which may hold any bytes.
func validUTF8(s string) string { return strings.ToValidUTF8(s, "\uFFFD") }
