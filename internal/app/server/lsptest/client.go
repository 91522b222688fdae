// Package lsptest is a small editor that drives a language server's process,
// for the protocol tests and the benchmark.
package lsptest

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"log"
	"os/exec"
	"slices"
	"sync"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"github.com/linqvet/linqvet/internal/app/server/rpc"
)

// A Client is the editor's end of a running server.
type Client struct {
	*rpc.Conn
	Stdin io.WriteCloser // for messages that rpc would never write

	cmd   *exec.Cmd
	ended chan struct{}

	mu       sync.Mutex
	answers  map[string]any
	received []Message
	arrived  chan struct{} // closed and replaced with each message
	logs     bytes.Buffer
}

// A Message is a request or notification from the server.
type Message struct {
	Method string
	Params []byte
}

// Start runs cmd as a server.
func Start(cmd *exec.Cmd) (*Client, error) {
	c := &Client{cmd: cmd, ended: make(chan struct{}), answers: map[string]any{}, arrived: make(chan struct{})}
	cmd.Stderr = logWriter{c}
	stdout, err := cmd.StdoutPipe()
	if err != nil {
		return nil, err
	}
	if c.Stdin, err = cmd.StdinPipe(); err != nil {
		return nil, err
	}
	if err := cmd.Start(); err != nil {
		return nil, err
	}
	logger := log.New(logWriter{c}, "client: ", 0)
	c.Conn = rpc.New(stdout, c.Stdin, logger)
	go func() {
		defer close(c.ended)
		if err := c.Run(context.Background(), handler{c}); err != nil {
			logger.Print(err)
		}
		_ = cmd.Wait() // ExitCode tells
	}()
	return c, nil
}

// PID returns the id of the server's process.
func (c *Client) PID() int { return c.cmd.Process.Pid }

// ExitCode waits for the server to end, and kills it if ctx ends first.
func (c *Client) ExitCode(ctx context.Context) int {
	select {
	case <-c.ended:
	case <-ctx.Done():
		_ = c.cmd.Process.Kill()
		<-c.ended
	}
	return c.cmd.ProcessState.ExitCode()
}

// Initialize does the handshake.
func (c *Client) Initialize(ctx context.Context, root, capabilities, options string) (*protocol.InitializeResult, error) {
	params := fmt.Sprintf(`{"processId": null, "rootUri": %q, "capabilities": %s, "initializationOptions": %s}`, uri.File(root), capabilities, options)
	result := new(protocol.InitializeResult)
	if err := c.Call(ctx, protocol.MethodInitialize, protocol.LSPAny(params), result); err != nil {
		return nil, err
	}
	return result, c.Notify(protocol.MethodInitialized, struct{}{})
}

// Quit asks for a shutdown and an exit, and waits for both.
func (c *Client) Quit(ctx context.Context) error {
	err := c.Call(ctx, protocol.MethodShutdown, nil, nil)
	if err == nil {
		err = c.Notify(protocol.MethodExit, nil)
	}
	if code := c.ExitCode(ctx); err == nil && code != 0 {
		err = fmt.Errorf("the server exited with status %d", code)
	}
	return err
}

// Open sends version 1 of a file.
func (c *Client) Open(path, content string) error {
	return c.Notify(protocol.MethodTextDocumentDidOpen, &protocol.DidOpenTextDocumentParams{
		TextDocument: protocol.TextDocumentItem{URI: uri.File(path), LanguageID: "go", Version: 1, Text: content},
	})
}

// Change replaces a range of a file.
func (c *Client) Change(path string, version int32, r protocol.Range, replacement string) error {
	p := &protocol.DidChangeTextDocumentParams{ContentChanges: []protocol.TextDocumentContentChangeEvent{
		&protocol.TextDocumentContentChangePartial{Range: r, Text: replacement},
	}}
	p.TextDocument.URI = uri.File(path)
	p.TextDocument.Version = version
	return c.Notify(protocol.MethodTextDocumentDidChange, p)
}

// HoverParams returns the parameters of a hover request.
func HoverParams(path string, at protocol.Position) *protocol.HoverParams {
	p := new(protocol.HoverParams)
	p.TextDocument.URI = uri.File(path)
	p.Position = at
	return p
}

// Hover returns the text of a hover and its range, or "" if there is none.
func (c *Client) Hover(ctx context.Context, path string, at protocol.Position) (string, *protocol.Range, error) {
	var result *protocol.Hover
	if err := c.Call(ctx, protocol.MethodTextDocumentHover, HoverParams(path, at), &result); err != nil || result == nil {
		return "", nil, err
	}
	content, ok := result.Contents.(*protocol.MarkupContent)
	if !ok {
		return "", nil, fmt.Errorf("the hover is a %T", result.Contents)
	}
	return content.Value, result.Range, nil
}

// Answer sets the result for the server's requests of a method. The default is null.
func (c *Client) Answer(method string, result any) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.answers[method] = result
}

// Await waits until the messages so far satisfy done.
func (c *Client) Await(ctx context.Context, done func([]Message) bool) error {
	for {
		c.mu.Lock()
		received := slices.Clip(c.received)
		arrived := c.arrived
		c.mu.Unlock()
		if done(received) {
			return nil
		}
		select {
		case <-arrived:
		case <-c.ended:
			return io.ErrClosedPipe
		case <-ctx.Done():
			return ctx.Err()
		}
	}
}

// Logs returns the server's standard error, and the errors it sent with no id.
func (c *Client) Logs() string {
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.logs.String()
}

type handler struct{ *Client }

func (h handler) Notified(method string, params []byte) error {
	h.mu.Lock()
	defer h.mu.Unlock()
	h.received = append(h.received, Message{method, bytes.Clone(params)})
	close(h.arrived)
	h.arrived = make(chan struct{})
	return nil
}

func (h handler) Called(method string, params []byte) (rpc.Work, error) {
	return func(context.Context) (any, error) {
		h.mu.Lock()
		defer h.mu.Unlock()
		return h.answers[method], nil
	}, h.Notified(method, params)
}

type logWriter struct{ *Client }

func (w logWriter) Write(p []byte) (int, error) {
	w.mu.Lock()
	defer w.mu.Unlock()
	return w.logs.Write(p)
}
