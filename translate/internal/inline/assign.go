package inline

import (
	"go/token"
	"slices"

	"github.com/linqvet/linqvet/internal/base/finding"
	"github.com/linqvet/linqvet/internal/base/gosrc"
	"github.com/linqvet/linqvet/translate/internal/parse"
	"github.com/linqvet/linqvet/translate/tree"
)

// values evaluates the right side of an assignment of n values.
func (in *inliner) values(fr *frame, list []tree.Expr, n int) []tree.Expr {
	values := in.operands(fr, list)
	if len(values) == 1 && n > 1 {
		return in.unpack(fr, values[0])
	}
	return values
}

// unpack returns the several values of e.
func (in *inliner) unpack(fr *frame, e tree.Expr) []tree.Expr {
	if c, ok := e.(*tree.Composite); ok {
		return c.Elems
	}
	t := e.Info().Type
	values := make([]tree.Expr, len(t.Fields))
	if fr.row {
		packed := pack(e)
		for i := range values {
			values[i] = tree.FieldOf(packed, i)
		}
		return values
	}
	d := &tree.Declare{Values: []tree.Expr{e}}
	for i, f := range t.Fields {
		d.Vars = append(d.Vars, in.temp("value", f.Type))
		values[i] = in.sourced(&tree.Ref{Meta: tree.Meta{Origin: e.Info().Origin, Type: f.Type}, Var: d.Vars[i]})
	}
	in.emit(d)
	return values
}

func (in *inliner) declareStmt(fr *frame, s *tree.Declare) {
	values := in.operands(fr, s.Values)
	if in.state == nil {
		return
	}
	if len(values) == 1 && len(s.Vars) > 1 {
		converts := false
		for i, result := range values[0].Info().Type.Fields {
			converts = converts || s.Vars[i].Type.Kind == tree.KindInterface && !tree.Identical(result.Type, fr.typ(s.Vars[i].Type))
		}
		if _, inlined := values[0].(*tree.Composite); !inlined && !converts {
			d := &tree.Declare{Values: values}
			for _, v := range s.Vars {
				d.Vars = append(d.Vars, in.variable(fr, v))
				in.adopt(fr, v, d.Vars[len(d.Vars)-1])
			}
			in.emit(d)
			return
		}
		values = in.unpack(fr, values[0])
	}
	for i, v := range s.Vars {
		var value tree.Expr = &tree.Zero{Meta: tree.Meta{Origin: fr.origin(s.Origin), Type: fr.typ(v.Type)}}
		if values != nil {
			value = values[i]
		}
		in.define(fr, v, value)
		in.probe(fr, fr.origin(tree.Origin{Pos: v.Pos, End: v.Pos + token.Pos(len(v.Name))}), value)
	}
}

func (in *inliner) assignStmt(fr *frame, s *tree.Assign) {
	static := slices.ContainsFunc(s.Targets, func(t tree.Expr) bool { return fr.varying(t) != nil })
	out := &tree.Assign{StmtMeta: fr.at(s), Op: s.Op}
	places := make([]tree.Expr, len(s.Targets)) // of the targets with calls, which come before the values'
	for i, target := range s.Targets {
		if target != nil && hasCall(target) {
			places[i] = in.callsMade(in.target(fr, target))
		}
	}
	values := in.operands(fr, s.Values)
	if in.state == nil {
		return
	}
	if _, inlined := values[0].(*tree.Composite); len(values) < len(s.Targets) && (static || inlined) {
		values = in.unpack(fr, values[0])
	}
	for i, value := range values {
		if static {
			values[i] = in.stable(value, "value")
		}
	}
	for i, target := range s.Targets {
		if target != nil {
			in.noteAssignment(fr, target)
		}
		if slot := fr.varying(target); slot != nil {
			in.assignStatic(slot, values[i], fr.origin(s.Origin))
			in.probe(fr, fr.origin(target.Info().Origin), values[i])
			continue
		}
		if i < len(values) {
			if target == nil && (in.tied[values[i]] || in.isStatic(values[i])) {
				in.stable(values[i], "value") // for its calls
				continue
			}
			out.Values = append(out.Values, in.plain(values[i]))
		}
		if places[i] == nil {
			places[i] = in.target(fr, target)
		}
		out.Targets = append(out.Targets, places[i])
	}
	if len(out.Targets) > 0 {
		in.emit(out)
	}
}

// callsMade makes the calls in a target now.
func (in *inliner) callsMade(place tree.Expr) tree.Expr {
	if index, ok := place.(*tree.Index); ok && hasCall(index.Key) {
		return &tree.Index{Meta: index.Meta, X: in.callsMade(index.X), Key: in.stable(index.Key, "key")}
	}
	switch place.(type) {
	case *tree.Field, *tree.Index, *tree.Unary:
		return tree.MapChildren(place, in.callsMade)
	case *tree.Call:
		return in.stable(place, "value")
	}
	return place
}

func (in *inliner) target(fr *frame, e tree.Expr) tree.Expr {
	target := in.expr(fr, e)
	if !in.checkHolder(fr, e) && in.tied[target] {
		in.refuse(target.Info().Origin, finding.Escape, "a table of the schema is assigned to, but it stands for the database; use a local variable")
	}
	return target
}

// varying returns the slot of e, if e is a static variable that gets assigned.
func (fr *frame) varying(e tree.Expr) *slot {
	if ref, ok := e.(*tree.Ref); ok {
		if s := fr.lookup(ref.Var); s != nil && s.varies && !s.row {
			return s
		}
	}
	return nil
}

// noteAssignment checks an assignment by host code against the lambdas around and before it.
func (in *inliner) noteAssignment(fr *frame, target tree.Expr) {
	at := fr.origin(target.Info().Origin)
	base, whole := baseOf(target)
	var s *slot
	if ref, ok := base.(*tree.Ref); ok {
		s = fr.lookup(ref.Var)
	}
	_, global := base.(*tree.Global)
	switch {
	case in.rows > 0 && (global || s != nil && !s.inRow):
		why := sideEffect(at, target)
		in.report(why.at, why.code, "%s", why.reason)
	case s == nil:
	case s.row:
		panic(giveUp{at, finding.Unsupported, "cannot translate an assignment to " + s.source.Name + " from inside a closure"})
	case whole || s.loops > 0 && parse.Root(target) != nil:
		in.noteChange(s, at)
	}
}

// baseOf returns the variable or other value that a target is reached from,
// and whether the target is all of it.
func baseOf(e tree.Expr) (base tree.Expr, whole bool) {
	switch e := e.(type) {
	case *tree.Field:
		base, _ = baseOf(e.X)
	case *tree.Index:
		base, _ = baseOf(e.X)
	case *tree.Unary:
		base, _ = baseOf(e.X)
	default:
		return e, true
	}
	return base, false
}

func sideEffect(at tree.Origin, target tree.Expr) giveUp {
	return giveUp{at, finding.SideEffect, "assigning to " + gosrc.Text(target) + " is a side effect, and SQL does not run a lambda once for each row; return the value instead"}
}
