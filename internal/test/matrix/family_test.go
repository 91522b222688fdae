package matrix

import (
	"fmt"
	"slices"
	"strings"
)

// A family is the Go types that have the same operations.
type family struct {
	equal      string                    // a format with two operands, or "" if nobody compares such values
	order      func(op string) string    // the format of <, <=, > or >=, if there is one
	sorts      bool                      // it can be a sort key
	equalIsNew bool                      // the first release did not translate equal
	orderIsNew bool                      // nor order and sorting
	nilIsEmpty bool                      // a nil slice equals an empty one
	readOnly   bool                      // it cannot be written
	own        func(u *unit) []operation // its functions and arithmetic
}

const byOperator = "%s == %s"

func operator(op string) string { return "%s " + op + " %s" }

func byMethod(method string) func(string) string {
	return func(op string) string { return "%s." + method + "(%s) " + op + " 0" }
}

func oneOf(formats map[string]string) func(string) string {
	return func(op string) string { return formats[op] }
}

var (
	booleans   = &family{equal: byOperator, sorts: true, own: booleanOperations}
	integers   = &family{equal: byOperator, order: operator, sorts: true, own: integerOperations}
	floats     = &family{equal: byOperator, order: operator, sorts: true, own: floatOperations}
	durations  = &family{equal: byOperator, order: operator, sorts: true, own: durationOperations}
	texts      = &family{equal: byOperator, order: operator, sorts: true, own: textOperations}
	labels     = &family{equal: byOperator, order: operator, sorts: true, own: labelOperations}
	byteSlices = &family{
		equal: "bytes.Equal(%s, %s)", sorts: true, own: byteOperations,
		order: func(op string) string { return "bytes.Compare(%s, %s) " + op + " 0" },
	}
	times = &family{
		equal: "%s.Equal(%s)", sorts: true, own: timeOperations,
		order: oneOf(map[string]string{"<": "%s.Before(%s)", "<=": "!%s.After(%s)", ">": "%s.After(%s)", ">=": "%s.Compare(%s) >= 0"}),
	}
	decimals = &family{
		equal: "%s.Equal(%s)", sorts: true, equalIsNew: true, orderIsNew: true, own: decimalOperations,
		order: oneOf(map[string]string{"<": "%s.LessThan(%s)", "<=": "%s.LessThanOrEqual(%s)", ">": "%s.GreaterThan(%s)", ">=": "%s.GreaterThanOrEqual(%s)"}),
	}
	uuids      = &family{equal: byOperator, sorts: true, orderIsNew: true, own: uuidOperations}
	addresses  = &family{equal: byOperator, order: byMethod("Compare"), sorts: true, own: addressOperations}
	valuers    = &family{equal: byOperator}
	opaque     = &family{}
	readOnly   = &family{readOnly: true}
	lists      = &family{nilIsEmpty: true, own: listOperations}
	documents  = &family{nilIsEmpty: true, own: documentOperations}
	stringMaps = &family{own: mapOperations}
	itemLists  = &family{nilIsEmpty: true, own: itemOperations}
)

func (f *family) eq(a, b string) string { return fmt.Sprintf(f.equal, a, b) }

func (f *family) ne(a, b string) string {
	if f.equal == byOperator {
		return a + " != " + b
	}
	return "!" + f.eq(a, b)
}

func (f *family) compare(a, op, b string) string { return fmt.Sprintf(f.order(op), a, b) }

// in uses slices.Contains only where == is the right test.
func (f *family) in(list, value string) string {
	if f.equal == byOperator {
		return "slices.Contains(" + list + ", " + value + ")"
	}
	return "linq.Of(" + list + "...).Contains(" + value + ")"
}

// applicable returns the operations that are sensible Go for the unit.
func (u *unit) applicable() []operation {
	if u.form == primaryKey {
		return append([]operation{readAll}, u.keyOperations()...)
	}
	f := u.family
	all := slices.Concat(u.reads(), u.writes())
	if f.equal != "" {
		all = append(all, newerIf(f.equalIsNew, slices.Concat(u.equalities(), u.groupings(), u.matchingWrites()))...)
	}
	if f.order != nil {
		all = append(all, newerIf(f.orderIsNew, u.orderings())...)
	}
	if f.sorts {
		all = append(all, newerIf(f.orderIsNew, u.sortings())...)
	}
	if f.own != nil {
		all = append(all, f.own(u)...)
	}
	if f.readOnly || u.column.shape.isView() {
		all = slices.DeleteFunc(all, func(o operation) bool { return o.Writes })
	}
	return all
}

func newerIf(isNew bool, operations []operation) []operation {
	for i := range operations {
		operations[i].isNew = operations[i].isNew || isNew
	}
	return operations
}

// readAll is in every unit, because the runner reads the table with it after a write.
var readAll = unordered("read", "", "Row", "db.T")

func (u *unit) reads() []operation {
	const upToRow = "linq.OrderBy(db.T.Where(func(s Row) bool { return s.ID >= r.ID }), " + byID + ")"
	project := func(name, field, expr string) operation {
		return unordered(name, "", "Out", "linq.Select(db.T, func(r Row) Out { return Out{ID: r.ID, "+field+": "+expr+"} })")
	}
	reads := []operation{
		readAll,
		project("nest", "Fields", "linq.Select("+upToRow+", "+byField+").Slice()"),
		project("nest-rows", "Rows", upToRow+".Take(2).Slice()"),
		project("first", "Row", upToRow+".Skip(1).First()"),
		unordered("concat", "", "Row", where(isTame)+".Concat(db.T)"),
	}
	if u.form.wraps() {
		reads = append(reads, filter("is-null", "", "!($ok)"))
	}
	return reads
}

func (u *unit) equalities() []operation {
	f := u.family
	constants := u.constants()
	equalTo := func(constant string) string { return "$ok && " + f.eq("$v", constant) }
	otherThan := func(constant string) string { return f.ne("$v", constant) }
	all := []operation{
		filters("eq-const", mapped(constants, equalTo)),
		filter("ne-const", "", "$ok && "+strings.Join(mapped(constants, otherThan), " && ")),
		filter("eq-param", "p $T", equalTo("p")),
		filter("ne-param", "p $T", "$ok && "+otherThan("p")),
		filter("not-eq-param", "p $T", "!("+equalTo("p")+")"),
		filter("in-const", "", "$ok && "+f.in("[]$T{"+strings.Join(constants, ", ")+"}", "$v")),
		filter("in-list", "list []$T", "$ok && "+f.in("list", "$v")),
		filter("not-in-list", "list []$T", "!($ok && "+f.in("list", "$v")+")"),
		unordered("join-list", "qs []$T", "Out",
			"linq.Join(db.T, linq.Of(qs...), func(r Row, p $T) bool { return "+equalTo("p")+" }, func(r Row, p $T) Out { return Out{ID: r.ID, X: p} })"),
		returning("contains", "field $F", "bool", "linq.Select(db.T, "+byField+").Contains(field)"),
		pairs("eq-row", "$ok && $sok && "+f.eq("$v", "$s")),
		pairs("ne-row", "$ok && $sok && "+f.ne("$v", "$s")),
	}
	if u.tidy != nil {
		all = append(all, pairs("eq-tidy", equalTo("s.W")), filter("ne-tidy", "", "$ok && "+otherThan("r.W")))
	}
	if f.equal == byOperator && u.form.wraps() && u.form != pointer {
		all = append(all,
			filter("eq-nullable", "field $F", "r.V == field"),
			filter("ne-nullable", "field $F", "r.V != field"),
			filter("in-nullables", "fields []$F", "slices.Contains(fields, r.V)"))
	}
	return all
}

func (u *unit) groupings() []operation {
	fields := func(query string) string { return "linq.Select(" + query + ", " + byField + ")" }
	all := []operation{
		unordered("distinct", "", "$F", fields("db.T")+".Distinct()"),
		unordered("group", "", "Out", "linq.GroupBy(db.T, "+byField+", func(key $F, g linq.Query[Row]) Out { return Out{V: key, N: int64(g.Count())} })"),
		unordered("union", "", "$F", fields(where(isTame))+".Union("+fields("db.T")+")"),
		unordered("except", "", "$F", fields("db.T")+".Except("+fields(where("r.ID == 2"))+")"),
	}
	if u.tidy != nil {
		values := "linq.Select(" + where("$ok") + ", func(r Row) $T { return $v })"
		all = append(all, unordered("union-tidy", "", "$T", values+".Union(linq.Select(db.T, func(r Row) $T { return r.W }))"))
	}
	return all
}

func (u *unit) orderings() []operation {
	f := u.family
	operators := []string{"<", "<=", ">", ">="}
	var withConstants []string
	for i, constant := range u.constants() {
		withConstants = append(withConstants, "$ok && "+f.compare("$v", operators[i%len(operators)], constant))
	}
	all := []operation{filters("order-const", withConstants), pairs("lt-row", "$ok && $sok && "+f.compare("$v", "<", "$s"))}
	for i, name := range []string{"lt-param", "le-param", "gt-param", "ge-param"} {
		all = append(all, filter(name, "p $T", "$ok && "+f.compare("$v", operators[i], "p")))
	}
	if u.tidy != nil {
		all = append(all, pairs("lt-tidy", "$ok && "+f.compare("$v", "<", "s.W")))
	}
	return append(all, writing("delete-less", "p $T", "int", where("$ok && "+f.compare("$v", "<", "p"))+".Delete()"))
}

func (u *unit) sortings() []operation {
	sorted := func(by string) string {
		return idsOf("linq.ThenBy(linq." + by + "(db.T, " + byField + "), " + byID + ")")
	}
	extreme := func(name string) string {
		return "linq." + name + "(" + where("$ok") + ", func(r Row) $T { return $v })"
	}
	return []operation{
		returning("sort", "", "[]int64", sorted("OrderBy")),
		returning("sort-desc", "", "[]int64", sorted("OrderByDesc")),
		returning("min", "", "*$T", extreme("Min")),
		returning("max", "", "*$T", extreme("Max")),
	}
}

func (u *unit) writes() []operation {
	all := []operation{
		update("assign", "x $F", where("r.ID == 2"), "r.V = x"),
		update("assign-const", "", where("r.ID == 2"), u.assign(u.held()[0])),
		update("assign-if-row", "x $F", "db.T", "if r.ID == 2 { r.V = x }"),
		update("assign-if-param", "set bool, x $F", "db.T", "if set { r.V = x }"),
		writing("insert", "fresh Row", "Row", "db.T.Insert(fresh)"),
		writing("insert-all", "rows []Row", "int", "db.T.InsertAll(rows)"),
		// So many rows are a COPY on pgx.
		writing("insert-many", "rows []Row", "int", "db.T.InsertAll(func() (many []Row) { for i := range 120 { "+
			"r := rows[i%len(rows)]; r.ID = int64(100 + i); many = append(many, r) }; return many }())"),
		writing("upsert", "row Row", "Row", "db.T.Upsert(row)"),
		writing("update-returning", "x $F", "[]Row", where("r.ID == 2")+".UpdateReturning(func(r *Row) { r.V = x })").newer(),
		writing("merge", "row Row", "[]Row", "linq.Merge(db.T, []Row{row, row}, "+byID+", func(r *Row, proposed Row) { r.V = proposed.V })").newer(),
		writing("insert-from", "x $F", "int",
			"db.T.InsertFrom(linq.Select(db.T, func(r Row) Row { r.ID += 40; if r.ID == 42 { r.V = x }; return r }))").newer(),
	}
	if u.form.wraps() {
		all = append(all, update("assign-if-null", "x $F", "db.T", "if !($ok) { r.V = x }"))
	}
	if u.tidy != nil {
		all = append(all, update("assign-tidy", "", where("r.ID == 1"), u.assign("r.W")))
	}
	return all
}

// matchingWrites choose their rows by the column.
func (u *unit) matchingWrites() []operation {
	f := u.family
	return []operation{
		update("assign-if-equal", "p $T, last $F", "db.T", "if $ok && "+f.eq("$v", "p")+" { r.V = last }"),
		writing("delete", "p $T", "int", where("$ok && "+f.eq("$v", "p"))+".Delete()"),
		writing("delete-others", "list []$T", "int", where("!($ok && "+f.in("list", "$v")+")")+".Delete()"),
	}
}

func (u *unit) keyOperations() []operation {
	page := "linq.OrderByDesc(db.T, " + byID + ").Take(2)"
	return []operation{
		writing("upsert", "row Row", "Row", "db.T.Upsert(row)"),
		writing("insert", "fresh Row", "Row", "db.T.Insert(fresh)"),
		writing("delete-page", "", "int", page+".Delete()"),
		update("update-page", "", page, "r.ID += 50"),
		writing("claim", "", "[]Row", page+".Take(1).SkipLocked().UpdateReturning(func(r *Row) { r.ID += 50 })").newer(),
		writing("merge", "row Row", "[]Row", "linq.Merge(db.T, []Row{row, row}, "+byField+", func(r *Row, _ Row) { r.ID += 50 })").newer(),
		writing("insert-new", "row Row", "[]Row", "linq.InsertNew(db.T, []Row{row, row}, "+byField+")").newer(),
	}
}
