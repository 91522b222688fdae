package matrix

import (
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// source returns the Go of a query function.
func (u *unit) source(o operation) string {
	params := "db DB"
	if o.params != "" {
		params += ", " + o.params
	}
	element := ""
	if u.element != nil {
		element = u.element.expr
	}
	text := fmt.Sprintf("func %s(%s) %s {\n\t%s\n}\n", o.method(), params, o.result, o.body)
	if !u.form.wraps() {
		text = strings.NewReplacer("$ok && ", "", "$sok && ", "", " && $ok", "").Replace(text)
	}
	return strings.NewReplacer(
		"$T", u.expr, "$F", u.typ(), "$E", element,
		"$ok", u.present("r"), "$v", u.value("r"), "$sok", u.present("s"), "$s", u.value("s"),
	).Replace(text)
}

// queriesFile declares the unit's schema and the given operations.
func (u *unit) queriesFile(operations []operation) string {
	idTag := ",key"
	fieldTag := "subject"
	if u.form == primaryKey {
		idTag = "id"
		fieldTag += ",key"
	}
	if u.tag != "" {
		fieldTag += "," + u.tag
	}
	tableTag := u.table()
	if u.namespace != "" {
		tableTag += ",schema=" + u.namespace
	}
	var b strings.Builder
	if u.engine == postgres {
		b.WriteString("//linq:driver pgx\n")
	}
	fmt.Fprintf(&b, "//linq:dialect %s\ntype DB struct {\n\tT linq.Table[Row] `db:%q`\n}\n\n", u.engine, tableTag)
	fmt.Fprintf(&b, "type Row struct {\n\tID int64 `db:%q`\n\tV %s `db:%q`\n", idTag, u.typ(), fieldTag)
	if u.tidy != nil {
		fmt.Fprintf(&b, "\tW %s `db:\"tidy\"`\n", u.expr)
	}
	// One type serves all projections, since each instance of a generic type is slow to compile.
	fmt.Fprintf(&b, "}\n\ntype Out struct {\n\tID, N int64\n\tF float64\n\tS string\n\tB bool\n\tX %s\n\tV %s\n\tFields []%[2]s\n\tRows []Row\n\tRow *Row\n}\n", u.expr, u.typ())
	for _, o := range operations {
		b.WriteString("\n//linq:query\n" + u.source(o))
	}
	return goFile(b.String())
}

// dataFile declares the parts of a runner.Package that no translation changes.
func (u *unit) dataFile() string {
	var b strings.Builder
	b.WriteString("func Open() any {\n\treturn DB{T: linq.Of(\n")
	for _, r := range u.stored() {
		fmt.Fprintf(&b, "\t\t%s,\n", rowLiteral(r.id, r.expr, r.tidy))
	}
	b.WriteString("\t)}\n}\n\nvar Funcs = map[string]any{\n")
	used := map[string]bool{}
	for _, o := range u.operations {
		fmt.Fprintf(&b, "\t%q: %[1]s,\n", o.method())
		for _, name := range o.paramNames() {
			used[name] = true
		}
	}
	b.WriteString("}\n\nvar Args = map[string][]any{\n")
	for _, name := range slices.Sorted(maps.Keys(used)) {
		fmt.Fprintf(&b, "\t%q: {%s},\n", name, strings.Join(u.arguments(name), ", "))
	}
	b.WriteString("}\n")
	return goFile(b.String())
}

func rowLiteral(id int, field, tidy string) string {
	if tidy == "" {
		return fmt.Sprintf("Row{ID: %d, V: %s}", id, field)
	}
	return fmt.Sprintf("Row{ID: %d, V: %s, W: %s}", id, field, tidy)
}

func sliceOf(element string, exprs ...string) string {
	return "[]" + element + "{" + strings.Join(exprs, ", ") + "}"
}

// arguments returns the values to try for a parameter of that name.
func (u *unit) arguments(name string) []string {
	held := u.held()
	probes := u.probes()
	switch name {
	case "p":
		return probes
	case "q":
		return u.computable(probes)
	case "qs":
		return []string{sliceOf(u.expr), sliceOf(u.expr, held[1], held[1]), sliceOf(u.expr, u.computable(probes)...)}
	case "held":
		return held[:2]
	case "helds":
		return []string{sliceOf(u.expr, held[:2]...)}
	case "list":
		others := probes[min(2, len(probes)-1):]
		return []string{sliceOf(u.expr), sliceOf(u.expr, held[1], held[1]), sliceOf(u.expr, held[:2]...), sliceOf(u.expr, others...), sliceOf(u.expr, u.constants()...)}
	case "x":
		return u.asFields(held)
	case "last":
		return []string{u.wrap(held[len(held)-1])}
	case "field":
		return u.asFields(probes)
	case "fields":
		return []string{sliceOf(u.typ(), u.null()), sliceOf(u.typ(), u.wrap(held[0])), sliceOf(u.typ(), u.asFields(probes[1:])...)}
	case "fresh":
		return u.freshRows()
	case "rows":
		return []string{sliceOf("Row", u.freshRows()...)}
	case "row":
		return slices.Concat(u.freshRows()[:1], u.replacingRows())
	case "element":
		return u.element.literals(slices.Concat(u.heldElementTexts(), u.column.probes))
	case "member":
		return u.heldElements()
	case "set":
		return []string{"false", "true"}
	case "part":
		return mapped([]string{"", "e", "E", "ü", "u", "app", "ne", " ", "%", "0", "-", "😀"}, strconv.Quote)
	case "word":
		return mapped([]string{"", "Ann", "ann", "null", "it's", "a", "x", "Z", "yes", "dot", `"😀\`}, strconv.Quote)
	case "key":
		return mapped([]string{"go", "Go", "a.b", `q"t`, "it's", "zero", "0", "", "$", "*", `a\`, "absent"}, strconv.Quote)
	}
	panic("no arguments for a parameter named " + name)
}

// asFields puts values in the unit's form, and adds NULL if it has that.
func (u *unit) asFields(exprs []string) []string {
	fields := mapped(exprs, u.wrap)
	if u.form.nullable() {
		fields = append(fields, u.null())
	}
	return fields
}

// freshRows have keys that the table lacks.
func (u *unit) freshRows() []string {
	fields := u.asFields(u.held())
	if u.form == primaryKey {
		fields = fields[len(fields)-1:]
	}
	var rows []string
	for i, field := range fields {
		rows = append(rows, rowLiteral(30+i, field, u.stored()[0].tidy))
	}
	return rows
}

// replacingRows have keys that the table has.
func (u *unit) replacingRows() []string {
	id := 2
	if u.form == primaryKey {
		id = 40
	}
	return mapped(u.asFields(u.held()), func(field string) string { return rowLiteral(id, field, u.stored()[0].tidy) })
}

// importPaths gives the path of each package that the templates may name.
var importPaths = map[string]string{
	"bytes": "bytes", "cmp": "cmp", "json": "encoding/json", "math": "math", "netip": "net/netip", "slices": "slices",
	"sql": "database/sql", "stduuid": "uuid", "strconv": "strconv", "strings": "strings", "time": "time", "utf8": "unicode/utf8",
	"decimal": "github.com/shopspring/decimal", "uuid": "github.com/google/uuid",
	"linq": ourModule + "/linq", "values": ourPackage + "/values",
}

var qualifier = regexp.MustCompile(`\b([a-z0-9]+)\.[A-Z]`)

// goFile puts a package clause and imports before declarations.
func goFile(declarations string) string {
	imports := map[string]bool{}
	for _, match := range qualifier.FindAllStringSubmatch(declarations, -1) {
		if path, ok := importPaths[match[1]]; ok {
			imports[fmt.Sprintf("\t%s %q\n", match[1], path)] = true
		}
	}
	return "package cells\n\nimport (\n" + strings.Join(slices.Sorted(maps.Keys(imports)), "") + ")\n\n" + declarations
}
