package catalog

import (
	"slices"
	"unicode"

	"github.com/linqvet/linqvet/internal/base/sqltoken"
)

type columnRef struct{ alias, column string }

// uses says what a generated statement does with its columns and tables.
type uses struct {
	compared map[columnRef]bool // with a value
	joined   map[columnRef]bool // with another column
	inner    map[string]bool    // the aliases after LEFT JOIN, or in a subquery that is not a table
}

func readUses(sql string) uses {
	u := uses{map[columnRef]bool{}, map[columnRef]bool{}, map[string]bool{}}
	tokens := slices.Collect(sqltoken.All(sql))
	at := func(i int) sqltoken.Token {
		if i < 0 || i >= len(tokens) {
			return sqltoken.Token{}
		}
		return tokens[i]
	}
	isRef := func(i int) bool { // and not a number such as 1.5
		return at(i+1).Is(".") && at(i).Text != "" && !unicode.IsDigit(rune(at(i).Text[0]))
	}
	inner := []bool{false} // for each open parenthesis
	for i, t := range tokens {
		nested, afterLeft := inner[len(inner)-1], at(i-1).Is("JOIN") && at(i-2).Is("LEFT")
		switch {
		case t.Is("("):
			inner = append(inner, nested || afterLeft || !at(i-1).Is("FROM", "JOIN"))
		case t.Is(")") && len(inner) > 1:
			inner = inner[:len(inner)-1]
		case isRef(i):
			ref := columnRef{t.Value(), at(i + 2).Value()}
			before, after := i-1, i+3
			for isComparison(at(before)) || at(before).Is("FROM") && at(before-1).Is("DISTINCT") {
				before--
			}
			for isComparison(at(after)) || at(after).Is("FROM") && at(after-1).Is("DISTINCT") {
				after++
			}
			left, right := before < i-1 && !at(before).Is("SELECT"), after > i+3
			if left && isRef(before-2) || right && isRef(after) {
				u.joined[ref] = true
			} else if left || right {
				u.compared[ref] = true
			}
		case at(i-1).Is("FROM", "JOIN") && (nested || afterLeft):
			alias := at(i + 1)
			if alias.Is("AS") {
				alias = at(i + 2)
			}
			u.inner[alias.Value()] = true
		}
	}
	return u
}

func isComparison(t sqltoken.Token) bool {
	return t.Is("=", "<", ">", "IS", "NOT", "DISTINCT", "IN", "BETWEEN", "LIKE", "GLOB")
}
