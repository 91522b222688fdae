package server

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"go/token"
	"maps"
	"path/filepath"
	"time"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"github.com/linqvet/linqvet/internal/app/server/rpc"
	"github.com/linqvet/linqvet/internal/app/server/text"
	"github.com/linqvet/linqvet/internal/app/server/workspace"
)

// pollInterval bounds how long a change on disk goes unnoticed in an editor that reports none.
const pollInterval = time.Second

// A document is one version of an open file.
type document struct {
	uri     uri.URI
	path    string
	version int32
	text    *text.Document // nil if a change was lost, until the editor sends the whole text
}

// pathOf returns "" for a URI that is not a file's.
func pathOf(u uri.URI) string {
	parsed, err := uri.Parse(string(u))
	if err != nil || parsed.Scheme() != "file" {
		return ""
	}
	return filepath.Clean(parsed.FsPath())
}

func (s *server) document(path string) *document {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.documents[path]
}

func (s *server) openDocuments() map[string]*document {
	s.mu.Lock()
	defer s.mu.Unlock()
	return maps.Clone(s.documents)
}

func (s *server) store(d *document) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.documents[d.path] = d
	if d.text != nil {
		s.files.Set(d.path, d.text.Bytes)
	} else {
		s.files.Outdate()
	}
	s.scheduleDiagnostics()
}

func (s *server) didOpen(p *protocol.DidOpenTextDocumentParams) error {
	item := p.TextDocument
	if path := pathOf(item.URI); path != "" {
		content := text.New([]byte(item.Text), s.editor.encoding)
		s.store(&document{uri: item.URI, path: path, version: item.Version, text: content})
	}
	return nil
}

func (s *server) didChange(params []byte) error {
	p, err := rpc.Decode[protocol.DidChangeTextDocumentParams](params)
	if err != nil {
		var named struct{ TextDocument struct{ URI string } }
		_ = json.Unmarshal(params, &named) // fills what it can
		return s.forgetText(s.document(pathOf(uri.URI(named.TextDocument.URI))), err)
	}
	old := s.document(pathOf(p.TextDocument.URI))
	if old == nil {
		return nil
	}
	d := *old
	d.version = p.TextDocument.Version
	for _, change := range p.ContentChanges {
		switch change := change.(type) {
		case *protocol.TextDocumentContentChangeWholeDocument:
			d.text = text.New([]byte(change.Text), s.editor.encoding)
		case *protocol.TextDocumentContentChangePartial:
			if d.text == nil {
				continue
			}
			if d.text, err = d.text.Replace(change.Range, change.Text); err != nil {
				return s.forgetText(&d, err)
			}
		}
	}
	s.store(&d)
	return nil
}

// forgetText stops answering for a document whose text is no longer known.
func (s *server) forgetText(d *document, cause error) error {
	if d != nil {
		s.store(&document{uri: d.uri, path: d.path, version: d.version})
		s.editor.Warn(fmt.Sprintf("A change to %s could not be applied (%v). Close the file and open it again.", d.path, cause))
	}
	return cause
}

func (s *server) didClose(p *protocol.DidCloseTextDocumentParams) error {
	path := pathOf(p.TextDocument.URI)
	s.mu.Lock()
	defer s.mu.Unlock()
	delete(s.documents, path)
	s.files.Unset(path)
	s.scheduleDiagnostics()
	return nil
}

// didSave also asks again what no file tells of: the module cache and a live database.
func (s *server) didSave() {
	s.workspace.Retry()
	s.files.Refresh()
	s.files.Outdate()
	s.scheduleDiagnostics()
	if s.currentConfig().GenerateOnSave {
		signal(s.saved)
	}
}

func (s *server) refresh() {
	s.files.Refresh()
	s.scheduleDiagnostics()
}

func (s *server) pollForever() {
	ticker := time.NewTicker(pollInterval)
	defer ticker.Stop()
	for {
		select {
		case <-s.lifetime.Done():
			return
		case <-ticker.C:
			if len(s.openDocuments()) > 0 {
				_ = s.conn.Protect("polling", func() error { // a panic is logged
					s.refresh()
					return nil
				})
			}
		}
	}
}

// A request is about one version of a document.
type request struct {
	*document
	pkg        *workspace.Package
	config     *config
	generation workspace.Generation
}

// answerFor returns work that answers for the document as it is now, or not at
// all. The answer is null for a file that is not open or can have no query.
func (s *server) answerFor(u uri.URI, answer func(context.Context, request) (any, error)) rpc.Work {
	d := s.document(pathOf(u))
	if d == nil || d.text == nil {
		return nil
	}
	return func(ctx context.Context) (any, error) {
		for ctx.Err() == nil {
			r := request{document: d, generation: s.files.Generation(), config: s.currentConfig()}
			var result any
			var err error
			r.pkg = s.packageOf(ctx, d.path, r.config)
			inPackage := r.pkg != nil && r.pkg.File(d.path) != nil
			if inPackage && s.document(d.path) == d {
				result, err = answer(ctx, r)
			}
			switch {
			case s.document(d.path) != d:
				return nil, rpc.ErrModified
			case s.files.Generation() == r.generation:
				return result, err
			}
		}
		return nil, ctx.Err()
	}
}

// packageOf warns of a project that does not load, rather than fail every request.
func (s *server) packageOf(ctx context.Context, path string, c *config) *workspace.Package {
	pkg, err := s.workspace.Package(ctx, path, c.BuildTags)
	if err != nil && !errors.Is(err, context.Canceled) {
		s.editor.Warn(err.Error())
	}
	return pkg
}

// A locator turns positions into locations in the files as they are now.
type locator struct {
	server *server
	fset   *token.FileSet
	closed map[string]*document
}

func (s *server) locator(fset *token.FileSet) locator {
	return locator{server: s, fset: fset, closed: map[string]*document{}}
}

// locate goes by offsets, which //line directives do not move. It returns a
// nil document for a position that is in no file.
func (l locator) locate(pos, end token.Pos) (*document, protocol.Range) {
	file := l.fset.File(pos)
	if file == nil {
		return nil, protocol.Range{}
	}
	path := file.Name()
	d := l.server.document(path)
	if d == nil {
		d = l.closed[path]
	}
	if d == nil {
		content, err := l.server.files.Read(path)
		if err != nil {
			return nil, protocol.Range{}
		}
		d = &document{uri: uri.File(path), path: path, text: text.New(content, l.server.editor.encoding)}
		l.closed[path] = d
	}
	if d.text == nil {
		return nil, protocol.Range{}
	}
	return d, d.text.Range(file.Offset(pos), file.Offset(max(pos, end)))
}
