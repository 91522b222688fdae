package matrix

import (
	"fmt"
	"strings"

	"github.com/linqvet/linqvet/internal/test/matrix/runner"
)

// An operation is the template of a query function. Its text may use:
//
//	$T, $F, $E   the Go type, the field's type, and a list's element
//	$ok, $v      that row r has a value, and the value
//	$sok, $s     the same for row s
//
// The name of a parameter says which arguments it gets; see [unit.arguments].
type operation struct {
	name    string
	params  string // as in a signature
	result  string
	body    string
	isNew   bool // the first release did not translate it
	refused bool // it must be a finding
	runner.Checks
}

func (o operation) newer() operation {
	o.isNew = true
	return o
}

func (o operation) giving(want string) operation {
	o.Want = want
	return o
}

// method is the name of the function, and of the method that is generated from it.
func (o operation) method() string {
	name := "Cell"
	for word := range strings.SplitSeq(o.name, "-") {
		name += strings.ToUpper(word[:1]) + word[1:]
	}
	return name
}

func (o operation) paramNames() []string {
	var names []string
	for param := range strings.SplitSeq(o.params, ", ") {
		if name, _, ok := strings.Cut(param, " "); ok {
			names = append(names, name)
		}
	}
	return names
}

// The parts that templates are made of.

const (
	byID    = "func(r Row) int64 { return r.ID }"
	byField = "func(r Row) $F { return r.V }"
)

var isTame = fmt.Sprint("r.ID <= ", runner.TameRows)

func where(cond string) string { return "db.T.Where(func(r Row) bool { return " + cond + " })" }

func idsOf(query string) string { return "linq.Select(" + query + ", " + byID + ").Slice()" }

func sortedIDs(cond string) string { return idsOf("linq.OrderBy(" + where(cond) + ", " + byID + ")") }

// returning is an operation whose body is one expression.
func returning(name, params, result, expr string) operation {
	return operation{name: name, params: params, result: result, body: "return " + expr}
}

// unordered returns the rows of a query, in any order.
func unordered(name, params, row, query string) operation {
	o := returning(name, params, "[]"+row, query+".Slice()")
	o.AnyOrder = true
	return o
}

// filter returns the ids of the rows that meet cond.
func filter(name, params, cond string) operation {
	return unordered(name, params, "int64", "linq.Select("+where(cond)+", "+byID+")")
}

// filters has a statement for each condition.
func filters(name string, conds []string) operation {
	return returning(name, "", "[][]int64", "[][]int64{\n"+strings.Join(mapped(conds, sortedIDs), ",\n")+",\n}")
}

// pairs joins the table to itself.
func pairs(name, cond string) operation {
	return unordered(name, "", "Out", "linq.Join(db.T, db.T, func(r, s Row) bool { return "+cond+" }, func(r, s Row) Out { return Out{ID: r.ID, N: s.ID} })")
}

// outTypes gives the type of each field of Out that [computed] can fill.
var outTypes = map[string]string{"N": "int64", "F": "float64", "B": "bool", "X": "$T"}

// computed returns expr, in the named field of Out, for the rows that meet cond.
// It sorts by expr, which forces that into SQL.
func computed(name, params, cond, field, expr string) operation {
	rows := fmt.Sprintf("linq.Select(%s, func(r Row) Out { return Out{ID: r.ID, %s: %s} })", where(cond), field, expr)
	sorted := fmt.Sprintf("linq.OrderBy(%s, func(o Out) %s { return o.%s })", rows, outTypes[field], field)
	return returning(name, params, "[]Out", "linq.ThenBy("+sorted+", func(o Out) int64 { return o.ID }).Slice()")
}

// number is [computed] for an integer, on every row that has a value.
func number(name, params, expr string) operation {
	return computed(name, params, "$ok", "N", "int64("+expr+")")
}

func writing(name, params, result, expr string) operation {
	o := returning(name, params, result, expr)
	o.Writes = true
	return o
}

func update(name, params, query, statements string) operation {
	return writing(name, params, "int", query+".Update(func(r *Row) { "+statements+" })")
}

// recompute assigns expr to the tame rows. It gives nothing if the column might not hold the result.
func (u *unit) recompute(name, params, expr string) []operation {
	if u.column.narrow {
		return nil
	}
	return []operation{update(name, params, where(isTame), onlyIf(u.present("r"), u.assign(expr)))}
}

func onlyIf(cond, statements string) string {
	if cond == "true" {
		return statements
	}
	return "if " + cond + " { " + statements + " }"
}
