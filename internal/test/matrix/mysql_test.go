package matrix

import "slices"

const (
	mysqlEnum = "enum('new','open','done')"
	latin1    = "varchar(40) CHARACTER SET latin1"
)

var (
	zeroDate     = row{"'0000-00-00'", zeroTime}
	zeroDatetime = row{"'0000-00-00 00:00:00'", zeroTime}

	setTexts = data{rows: []row{{"'read'", "read"}, {"'admin,read'", "read,admin"}, {"''", ""}, {"'admin'", "admin"}, {"'write'", "write"}}}.
			probing("admin,read", "READ", "1", "none")
)

func collatedColumn(name, sqlType string) column {
	return column{name: name, sqlType: sqlType, pulled: "string", data: collatedTexts, collated: true}
}

var mysqlColumns = slices.Concat([]column{
	{name: "tinyint", sqlType: "tinyint", plain: "int8 int64", data: int8s},
	{name: "tinyint-unsigned", sqlType: "tinyint unsigned", plain: "uint8", pulled: "int64", data: integersBetween("1", "255")},
	{name: "smallint", sqlType: "smallint", plain: "int16", data: int16s},
	{name: "smallint-unsigned", sqlType: "smallint unsigned", plain: "uint16", data: integersBetween("1", "65535")},
	{name: "mediumint", sqlType: "mediumint", plain: "int32", data: integersBetween("-8388608", "8388607")},
	{name: "mediumint-unsigned", sqlType: "mediumint unsigned", plain: "uint32", data: integersBetween("1", "16777215")},
	{name: "int", sqlType: "int", plain: "int32 int", pulled: "float64", data: int32s},
	{name: "int-unsigned", sqlType: "int unsigned", plain: "uint32", pulled: "int64", data: integersBetween("1", "4294967295")},
	{name: "bigint", sqlType: "bigint", plain: "int64 Cents Ref", data: int64s, keyed: true},
	{name: "bigint-unsigned", sqlType: "bigint unsigned", pulled: "uint64 int64", data: integersBetween("9223372036854775807", "18446744073709551615")},
	{name: "bigint-duration", sqlType: "bigint", holds: "nanoseconds", plain: "time.Duration", data: nanoseconds},
	{name: "tinyint1", sqlType: "tinyint(1)", plain: "bool", data: truths},
	{name: "bit1", sqlType: "bit(1)", pulled: "bool Bit", data: data{rows: []row{{"b'1'", "true"}, {"b'0'", "false"}}}},
	{name: "bit16", sqlType: "bit(16)", pulled: "uint64", data: integersBetween("49", "65535")},
	{name: "year", sqlType: "year", pulled: "int16 int", data: bare("1999", "2024", "1901", "2155", "0").probing("24", "99", "3000"), narrow: true},
	{name: "float", sqlType: "float", plain: "float32", pulled: "float64", data: singles},
	{name: "double", sqlType: "double", plain: "float64", data: doubles},
	{name: "decimal", sqlType: "decimal(22,2)", plain: "decimal.Decimal", data: longPrices, keyed: true},
	{name: "decimal-float", sqlType: "decimal(10,2)", pulled: "float64", data: prices},
	{name: "decimal-text", sqlType: "decimal(10,2)", pulled: "string Scanned", data: priceTexts, narrow: true},
	{name: "decimal-whole", sqlType: "decimal(12,0)", pulled: "int64", data: wholePrices},

	{name: "varchar-nopad-bin", sqlType: "varchar(40) COLLATE utf8mb4_nopad_bin", plain: "string Label Blank Word Scanned", pulled: "Packed", data: exactTexts, keyed: true},
	{name: "varchar-status", sqlType: "varchar(40) COLLATE utf8mb4_nopad_bin", plain: "Status", data: statuses},
	collatedColumn("varchar-bin", "varchar(40) COLLATE utf8mb4_bin"),
	collatedColumn("varchar-general", "varchar(40) COLLATE utf8mb4_general_ci"),
	collatedColumn("varchar-unicode", "varchar(40) COLLATE utf8mb4_unicode_ci"),
	collatedColumn("text-unicode-520", "text COLLATE utf8mb4_unicode_520_ci"),
	collatedColumn("utf8mb3", "varchar(40) CHARACTER SET utf8mb3"),
	collatedColumn("latin1-bin", "varchar(40) COLLATE latin1_bin"),
	{name: "latin1", sqlType: latin1, pulled: "string Blank", data: collatedTexts, collated: true, keyed: true},
	{name: "char", sqlType: "char(12)", pulled: "string", data: collatedTexts.with(row{"'pad  '", "pad"}), collated: true, keyed: true},
	{name: "enum", sqlType: mysqlEnum, pulled: "string Label Status Blank", data: statuses, narrow: true, keyed: true},
	{name: "set", sqlType: "set('write','read','admin')", pulled: "string", data: setTexts, narrow: true},

	{name: "char-uuid", sqlType: "char(36)", plain: "uuid.UUID std.UUID", data: uuidsAsText, keyed: true},
	{name: "char-uuid-unicode", sqlType: "char(36) COLLATE utf8mb4_unicode_ci", pulled: "uuid.UUID", data: uuidsAsText},
	{name: "char-uuid-ascii", sqlType: "char(36) CHARACTER SET ascii", pulled: "uuid.UUID", data: uuidsAsText},
	{name: "binary-uuid", sqlType: "binary(16)", plain: "BinaryID", pulled: "uuid.UUID std.UUID", data: uuidsAsBytes, keyed: true},
	{name: "binary", sqlType: "binary(4)", plain: "[]byte", narrow: true,
		data: data{rows: []row{{"'abcd'", "abcd"}, {"'ab'", "ab\x00\x00"}, {"x'00ff1027'", "\x00\xff\x10'"}}}.probing("ab", "")},
	{name: "varbinary", sqlType: "varbinary(40)", plain: "[]byte Packed", data: binaryData(blob), keyed: true},
	{name: "varbinary-text", sqlType: "varbinary(40)", holds: "text", pulled: "string", data: exactTexts},
	{name: "blob", sqlType: "blob", plain: "[]byte", data: binaryData(blob)},

	{name: "date", sqlType: "date", pulled: "time.Time", data: dates, keyed: true},
	{name: "date-zero", sqlType: "date", holds: "zero dates", pulled: "time.Time", data: dates.with(zeroDate)},
	{name: "datetime", sqlType: "datetime", plain: "time.Time", data: timeData(inLayout(wallClock), seconds)},
	{name: "datetime6", sqlType: "datetime(6)", plain: "time.Time", data: wallClocks, keyed: true},
	{name: "datetime-zero", sqlType: "datetime", holds: "zero dates", pulled: "time.Time", data: timeData(inLayout(wallClock), seconds).with(zeroDatetime)},
	{name: "timestamp", sqlType: "timestamp(6)", pulled: "time.Time", data: wallClocks, otherZone: true, keyed: true},
	{name: "timestamp-zero", sqlType: "timestamp", holds: "zero dates", pulled: "time.Time", data: timeData(inLayout(wallClock), seconds).with(zeroDatetime)},
	{name: "time", sqlType: "time", pulled: "string", data: quoted("10:30:00", "00:00:00", "-01:00:00", "100:00:00").probing("10:30", "", "noon"), narrow: true},
	{name: "unix", sqlType: "bigint", holds: "seconds", plain: "unix", data: unixSeconds, keyed: true},
	{name: "unix-unsigned", sqlType: "int unsigned", holds: "seconds", plain: "unix", data: timeData(asUnix, seconds)},
	{name: "unixmilli", sqlType: "bigint", holds: "milliseconds", plain: "unixmilli", data: unixMillis},
	{name: "text-struct", sqlType: "text", holds: "a JSON object", plain: "Doc", data: documentData},

	{name: "schema", sqlType: mysqlEnum, pulled: "string", data: statuses, narrow: true, shape: otherSchema},
	{name: "view", sqlType: mysqlEnum, pulled: "string", data: statuses, shape: view},
	{name: "partitioned", sqlType: "date", pulled: "time.Time", data: dates, shape: partitioned},
}, jsonColumns("json", "json"), jsonListColumns("json"))
