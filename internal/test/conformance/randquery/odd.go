package randquery

import (
	"maps"
	"slices"
)

// odd is the family on the tables of package oddtables.
var odd = &family{
	schema: "DB", prefix: "odd", writesOneIn: 5,
	tables: portableTables, writable: portableTables,
	literals: oddLiterals(), hasOddColumns: true,

	scalarKinds: []kind{
		intKind, intKind, stringKind, stringKind, stringKind, floatKind, boolKind,
		timeKind, timeKind, uuidKind, durationKind,
	},
	joinKinds:   []kind{intKind, intKind, stringKind, stringKind, uuidKind, uuidKind, timeKind},
	searchKinds: []kind{intKind, stringKind, stringKind, floatKind, uuidKind, uuidKind},
	sourceKinds: []kind{intKind, stringKind, timeKind, uuidKind},
	reduceKinds: []kind{intKind, intKind, floatKind, boolKind},

	valuesFields: map[string][]string{
		"int": {"Int1", "Int2", "Int3"}, "float64": {"Float1", "Float2"}, "string": {"String1", "String2", "String3"},
		"bool": {"Bool1", "Bool2"}, "time.Time": {"Time1", "Time2"}, "decimal.Decimal": {"Decimal1", "Decimal2"},
		"uuid.UUID": {"UUID1", "UUID2"}, "time.Duration": {"Duration1"},
		"Tint": {"Tint1"}, "decimal.NullDecimal": {"NullDecimal1"}, "uuid.NullUUID": {"NullUUID1"},
		"*int": {"OptInt1"}, "*float64": {"OptFloat1"}, "*string": {"OptString1"}, "*bool": {"OptBool1"},
		"*time.Time": {"OptTime1"}, "*decimal.Decimal": {"OptDecimal1"}, "*uuid.UUID": {"OptUUID1"}, "*time.Duration": {"OptDuration1"},
	},
	nestFields: map[string][]string{
		"Values": {"Values1", "Values2"}, "*Values": {"OptValues1"},
		"Item": {"Item1"}, "*Item": {"OptItem1"}, "Post": {"Post1"}, "*Post": {"OptPost1"},
	},
	listsFields: map[string][]string{
		"[]int": {"Ints"}, "[]string": {"Strings"}, "[]time.Time": {"Times"}, "[]decimal.Decimal": {"Decimals"},
		"[]uuid.UUID": {"UUIDs"}, "[]Tint": {"Tints"}, "[]Values": {"Records"}, "[]Nest": {"Nests"},
		"[]Item": {"Items"}, "[]Post": {"Posts"}, "[]Lists": {"Inner"},
	},
}

// oddOnServers is odd with decimals as scalars, which have arithmetic.
var oddOnServers = func() *family {
	f := *odd
	f.schema = "ServerDB"
	f.tables = []*table{itemsWith(price, tax), postsWith(field{"%s.Fee", pointerTo(price)})}
	f.writable = f.tables
	f.scalarKinds = slices.Concat(f.scalarKinds, slices.Repeat([]kind{decimalKind}, 6))
	f.joinKinds = slices.Concat(f.joinKinds, []kind{decimalKind, decimalKind})
	f.sourceKinds = slices.Concat(f.sourceKinds, []kind{decimalKind})
	f.reduceKinds = slices.Concat(f.reduceKinds, slices.Repeat([]kind{decimalKind}, 3))
	return &f
}()

var portableTables = []*table{itemsWith(storedPrice, storedTax), postsWith()}

// oddLiterals adds values that the columns hold, and near misses that they cannot.
func oddLiterals() map[kind][]string {
	literals := maps.Clone(plainLiterals)
	literals[stringKind] = slices.Concat(literals[stringKind], []string{`"open"`, `"new"`, `"OPEN"`, `"ab  "`, `"read"`, `"1"`})
	literals[timeKind] = slices.Concat(literals[timeKind], day.domain.literals[:2])
	literals[decimalKind] = slices.Concat(price.domain.literals, []string{`dec("10.505")`, `dec("-0.125")`, `dec("1e2")`})
	literals[uuidKind] = []string{"uuid.UUID{}", "key(0x01)", "key(0x27)", "key(0x5c)", "key(0xa0)", "key(0xff)"}
	literals[durationKind] = slices.Concat(wait.domain.literals, []string{"(24 * time.Hour)"})
	return literals
}

// The picky columns.
var (
	status = within(text, `"new"`, `"open"`, `"done"`, `"Held"`)
	stage  = within(text, `"open"`, `"draft"`, `"10"`, `"2"`)
	code   = within(accented, `"ab  "`, `"AB  "`, `"    "`, `"Zoë "`, `"abüx"`, `" a_%"`) // char(4), or latin1
	nick   = within(accented, `"ab"`, `"AB"`, `"Ab "`, `""`, `"Éé"`, `"本"`)               // citext, or utf8mb3
	rights = within(text, `""`, `"read"`, `"write"`, `"write,read"`, `"write,admin"`)     // a set
	token  = within(text.withBound(36),
		`"00000000-0000-0000-0000-000000000000"`, `"a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11"`, `"1b4e28ba-2fa1-11d2-883f-0016d3cca427"`)
	mapKey = within(text, `"a"`, `"b"`, `"a.b"`, `"it's \"q\""`, `"0"`, `"本"`, `"missing"`)

	price = within(decimal(1000, 2), `dec("0")`, `dec("0.1")`, `dec("2.5")`, `dec("10.50")`, `dec("-2.55")`, `dec("99.99")`, "(decimal.Decimal{})")
	wait  = within(typ{kind: durationKind},
		"time.Duration(0)", "(90 * time.Minute)", "(-1500 * time.Millisecond)", "(25 * time.Hour)", "time.Microsecond")
	day = within(instant,
		`instant("2024-01-01T00:00:00Z")`, `instant("2024-02-28T19:00:00-05:00")`, `instant("1969-12-31T00:00:00Z")`)
	stamp = within(instant, // MySQL's TIMESTAMP has only the years from 1970 to 2038
		`instant("2024-01-01T09:00:00+08:00")`, `instant("2024-02-29T23:59:59.999Z")`, `instant("1970-01-02T00:00:00Z")`)

	// The fields of a tint tell all of its values apart, so they can sort it.
	tint = typ{
		kind: opaqueKind, name: "Tint",
		fields: []field{{`(%s == "")`, boolean}, {`(%s != "red")`, boolean}, {`(%s == "blue")`, boolean}},
		domain: &domain{hasEquals: true, literals: []string{`Tint("")`, `Tint("red")`, `Tint("blue")`, `Tint("green")`}},
	}
	tax = typ{
		kind: opaqueKind, name: "decimal.NullDecimal",
		fields: []field{{"%s.Decimal", price}, {"%s.Valid", boolean}},
		domain: &domain{isOrdered: true, literals: []string{
			"decimal.NullDecimal{}", `decimal.NewNullDecimal(dec("0"))`, `decimal.NewNullDecimal(dec("2.5"))`,
		}},
	}
	parent = typ{
		kind: opaqueKind, name: "uuid.NullUUID",
		fields: []field{{"%s.UUID", identifier}, {"%s.Valid", boolean}},
		domain: &domain{isOrdered: true, hasEquals: true, literals: []string{
			"uuid.NullUUID{}", "uuid.NullUUID{Valid: true}", "uuid.NullUUID{UUID: key(0xa0), Valid: true}",
		}},
	}
	identifier = typ{kind: uuidKind}
)

// SQLite can only compare and sort a decimal that is a column as it stands. So
// where a query is to run there too, decimals are opaque, with these tests as their fields.
var (
	storedPrice = typ{
		kind: opaqueKind, name: "decimal.Decimal",
		fields: []field{
			{`%s.Equal(dec("10.5"))`, boolean}, {`%s.LessThan(dec("10.505"))`, boolean},
			{`(%s.Cmp(dec("0.10")) >= 0)`, boolean}, {"%s.IsPositive()", boolean},
		},
		domain: &domain{isOrdered: true, literals: price.domain.literals},
	}
	storedTax = typ{kind: opaqueKind, name: tax.name, fields: []field{{"%s.Valid", boolean}}, domain: tax.domain}
)

// itemsWith returns the table of items, with these types for its decimals.
func itemsWith(price, tax typ) *table {
	assignable := []field{
		{"%s.Status", status}, {"%s.Code", code}, {"%s.Nick", nick}, {"%s.Rights", rights}, {"%s.Token", token},
		{"%s.Ref", identifier}, {"%s.Parent", parent}, {"%s.Weight", float(1001)}, {"%s.Price", price}, {"%s.Tax", tax},
		{"%s.Day", day}, {"%s.Local", instant}, {"%s.Stamp", stamp}, {"%s.Seen", instant}, {"%s.Edited", pointerTo(instant)},
		{"%s.Active", boolean}, {"%s.Wait", wait}, {"%s.Tint", tint},
	}
	return &table{
		name: "Items", row: "Item", rows: 7, keyed: true, key: field{"%s.ID", integer(9)}, nextKey: "%s.ID++",
		fields: slices.Concat([]field{{"%s.ID", integer(9)}, {"int(%s.Serial)", integer(1000)}, {"int(%s.Stock)", integer(100)}}, assignable),
		assignments: slices.Concat(assignmentsTo(assignable...), []field{
			{"%s.Serial = int64(%s)", integer(1000)},
			{"%s.Serial /= 2 + int64(%s)&3", integer(7)},
			{"%s.Stock = int64(max(%s, 0))", integer(100)},
			{"%s.Tax = decimal.NullDecimal{Decimal: %s, Valid: true}", price},
		}),
	}
}

// longestStoredList allows for the elements that an update appends.
const longestStoredList = 7

// postsWith returns the table of posts, with these fields for its decimal.
func postsWith(fee ...field) *table {
	assignable := slices.Concat(fee, []field{
		{"%s.ItemID", integer(9)}, {"%s.Title", accented}, {"%s.At", instant},
		{"%s.Stage", pointerTo(stage)}, {"%s.Reply", pointerTo(identifier)}, {"%s.Views", pointerTo(integer(100))},
		{"%s.Due", pointerTo(day)}, {"%s.Pinned", pointerTo(boolean)}, {"%s.Delay", pointerTo(wait)}, {"%s.Tint", tint},
		{"%s.Meta.Rank", integer(100)}, {"%s.Meta.Score", pointerTo(float(100))}, {"%s.Meta.Hot", boolean},
		{"%s.Meta.Owner.Name", accented},
	})
	return &table{
		name: "Posts", row: "Post", rows: 6, keyed: true, key: field{"%s.Key", typ{kind: uuidKind}}, nextKey: "%s.Key[1]++",
		fields: slices.Concat([]field{{"%s.Key", identifier}}, assignable, []field{
			{"len(%s.Tags)", integer(longestStoredList)}, {"len(%s.Scores)", integer(longestStoredList)}, {`%s.Counts["a"]`, integer(100)},
		}),
		collections: []field{
			{"%s.Tags", sliceOf(accented)}, {"%s.Scores", sliceOf(integer(100))},
			{"%s.Counts", typ{kind: opaqueKind, elem: new(integer(100))}},
		},
		assignments: slices.Concat(assignmentsTo(assignable...), []field{
			{"%[1]s.Tags = append(%[1]s.Tags, %s)", accented},
			{"%[1]s.Tags = append(%[1]s.Tags, %s, \"x\")", accented},
			{"%[1]s.Scores = append(%[1]s.Scores, int64(%s))", integer(100)},
			{"%s.Tags = %s", within(sliceOf(text), "[]string(nil)", "[]string{}", `[]string{"NULL", "", "{a,\"b\"}"}`)},
			{"%s.Meta = Meta{Rank: %s}", integer(100)},
			{"%s.Meta.Owner = %s", within(typ{kind: opaqueKind, name: "Owner"}, "Owner{}", `Owner{Name: "it's \\"}`)},
			{`%s.Counts["a"] = %s`, integer(100)},
			{"%s.Counts[%s]++", mapKey},
			{"delete(%s.Counts, %s)", mapKey},
		}),
	}

}
