package sqlir

import (
	"fmt"
	"testing"

	"github.com/linqvet/linqvet/internal/test/cases"
)

var precNames = map[Prec]string{
	PrecNone: "anything", PrecOr: "OR", PrecCompare: "a comparison", PrecOther: "an operator", PrecAdd: "a sum", PrecAtom: "an atom",
}

func TestParseForm(t *testing.T) {
	cases.Run(t, "testdata/forms.txtar", func(_ *testing.T, template string) string {
		form, err := ParseForm(template)
		if err != nil {
			return "error: " + err.Error()
		}
		out := fmt.Sprintf("%q binds as %s, with %d SELECTs", form.Texts, precNames[form.Prec], form.Selects)
		for _, hole := range form.Holes {
			out += fmt.Sprintf("\n{%d:%s} takes %s", hole.Arg, hole.Via, precNames[hole.Prec])
		}
		return out
	})
}
