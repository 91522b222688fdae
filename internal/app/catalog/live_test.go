//go:build cgo

package catalog

import (
	"slices"
	"strings"
	"testing"

	"github.com/linqvet/linqvet/internal/base/finding"
	"github.com/linqvet/linqvet/internal/test/testdb"
	"github.com/linqvet/linqvet/translate/tree"
)

// liveShop makes the tables of the tests below, and returns their declarations.
func liveShop(t *testing.T, db *testdb.DB) string {
	key := map[testdb.Engine]string{testdb.SQLite: "integer", testdb.Postgres: "serial", testdb.MySQL: "int AUTO_INCREMENT"}[db.Engine]
	when := map[testdb.Engine]string{testdb.SQLite: "timestamp", testdb.Postgres: "timestamp", testdb.MySQL: "datetime"}[db.Engine]
	db.Script(t, `CREATE TABLE customers (id `+key+` PRIMARY KEY, email varchar(99) NOT NULL UNIQUE, city text NOT NULL, region text);
CREATE TABLE orders (id `+key+` PRIMARY KEY, customer_id int NOT NULL, total double precision NOT NULL, placed `+when+` NOT NULL DEFAULT CURRENT_TIMESTAMP);
`)
	return "//linq:dialect " + string(db.Engine) + `
type Shop struct {
	Customers linq.Table[Customer]
	Orders    linq.Table[Order]
}
`
}

var rows = ticks(`
type Customer struct {
	ID     int64 ´db:"id,key,auto"´
	Email  string
	City   string
	Region sql.NullString
}

type Order struct {
	ID         int64 ´db:"id,key,auto"´
	CustomerID int64
	Total      float64
	Placed     time.Time
}
`)

func TestLiveFields(t *testing.T) {
	testdb.Each(t, func(t *testing.T, db *testdb.DB) {
		p := compile(t, liveShop(t, db)+ticks(`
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

func all(db Shop) []Customer { return db.Customers.Slice() }

func add(db Shop, o Order) Order { return db.Orders.Insert(o) }
`))
		t.Setenv(DSNVariable, db.DSN)
		p.expect(t, p.check(t, Config{}),
			`Emial: table customers in the live `+string(db.Engine)+` database has no column "emial" for field Emial; did you mean "email"? [schema]`,
			"City: column customers.city in … is …, which does not scan into field City of type int; use string [schema]",
			"Region: … use *string [nullcolumn]",
			"add: this insert gives no value to column orders.customer_id, … [schema]")
	})
}

func TestEveryFormIsPrepared(t *testing.T) {
	testdb.Each(t, func(t *testing.T, db *testdb.DB) {
		p := compile(t, liveShop(t, db)+rows+`
//linq:sql no_such_function({0})
func odd(s string) string { return s }

func optional(db Shop, city string) linq.Query[Customer] {
	q := db.Customers
	if city != "" {
		q = q.Where(func(c Customer) bool { return odd(c.City) == city })
	}
	return q
}

func byCity(c Customer) string { return c.City }
func byOdd(c Customer) string  { return odd(c.City) }

func variant(db Shop, key func(Customer) string) linq.Query[Customer] {
	return linq.OrderBy(db.Customers, linq.OneOf(key, byCity, byOdd))
}

func oddUpdate(db Shop) int { return db.Customers.Update(func(c *Customer) { c.City = odd(c.City) }) }

func oddDelete(db Shop) int {
	return db.Customers.Where(func(c Customer) bool { return odd(c.City) == "" }).Delete()
}

func oddCopy(db Shop) int {
	return db.Customers.InsertFrom(db.Customers.Where(func(c Customer) bool { return odd(c.City) == "" }))
}

func oddClaim(db Shop) []Customer {
	return db.Customers.Where(func(c Customer) bool { return odd(c.City) == "" }).SkipLocked().DeleteReturning()
}

func unknown(q linq.Query[Customer]) int { return q.Count() }

func partlyUnknown(db Shop, q linq.Query[Customer]) int { return db.Customers.Concat(q).Count() }

func writes(db Shop, c Customer, list []Order, since time.Time) int {
	db.Customers.Insert(c)
	db.Orders.Upsert(list[0])
	db.Orders.InsertFrom(db.Orders.Where(func(o Order) bool { return o.Total > 1 }))
	db.Orders.SkipLocked().Take(2).UpdateReturning(func(o *Order) { o.Total++ })
	db.Orders.Where(func(o Order) bool { return o.ID > int64(db.Orders.Count()) }).DeleteReturning()
	db.Orders.ForUpdate().Count()
	linq.Merge(db.Orders, list, func(o Order) int64 { return o.ID }, func(o *Order, p Order) { o.Total += p.Total })
	linq.InsertNew(db.Customers, []Customer{c}, func(c Customer) string { return c.Email })
	db.Orders.InsertAll(list)
	db.Orders.Where(func(o Order) bool { return o.Placed.After(since) }).Update(func(o *Order) { o.Total *= 2 })
	linq.OrderBy(db.Orders, func(o Order) float64 { return o.Total }).Take(len(list)).Update(func(o *Order) { o.CustomerID = c.ID })
	db.Orders.Take(1).Delete()
	return db.Orders.Where(func(o Order) bool { return o.CustomerID == c.ID }).Delete()
}
`)
		p.expect(t, p.check(t, Config{DSN: db.DSN}),
			"optional: this query does not prepare against …no_such_function… [schema]",
			"variant: this query does not prepare against …no_such_function… [schema]",
			"oddUpdate: this query does not prepare against …no_such_function… [schema]",
			"oddDelete: this query does not prepare against …no_such_function… [schema]",
			"oddCopy: this query does not prepare against …no_such_function… [schema]",
			"oddClaim: this query does not prepare against …no_such_function… [schema]")
		c := newChecker(t, Config{DSN: db.DSN})
		writes := p.plan.Functions[len(p.plan.Functions)-1]
		for _, q := range writes.Queries {
			s := q.Statements[0]
			if text, err := c.Explain(t.Context(), p.in, p.plan, q, s); err != nil || text == "" && (s.Op == tree.Update || s.Op == tree.Delete) {
				t.Errorf("the plan of %s: %q, %v", s.SQL.Preview().SQL, text, err)
			}
		}
	})
}

func TestScans(t *testing.T) {
	testdb.Each(t, func(t *testing.T, db *testdb.DB) {
		p := compile(t, liveShop(t, db)+rows+`
func byKey(db Shop, id int64) *Customer {
	return db.Customers.Where(func(c Customer) bool { return c.ID == id && c.City != "" }).First()
}

func everything(db Shop) linq.Query[Order] { return db.Orders }

func wholeJoin(db Shop) linq.Query[float64] {
	return linq.Join(db.Customers, db.Orders, func(c Customer, o Order) bool { return c.ID == o.CustomerID },
		func(c Customer, o Order) float64 { return o.Total })
}

func optional(db Shop, city string) linq.Query[Customer] {
	q := db.Customers
	if city != "" {
		q = q.Where(func(c Customer) bool { return c.City == city })
	}
	return q
}

func join(db Shop, email string) linq.Query[float64] {
	one := db.Customers.Where(func(c Customer) bool { return c.Email == email })
	return linq.Join(one, db.Orders, func(c Customer, o Order) bool { return c.ID == o.CustomerID },
		func(c Customer, o Order) float64 { return o.Total })
}

func correlated(db Shop) linq.Query[int] {
	return linq.Select(db.Customers, func(c Customer) int {
		return db.Orders.Where(func(o Order) bool { return o.CustomerID == c.ID }).Count()
	})
}

func large(db Shop, id int64) linq.Query[Order] {
	return db.Orders.Where(func(o Order) bool { return o.Total > 100 && o.CustomerID == id })
}
`)
		p.expect(t, p.check(t, Config{DSN: db.DSN}))
		config := Config{DSN: db.DSN, Scans: true}
		found := p.check(t, config)
		p.expect(t, found,
			"optional: this query scans all of customers to find rows by city; … [tablescan]",
			"join: this query scans all of orders to find rows by customer_id; … [tablescan]",
			"correlated: this query scans all of orders to find rows by customer_id; … [tablescan]",
			"large: this query scans all of orders to find rows by customer_id, total; … [tablescan]")
		created := map[string]bool{}
		for _, f := range found {
			if _, index, _ := strings.Cut(f.Message, "serve it: "); !created[index] {
				created[index] = true
				db.Script(t, index)
			}
		}
		p.expect(t, p.check(t, config))
	})
}

func TestLivePlans(t *testing.T) {
	testdb.Each(t, func(t *testing.T, db *testdb.DB) {
		p := compile(t, liveShop(t, db)+rows+`
func in(db Shop, city string, n int) linq.Query[Customer] {
	return db.Customers.Where(func(c Customer) bool { return c.City == city }).Take(n)
}
`)
		want := map[testdb.Engine]string{testdb.SQLite: "SCAN …", testdb.Postgres: "…Seq Scan on customers…city = $1…", testdb.MySQL: "id  select_type…\n1   SIMPLE…"}[db.Engine]
		if got, err := p.explain(t, Config{DSN: db.DSN}); err != nil || !matches(got, want) {
			t.Errorf("got %q, %v, want %q", got, err, want)
		}
	})
}

func TestBothSourcesReportAFaultOnce(t *testing.T) {
	db := testdb.New(t, testdb.Postgres)
	db.Script(t, "CREATE TABLE notes (id text NOT NULL, body text)")
	p := compile(t, notes("//linq:dialect postgres sqlite\n//linq:ddl s.sql"), "s.sql", "CREATE TABLE notes (id INTEGER PRIMARY KEY, body TEXT)")
	p.expect(t, p.check(t, Config{DSN: db.DSN}), "ID: column notes.id in the live postgres database is text… [schema]", "Body: column notes.body in s.sql can be NULL… [nullcolumn]")
}

func TestAnOffsetIsPreparedWithItsLimit(t *testing.T) {
	testdb.Each(t, func(t *testing.T, db *testdb.DB) {
		p := compile(t, liveShop(t, db)+rows+`
func page(db Shop, skip, take int) ([]Order, []Order, []Order) {
	byID := linq.OrderBy(db.Orders, func(o Order) int64 { return o.ID })
	onlySkip := byID
	if skip > 0 {
		onlySkip = onlySkip.Skip(skip)
	}
	apart := onlySkip
	if take > 0 {
		apart = apart.Take(take)
	}
	together := byID
	if take > 1 {
		together = together.Skip(skip).Take(take)
	}
	return onlySkip.Slice(), apart.Slice(), together.Slice()
}
`)
		p.expect(t, p.check(t, Config{DSN: db.DSN}))
	})
}

func TestTheEnginesOwnTables(t *testing.T) {
	testdb.Each(t, func(t *testing.T, db *testdb.DB) {
		liveShop(t, db)
		tags := map[testdb.Engine][2]string{
			testdb.SQLite:   {"sqlite_master", "name"},
			testdb.Postgres: {"pg_class", "relname"},
			testdb.MySQL:    {"tables,schema=information_schema", "table_name"},
		}[db.Engine]
		p := compile(t, ticks(`//linq:dialect `+string(db.Engine)+`
type System struct {
	Tables linq.Table[Table] ´db:"`+tags[0]+`"´
}

type Table struct {
	Name string ´db:"`+tags[1]+`"´
}

func count(db System) int { return db.Tables.Where(func(t Table) bool { return len(t.Name) > 1 }).Count() }
`))
		found := slices.DeleteFunc(p.check(t, Config{DSN: db.DSN}), func(f finding.Finding) bool { return f.Code == finding.Catalog })
		p.expect(t, found)
	})
}

func TestColumnsOfAWholeSelect(t *testing.T) {
	testdb.Each(t, func(t *testing.T, db *testdb.DB) {
		p := compile(t, liveShop(t, db)+rows+`
type Spender struct {
	CustomerID int64
	Spent      float64
}

//linq:sql SELECT customer_id, SUM(total) AS spent, 1 AS more FROM orders WHERE total > {1} GROUP BY customer_id
func right(db Shop, least float64) linq.Query[Spender] { return linq.Of[Spender]() }

//linq:sql SELECT customer_id, total FROM orders
func lacking(db Shop) linq.Query[Spender] { return linq.Of[Spender]() }

//linq:sql SELECT id AS customer_id, city AS spent FROM customers
func mistyped(db Shop) linq.Query[Spender] { return linq.Of[Spender]() }

//linq:sql SELECT customer_id, spent FROM nowhere
func broken(db Shop) linq.Query[Spender] { return linq.Of[Spender]() }

//linq:query
func counts(db Shop) int {
	return right(db, 5).Count() + lacking(db).Count() + lacking(db).Take(1).Count() + mistyped(db).Count() + broken(db).Count()
}
`)
		t.Setenv(DSNVariable, db.DSN)
		want := []string{
			`lacking: against …, the SELECT of lacking has no column "spent" for field Spent; name one so with AS (it has customer_id, total) [schema]`,
			`mistyped: against …, the SELECT of mistyped gives text as column "spent", which field Spent of type float64 cannot read; … [schema]`,
			"broken: the SELECT of broken does not prepare against … [schema]",
		}
		if db.Engine == testdb.SQLite {
			want = slices.Delete(want, 1, 2)
		}
		p.expect(t, p.check(t, Config{}), want...)
	})
}
