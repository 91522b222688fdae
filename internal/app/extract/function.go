package extract

import (
	"cmp"
	"fmt"
	"go/ast"
	"go/format"
	"go/types"
	"slices"
	"strconv"
	"strings"

	"github.com/linqvet/linqvet/internal/base/linqtype"
)

// A function is the text of the new query function.
type function struct {
	declaration, call string
	localTypes        []ast.Stmt // the declarations that have moved out with it
}

// A parameter has the argument that the call gives it.
type parameter struct {
	name, argument string
	typ            types.Type
}

// function returns the query function, unless it would need what no function can be given.
func (x *extraction) function() (f function, ok bool) {
	schema, uses, ok := x.schema()
	if !ok {
		return f, false
	}
	captures, ok := x.captures(uses)
	if !ok {
		return f, false
	}
	// A context goes first, as everywhere in Go.
	position := 0
	if i := slices.IndexFunc(captures, func(p parameter) bool { return p.typ.String() == "context.Context" }); i >= 0 {
		context := captures[i]
		captures = slices.Insert(slices.Delete(captures, i, i+1), 0, context)
		position = 1
	}
	result := x.Info.TypeOf(x.target)
	needed := []types.Type{result}
	var params, args []string
	for _, p := range slices.Insert(captures, position, schema) {
		params = append(params, p.name+" "+x.typeString(p.typ))
		args = append(args, p.argument)
		needed = append(needed, p.typ)
	}
	f.localTypes, ok = x.localTypes(needed)
	if !ok {
		return f, false
	}
	name := x.name()
	var text strings.Builder
	for _, s := range f.localTypes {
		text.WriteString(x.text(s.Pos(), s.End()) + "\n\n")
	}
	fmt.Fprintf(&text, "//linq:query\nfunc %s(%s) %s {\n", name, strings.Join(params, ", "), x.typeString(result))
	for _, s := range x.builders {
		text.WriteString(x.withSchema(s, schema.name, uses) + "\n")
	}
	fmt.Fprintf(&text, "return %s\n}", x.withSchema(x.target, schema.name, uses))
	formatted, err := format.Source([]byte(text.String()))
	f.declaration = strings.TrimSpace(string(formatted))
	f.call = name + "(" + strings.Join(args, ", ") + ")"
	return f, err == nil
}

func (x *extraction) typeString(t types.Type) string {
	if linqtype.IsQuery(t) { // a Table, which is an alias, would read as a field of a schema
		t = types.Unalias(t)
	}
	return types.TypeString(t, func(p *types.Package) string { return x.imports.Qualifier(p.Path(), p.Name()) })
}

// schema returns the parameter for the one schema of the code, and the expressions that it replaces.
func (x *extraction) schema() (schema parameter, uses []ast.Expr, ok bool) {
	ok = true
	code := x.code()
	for _, part := range code {
		ast.PreorderStack(part, nil, func(n ast.Node, around []ast.Node) bool {
			e, isExpr := n.(ast.Expr)
			if !isExpr || !x.Info.Types[e].IsValue() || !linqtype.IsSchema(x.Info.TypeOf(e)) || x.isWayToSchema(e, around) {
				return true
			}
			use := x.schemaAt(e, around)
			root := x.Info.Uses[rootOf(e)]
			ok = ok && (uses == nil || use.argument == schema.argument) && (root == nil || !anyContains(code, root.Pos()))
			schema = use
			uses = append(uses, e)
			return false
		})
	}
	schema.name = schema.argument
	if _, isName := ast.Unparen(firstOf(uses)).(*ast.Ident); !isName || strings.Contains(schema.name, ".") {
		schema.name = numbered("db", func(name string) bool { return x.mentions(name, uses) })
	}
	return schema, uses, ok && uses != nil
}

func firstOf(list []ast.Expr) ast.Expr {
	if len(list) == 0 {
		return nil
	}
	return list[0]
}

// isWayToSchema reports whether e only embeds a schema, and the code selects something other than a table from it.
func (x *extraction) isWayToSchema(e ast.Expr, around []ast.Node) bool {
	selection := x.selectionFrom(e, around)
	return selection != nil && selection.Kind() == types.FieldVal && !linqtype.IsQuery(selection.Type())
}

func (x *extraction) selectionFrom(e ast.Expr, around []ast.Node) *types.Selection {
	if len(around) == 0 {
		return nil
	}
	if selector, ok := around[len(around)-1].(*ast.SelectorExpr); ok && selector.X == e {
		return x.Info.Selections[selector]
	}
	return nil
}

// schemaAt returns the schema that e stands for: e itself, or the one that it embeds if a table is selected from that.
func (x *extraction) schemaAt(e ast.Expr, around []ast.Node) parameter {
	schema := parameter{argument: x.text(e.Pos(), e.End()), typ: x.Info.TypeOf(e)}
	selection := x.selectionFrom(e, around)
	if selection == nil || selection.Kind() != types.FieldVal {
		return schema
	}
	for _, i := range selection.Index()[:len(selection.Index())-1] {
		outer := schema.typ.Underlying()
		if pointer, ok := outer.(*types.Pointer); ok {
			outer = pointer.Elem().Underlying()
		}
		embedded := outer.(*types.Struct).Field(i)
		schema = parameter{argument: schema.argument + "." + embedded.Name(), typ: embedded.Type()}
	}
	return schema
}

// mentions reports whether the code has name, outside the given parts.
func (x *extraction) mentions(name string, outside []ast.Expr) bool {
	for _, part := range x.code() {
		for n := range ast.Preorder(part) {
			if id, ok := n.(*ast.Ident); ok && id.Name == name && !anyContains(outside, id.Pos()) {
				return true
			}
		}
	}
	return false
}

// withSchema returns the text of n, with name in place of the schema's uses.
func (x *extraction) withSchema(n ast.Node, name string, uses []ast.Expr) (text string) {
	from := n.Pos()
	for _, use := range uses {
		if contains(n, use.Pos()) {
			text += x.text(from, use.Pos()) + name
			from = use.End()
		}
	}
	return text + x.text(from, n.End())
}

// captures returns the parameters after the schema. It fails on a constant that is used with several types.
func (x *extraction) captures(schemaUses []ast.Expr) (captures []parameter, ok bool) {
	for _, name := range x.freeNames() {
		obj := x.Info.Uses[name]
		if _, isType := obj.(*types.TypeName); isType || anyContains(schemaUses, name.Pos()) {
			continue
		}
		t := obj.Type()
		if _, isConstant := obj.(*types.Const); isConstant {
			t = types.Default(x.Info.TypeOf(name))
		}
		i := slices.IndexFunc(captures, func(p parameter) bool { return p.name == name.Name })
		if i < 0 {
			captures = append(captures, parameter{name: name.Name, argument: name.Name, typ: t})
		} else if !types.Identical(captures[i].typ, t) {
			return nil, false
		}
	}
	return captures, true
}

// localTypes returns the declarations of the local types that the code or the signature needs.
// It fails unless each can stand at the level of the package as it is.
func (x *extraction) localTypes(signature []types.Type) (moved []ast.Stmt, ok bool) {
	var needed []types.Object
	for _, name := range x.freeNames() {
		needed = append(needed, x.Info.Uses[name])
	}
	for n := range ast.Preorder(x.decl) {
		name, _ := n.(*ast.Ident)
		obj := x.Info.Defs[name]
		if x.isLocal(obj) && slices.ContainsFunc(signature, func(t types.Type) bool { return hasType(t, obj) }) {
			needed = append(needed, obj)
		}
	}
	for _, obj := range needed {
		if _, isType := obj.(*types.TypeName); !isType {
			continue
		}
		s, _ := x.statementAt(obj.Pos())
		if _, isDeclared := s.(*ast.DeclStmt); !isDeclared || !x.canBeGlobal(s) {
			return nil, false
		}
		if !slices.Contains(moved, s) {
			moved = append(moved, s)
		}
	}
	return moved, true
}

// hasType reports whether t is written with the type that obj names.
func hasType(t types.Type, obj types.Object) bool {
	_, isType := obj.(*types.TypeName)
	words := strings.FieldsFunc(t.String(), func(r rune) bool { return strings.ContainsRune("*[](){},; ", r) })
	return isType && slices.Contains(words, obj.Type().String())
}

// canBeGlobal reports whether a declaration of types uses nothing local, and has only names that are free in the package.
func (x *extraction) canBeGlobal(s ast.Stmt) bool {
	for n := range ast.Preorder(s) {
		name, _ := n.(*ast.Ident)
		if used := x.Info.Uses[name]; x.isLocal(used) && !contains(s, used.Pos()) {
			return false
		}
		if x.isLocal(x.Info.Defs[name]) && x.isGlobalName(name.Name) {
			return false
		}
	}
	return true
}

func (x *extraction) isGlobalName(name string) bool {
	for file := range x.Pkg.Scope().Children() {
		if _, obj := file.LookupParent(name, 0); obj != nil {
			return true
		}
	}
	return false
}

// verbs says what the operators do that need another word than their own.
var verbs = map[string]string{"Any": "has", "Contains": "has", "Every": "check", "InsertAll": "insert"}

// name returns a free name that says what the query does to its first table, as in countOrders.
func (x *extraction) name() string {
	verb := "list"
	if !linqtype.IsQuery(x.Info.TypeOf(x.target)) {
		operator := x.operator(x.target)
		verb = cmp.Or(verbs[operator], strings.ToLower(operator[:1])+operator[1:])
	}
	table := ""
	for _, part := range x.code() {
		for n := range ast.Preorder(part) {
			if field, ok := n.(*ast.SelectorExpr); ok && table == "" && x.Info.Selections[field] != nil && linqtype.IsTable(x.Info.TypeOf(field.Sel)) {
				table = strings.ToUpper(field.Sel.Name[:1]) + field.Sel.Name[1:]
			}
		}
	}
	scope := x.Pkg.Scope().Innermost(x.target.Pos())
	return numbered(verb+cmp.Or(table, "Rows"), func(name string) bool {
		_, local := scope.LookupParent(name, x.target.Pos())
		exported := strings.ToUpper(name[:1]) + name[1:] // a function of that name would have the same method
		return local != nil || x.isGlobalName(name) || x.isGlobalName(exported)
	})
}

// numbered returns the first of name, name2, name3 and so on that is not taken.
func numbered(name string, isTaken func(string) bool) string {
	candidate := name
	for n := 2; isTaken(candidate); n++ {
		candidate = name + strconv.Itoa(n)
	}
	return candidate
}
