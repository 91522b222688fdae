package server

import (
	"context"
	"fmt"
	"log"
	"sync"
	"sync/atomic"

	"go.lsp.dev/protocol"

	"github.com/linqvet/linqvet/internal/app/server/rpc"
)

// An editor is the other end of the connection.
type editor struct {
	abilities
	conn     *rpc.Conn
	log      *log.Logger
	lifetime context.Context
	tokens   atomic.Int64

	mu     sync.Mutex
	warned map[string]bool
}

func (e *editor) notify(method string, params any) {
	if e.lifetime.Err() != nil {
		return
	}
	if err := e.conn.Notify(method, params); err != nil {
		e.log.Printf("%s: %v", method, err)
	}
}

// call reports whether the editor agreed.
func (e *editor) call(method string, params, result any) bool {
	if e.lifetime.Err() != nil {
		return false
	}
	err := e.conn.Call(e.lifetime, method, params, result)
	if err != nil && e.lifetime.Err() == nil {
		e.log.Printf("%s: %v", method, err)
	}
	return err == nil
}

func (e *editor) show(kind protocol.MessageType, message string) {
	e.notify(protocol.MethodWindowShowMessage, &protocol.ShowMessageParams{Type: kind, Message: message})
}

// Warn shows a message, unless it was shown before.
func (e *editor) Warn(message string) {
	e.mu.Lock()
	repeated := e.warned[message]
	e.warned[message] = true
	e.mu.Unlock()
	if !repeated {
		e.show(protocol.MessageTypeWarning, message)
	}
}

// Loading shows progress until done is called. The load does not wait for the editor.
func (e *editor) Loading(dir string) (done func()) {
	if !e.progress {
		return func() {}
	}
	finished := make(chan struct{})
	go func() {
		token := protocol.String(fmt.Sprintf("%s-load-%d", name, e.tokens.Add(1)))
		if !e.call(protocol.MethodWindowWorkDoneProgressCreate, &protocol.WorkDoneProgressCreateParams{Token: token}, nil) {
			return
		}
		begin := &protocol.WorkDoneProgressBegin{Kind: "begin", Title: "Loading queries", Message: &dir}
		e.notify(protocol.MethodProgress, &protocol.ProgressParams{Token: token, Value: encode(begin)})
		<-finished
		e.notify(protocol.MethodProgress, &protocol.ProgressParams{Token: token, Value: encode(&protocol.WorkDoneProgressEnd{Kind: "end"})})
	}()
	return func() { close(finished) }
}

// subscribe asks to hear of changes on disk, which is quicker than the next poll.
func (e *editor) subscribe() {
	if !e.watchFiles {
		return
	}
	options := &protocol.DidChangeWatchedFilesRegistrationOptions{
		Watchers: []protocol.FileSystemWatcher{{GlobPattern: protocol.Pattern("**/*.{go,mod,sum,work,sql}")}},
	}
	e.call(protocol.MethodClientRegisterCapability, &protocol.RegistrationParams{Registrations: []protocol.Registration{
		{ID: name + "-files", Method: protocol.MethodWorkspaceDidChangeWatchedFiles, RegisterOptions: encode(options)},
	}}, nil)
}

// encode is for the server's own values, which always have a JSON form.
func encode(v any) protocol.LSPAny {
	encoded, _ := protocol.Marshal(v)
	return encoded
}
