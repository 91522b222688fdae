package server_test

import (
	"fmt"
	"os"
	"slices"
	"testing"

	"go.lsp.dev/protocol"
)

func (e *editor) save(name string) {
	e.Helper()
	e.write(name, e.content(name))
	e.must(e.client.Notify(protocol.MethodTextDocumentDidSave, &protocol.DidSaveTextDocumentParams{TextDocument: e.id(name)}))
}

func TestSavingRegenerates(t *testing.T) {
	e := start(t, setup{files: file("q.go", queryFunction("c.ID > 11"))})
	e.open("q.go")
	e.save("q.go")
	stale := e.wantFindings("q.go", "stale")[0]
	if _, err := os.Stat(e.path("linq_gen.go")); err == nil {
		t.Fatal("a package that had no generated file has got one")
	}
	_, err := e.execute(e.actions("q.go", stale.Range)[0].Command)
	e.must(err)

	e.replace("q.go", "> 11", "> 22")
	e.wantFindings("q.go", "stale")
	e.save("q.go")
	e.wantFindings("q.go")
	e.wantParts("linq_gen.go", e.content("linq_gen.go"), "> 22")

	e.configure(`{"generateOnSave": false}`)
	e.replace("q.go", "> 22", "> 33")
	e.save("q.go")
	e.wantFindings("q.go", "stale")
	e.wantParts("linq_gen.go", e.content("linq_gen.go"), "> 22")
}

func TestExtractQueryFunction(t *testing.T) {
	e := start(t, setup{})
	e.openWith("q.go", `package shop

var db Shop

func handle(é string) int {
	return db.Customers.Where(func(c Customer) bool { return c.City == é }).Count()
}
`)
	finding := e.wantFindings("q.go", "nodatabase")[0]
	for _, kind := range []protocol.CodeActionKind{"quickfix", "refactor", "refactor.extract", ""} {
		var actions []protocol.CodeAction
		params := &protocol.CodeActionParams{TextDocument: e.id("q.go"), Range: finding.Range}
		params.Context.Only = []protocol.CodeActionKind{kind}
		e.must(e.client.Call(e.ctx, protocol.MethodTextDocumentCodeAction, params, &actions))
		if len(actions) != 1 || actions[0].Title != "Extract query function" {
			t.Fatalf("the actions of kind %q: %+v", kind, actions)
		}
	}
	fixed := e.document("q.go")
	for _, edit := range slices.Backward(e.actions("q.go", finding.Range)[0].Edit.Changes[e.id("q.go").URI]) {
		var err error
		fixed, err = fixed.Replace(edit.Range, edit.NewText)
		e.must(err)
	}
	e.wantParts("the file", string(fixed.Bytes), "return countCustomers(db, é)", "//linq:query\nfunc countCustomers(db Shop, é string) int {")
	e.replace("q.go", e.content("q.go"), string(fixed.Bytes))
	e.wantParts("the next step", fmt.Sprint(e.wantFindings("q.go", "nodatabase", "stale")[0].Message), "call its generated method")
}
