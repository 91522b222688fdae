// Package shop is the schema that the other fixtures query.
package shop

import (
	"database/sql"
	"database/sql/driver"
	"time"

	"github.com/linqvet/linqvet/linq"
)

//linq:dialect sqlite postgres mysql
type DB struct {
	Customers linq.Table[Customer]
	Orders    linq.Table[Order]
	Events    linq.Table[Event]
	Tenant    string
}

type audit struct{ Created time.Time }

type Customer struct {
	ID int64 `db:"id,key,auto"`
	audit
	Name   string
	City   string
	Region *string
	Nick   sql.NullString
	Token  Token
	Score  int `db:"-"`
	secret string
}

type Order struct {
	ID         int64 `db:"id,key,auto"`
	CustomerID int64
	Total      float64
	Weight     float32
	Placed     time.Time
	Shipped    *time.Time
	Note       []byte
}

// An Event has no key.
type Event struct{ A, B int }

type Token struct{ Text string }

func (t *Token) Scan(src any) error          { t.Text, _ = src.(string); return nil }
func (t Token) Value() (driver.Value, error) { return t.Text, nil }

func (c Customer) Orders(db DB) linq.Query[Order] {
	return db.Orders.Where(func(o Order) bool { return o.CustomerID == c.ID })
}

func (c *Customer) IsLocal() bool { return c.City == "London" }
func (c Customer) Key() int64     { return c.ID }
func (o Order) Key() int64        { return o.ID }
