package corpus

import (
	"database/sql"
	"math"
	"math/rand/v2"
	"time"

	"github.com/linqvet/linqvet/internal/test/conformance/corpus/goods"
)

// awkward is the data on which stated values hold. Rows are not in the order
// of their keys, and times keep their offsets on SQLite.
var awkward = Rows{
	Customers: []Customer{
		{3, "Cy", "London", new("North"), nil, false, instant("2022-12-31T23:30:00-02:00"), new(int64(1))},
		{1, "Ann", "London", nil, new(5), true, instant("2020-02-29T12:00:00Z"), nil},
		{6, "ann ", "london", new(""), new(0), false, instant("2023-01-01T01:30:00Z"), new(int64(99))},
		{2, "Bo", "Paris", new("North"), new(-1), false, instant("2021-06-01T09:00:00+08:00"), new(int64(1))},
		{5, "O'Neil \"%\"", "東京", new("Kantō"), new(5), true, instant("2021-06-01T08:00:00Z"), new(int64(2))},
		{4, "Ann", "Paris", nil, nil, false, instant("1969-07-20T20:17:40.5Z"), nil},
	},
	Orders: []Order{
		{4, 2, Open, 0, 0, new(0.0), instant("2024-03-10T02:30:00-05:00"), nil, new(false)},
		{1, 1, Paid, 2, 10.5, nil, instant("2024-01-01T09:00:00+08:00"), new(instant("2024-01-03T00:00:00Z")), new(true)},
		{7, 5, Paid, 2, 99.75, new(0.25), instant("2023-12-31T23:59:59.999Z"), new(instant("2024-01-01T05:45:00+05:45")), nil},
		{2, 1, Paid, 5, 250, new(0.5), instant("2024-01-01T08:00:00Z"), new(instant("2024-01-01T20:00:00-12:00")), nil},
		{9, 99, Open, 1, 7, nil, instant("2025-01-01T00:00:00+14:00"), nil, new(true)},
		{3, 1, Refused, -1, -10.5, nil, instant("2024-02-29T23:00:00-03:30"), nil, nil},
		{6, 3, Open, 2, 10.5, new(0.5), instant("2024-01-01T01:00:00Z"), nil, new(false)},
		{5, 2, Paid, 7, 250, nil, instant("2024-06-15T12:00:00.25Z"), new(instant("2024-06-15T12:00:00.5Z")), new(true)},
	},
	Lines: []Line{
		{2, 2, "tea", 4, 2.5}, {1, 1, "tea", 1, 2.5}, {5, 1, "Tea", 7, 0.25}, {2, 1, "pot", 1, 240},
		{1, 2, "cup_%", 2, 4}, {2, 3, "cup_%", 0, 4}, {7, 1, "茶", -3, 33.25},
	},
	Samples: []Sample{
		{4, -7, -2, new(0), nil, math.MinInt64, -2.5, -0.25, "100%", "%", new("%"),
			instant("1969-12-31T23:59:59.5Z"), instant("1970-01-01T00:00:00Z"), []byte{0}, false},
		{1, 5, 2, new(7), new(7), 1<<53 + 1, 2.5, 0.5, "a_b", "_", nil,
			instant("2024-01-01T09:00:00+08:00"), instant("2024-01-01T08:00:00Z"), []byte("abc"), true},
		{8, 100, 7, new(-3), new(2), -1, 1000.25, 3, "it's \"q\" \\ ?", "\\", new("it's"),
			instant("2023-01-31T12:00:00.123-12:00"), instant("2024-02-29T00:00:00+14:00"), []byte("'\"\\"), true},
		{2, -7, 2, nil, nil, math.MaxInt64, -0.5, 4, "ab", "", new(""),
			instant("2024-02-29T23:59:59.999Z"), instant("2024-03-01T05:44:59.999+05:45"), nil, false},
		{6, 12, 3, new(3), new(3), 2_000_000_000, 3.5, -2, "日本語😀", "本", new("日本"),
			instant("2000-12-31T23:30:00-01:00"), instant("1999-12-31T23:59:59Z"), []byte("日本"), true},
		{3, 0, 0, new(5), new(-5), 0, 0, 0, "", "Éé", nil,
			instant("2021-01-03T00:00:00Z"), instant("2021-01-03T00:00:00.001Z"), []byte{0xff, 0, 0xfe}, true},
		{9, 5, 5, nil, new(0), 7, 2.75, 2.75, "AB ", "ab", new("AB"),
			instant("2038-01-19T03:14:08Z"), instant("2024-01-01T01:00:00Z"), []byte("ABC"), false},
		{5, 7, -2, new(7), new(1), -(1<<53 + 1), 1.5, 100, " \tabab*[x]\n\u00a0", "ab", new("ab"),
			instant("2024-03-31T01:30:00+01:00"), instant("2024-10-27T01:30:00+01:00"), []byte("abc"), false},
	},
	Gadgets: []Gadget{
		{
			Serial: UUID{0xde, 0xad, 0xbe, 0xef}, Audit: Audit{instant("2024-05-06T07:08:09.123456+02:00"), "ann"},
			I8: math.MaxInt8, I16: math.MaxInt16, I32: math.MaxInt32,
			U8: math.MaxUint8, U16: math.MaxUint16, U32: math.MaxUint32, U64: math.MaxInt64,
			F32: 0.1, Ratio: 0.30000000000000004, Price: 1999, Warmup: 90 * time.Minute,
			Label: sql.NullString{String: "new", Valid: true}, Stock: sql.NullInt64{Int64: 1<<53 + 1, Valid: true},
			Weight: sql.NullFloat64{Float64: 1.5, Valid: true}, Tested: sql.NullBool{Bool: true, Valid: true},
			Sold: sql.NullTime{Time: instant("2024-06-01T00:00:00-07:00"), Valid: true}, Grade: sql.Null[int16]{V: 3, Valid: true},
		},
		{Serial: UUID{0, 0, 0, 1}, Parent: &UUID{0xde, 0xad, 0xbe, 0xef}, Ratio: 1e-300},
		{
			Serial: UUID{0, 0, 0, 2}, Audit: Audit{instant("1999-12-31T23:59:59Z"), "bo"}, Parent: &UUID{0xde, 0xad, 0xbe, 0xef},
			I8: math.MinInt8, I16: math.MinInt16, I32: math.MinInt32, U8: 3, U16: 5, U32: 7, U64: 9,
			F32: 16777216, Ratio: -1.2345678901234567e300, Price: -250, Warmup: -1500 * time.Millisecond,
			Label: sql.NullString{Valid: true}, Stock: sql.NullInt64{Valid: true}, Weight: sql.NullFloat64{Valid: true},
			Tested: sql.NullBool{Valid: true}, Grade: sql.Null[int16]{V: -2, Valid: true},
		},
	},
	Numbers: []Number{{9}, {2}, {14}, {5}, {1}, {12}, {7}, {15}, {3}, {10}, {6}, {13}, {4}, {11}, {8}},
	Marks: []Mark{
		{"a", new(1), new(true), "a_b"}, {"a", new(3), new(false), "ab"},
		{"b", new(1), nil, "x"}, {"b", nil, nil, "x"},
		{"c", new(3), new(true), "X"}, {"c", nil, new(false), ""},
		{"d", new(7), nil, "x "}, {"d", new(7), nil, "x "},
	},
	Blanks:   []Blank{{new(1), nil}, {}, {nil, new("")}, {}, {new(1), new("a")}},
	Keywords: []Keyword{{2, "by", 1, "$1"}, {1, "by", 2, "?"}, {3, "--", 3, "/*"}},
	Accounts: []Account{{2, "bo", 20, 5}, {0, "bank", 1000, 0}, {1, "ann", 100, 50}},
	Products: catalogue(40),
}

var (
	productWords = []string{"Tea", "tea pot", "CUP", "50%", "a_b", "O'Neil", "茶", `back\slash`, "green", ""}
	categories   = []string{"drinks", "Drinks", "tools", "toys"}
	brands       = []string{"Acme", "acme", "Zenith", ""}
)

func pick[T any](r *rand.Rand, from []T) T { return from[r.IntN(len(from))] }

// sometimes returns a pointer to v once in n times, and else nil.
func sometimes[T any](r *rand.Rand, n int, v T) *T {
	if r.IntN(n) == 0 {
		return &v
	}
	return nil
}

func someDay(r *rand.Rand) time.Time {
	zone := time.FixedZone("", (r.IntN(27)-12)*3600)
	return instant("2024-01-01T00:00:00Z").Add(time.Duration(r.IntN(12)) * 6 * time.Hour).In(zone)
}

func catalogue(size int) []goods.Product {
	r := rand.New(rand.NewPCG(1, 2))
	var products []goods.Product
	for _, id := range r.Perm(size) {
		products = append(products, goods.Product{
			ID:          int64(id + 1),
			Name:        pick(r, productWords) + " " + pick(r, productWords),
			Description: pick(r, productWords) + ", " + pick(r, productWords),
			Category:    pick(r, categories),
			Brand:       sometimes(r, 2, pick(r, brands)),
			Price:       float64(r.IntN(40)) / 4,
			Stock:       r.IntN(8),
			Rating:      sometimes(r, 2, float64(r.IntN(11))/2),
			Retired:     r.IntN(5) == 0,
			Added:       someDay(r),
		})
	}
	return products
}

// awkwardGadget returns a gadget with no zero field.
func awkwardGadget(serial UUID) Gadget {
	g := awkward.Gadgets[0]
	g.Serial = serial
	return g
}
