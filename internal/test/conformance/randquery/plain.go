package randquery

// plain is the family on the tables of the corpus.
var plain = &family{
	schema: "DB", prefix: "random", writesOneIn: 16,
	tables: plainTables, writable: []*table{samples}, empty: voids,
	literals: plainLiterals,

	scalarKinds: []kind{
		intKind, intKind, intKind, intKind, stringKind, stringKind, stringKind,
		floatKind, floatKind, boolKind, boolKind, timeKind, timeKind, bytesKind,
	},
	joinKinds:   []kind{intKind, intKind, intKind, stringKind},
	searchKinds: []kind{intKind, intKind, stringKind, floatKind},
	sourceKinds: []kind{intKind, intKind, stringKind, floatKind, timeKind},
	reduceKinds: []kind{intKind, intKind, floatKind, boolKind},

	valuesFields: map[string][]string{
		"int": {"Int1", "Int2", "Int3"}, "float64": {"Float1", "Float2"}, "string": {"String1", "String2", "String3"},
		"bool": {"Bool1", "Bool2"}, "time.Time": {"Time1", "Time2"}, "[]byte": {"Bytes1"},
		"*int": {"OptInt1", "OptInt2"}, "*float64": {"OptFloat1"}, "*string": {"OptString1"},
		"*bool": {"OptBool1"}, "*time.Time": {"OptTime1"}, "*[]byte": {"OptBytes1"},
	},
	nestFields: map[string][]string{
		"Values": {"Values1", "Values2"}, "*Values": {"OptValues1"}, "Sample": {"Sample1"}, "*Sample": {"OptSample1"},
		"Customer": {"Customer1"}, "*Customer": {"OptCustomer1"}, "Order": {"Order1"}, "*Order": {"OptOrder1"},
		"Mark": {"Mark1"}, "*Mark": {"OptMark1"}, "Blank": {"Blank1"}, "*Blank": {"OptBlank1"},
		"*Gadget": {"OptGadget1"}, "*Void": {"OptVoid1"},
	},
	listsFields: map[string][]string{
		"[]int": {"Ints"}, "[]string": {"Strings"}, "[]*int": {"OptInts"}, "[]Values": {"Records"}, "[]Nest": {"Nests"},
		"[]Sample": {"Samples"}, "[]Customer": {"Customers"}, "[]Order": {"Orders"}, "[]Gadget": {"Gadgets"},
		"[]Mark": {"Marks"}, "[]Blank": {"Blanks"}, "[]Lists": {"Inner"},
	},
}

var plainLiterals = map[kind][]string{
	intKind:    {"0", "1", "1", "2", "2", "3", "5", "7", "12", "100", "(-1)", "(-2)", "(-7)"},
	floatKind:  {"0.0", "0.5", "1.0", "2.5", "2.75", "10.5", "100.0", "(-0.25)", "(-2.5)"},
	stringKind: {`""`, `"a"`, `"b"`, `"ab"`, `"AB"`, `"x"`, `"x "`, `" "`, `"%"`, `"_"`, `"\\"`, `"'"`, `"?"`, `"本"`, `"😀"`, `"London"`, `"paid"`},
	boolKind:   {"true", "false"},
	bytesKind:  {`[]byte("abc")`, `[]byte{}`, `[]byte{0}`, `[]byte{0xff, 0, 0xfe}`},
	timeKind: {
		`instant("2024-01-01T01:00:00Z")`, `instant("2024-01-01T16:00:00+08:00")`, `instant("2024-02-29T23:59:59.999Z")`,
		`instant("1970-01-01T00:00:00Z")`, `instant("2021-05-31T20:00:00-12:00")`,
	},
}

var samples = &table{
	name: "Samples", row: "Sample", rows: 8, keyed: true, fields: sampleFields,
	key: sampleFields[0], nextKey: "%s.ID++", assignments: assignmentsTo(sampleFields[1:]...),
}

var sampleFields = []field{
	{"%s.ID", integer(9)}, {"%s.A", integer(100)}, {"%s.B", integer(7)},
	{"%s.N", pointerTo(integer(7))}, {"%s.M", pointerTo(integer(7))},
	{"%s.F", float(1001)}, {"%s.G", float(100)},
	{"%s.S", text}, {"%s.T", accented}, {"%s.Note", pointerTo(text)},
	{"%s.At", instant}, {"%s.Until", instant}, {"%s.Data", blob}, {"%s.Flag", boolean},
}

var plainTables = []*table{
	samples,
	{name: "Customers", row: "Customer", rows: 6, keyed: true, fields: []field{
		{"int(%s.ID)", integer(6)}, {"%s.Name", text}, {"%s.City", text}, {"%s.Region", pointerTo(accented)},
		{"%s.Rating", pointerTo(integer(5))}, {"%s.VIP", boolean}, {"%s.Joined", instant},
	}},
	{name: "Orders", row: "Order", rows: 8, keyed: true, fields: []field{
		{"int(%s.ID)", integer(9)}, {"int(%s.CustomerID)", integer(99)}, {"string(%s.Status)", text}, {"%s.Qty", integer(7)},
		{"%s.Total", float(250)}, {"%s.Discount", pointerTo(float(1))},
		{"%s.Placed", instant}, {"%s.Shipped", pointerTo(instant)}, {"%s.Rush", pointerTo(boolean)},
	}},
	{name: "Gadgets", row: "Gadget", rows: 3, keyed: true, fields: []field{
		{"int(%s.I8)", integer(128)}, {"int(%s.I32)", integer(1 << 31)}, {"int(%s.U32)", integer(1 << 32)}, {"int(%s.U8)", integer(255)},
		{"%s.Author", text}, {"%s.Label.String", text}, {"%s.Label.Valid", boolean}, {"%s.Tested.Bool", boolean},
		{"%s.Weight.Float64", float(2)}, {"int(%s.Grade.V)", integer(3)}, {"%s.Grade.Valid", boolean},
	}},
	{name: "Marks", row: "Mark", rows: 8, fields: []field{
		{"%s.Kind", text}, {"%s.N", pointerTo(integer(7))}, {"%s.Flag", pointerTo(boolean)}, {"%s.Word", text},
	}},
	{name: "Blanks", row: "Blank", rows: 5, fields: []field{{"%s.N", pointerTo(integer(1))}, {"%s.S", pointerTo(text)}}},
}

var voids = &table{name: "Voids", row: "Void", rows: 1, keyed: true, fields: []field{{"%s.ID", integer(1)}, {"%s.N", integer(1)}, {"%s.S", text}}}
