// Package rpc is an LSP connection on which a malformed message or a panic
// costs one request. (A jsonrpc2.Conn closes at the first bad frame.)
package rpc

import (
	"bufio"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"log"
	"runtime/debug"
	"sync"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"
)

// The errors that LSP adds to JSON-RPC.
var (
	ErrCancelled = jsonrpc2.NewError(jsonrpc2.Code(protocol.LSPErrorCodesRequestCancelled), "the request was cancelled")
	ErrModified  = jsonrpc2.NewError(jsonrpc2.Code(protocol.LSPErrorCodesContentModified), "the document has changed")
)

// ErrStop, returned by [Handler.Notified], ends [Conn.Run].
var ErrStop = errors.New("stop")

// A Handler sees messages one at a time, in the order they were sent.
type Handler interface {
	// Called accepts a request. The Work runs beside later messages.
	Called(method string, params []byte) (Work, error)
	Notified(method string, params []byte) error
}

// Work computes the result of a request.
type Work func(context.Context) (any, error)

// A Conn is one end of a connection.
type Conn struct {
	in  *bufio.Reader
	log *log.Logger

	writing sync.Mutex
	out     io.Writer

	mu       sync.Mutex
	lastID   int64
	outgoing map[jsonrpc2.ID]chan *jsonrpc2.Response
	incoming map[jsonrpc2.ID]context.CancelFunc
	replies  sync.WaitGroup
	closed   chan struct{}
}

// New returns a connection that logs the faults it cannot answer.
func New(in io.Reader, out io.Writer, logger *log.Logger) *Conn {
	return &Conn{
		in: bufio.NewReaderSize(in, 64<<10), out: out, log: logger,
		outgoing: map[jsonrpc2.ID]chan *jsonrpc2.Response{},
		incoming: map[jsonrpc2.ID]context.CancelFunc{},
		closed:   make(chan struct{}),
	}
}

// Run serves messages until the input ends or h stops it. By then every
// request has had its answer.
func (c *Conn) Run(ctx context.Context, h Handler) error {
	ctx, cancel := context.WithCancel(ctx)
	defer c.replies.Wait()
	defer close(c.closed)
	defer cancel()
	for {
		body, err := readFrame(c.in)
		switch {
		case errors.Is(err, errHeader):
			c.reply(jsonrpc2.ID{}, nil, jsonrpc2.NewError(jsonrpc2.ParseError, err.Error()))
		case errors.Is(err, io.EOF):
			return nil
		case err != nil:
			return fmt.Errorf("reading a message: %w", err)
		case !c.dispatch(ctx, h, body):
			return nil
		}
	}
}

func (c *Conn) dispatch(ctx context.Context, h Handler, body []byte) (more bool) {
	message, err := jsonrpc2.DecodeMessage(body)
	if err != nil {
		c.reject(body, err)
		return true
	}
	switch m := message.(type) {
	case *jsonrpc2.Call:
		c.serve(ctx, h, m)
	case *jsonrpc2.Response:
		c.deliver(m)
	case *jsonrpc2.Notification:
		err := c.Protect(m.Method(), func() error {
			if m.Method() == protocol.MethodCancelRequest {
				return c.cancel(m.Params())
			}
			return h.Notified(m.Method(), m.Params())
		})
		if errors.Is(err, ErrStop) {
			return false
		} else if err != nil {
			c.log.Printf("%s: %v", m.Method(), err)
		}
	}
	return true
}

// reject answers a message that is not JSON-RPC, under its id if it has one.
func (c *Conn) reject(body []byte, cause error) {
	code := jsonrpc2.InvalidRequest
	if !json.Valid(body) {
		code = jsonrpc2.ParseError
	}
	id, _ := idIn(body)
	c.reply(id, nil, jsonrpc2.Errorf(code, "malformed message: %v", cause))
}

func idIn(object []byte) (jsonrpc2.ID, error) {
	var p protocol.CancelParams
	if err := protocol.Unmarshal(object, &p); err != nil {
		return jsonrpc2.ID{}, err
	}
	switch id := p.ID.(type) {
	case protocol.Integer:
		return jsonrpc2.NewNumberID(int64(id)), nil
	case protocol.String:
		return jsonrpc2.NewStringID(string(id)), nil
	}
	return jsonrpc2.ID{}, errors.New("the id is missing")
}

func (c *Conn) serve(ctx context.Context, h Handler, call *jsonrpc2.Call) {
	var work Work
	err := c.Protect(call.Method(), func() (err error) {
		work, err = h.Called(call.Method(), call.Params())
		return err
	})
	if err != nil || work == nil {
		c.reply(call.ID(), nil, err)
		return
	}
	ctx, cancel := context.WithCancel(ctx)
	c.mu.Lock()
	c.incoming[call.ID()] = cancel
	c.mu.Unlock()
	c.replies.Add(1)
	answer := func(result any, err error) {
		defer c.replies.Done()
		c.mu.Lock()
		delete(c.incoming, call.ID())
		c.mu.Unlock()
		c.reply(call.ID(), result, err)
	}
	// A cancelled request is answered at once, whatever its work waits for.
	claim := context.AfterFunc(ctx, func() { answer(nil, ErrCancelled) })
	go func() {
		defer cancel()
		var result any
		err := c.Protect(call.Method(), func() (err error) {
			result, err = work(ctx)
			return err
		})
		if ctx.Err() != nil {
			err = ErrCancelled
		}
		if claim() {
			answer(result, err)
		}
	}()
}

func (c *Conn) cancel(params []byte) error {
	id, err := idIn(params)
	c.mu.Lock()
	defer c.mu.Unlock()
	if cancel := c.incoming[id]; cancel != nil {
		cancel()
	}
	return err
}

// Protect runs f, and turns its panic into an error after logging the stack.
func (c *Conn) Protect(task string, f func() error) (err error) {
	defer func() {
		if r := recover(); r != nil {
			c.log.Printf("panic in %s: %v\n%s", task, r, debug.Stack())
			err = jsonrpc2.Errorf(jsonrpc2.InternalError, "internal error in %s: %v", task, r)
		}
	}()
	return f()
}

func (c *Conn) reply(id jsonrpc2.ID, result any, err error) {
	var encoded []byte
	if err == nil {
		encoded, err = protocol.Marshal(result)
	}
	if _, coded := errors.AsType[*jsonrpc2.Error](err); err != nil && !coded {
		err = jsonrpc2.NewError(jsonrpc2.Code(protocol.LSPErrorCodesRequestFailed), err.Error())
	}
	if err := c.write(jsonrpc2.AppendResponse(nil, id, encoded, err)); err != nil {
		c.log.Printf("answering request %v: %v", id, err)
	}
}

func (c *Conn) write(body []byte) error {
	c.writing.Lock()
	defer c.writing.Unlock()
	_, err := c.out.Write(frame(body))
	return err
}

// Notify sends a notification.
func (c *Conn) Notify(method string, params any) error {
	encoded, err := encodeParams(params)
	if err != nil {
		return err
	}
	return c.write(jsonrpc2.AppendNotification(nil, method, encoded))
}

// Call sends a request and decodes its answer into result, unless that is nil.
func (c *Conn) Call(ctx context.Context, method string, params, result any) error {
	pending, err := c.Start(method, params)
	if err != nil {
		return err
	}
	return pending.Wait(ctx, result)
}

// A Pending is a request that has been sent.
type Pending struct {
	ID     int64
	conn   *Conn
	answer chan *jsonrpc2.Response
}

// Start sends a request.
func (c *Conn) Start(method string, params any) (*Pending, error) {
	encoded, err := encodeParams(params)
	if err != nil {
		return nil, err
	}
	c.mu.Lock()
	c.lastID++
	p := &Pending{ID: c.lastID, conn: c, answer: make(chan *jsonrpc2.Response, 1)}
	id := jsonrpc2.NewNumberID(p.ID)
	c.outgoing[id] = p.answer
	c.mu.Unlock()
	return p, c.write(jsonrpc2.AppendCall(nil, id, method, encoded))
}

// Wait decodes the answer into result, unless that is nil.
func (p *Pending) Wait(ctx context.Context, result any) error {
	var response *jsonrpc2.Response
	select {
	case response = <-p.answer:
	case <-ctx.Done():
		p.conn.forget(jsonrpc2.NewNumberID(p.ID))
		return ctx.Err()
	case <-p.conn.closed:
		select {
		case response = <-p.answer:
		default:
			return io.ErrClosedPipe
		}
	}
	if response.Err() != nil || result == nil || len(response.Result()) == 0 {
		return response.Err()
	}
	return protocol.Unmarshal(response.Result(), result)
}

func (c *Conn) deliver(r *jsonrpc2.Response) {
	if answer := c.forget(r.ID()); answer != nil {
		answer <- r
	} else if r.Err() != nil {
		c.log.Printf("the peer reports: %v", r.Err())
	}
}

func (c *Conn) forget(id jsonrpc2.ID) chan *jsonrpc2.Response {
	c.mu.Lock()
	defer c.mu.Unlock()
	answer := c.outgoing[id]
	delete(c.outgoing, id)
	return answer
}

func encodeParams(params any) ([]byte, error) {
	if params == nil {
		return nil, nil
	}
	return protocol.Marshal(params)
}

// Decode reads the parameters of a message.
func Decode[P any](params []byte) (*P, error) {
	p := new(P)
	err := protocol.Unmarshal(params, p)
	if err == nil {
		return p, nil
	}
	// A buffer may hold bytes that are not UTF-8, or half a surrogate pair.
	// A trip through encoding/json turns each into U+FFFD.
	var loose any
	if json.Unmarshal(params, &loose) == nil {
		if clean, _ := json.Marshal(loose); protocol.Unmarshal(clean, p) == nil {
			return p, nil
		}
	}
	return nil, jsonrpc2.Errorf(jsonrpc2.InvalidParams, "invalid parameters: %v", err)
}
