package generate

import (
	"fmt"
	"go/token"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/linqvet/linqvet/internal/base/gosrc"
	"github.com/linqvet/linqvet/internal/base/plan"
	"github.com/linqvet/linqvet/translate/tree"
)

// build returns the code that puts text into the named statement.
func (t *twin) build(stmt string, text plan.Text) string {
	if !text.Static() {
		return t.fragments(stmt, text.Fragments, "")
	}
	sql := text.Preview()
	args := []string{quote(sql.SQL)}
	for _, arg := range sql.Args {
		args = append(args, t.Print(arg.Value))
	}
	if slices.Contains(text.Fragments, plan.Fragment(plan.SingleUse{})) {
		stmt += ".SingleUse()"
	}
	const maxOnOneLine = 3
	if len(args) > maxOnOneLine {
		return stmt + ".Set(" + strings.Join(args, ",\n") + ")\n"
	}
	return stmt + ".Set(" + commas(args...) + ")\n"
}

// fragments returns the code that appends the active fragments to stmt.
// started names the variable that says whether the list around them has an item yet.
func (t *twin) fragments(stmt string, fragments []plan.Fragment, started string) string {
	var text string
	var chain string // calls of stmt's methods, which share a line
	endChain := func() {
		if chain != "" {
			text += stmt + chain + "\n"
			chain = ""
		}
	}
	for _, f := range fragments {
		switch f := f.(type) {
		case plan.Literal:
			chain += ".Write(" + quote(string(f)) + ")"
		case *plan.Arg:
			chain += ".Bind(" + t.Print(f.Value) + ")"
		case *plan.Distance:
			chain += ".WriteDistance(" + t.Print(f.Value) + ")"
		case plan.SingleUse:
			chain += ".SingleUse()"
		case *plan.Separator:
			chain += fmt.Sprintf(".Separate(&%s, %q, %q)", started, f.First, f.Next)
		case *plan.List:
			endChain()
			flag := t.local(clauseFlag(f.Body))
			text += "var " + flag + " bool\n" + t.fragments(stmt, f.Body, flag)
		case *plan.Each:
			endChain()
			text += t.each(stmt, f, started)
		case *plan.When:
			endChain()
			text += t.when(stmt, f, started)
		}
	}
	endChain()
	return text
}

// each returns the loop that appends the body of f once for each round.
func (t *twin) each(stmt string, f *plan.Each, started string) string {
	item := t.scope.Declare(f.Loop.Item)
	list := t.Print(f.Loop.List)
	var exprs []tree.Expr
	plan.Exprs(f.Body, func(e tree.Expr) { exprs = append(exprs, e) })
	params := t.evaluateParams(f.Loop.Item, exprs)
	body := t.fragments(stmt, f.Body, started)
	if !t.scope.Live(f.Loop.Item) { // each round adds the same
		return fmt.Sprintf("for range %s {\n%s%s}\n", list, params, body)
	}
	return fmt.Sprintf("for _, %s := range %s {\n%s%s}\n", item, list, params, body)
}

// when returns the chain of ifs that appends the first case of f whose guard holds.
func (t *twin) when(stmt string, f *plan.When, started string) string {
	var arms []gosrc.Arm
	for _, c := range f.Cases {
		arms = append(arms, gosrc.Arm{Cond: c.Guard.Cond, Body: func() string { return t.fragments(stmt, c.Body, started) }})
	}
	if text, ok := t.Switch(arms); ok {
		return text + "\n"
	}
	var cases []string
	for _, c := range f.Cases {
		if isTrue(c.Guard.Cond) && len(f.Cases) == 1 { // as for the only step of a loop
			return t.fragments(stmt, c.Body, started)
		}
		block := "{\n" + t.fragments(stmt, c.Body, started) + "}"
		if c.Guard.Cond != nil {
			block = "if " + t.Header(c.Guard.Cond) + " " + block
		}
		cases = append(cases, block)
	}
	return strings.Join(cases, " else ") + "\n"
}

func isTrue(e tree.Expr) bool {
	c, ok := e.(*tree.Const)
	return ok && c.Value.ExactString() == "true"
}

// clauseFlag names the variable that says whether a list has an item yet, after the word that starts the list.
func clauseFlag(fragments []plan.Fragment) string {
	for _, f := range fragments {
		var nested []plan.Fragment
		switch f := f.(type) {
		case *plan.Separator:
			if words := strings.Fields(strings.ToLower(f.First)); len(words) > 0 && token.IsIdentifier(words[0]) {
				return "has" + strings.ToUpper(words[0][:1]) + words[0][1:]
			}
		case *plan.Each:
			nested = f.Body
		case *plan.When:
			nested = f.Cases[0].Body
		}
		if nested != nil {
			return clauseFlag(nested)
		}
	}
	return "hasItem"
}

// quote returns SQL as a Go string, line by line as it is.
func quote(sql string) string {
	isOneLine := !strings.Contains(strings.TrimPrefix(sql, "\n"), "\n")
	if isOneLine && !strings.Contains(sql, `"`) {
		return strconv.Quote(sql)
	}
	isUnprintable := func(r rune) bool { return r != '\n' && r != '\t' && !unicode.IsPrint(r) }
	if strconv.CanBackquote(strings.ReplaceAll(sql, "\n", "")) && !strings.ContainsFunc(sql, isUnprintable) {
		return "`" + sql + "`"
	}
	var lines []string
	for line := range strings.SplitAfterSeq(sql, "\n") {
		lines = append(lines, strconv.Quote(line))
	}
	return strings.Join(lines, " +\n")
}
