package dialect

import (
	"fmt"
	"strings"

	"github.com/linqvet/linqvet/internal/base/sqltoken"
	"github.com/linqvet/linqvet/translate/internal/sqlir"
)

// UserForm parses the template of a //linq:sql directive, for a function with
// the given number of arguments, its receiver included.
func UserForm(template string, args int) (*sqlir.Form, error) {
	form, err := sqlir.ParseForm(template)
	if err != nil {
		return nil, err
	}
	for _, hole := range form.Holes {
		if hole.Via != "" {
			return nil, fmt.Errorf("{%d:%s} is not the number of an argument", hole.Arg, hole.Via)
		}
		if hole.Arg >= args {
			return nil, fmt.Errorf("it uses {%d}, but the function has %d arguments, counted from {0}", hole.Arg, args)
		}
	}
	form.Opaque = true
	for token := range sqltoken.All(template) {
		form.Window = form.Window || token.Kind == sqltoken.Word && strings.EqualFold(token.Text, "OVER")
	}
	if form.Prec != sqlir.PrecAtom {
		form.Prec = sqlir.PrecOr // nothing is known of its operators
	}
	return form, nil
}
