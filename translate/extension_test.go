package translate_test

import (
	"go/constant"
	"go/token"
	"slices"
	"strings"
	"testing"

	"github.com/linqvet/linqvet/internal/base/finding"
	"github.com/linqvet/linqvet/internal/base/plan"
	"github.com/linqvet/linqvet/translate"
	"github.com/linqvet/linqvet/translate/tree"
)

func firstSQL(t *testing.T, p *plan.Package) string {
	t.Helper()
	if found := p.Untranslatable(false); len(found) > 0 {
		t.Fatal(found[0].Message)
	}
	return p.Functions[0].Queries[0].Statements[0].SQL.Preview().SQL
}

func TestTransformersRunChildrenFirstAndAfresh(t *testing.T) {
	var log []string
	swap := func(name string, from, to token.Token) translate.Transformer {
		return translate.Transform(name, func(e *tree.Binary) tree.Expr {
			if e.Op != from {
				return nil
			}
			log = append(log, name)
			return &tree.Binary{Meta: e.Meta, Op: to, X: e.X, Y: e.Y}
		})
	}
	// The second rule makes work for the first, which only a fresh choice finds.
	p := compile(t, where("return c.ID+1 < 5"), plan.Options{}, translate.Extension{Transformers: []translate.Transformer{
		swap("minus", token.SUB, token.MUL), swap("plus", token.ADD, token.SUB), swap("less", token.LSS, token.GTR), swap("too late", token.LSS, token.EQL),
	}})
	if sql := firstSQL(t, p); !strings.HasSuffix(sql, "WHERE id * 1 > 5") {
		t.Error(sql)
	}
	if want := []string{"plus", "minus", "less"}; !slices.Equal(log, want) {
		t.Errorf("ran %q, want %q", log, want)
	}
}

func TestEndlessTransformerIsAFinding(t *testing.T) {
	again := translate.Transform("again", func(e *tree.Const) tree.Expr { return tree.With(e, e.Meta) })
	p := compile(t, where("return c.ID < 5"), plan.Options{}, translate.Extension{Transformers: []translate.Transformer{again}})
	if found := p.Untranslatable(false); len(found) != 1 || !strings.Contains(found[0].Message, "transformer again") {
		t.Error(found)
	}
}

func TestEvaluatorCanBeReplaced(t *testing.T) {
	tenant := func(fn *tree.Lambda, _ *translate.Context) *tree.Lambda {
		return tree.MapQueries(fn, func(q tree.Expr) tree.Expr {
			return tree.Rewrite(q, func(e tree.Expr) tree.Expr {
				if tree.Callee(e) == "example.com/p.tenant" {
					return &tree.Const{Meta: *e.Info(), Value: constant.MakeInt64(42)}
				}
				return e
			})
		})
	}
	ext := translate.Extension{Processors: func(list []translate.Processor) []translate.Processor {
		list[slices.IndexFunc(list, func(p translate.Processor) bool { return p.Name == "evaluate" })].Process = tenant
		return list
	}}
	source := where("return c.ID == tenant()") + "func tenant() int64 { return 1 }"
	if sql := firstSQL(t, compile(t, source, plan.Options{}, ext)); !strings.HasSuffix(sql, "id = 42") {
		t.Error(sql)
	}
	if sql := firstSQL(t, compile(t, source, plan.Options{})); !strings.HasSuffix(sql, "id = ?") {
		t.Error(sql)
	}
}

func TestPanicCostsOneQuery(t *testing.T) {
	ext := translate.Extension{Operators: []translate.Operator{{
		Func: tree.LinqPath + ".Distinct",
		Bind: func(*tree.Call) (tree.Expr, error) { panic("boom") },
	}}}
	p := compile(t, "func f(db Shop) { db.Orders.Distinct().Count(); db.Orders.Last() }", plan.Options{}, ext)
	want := []finding.Code{finding.Internal, finding.Unordered}
	if got := codesOf(p); !slices.Equal(got, want) {
		t.Fatalf("got %v, want %v", got, want)
	}
	if message := p.Untranslatable(false)[0].Message; !strings.Contains(message, "boom") || !strings.Contains(message, "report that as a bug") {
		t.Error(message)
	}
}
