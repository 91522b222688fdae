package oddtables

import (
	"time"

	"github.com/google/uuid"
	"github.com/shopspring/decimal"
)

const (
	zeroToken = "00000000-0000-0000-0000-000000000000"
	lowToken  = "1b4e28ba-2fa1-11d2-883f-0016d3cca427"
	highToken = "a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11"
)

// Awkward has duplicates, zeros and NULLs in every column that can. It keeps
// the bounds and the domains that package randquery states for each.
var Awkward = Rows{Items: items, Posts: posts}

var items = []Item{
	{
		ID: 4, Status: "open", Code: "ab  ", Nick: "ab", Rights: "write,read", Token: highToken,
		Ref: Key(0xa0), Parent: present(Key(0x01)), Serial: 7, Stock: 3, Weight: 2.5, Price: dec("10.50"), Tax: taxOf("2.5"),
		Day: Instant("2024-01-01T00:00:00Z"), Local: Instant("2024-01-01T01:00:00Z"), Stamp: Instant("2024-01-01T01:00:00Z"),
		Seen: Instant("2024-01-01T01:00:00Z"), Edited: new(Instant("2024-02-29T23:59:59.999Z")), Active: true, Wait: 90 * time.Minute, Tint: "red",
	},
	{
		ID: 1, Status: "new", Code: "AB  ", Nick: "AB", Rights: "", Token: zeroToken,
		Day: Instant("1969-12-31T00:00:00Z"), Local: Instant("1969-12-31T23:59:59.5Z"), Stamp: Instant("1970-01-02T00:00:00Z"),
		Seen: Instant("1970-01-01T00:00:00Z"),
	},
	{
		ID: 8, Status: "done", Code: "Zoë ", Nick: "Éé", Rights: "read", Token: lowToken,
		Ref: Key(0x27), Parent: present(uuid.UUID{}), Serial: -7, Stock: 100, Weight: -0.25, Price: dec("-2.55"), Tax: taxOf("0"),
		Day: Instant("2024-02-29T00:00:00Z"), Local: Instant("2024-03-10T02:30:00Z"), Stamp: Instant("2024-02-29T23:59:59.999Z"),
		Seen: Instant("1969-07-20T20:17:40Z"), Edited: new(Instant("1969-12-31T23:59:59.5Z")), Active: true, Wait: -1500 * time.Millisecond, Tint: "blue",
	},
	{
		ID: 2, Status: "open", Code: "    ", Nick: "", Rights: "write", Token: highToken,
		Ref: Key(0xa0), Serial: 1000, Stock: 1, Weight: 1000.25, Price: dec("999.99"),
		Day: Instant("2024-01-01T00:00:00Z"), Local: Instant("2024-01-01T00:00:00Z"), Stamp: Instant("2038-01-19T03:14:07Z"),
		Seen: Instant("2024-02-29T23:59:59Z"), Edited: new(Instant("2024-01-01T00:00:00Z")), Wait: 25 * time.Hour, Tint: "red",
	},
	{
		ID: 6, Status: "Held", Code: "abüx", Nick: "Ab ", Rights: "write,admin", Token: lowToken,
		Ref: Key(0xff), Parent: present(Key(0xa0)), Serial: 3, Stock: 7, Weight: 10.5, Price: dec("10.5"), Tax: taxOf("10.5"),
		Day: Instant("2021-01-31T00:00:00Z"), Local: Instant("2024-02-29T23:59:59.999Z"), Stamp: Instant("2024-01-01T00:00:00Z"),
		Seen: Instant("2024-01-01T00:00:00Z"), Active: true, Wait: 90 * time.Minute,
	},
	{
		ID: 3, Status: "done", Code: " a_%", Nick: "本", Rights: "read", Token: zeroToken,
		Ref: Key(0x01), Parent: present(Key(0xa0)), Serial: 2, Stock: 2, Weight: 2.5, Price: dec("0.1"), Tax: taxOf("-0.05"),
		Day: Instant("2023-12-31T00:00:00Z"), Local: Instant("2021-06-01T08:00:00Z"), Stamp: Instant("2024-01-01T08:00:00Z"),
		Seen: Instant("2024-01-01T08:00:00Z"), Edited: new(Instant("2024-01-01T08:00:00.001Z")), Wait: time.Microsecond, Tint: "green",
	},
	{
		ID: 9, Status: "new", Code: "ab  ", Nick: "ab", Rights: "write,read", Token: highToken,
		Ref: Key(0x5c), Serial: 12, Stock: 3, Weight: 3, Price: dec("2.5"), Tax: taxOf("2.50"),
		Day: Instant("2024-02-29T00:00:00Z"), Local: Instant("2024-01-01T01:00:00Z"), Stamp: Instant("2024-01-01T01:00:00Z"),
		Seen: Instant("2024-01-01T01:00:00Z"), Active: true, Wait: 9 * time.Hour, Tint: "blue",
	},
}

var posts = []Post{
	{
		Key: Key(0xa0), ItemID: 4, Title: "open", At: Instant("2024-01-01T01:00:00Z"), Stage: new("open"), Reply: new(Key(0x01)),
		Views: new(7), Fee: new(dec("10.5")), Due: new(Instant("2024-01-01T00:00:00Z")), Pinned: new(true), Delay: new(90 * time.Minute), Tint: "red",
		Tags: []string{"b", "a", "b"}, Scores: []int64{7, -2, 7},
		Meta: Meta{Rank: 12, Score: new(2.5), Hot: true, Owner: Owner{"ab"}}, Counts: map[string]int{"a": 1, "b": 2},
	},
	{
		Key: Key(0x01), ItemID: 4, At: Instant("1970-01-01T00:00:00Z"),
		Scores: []int64{}, Counts: map[string]int{},
	},
	{
		Key: Key(0xff), ItemID: 2, Title: "ab", At: Instant("2024-02-29T23:59:59.999Z"), Stage: new("10"), Reply: new(uuid.UUID{}),
		Views: new(0), Fee: new(dec("0")), Due: new(Instant("1969-12-31T00:00:00Z")), Pinned: new(false), Delay: new(time.Duration(0)), Tint: "blue",
		Tags: []string{}, Scores: []int64{0},
		Meta: Meta{Rank: -7, Score: new(0.0), Owner: Owner{"null"}}, Counts: map[string]int{"a": 0, "a.b": -7, "0": 5},
	},
	{
		Key: Key(0x27), ItemID: 7, Title: "Zoë", At: Instant("2024-01-01T00:00:00Z"), Stage: new("2"), Reply: new(Key(0xa0)),
		Views: new(100), Fee: new(dec("-2.55")), Pinned: new(true), Delay: new(-25 * time.Hour),
		Tags: []string{"", "NULL", `{"\,'}`}, Scores: []int64{100, 1, 2},
		Meta: Meta{Rank: 2, Hot: true, Owner: Owner{`it's "é" <\>`}}, Counts: map[string]int{`it's "q"`: 3, "本": 100},
	},
	{
		Key: uuid.UUID{}, ItemID: 1, Title: "AB", At: Instant("2024-01-01T08:00:00Z"), Stage: new("draft"),
		Views: new(2), Due: new(Instant("2024-02-29T00:00:00Z")), Tint: "red",
		Tags: []string{"AB", "x ", "本"}, Scores: []int64{4, 1},
		Meta: Meta{Rank: 2, Score: new(-0.25), Owner: Owner{"AB"}}, Counts: map[string]int{"A": 9, "b": 2},
	},
	{
		Key: Key(0x5c), ItemID: 8, Title: "ab  ", At: Instant("2021-06-01T08:00:00Z"), Stage: new("open"), Reply: new(Key(0xa0)),
		Fee: new(dec("10.50")), Due: new(Instant("2024-01-01T00:00:00Z")), Pinned: new(false), Delay: new(9 * time.Hour), Tint: "green",
		Tags: []string{"open", "ab", "1"}, Scores: []int64{2},
		Meta: Meta{Rank: 100, Score: new(10.5)}, Counts: map[string]int{"a": 12},
	},
}

var dec = decimal.RequireFromString

func taxOf(text string) decimal.NullDecimal { return decimal.NewNullDecimal(dec(text)) }

func present(id uuid.UUID) uuid.NullUUID { return uuid.NullUUID{UUID: id, Valid: true} }

// Instant parses a time in the form of RFC 3339, or panics.
func Instant(text string) time.Time {
	t, err := time.Parse(time.RFC3339Nano, text)
	if err != nil {
		panic(err)
	}
	return t
}
