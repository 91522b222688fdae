package scaffold

import (
	"regexp"
	"strconv"
	"strings"

	"github.com/linqvet/linqvet/internal/base/dbschema"
	"github.com/linqvet/linqvet/internal/base/mapping"
	"github.com/linqvet/linqvet/translate/tree"
)

const defaultsMethod = "Defaults"

// The defaults that Go can compute too. Each may stand in parentheses, and have a cast.
var (
	constantDefault = regexp.MustCompile(`(?i)^\(*(?:b?'((?:[^'\\]|'')*)'|(-?[\d.]+|true|false))\)*(?:::[\w ."\[\](),]+)?$`)
	nowDefault      = regexp.MustCompile(`(?i)^\(*(timezone\('utc'::text, )?` +
		`(now|localtimestamp|(current|utc|clock|statement|transaction)_timestamp|datetime)(\((\d|'now')?\))?( AT TIME ZONE 'utc'::text)?\)*$`)
	todayDefault = regexp.MustCompile(`(?i)^\(*(current_date|curdate\(\)|date\('now'\)|\('now'::text\)::date)\)*$`)
	uuidDefault  = regexp.MustCompile(`(?i)^\(*(\w+\.)?(gen_random_uuid|uuid_generate_v[14]|uuid(v[47])?)\(\)\)*$`)
)

// constantOf returns the text of a column's default, if that is a constant.
func constantOf(c *dbschema.Column) (text string, ok bool) {
	match := constantDefault.FindStringSubmatch(c.Default)
	if match == nil {
		return "", false
	}
	return strings.ReplaceAll(match[1], "''", "'") + strings.ToLower(match[2]), true
}

// isZeroDefault reports whether the default of c is what the zero of type t stores.
func isZeroDefault(c *dbschema.Column, t *tree.Type) bool {
	text, isConstant := constantOf(c)
	number, err := strconv.ParseFloat(text, 64)
	switch class, _ := mapping.Classify(t); {
	case !isConstant:
		return false
	case class == mapping.Text || class == mapping.Bytes:
		return text == ""
	case class == mapping.Bool:
		isTrue, err := strconv.ParseBool(text)
		return err == nil && !isTrue
	case t.Kind == tree.KindSlice:
		return text == "{}" && !c.Nullable
	}
	return err == nil && number == 0 || text == "00:00:00"
}

// defaultValue returns Go for the default of a column, or "" if only the database can compute it.
func (p *printer) defaultValue(c *column) string {
	t := mapping.Payload(c.typ)
	value := p.plainDefault(c.real, t)
	switch {
	case value == "" || t == c.typ:
		return value
	case t.IsInteger() || t.Kind == tree.KindFloat || t.Kind == tree.KindString && t != tree.String && value[0] == '"':
		return "new(" + p.typ(t) + "(" + value + "))"
	}
	return "new(" + value + ")"
}

func (p *printer) plainDefault(c *dbschema.Column, t *tree.Type) string {
	isNow := nowDefault.MatchString(c.Default)
	switch {
	case t == timeType && (todayDefault.MatchString(c.Default) || isNow && typeOf(c).name == "date"):
		return p.symbol("time", "Now") + "().UTC().Truncate(24 * " + p.symbol("time", "Hour") + ")"
	case t == timeType && isNow:
		return p.symbol("time", "Now") + "().UTC()"
	case t == uuidType && uuidDefault.MatchString(c.Default):
		return p.symbol(mapping.GoogleUUIDPath, "New") + "()"
	}
	if text, isConstant := constantOf(c); isConstant {
		return p.constant(c, t, text)
	}
	return ""
}

// constant returns Go for the value of type t that column c holds when it is given text; or "".
func (p *printer) constant(c *dbschema.Column, t *tree.Type, text string) string {
	number, err := strconv.ParseFloat(text, 64)
	isNumber := err == nil && strings.Trim(text, "-.0123456789") == ""
	isPadded := strings.HasPrefix(c.Type, "character(") && len([]rune(text)) != typeOf(c).precision
	switch {
	case t == tree.Bool:
		if isTrue, err := strconv.ParseBool(text); err == nil {
			return strconv.FormatBool(isTrue)
		}
	case t == jsonType:
		return p.typ(t) + "(" + stringLiteral(text) + ")"
	case t == decimalType && isNumber:
		return p.symbol(mapping.DecimalPath, "RequireFromString") + "(" + strconv.Quote(text) + ")"
	case t.Kind == tree.KindFloat && isNumber:
		return strconv.FormatFloat(number, 'f', -1, 64)
	case t.IsInteger() && t != durationType && typeOf(c).name != "bit":
		if n, err := strconv.ParseInt(text, 10, t.Bits); err == nil && (n >= 0 || t.Kind == tree.KindInt) {
			return strconv.FormatInt(n, 10)
		}
	case t.Kind == tree.KindString && p.constantFor(t, text) != "":
		return p.constantFor(t, text)
	case t.Kind == tree.KindString && !isPadded:
		return strconv.Quote(text)
	}
	return ""
}

// stringLiteral spares text its backslashes where it can.
func stringLiteral(text string) string {
	if strings.Contains(text, `"`) && strconv.CanBackquote(text) {
		return "`" + text + "`"
	}
	return strconv.Quote(text)
}
