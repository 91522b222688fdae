package server_test

import (
	"context"
	"fmt"
	"io/fs"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"
	"golang.org/x/tools/txtar"

	"github.com/linqvet/linqvet/internal/app/catalog"
	"github.com/linqvet/linqvet/internal/app/server/lsptest"
	"github.com/linqvet/linqvet/internal/app/server/text"
	"github.com/linqvet/linqvet/tools/linqls"
)

// faultyVariable turns the test binary into a linqls with the faulty
// extension, and names the folder that steers it.
const faultyVariable = "LINQLS_TEST_FAULTY"

var binary, repository string

func TestMain(m *testing.M) {
	if os.Getenv(faultyVariable) != "" {
		linqls.Main(faulty())
	}
	dir, err := os.MkdirTemp("", "linqls-test-")
	if err == nil {
		repository, err = filepath.Abs("../../..")
	}
	if err != nil {
		log.Fatal(err)
	}
	defer func() { _ = os.RemoveAll(dir) }()
	binary = filepath.Join(dir, "linqls")
	if out, err := exec.Command("go", "build", "-ldflags=-w", "-o", dir, "../../../cmd/linqls", "../../../cmd/linqvet").CombinedOutput(); err != nil {
		log.Fatalf("%v\n%s", err, out)
	}
	m.Run()
}

// base is under every scenario, unless that has files of the same names.
const base = `
-- go.mod --
module example.com/shop
$REQUIRE
-- shop.go --
package shop

import "github.com/linqvet/linqvet/linq"

type Shop struct {
	Customers linq.Table[Customer]
	Orders    linq.Table[Order]
}

type Customer struct {
	ID   int64 ` + "`db:\"id,key,auto\"`" + `
	Name string
	City string
}

type Order struct {
	ID         int64 ` + "`db:\"id,key,auto\"`" + `
	CustomerID int64
	Total      float64
}

var Unknown func(Customer) bool
`

// An editor drives the real binary over stdio. Files are named relative to its root.
type editor struct {
	testing.TB
	client   *lsptest.Client
	ctx      context.Context
	root     string
	encoding protocol.PositionEncodingKind
	buffers  map[string]string
	versions map[string]int32
}

type setup struct {
	files        string // a txtar archive
	capabilities string
	options      string
	faulty       bool
}

// launch starts a server that is not yet initialized.
func launch(t testing.TB, s setup) *editor {
	t.Helper()
	ctx, cancel := context.WithTimeout(context.Background(), 90*time.Second)
	t.Cleanup(cancel)
	e := &editor{
		TB: t, ctx: ctx, root: filepath.Join(t.TempDir(), "my shöp 世界"),
		encoding: protocol.PositionEncodingKindUTF16, buffers: map[string]string{}, versions: map[string]int32{},
	}
	for _, f := range txtar.Parse([]byte(base + s.files)).Files {
		e.write(f.Name, string(f.Data))
	}
	cmd := exec.CommandContext(ctx, binary)
	cmd.Env = append(os.Environ(), catalog.DSNVariable+"=", "GOWORK=", "GOPROXY=off")
	if s.faulty {
		self, err := os.Executable()
		e.must(err)
		cmd.Path = self
		cmd.Env = append(cmd.Env, faultyVariable+"="+e.root)
	}
	var err error
	e.client, err = lsptest.Start(cmd)
	e.must(err)
	return e
}

func start(t *testing.T, s setup) *editor {
	t.Helper()
	t.Parallel()
	return initialized(t, s)
}

func initialized(t testing.TB, s setup) *editor {
	t.Helper()
	e := launch(t, s)
	orEmpty := func(object string) string { return "{" + object + "}" }
	result, err := e.client.Initialize(e.ctx, e.root, orEmpty(s.capabilities), orEmpty(s.options))
	e.must(err)
	e.encoding = result.Capabilities.PositionEncoding
	t.Cleanup(func() {
		if err := e.client.Quit(e.ctx); err != nil {
			t.Error(err)
		}
		if logs := e.client.Logs(); t.Failed() || !s.faulty && strings.Contains(logs, "panic") {
			t.Errorf("logs:\n%s", logs)
		}
	})
	return e
}

func (e *editor) must(err error) {
	e.Helper()
	if err != nil {
		e.Fatal(err)
	}
}

func (e *editor) path(name string) string { return filepath.Join(e.root, name) }

func (e *editor) id(name string) protocol.TextDocumentIdentifier {
	return protocol.TextDocumentIdentifier{URI: uri.File(e.path(name))}
}

func (e *editor) write(name, content string) {
	e.Helper()
	require := fmt.Sprintf("go 1.26.0\nrequire github.com/linqvet/linqvet v0.0.0\nreplace github.com/linqvet/linqvet => %q", repository)
	e.must(os.MkdirAll(filepath.Dir(e.path(name)), fs.ModePerm))
	e.must(os.WriteFile(e.path(name), []byte(strings.ReplaceAll(content, "$REQUIRE", require)), 0o644))
}

// content returns the buffer, or else the file.
func (e *editor) content(name string) string {
	e.Helper()
	if buffer, ok := e.buffers[name]; ok {
		return buffer
	}
	content, err := os.ReadFile(e.path(name))
	e.must(err)
	return string(content)
}

func (e *editor) document(name string) *text.Document {
	return text.New([]byte(e.content(name)), e.encoding)
}

func (e *editor) open(names ...string) {
	e.Helper()
	for _, name := range names {
		e.openWith(name, e.content(name))
	}
}

func (e *editor) openWith(name, content string) {
	e.Helper()
	e.buffers[name] = content
	e.versions[name] = 1
	e.must(e.client.Open(e.path(name), content))
}

func (e *editor) close(name string) {
	e.Helper()
	delete(e.buffers, name)
	delete(e.versions, name)
	e.must(e.client.Notify(protocol.MethodTextDocumentDidClose, &protocol.DidCloseTextDocumentParams{TextDocument: e.id(name)}))
}

// offset finds marked, in which ‸ stands for the place; without one it is the start.
func (e *editor) offset(name, marked string) int {
	e.Helper()
	i := strings.Index(e.content(name), strings.Replace(marked, "‸", "", 1))
	if i < 0 {
		e.Fatalf("%s has no %q", name, marked)
	}
	return i + max(0, strings.Index(marked, "‸"))
}

func (e *editor) position(name, marked string) protocol.Position {
	e.Helper()
	return e.document(name).Position(e.offset(name, marked))
}

func (e *editor) textAt(name string, r protocol.Range) string {
	d := e.document(name)
	return string(d.Bytes[d.Offset(r.Start):d.Offset(r.End)])
}

// replace sends an incremental change.
func (e *editor) replace(name, old, replacement string) {
	e.Helper()
	from := e.offset(name, old)
	where := e.document(name).Range(from, from+len(old))
	e.buffers[name] = strings.Replace(e.buffers[name], old, replacement, 1)
	e.versions[name]++
	e.must(e.client.Change(e.path(name), e.versions[name], where, replacement))
}

// changedOnDisk does what an editor that watches files does.
func (e *editor) changedOnDisk(name string) {
	e.Helper()
	e.must(e.client.Notify(protocol.MethodWorkspaceDidChangeWatchedFiles, &protocol.DidChangeWatchedFilesParams{
		Changes: []protocol.FileEvent{{URI: e.id(name).URI, Type: protocol.FileChangeTypeChanged}},
	}))
}

func (e *editor) configure(settings string) {
	e.Helper()
	e.must(e.client.Notify(protocol.MethodWorkspaceDidChangeConfiguration, protocol.LSPAny(`{"settings": `+settings+`}`)))
}

func (e *editor) hover(name, marked string) string {
	e.Helper()
	got, _, err := e.client.Hover(e.ctx, e.path(name), e.position(name, marked))
	e.must(err)
	return got
}

// wantHover checks a hover for parts. One that starts with ¬ must be absent.
func (e *editor) wantHover(name, marked string, parts ...string) {
	e.Helper()
	e.wantParts("the hover on "+marked, e.hover(name, marked), parts...)
}

func (e *editor) wantParts(what, got string, parts ...string) {
	e.Helper()
	for _, part := range parts {
		if part, absent := strings.CutPrefix(part, "¬"); strings.Contains(got, part) == absent {
			e.Errorf("%s: presence of %q is %t in:\n%s", what, part, absent, got)
		}
	}
}

func (e *editor) wantNoHover(name, marked string) {
	e.Helper()
	if got := e.hover(name, marked); got != "" {
		e.Errorf("the hover on %s is:\n%s", marked, got)
	}
}

// await returns the first message of a method that satisfies ok.
func await[P any](e *editor, method string, ok func(*P) bool) (found *P) {
	e.Helper()
	err := e.client.Await(e.ctx, func(received []lsptest.Message) bool {
		return slices.ContainsFunc(received, func(m lsptest.Message) bool {
			found = new(P)
			return m.Method == method && protocol.Unmarshal(m.Params, found) == nil && ok(found)
		})
	})
	if err != nil {
		e.Fatalf("waiting for %s: %v", method, err)
	}
	return found
}

func (e *editor) wantMessage(part string) string {
	e.Helper()
	hasPart := func(p *protocol.ShowMessageParams) bool { return strings.Contains(p.Message, part) }
	return await(e, protocol.MethodWindowShowMessage, hasPart).Message
}

// wantFindings waits until the current version of a file has just these codes.
func (e *editor) wantFindings(name string, codes ...string) []protocol.Diagnostic {
	e.Helper()
	var latest protocol.PublishDiagnosticsParams
	err := e.client.Await(e.ctx, func(received []lsptest.Message) bool {
		for _, m := range slices.Backward(received) {
			var p protocol.PublishDiagnosticsParams
			if m.Method == protocol.MethodTextDocumentPublishDiagnostics && protocol.Unmarshal(m.Params, &p) == nil && p.URI == e.id(name).URI {
				latest = p
				version, _ := p.Version.Get()
				return version == e.versions[name] && slices.EqualFunc(p.Diagnostics, codes, func(d protocol.Diagnostic, code string) bool {
					return d.Code == protocol.String(code)
				})
			}
		}
		return false
	})
	if err != nil {
		e.Fatalf("waiting for %v in %s: %v; the last were %+v", codes, name, err, latest)
	}
	return latest.Diagnostics
}

func (e *editor) actions(name string, where protocol.Range) (actions []protocol.CodeAction) {
	e.Helper()
	params := &protocol.CodeActionParams{TextDocument: e.id(name), Range: where}
	e.must(e.client.Call(e.ctx, protocol.MethodTextDocumentCodeAction, params, &actions))
	return actions
}

func (e *editor) lenses(name string) (lenses []protocol.CodeLens) {
	e.Helper()
	e.must(e.client.Call(e.ctx, protocol.MethodTextDocumentCodeLens, &protocol.CodeLensParams{TextDocument: e.id(name)}, &lenses))
	return lenses
}

func (e *editor) execute(c protocol.Command) (result string, err error) {
	params := &protocol.ExecuteCommandParams{Command: c.Command, Arguments: c.Arguments}
	err = e.client.Call(e.ctx, protocol.MethodWorkspaceExecuteCommand, params, &result)
	return result, err
}

// counter is a file with one query, the function count.
func counter(pkg, imports, qualifier, condition string) string {
	return fmt.Sprintf(`package %s

import (%s)

func count(db %sShop) int {
	return db.Customers.Where(func(c %[3]sCustomer) bool { return %s }).Count()
}
`, pkg, imports, qualifier, condition)
}

func query(condition string) string { return counter("shop", "", "", condition) }

func file(name, content string) string { return "-- " + name + " --\n" + content }
