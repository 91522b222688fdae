package generate

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/linqvet/linqvet/internal/base/mapping"
	"github.com/linqvet/linqvet/translate/tree"
)

// reader returns the function that builds a result from a fetched row.
func (t *twin) reader(projector tree.Expr) string {
	t.Depth++
	defer func() { t.Depth-- }()
	return t.code("func($row *@Row) %s {\n%s}", t.Type(projector.Info().Type), t.Result(projector))
}

// expr prints the expressions that only a plan has.
func (t *twin) expr(e tree.Expr) (string, bool) {
	switch e := e.(type) {
	case *tree.Param:
		if needsVariable(e) {
			return t.scope.Use(t.paramVars[t.keyOf(e)]), true
		}
	case *tree.Column:
		if e.Each != nil {
			return t.nested(e), true
		}
		return t.read(e.Type, e.Reader, strconv.Itoa(e.Index)), true
	case *tree.Lambda:
		return t.callback(e)
	case *tree.Builtin:
		return t.builtin(e)
	case *tree.Composite:
		if slices.ContainsFunc(e.Fields, func(i int) bool { return t.isHidden(e.Type.Fields[i]) }) {
			v := t.scope.Declare(&tree.Var{Name: "v"})
			return t.code("func() (%s %s) {\n%sreturn\n}()", v, t.Type(e.Type), t.setFields(v, e)), true
		}
	}
	return "", false
}

func (t *twin) nested(e *tree.Column) string {
	args := []string{strconv.Itoa(e.Index), t.reader(e.Each)}
	for _, name := range e.Names {
		args = append(args, strconv.Quote(name))
	}
	return t.code("@Nested($row, %s)", commas(args...))
}

func (t *twin) builtin(e *tree.Builtin) (string, bool) {
	switch e.Name {
	case tree.BuiltinWhich:
		return t.code("%s.Which(%s)", t.site.stmt, commas(t.printAll(e.Args)...)), true
	case tree.BuiltinAmong:
		return t.code("%s.Among(%s)", t.site.stmt, commas(t.printAll(e.Args)...)), true
	case tree.BuiltinValid:
		if column, ok := e.Args[0].(*tree.Column); ok {
			return t.code("(!$row.Null(%d))", column.Index), true
		}
	}
	return "", false
}

// isHidden reports whether f is an embedded struct that only its own package can name.
func (t *twin) isHidden(f tree.StructField) bool {
	return f.Embedded && f.PkgPath != "" && f.PkgPath != t.scope.pkg.Path()
}

// setFields returns the assignments that give v the value of a literal. They
// reach the fields of a hidden struct as promoted fields, which a literal cannot.
func (t *twin) setFields(v string, literal *tree.Composite) (text string) {
	for i, elem := range literal.Elems {
		if f := literal.Type.Fields[literal.Fields[i]]; t.isHidden(f) {
			text += t.setFields(v, elem.(*tree.Composite))
		} else {
			text += v + "." + f.Name + " = " + t.As(elem, f.Type) + "\n"
		}
	}
	return text
}

// read returns the Go that reads a value of type typ from a column. index is the Go for
// its number. reader names the function of the run-time package for that, unless typ decides.
func (t *twin) read(typ *tree.Type, reader, index string) string {
	switch elem := mapping.NullableElem(typ); {
	case reader == "JSON":
		return t.code("@JSON[%s]($row, %s)", t.Type(typ), index)
	case reader == "Elements":
		return t.code("@Elements[%s]($row, %s, %s)", t.Type(typ), index, t.readFunc(typ.Elem, ""))
	case mapping.IsNullStruct(typ):
		payload := t.code("@OrZero($row, %s, %s)", index, t.readFunc(elem, reader))
		return t.code("%s{%s: %s, Valid: !$row.Null(%s)}", t.Type(typ), typ.Fields[0].Name, payload, index)
	case elem != nil:
		return t.code("@Ptr($row, %s, %s)", index, t.readFunc(elem, reader))
	case isOwnTime(typ):
		return t.code("%s(%s($row, %s))", t.Type(typ), t.Support(cmp.Or(reader, "Time")), index)
	}
	return t.code("%s($row, %s)", t.readFunc(typ, reader), index)
}

// isOwnTime reports whether typ is defined on time.Time, and is read as one.
func isOwnTime(typ *tree.Type) bool {
	return typ.Time && !typ.Is("time", "Time") && !mapping.NeedsScan(typ)
}

// readers names the function of the run-time package that reads each class of column.
var readers = map[mapping.Class]string{
	mapping.Bool:  "Bool",
	mapping.Int:   "Int",
	mapping.Float: "Float",
	mapping.Text:  "String",
	mapping.Bytes: "Bytes",
	mapping.Time:  "Time",
	mapping.UUID:  "UUID",
	mapping.Addr:  "Addr",
}

// readersOfOneType take no type argument.
var readersOfOneType = []string{"Time", "Unix", "UnixMilli", "Clock", "Addr"}

// readFunc returns a function that reads a typ from a row and an index.
func (t *twin) readFunc(typ *tree.Type, reader string) string {
	if isOwnTime(typ) || mapping.NullableElem(typ) != nil {
		index := t.scope.Declare(&tree.Var{Name: "i"})
		return t.code("func($row *@Row, %s int) %s { return %s }", index, t.Type(typ), t.read(typ, reader, index))
	}
	name := readerOf(typ, reader)
	if slices.Contains(readersOfOneType, name) {
		return t.Support(name)
	}
	return t.Support(name) + "[" + t.Type(typ) + "]"
}

// readerOf returns the function that reads a typ, given the one that its column asks for, if any.
func readerOf(typ *tree.Type, asked string) string {
	class, _ := mapping.Classify(typ)
	asksForScan := strings.HasPrefix(asked, "Scan")
	switch {
	case class != mapping.UUID && mapping.NeedsScan(typ) && !asksForScan:
		return "Scan"
	case asked != "" && asksForScan == mapping.NeedsScan(typ):
		return asked
	case class == mapping.Custom: // it has only Value
		class = mapping.Underlying(typ)
	}
	if class == mapping.Int && typ.Kind == tree.KindUint {
		return "Uint"
	}
	return readers[class]
}
