// Package oddtables has two tables of the column types that a tidy schema
// lacks: their Go types, their DDL for each engine, and their rows.
//
// Random queries run on them. The test that pulls their catalog and the module
// that it builds both fill a database, so this is a package that both import.
package oddtables

import (
	"database/sql"
	"database/sql/driver"
	"time"

	"github.com/google/uuid"
	"github.com/shopspring/decimal"
)

// An Item has a column of each odd scalar type. The .sql files give the types.
type Item struct {
	ID     int `db:",key"`
	Status string
	Code   string // always four characters, as char(4) reads
	Nick   string
	Rights string
	Token  string // a UUID
	Ref    uuid.UUID
	Parent uuid.NullUUID
	Serial int64
	Stock  int64
	Weight float64 // a multiple of 1/4, so that sums are exact in any order
	Price  decimal.Decimal
	Tax    decimal.NullDecimal
	Day    time.Time
	Local  time.Time `db:"local_at"`
	Stamp  time.Time
	Seen   time.Time  `db:",unix"`
	Edited *time.Time `db:",unixmilli"`
	Active bool
	Wait   time.Duration
	Tint   Tint
}

// A Post has a UUID as its key, nullable odd columns, lists and JSON.
type Post struct {
	Key    uuid.UUID `db:",key"`
	ItemID int
	Title  string
	At     time.Time
	Stage  *string
	Reply  *uuid.UUID
	Views  *int
	Fee    *decimal.Decimal
	Due    *time.Time
	Pinned *bool
	Delay  *time.Duration
	Tint   Tint
	Tags   []string
	Scores []int64        // never nil
	Meta   Meta           `db:",json"`
	Counts map[string]int `db:",json"` // never nil
}

// Meta is stored as JSON, in which some keys may be missing.
type Meta struct {
	Rank  int      `json:"rank,omitempty"`
	Score *float64 `json:"score"`
	Hot   bool     `json:"is hot,omitempty"`
	Owner Owner    `json:"owner,omitzero"`
}

// An Owner is an object inside [Meta].
type Owner struct{ Name string }

// A Tint is stored as NULL if it is empty.
type Tint string

// Value implements [driver.Valuer].
func (t Tint) Value() (driver.Value, error) {
	return sql.NullString{String: string(t), Valid: t != ""}.Value()
}

// Scan implements [sql.Scanner].
func (t *Tint) Scan(source any) error {
	var text sql.NullString
	err := text.Scan(source)
	*t = Tint(text.String)
	return err
}

// Rows is the contents of the tables.
type Rows struct {
	Items []Item
	Posts []Post
}

// Key returns a UUID that starts with a byte. Its last byte sorts the other way.
func Key(first byte) uuid.UUID { return uuid.UUID{0: first, 6: 0x40, 8: 0x80, 15: ^first} }
