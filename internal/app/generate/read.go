package generate

import (
	"slices"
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
		if !isInline(e) {
			return t.scope.Use(t.bound[t.keyOf(e)]), true
		}
	case *tree.Column:
		if e.Each != nil {
			return t.code("@Nested($row, %d, %s)", e.Index, t.reader(e.Each)), true
		}
		return t.read(e.Type, t.code("$row, %d", e.Index)), true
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

func (t *twin) builtin(e *tree.Builtin) (string, bool) {
	switch e.Name {
	case tree.BuiltinWhich, tree.BuiltinAmong:
		var args []string
		for _, arg := range e.Args {
			args = append(args, t.Print(arg))
		}
		return t.site.stmt + "." + strings.ToUpper(e.Name[:1]) + e.Name[1:] + "(" + commas(args...) + ")", true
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

// read returns the Go that reads a value of type typ at cell, which is "row, index".
func (t *twin) read(typ *tree.Type, cell string) string {
	switch elem := mapping.NullableElem(typ); {
	case typ.IsSQLNull():
		row, index, _ := strings.Cut(cell, ", ")
		return t.code("%s{%s: @OrZero(%s, %s), Valid: !%s.Null(%s)}", t.Type(typ), typ.Fields[0].Name, cell, t.readFunc(elem), row, index)
	case elem != nil:
		return t.code("@Ptr(%s, %s)", cell, t.readFunc(elem))
	case isOwnTime(typ):
		return t.code("%s(@Time(%s))", t.Type(typ), cell)
	}
	return t.readFunc(typ) + "(" + cell + ")"
}

func isOwnTime(typ *tree.Type) bool {
	class, _ := mapping.Classify(typ)
	return class == mapping.Time && !typ.Is("time", "Time")
}

func (t *twin) readFunc(typ *tree.Type) string {
	class, _ := mapping.Classify(typ)
	name := [...]string{mapping.Bool: "Bool", mapping.Int: "Int", mapping.Float: "Float", mapping.Text: "String", mapping.Bytes: "Bytes", mapping.Custom: "Scan"}[class]
	switch {
	case isOwnTime(typ):
		index := t.scope.Declare(&tree.Var{Name: "i"})
		return t.code("func($row *@Row, %s int) %s { return %s }", index, t.Type(typ), t.read(typ, t.code("$row, %s", index)))
	case class == mapping.Time:
		return t.Support("Time")
	case class == mapping.Int && typ.Kind == tree.KindUint:
		name = "Uint"
	}
	return t.Support(name) + "[" + t.Type(typ) + "]"
}
