//go:build cgo

package catalog

import (
	"strings"
	"testing"

	"github.com/linqvet/linqvet/internal/base/catalogfile"
	"github.com/linqvet/linqvet/internal/test/testdb"
)

func TestACatalogFindsWhatItsDatabaseDoes(t *testing.T) {
	testdb.Each(t, func(t *testing.T, db *testdb.DB) {
		liveShop(t, db)
		db.Script(t, `CREATE TABLE lots (n int NOT NULL, k int NOT NULL, twice int GENERATED ALWAYS AS (n * 2) STORED, UNIQUE (k, n));
CREATE VIEW totals AS SELECT count(*) AS n FROM orders;
`)
		source := ticks("//linq:dialect " + string(db.Engine) + `
type Shop struct {
	Customers linq.Table[Customer]
	Orders    linq.Table[Order]
	Lots      linq.Table[Lot]
	Pairs     linq.Table[Pair] ´db:"lots"´
	Doubled   linq.Table[Doubled] ´db:"lots"´
	Totals    linq.Table[Total]
}

type Customer struct {
	ID     int64 ´db:"id,key,auto"´
	Emial  string
	City   int
	Region string
}

type Order struct {
	ID    int64 ´db:"id,key,auto"´
	Total float64
}

type Lot struct {
	N int ´db:"n,key"´
	K int
}

type Pair struct {
	N, K int ´db:",key"´
}

type Doubled struct {
	N, K  int
	Twice *int
}

type Total struct{ N int }

func byKey(db Shop, id int64) *Order { return db.Orders.Where(func(o Order) bool { return o.ID == id }).First() }

func large(db Shop) []Order { return db.Orders.Where(func(o Order) bool { return o.Total > 9 }).Slice() }

func add(db Shop, o Order) Order { return db.Orders.Insert(o) }

func byNoKey(db Shop, l Lot) Lot { return db.Lots.Upsert(l) }

func byBoth(db Shop, p Pair) Pair { return db.Pairs.Upsert(p) }

func insertsTwice(db Shop, d Doubled) Doubled { return db.Doubled.Insert(d) }

func setsTwice(db Shop) int { return db.Doubled.Update(func(d *Doubled) { d.K = 1; d.Twice = nil }) }

func setsN(db Shop) int { return db.Doubled.Update(func(d *Doubled) { d.N = 1 }) }

func clears(db Shop) int { return db.Totals.Delete() }
`)
		p := compile(t, source)
		p = compile(t, source, catalogfile.Name, p.pull(t, db.DSN))
		for dsn, name := range map[string]string{"": "the " + string(db.Engine) + " catalog", db.DSN: "the live " + string(db.Engine) + " database"} {
			p.expect(t, p.check(t, Config{DSN: dsn, Scans: true}),
				`Emial: table customers in `+name+` has no column "emial" for field Emial; did you mean "email"? [schema]`,
				"City: column customers.city in "+name+" is …, which does not scan into field City of type int; use string [schema]",
				"Region: … use *string [nullcolumn]",
				"large: this query scans all of orders to find rows by total; … [tablescan]",
				"add: this insert gives no value to column orders.customer_id, … [schema]",
				"byNoKey: this Upsert finds its row by n, and lots in "+name+" has no unique index on just that; … [schema]",
				"insertsTwice: this statement gives a value to column lots.twice, … [schema]",
				"setsTwice: this statement gives a value to column lots.twice, … [schema]",
				"clears: totals in "+name+" is a view that takes no such write [schema]")
		}
	})
}

func TestDrift(t *testing.T) {
	const outOfDate = "Shop: the catalog is out of date: in the live postgres database "
	source := notes("//linq:dialect postgres")
	for change, want := range map[string][]string{
		"ALTER TABLE notes ADD unused int; CREATE INDEX ON notes (body); ALTER TABLE notes ALTER body SET DEFAULT 'b'": nil,

		"ALTER TABLE notes ALTER body TYPE varchar(9)":                    {outOfDate + "column notes.body is character varying(9), not text; run linqgen pull [catalog]"},
		`ALTER TABLE notes ALTER body TYPE text COLLATE "POSIX"`:          {outOfDate + "column notes.body has the collation POSIX, not C; … [catalog]"},
		"ALTER TABLE notes ALTER body DROP DEFAULT, ADD PRIMARY KEY (id)": {outOfDate + "column notes.body has no default (and 1 more); … [catalog]"},
		"ALTER TABLE notes DROP body":                                     {`Body: table notes in the live postgres database has no column "body" for field Body [schema]`},
	} {
		db := testdb.New(t, testdb.Postgres)
		db.Script(t, `CREATE TABLE notes (id bigint NOT NULL, body text COLLATE "C" NOT NULL DEFAULT 'a')`)
		p := compile(t, source, catalogfile.Name, compile(t, source).pull(t, db.DSN))
		db.Script(t, change)
		p.expect(t, p.check(t, Config{DSN: db.DSN}), want...)
	}
}

func TestWhatTheDatabaseHasAndTheCatalogLacks(t *testing.T) {
	db := testdb.New(t, testdb.SQLite)
	db.Script(t, "CREATE TABLE notes (id INTEGER PRIMARY KEY);\n")
	catalog := compile(t, notes("")).pull(t, db.DSN)
	db.Script(t, "ALTER TABLE notes ADD body TEXT NOT NULL DEFAULT '';\nCREATE TABLE tags (id INTEGER PRIMARY KEY, body TEXT NOT NULL);\n")
	p := compile(t, strings.Replace(notes(""), "{ Notes ", "{ Notes, Tags ", 1), catalogfile.Name, catalog)
	p.expect(t, p.check(t, Config{DSN: db.DSN}),
		"Shop: the catalog is out of date: in the live sqlite database column notes.body is new; run linqgen pull [catalog]",
		`Tags: the sqlite catalog has no table "tags"; run linqgen pull [catalog]`)
}

const events = `
type Log struct{ Events linq.Table[Event] }

type Event struct {
	ID int64
	At time.Time
}

func count(db Log) int { return db.Events.Count() }

func before(db Log, t time.Time) int { return db.Events.Where(func(e Event) bool { return e.At.Before(t) }).Count() }

func after(db Log, t time.Time) int { return db.Events.Where(func(e Event) bool { return e.At.After(t) }).Count() }
`

func TestAdviceToPull(t *testing.T) {
	const advice = "before: column events.at in … is not the plain one that this query's SQL assumes, so the result may be wrong; run linqgen pull [catalog]"
	t.Run("from a default", func(t *testing.T) {
		const source = "//linq:ddl s.sql" + events
		const schema = "CREATE TABLE events (id INTEGER PRIMARY KEY, at DATETIME NOT NULL DEFAULT (unixepoch()))"
		p := compile(t, source, "s.sql", schema)
		p.expect(t, p.check(t, Config{}), advice)
		p = compile(t, source, "s.sql", schema, catalogfile.Name, p.pull(t, ""))
		p.expect(t, p.check(t, Config{}))
	})
	t.Run("from rows", func(t *testing.T) {
		db := testdb.New(t, testdb.SQLite)
		config := Config{DSN: db.DSN}
		db.Script(t, "CREATE TABLE events (id INTEGER PRIMARY KEY, at DATETIME NOT NULL);\nINSERT INTO events VALUES (1, '2024-03-02 10:30:00+00:00');\n")
		p := compile(t, events)
		p.expect(t, p.check(t, config))
		pulled := compile(t, events, catalogfile.Name, p.pull(t, db.DSN))
		db.Script(t, "UPDATE events SET at = unixepoch(at)")
		p.expect(t, p.check(t, config), advice)
		p.expect(t, pulled.check(t, config), "Log: the catalog is out of date: … column events.at holds values in the forms [time-unix]; run linqgen pull [catalog]")
	})
}

// DDL cannot tell that a column of integers holds times, but the catalog beside it can.
func TestSampledFormsCountBesideTheDDL(t *testing.T) {
	const source = "//linq:ddl s.sql" + events
	const schema = "CREATE TABLE events (id INTEGER PRIMARY KEY, at INTEGER NOT NULL);\n"
	db := testdb.New(t, testdb.SQLite)
	db.Script(t, schema+"INSERT INTO events VALUES (1, 1709375400);\n")
	p := compile(t, source, "s.sql", schema)
	p.expect(t, p.check(t, Config{}), "At: column events.at in s.sql is INTEGER, which does not scan into field At of type time.Time; …unix… [schema]")
	p = compile(t, source, "s.sql", schema, catalogfile.Name, p.pull(t, db.DSN))
	p.expect(t, p.check(t, Config{}))
}
