package bind

import (
	"slices"

	"github.com/linqvet/linqvet/internal/base/finding"
	"github.com/linqvet/linqvet/internal/base/mapping"
	"github.com/linqvet/linqvet/translate/internal/dialect"
	"github.com/linqvet/linqvet/translate/internal/sqlir"
	"github.com/linqvet/linqvet/translate/tree"
)

// A UserSelect is a call of a function whose //linq:sql is a whole SELECT.
type UserSelect struct {
	Function *tree.Func
	Rows     *sqlir.FunctionRows
	Fields   []mapping.Column // of its row type
}

// userFunction binds a call of a function that has //linq:sql, and gives one value.
func (b *binder) userFunction(e *tree.Call, f *tree.Func, parts []value) value {
	var sql sqlir.Expr
	why := b.attempt(func() {
		form := b.userForm(f, e, dialect.UserForm)
		switch {
		case form == nil:
		case !mapping.IsColumn(e.Type):
			b.reportf(f, finding.Directive, "%s has //linq:sql, so it must return a query, or one value of a column type", f.Name)
		default:
			sql = b.userValue(form, e, parts[1:])
		}
	})
	if why.Blocks() {
		return &computed{node: e, parts: parts, why: why, fatal: why[0].Code == finding.Directive}
	}
	return &scalar{t: e.Type, sql: sql}
}

// userForm returns the form of f for the dialect. If there is none, it reports why and returns nil.
func (b *binder) userForm(f *tree.Func, call *tree.Call, parse func(template string, args int) (*sqlir.Form, error)) *sqlir.Form {
	templates := f.Def.SQL
	i := slices.IndexFunc(templates, func(t tree.Template) bool { return t.Dialect == b.Dialect.Name })
	if i < 0 {
		i = slices.IndexFunc(templates, func(t tree.Template) bool { return t.Dialect == "" })
	}
	if i < 0 {
		b.reportf(f, finding.Dialect, "%s has no SQL for %s; add //linq:sql %[2]s: … to it", f.Name, b.Dialect.Name)
		return nil
	}
	form, err := parse(templates[i].Text, len(call.Args))
	if err != nil {
		b.reportf(f, finding.Directive, "the //linq:sql of %s is not valid: %v", f.Name, err)
		return nil
	}
	return form
}

func (b *binder) userValue(form *sqlir.Form, e *tree.Call, values []value) sqlir.Expr {
	traits := dialect.TraitsOf(e.Type)
	if form.Window {
		traits |= sqlir.Windowed
	}
	return sqlir.WithTraits(b.Dialect.Fill(form, dialect.TypeOf(e.Type), b.userArguments(form, e, values)...), traits)
}

func (b *binder) userArguments(form *sqlir.Form, e *tree.Call, values []value) []sqlir.Expr {
	args := make([]sqlir.Expr, len(values))
	for i, v := range values {
		if slices.ContainsFunc(form.Holes, func(hole sqlir.Hole) bool { return hole.Arg == i }) {
			args[i] = b.userArgument(v, i, e)
		} else {
			args[i] = sqlir.True // it need not have SQL
		}
	}
	return args
}

func (b *binder) userArgument(v value, index int, e *tree.Call) sqlir.Expr {
	if t := v.typ(); t.IsQuery() || schemaIn(t) != nil {
		b.reportf(e, finding.Directive, "the //linq:sql of %s uses {%d}, which is a %s and has no value in SQL; "+
			"the holes count all the parameters from {0}, and a table is written by its name", e.Fun.(*tree.Func).Name, index, t)
		return sqlir.True
	}
	arg := b.Dialect.ForUser(b.raw(v, e), isCustom(v.typ()))
	if v.typ().Kind == tree.KindString && isBytes(arg) {
		return b.Dialect.Apply(dialect.ToText, sqlir.Text, arg)
	}
	return arg
}

// userRows binds a call of a function whose //linq:sql is a whole SELECT.
func (b *binder) userRows(e *tree.Call, env *env) *relation {
	f := e.Fun.(*tree.Func)
	form := b.userForm(f, e, dialect.UserSelect)
	t := b.userTarget(e)
	if form == nil || t.columns == nil {
		return b.unknown(f.Name, e.Type.Args[0])
	}
	args := sqlir.MapList(b.userArguments(form, e, b.parts(e, env)[1:]), b.asParameter)
	rows := &sqlir.FunctionRows{Call: b.Dialect.Fill(form, sqlir.JSON, args...), Columns: t.readable(), IsSelect: true}
	for _, column := range rows.Columns {
		column.Stored = false
		column.NotNull = false
	}
	b.selects = append(b.selects, UserSelect{Function: f, Rows: rows, Fields: t.columns})

	// Its keys are not taken on trust: the SELECT may give a row twice.
	s := b.newSource(listRows{rows: rows})
	s.rowType = e.Type.Args[0]
	row := t.row(func(i int, c mapping.Column) value { return &scalar{t: c.Field.Type, sql: s.ref(t.stored[i])} })
	if mapping.IsColumn(e.Type.Args[0]) {
		row = b.field(row, 0)
	}
	return &relation{draft: reading(s), row: row}
}

// asParameter returns a constant of the user's as a parameter, which means the same wherever it stands.
func (b *binder) asParameter(e sqlir.Expr) sqlir.Expr {
	if value := sqlir.GoValue(e); value != nil && sqlir.IsLiteral(e) {
		return b.Dialect.PlainParam(value)
	}
	return e
}

// userTarget maps the rows of a user's SELECT to columns. Those that have the row type of
// one table, in a schema that the function takes, are held as that table holds them.
func (b *binder) userTarget(e *tree.Call) *target {
	like := &tree.Table{Meta: e.Meta}
	row := e.Type.Args[0]
	if mapping.IsColumn(row) {
		like.Type = tree.QueryOf(&tree.Type{Kind: tree.KindStruct, Fields: []tree.StructField{{Name: "Value", Type: row}}})
		return b.target(like)
	}
	for _, arg := range e.Args {
		schema := schemaIn(arg.Info().Type)
		if schema == nil {
			continue
		}
		like.Schema = schema.Schema
		isOther := func(f tree.StructField) bool { return !f.Table || !tree.Identical(f.Type.Args[0], row) }
		if tables := slices.DeleteFunc(slices.Clone(schema.Fields), isOther); len(tables) == 1 {
			like.Namespace = mapping.Namespace(tables[0], like.Schema)
			like.Name = mapping.Name(tables[0], like.Schema.ExactNames)
		}
	}
	return b.target(like)
}

// schemaIn returns the schema struct that t is or points to, or nil.
func schemaIn(t *tree.Type) *tree.Type {
	if t.Kind == tree.KindPointer {
		t = t.Elem
	}
	if t.Schema == nil {
		return nil
	}
	return t
}
