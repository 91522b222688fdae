package server

import (
	"context"
	"errors"
	"go/types"
	"io"
	"log"
	"sync"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"

	"github.com/linqvet/linqvet/internal/app/server/rpc"
	"github.com/linqvet/linqvet/internal/app/server/workspace"
	"github.com/linqvet/linqvet/internal/base/plan"
	"github.com/linqvet/linqvet/translate"
)

const name = "linqls"

// ErrNoShutdown is the result of a session that ended without a shutdown request.
var ErrNoShutdown = errors.New("the editor left without a shutdown request")

type phase int

const (
	starting phase = iota
	running
	shutDown
)

type server struct {
	conn       *rpc.Conn
	log        *log.Logger
	extensions []translate.Extension
	files      *workspace.Files
	workspace  *workspace.Workspace
	editor     *editor

	lifetime     context.Context // ends at shutdown
	stop         context.CancelFunc
	phase        phase // only the reader uses it
	edited       chan struct{}
	saved        chan struct{}
	lateFindings chan struct{}

	plans    planCache
	reports  reportCache
	previews previewFolder

	mu        sync.Mutex
	documents map[string]*document // by path
	config    *config
}

// Serve speaks LSP until the editor says exit or closes in.
func Serve(ctx context.Context, in io.Reader, out, logs io.Writer, extensions ...translate.Extension) error {
	s := &server{
		log:          log.New(logs, name+": ", log.LstdFlags),
		extensions:   extensions,
		files:        workspace.NewFiles(),
		edited:       make(chan struct{}, 1),
		saved:        make(chan struct{}, 1),
		lateFindings: make(chan struct{}, 1),
		documents:    map[string]*document{},
	}
	s.lifetime, s.stop = context.WithCancel(ctx)
	s.conn = rpc.New(in, out, s.log)
	s.editor = &editor{conn: s.conn, log: s.log, lifetime: s.lifetime, warned: map[string]bool{}}
	s.workspace = workspace.New(s.lifetime, s.files, s.editor, func(in plan.Input) map[types.Object][]byte {
		return translate.Summarize(in, extensions...)
	})
	s.config = s.newConfig(defaultSettings)
	defer s.release()
	if err := s.conn.Run(ctx, s); err != nil {
		return err
	}
	if s.phase != shutDown {
		return ErrNoShutdown
	}
	return nil
}

// release frees what outlives the process. It does not wait for work in flight.
func (s *server) release() {
	s.stop()
	if err := s.previews.remove(); err != nil {
		s.log.Print(err)
	}
}

// Called implements rpc.Handler.
func (s *server) Called(method string, params []byte) (rpc.Work, error) {
	switch {
	case s.phase == starting && method == protocol.MethodInitialize:
		return serveRequest(params, s.initialize)
	case s.phase == starting:
		return nil, jsonrpc2.NewError(jsonrpc2.ServerNotInitialized, "initialize must come first")
	case s.phase == shutDown:
		return nil, jsonrpc2.NewError(jsonrpc2.InvalidRequest, "the server has shut down")
	}
	switch method {
	case protocol.MethodInitialize:
		return nil, jsonrpc2.NewError(jsonrpc2.InvalidRequest, "the server is already initialized")
	case protocol.MethodShutdown:
		s.phase = shutDown
		s.release()
		return nil, nil
	case protocol.MethodTextDocumentHover:
		return serveRequest(params, s.hover)
	case protocol.MethodTextDocumentCodeAction:
		return serveRequest(params, s.codeActions)
	case protocol.MethodTextDocumentCodeLens:
		return serveRequest(params, s.codeLenses)
	case protocol.MethodWorkspaceExecuteCommand:
		return serveRequest(params, s.executeCommand)
	}
	return nil, jsonrpc2.Errorf(jsonrpc2.MethodNotFound, "%s does not implement %s", name, method)
}

// Notified implements rpc.Handler.
func (s *server) Notified(method string, params []byte) error {
	if method == protocol.MethodExit {
		return rpc.ErrStop
	}
	if s.phase != running {
		return nil
	}
	switch method {
	case protocol.MethodInitialized:
		go s.editor.subscribe()
		s.pullSettings()
	case protocol.MethodTextDocumentDidOpen:
		return serveNotification(params, s.didOpen)
	case protocol.MethodTextDocumentDidChange:
		return s.didChange(params)
	case protocol.MethodTextDocumentDidClose:
		return serveNotification(params, s.didClose)
	case protocol.MethodTextDocumentDidSave:
		s.didSave()
	case protocol.MethodWorkspaceDidChangeWatchedFiles:
		s.refresh()
	case protocol.MethodWorkspaceDidChangeConfiguration:
		return serveNotification(params, s.didChangeConfiguration)
	}
	return nil
}

func serveRequest[P any](params []byte, f func(*P) (rpc.Work, error)) (rpc.Work, error) {
	p, err := rpc.Decode[P](params)
	if err != nil {
		return nil, err
	}
	return f(p)
}

func serveNotification[P any](params []byte, f func(*P) error) error {
	p, err := rpc.Decode[P](params)
	if err != nil {
		return err
	}
	return f(p)
}
