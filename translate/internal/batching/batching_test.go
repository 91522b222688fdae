package batching_test

import (
	"testing"

	"github.com/linqvet/linqvet/internal/base/plan"
	"github.com/linqvet/linqvet/internal/test/testsrc"
	"github.com/linqvet/linqvet/translate"
)

const helpers = `
//linq:dialect postgres
//linq:driver pgx
type DB struct{ Orders linq.Table[Order] }

var counter int

func doubled(o Order) Order { o.Total *= 2; return o }
func counted(o Order) error { counter++; return nil }
func idOf(o Order) int64 { counter++; return o.ID }
`

func method(t *testing.T, body, declarations string) *plan.Method {
	t.Helper()
	function := "\n//linq:query\nfunc f(db DB, orders []Order, p *int, call func(Order), more chan Order) error {\n" + body + "\nreturn nil\n}\n"
	planned := translate.Compile(testsrc.Check(t, testsrc.Snippet(t, function+declarations+testsrc.Shop)), plan.Options{})
	for _, f := range planned.Functions {
		if f.Name == "f" && f.Method.Body != nil {
			return f.Method
		}
	}
	t.Fatal(planned.Untranslatable(false))
	return nil
}

func TestWhichLoopsAreQuiet(t *testing.T) {
	each := func(statements string) string {
		return "for _, o := range orders { " + statements + "; db.Orders.Insert(o) }"
	}
	for body, isQuiet := range map[string]bool{
		each("o.Total++"): true,
		each("if o.ID == 0 { continue }; if o.ID < 0 { break }"):        true,
		each(`if o.ID < 0 { return fmt.Errorf("bad order %d", o.ID) }`): true,
		each("o.Placed = time.Now().Add(time.Hour)"):                    true,
		each("o = doubled(o)"):                                          true,

		each("if err := counted(o); err != nil { return err }"): false,
		each("db.Orders.Insert(Order{CustomerID: idOf(o)})"):    false,
		each("*p++"):                          false,
		each("orders[0].ID++"):                false,
		each("counter++"):                     false,
		each("call(o)"):                       false,
		each("fmt.Println(o)"):                false,
		each("slices.Reverse(orders)"):        false,
		each("more <- o"):                     false,
		each("o = <-more"):                    false,
		each(`if o.ID < 0 { panic("bad") }`):  false,
		"defer call(Order{}); " + each("_=o"): false,

		"for o := range more { db.Orders.Insert(o) }":                                  false,
		"outer: for { counter++; " + each("if o.ID < 0 { break outer }") + "; break }": false,
	} {
		if got := len(method(t, body, helpers).QuietLoops) > 0; got != isQuiet {
			t.Errorf("%s: quiet is %v", body, got)
		}
	}
}

func TestAHelperThatDecidesItIsInTheFingerprint(t *testing.T) {
	const body = "for _, o := range orders { o.ID = next(o); db.Orders.Insert(o) }"
	quiet := method(t, body, helpers+"func next(o Order) int64 { o.ID++; return o.ID }\n")
	loud := method(t, body, helpers+"func next(o Order) int64 { counter++; return o.ID }\n")
	if quiet.Fingerprint == loud.Fingerprint {
		t.Error("the generated batch would outlive the edit")
	}
}
