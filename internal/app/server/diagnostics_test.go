package server_test

import (
	"fmt"
	"net"
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"go.lsp.dev/protocol"
)

const ddl = `CREATE TABLE customers (id INTEGER PRIMARY KEY, name TEXT NOT NULL, city TEXT NOT NULL);
CREATE TABLE orders (id INTEGER PRIMARY KEY, customer_id INTEGER NOT NULL, total REAL NOT NULL);
`

// withDirective puts a directive on the schema struct.
func withDirective(directive string) string {
	shop := base[strings.Index(base, "-- shop.go --"):]
	return strings.Replace(shop, "type Shop", directive+"\ntype Shop", 1)
}

func queryFunction(condition string) string {
	return strings.Replace(query(condition), "func count", "//linq:query\nfunc count", 1)
}

func TestFindingsComeAndGo(t *testing.T) {
	e := start(t, setup{files: file("q.go", query("outer(c)")) +
		file("helpers.go", "package shop\n\nfunc outer(c Customer) bool { return c.Name != \"😀\" && Unknown(c) }\n")})
	e.open("q.go")
	d := e.wantFindings("q.go", "structural")[0]
	if got := e.textAt("q.go", d.Range); got != "outer(c)" || d.Severity != protocol.DiagnosticSeverityError {
		t.Errorf("severity %d on %q", d.Severity, got)
	}
	if len(d.RelatedInformation) == 0 {
		t.Fatal("no related information")
	}
	cause := d.RelatedInformation[len(d.RelatedInformation)-1].Location
	if got := e.textAt("helpers.go", cause.Range); cause.URI != e.id("helpers.go").URI || !strings.HasPrefix(got, "Unknown") {
		t.Errorf("the cause is %q in %s", got, cause.URI)
	}

	e.replace("q.go", "outer(c)", "true")
	e.wantFindings("q.go")
	e.replace("q.go", "true", "Unknown(c)")
	e.wantFindings("q.go", "structural")
	e.replace("q.go", "Count()", "Count() //linq:ignore structural for a test")
	e.wantFindings("q.go")
	e.replace("q.go", "Unknown(c)", "true")
	e.wantFindings("q.go", "directive")
	e.close("q.go")
	e.wantFindings("q.go")
}

func TestQuickFix(t *testing.T) {
	for name, capabilities := range map[string]string{"plain": "", "versioned": `"workspace": {"workspaceEdit": {"documentChanges": true}}`} {
		t.Run(name, func(t *testing.T) {
			e := start(t, setup{capabilities: capabilities})
			e.openWith("q.go", `package shop

import (
	"time"

	"github.com/linqvet/linqvet/linq"
)

type Event struct{ At time.Time }

func count(events linq.Query[Event], é time.Time) int {
	return events.Where(func(e Event) bool { return e.At == é }).Count()
}
`)
			d := e.wantFindings("q.go", "timeeq")[0]
			if actions := e.actions("q.go", protocol.Range{}); len(actions) > 0 {
				t.Errorf("actions away from the finding: %v", actions)
			}
			actions := e.actions("q.go", d.Range)
			if len(actions) != 1 {
				t.Fatalf("%d actions", len(actions))
			}
			edits := actions[0].Edit.Changes[e.id("q.go").URI]
			if capabilities != "" {
				change := actions[0].Edit.DocumentChanges[0].(*protocol.TextDocumentEdit)
				if *change.TextDocument.Version != 1 {
					t.Errorf("the edit is for version %d", *change.TextDocument.Version)
				}
				for _, edit := range change.Edits {
					edits = append(edits, *edit.(*protocol.TextEdit))
				}
			}
			fixed := e.document("q.go")
			for _, edit := range slices.Backward(edits) {
				var err error
				fixed, err = fixed.Replace(edit.Range, edit.NewText)
				e.must(err)
			}
			e.wantParts("the fixed file", string(fixed.Bytes), "return e.At.Equal(é) }")
			e.replace("q.go", e.content("q.go"), string(fixed.Bytes))
			e.wantFindings("q.go")
		})
	}
}

func TestRegenerate(t *testing.T) {
	e := start(t, setup{files: file("q.go", queryFunction("c.ID > 11")) +
		file("use.go", "package shop\n\nvar _ = NewSQLite // undefined until the file is generated\n")})
	e.open("q.go")
	d := e.wantFindings("q.go", "stale")[0]
	_, err := e.execute(e.actions("q.go", d.Range)[0].Command)
	e.must(err)
	e.wantFindings("q.go")
	build := exec.Command("go", "build", ".")
	build.Dir = e.root
	if out, err := build.CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}

	lenses := e.lenses("q.go")
	if len(lenses) != 2 || e.textAt("q.go", lenses[1].Range) != "count" {
		t.Fatalf("lenses: %+v", lenses)
	}
	regenerate := lenses[1].Command
	e.replace("q.go", "> 11", "> 22")
	e.wantFindings("q.go", "stale")
	_, err = e.execute(regenerate)
	e.must(err)
	e.wantFindings("q.go")
	generated := e.content("linq_gen.go")
	_, sql, _ := strings.Cut(e.hover("q.go", "count"), "```sql\n")
	sql, _, _ = strings.Cut(sql, "\n```")
	e.wantParts("linq_gen.go", generated, "> 22", sql)

	old := "c.ID > 22"
	for _, c := range []struct{ condition, reason string }{
		{"Unknown(c)", "structural"}, {"c.Missing", "Missing"}, {"c.ID > ", "syntax error"},
	} {
		e.replace("q.go", old, c.condition)
		old = c.condition
		if _, err := e.execute(regenerate); err == nil || !strings.Contains(err.Error(), c.reason) {
			t.Errorf("with %s, the error is %v", c.condition, err)
		}
		if e.content("linq_gen.go") != generated {
			t.Fatalf("with %s, the file was rewritten", c.condition)
		}
	}
}

func TestShowSQL(t *testing.T) {
	files := withDirective("//linq:dialect sqlite postgres mysql") + file("q.go", queryFunction("c.ID > 11"))
	show := func(e *editor) string {
		e.open("q.go")
		script, err := e.execute(e.lenses("q.go")[0].Command)
		e.must(err)
		e.wantParts("the script", script, "-- count: sqlite\nSELECT", "-- count: postgres\nSELECT", "-- count: mysql\nSELECT")
		return script
	}
	t.Run("as a message", func(t *testing.T) {
		e := start(t, setup{files: files, options: `"dialect": "mysql"`})
		e.wantMessage(show(e))
	})
	t.Run("as a document", func(t *testing.T) {
		var path string
		t.Cleanup(func() {
			if _, err := os.Stat(path); err == nil {
				t.Errorf("%s outlives the server", path)
			}
		})
		e := start(t, setup{files: files, capabilities: `"window": {"showDocument": {"support": true}}`})
		e.client.Answer(protocol.MethodWindowShowDocument, &protocol.ShowDocumentResult{Success: true})
		script := show(e)
		path = await(e, protocol.MethodWindowShowDocument, func(*protocol.ShowDocumentParams) bool { return true }).URI.FsPath()
		if shown, err := os.ReadFile(path); string(shown) != script {
			t.Errorf("%s holds %q: %v", path, shown, err)
		}
	})
}

func TestDDLChanges(t *testing.T) {
	e := start(t, setup{files: withDirective("//linq:ddl migrations/*.sql") + file("migrations/1_up.sql", ddl) + file("q.go", query(`c.City == "Oslo"`))})
	e.open("q.go", "shop.go")
	e.wantHover("q.go", "count", "**Plan**", "SCAN")
	e.wantFindings("q.go")
	e.configure(`{"linqls": {"scans": true}}`)
	e.wantFindings("q.go", "tablescan")

	e.write("migrations/2_up.sql", "CREATE INDEX by_city ON customers (city);\n")
	e.wantFindings("q.go")
	e.wantHover("q.go", "count", "by_city")

	e.open("migrations/1_up.sql")
	e.replace("migrations/1_up.sql", "total", "amount")
	e.wantFindings("shop.go", "schema")
	e.close("migrations/1_up.sql")
	e.wantFindings("shop.go")

	e.write("migrations/1_up.sql", strings.Replace(ddl, "total", "amount", 1))
	e.changedOnDisk("migrations/1_up.sql")
	e.wantFindings("shop.go", "schema")
}

func TestANewMigrationOfAPackageThatIsNotOpen(t *testing.T) {
	e := start(t, setup{options: `"scans": true`, files: withDirective("//linq:ddl migrations") + file("migrations/1_up.sql", ddl) +
		file("app/q.go", counter("app", `"example.com/shop"`, "shop.", `c.City == "Oslo"`))})
	e.open("app/q.go")
	e.wantFindings("app/q.go", "tablescan")
	e.write("migrations/2_up.sql", "CREATE INDEX by_city ON customers (city);\n")
	e.changedOnDisk("migrations/2_up.sql")
	e.wantFindings("app/q.go")
}

func TestASilentDatabaseHoldsUpOnlyItsOwnFindings(t *testing.T) {
	silent, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	e := start(t, setup{
		options: fmt.Sprintf(`"dsn": "postgres://user:secret@%s/shop?sslmode=disable"`, silent.Addr()),
		files:   withDirective("//linq:dialect postgres") + file("q.go", query("Unknown(c)")),
	})
	e.open("q.go", "shop.go")
	e.wantFindings("q.go", "structural")
	e.wantFindings("shop.go")
	e.must(silent.Close())
	e.wantParts("the finding", fmt.Sprint(e.wantFindings("shop.go", "ddl")[0].Message), "¬secret")
}

func TestStrictSetting(t *testing.T) {
	e := start(t, setup{files: file("q.go", query("known(c)")+"\nvar known = func(c Customer) bool { return c.ID > 1 }\n")})
	e.open("q.go")
	e.wantFindings("q.go")
	e.configure(`{"linqls": {"strict": true}}`)
	if d := e.wantFindings("q.go", "structural")[0]; d.Severity != protocol.DiagnosticSeverityInformation {
		t.Errorf("severity %d", d.Severity)
	}
}

func TestDSNSetting(t *testing.T) {
	e := start(t, setup{files: file("q.go", query(`c.City == "Oslo"`))})
	database := e.path("live.db")
	createDatabase(t, database, ddl+"CREATE INDEX live_city ON customers (city);")
	e.open("q.go")
	e.wantHover("q.go", "count", "SELECT", "¬Plan")
	e.configure(fmt.Sprintf(`{"linqls": {"dsn": %q}}`, database))
	e.wantHover("q.go", "count", "live_city")
}
