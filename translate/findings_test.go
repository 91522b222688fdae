package translate_test

import (
	"go/token"
	"slices"
	"testing"

	"github.com/linqvet/linqvet/internal/base/plan"
	"github.com/linqvet/linqvet/internal/test/testsrc"
	"github.com/linqvet/linqvet/translate"
)

// TestRanges checks what each finding underlines, and its related places.
func TestRanges(t *testing.T) {
	for _, tt := range []struct {
		source string
		want   []string
	}{
		{"func f(db Shop, bar func(string) int) { db.Customers.Where(func(c Customer) bool { return bar(c.City) == 5 }) }", []string{"bar"}},
		{where(`return c.ID > 0 && strings.Count(c.Name, "a") > 0`), []string{"strings.Count"}},
		{where("return c.Score > 0"), []string{"c.Score"}},
		{"func f(db Shop) { db.Orders.Take(2).Reverse().Count() }", []string{"Reverse"}},
		{where("for range 3 { c.ID++ }\nreturn true"), []string{"for range 3"}},
		{
			where("return c.ID > 0 && outer(c)") + "func outer(c Customer) bool { return inner(c.Name) }\n" +
				`func inner(s string) bool { return strings.Count(s, "a") > 0 }`,
			[]string{"outer(c)", "inner(c.Name)", "strings.Count"},
		},
		{ // one cause, reached twice
			"func f(db Shop) { q := db.Customers.Where(func(c Customer) bool { return c.Score > 0 }); q.Count(); q.Any() }",
			[]string{"c.Score"},
		},
	} {
		source := testsrc.Snippet(t, tt.source+"\n"+testsrc.Shop)
		in := testsrc.Check(t, source)
		text := func(pos, end token.Pos) string {
			return source[in.Fset.Position(pos).Offset:in.Fset.Position(end).Offset]
		}
		var got []string
		for _, f := range translate.Compile(in, plan.Options{Check: true}).Untranslatable(false) {
			got = append(got, text(f.Pos, f.End))
			for _, r := range f.Related {
				got = append(got, text(r.Pos, r.End))
			}
		}
		if !slices.Equal(got, tt.want) {
			t.Errorf("%s\n got %q\nwant %q", tt.source, got, tt.want)
		}
	}
}

func TestBadTemplates(t *testing.T) {
	for template, want := range map[string]string{
		"lower({0}); DROP TABLE t": `the SQL of f is not valid: ';' outside quotes would change the statement around it`,
		"lower({0}) -- why":        `the SQL of f is not valid: '-' outside quotes would change the statement around it`,
		"lower({1})":               "the SQL of f is not valid: it uses {1}, but the function has 1 arguments, counted from {0}",
		"lower({0}":                "the SQL of f is not valid: a parenthesis or CASE is not closed",
		"{0} || 'a":                "the SQL of f is not valid: ' is not closed",
		"{0} || '{1}?;'":           "",
		"{0}::text":                "",
	} {
		got := ""
		for _, f := range compile(t, "\n//linq:sql "+template+"\nfunc f(s string) string { return s }", plan.Options{}).Untranslatable(false) {
			got += f.Message
		}
		if got != want {
			t.Errorf("%s: got %q, want %q", template, got, want)
		}
	}
}

func TestSpaceInDirective(t *testing.T) {
	found := compile(t, "\n// linq:query\nfunc f(db Shop) int { return db.Orders.Count() }", plan.Options{}).Untranslatable(false)
	if len(found) != 1 || string(found[0].Fixes[0].TextEdits[0].NewText) != "//linq:" {
		t.Error(found)
	}
}
