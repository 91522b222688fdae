package bind

import (
	"github.com/linqvet/linqvet/translate/internal/sqlir"
	"github.com/linqvet/linqvet/translate/tree"
)

// cuts names the form of each result of the functions that have several.
var cuts = map[string][]string{
	"strings.Cut":       {"cut/before", "cut/after", "strings.Contains"},
	"strings.CutPrefix": {"strings.TrimPrefix", "strings.HasPrefix"},
	"strings.CutSuffix": {"strings.TrimSuffix", "strings.HasSuffix"},
}

// pack binds the several results of a call. In the last projection, Go makes the call.
func (b *binder) pack(e *tree.Builtin, parts []value) value {
	packed := b.unsupported(e, parts)
	call, ok := parts[0].(*computed)
	if !ok || cuts[tree.Callee(e.Args[0])] == nil {
		return packed
	}
	out := &record{t: e.Type}
	for i, form := range cuts[tree.Callee(e.Args[0])] {
		field := tree.FieldOf(e, i)
		out.fields = append(out.fields, b.lift(field, []value{packed}, true, func() *sqlir.Expr {
			return b.stringForm(form, field.Type, b.operand(call.parts[1], e), b.operand(call.parts[2], e))
		}))
	}
	return out
}
