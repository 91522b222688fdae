package inline

import (
	"slices"

	"github.com/linqvet/linqvet/internal/base/finding"
	"github.com/linqvet/linqvet/translate/tree"
)

// This file is the border between static values and plain Go, in both directions.

// asGo returns v as Go that needs nothing from the inliner. It returns nil for nil.
func (in *inliner) asGo(v value) tree.Expr {
	switch v := v.(type) {
	case nil:
		return nil
	case code:
		return v.expr
	case *closure:
		return in.writeOut(v, kept)
	case *collection:
		in.giveUpOnType(v.info.Type)
	case *objectAddress:
		in.giveUpOnType(v.object.info.Type)
	case *dictionary:
		if v.global == nil {
			in.giveUpOnType(v.info.Type)
		}
		return v.global
	case *literal:
		if v.global != nil {
			return v.global
		}
		if v.owner != nil {
			in.giveUpOn(v.owner)
		}
	}
	if isOnDatabase(v) && isStatic(v) {
		return in.escape(v)
	}
	return assemble(v, in.asGo)
}

func (in *inliner) allAsGo(values []value) []tree.Expr { return mapValues(values, in.asGo) }

// escape handles a query or schema that plain Go gets hold of. In a query function
// that is a fault. Elsewhere, the query is checked as far as it has come.
func (in *inliner) escape(v value) tree.Expr {
	meta := v.meta()
	_, isBareTable := v.(*table)
	switch {
	case !meta.Type.IsQuery():
		in.refuse(meta.Origin, finding.Escape,
			"the schema stands for the database, and only its tables can be used here; pass other values as parameters")
	case in.IsQuery:
		markUsed(v)
		in.report(meta.Origin, finding.Escape,
			"this query goes where it cannot be followed; keep it in a local variable that no callback or deferred code assigns, "+
				"pass it to a helper, or read its rows with Slice")
	case !isBareTable && in.rowLambdas == 0:
		in.run(v, tree.Run{})
	}
	return &tree.Zero{Meta: meta}
}

// fromGo returns the value of plain Go. If that is a query, then in a query function
// it can only be rows in memory. Elsewhere it may come from the database.
func (in *inliner) fromGo(e tree.Expr) value {
	if in.IsQuery || !e.Info().Type.IsQuery() || in.exprNeedsRow(e) {
		return code{e}
	}
	name := "source"
	switch e := e.(type) {
	case *tree.Ref:
		name = e.Var.Name
	case *tree.Field:
		name = e.Name()
	case *tree.Global:
		name = e.Name
	}
	return unknownTable(*e.Info(), name)
}

// save has host code evaluate the plain parts of v now, into variables with the given
// name. It returns v in terms of those, which means the same at any later time.
func (in *inliner) save(v value, name string) value {
	switch v := v.(type) {
	case code:
		return code{in.saveExpr(v.expr, name)}
	case *method:
		if receiver := in.save(v.receiver, name); receiver != v.receiver {
			return &method{header: v.header, node: v.node, receiver: receiver}
		}
	case *conversion:
		if f := in.save(v.function, name); f != v.function {
			return &conversion{header: v.header, function: f, implicit: v.implicit}
		}
	case *holderAddress:
		if holder := in.saveLiteral(v.holder, name); holder != v.holder {
			return &holderAddress{header: v.header, holder: holder}
		}
	case *literal:
		return in.saveLiteral(v, name)
	case *dictionary:
		for i, elem := range v.elems {
			v.elems[i] = in.save(elem, name)
		}
	}
	return v
}

func (in *inliner) saveLiteral(l *literal, name string) *literal {
	elems := make([]value, len(l.elems))
	for i, elem := range l.elems {
		elems[i] = in.save(elem, name)
	}
	if slices.Equal(elems, l.elems) {
		return l
	}
	return &literal{header: l.header, fields: l.fields, elems: elems}
}

func (in *inliner) saveExpr(e tree.Expr, name string) tree.Expr {
	if isStable(e) {
		return e
	}
	v := in.temp(name, e.Info().Type)
	v.Stands = e
	in.declare(v, e)
	return &tree.Ref{Meta: *e.Info(), Var: v}
}
