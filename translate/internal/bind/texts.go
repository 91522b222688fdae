package bind

import (
	"go/constant"
	"regexp"
	"strings"
	"unicode/utf8"

	"github.com/linqvet/linqvet/internal/base/finding"
	"github.com/linqvet/linqvet/internal/base/gosrc"
	"github.com/linqvet/linqvet/translate/internal/dialect"
	"github.com/linqvet/linqvet/translate/internal/sqlir"
	"github.com/linqvet/linqvet/translate/tree"
)

// textCall binds the functions on strings that are put in terms of others. It returns nil for any other call.
func (b *binder) textCall(e *tree.Call, parts []value) value {
	args := parts[1:]
	switch tree.Callee(e) {
	case "fmt.Sprintf":
		return b.lift(e, parts, inexact, func() sqlir.Expr { return b.sprintf(args, e) })
	case "strconv.FormatInt", "strconv.FormatUint":
		return b.lift(e, parts, inexact, func() sqlir.Expr {
			if base := constantOf(args[1]); base == nil || base.ExactString() != "10" {
				b.reportf(e.Args[1], finding.Call, "SQL prints numbers only in base 10; do this in the last projection")
			}
			return b.digits(b.operand(args[0], e))
		})
	case string(dialect.Like):
		return b.lift(e, parts, exact, func() sqlir.Expr {
			row := &dialect.Function{Name: "linq.Like"}
			return b.Dialect.Matches(b.characters(b.operand(args[0], e), row, e), b.characters(b.operand(args[1], e), row, e))
		})
	case "strings.ContainsAny":
		return b.orInSQL(e, parts, func() value { return b.containsAny(args[0], args[1], e) })
	}
	return nil
}

func stringConst(s string) *tree.Const {
	return &tree.Const{Meta: tree.Meta{Type: tree.String}, Value: constant.MakeString(s)}
}

func (b *binder) text(s string) sqlir.Expr { return b.textLiteral(stringConst(s), s) }

func (b *binder) digits(n sqlir.Expr) sqlir.Expr {
	return b.Dialect.Apply(dialect.Func("strconv.Itoa"), sqlir.Text, n)
}

// joined returns texts, one after the other.
func (b *binder) joined(texts []sqlir.Expr) sqlir.Expr {
	if len(texts) == 0 {
		return b.text("")
	}
	all := texts[0]
	for _, text := range texts[1:] {
		all = b.applyToStrings(dialect.Concat, tree.String, all, text)
	}
	return all
}

// formatPiece matches text, or one verb with its flags.
var formatPiece = regexp.MustCompile(`(?s)[^%]+|%[^a-zA-Z%]*.?`)

func (b *binder) sprintf(args []value, e *tree.Call) sqlir.Expr {
	format := constantOf(args[0])
	if format == nil || e.Spread {
		b.reportf(e, finding.Call, "fmt.Sprintf has SQL only with a constant format and its arguments written out; join the parts with +")
		return sqlir.Null(sqlir.Text)
	}
	var texts []sqlir.Expr
	operands := args[1:]
	for _, piece := range formatPiece.FindAllString(constant.StringVal(format), -1) {
		switch {
		case piece == "%%":
			texts = append(texts, b.text("%"))
		case piece[0] != '%':
			texts = append(texts, b.text(piece))
		case len(operands) == 0:
			b.reportf(e, finding.Call, "this format has more verbs than fmt.Sprintf has arguments")
		default:
			texts = append(texts, b.printed(piece, unboxed(operands[0]), e))
			operands = operands[1:]
		}
	}
	if len(operands) > 0 {
		b.reportf(e, finding.Call, "this format has fewer verbs than fmt.Sprintf has arguments")
	}
	return b.joined(texts)
}

// unboxed returns v without its conversion to an interface.
func unboxed(v value) value {
	switch v := v.(type) {
	case *known:
		if convert, ok := v.expr.(*tree.Convert); ok {
			return &known{expr: convert.X}
		}
	case *computed:
		if _, ok := v.node.(*tree.Convert); ok {
			return v.parts[0]
		}
	}
	return v
}

// printed returns the text that a verb gives for v.
func (b *binder) printed(verb string, v value, e *tree.Call) sqlir.Expr {
	t := v.typ()
	isPlain := !t.Formatter && (!t.Stringer || verb == "%d")
	switch {
	case isPlain && t.Kind == tree.KindString && (verb == "%s" || verb == "%v"):
		return b.operand(v, e)
	case isPlain && t.IsInteger() && (verb == "%d" || verb == "%v"):
		return b.digits(b.operand(v, e))
	case t.Stringer || t.Formatter:
		b.reportf(e, finding.Call, "fmt.Sprintf prints values of type %s by a method; call that yourself, or convert them to a plain type", t)
	default:
		b.reportf(e, finding.Call, "fmt.Sprintf has no SQL for %s with a value of type %s, only for %%s with a string and %%d with an integer; "+
			"call it in the last projection", verb, t)
	}
	return sqlir.Null(sqlir.Text)
}

// containsAny returns strings.ContainsAny(s, chars), as a test for each of the characters.
func (b *binder) containsAny(s, chars value, e *tree.Call) value {
	from, isKnown := chars.(*known)
	if !isKnown {
		b.reportf(e.Args[1], finding.Call, "strings.ContainsAny has SQL only for characters that need no row; use strings.Contains")
		return boolean(sqlir.False)
	}
	text := &tree.Var{Name: "text", Type: tree.String}
	char := &tree.Var{Name: "char", Type: tree.String}
	test := tree.CallOf(tree.Package{Path: "strings", Name: "strings"}, "Contains", tree.Bool, tree.RefTo(text), tree.RefTo(char))
	test.Origin = e.Origin
	scope := (*env)(nil).with(text, s)
	if constantOf(chars) == nil || strings.ContainsRune(constant.StringVal(constantOf(chars)), utf8.RuneError) {
		list := &known{expr: tree.CallOf(gosrc.Runtime, "Characters", tree.SliceOf(tree.String), from.expr)}
		hasChar := &tree.Lambda{Meta: e.Meta, Params: []*tree.Var{char}, Value: test}
		return b.endedList(list, e, scope, tree.Clause{Op: tree.Where, Args: []tree.Expr{hasChar}}, tree.Clause{Op: tree.Any})
	}
	var tests []sqlir.Expr
	for _, r := range constant.StringVal(constantOf(chars)) {
		tests = append(tests, b.sql(b.expr(test, scope.with(char, &known{expr: stringConst(string(r))})), e))
	}
	return boolean(sqlir.Or(tests...))
}
