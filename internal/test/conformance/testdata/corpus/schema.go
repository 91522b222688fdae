// Package corpus holds the queries whose SQL must return what their Go returns.
// The comment lines that a case may have are described in docs/conformance.md.
package corpus

import (
	"cmp"
	"database/sql"
	"database/sql/driver"
	"encoding/hex"
	"fmt"
	"time"

	"github.com/linqvet/linqvet/internal/test/conformance/corpus/goods"
	"github.com/linqvet/linqvet/linq"
)

//linq:dialect sqlite postgres mysql
//linq:driver pgx
type DB struct {
	Customers linq.Table[Customer]
	Orders    linq.Table[Order]
	Lines     linq.Table[Line]
	Samples   linq.Table[Sample]
	Gadgets   linq.Table[Gadget]
	Numbers   linq.Table[Number]
	Marks     linq.Table[Mark]
	Blanks    linq.Table[Blank]
	Voids     linq.Table[Void]
	Tickets   linq.Table[Ticket]
	Tallies   linq.Table[Tally]
	Keywords  linq.Table[Keyword] `db:"table"`
	Accounts  linq.Table[Account]
	Events    linq.Table[Event]
	Products  linq.Table[goods.Product]
}

// ServerDB is for queries that SQLite cannot express.
//
//linq:dialect postgres mysql
//linq:driver pgx
//linq:prefix Server
type ServerDB struct {
	Samples linq.Table[Sample]
}

type Customer struct {
	ID         int64 `db:"id,key,auto"`
	Name       string
	City       string
	Region     *string
	Rating     *int
	VIP        bool
	Joined     time.Time
	ReferrerID *int64
}

type Status string

const (
	Open    Status = "open"
	Paid    Status = "paid"
	Refused Status = "refused"
)

type Order struct {
	ID         int64 `db:"id,key,auto"`
	CustomerID int64
	Status     Status
	Qty        int
	Total      float64
	Discount   *float64
	Placed     time.Time
	Shipped    *time.Time
	Rush       *bool
}

type Line struct {
	OrderID int64 `db:",key"`
	No      int   `db:",key"`
	Product string
	Count   int
	Price   float64
}

// A Sample has operands for every operator and function.
type Sample struct {
	ID        int `db:",key"`
	A, B      int
	N, M      *int
	Big       int64
	F, G      float64 // multiples of 1/4, so that sums are exact in any order
	S         string  // its only letters with a case are ASCII
	T         string
	Note      *string
	At, Until time.Time
	Data      []byte
	Flag      bool
}

// A Gadget has the less common column types.
type Gadget struct {
	Serial UUID `db:",key"`
	Audit
	Parent *UUID
	I8     int8
	I16    int16
	I32    int32
	U8     uint8
	U16    uint16
	U32    uint32
	U64    uint64
	F32    float32
	Ratio  float64
	Price  Cents
	Warmup time.Duration
	Label  sql.NullString
	Stock  sql.NullInt64
	Weight sql.NullFloat64
	Tested sql.NullBool
	Sold   sql.NullTime
	Grade  sql.Null[int16]
	Cache  string `db:"-"`
}

type Audit struct {
	Created time.Time
	Author  string `db:"created_by"`
}

type Cents int64

// A UUID is stored as hexadecimal text.
type UUID [4]byte

func (u UUID) Value() (driver.Value, error) { return hex.EncodeToString(u[:]), nil }

func (u *UUID) Scan(src any) error {
	decoded, err := hex.DecodeString(fmt.Sprintf("%s", src))
	if err != nil || len(decoded) != len(u) {
		return fmt.Errorf("not a UUID: %#v", src)
	}
	*u = UUID(decoded)
	return nil
}

type Number struct {
	ID int `db:",key"`
}

// A Mark has no key, and some are duplicates.
type Mark struct {
	Kind string
	N    *int
	Flag *bool
	Word string
}

// A Blank may be all NULL.
type Blank struct {
	N *int
	S *string
}

// A Void is the row of a table that starts empty.
type Void struct {
	ID int `db:",key,auto"`
	N  int
	S  string
}

// A Ticket is the row of a table that starts empty, and that the database fills in.
type Ticket struct {
	ID     int64 `db:",key,auto"`
	Title  string
	State  string  `db:",default"`
	Points int     `db:",default"`
	Owner  *string `db:",default"`
	Twice  int     `db:",generated"`
}

func (t *Ticket) Defaults() {
	t.State = "new"
	t.Owner = new("nobody")
	t.Points = cmp.Or(t.Points, 5)
	t.Twice = 2 * t.Points
}

// A Tally is the row of another such table, which has no counter to leave gaps in. Its Alias is unique too.
type Tally struct {
	Name  string `db:",key"`
	Alias *string
	Hits  int `db:",default"`
	Last  int
	Total int `db:",generated"`
}

func (t *Tally) Defaults() {
	t.Total = cmp.Or(t.Hits, 1) + t.Last
	t.Hits = 1
}

type Keyword struct {
	Index  int `db:",key"`
	Group  string
	Order  int
	Spaced string `db:"Two Words?"`
}

type Account struct {
	ID      int64 `db:",key"`
	Owner   string
	Balance int64
	Limit   int64 `db:"credit"`
}

// An Event is the row of a large table with many indexes.
type Event struct {
	ID     int64 `db:",key"`
	UserID int64
	Code   *int
	Name   string
	At     time.Time
}

// The shapes of results.
type (
	Pair[A, B any] struct {
		A A
		B B
	}
	Triple[A, B, C any] struct {
		A A
		B B
		C C
	}
)

func pair[A, B any](a A, b B) Pair[A, B] { return Pair[A, B]{a, b} }

func triple[A, B, C any](a A, b B, c C) Triple[A, B, C] { return Triple[A, B, C]{a, b, c} }

func orElse[T any](p *T, fallback T) T {
	if p == nil {
		return fallback
	}
	return *p
}

func instant(text string) time.Time {
	t, err := time.Parse(time.RFC3339Nano, text)
	if err != nil {
		panic(err)
	}
	return t
}

// each computes f of every sample in SQL: Distinct keeps it from running in Go.
//
//linq:inline
func each[V any](db DB, f func(Sample) V) linq.Query[Pair[int, V]] {
	return linq.Select(db.Samples, func(s Sample) Pair[int, V] { return pair(s.ID, f(s)) }).Distinct()
}

func idsWhere(db DB, test func(Sample) bool) linq.Query[int] {
	return linq.Select(db.Samples.Where(test), func(s Sample) int { return s.ID })
}
