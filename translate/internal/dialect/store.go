package dialect

import (
	"cmp"
	"slices"

	"github.com/linqvet/linqvet/internal/base/gosrc"
	"github.com/linqvet/linqvet/translate/internal/sqlir"
	"github.com/linqvet/linqvet/translate/tree"
)

// Supply returns a value from Go as a column of type t holds it. The parameter needs a place that gives it a type.
func (d *Dialect) Supply(value tree.Expr, t sqlir.Type) sqlir.Expr {
	s := storageIn(t)
	var param sqlir.Expr
	switch {
	case t.Kind == sqlir.KindArray:
		param = nilAsNull(SliceParam(value, t, "Array", d.storedEncoder(s.element)), s)
	case s.isList:
		param = nilAsNull(SliceParam(value, t, "JSONArray", d.listEncoder), s)
	case t.Kind == sqlir.KindDocument:
		param = documentParam(value, t)
	default:
		param = d.param(value, t, d.storedEncoding(s))
	}
	if d.Syntax.infersParamTypes || s.encoding != (encoding{}) {
		return sqlir.Bare(param)
	}
	return param
}

func (d *Dialect) storedEncoding(s *storage) encoding {
	how := s.encoding
	if s.kind.IsTime() {
		how.first = cmp.Or(how.first, d.Values.StoredTime)
	}
	return how
}

func (d *Dialect) storedEncoder(s *storage) func(tree.Expr) tree.Expr {
	return func(value tree.Expr) tree.Expr {
		return d.complete(d.storedEncoding(s), value.Info().Type, s.kind).apply(value)
	}
}

// listEncoder encodes an element of a slice that is stored as JSON.
func (d *Dialect) listEncoder(value tree.Expr) tree.Expr {
	t := value.Info().Type
	how := d.complete(encoding{}, t, TypeOf(t).Kind)
	if TypeOf(t).Kind == sqlir.KindTime {
		how.first = "TimeArg"
	}
	return how.apply(value)
}

// nilAsNull returns the parameter for a slice so that nil is NULL, if the storage has it so.
func nilAsNull(e sqlir.Expr, s *storage) sqlir.Expr {
	if !s.nullable {
		return e
	}
	param := e.(*sqlir.Param)
	encoded := tree.CallOf(gosrc.Runtime, "NullIfNil", Any, param.Go, param.Encoded)
	return sqlir.NewParam(param.Type(), sqlir.Nullable, param.Go, encoded, param.Encoding+"NullIfNil")
}

func documentParam(value tree.Expr, t sqlir.Type) sqlir.Expr {
	encoded := tree.CallOf(gosrc.Runtime, "JSONArg", Any, value)
	if !storageIn(t).nullable {
		return sqlir.NewParam(t, 0, value, encoded, "JSONArg")
	}
	return sqlir.NewParam(t, sqlir.Nullable, value, tree.CallOf(gosrc.Runtime, "NullIfJSONNull", Any, encoded), "NullIfJSONNull")
}

// typed gives a supplied value the type of its column, if that is known.
func (d *Dialect) typed(e sqlir.Expr, s *storage) sqlir.Expr {
	if s.cast == "" {
		return e
	}
	return d.fill(strict(s.cast), e.Type(), e)
}

// Stored returns e as it is assigned to a column. Each branch of e is converted on its own, so
// that one which leaves the column alone gives its very value, and not one that only reads the same.
func (d *Dialect) Stored(e, column sqlir.Expr) sqlir.Expr {
	if _, isChosen := e.(*sqlir.ChooseExpr); isChosen {
		return sqlir.WithType(sqlir.MapOperands(e, func(variant sqlir.Expr) sqlir.Expr {
			if sqlir.IsConstant(e) { // it stands directly in the assignment
				return d.Stored(variant, column)
			}
			return d.typedAs(d.Stored(variant, column), column)
		}), column.Type())
	}
	if hasBranches(e) {
		return d.storedBranches(e, column)
	}
	return d.storedValue(e, column)
}

func (d *Dialect) storedValue(e, column sqlir.Expr) sqlir.Expr {
	t := column.Type()
	s := storageIn(t)
	value := sqlir.GoValue(e)
	isSlicedText := e.Kind() == sqlir.KindBytes && t.Kind == sqlir.KindText && s.encoding == (encoding{})
	switch {
	case sqlir.IsNullLiteral(e):
		return sqlir.Null(t)
	case sqlir.IsLiteral(e) && s.encoding == (encoding{}) && e.Kind() == t.Kind:
		return sqlir.WithType(e, t)
	case value != nil && !isSlicedText:
		return d.Supply(value, t)
	case !HeldAlike(held(e), column):
	case storageOf(held(e)).zoned != s.zoned:
		return d.fill(strict(cmp.Or(s.store, "{0}")), t, held(e))
	case s.plain != "" || s.store == "" || s.mixed != "" || sqlir.IsRef(e) || t.Kind == sqlir.KindArray:
		return held(e)
	}
	e = d.standalone(e)
	switch {
	case t.Kind == sqlir.KindText && e.Kind() == sqlir.KindBytes:
		e = d.Apply(ToText, sqlir.Text, e)
	case t.Kind == sqlir.KindBytes:
		e = d.Bytes(e)
	}
	return d.fill(strict(cmp.Or(s.store, "{0}")), t, e, column)
}

// storedBranches is Stored for a CASE or a COALESCE, all of whose branches must have one type.
func (d *Dialect) storedBranches(e, column sqlir.Expr) sqlir.Expr {
	s := storageOf(column)
	isColumn := func(branch sqlir.Expr) bool { return sqlir.IsRef(held(branch)) && HeldAlike(held(branch), column) }
	isComputed := func(branch sqlir.Expr) bool {
		return !isColumn(branch) && !sqlir.IsLiteral(branch) && sqlir.GoValue(branch) == nil
	}
	hasType := slices.ContainsFunc(branchesOf(e), isColumn)
	typeIsUnknown := s.plain != "" && s.store == "" && s.cast == "" && d.Syntax.infersParamTypes
	if typeIsUnknown && (!hasType || slices.ContainsFunc(branchesOf(e), isComputed)) {
		return sqlir.WithType(d.Plain(e), column.Type()) // the assignment converts it
	}
	return mapBranches(e, func(branch sqlir.Expr) sqlir.Expr {
		if hasBranches(branch) { // it gets its type on its own
			return d.storedBranches(branch, column)
		}
		stored := d.storedValue(branch, column)
		if hasType {
			return stored
		}
		typed := d.typedAs(stored, column)
		hasType = typed.Has(sqlir.HasRef) && sqlir.IsConstant(stored)
		return typed
	})
}

// typedAs gives a stored value the type of its column, if it is from Go and the engine would give it another.
func (d *Dialect) typedAs(stored, column sqlir.Expr) sqlir.Expr {
	s := storageOf(column)
	switch {
	case sqlir.GoValue(stored) == nil:
		return stored
	case !d.Syntax.infersParamTypes && s.collation != "" && s.store != "": // the engine converts only a constant to another character set
		return d.fill(strict(s.store), stored.Type(), stored)
	case !d.Syntax.infersParamTypes:
		return stored
	case s.cast != "":
		return d.typed(stored, s)
	case s.lookUp == byInference && s.kind != sqlir.KindBool || s.kind == sqlir.KindArray:
		return d.fill(lenient("CASE WHEN TRUE THEN {0} ELSE {1} END"), column.Type(), stored, column)
	}
	return sqlir.Typed(stored)
}

// byInference is the look-up of a column whose type is not known. A bare parameter takes it on.
var byInference = &lookUp{param: "{0}", orders: true, list: "{0} = ANY({1})"}

// hasBranches reports whether e is a CASE, or a COALESCE of a column.
func hasBranches(e sqlir.Expr) bool {
	switch e := e.(type) {
	case *sqlir.CoalesceExpr:
		return sqlir.IsRef(e.X) && e.X.Type().Storage != nil || held(e.X) != e.X
	case *sqlir.CaseExpr:
		return true
	}
	return false
}

// mapBranches returns e, which has branches, with f applied to each value that it may give.
func mapBranches(e sqlir.Expr, f func(sqlir.Expr) sqlir.Expr) sqlir.Expr {
	if coalesce, ok := e.(*sqlir.CoalesceExpr); ok {
		return sqlir.Replacing(e, sqlir.Coalesce(f(coalesce.X), f(coalesce.Else)))
	}
	choice := e.(*sqlir.CaseExpr)
	values := make([]sqlir.Expr, len(choice.Arms))
	for i, arm := range choice.Arms {
		values[i] = f(arm.Value)
	}
	out := sqlir.Null(values[0].Type())
	if choice.Else != nil {
		out = f(choice.Else)
	}
	for i, arm := range slices.Backward(choice.Arms) {
		out = sqlir.Case(arm.Test, values[i], out)
	}
	return sqlir.Replacing(e, out)
}

func branchesOf(e sqlir.Expr) (branches []sqlir.Expr) {
	mapBranches(e, func(branch sqlir.Expr) sqlir.Expr {
		branches = append(branches, branch)
		return branch
	})
	return branches
}
