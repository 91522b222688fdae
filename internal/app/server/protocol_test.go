package server_test

import (
	"errors"
	"fmt"
	"io"
	"os/exec"
	"strings"
	"testing"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"

	"github.com/linqvet/linqvet/internal/app/server/lsptest"
	"github.com/linqvet/linqvet/internal/app/server/rpc"
)

func (e *editor) wantCode(err error, want jsonrpc2.Code) {
	e.Helper()
	if coded, ok := errors.AsType[*jsonrpc2.Error](err); !ok || coded.Code != want {
		e.Errorf("got %v, want error %d", err, want)
	}
}

func (e *editor) call(method, params string) error {
	return e.client.Call(e.ctx, method, protocol.LSPAny(params), nil)
}

func (e *editor) sendRaw(bytes string) {
	e.Helper()
	_, err := io.WriteString(e.client.Stdin, bytes)
	e.must(err)
}

func framed(body string) string { return fmt.Sprintf("Content-Length: %d\r\n\r\n%s", len(body), body) }

func (e *editor) startHover(name, marked string) *rpc.Pending {
	e.Helper()
	pending, err := e.client.Start(protocol.MethodTextDocumentHover, lsptest.HoverParams(e.path(name), e.position(name, marked)))
	e.must(err)
	return pending
}

func TestLifecycle(t *testing.T) {
	t.Parallel()
	e := launch(t, setup{files: file("q.go", query("true"))})
	e.wantCode(e.call(protocol.MethodTextDocumentHover, "{}"), jsonrpc2.ServerNotInitialized)
	e.open("q.go") // dropped
	e.wantCode(e.call(protocol.MethodInitialize, `{"capabilities": 7}`), jsonrpc2.InvalidParams)
	result, err := e.client.Initialize(e.ctx, e.root, "{}", "null")
	e.must(err)
	if result.ServerInfo.Name != "linqls" {
		t.Errorf("the server is %q", result.ServerInfo.Name)
	}
	e.wantNoHover("q.go", "count")
	e.wantCode(e.call(protocol.MethodInitialize, "{}"), jsonrpc2.InvalidRequest)
	e.wantCode(e.call("$/unknown", "{}"), jsonrpc2.MethodNotFound)
	e.must(e.client.Call(e.ctx, protocol.MethodShutdown, nil, nil))
	e.wantCode(e.call(protocol.MethodTextDocumentHover, "{}"), jsonrpc2.InvalidRequest)
	e.must(e.client.Notify(protocol.MethodExit, nil))
	if code := e.client.ExitCode(e.ctx); code != 0 {
		t.Errorf("exit status %d", code)
	}
}

func TestLeavingWithoutShutdownIsStatus1(t *testing.T) {
	t.Parallel()
	for name, leave := range map[string]func(*editor) error{
		"exit":         func(e *editor) error { return e.client.Notify(protocol.MethodExit, nil) },
		"end of input": func(e *editor) error { return e.client.Stdin.Close() },
	} {
		e := launch(t, setup{})
		_, err := e.client.Initialize(e.ctx, e.root, "{}", "null")
		e.must(err)
		e.open("shop.go")
		e.must(leave(e))
		if code := e.client.ExitCode(e.ctx); code != 1 {
			t.Errorf("%s: exit status %d", name, code)
		}
	}
}

func TestAMalformedMessageCostsOnlyItself(t *testing.T) {
	e := start(t, setup{files: file("q.go", query("c.ID > 11"))})
	e.open("q.go")
	for _, raw := range []string{
		framed(`{"jsonrpc": "2.0", "id": 900, "method":`),
		framed(``),
		framed(`[]`),
		framed(`"text"`),
		framed(`{"jsonrpc": "2.0", "id": 901, "method": 5}`),
		framed(`{"jsonrpc": "2.0", "id": {}, "method": "shutdown"}`),
		"Content-Length: many\r\n\r\n{}",
		"Content-Length: 99999999999\r\n\r\n{}",
		"Content-Type: text\r\n\r\n{}",
	} {
		before := strings.Count(e.client.Logs(), "the peer reports")
		e.sendRaw(raw)
		e.wantHover("q.go", "count", "> 11")
		if strings.Count(e.client.Logs(), "the peer reports") != before+1 {
			t.Errorf("%q did not get one error", raw)
		}
	}
	e.wantCode(e.call(protocol.MethodTextDocumentHover, `{"position": "here"}`), jsonrpc2.InvalidParams)
	e.wantCode(e.call(protocol.MethodWorkspaceExecuteCommand, `{"command": "linqls.generate"}`), jsonrpc2.InvalidParams)
	e.wantCode(e.call(protocol.MethodWorkspaceExecuteCommand, `{"command": "other", "arguments": [{}]}`), jsonrpc2.InvalidParams)
	e.must(e.client.Notify(protocol.MethodTextDocumentDidOpen, protocol.LSPAny(`[1]`)))
	e.must(e.client.Notify(protocol.MethodCancelRequest, protocol.LSPAny(`{}`)))
	e.wantHover("q.go", "count", "> 11")
}

func TestABufferThatIsNotUTF8(t *testing.T) {
	e := start(t, setup{})
	e.buffers["q.go"] = "// ? ?\n" + query(`c.Name == "\xff" && c.ID > 11`)
	e.versions["q.go"] = 1
	text := strings.Replace(fmt.Sprintf("%q", e.buffers["q.go"]), "? ?", "\xe9 \\ud83d", 1)
	e.sendRaw(framed(fmt.Sprintf(`{"jsonrpc": "2.0", "method": "textDocument/didOpen", "params": {"textDocument": {"uri": %q, "version": 1, "text": %s}}}`, e.id("q.go").URI, text)))
	if e.hover("q.go", "count") == "" {
		t.Error("no hover")
	}
}

func TestALostChangeStopsAnswersUntilTheTextIsKnown(t *testing.T) {
	e := start(t, setup{files: file("q.go", query("c.ID > 11"))})
	for _, changes := range []string{
		`7`,
		`[{"range": {"start": {"line": 3, "character": 0}, "end": {"line": 1, "character": 0}}, "text": ""}]`,
		`[{"range": "everything", "text": ""}]`,
	} {
		e.open("q.go")
		e.wantHover("q.go", "count", "> 11")
		params := fmt.Sprintf(`{"textDocument": {"uri": %q, "version": 2}, "contentChanges": %s}`, e.id("q.go").URI, changes)
		e.must(e.client.Notify(protocol.MethodTextDocumentDidChange, protocol.LSPAny(params)))
		e.wantNoHover("q.go", "count")
		e.wantMessage("could not be applied")
	}
}

func TestABurstOfEditsNeverGivesAnOldAnswer(t *testing.T) {
	e := start(t, setup{files: file("q.go", query("c.ID > 1000"))})
	e.open("q.go")
	var hovers []*rpc.Pending
	const edits = 200
	for i := range edits {
		e.replace("q.go", fmt.Sprint(1000+i), fmt.Sprint(1001+i))
		hovers = append(hovers, e.startHover("q.go", "count"))
	}
	for i, pending := range hovers {
		var result protocol.Hover
		if err := pending.Wait(e.ctx, &result); err == nil {
			e.wantParts("the hover", result.Contents.(*protocol.MarkupContent).Value, fmt.Sprint("> ", 1001+i))
		} else if !errors.Is(err, rpc.ErrModified) || i == edits-1 {
			t.Errorf("hover %d: %v", i, err)
		}
	}
}

func TestProgressWatchersAndPulledSettings(t *testing.T) {
	e := start(t, setup{files: file("q.go", query("true")), capabilities: `"window": {"workDoneProgress": true},
		"workspace": {"configuration": true, "didChangeWatchedFiles": {"dynamicRegistration": true}}`})
	e.open("q.go")
	token := await(e, protocol.MethodWindowWorkDoneProgressCreate, func(*protocol.WorkDoneProgressCreateParams) bool { return true }).Token
	for _, kind := range []string{`"begin"`, `"end"`} {
		await(e, protocol.MethodProgress, func(p *protocol.ProgressParams) bool {
			return p.Token == token && strings.Contains(string(p.Value), kind)
		})
	}
	await(e, protocol.MethodClientRegisterCapability, func(p *protocol.RegistrationParams) bool {
		return p.Registrations[0].Method == protocol.MethodWorkspaceDidChangeWatchedFiles
	})
	e.client.Answer(protocol.MethodWorkspaceConfiguration, protocol.LSPAny(`[{"dialect": "pulled"}]`))
	e.configure("null")
	e.wantMessage(`no dialect "pulled"`)
}

func TestCommandLine(t *testing.T) {
	t.Parallel()
	for _, c := range []struct {
		arg, want string
		status    int
	}{
		{"-version", "linqls ", 0},
		{"-h", "buildTags", 0},
		{"-port", "-port", 2},
		{"./...", `unexpected argument "./..."`, 2},
	} {
		cmd := exec.Command(binary, c.arg)
		out, err := cmd.CombinedOutput()
		if cmd.ProcessState.ExitCode() != c.status || !strings.Contains(string(out), c.want) {
			t.Errorf("%s: %v\n%s", c.arg, err, out)
		}
	}
}
