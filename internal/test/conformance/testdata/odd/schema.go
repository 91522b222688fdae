// Package corpus is here the module of the random queries on odd columns.
// The test writes their schema structs, for the engines that it can reach.
package corpus

import (
	"time"

	"github.com/google/uuid"
	"github.com/shopspring/decimal"

	"github.com/linqvet/linqvet/internal/test/conformance/oddtables"
	"github.com/linqvet/linqvet/linq"
)

type (
	Item  = oddtables.Item
	Post  = oddtables.Post
	Meta  = oddtables.Meta
	Owner = oddtables.Owner
	Tint  = oddtables.Tint
	Rows  = oddtables.Rows
)

func inMemory(r Rows) DB { return DB{Items: linq.Of(r.Items...), Posts: linq.Of(r.Posts...)} }

//linq:query
func contents(db DB) Rows { return Rows{Items: db.Items.Slice(), Posts: db.Posts.Slice()} }

func dec(text string) decimal.Decimal { return decimal.RequireFromString(text) }

func instant(text string) time.Time { return oddtables.Instant(text) }

func key(first byte) uuid.UUID { return oddtables.Key(first) }

// Random queries fill a few fields of these structs, as they do of those in the corpus.
type (
	Values struct {
		Int1, Int2, Int3          int
		Float1, Float2            float64
		String1, String2, String3 string
		Bool1, Bool2              bool
		Time1, Time2              time.Time
		Decimal1, Decimal2        decimal.Decimal
		UUID1, UUID2              uuid.UUID
		Duration1                 time.Duration
		Tint1                     Tint
		NullDecimal1              decimal.NullDecimal
		NullUUID1                 uuid.NullUUID
		OptInt1                   *int
		OptFloat1                 *float64
		OptString1                *string
		OptBool1                  *bool
		OptTime1                  *time.Time
		OptDecimal1               *decimal.Decimal
		OptUUID1                  *uuid.UUID
		OptDuration1              *time.Duration
	}
	Nest struct {
		Values
		Values1, Values2 Values
		OptValues1       *Values
		Item1            Item
		OptItem1         *Item
		Post1            Post
		OptPost1         *Post
	}
	Lists struct {
		Values
		Ints     []int
		Strings  []string
		Times    []time.Time
		Decimals []decimal.Decimal
		UUIDs    []uuid.UUID
		Tints    []Tint
		Records  []Values
		Nests    []Nest
		Items    []Item
		Posts    []Post
		Inner    []Lists
	}
)

type Pair[A, B any] struct {
	A A
	B B
}

func pair[A, B any](a A, b B) Pair[A, B] { return Pair[A, B]{a, b} }

func orElse[T any](p *T, fallback T) T {
	if p == nil {
		return fallback
	}
	return *p
}
