package dialect

import (
	"errors"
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
	form.Window = hasWord(template, "OVER")
	if form.Prec != sqlir.PrecAtom {
		form.Prec = sqlir.PrecOr // nothing is known of its operators
	}
	return form, nil
}

// UserSelect is [UserForm] for a function that returns a query. The form has parentheses around the template.
func UserSelect(template string, args int) (*sqlir.Form, error) {
	form, err := UserForm("("+template+")", args)
	if err != nil {
		return nil, err
	}
	if form.Prec != sqlir.PrecAtom || form.Selects == 0 {
		return nil, errors.New("a function that returns a query needs one whole SELECT")
	}
	form.Window = false // that stays inside it
	return form, nil
}

func hasWord(sql, word string) bool {
	for token := range sqltoken.All(sql) {
		if token.Kind == sqltoken.Word && strings.EqualFold(token.Text, word) {
			return true
		}
	}
	return false
}
