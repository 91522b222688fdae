package matrix

import "slices"

// The functions and arithmetic of each scalar family.

func booleanOperations(u *unit) []operation {
	return append(u.recompute("assign-not", "", "!$v"),
		filter("true", "", "$ok && $v"),
		filter("false", "", "$ok && !$v"),
		filter("or", "set bool", "$ok && ($v != set || r.ID == 1)"),
		writing("delete-false", "", "int", where("$ok && !$v")+".Delete()"),
	)
}

// numberOperations keep to the tame rows wherever a result could overflow or be rounded.
func numberOperations() []operation {
	tame := where(isTame + " && $ok")
	return []operation{
		returning("sum", "", "$T", "linq.Sum("+tame+", func(r Row) $T { return $v })"),
		returning("average", "", "*float64", "linq.Average("+tame+", func(r Row) $T { return $v })"),
		computed("arithmetic", "", isTame+" && $ok", "X", "$v*3 - 1"),
		computed("divide", "", isTame+" && $ok", "X", "$v / 2"),
		computed("least", "q $T", "$ok", "X", "min($v, q)"),
		computed("greatest", "q $T", "$ok", "X", "max($v, q)"),
		computed("cmp-or", "q $T", "$ok", "X", "cmp.Or($v, q)"),
		number("cmp-compare", "p $T", "cmp.Compare($v, p)"),
		filter("cmp-less", "p $T", "$ok && cmp.Less($v, p)"),
	}
}

func integerOperations(u *unit) []operation {
	var huge []operation
	if u.name == "uint64" {
		huge = append(huge, filter("huge-const", "", "$ok && ($v < "+hugeConstants[0]+") != ($v == "+hugeConstants[1]+")").newer())
	}
	return slices.Concat(huge, numberOperations(), u.recompute("assign-half", "", "$v / 2"), u.recompute("assign-add", "", "$v + 1"), []operation{
		number("remainder", "", "$v % 3"),
		number("bits", "", "$v & 5"),
		computed("below-zero", "", isTame+" && $ok", "N", "int64($v) - 3000"),
		computed("to-float", "", isTame+" && $ok", "F", "float64($v) / 4"),
		computed("itoa", "", isTame+" && $ok", "N", "int64(len(strconv.Itoa(int($v))))"),
	})
}

func floatOperations(u *unit) []operation {
	all := slices.Concat(numberOperations(), u.recompute("assign-double", "", "$v * 2"))
	for _, name := range []string{"Abs", "Floor", "Ceil", "Trunc", "Round"} {
		all = append(all, computed("math-"+name, "", "$ok", "F", "math."+name+"(float64($v))"))
	}
	return append(all,
		number("to-int", "", "$v"),
		filter("math-Sqrt", "", "$ok && $v >= 0 && math.Sqrt(float64($v)) > 1.25").newer(),
		filter("math-Pow", "", "$ok && math.Pow(float64($v), 2) > 2").newer(),
	)
}

func durationOperations(u *unit) []operation {
	return append(u.recompute("assign-add", "", "$v + time.Hour"),
		returning("sum", "", "$T", "linq.Sum("+where("$ok")+", func(r Row) $T { return $v })"),
		computed("arithmetic", "", "$ok", "X", "$v*2 - time.Minute"),
		computed("hours", "", "$ok", "F", "$v.Hours()"),
		computed("minutes", "", "$ok", "F", "$v.Minutes()"),
		computed("seconds", "", "$ok", "F", "$v.Seconds()"),
		number("milliseconds", "", "$v.Milliseconds()"),
		computed("greatest", "p $T", "$ok", "X", "max($v, p)"),
	)
}

func textOperations(u *unit) []operation {
	// Text that a function gives would sort by a collation, so it is searched and measured.
	measured := func(name, cond, expr string) operation {
		return computed(name, "part string", cond, "N", "int64(100*len("+expr+") + strings.Index("+expr+", part))")
	}
	// The case of other letters is a documented difference.
	const isASCII = "$ok && len($v) == utf8.RuneCountInString($v)"
	all := []operation{
		number("len", "", "len($v)"),
		number("rune-count", "", "utf8.RuneCountInString($v)"),
		number("strings-Index", "part string", "strings.Index($v, part)"),
		number("strings-Compare", "p $T", "strings.Compare($v, p)"),
		filter("strings-Contains-const", "", `$ok && (strings.Contains($v, "ü") || strings.Contains($v, "😀") || strings.Contains($v, "PE"))`),
		filter("strings-Contains-column", "p $T", "$ok && strings.Contains(p, $v)"),
		filter("strings-EqualFold", "", isASCII+` && (strings.EqualFold($v, "OPEN") || strings.EqualFold($v, "IT'S"))`),
		filter("slice", "", isASCII+` && len($v) > 1 && strings.Contains("pe pp t' b 0.", $v[1:2])`),
		measured("strings-ToUpper", isASCII, "strings.ToUpper($v)"),
		measured("strings-ToLower", isASCII, "strings.ToLower($v)"),
		measured("strings-TrimSpace", "$ok", "strings.TrimSpace($v)"),
		measured("strings-ReplaceAll", "$ok", `strings.ReplaceAll($v, part, "😀")`),
		measured("plus", "$ok", `$v + "é" + part`),
		measured("cmp-or", "$ok", `cmp.Or($v, "none😀")`),
		computed("greatest", "p $T", "$ok", "X", "max($v, p)"),
	}
	for _, name := range []string{"Contains", "HasPrefix", "HasSuffix"} {
		all = append(all, filter("strings-"+name, "part string", "$ok && strings."+name+"($v, part)"))
	}
	for _, name := range []string{"Trim", "TrimLeft", "TrimRight", "TrimPrefix", "TrimSuffix"} {
		all = append(all, number("strings-"+name, "part string", "len(strings."+name+"($v, part))"))
	}
	for name, results := range map[string]string{"Cut": "rest, _, found", "CutPrefix": "rest, found", "CutSuffix": "rest, found"} {
		cut := "func() bool { " + results + " := strings." + name + "($v, part); return found && len(rest) < 4 }()"
		all = append(all, filter("strings-"+name, "part string", "$ok && "+cut))
	}
	return append(all, u.recompute("assign-plus", "", `$v + "é"`)...)
}

func labelOperations(*unit) []operation {
	return []operation{
		number("len", "", "len($v)"),
		filter("strings-HasPrefix", "part string", "$ok && strings.HasPrefix(string($v), part)"),
	}
}

func byteOperations(*unit) []operation { return []operation{number("len", "", "len($v)")} }

func timeOperations(u *unit) []operation {
	all := []operation{
		filter("is-zero", "", "$ok && $v.IsZero()"),
		number("time-Compare", "p $T", "$v.Compare(p)"),
		computed("time-Add", "", "$ok", "X", "$v.Add(90*time.Minute + 500*time.Millisecond)"),
		filter("time-Add-filter", "p $T", "$ok && $v.Add(630*time.Minute).After(p)"),
		computed("time-AddDate", "", "$ok", "X", "$v.AddDate(1, 1, 1)"),
		computed("time-UTC", "", "$ok", "X", "$v.UTC()"),
		computed("time-Sub", "", "$ok && !$v.IsZero()", "N", "int64($v.Sub(time.Date(2024, 3, 2, 10, 0, 0, 0, time.UTC)))"),
	}
	for _, name := range []string{"Year", "Month", "Day", "Hour", "Minute", "Second", "Weekday", "YearDay", "Unix"} {
		all = append(all, number("time-"+name, "", "$v."+name+"()"))
	}
	return slices.Concat(all, u.recompute("assign-add", "", "$v.Add(48*time.Hour)"), u.recompute("assign-add-date", "", "$v.AddDate(0, 1, 0)"))
}

func decimalOperations(u *unit) []operation {
	exact := func(name, params, expr string) operation { return computed(name, params, "$ok", "X", expr) }
	return newerIf(true, slices.Concat(u.recompute("assign-add", "", `$v.Add(decimal.RequireFromString("0.10"))`), u.recompute("assign-neg", "", "$v.Neg()"), []operation{
		filter("is-zero", "", "$ok && $v.IsZero()"),
		number("decimal-Sign", "", "$v.Sign()"),
		number("decimal-Cmp", "p $T", "$v.Cmp(p)"),
		exact("decimal-Add", "p $T", "$v.Add(p)"),
		exact("decimal-Sub", "p $T", "p.Sub($v)"),
		exact("decimal-Mul", "", `$v.Mul(decimal.RequireFromString("1.075"))`),
		exact("decimal-Neg", "", "$v.Neg()"),
		exact("decimal-Abs", "", "$v.Abs()"),
		exact("decimal-Round", "", "$v.Round(0).Add($v.Round(1))"),
		returning("sum-of", "", "$T", "linq.SumOf("+where("$ok")+", func(r Row) $T { return $v })"),
		returning("sum-of-none", "", "$T", "linq.SumOf("+where("$ok && r.ID < 0")+", func(r Row) $T { return $v })"),
	}))
}

func uuidOperations(u *unit) []operation {
	return []operation{filter("is-zero", "", "$ok && $v == ($T{})")}
}

func addressOperations(*unit) []operation {
	return []operation{
		filter("addr-Less", "p $T", "$ok && $v.Less(p)"),
		number("addr-Compare", "p $T", "$v.Compare(p)"),
	}
}
