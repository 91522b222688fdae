package inline

import (
	"go/constant"
	"strings"

	"github.com/linqvet/linqvet/internal/base/finding"
	"github.com/linqvet/linqvet/internal/base/mapping"
	"github.com/linqvet/linqvet/translate/internal/trees"
	"github.com/linqvet/linqvet/translate/tree"
)

// eval returns the value of e, or nil for nil. In host code it may emit statements on the way.
func (in *inliner) eval(fr *frame, e tree.Expr) value { return in.content(fr, in.evalPlace(fr, e)) }

// evalPlace is like eval, but gives an object itself.
func (in *inliner) evalPlace(fr *frame, e tree.Expr) value {
	if e == nil {
		return nil
	}
	meta := fr.meta(e)
	in.step(meta.Origin)
	v := in.evalNode(fr, e, meta)
	in.observe(fr, meta.Origin, v)
	return v
}

// evalAsGo is eval for a place where only plain Go will do.
func (in *inliner) evalAsGo(fr *frame, e tree.Expr) tree.Expr { return in.asGo(in.eval(fr, e)) }

func (in *inliner) evalNode(fr *frame, e tree.Expr, meta tree.Meta) value {
	switch e := e.(type) {
	case *tree.Const:
		if e.Built != nil && in.corrects() {
			return in.eval(fr, e.Built)
		}
		return code{tree.With(e, meta)}
	case *tree.Zero:
		return code{tree.With(e, meta)}
	case *tree.Ref:
		return in.evalRef(fr, e, meta)
	case *tree.Global:
		return in.evalGlobal(fr, e, meta)
	case *tree.Lambda:
		return in.makeClosure(fr, e, meta)
	case *tree.Func:
		return &function{in.funcIn(fr, e)}
	case *tree.MethodValue:
		return &method{header: header{meta}, node: in.funcIn(fr, e.Func), receiver: in.eval(fr, e.Recv)}
	case *tree.Field:
		x := in.evalPlace(fr, e.X)
		if o, ok := x.(*object); ok {
			return in.loadField(fr, o.fields[e.Index], meta)
		}
		return in.selectField(x, tree.Field{Meta: meta, Index: e.Index, Implicit: e.Implicit})
	case *tree.Call:
		return in.evalCall(fr, e, meta)
	case *tree.Builtin:
		return in.evalBuiltin(fr, e, meta)
	case *tree.Unary:
		return in.evalUnary(fr, e, meta)
	case *tree.Binary:
		return in.evalBinary(fr, e, meta)
	case *tree.Composite:
		return in.evalComposite(fr, e, meta)
	case *tree.Convert:
		x := in.eval(fr, e.X)
		if c, ok := x.(*collection); ok && meta.Type.Kind == tree.KindSlice {
			return c
		}
		if meta.Type.Kind == tree.KindFunc && isStatic(x) {
			return &conversion{header: header{meta}, function: x, implicit: e.Implicit}
		}
		return code{&tree.Convert{Meta: meta, X: in.asGo(x), Implicit: e.Implicit}}
	case *tree.Index:
		return in.evalIndex(fr, e, meta)
	case *tree.Assert:
		return in.fromGo(&tree.Assert{Meta: meta, X: in.evalAsGo(fr, e.X), To: fr.typ(e.To)})
	}
	return in.evalOther(fr, e, meta)
}

// evalOther evaluates a node that has no use for static operands.
func (in *inliner) evalOther(fr *frame, e tree.Expr, meta tree.Meta) value {
	operands := in.evalAll(fr, trees.Children(e))
	out := tree.MapChildren(e, func(tree.Expr) tree.Expr {
		next := operands[0]
		operands = operands[1:]
		return in.asGo(next)
	})
	return in.fromGo(tree.With(out, meta))
}

// evalAll evaluates a list in order. If an item of host code needs statements,
// the calls in the items before it are made first, as Go would make them.
func (in *inliner) evalAll(fr *frame, list []tree.Expr) []value {
	if list == nil {
		return nil
	}
	values := make([]value, len(list))
	for i, e := range list {
		if fr.isRow || i == 0 {
			values[i] = in.eval(fr, e)
			continue
		}
		needed := in.collect(func() { values[i] = in.eval(fr, e) })
		if len(needed) == 0 {
			continue
		}
		for j, earlier := range values[:i] {
			if makesCall(earlier) {
				values[j] = in.save(earlier, "value")
			}
		}
		in.emit(needed...)
	}
	return values
}

func (in *inliner) evalRef(fr *frame, e *tree.Ref, meta tree.Meta) value {
	s := fr.lookup(e.Var)
	if s == nil { // its declaration has a type error
		return code{deferred(meta.Origin).around(&tree.Zero{Meta: meta})}
	}
	if s.target != nil {
		return code{addressOf(meta, in.asGo(in.partOfRow(s.target)))}
	}
	return in.valueOf(fr, s, meta)
}

// valueOf returns the value of a variable. A value that is cheap to copy gets the
// origin of this use, so that a finding about it underlines the use.
func (in *inliner) valueOf(fr *frame, s *slot, meta tree.Meta) value {
	in.checkTentative(s)
	v := in.load(fr, s)
	switch v := v.(type) {
	case *database:
		return &database{header: header{meta}, outer: v.outer}
	case *table:
		moved := *v.node
		moved.Meta = meta
		return &table{&moved}
	case *snapshot:
		if s.carry != nil {
			v.info.Origin = meta.Origin
		}
	case code:
		switch expr := v.expr.(type) {
		case *tree.Ref:
			if !s.varies && !isStable(expr) { // Go may have put anything in it since
				return in.fromGo(tree.With(expr, meta))
			}
			return code{tree.With(expr, meta)}
		case *tree.Const, *tree.Zero, *tree.Field:
			return code{tree.With(expr, meta)}
		}
	}
	return v
}

func (in *inliner) evalComposite(fr *frame, e *tree.Composite, meta tree.Meta) value {
	if fr.via != nil && meta.Type.IsQuery() { // linq.Query[T]{}, as a helper returns beside an error
		return zero(meta)
	}
	keys := in.evalAll(fr, e.Keys)
	elems := in.evalAll(fr, e.Elems)
	return in.composite(tree.Composite{Meta: meta, Fields: e.Fields, Keys: in.allAsGo(keys)}, elems)
}

func (in *inliner) evalBuiltin(fr *frame, e *tree.Builtin, meta tree.Meta) value {
	args := in.spreadResults(fr, in.evalAll(fr, e.Args))
	if known := in.staticBuiltin(fr, e, args); known != nil {
		return known
	}
	call := &tree.Builtin{Meta: meta, Name: e.Name, Args: in.allAsGo(args), Spread: e.Spread}
	if fr.isRow && e.Name == "copy" {
		in.checkCopy(call)
	}
	return in.fromGo(call)
}

// staticBuiltin returns the result of len or append on a static value, or nil.
func (in *inliner) staticBuiltin(fr *frame, e *tree.Builtin, args []value) value {
	if e.Name != "len" && e.Name != "append" {
		return nil
	}
	switch list := args[0].(type) {
	case *collection:
		if e.Name == "len" {
			return code{lengthOf(list.items)}
		}
		if !fr.isRow {
			return in.appended(list, args[1:], e.Spread)
		}
	case *literal:
		if e.Name == "len" {
			return code{tree.IntConst(len(list.elems))}
		}
		if !fr.isRow && in.isCollectionType(list.info.Type) {
			return in.appended(asCollection(in.save(list, "f")), args[1:], e.Spread)
		}
	}
	return nil
}

func (in *inliner) evalIndex(fr *frame, e *tree.Index, meta tree.Meta) value {
	operands := in.evalAll(fr, []tree.Expr{e.X, e.Key})
	if d, ok := operands[0].(*dictionary); ok {
		return in.lookUp(fr, d, operands[1], meta)
	}
	list, isLiteral := operands[0].(*literal)
	key, isConst := exprAs[*tree.Const](operands[1])
	if isLiteral && isConst {
		if i, _ := constant.Int64Val(key.Value); i >= 0 && i < int64(len(list.elems)) {
			return list.elems[i]
		}
	}
	if isLiteral && !isConst && in.Thorough && !fr.isRow {
		return in.elementAt(fr, list, operands[1], meta)
	}
	return in.fromGo(&tree.Index{Meta: meta, X: in.asGo(operands[0]), Key: in.asGo(operands[1])})
}

// selectField returns a field of x. The selector says which, and lacks only its X.
func (in *inliner) selectField(x value, selector tree.Field) value {
	t := typeOf(x)
	if l, ok := x.(*literal); ok {
		return l.field(selector.Index)
	}
	if c, ok := x.(*choice); ok {
		return in.fieldOfChoice(c, selector)
	}
	if l, ok := exprAs[*tree.Composite](x); ok && t.Schema == nil && isAtom(l) {
		return code{l.Elem(selector.Index)}
	}
	field := t.Fields[selector.Index]
	if field.Table {
		return in.selectTable(x, field, selector.Meta)
	}
	if _, ok := x.(*database); !ok {
		selector.X = in.asGo(x)
		return in.fromGo(&selector)
	}
	if field.Embedded && field.Type.Schema != nil {
		return &database{header: header{selector.Meta}, outer: t.Schema}
	}
	in.refuse(selector.Origin, finding.Escape,
		"%s is not a table, and the generated method has no %s to read it from; pass it as a parameter", field.Name, t.Name)
	return zero(selector.Meta)
}

// fieldOf is selectField for a selection that the source does not spell.
func (in *inliner) fieldOf(x value, index int) value {
	meta := tree.Meta{Origin: originOf(x), Type: typeOf(x).Fields[index].Type}
	return in.selectField(x, tree.Field{Meta: meta, Index: index, Implicit: true})
}

func (in *inliner) selectTable(schema value, field tree.StructField, meta tree.Meta) value {
	if _, isDatabase := schema.(*database); in.IsQuery && !isDatabase {
		in.report(meta.Origin, finding.Escape,
			"table %s does not come from the function's schema parameter, so it is not in the database; "+
				"read it from that parameter, or pass its rows and use linq.Of", field.Name)
	}
	if mapping.Skipped(field) || strings.ContainsRune(mapping.Name(field, true), 0) {
		in.report(meta.Origin, finding.Column, "the db tag of %s names no table that an engine can have; write the table's name there", field.Name)
	}
	if fault := mapping.TableFault(field); fault != "" {
		in.report(meta.Origin, finding.Column, "%s", fault)
	}
	settings := settingsOf(schema)
	name := mapping.Name(field, settings.ExactNames)
	return &table{&tree.Table{Meta: meta, Namespace: mapping.Namespace(field, settings), Name: name, Schema: settings}}
}

// settingsOf returns the directives that apply to the tables of schema. Inside
// another schema, those of the outer one do.
func settingsOf(schema value) *tree.Schema {
	if db, ok := schema.(*database); ok && db.outer != nil {
		return db.outer
	}
	if field, ok := exprAs[*tree.Field](schema); ok && field.X.Info().Type.Schema != nil {
		return field.X.Info().Type.Schema
	}
	return typeOf(schema).Schema
}
