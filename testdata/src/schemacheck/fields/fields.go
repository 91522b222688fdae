package fields

import (
	"database/sql"
	"database/sql/driver"
	"time"

	"github.com/linqvet/linqvet/linq"

	"fixtures/schemacheck/rows"
)

//linq:ddl schema.sql
type Shop struct {
	Customers linq.Table[Customer]
	Order     linq.Table[Order]         // want `there is no table "order" in schema.sql; did you mean "orders"\? \[schema\]`
	Invoices  linq.Table[Order]         // want `there is no table "invoices" in schema.sql \[schema\]`
	Suppliers linq.Table[rows.Supplier] // want `which field rows.Supplier.Phone of type string cannot hold`
	Regions   linq.Table[Region]
}

type Customer struct {
	ID      int64  //linq:ignore nullcolumn it cannot be NULL // want `there is no nullcolumn finding here`
	Nmae    string // want `table customers in schema.sql has no column "nmae" for field Nmae; did you mean "name"\? \[schema\]`
	Region  string // want `column customers.region in schema.sql can be NULL, which field Region of type string cannot hold; use \*string \[nullcolumn\]`
	Fax     *string
	Phone   sql.NullString
	Token   Token
	Legacy  string //linq:ignore nullcolumn a migration filled it in
	Zip     int    // want `column customers.zip in schema.sql is TEXT, which does not scan into field Zip of type int; use string \[schema\]`
	Joined  time.Time
	Balance int64 // want `is DECIMAL\(9, 2\), which does not scan into field Balance of type int64; use float64`
	Active  bool
	Cached  string `db:"-"`
}

type Order struct{ ID int64 }

type Region struct{ Name string }

type Token struct{ value any }

func (t *Token) Scan(value any) error        { t.value = value; return nil }
func (t Token) Value() (driver.Value, error) { return t.value, nil }

// The misspelt column is reported at its field alone.
func everyone(db Shop) []Customer { return db.Customers.Slice() }
