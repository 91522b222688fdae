package inline

import (
	"github.com/linqvet/linqvet/translate/tree"
)

// This file has the calls of functions that have SQL of their own, and whose Go runs only in memory.

// leavesToEngine reports whether the engine is to make the call s of such a function.
func (in *inliner) leavesToEngine(fr *frame, s site) bool {
	switch {
	case s.meta.Type.IsQuery():
		return fr.isRow || in.IsQuery || in.anyUsesDatabase(s.args)
	case fr.isRow:
		return true
	}
	return in.IsQuery && s.meta.Type.Kind != tree.KindTuple && in.corrects()
}

// engineCall returns the value of a call that the engine makes. A query is a source, as a
// table is. Any other call is a part of its lambda's SQL, or else a statement of its own.
func (in *inliner) engineCall(fr *frame, f *tree.Func, s site) value {
	call := &tree.Call{Meta: s.meta, Fun: f, Spread: s.spread}
	for _, arg := range s.args {
		call.Args = append(call.Args, in.engineArgument(fr, arg))
	}
	switch {
	case s.meta.Type.IsQuery():
		return &subquery{call}
	case fr.isRow:
		return code{call}
	}
	result := in.temp("result", s.meta.Type)
	result.Fetched = true
	in.run(code{call}, tree.Run{Into: result})
	return code{&tree.Ref{Meta: s.meta, Var: result}}
}

// engineArgument returns an argument of such a call. Only the function's Go needs a schema or a query, so their types are enough.
func (in *inliner) engineArgument(fr *frame, arg value) tree.Expr {
	if t := typeOf(arg); t.IsQuery() || schemaOf(t) != nil {
		markUsed(arg)
		return &tree.Zero{Meta: arg.meta()}
	}
	if !fr.isRow { // the query may run later
		arg = in.save(arg, "value")
	}
	return in.asGo(arg)
}
