package matrix

import (
	"strconv"
	"strings"
)

// The data that columns of several engines share.

var truths = bare("true", "false")

// integersBetween has the ends of a column's range, and probes beyond every range.
func integersBetween(low, high string) data {
	d := bare("7", "2", "0", "100", low, high)
	return d.probing("-1", "3", "40000", "5000000000", "-9223372036854775807", "9223372036854775808")
}

var (
	int8s  = integersBetween("-128", "127")
	int16s = integersBetween("-32768", "32767")
	int32s = integersBetween("-2147483648", "2147483647")
	int64s = integersBetween("-9223372036854775808", "9223372036854775807").with(bare("9007199254740993").rows...).probing("9007199254740992")

	nanoseconds = bare("5400000000000", "1500000", "0", "-1000", "86400000000001").probing("1", "3600000000000")

	doubles = bare("1.5", "-0.25", "0", "0.1", "0.30000000000000004", "1e15", "2.5").probing("0.3", "-2")

	// A column of four bytes reads as the float64 of its float32.
	singles = bare("1.5", "-0.25", "0").with(row{"0.1", "0.10000000149011612"}, row{"16777216", "16777216"}, row{"1.2345678", "1.2345677614212036"}).
		probing("0.1", "16777217")

	prices = data{rows: []row{{"1.50", "1.5"}, {"-0.25", "-0.25"}, {"0", "0"}, {"10", "10"}, {"9.99", "9.99"}, {"2.50", "2.5"}, {"-2.50", "-2.5"}}}.
		probing("1.50", "1.505", "9.989", "123456789012345678901234")
	longPrices  = prices.with(bare("12345678901234567.01", "12345678901234567.02").rows...).probing("12345678901234567.03")
	priceTexts  = quoted("1.50", "-0.25", "0.00", "10.00", "9.99").probing("1.5", "", "abc")
	wholePrices = bare("7", "3", "0", "-5", "999999999999").probing("4", "5000000000000")
)

var (
	// exactTexts tell bytes from every collation.
	exactTexts = quoted("apple", "Müller", "", "Apple", "apple ", " a%b_c", "it's", "n😀", "10", "9").probing("APPLE", "muller", "😀")

	// collatedTexts are equal and sort in any collation as they do in Go.
	collatedTexts = quoted("apple pie", "müller", "", "zoë", "b%c_d", "it's").probing("cherry", "n😀")

	statuses = quoted("new", "open", "done").probing("lost", "", "OPEN", "open ", "2", "😀")

	binaries = []string{"abc", "\x00\xff\x10", "", "ABC", "abc\x00", "\xff"}
)

func binaryData(spell func(string) string) data {
	return spelt(spell, binaries...).probing("ab", "\x00")
}

// The first two sort one way as bytes, and the other way in MariaDB's uuid type.
var uuidTexts = []string{
	"0a8b6f1e-7c3d-11ee-b962-f242ac120002",
	"f47ac10b-58cc-11ee-a567-0e02b2c3d479",
	"00000000-0000-0000-0000-000000000000",
	"9b2e4c80-ff00-4a5c-8027-225c0a0d2700",
	"ffffffff-ffff-4fff-bfff-ffffffffffff",
}

const absentUUID = "5d41402a-bc4b-4a76-b971-9d911017c592"

var (
	uuidsAsText  = quoted(uuidTexts...).probing(absentUUID)
	uuidsAsType  = uuidsAsText.probing("", "no uuid", strings.ToUpper(uuidTexts[1]), strings.ReplaceAll(uuidTexts[1], "-", ""))
	uuidsAsBytes = spelt(uuidBlob, uuidTexts...).probing(absentUUID)
)

func uuidBlob(text string) string { return "x'" + strings.ReplaceAll(text, "-", "") + "'" }

const (
	wallClock = "2006-01-02 15:04:05.999999"
	zeroTime  = "0001-01-01T00:00:00Z"
)

var (
	// The second is a wall clock that New York skips. The next two are one wall clock there, an hour apart.
	seconds = []string{
		"2024-03-02T10:30:00Z", "2024-03-10T02:30:00Z", "2024-11-03T05:30:00Z", "2024-11-03T06:30:00Z",
		"2023-12-31T23:59:59Z", "2024-02-29T00:00:00Z", "1999-01-01T00:00:01Z",
	}
	millis = append([]string{"2024-03-02T10:30:00.25Z"}, seconds...)
	micros = append([]string{"2024-03-02T10:30:00.123456Z"}, millis...)
	days   = []string{"2024-03-02T00:00:00Z", "2024-03-10T00:00:00Z", "2023-12-31T00:00:00Z", "2024-02-29T00:00:00Z", "1969-07-20T00:00:00Z"}
)

func timeData(spell func(string) string, instants []string) data {
	return spelt(spell, instants...).probing("2024-03-02T10:30:00.0005Z", "2024-03-02T19:30:00+09:00", "2024-03-01T16:00:00-08:00", "2050-01-01T00:00:00Z", zeroTime)
}

func inLayout(layout string) literal {
	return func(text string) string { return quote(instant(text).UTC().Format(layout)) }
}

func asUnix(text string) string      { return strconv.FormatInt(instant(text).Unix(), 10) }
func asUnixMilli(text string) string { return strconv.FormatInt(instant(text).UnixMilli(), 10) }

var (
	wallClocks  = timeData(inLayout(wallClock), micros)
	dates       = timeData(inLayout("2006-01-02"), days)
	unixSeconds = timeData(asUnix, append(seconds[:len(seconds):len(seconds)], "1969-12-31T23:59:59Z", "1970-01-01T00:00:00Z"))
	unixMillis  = timeData(asUnixMilli, append(millis[:len(millis):len(millis)], "1969-12-31T23:59:59.5Z"))
)

// rawDocuments are spelt as PostgreSQL's jsonb gives them back.
var rawDocuments = quoted(`{"a": 1, "b": [true, null]}`, `[1, 2.50]`, `"it's é"`, `null`, `{}`, `12345678901234567890`)

// unknownKey is in stored documents and in no Go type.
const unknownKey = "unmapped"

var documentData = data{rows: []row{
	{
		quote(`{"name": "Ann", "count": 10, "ratio": 0.5, "active": true, "note": "it's", "at": "2024-03-02T10:30:00.5Z", "a.b": "dot", "Plain": 4,
			"home": {"city": "Zürich", "geo": {"lat": 47.25}, "unmapped": 1}, "work": {"city": "Bern"}, "tags": ["a", "b", "a"],
			"scores": {"go": 3, "a.b": 4, "q\"t": 5, "zero": 0}, "items": [{"sku": "x", "qty": 2}, {"sku": "y"}]}`),
		`values.Doc{Name: "Ann", Count: 10, Ratio: 0.5, Active: true, Note: new("it's"), At: time.Date(2024, 3, 2, 10, 30, 0, 5e8, time.UTC), Dotted: "dot", Plain: 4,
			Home: values.Place{City: "Zürich", Geo: values.Geo{Lat: 47.25}}, Work: &values.Place{City: "Bern"}, Tags: []string{"a", "b", "a"},
			Scores: map[string]int{"go": 3, "a.b": 4, "q\"t": 5, "zero": 0}, Items: []values.Item{{SKU: "x", Qty: 2}, {SKU: "y"}}}`,
	},
	{quote(`{"unmapped": [1, 2]}`), `values.Doc{}`},
	{
		quote(`{"name": null, "count": null, "active": null, "note": null, "at": null, "home": null, "work": null, "tags": null, "scores": null, "items": null}`),
		`values.Doc{}`,
	},
	{
		quote(`{"name": "null", "count": 9, "ratio": -2, "active": false, "note": "", "at": "2024-03-02T18:00:00+09:00", "a": {"b": "nested"},
			"home": {"city": "bern"}, "work": {}, "tags": [], "scores": {}, "items": []}`),
		`values.Doc{Name: "null", Count: 9, Ratio: -2, Note: new(""), At: time.Date(2024, 3, 2, 9, 0, 0, 0, time.UTC),
			Home: values.Place{City: "bern"}, Work: &values.Place{}, Tags: []string{}, Scores: map[string]int{}, Items: []values.Item{}}`,
	},
	{
		quote(`{"name": "ann", "count": -9007199254740993, "tags": ["A", "😀"], "scores": {"Go": 1}, "items": [{"sku": "x", "qty": 7}]}`),
		`values.Doc{Name: "ann", Count: -9007199254740993, Tags: []string{"A", "😀"}, Scores: map[string]int{"Go": 1}, Items: []values.Item{{SKU: "x", Qty: 7}}}`,
	},
}}

var mapData = data{rows: []row{
	{quote(`{"go": "yes", "a.b": "dot", "q\"t": "quote", "it's": "", "unmapped": "x"}`), `map[string]string{"go": "yes", "a.b": "dot", "q\"t": "quote", "it's": "", "unmapped": "x"}`},
	{quote(`{}`), `map[string]string{}`},
	{quote(`{"Go": "Yes", "0": "null", "": "empty", "$": "é"}`), `map[string]string{"Go": "Yes", "0": "null", "": "empty", "$": "é"}`},
	{quote(`{"go": null}`), `map[string]string{"go": ""}`},
}}

var itemData = data{rows: []row{
	{quote(`[{"sku": "x", "qty": 2}, {"sku": "y", "unmapped": 1}]`), `[]values.Item{{SKU: "x", Qty: 2}, {SKU: "y"}}`},
	{quote(`[]`), `[]values.Item{}`},
	{quote(`[{"sku": "X", "qty": 7}]`), `[]values.Item{{SKU: "X", Qty: 7}}`},
	{quote(`null`), `[]values.Item(nil)`},
}}

// listData returns lists of three elements: with a repeat, alone, empty, and reversed.
func listData(spell func(elements []string) string, a, b, c string) data {
	var d data
	for _, elements := range [][]string{{a, b, a}, {c}, {}, {c, b}} {
		text := ""
		for _, element := range elements {
			text += element + "|"
		}
		d.rows = append(d.rows, row{spell(elements), text})
	}
	return d
}

func mapped(texts []string, f func(string) string) []string {
	results := make([]string, len(texts))
	for i, text := range texts {
		results[i] = f(text)
	}
	return results
}

func jsonArray(spell literal) func([]string) string {
	return func(elements []string) string { return quote("[" + strings.Join(mapped(elements, spell), ", ") + "]") }
}

// jsonColumns are the uses of a column type that holds JSON.
func jsonColumns(name, sqlType string) []column {
	return []column{
		{name: name + "-struct", sqlType: sqlType, holds: "an object", plain: "Doc", data: documentData},
		{name: name + "-map", sqlType: sqlType, holds: "an object", plain: "map", data: mapData},
		{name: name + "-items", sqlType: sqlType, holds: "an array of objects", plain: "[]Item", data: itemData},
		{name: name + "-raw", sqlType: sqlType, holds: "any JSON", plain: "json.RawMessage", data: rawDocuments},
	}
}

// jsonListColumns stand in for arrays on an engine that has none.
func jsonListColumns(sqlType string) []column {
	list := func(name, goType string, d data) column {
		return column{name: "list-" + name, sqlType: sqlType, holds: "a JSON array", plain: goType, data: d}
	}
	return []column{
		list("int", "[]int64", listData(jsonArray(asWritten), "1", "-2", "9007199254740993").probing("0", "9007199254740992")),
		list("text", "[]string", listData(jsonArray(strconv.Quote), `a"b`, "é😀", "1").probing("", `A"B`, "1 ")),
		list("bool", "[]bool", listData(jsonArray(asWritten), "true", "true", "false")),
		list("float", "[]float64", listData(jsonArray(asWritten), "0.1", "-2.5", "3").probing("0.3")),
		list("uuid", "[]uuid.UUID", listData(jsonArray(strconv.Quote), uuidTexts[0], uuidTexts[1], uuidTexts[2]).probing(absentUUID)),
	}
}
