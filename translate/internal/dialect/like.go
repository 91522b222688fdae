package dialect

import (
	"go/constant"
	"strings"

	"github.com/linqvet/linqvet/translate/internal/sqlir"
	"github.com/linqvet/linqvet/translate/tree"
)

// Patterns says how the engine is given a pattern of linq.Like.
type Patterns struct {
	encoder Encoder           // for one that Go supplies
	respell *strings.Replacer // for a constant that has no backslash; nil if that stays as it is
}

// Matches returns linq.Like of two plain texts.
func (d *Dialect) Matches(text, pattern sqlir.Expr) sqlir.Expr {
	both := d.OneCollation([]sqlir.Expr{text, d.pattern(pattern)})
	return d.Apply(like, sqlir.Bool, both...)
}

// pattern returns a pattern of linq.Like as the engine needs it. An index can serve only a literal or a parameter.
func (d *Dialect) pattern(e sqlir.Expr) sqlir.Expr {
	value := sqlir.GoValue(e)
	if value == nil {
		return d.Apply(likePattern, sqlir.Text, e)
	}
	c, isConstant := value.(*tree.Const)
	if !isConstant || strings.Contains(constant.StringVal(c.Value), `\`) {
		return Param(value, sqlir.Text, d.Values.Patterns.encoder)
	}
	if respell := d.Values.Patterns.respell; respell != nil {
		literal, _ := d.Values.Text(respell.Replace(constant.StringVal(c.Value))) // it could hold the original
		return sqlir.NewLiteral(sqlir.Text, literal)
	}
	return e
}

// replacing returns a template that makes each replacement in turn, in what inner gives. They are pairs of SQL.
func replacing(inner string, replacements ...[2]string) string {
	for _, pair := range replacements {
		inner = "replace(" + inner + ", " + pair[0] + ", " + pair[1] + ")"
	}
	return inner
}
