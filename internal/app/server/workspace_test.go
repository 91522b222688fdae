package server_test

import (
	"os"
	"os/exec"
	"strings"
	"testing"

	"go.lsp.dev/protocol"
)

func rule(threshold string) string {
	return "package rules\n\nfunc Big(id int64) bool { return id > " + threshold + " }\n"
}

func ruleUser(importPath string) string {
	return file("q.go", counter("shop", `"`+importPath+`"`, "", "rules.Big(c.ID)"))
}

func TestUnsavedAndNewFiles(t *testing.T) {
	e := start(t, setup{})
	e.openWith("q.go", query("c.ID > 11"))
	e.wantHover("q.go", "count", "> 11")
	e.replace("q.go", "c.ID > 11", "big(c)")
	e.openWith("helper.go", "package shop\n\nfunc big(c Customer) bool { return c.ID > 22 }\n")
	e.wantHover("q.go", "count", "> 22")

	e.openWith("new/folder/q.go", counter("folder", `"example.com/shop"`, "shop.", "c.ID > 33"))
	e.wantHover("new/folder/q.go", "count", "> 33")
}

func TestSeveralChangesInOneMessage(t *testing.T) {
	e := start(t, setup{files: file("q.go", query("c.ID > 11"))})
	e.open("q.go")
	whole := query("c.ID > 22")
	at := e.position("q.go", "11")
	p := &protocol.DidChangeTextDocumentParams{ContentChanges: []protocol.TextDocumentContentChangeEvent{
		&protocol.TextDocumentContentChangeWholeDocument{Text: whole},
		&protocol.TextDocumentContentChangePartial{Range: protocol.Range{Start: at, End: at}, Text: "7"},
		&protocol.TextDocumentContentChangePartial{Range: protocol.Range{Start: at, End: at}, Text: "8"},
	}}
	p.TextDocument.URI = e.id("q.go").URI
	p.TextDocument.Version = 2
	e.must(e.client.Notify(protocol.MethodTextDocumentDidChange, p))
	e.wantHover("q.go", "count", "> 8722")
}

func TestHelperInAnotherOpenPackage(t *testing.T) {
	e := start(t, setup{files: ruleUser("example.com/shop/rules") +
		file("rules/rules.go", "package rules\n\nimport \"example.com/shop/deep\"\n\nfunc Big(id int64) bool { return deep.Over(id) }\n") +
		file("deep/deep.go", "package deep\n\nvar Hook func(int64) bool\n\nfunc Over(id int64) bool { return id > 11 }\n")})
	e.open("q.go", "deep/deep.go")
	e.wantHover("q.go", "count", "> 11")
	e.replace("deep/deep.go", "11", "22")
	e.wantHover("q.go", "count", "> 22")
	e.replace("deep/deep.go", "id > 22", "Hook(id)")
	e.wantFindings("q.go", "structural")
	e.close("deep/deep.go") // unsaved
	e.wantFindings("q.go")
	e.wantHover("q.go", "count", "> 11")
}

func TestABranchSwitchThatTheEditorDoesNotReport(t *testing.T) {
	e := start(t, setup{files: ruleUser("example.com/shop/rules") + file("rules/old.go", "package rules\n\nvar Big func(int64) bool\n")})
	e.open("q.go")
	e.wantFindings("q.go", "structural")
	e.must(os.RemoveAll(e.path("rules")))
	e.write("rules/new.go", rule("22"))
	e.write("shop.go", strings.Replace(e.content("shop.go"), "Customers linq.Table[Customer]", "Customers linq.Table[Customer] `db:\"clients\"`", 1))
	e.wantFindings("q.go")
	e.changedOnDisk("shop.go") // in case the poll fell between the writes
	e.wantHover("q.go", "count", "> 22", "clients")
}

func TestGoModChanges(t *testing.T) {
	library := func(dir, threshold string) string {
		return file(dir+"/go.mod", "module example.com/rules\ngo 1.26.0\n") + file(dir+"/rules.go", rule(threshold))
	}
	e := start(t, setup{files: ruleUser("example.com/rules") + library("one", "11") + library("two", "22")})
	e.open("q.go")
	e.wantHover("q.go", "count", "¬SELECT")
	original := e.content("go.mod")
	for dir, want := range map[string]string{"one": "> 11", "two": "> 22"} {
		e.write("go.mod", original+"require example.com/rules v0.0.0\nreplace example.com/rules => ./"+dir+"\n")
		e.changedOnDisk("go.mod")
		e.wantHover("q.go", "count", want)
	}

	mended := e.content("go.mod")
	e.write("go.mod", mended+"require (\n")
	e.changedOnDisk("go.mod")
	e.wantNoHover("q.go", "count")
	e.wantMessage("go.mod:")
	e.write("go.mod", mended)
	e.changedOnDisk("go.mod")
	e.wantHover("q.go", "count", "SELECT")
}

func TestGoWorkAndNestedModules(t *testing.T) {
	e := start(t, setup{files: ruleUser("example.com/rules") +
		file("go.work", "go 1.26.0\nuse (\n.\n./rules\n./app\n)\n") +
		file("rules/go.mod", "module example.com/rules\ngo 1.26.0\n") + file("rules/rules.go", rule("11")) +
		file("app/go.mod", "module example.com/app\ngo 1.26.0\n") +
		file("app/q.go", counter("app", `"example.com/shop"; "example.com/rules"`, "shop.", "rules.Big(c.ID)")) +
		file("nested/go.mod", "module nested\n$REQUIRE\nrequire example.com/shop v0.0.0\nreplace example.com/shop => ../\nrequire example.com/rules v0.0.0\nreplace example.com/rules => ./own\n") +
		file("nested/own/go.mod", "module example.com/rules\ngo 1.26.0\n") + file("nested/own/rules.go", rule("33")) +
		file("nested/q.go", counter("nested", `"example.com/shop"; "example.com/rules"`, "shop.", "rules.Big(c.ID)"))})
	e.open("q.go", "app/q.go", "nested/q.go", "rules/rules.go")
	e.wantHover("q.go", "count", "> 11")
	e.replace("rules/rules.go", "11", "22")
	e.wantHover("q.go", "count", "> 22")
	e.wantHover("app/q.go", "count", "> 22")
	e.wantHover("nested/q.go", "count", "> 33")
}

func TestVendor(t *testing.T) {
	e := start(t, setup{files: file("q.go", query("c.ID > 11"))})
	vendor := exec.Command("go", "mod", "vendor")
	vendor.Dir = e.root
	if out, err := vendor.CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	e.write("vendor/github.com/linqvet/linqvet/linq/extra.go", "package linq\n\nconst Vendored = 22\n")
	e.openWith("q.go", counter("shop", `"github.com/linqvet/linqvet/linq"`, "", "c.ID > linq.Vendored"))
	e.wantHover("q.go", "count", "> 22")
}

func TestAModuleThatIsNotDownloaded(t *testing.T) {
	e := start(t, setup{files: ruleUser("example.com/absent/rules") +
		file("go.mod", "module example.com/shop\n$REQUIRE\nrequire example.com/absent v1.2.3\n") +
		file("other.go", strings.Replace(query("c.ID > 11"), "count", "other", 1))})
	e.open("other.go")
	e.wantHover("other.go", "other", "> 11")
	e.wantMessage("example.com/absent is not downloaded")
}

func TestTestFiles(t *testing.T) {
	e := start(t, setup{files: file("export_test.go", "package shop\n\nfunc Big(c Customer) bool { return c.ID > 11 }\n") +
		file("in_test.go", query("Big(c)")) +
		file("seed/seed.go", "package seed\n\nimport \"example.com/shop\"\n\nfunc Named(c shop.Customer) bool { return c.Name != \"\" }\n") +
		file("out_test.go", counter("shop_test", `"example.com/shop"; "example.com/shop/seed"`, "shop.", "shop.Big(c) && seed.Named(c)")) +
		file("q.go", strings.Replace(query("Unknown(c)"), "count", "other", 1))})
	e.open("in_test.go", "out_test.go", "q.go")
	e.wantHover("in_test.go", "count", "> 11")
	e.wantHover("out_test.go", "count", "> 11", "name <>")
	e.wantFindings("q.go", "structural") // once, though two packages have the file
}

func TestBuildTags(t *testing.T) {
	variant := func(name, constraint, limit string) string {
		return file(name, "//go:build "+constraint+"\n\npackage shop\n\nconst limit = "+limit+"\n\nfunc isOver(c Customer) bool { return c.ID > limit }\n")
	}
	other := func(name string) string { return strings.Replace(query("c.ID > limit"), "count", name, 1) }
	e := start(t, setup{files: file("q.go", query("isOver(c)")) + file("shared.go", other("shared")) +
		variant("free.go", "!pro && !plan9", "11") + variant("pro.go", "pro", "22") + variant("nine.go", "plan9", "33") +
		file("tagged.go", "//go:build pro\n\n"+other("tagged")) + file("port_plan9.go", other("port")) +
		file("script.go", "//go:build ignore\n\n"+counter("main", `"example.com/shop"`, "shop.", "c.ID > 44"))})
	e.open("q.go", "shared.go", "tagged.go", "port_plan9.go", "script.go")
	e.wantHover("shared.go", "shared", "> ?", "int64(limit)") // one generated method serves every build
	e.wantHover("q.go", "count", "> 11")
	e.wantHover("tagged.go", "tagged", "> 22")
	e.wantHover("port_plan9.go", "port(", "> 33")
	e.wantHover("script.go", "count", "> 44")
	e.configure(`{"linqls": {"buildTags": ["pro"]}}`)
	e.wantHover("q.go", "count", "> 22")
}

func TestPositions(t *testing.T) {
	const source = "package shop\n\n//line other.go:90\nfunc count(db Shop) int {\n" +
		"\treturn db.Customers.Where(func(c Customer) bool { return c.Name != \"é😀\" && c.ID > 11 && c.City != `a\nb` }).Count()\n}\n"
	for _, c := range []struct {
		name, capabilities, newline string
		column                      uint32
	}{
		{"UTF-16", "", "\n", 77},
		{"UTF-16 and CRLF", `"general": {"positionEncodings": ["utf-32", "utf-16"]}`, "\r\n", 77},
		{"UTF-8", `"general": {"positionEncodings": ["utf-16", "utf-8"]}`, "\n", 80},
	} {
		t.Run(c.name, func(t *testing.T) {
			e := start(t, setup{capabilities: c.capabilities})
			e.openWith("ü 1.go", strings.ReplaceAll(source, "\n", c.newline))
			got, where, err := e.client.Hover(e.ctx, e.path("ü 1.go"), protocol.Position{Line: 4, Character: c.column + 5})
			e.must(err)
			want := protocol.Range{Start: protocol.Position{Line: 4, Character: c.column}, End: protocol.Position{Line: 4, Character: c.column + 9}}
			if where == nil || *where != want {
				t.Errorf("the range is %v, want %v, of:\n%s", where, want, got)
			}

			_, where, err = e.client.Hover(e.ctx, e.path("ü 1.go"), e.position("ü 1.go", "c.City ‸!="))
			e.must(err)
			if end := (protocol.Position{Line: 5, Character: 2}); where == nil || where.End != end {
				t.Errorf("the range is %v, and should reach the closing quote at %v", where, end)
			}

			e.replace("ü 1.go", "c.ID > 11", "Unknown(c)")
			if at := e.wantFindings("ü 1.go", "structural")[0].Range.Start; at != want.Start {
				t.Errorf("the finding is at %v, want %v", at, want.Start)
			}
		})
	}
}

func TestFilesThatAreNotOurs(t *testing.T) {
	e := start(t, setup{files: file("plain/plain.go", "package plain\n\nfunc F() {}\n")})
	e.open("plain/plain.go", "go.mod")
	e.openWith("../outside.go", "package outside\n\nfunc F() {}\n")
	e.openWith("empty.go", "")
	e.must(e.client.Notify(protocol.MethodTextDocumentDidOpen, protocol.LSPAny(`{"textDocument": {"uri": "untitled:1", "languageId": "go", "version": 1, "text": ""}}`)))
	e.wantNoHover("plain/plain.go", "F(")
	e.wantNoHover("../outside.go", "F(")
	e.wantNoHover("go.mod", "module")
	e.wantNoHover("empty.go", "")
	e.wantNoHover("shop.go", "Shop") // not open
	e.wantFindings("plain/plain.go")
}
