package bind

import (
	"go/constant"
	"slices"
	"time"

	"github.com/linqvet/linqvet/internal/base/finding"
	"github.com/linqvet/linqvet/internal/base/gosrc"
	"github.com/linqvet/linqvet/internal/base/mapping"
	"github.com/linqvet/linqvet/translate/internal/dialect"
	"github.com/linqvet/linqvet/translate/internal/sqlir"
	"github.com/linqvet/linqvet/translate/tree"
)

const linqOf = tree.LinqPath + ".Of"

func (b *binder) call(e *tree.Call, env *env) value {
	name := tree.Callee(e)
	if name == linqOf {
		return &subquery{e.Type, e, env}
	}
	parts := b.parts(e, env)
	f, _ := e.Fun.(*tree.Func)
	switch row := dialect.FunctionNamed(name); {
	case f == nil:
		return b.unsupported(e, parts)
	case f.Def != nil && f.Def.SQL != nil:
		return b.mapped(e, f, parts)
	case name == "slices.Contains":
		return b.sliceContains(e, parts)
	case row != nil:
		return b.lift(e, parts, row.Inexact, func() *sqlir.Expr { return b.function(row, e, parts[1:]) })
	}
	c := &computed{node: e, parts: parts, why: b.causes(parts)}
	c.why.Addf(f.Origin, finding.Call, "cannot translate a call of %s: it has no SQL; give it some with //linq:sql on a function of your own, or call it in the last projection", calleeName(f))
	return c
}

func calleeName(f *tree.Func) string {
	if f.Recv != nil {
		return f.Name
	}
	return f.Pkg.Name + "." + f.Name
}

// mapped binds a call of a function that has //linq:sql.
func (b *binder) mapped(e *tree.Call, f *tree.Func, parts []value) value {
	i := slices.IndexFunc(f.Def.SQL, func(t tree.Template) bool { return t.Dialect == b.d.Name })
	if i < 0 {
		i = slices.IndexFunc(f.Def.SQL, func(t tree.Template) bool { return t.Dialect == "" })
	}
	var sql *sqlir.Expr
	why := b.attempt(func() {
		if i < 0 {
			b.reportf(f, finding.Dialect, "%s has no SQL for %s; add //linq:sql %[2]s: … to it", f.Name, b.d.Name)
			return
		}
		sql = b.template(e, f, f.Def.SQL[i].Text, parts[1:])
	})
	if why != nil {
		return &computed{node: e, parts: parts, why: why, fatal: why[0].Code == finding.Directive}
	}
	return &scalar{e.Type, sql}
}

func (b *binder) template(e *tree.Call, f *tree.Func, text string, args []value) *sqlir.Expr {
	form, err := dialect.UserForm(text, len(args))
	if err != nil {
		b.reportf(f, finding.Directive, "the //linq:sql of %s is not valid: %v", f.Name, err)
		return nil
	}
	if !mapping.IsColumn(e.Type) {
		b.reportf(f, finding.Directive, "%s has //linq:sql, so it must return one value of a column type", f.Name)
		return nil
	}
	exprs := make([]*sqlir.Expr, len(args))
	for i, arg := range args {
		if exprs[i] = sqlir.True; slices.ContainsFunc(form.Holes, func(h sqlir.Hole) bool { return h.Arg == i }) {
			if exprs[i] = b.sql(arg, e); arg.typ().Kind == tree.KindString && exprs[i].Kind == sqlir.Bytes {
				exprs[i] = b.d.Call("text", sqlir.Text, exprs[i])
			}
		}
	}
	kind, traits := kindOf(e.Type)
	return b.d.Apply(form, kind, exprs...).With(traits, 0)
}

// function applies a row of the table of functions.
func (b *binder) function(row *dialect.Function, e tree.Expr, values []value) *sqlir.Expr {
	args := make([]*sqlir.Expr, len(values))
	for i, v := range values {
		args[i] = b.operand(v, e)
	}
	if row.Operator != "" {
		return b.compare(args[0], row.Operator, args[1])
	}
	name, notes := row.Name, row.Notes
	if row.Compares {
		args[0], args[1] = b.d.Comparable(args[0], args[1], true)
		notes |= comparisonNotes(args[0])
	}
	if special, operands := specialForm(name, values, args); special != "" {
		name, args = special, operands
	}
	switch {
	case b.d.Form(name) == nil:
		b.reportf(e, finding.Dialect, "%s has no function for %s; call it in the last projection, or map a function of your own with //linq:sql", b.d.Name, row.Name)
	case row.Runes && b.d.Form(name+"/bytes") == nil && slices.ContainsFunc(args, func(arg *sqlir.Expr) bool { return arg.Kind == sqlir.Bytes }):
		for i, arg := range args {
			args[i] = b.characters(arg, row, e)
		}
	}
	return b.stringForm(name, e.Info().Type, args...).With(row.Traits, notes)
}

// characters returns a string that is held as bytes as text again.
func (b *binder) characters(arg *sqlir.Expr, row *dialect.Function, at place) *sqlir.Expr {
	if arg.Kind == sqlir.Bytes && row.Notes&sqlir.NoteCase != 0 { // Go's result has no stray bytes either
		return b.d.Call("repair", sqlir.Text, arg)
	}
	if arg.Kind == sqlir.Bytes {
		b.reportf(at, finding.Dialect, "%s cannot apply %s to a string that slicing may have cut inside a character; apply it first, and slice the result", b.d.Name, row.Name)
	}
	return arg
}

// specialForm returns a simpler form for a call with certain constants, or "".
func specialForm(name string, values []value, args []*sqlir.Expr) (string, []*sqlir.Expr) {
	if len(values) < 2 || constantOf(values[1]) == nil {
		return "", nil
	}
	switch second := constantOf(values[1]); name {
	case "strings.ReplaceAll":
		if constant.StringVal(second) != "" {
			return "replace", args
		}
	case "time.Time.Add":
		if n, _ := constant.Int64Val(constant.ToInt(second)); n%int64(time.Second) == 0 {
			return "add/seconds", []*sqlir.Expr{args[0], sqlir.Integer(n / int64(time.Second))}
		}
	case "time.Time.AddDate":
		if args[1].IsLiteral("0") && args[2].IsLiteral("0") {
			return "add/days", []*sqlir.Expr{args[0], args[3]}
		}
	}
	return "", nil
}

// stringForm applies a form that gives a value of type t. If any argument is
// bytes, all strings become bytes, and so does a string result.
func (b *binder) stringForm(name string, t *tree.Type, args ...*sqlir.Expr) *sqlir.Expr {
	kind, _ := kindOf(t)
	if slices.ContainsFunc(args, func(arg *sqlir.Expr) bool { return arg.Kind == sqlir.Bytes }) {
		for i, arg := range args {
			args[i] = b.d.Bytes(arg)
		}
		if b.d.Form(name+"/bytes") != nil {
			name += "/bytes"
		}
		if kind == sqlir.Text {
			kind = sqlir.Bytes
		}
	}
	if f := b.d.Form(name); f != nil && f.IsIdentity() {
		return args[0]
	}
	if kind == sqlir.Time {
		kind = sqlir.Instant
	}
	return b.d.Call(name, kind, args...)
}

func (b *binder) builtin(e *tree.Builtin, parts []value) value {
	switch row := dialect.FunctionNamed(e.Name); {
	case e.Name == tree.BuiltinValid:
		return retyped(b.field(parts[0], 1), e.Meta)
	case e.Name == tree.BuiltinPack:
		return b.pack(e, parts)
	case e.Name == "new" && parts == nil:
		return &pointer{t: e.Type, present: &known{expr: tree.BoolConst(true)}, elem: zero(e.Type.Elem)}
	case e.Name == "panic":
		kind, _ := kindOf(e.Type)
		return &computed{node: e, parts: parts, sql: sqlir.Null(kind).With(0, sqlir.NotePanic)}
	case row == nil:
		return b.unsupported(e, parts)
	case e.Name == "len":
		if rows, ok := parts[0].(*subquery); ok {
			return b.aggregateRows(b.query(rows.expr, rows.env), &tree.Clause{Meta: e.Meta, Op: tree.Count}, nil)
		}
		if !mapping.IsColumn(parts[0].typ()) {
			return b.unsupported(e, parts)
		}
		return b.lift(e, parts, false, func() *sqlir.Expr { return b.function(row, e, parts) })
	default: // min and max take any number of arguments
		return b.lift(e, parts, false, func() *sqlir.Expr {
			result := b.operand(parts[0], e)
			for _, part := range parts[1:] {
				result = b.function(row, e, []value{&scalar{e.Type, result}, part})
			}
			return result
		})
	}
}

// slice binds s[low:high]. It counts bytes, and may cut a character in half, so its result is bytes.
func (b *binder) slice(e *tree.Slice, parts []value) value {
	if !mapping.IsColumn(parts[0].typ()) || e.Max != nil {
		return b.unsupported(e, parts)
	}
	return b.lift(e, parts, false, func() *sqlir.Expr {
		s, low := b.operand(parts[0], e), sqlir.Integer(0)
		if e.Low != nil {
			low = b.integer(parts[1], e)
		}
		if e.High == nil {
			return b.d.Call("slice/rest", sqlir.Bytes, s, b.offset(low, "+", sqlir.Integer(1))).With(0, sqlir.NotePanic)
		}
		length := b.offset(b.integer(parts[len(parts)-1], e), "-", low)
		return b.d.Call("slice", sqlir.Bytes, s, b.offset(low, "+", sqlir.Integer(1)), length).With(0, sqlir.NotePanic)
	})
}

func (b *binder) index(e *tree.Index, parts []value) value {
	if !mapping.IsColumn(parts[0].typ()) {
		return b.inGo(e, parts, finding.Unsupported, "cannot translate the look-up %s; do it in the last projection, or join with a linq.Of list", gosrc.Text(e))
	}
	return b.lift(e, parts, false, func() *sqlir.Expr {
		position := b.offset(b.integer(parts[1], e), "+", sqlir.Integer(1))
		return b.d.Call("byte", sqlir.Int, b.operand(parts[0], e), position).With(0, sqlir.NotePanic)
	})
}

// offset returns x + y or x - y, folded if it can be.
func (b *binder) offset(x *sqlir.Expr, op string, y *sqlir.Expr) *sqlir.Expr {
	m, xFixed := x.Integer()
	n, yFixed := y.Integer()
	switch {
	case yFixed && n == 0:
		return x
	case xFixed && yFixed && op == "+":
		return sqlir.Integer(m + n)
	case xFixed && yFixed:
		return sqlir.Integer(m - n)
	}
	return sqlir.Arith(x, op, y)
}
