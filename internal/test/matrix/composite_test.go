package matrix

import "strings"

// The operations on lists and documents.

// spread returns a row for each element of list, which is an expression on r.
func spread(name, list, element, fields string) operation {
	elements := "linq.Select(linq.Of(" + list + "...), func(e " + element + ") Out { return Out{ID: r.ID, " + fields + "} })"
	return unordered(name, "", "Out", "linq.SelectMany("+where("$ok")+", func(r Row) linq.Query[Out] { return "+elements+" })")
}

func anyOf(list, element, cond string) string {
	return "linq.Of(" + list + "...).Where(func(e " + element + ") bool { return " + cond + " }).Any()"
}

func listOperations(u *unit) []operation {
	f := u.element.family
	return []operation{
		number("len", "", "len($v)"),
		filter("is-empty", "", "len($v) == 0"),
		filter("has", "element $E", f.in("$v", "element")),
		filter("has-const", "", f.in("$v", u.heldElements()[0])),
		filter("has-not", "element $E", "!"+f.in("$v", "element")),
		filter("any", "element $E", anyOf("$v", "$E", f.ne("e", "element"))),
		unordered("select-many", "", "$E", "linq.SelectMany(db.T, func(r Row) linq.Query[$E] { return linq.Of($v...) })"),
		number("count-distinct", "", "linq.Of($v...).Distinct().Count()"),
		pairs("overlap", anyOf("$v", "$E", f.in("$s", "e"))),
		update("append", "member $E", "db.T", "r.V = append(r.V, member)"),
		update("append-if", "member $E", "db.T", "if !"+f.in("$v", "member")+" { r.V = append(r.V, member) }"),
		update("append-all", "x $F", where(isTame), "r.V = append(r.V, x...)"),
		writing("delete-has", "element $E", "int", where(f.in("$v", "element"))+".Delete()"),
	}
}

// edit changes a part of the tame rows' documents. What Go does not know of them must survive.
func (u *unit) edit(name, params, statements string) operation {
	// Through a pointer, a field is r.V.Name as well.
	o := update(name, params, where(isTame+" && $ok"), strings.ReplaceAll(statements, "$v", "r.V"))
	o.Keeps = unknownKey
	return o
}

func documentOperations(u *unit) []operation {
	const moment = "time.Date(2024, 3, 2, 10, 0, 0, 0, time.UTC)"
	when := func(name, params, cond string) operation { return filter(name, params, "$ok && "+cond) }
	return []operation{
		when("field-text", "word string", "$v.Name == word"),
		when("field-text-ne", "word string", "$v.Name != word"),
		when("field-text-less", "word string", "$v.Name < word"),
		when("field-text-in", "", `slices.Contains([]string{"ann", ""}, $v.Name)`),
		when("field-prefix", "word string", "strings.HasPrefix($v.Home.City, word)"),
		when("field-dotted", "", `$v.Dotted != ""`),
		when("field-untagged", "", "$v.Plain == 4"),
		when("field-bool", "set bool", "$v.Active == set"),
		when("field-not", "", "!$v.Active"),
		when("field-nil", "", "$v.Note == nil"),
		when("field-pointer", "word string", "$v.Note != nil && *$v.Note == word"),
		when("field-struct-pointer", "word string", "$v.Work != nil && $v.Work.City != word"),
		when("field-time", "", "$v.At.Before("+moment+")"),
		when("field-time-zero", "", "$v.At.IsZero()"),
		number("field-time-hour", "", "$v.At.Hour()"),
		number("field-int", "", "$v.Count"),
		computed("field-float", "", "$ok", "F", "$v.Ratio"),
		computed("field-deep", "", "$ok", "F", "$v.Home.Geo.Lat"),
		returning("field-sort", "", "[]int64", idsOf("linq.ThenBy(linq.OrderBy("+where("$ok")+", func(r Row) string { return $v.Home.City }), "+byID+")")),
		returning("field-sum", "", "int", "linq.Sum("+where("$ok")+", func(r Row) int { return $v.Count })"),
		unordered("field-group", "", "Out",
			"linq.GroupBy("+where("$ok")+", func(r Row) string { return $v.Name }, func(key string, g linq.Query[Row]) Out { return Out{S: key, N: int64(g.Count())} })"),
		unordered("field-select", "", "values.Place", "linq.Select("+where("$ok")+", func(r Row) values.Place { return $v.Home })"),
		number("key-const", "", `$v.Scores["a.b"] + 10*$v.Scores["q\"t"]`),
		number("key-param", "key string", "$v.Scores[key]"),
		when("key-ok", "key string", "func() bool { _, ok := $v.Scores[key]; return ok }()"),
		number("slice-len", "", "len($v.Tags)"),
		when("slice-has", "word string", "slices.Contains($v.Tags, word)"),
		when("slice-any", "", anyOf("$v.Items", "values.Item", `e.SKU == "x" && e.Qty > 2`)),
		spread("slice-spread", "$v.Items", "values.Item", "S: e.SKU, N: int64(e.Qty)"),
		u.edit("assign-field", "word string", "$v.Name = word"),
		u.edit("assign-deep", "", "$v.Home.Geo.Lat = 1.5"),
		u.edit("assign-fields", "set bool", "$v.Active = set; $v.Count += 2"),
		u.edit("assign-field-if", "set bool, word string", "if set { $v.Home.City = word }"),
		u.edit("assign-field-nil", "", "$v.Note = nil"),
		u.edit("assign-field-time", "", "$v.At = "+moment),
		u.edit("assign-field-append", "word string", "$v.Tags = append($v.Tags, word)"),
		u.edit("assign-key", "key string", "if r.ID == 1 { $v.Scores[key] = 8 }"),
	}
}

func mapOperations(u *unit) []operation {
	return []operation{
		filter("key-const", "", `$v["go"] == "yes" && $v["a.b"] == "dot" && $v["q\"t"] != "" && $v["it's"] == ""`),
		filter("key-missing", "", `$v["go"] == ""`),
		filter("key-param", "key string, word string", "$v[key] == word"),
		number("key-len", "key string", "len($v[key])"),
		filter("key-ok", "key string", "func() bool { _, ok := $v[key]; return ok }()"),
		filter("key-ok-const", "", `func() bool { text, ok := $v["it's"]; return ok && text == "" }()`),
		number("len", "", "len($v)"),
		u.edit("assign-key", "key string, word string", "$v[key] = word"),
		u.edit("assign-key-const", "word string", `$v["a.b"] = word`),
	}
}

func itemOperations(u *unit) []operation {
	return []operation{
		number("len", "", "len($v)"),
		filter("any", "word string", anyOf("$v", "values.Item", "e.SKU == word")),
		number("sum", "", "linq.Sum(linq.Of($v...), func(e values.Item) int { return e.Qty })"),
		spread("select-many", "$v", "values.Item", "S: e.SKU, N: int64(e.Qty)"),
		u.edit("append", "word string", "$v = append($v, values.Item{SKU: word, Qty: 1})"),
	}
}
