package server_test

import (
	"fmt"
	"go/ast"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"

	"github.com/linqvet/linqvet/internal/app/server/rpc"
	"github.com/linqvet/linqvet/translate"
	"github.com/linqvet/linqvet/translate/tree"
)

// faulty misbehaves on request. It prints, panics where the compiler contains
// nothing while the folder has a file named panic, and holds a function named
// slow until the folder has a file named go.
func faulty() translate.Extension {
	exists := func(name string) bool {
		_, err := os.Stat(filepath.Join(os.Getenv(faultyVariable), name))
		return err == nil
	}
	return translate.Extension{Parser: func(next translate.Parser) translate.Parser {
		fmt.Println("noise on standard output")
		if exists("panic") {
			panic("as asked")
		}
		return translate.ParserFunc(func(s translate.Source) *tree.Def {
			if fn, ok := s.Decl.(*ast.FuncDecl); ok && fn.Name.Name == "slow" {
				fmt.Println("held")
				for !exists("go") {
					time.Sleep(5 * time.Millisecond)
				}
			}
			return next.Parse(s)
		})
	}}
}

func TestAPanicCostsOneRequest(t *testing.T) {
	e := start(t, setup{files: file("q.go", query("Unknown(c)")) + file("panic", ""), faulty: true})
	e.open("q.go")
	e.wantCode(e.startHover("q.go", "count").Wait(e.ctx, nil), jsonrpc2.InternalError)
	e.wantMessage("internal error in diagnostics: as asked")
	e.must(os.Remove(e.path("panic")))
	e.wantHover("q.go", "count", "structural")
	e.replace("q.go", "Count()", "Count() + 1")
	e.wantFindings("q.go", "structural")
	e.wantParts("the log", e.client.Logs(), "panic in textDocument/hover", "noise")
}

const slow = "\nfunc slow(db Shop) bool { return db.Orders.Where(func(o Order) bool { return o.ID > limit }).Any() }\n"

func TestARequestInFlight(t *testing.T) {
	e := start(t, setup{files: file("q.go", query("c.ID > 11")+slow) + file("limit.go", "package shop\n\nconst limit = 22\n"), faulty: true})
	e.open("q.go", "limit.go")

	cancelled := e.startHover("q.go", "slow")
	e.awaitLog("held")
	e.must(e.client.Notify(protocol.MethodCancelRequest, &protocol.CancelParams{ID: protocol.Integer(cancelled.ID)}))
	e.wantCode(cancelled.Wait(e.ctx, nil), rpc.ErrCancelled.Code)

	overtaken := e.startHover("q.go", "slow")
	e.replace("q.go", "> 11", "> 12")
	redone := e.startHover("q.go", "slow")
	e.wantHover("q.go", "count", "> 12") // does not wait for the others
	e.replace("limit.go", "22", "33")
	e.wantHover("q.go", "count", "> 12")

	e.write("go", "")
	e.wantCode(overtaken.Wait(e.ctx, nil), rpc.ErrModified.Code)
	var result protocol.Hover
	e.must(redone.Wait(e.ctx, &result))
	e.wantParts("the hover", result.Contents.(*protocol.MarkupContent).Value, "> 33")
}

func (e *editor) awaitLog(part string) {
	e.Helper()
	for !strings.Contains(e.client.Logs(), part) {
		e.must(e.ctx.Err())
		time.Sleep(5 * time.Millisecond)
	}
}
