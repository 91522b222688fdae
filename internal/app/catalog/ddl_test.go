//go:build cgo

package catalog

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/linqvet/linqvet/internal/base/finding"
)

func notes(directives string) string {
	return directives + `
type Shop struct{ Notes linq.Table[Note] }

type Note struct {
	ID   int64
	Body string
}

func find(db Shop, body string) linq.Query[Note] {
	return db.Notes.Where(func(n Note) bool { return n.Body == body })
}
`
}

const notesDDL = "CREATE TABLE notes (id INTEGER PRIMARY KEY, body TEXT NOT NULL);\n"

func TestNorthwind(t *testing.T) {
	path := os.Getenv("LINQ_SAMPLES")
	if path == "" {
		t.Skip("LINQ_SAMPLES is not set")
	}
	path, err := filepath.Abs(filepath.Join(path, "northwind.sql"))
	if err != nil {
		t.Fatal(err)
	}
	p := compile(t, `//linq:names exact
//linq:ddl "`+path+`"
type Northwind struct {
	Customers linq.Table[Customer]
	Orders    linq.Table[Order]
}

type Customer struct {
	CustomerID string
	CompanyNmae string
	Region string
}

type Order struct {
	OrderID  int64
	ShipCity *string
}

func shippedTo(db Northwind, city string) linq.Query[Order] {
	return db.Orders.Where(func(o Order) bool { return o.ShipCity != nil && *o.ShipCity == city })
}
`)
	const index = `CREATE INDEX "Orders_ShipCity_idx" ON "Orders" ("ShipCity")`
	found := p.check(t, Config{Scans: true})
	p.expect(t, found,
		`CompanyNmae: table Customers in … has no column "CompanyNmae" for field CompanyNmae; did you mean "CompanyName"? [schema]`,
		"Region: column Customers.Region in … can be NULL, which field Region of type string cannot hold; use *string [nullcolumn]",
		"shippedTo: this query scans all of Orders to find rows by ShipCity; an index would serve it: "+index+" [tablescan]")

	mended := compile(t, "//linq:ddl \""+path+"\" index.sql\n"+p.fixed(t, found), "index.sql", index)
	mended.expect(t, mended.check(t, Config{Scans: true}))
}

func TestFixes(t *testing.T) {
	const schema = "CREATE TABLE \"Order Details\" (OrderID INT NOT NULL, city TEXT, region TEXT, zip TEXT NOT NULL, \"si`ze\" INT NOT NULL, due DATE, \"a,bcd\" INT, price REAL NOT NULL)"
	p := compile(t, ticks(`//linq:ddl s.sql
type Shop struct {
	OrderDetails linq.Table[Detail]
}

type Base struct {
	OrderID int ´json:"db:\"x\"" db:",key"´
}

type Detail struct {
	Base
	City, Zip, Region string // kept
	Size int
	Due time.Time
	Abcd *int
	Prize float64 ´json:"p"´
	Unheard int
}
`), "s.sql", schema)
	found := p.check(t, Config{})
	p.expect(t, found, `OrderDetails: there is no table "order_details" in s.sql; did you mean "Order Details"? [schema]`)

	p = compile(t, p.fixed(t, found), "s.sql", schema)
	found = p.check(t, Config{})
	want := ticks(`type Base struct {
	OrderID int ´json:"db:\"x\"" db:"OrderID,key"´
}

type Detail struct {
	Base
	City    *string
	Zip     string
	Region  *string // kept
	Size    int     "db:\"si´ze\""
	Due     *time.Time
	Abcd    *int
	Prize   float64 ´json:"p" db:"price"´
	Unheard int
}
`)
	got := p.fixed(t, found)
	if !strings.HasSuffix(got, want) {
		t.Errorf("got:\n%s\nwant:\n%s", got, want)
	}
	p = compile(t, got, "s.sql", schema)
	p.expect(t, p.check(t, Config{}), `Abcd: …did you mean "a,bcd"? [schema]`, "Unheard: …for field Unheard [schema]")
}

func TestMigrationFolders(t *testing.T) {
	const create, add, undo = "CREATE TABLE notes (id INTEGER PRIMARY KEY);\n", "ALTER TABLE notes ADD body TEXT NOT NULL DEFAULT '';\n", "DROP TABLE notes;\n"
	for tool, files := range map[string][]string{
		"goose":          {"m/9_a.sql", "-- +goose Up\n" + create + "-- +goose Down\n" + undo, "m/10_b.sql", "-- +goose Up\n" + add},
		"golang-migrate": {"m/9_a.up.sql", create, "m/9_a.down.sql", undo, "m/10_b.up.sql", add, "m/10_b.down.sql", undo},
		"dbmate":         {"m/20240101120000_a.sql", "-- migrate:up\n" + create + "-- migrate:down\n" + undo, "m/20240102120000_b.sql", "-- migrate:up\n" + add + "-- migrate:down\n"},
	} {
		for _, patterns := range []string{"m", "m/*.sql", "m m/*"} {
			t.Run(tool+" "+patterns, func(t *testing.T) {
				p := compile(t, notes("//linq:ddl "+patterns), files...)
				found, checked := newChecker(t, Config{}).Check(t.Context(), p.in, p.plan)
				p.expect(t, found)
				if !slices.Equal(checked, []finding.Code{finding.DDL, finding.Schema, finding.NullColumn}) {
					t.Errorf("checked %v", checked)
				}
			})
		}
	}
}

func TestSchemaThatCannotBeChecked(t *testing.T) {
	files := []string{"s.sql", notesDDL, "m/1.sql", "\nCREATE TABLE a (\n x serial,\n y int[] DEFAULT now()\n);", "m/2.sql", "'a\n\x1bb'", "view.sql", "CREATE VIEW notes AS SELECT * FROM gone"}
	for directives, want := range map[string][]string{
		"":                                  nil,
		"//linq:dialect postgres":           nil,
		"//linq:ddl s.sql m/*.sql":          {`m/*.sql: the DDL does not load: m/1.sql:4: near "(": syntax error [ddl]`},
		"//linq:ddl m/2.sql":                {`m/2.sql: the DDL does not load: m/2.sql:1: near "'a  b'": syntax error [ddl]`},
		"//linq:ddl s.sql migrations/*.sql": {"migrations/*.sql: migrations/*.sql matches no file; it is relative to this Go file [ddl]"},
		"//linq:dialect postgres mysql\n//linq:ddl m": {
			"m: DDL is loaded only for sqlite; to check this schema, apply it to a postgres or mysql database and set LINQVET_DSN to that database's DSN, or run linqgen pull on it [ddl]"},
	} {
		p := compile(t, notes(directives), files...)
		found, checked := newChecker(t, Config{Scans: true}).Check(t.Context(), p.in, p.plan)
		p.expect(t, found, want...)
		if len(checked) > 0 {
			t.Errorf("%s: checked %v", directives, checked)
		}
	}
	p := compile(t, notes("//linq:ddl view.sql"), files...)
	p.expect(t, p.check(t, Config{}), "Notes: view notes in view.sql cannot be read: no such table: main.gone [schema]")
}

func TestEditsAreSeen(t *testing.T) {
	p := compile(t, notes("//linq:ddl s.sql"), "s.sql", "")
	c := newChecker(t, Config{Scans: true})
	for i := range 2 * maxLoaded {
		p.write(t, "s.sql", fmt.Sprintf("CREATE TABLE notes (id INTEGER PRIMARY KEY, bod%c TEXT NOT NULL)", 'a'+i))
		var wg sync.WaitGroup
		for range 3 {
			wg.Go(func() {
				found, _ := c.Check(t.Context(), p.in, p.plan)
				p.expect(t, found, fmt.Sprintf(`Body: …did you mean "bod%c"? [schema]`, 'a'+i))
			})
		}
		wg.Wait()
	}
	if n := len(c.loaded.loads); n != maxLoaded {
		t.Errorf("%d schemas are loaded", n)
	}
	unsaved := func(string) ([]byte, error) { return []byte(notesDDL), nil }
	p.expect(t, p.check(t, Config{ReadFile: unsaved}))
}

func TestCancellationIsNotRemembered(t *testing.T) {
	p := compile(t, notes("//linq:ddl s.sql"), "s.sql", notesDDL)
	c := newChecker(t, Config{Scans: true})
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	found, _ := c.Check(cancelled, p.in, p.plan)
	p.expect(t, found)
	found, _ = c.Check(t.Context(), p.in, p.plan)
	p.expect(t, found, "find: … [tablescan]")
}

func TestExplain(t *testing.T) {
	for directives, want := range map[string]string{
		"":                       "",
		"//linq:ddl s.sql":       "SCAN …",
		"//linq:ddl s.sql i.sql": "SEARCH … USING COVERING INDEX i (body=?)",
		"//linq:dialect postgres\n//linq:ddl s.sql": "",
	} {
		p := compile(t, notes(directives), "s.sql", notesDDL, "i.sql", "CREATE INDEX i ON notes (body)")
		if got, err := p.explain(t, Config{}); err != nil || !matches(got, want) {
			t.Errorf("%s: got %q, %v, want %q", directives, got, err, want)
		}
	}
}

func TestSQLiteFile(t *testing.T) {
	p := compile(t, notes(""), "go.mod", "module shop", "text.db", "not a database, though long enough to have a header")
	p.expect(t, p.check(t, Config{DSN: "sqlite:none.db"}), "Shop: cannot read the live sqlite database: …none.db… [ddl]")
	if _, err := os.Stat(filepath.Join(p.dir, "none.db")); err == nil {
		t.Error("the check created a database")
	}
	p.expect(t, p.check(t, Config{DSN: "text.db"}), "Shop: cannot read the live sqlite database: …file is not a database [ddl]")
}

func TestPastedSpacesAreNamed(t *testing.T) {
	const cause = "a no-break space (U+00A0), which SQLite takes for part of a word; write a plain space"
	for schema, want := range map[string]string{
		"CREATE TABLE notes (id INTEGER PRIMARY KEY, body␣TEXT NOT NULL)":           `Body: …has no column "body" for field Body; the name "body\u00a0TEXT" has ` + cause + " [schema]",
		"CREATE TABLE notes (id INTEGER PRIMARY KEY,\n␣␣body TEXT NOT NULL)":        `Body: …; the name "\u00a0\u00a0body" has ` + cause + " [schema]",
		"CREATE TABLE notes␣(id INTEGER PRIMARY KEY, body TEXT NOT NULL)":           `Notes: …; the name "notes\u00a0" has ` + cause + " [schema]",
		"CREATE TABLE notes (id INTEGER PRIMARY KEY, body TEXT␣NOT NULL)":           `Body: column notes.body in s.sql has the type "TEXT\u00a0NOT", with ` + cause + " [schema]",
		"CREATE TABLE notes (id,\nbody␣TEXT);\nCREATE INDEX i ON notes (body)":      "s.sql: …s.sql:3: no such column: body; s.sql:2 has " + cause + " [ddl]",
		"CREATE TABLE notes (id DEFAULT '␣'); -- ␣\nCREATE INDEX i ON notes (body)": "s.sql: …s.sql:2: no such column: body [ddl]",
	} {
		p := compile(t, notes("//linq:ddl s.sql"), "s.sql", strings.ReplaceAll(schema, "␣", "\u00a0"))
		p.expect(t, p.check(t, Config{}), want)
	}
}
