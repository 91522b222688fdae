package inline

import (
	"fmt"
	"go/token"
	"slices"
	"strconv"

	"github.com/linqvet/linqvet/internal/base/finding"
	"github.com/linqvet/linqvet/internal/base/gosrc"
	"github.com/linqvet/linqvet/translate/tree"
)

// A giveUp says why a function cannot be reduced to an expression. Row code
// panics with one, and the function is then left to run in Go.
type giveUp struct {
	at     tree.Origin
	code   finding.Code
	reason string
}

// rowFunc calls a declared function from row code.
func (in *inliner) rowFunc(f *tree.Func, s site) tree.Expr {
	traits := in.traitsOf(f)
	needsRow := slices.ContainsFunc(s.args, in.onRow) || slices.ContainsFunc(s.args, in.touches)
	switch {
	case f.Def != nil && f.Def.SQL != nil:
		return in.plainCall(s)
	case traits.random != "":
		return in.opaque(s, giveUp{s.Origin, finding.Random, fmt.Sprintf(
			"%s gives another value for each row, but a parameter is evaluated once; call it before the query if once is what you mean", traits.random)})
	case !needsRow && in.counts(f) != "":
		return in.opaque(s, giveUp{s.Origin, finding.SideEffect, fmt.Sprintf(
			"%s changes %s for each row, but a parameter is evaluated once; call it before the query if once is what you mean", f.Name, in.counts(f))})
	case !needsRow && !traits.usesSQL && (f.Def == nil || f.Def.Body == nil || !hasStaticResult(f.Type) && in.canCall(f)) && !slices.ContainsFunc(s.args, in.isStatic):
		return in.checkWrites(in.plainCall(s), s.args)
	case f.Recv != nil && (f.Recv.Kind == tree.KindInterface || f.Recv.Kind == tree.KindTypeParam):
		return in.dynamicMethod(f, s)
	case f.Def == nil && !slices.ContainsFunc(s.args, in.touches):
		return in.checkWrites(in.plainCall(s), s.args)
	case f.Def == nil || f.Def.Body == nil:
		why := "its body is not known"
		if f.Def != nil {
			why = f.Def.Opaque
		}
		return in.opaque(s, giveUp{s.name, finding.Call, "cannot translate a call of " + f.Name + ": " + why + "; give it SQL with //linq:sql, or call it in the last projection"})
	case f.Def.Broken:
		return in.opaque(s, giveUp{s.name, finding.Deferred, ""})
	}
	if why := in.obstacle(f); why.code != "" {
		why.at = s.Origin
		return in.opaque(s, why)
	}
	switch {
	case f.Pkg.Path == in.PkgPath:
		return in.rowCall(in.helperFrame(f, s), s)
	case slices.Contains(in.Leave, f.Def) && !slices.ContainsFunc(s.args, in.touches):
		return in.opaque(s, giveUp{s.Origin, finding.Unreachable, "cannot inline " + f.Name + ", which needs names that the generated file cannot reach"})
	}
	return in.rowCall(in.optionalFrame(f, s), s)
}

// dynamicMethod calls a method of an interface, which could be any function.
func (in *inliner) dynamicMethod(f *tree.Func, s site) tree.Expr {
	why := giveUp{s.name, finding.Structural, fmt.Sprintf(
		"cannot translate a call of %s: a method of an interface is a structural parameter whose value is unknown here; use a concrete type", f.Name)}
	if f.Recv.Kind == tree.KindTypeParam {
		why.code = finding.Deferred
	}
	return in.opaque(s, why)
}

// opaque leaves a call to Go. That is impossible if it needs the database.
func (in *inliner) opaque(s site, why giveUp) tree.Expr {
	if in.touches(s.fun) || slices.ContainsFunc(s.args, in.touches) {
		if why.code != finding.Deferred {
			in.report(why.at, why.code, "%s", why.reason)
		}
		return in.failure(s)
	}
	call := &tree.Call{Meta: s.Meta, Fun: in.plain(s.fun), Args: in.plainAll(s.args), Spread: s.spread}
	if why.code == finding.SideEffect && slices.ContainsFunc(s.args, in.isRowAddress) {
		panic(why)
	}
	in.checkWrites(call, s.args)
	return &tree.Opaque{Meta: tree.Meta{Origin: why.at, Type: s.Type}, X: call, Code: string(why.code), Reason: why.reason}
}

// isScalarQuery reports whether e is a subquery that row code has brought to its end.
func isScalarQuery(e tree.Expr) bool {
	_, ok := e.(*tree.Call)
	return ok && !e.Info().Type.IsQuery()
}

// rowCall reduces a call to one expression or, failing that, leaves it to Go.
func (in *inliner) rowCall(callee *frame, s site) tree.Expr {
	leave, why := in.enter(callee, s.Origin)
	if leave == nil {
		return in.opaque(s, why)
	}
	value, why := in.reduce(callee, s)
	if leave(); value != nil {
		return value
	}
	return in.opaque(s, why)
}

func (in *inliner) reduce(callee *frame, s site) (value tree.Expr, why giveUp) {
	state := in.state
	defer func() {
		if in.state = state; value != nil {
			return
		}
		r := recover()
		var ok bool
		if why, ok = r.(giveUp); !ok {
			panic(r)
		}
	}()
	callee.result = func(values []tree.Expr) tree.Expr {
		switch len(values) {
		case 0:
			panic(giveUp{s.Origin, finding.SideEffect, "this call gives no value, so it can only be there for its side effects"})
		case 1:
			return values[0]
		}
		return structOf(s.Origin, values)
	}
	value = in.rowBody(callee, s)
	if s.Type.Kind == tree.KindTuple {
		return &tree.Builtin{Meta: s.Meta, Name: unpacked, Args: []tree.Expr{value}}, giveUp{}
	}
	return value, giveUp{}
}

// rowBody binds the parameters of callee and reduces its body.
func (in *inliner) rowBody(callee *frame, s site) tree.Expr {
	callee.row = true
	var lets lets
	for i, arg := range callee.parameters(s) {
		in.rowDefine(callee, callee.lambda.Params[i], arg, &lets)
	}
	for _, r := range callee.lambda.Results {
		in.rowDefine(callee, r, &tree.Zero{Meta: tree.Meta{Type: callee.typ(r.Type)}}, &lets)
	}
	return in.around(lets, in.rowStmts(callee, callee.lambda.Body, func() tree.Expr { return callee.result(nil) }))
}

// rowChoice calls each function that could be the chosen one.
func (in *inliner) rowChoice(fr *frame, f *tree.Choice, s site) tree.Expr {
	guards, variants := flatten(f, tree.Guard{})
	index := &tree.Choice{Meta: tree.Meta{Type: tree.Int}, Guards: guards}
	among := &tree.Builtin{Meta: index.Meta, Name: tree.BuiltinAmong, Args: []tree.Expr{index}}
	out := &tree.Choice{Meta: s.Meta}
	for i, variant := range variants {
		index.Variants = append(index.Variants, tree.IntConst(i))
		if _, isNil := variant.(*tree.Zero); !isNil {
			s.fun = variant
			value := in.apply(fr, s)
			if !isStaticType(s.Type) || s.Type.IsQuery() {
				value = in.closed(value)
			}
			out.Guards, out.Variants = append(out.Guards, guards[i]), append(out.Variants, value)
			among.Args = append(among.Args, tree.IntConst(i))
		}
	}
	if len(out.Variants) == 0 {
		return in.applyUnknown(fr, s)
	}
	if len(out.Variants) < len(variants) { // a nil function fails the run, and is never taken for another
		for i := range out.Guards {
			out.Guards[i].Cond = tree.Test(among, token.EQL, tree.IntConst(i))
		}
	}
	return out
}

func flatten(f tree.Expr, guard tree.Guard) (guards []tree.Guard, variants []tree.Expr) {
	choice, ok := f.(*tree.Choice)
	if !ok {
		return []tree.Guard{guard}, []tree.Expr{f}
	}
	for i, variant := range choice.Variants {
		g, v := flatten(variant, guard.And(choice.Guards[i]))
		guards, variants = append(guards, g...), append(variants, v...)
	}
	return guards, variants
}

// unpacked marks the several results of an inlined call, held in a struct. Its
// consumer takes it apart at once.
const unpacked = "unpacked"

// pack returns the several values of e as a struct, which a variable can hold.
func pack(e tree.Expr) tree.Expr {
	if b, ok := e.(*tree.Builtin); ok && b.Name == unpacked {
		return b.Args[0]
	}
	var types []*tree.Type
	for _, f := range e.Info().Type.Fields {
		types = append(types, f.Type)
	}
	meta := tree.Meta{Origin: e.Info().Origin, Type: structType(types)}
	switch e := e.(type) {
	case *tree.Opaque:
		packed := &tree.Builtin{Meta: meta, Name: tree.BuiltinPack, Args: []tree.Expr{e}}
		return &tree.Opaque{Meta: meta, X: packed, Code: e.Code, Reason: e.Reason}
	case *tree.Choice:
		c := &tree.Choice{Meta: meta, Guards: e.Guards}
		for _, v := range e.Variants {
			c.Variants = append(c.Variants, pack(v))
		}
		return c
	}
	return &tree.Builtin{Meta: meta, Name: tree.BuiltinPack, Args: []tree.Expr{e}}
}

func structType(types []*tree.Type) *tree.Type {
	t := &tree.Type{Kind: tree.KindStruct}
	for i, field := range types {
		t.Fields = append(t.Fields, tree.StructField{Name: "V" + strconv.Itoa(i), Type: field})
	}
	return t
}

func structOf(at tree.Origin, values []tree.Expr) *tree.Composite {
	c := &tree.Composite{Elems: values}
	var types []*tree.Type
	for i, v := range values {
		c.Fields, types = append(c.Fields, i), append(types, v.Info().Type)
	}
	c.Meta = tree.Meta{Origin: at, Type: structType(types)}
	return c
}

// An update is the lambda of an Update that is being reduced.
type update struct {
	pointer *tree.Var
	row     *slot
	aliased []string           // the places that a pointer refers to
	readers map[string][]*slot // by place, the queries that will read it when they run
}

// points reports whether e is the pointer to the row.
func (u *update) points(e tree.Expr) bool {
	ref, ok := e.(*tree.Ref)
	return ok && u != nil && ref.Var == u.pointer
}

// expandUpdate returns the row that the function of s leaves behind pointer.
func (in *inliner) expandUpdate(fr *frame, pointer *tree.Var, s site) (row tree.Expr) {
	meta := tree.Meta{Origin: s.Origin, Type: pointer.Type.Elem}
	old := &tree.Var{Name: pointer.Name, Type: meta.Type}
	in.rowVars[old] = true
	state, active := in.state, in.active
	in.state = state.fork()
	in.updating = &update{readers: map[string][]*slot{}, pointer: pointer, row: in.bind(fr, old, &tree.Ref{Meta: meta, Var: old}, true)}
	defer func() {
		if in.state, in.active, in.updating = state, active, nil; row != nil {
			return
		}
		r := recover()
		why, ok := r.(giveUp)
		if !ok {
			panic(r)
		}
		row = &tree.Opaque{Meta: tree.Meta{Origin: why.at, Type: meta.Type}, X: &tree.Unary{Meta: meta, Op: token.MUL, X: tree.RefTo(pointer)}, Code: string(why.code), Reason: why.reason}
	}()
	body := in.procedure(s, func() tree.Expr { return in.state.values[in.updating.row] })
	return &tree.Let{Meta: meta, Var: old, Value: &tree.Unary{Meta: meta, Op: token.MUL, X: tree.RefTo(pointer)}, Body: body}
}

// procedure reduces a call that changes the row of an Update, and then all that follows.
func (in *inliner) procedure(s site, then func() tree.Expr) tree.Expr {
	var callee *frame
	switch f := s.fun.(type) {
	case *tree.Convert:
		s.fun = f.X
		return in.procedure(s, then)
	case *tree.MethodValue:
		s.fun, s.args = f.Func, append([]tree.Expr{f.Recv}, s.args...)
		return in.procedure(s, then)
	case *tree.Choice:
		out, before := &tree.Choice{Guards: f.Guards}, in.state
		for _, s.fun = range f.Variants {
			in.state = before.fork()
			out.Variants = append(out.Variants, in.procedure(s, then))
		}
		out.Meta = *out.Variants[0].Info()
		return out
	case *tree.Func:
		if f.Def == nil || f.Def.Body == nil || f.Def.Broken {
			panic(giveUp{s.name, finding.Call, "cannot translate a call of " + f.Name + " in an Update; assign to the row's fields"})
		}
		callee = in.helperFrame(f, s)
	case *tree.Lambda:
		c := in.closure(f)
		in.checkCaptures(c)
		callee = &frame{lambda: c.lambda, parent: c.frame, via: c.frame.via, types: c.frame.types, frozen: c.frozen}
	default:
		why := giveUp{s.name, finding.Structural, gosrc.Text(f) + " is a structural parameter whose value is unknown here; pass a function that is known, or list its values with linq.OneOf"}
		if in.isSupplied(f) {
			why.code = finding.Deferred
		}
		panic(why)
	}
	leave, why := in.enter(callee, s.Origin)
	if leave == nil {
		panic(why)
	}
	defer leave()
	callee.updates, callee.result = true, func([]tree.Expr) tree.Expr { return then() }
	return in.rowBody(callee, s)
}
