package dialect

import (
	"fmt"
	"maps"
	"strings"
	"testing"

	"github.com/linqvet/linqvet/translate/internal/sqlir"
)

func TestEveryDialectSpellsOrRefusesEveryKey(t *testing.T) {
	for _, d := range all {
		if _, err := compile(&d.templates); err != nil {
			t.Errorf("%s:\n%v", d.Name, err)
		}
		if d.Values.Text == nil || d.Writes.Conflicts.Change == nil || d.hooks.list == nil {
			t.Errorf("%s lacks one of Values.Text, Writes.Conflicts.Change and hooks.list", d.Name)
		}
	}
}

// The compiler asks whether these are supported. It applies all other operations without asking.
func TestOnlyOptionalOperationsAreRefused(t *testing.T) {
	optional := map[Op]bool{SameInFilter: true, InArray: true, ToFloat32: true, NoOrder: true, ForgetFrame: true, RowAfter: true, RowBefore: true}
	for _, d := range all {
		for op := range opCount {
			if !d.Supports(op) && !optional[op] {
				t.Errorf("%s refuses %s", d.Name, ops[op].name)
			}
		}
	}
}

// The simplifier drops a null test beside a strict form. These words mostly make one lenient.
func TestStrictFormsLookStrict(t *testing.T) {
	for _, d := range all {
		for name, s := range d.forms().wrappers { // every operation and function is one
			for _, variant := range []*spelling{s, s.forKind(sqlir.KindBytes)} {
				if variant.form == nil || !variant.form.Strict {
					continue
				}
				text := strings.Join(variant.form.Texts, " ")
				for _, word := range []string{"CASE ", "COALESCE(", "GREATEST(", "LEAST(", " IS ", " OR ", " AND ", "<=>"} {
					if strings.Contains(text, word) {
						t.Errorf("%s declares %s strict, but it has %q", d.Name, name, word)
					}
				}
			}
		}
	}
}

func TestFaultyTemplatesAreErrors(t *testing.T) {
	for want, spoil := range map[string]func(*templates){
		"slice has no template":                    func(ts *templates) { delete(ts.ops, Slice) },
		"widen has no template":                    func(ts *templates) { ts.conversions = nil },
		"collect has no template":                  func(ts *templates) { ts.aggregates = nil },
		"time.Time.Sub has no template":            func(ts *templates) { delete(ts.functions, "time.Time.Sub") },
		"strings.Tirm has a template, but":         func(ts *templates) { ts.functions["strings.Tirm"] = unchanged },
		"there is no wrapper nanos":                func(ts *templates) { ts.wrappers = nil },
		"<<infinity>> is neither a macro":          func(ts *templates) { ts.macros = nil },
		"<<math.Sqrt>> is neither a macro":         func(ts *templates) { ts.ops[Slice] = strict("<<math.Sqrt>>") },
		"slice: a parenthesis or CASE is not clos": func(ts *templates) { ts.ops[Slice] = strict("f({0}") },
	} {
		spoilt := Lookup("sqlite").templates
		spoilt.ops = maps.Clone(spoilt.ops)
		spoilt.functions = maps.Clone(spoilt.functions)
		spoil(&spoilt)
		if _, err := compile(&spoilt); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestApplyingWhatIsMissingPanics(t *testing.T) {
	for want, op := range map[string]Operation{
		"the dialect has no SQL for to float32":                    ToFloat32,
		"the table of functions has no template for strings.Title": Func("strings.Title"),
	} {
		t.Run(want, func(t *testing.T) {
			defer func() {
				if got := recover(); got != want {
					t.Errorf("got the panic %v", got)
				}
			}()
			Lookup("sqlite").Apply(op, sqlir.Float, sqlir.Integer(1))
		})
	}
}

func TestConversionsGoByKind(t *testing.T) {
	mysql := Lookup("mysql")
	integer := sqlir.Integer(1)
	if mysql.Convert(widen, integer) != integer {
		t.Error("an integer is converted, although the template is unchanged for it")
	}
	if before, after := mysql.Around(widen, sqlir.KindFloat); before+"x"+after != "CAST(x AS DOUBLE)" {
		t.Errorf("a float is widened as %sx%s", before, after)
	}
}

func TestSpelling(t *testing.T) {
	for _, tt := range []struct{ dialect, text, identifier, literal string }{
		{dialect: "sqlite", text: "plain_1", identifier: `plain_1`, literal: `'plain_1'`},
		{dialect: "sqlite", text: "order", identifier: `"order"`, literal: `'order'`},
		{dialect: "sqlite", text: "_a", identifier: `"_a"`, literal: `'_a'`},
		{dialect: "sqlite", text: `a"'`, identifier: `"a""'"`, literal: `'a"'''`},
		{dialect: "sqlite", text: "a\n", identifier: "\"a\n\"", literal: `CAST(x'610a' AS TEXT)`},
		{dialect: "postgres", text: `A\`, identifier: `"A\"`, literal: `E'A\u005c'`},
		{dialect: "mysql", text: "`\\", identifier: "```\\`", literal: `_utf8mb4 x'605c'`},
	} {
		d := Lookup(tt.dialect)
		literal, _ := d.Values.Text(tt.text)
		if identifier := d.Identifier(tt.text); identifier != tt.identifier || literal != tt.literal {
			t.Errorf("%s spells %q as %s and %s", tt.dialect, tt.text, identifier, literal)
		}
	}
}
