package matrix

import (
	"slices"
	"time"
)

var (
	letterTruths = data{rows: []row{{"'t'", "true"}, {"'f'", "false"}}}

	// offsetTimes are as go-sqlite3 writes them: each in its own zone.
	offsetTimes = timeData(inLayout(wallClock+"-07:00"), micros).
			with(row{"'2024-03-02 18:00:00+09:00'", "2024-03-02T09:00:00Z"}, row{"'2024-03-02 02:30:00-08:00'", seconds[0]})

	// stringTimes are as Time.String writes them, which modernc.org/sqlite uses.
	stringTimes = timeData(inLayout(wallClock+" -0700 MST"), micros).
			with(row{"'2024-03-02 18:00:00 +0900 JST'", "2024-03-02T09:00:00Z"}, row{"'2024-03-01 04:00:00.5 -0800 PST m=+0.012345678'", "2024-03-01T12:00:00.5Z"})

	sequelizeTimes = timeData(inLayout("2006-01-02 15:04:05.000 -07:00"), millis)
)

var sqliteColumns = slices.Concat([]column{
	{name: "integer", sqlType: "INTEGER", plain: "int64 int32 uint64 Cents Ref", data: int64s},
	{name: "integer-float", sqlType: "INT", pulled: "float64", data: int32s},
	{name: "integer-duration", sqlType: "BIGINT", holds: "nanoseconds", plain: "time.Duration", data: nanoseconds},
	{name: "real", sqlType: "REAL", plain: "float64", data: doubles},
	{name: "real-single", sqlType: "FLOAT", plain: "float32", data: bare("1.5", "-0.25", "0", "0.10000000149011612").probing("0.3")},
	{name: "numeric", sqlType: "DECIMAL(10,2)", pulled: "float64 decimal.Decimal", data: prices},
	{name: "numeric-whole", sqlType: "NUMERIC", plain: "int64", data: wholePrices},
	{name: "text", sqlType: "TEXT", plain: "string Label Blank Word Scanned", data: exactTexts, keyed: true},
	{name: "text-status", sqlType: "VARCHAR(10)", plain: "Status", data: statuses},
	{name: "text-nocase", sqlType: "TEXT COLLATE NOCASE", plain: "string", data: collatedTexts, collated: true, keyed: true},
	{name: "text-decimal", sqlType: "TEXT", holds: "decimals", pulled: "decimal.Decimal",
		data: quoted("1.50", "-0.25", "0", "10", "9.99", "12345678901234567.01").probing("1.5", "12345678901234567.02")},
	{name: "text-uuid", sqlType: "TEXT", holds: "UUIDs", plain: "uuid.UUID std.UUID", data: uuidsAsText, keyed: true},
	{name: "uuid", sqlType: "UUID", plain: "uuid.UUID", pulled: "string", data: uuidsAsType, narrow: true},
	{name: "blob", sqlType: "BLOB", plain: "[]byte Packed", data: binaryData(blob), keyed: true},
	{name: "blob-uuid", sqlType: "BLOB", holds: "16 bytes", plain: "BinaryID", pulled: "uuid.UUID", data: uuidsAsBytes, keyed: true},
	{name: "untyped-int", holds: "integers", plain: "int64", data: int64s},
	{name: "untyped-text", holds: "text", plain: "string", data: exactTexts},

	{name: "boolean", sqlType: "BOOLEAN", holds: "1 and 0", plain: "bool", data: truths},
	{name: "boolean-letters", sqlType: "BOOLEAN", holds: "t and f, as older Rails writes", pulled: "bool", data: letterTruths},
	{name: "boolean-words", sqlType: "BOOLEAN", holds: "true and false as text", pulled: "bool", data: quoted("true", "false")},

	{name: "datetime-mattn", sqlType: "DATETIME", holds: "text with an offset, as go-sqlite3 writes", plain: "time.Time", pulled: "Stamp", data: timeData(inLayout(wallClock+"-07:00"), micros), keyed: true},
	{name: "datetime-offsets", sqlType: "DATETIME", holds: "text with mixed offsets", plain: "time.Time", data: offsetTimes},
	{name: "datetime-modernc", sqlType: "DATETIME", holds: "Time.String, as modernc.org/sqlite writes", pulled: "time.Time", data: stringTimes},
	{name: "datetime-rails", sqlType: "datetime(6)", holds: "text in UTC, as Rails and Django write", plain: "time.Time", data: timeData(inLayout("2006-01-02 15:04:05.000000"), micros)},
	{name: "datetime-current", sqlType: "TIMESTAMP", holds: "CURRENT_TIMESTAMP", plain: "time.Time", data: timeData(inLayout(time.DateTime), seconds), keyed: true, ownForm: true},
	{name: "datetime-rfc3339", sqlType: "TEXT", holds: "RFC 3339", plain: "time.Time", data: timeData(inLayout(time.RFC3339Nano), micros)},
	{name: "datetime-sequelize", sqlType: "DATETIME", holds: "text with a space before the offset", pulled: "time.Time", data: sequelizeTimes},
	{name: "datetime-prisma", sqlType: "DATETIME", holds: "milliseconds, as Prisma writes", plain: "unixmilli", pulled: "time.Time", data: timeData(asUnixMilli, millis), keyed: true},
	{name: "datetime-unix", sqlType: "DATETIME", holds: "seconds", plain: "unix", pulled: "time.Time", data: timeData(asUnix, seconds)},
	{name: "date", sqlType: "DATE", plain: "time.Time", data: dates, keyed: true, ownForm: true},
	{name: "unix", sqlType: "INTEGER", holds: "seconds", plain: "unix", data: unixSeconds, keyed: true},
	{name: "unixmilli", sqlType: "INTEGER", holds: "milliseconds", plain: "unixmilli", data: unixMillis},

	{name: "strict-int", sqlType: "INTEGER", plain: "int64", data: int64s, shape: strict},
	{name: "strict-bool", sqlType: "INTEGER", plain: "bool", data: truths, shape: strict},
	{name: "strict-real", sqlType: "REAL", plain: "float64", data: doubles, shape: strict},
	{name: "strict-time", sqlType: "TEXT", plain: "time.Time", data: offsetTimes, shape: strict},
	{name: "strict-raw", sqlType: "TEXT", pulled: "json.RawMessage", data: rawDocuments, shape: strict},
	{name: "strict-any", sqlType: "ANY", plain: "string", data: exactTexts, shape: strict},
	{name: "without-rowid", sqlType: "TEXT", plain: "string", data: exactTexts, shape: withoutRowid, keyed: true},
	{name: "view", sqlType: "BOOLEAN", holds: "t and f", pulled: "bool", data: letterTruths, shape: view},
}, jsonColumns("json", "TEXT"), jsonListColumns("TEXT"))
