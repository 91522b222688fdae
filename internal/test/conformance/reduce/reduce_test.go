package reduce

import (
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"strings"
	"testing"
)

const declarations = `package p
func faulty(a, b int) int { return a }
func sound(a int) int { return a }
`

func compiles(source string) bool {
	fset := token.NewFileSet()
	file, err := parser.ParseFile(fset, "", declarations+source, parser.SkipObjectResolution)
	if err != nil {
		return false
	}
	_, err = new(types.Config).Check("p", fset, []*ast.File{file}, nil)
	return err == nil
}

func TestShrinkKeepsOnlyWhatTheFaultNeeds(t *testing.T) {
	const source = `// case (3)
func f(n int, list []int) int {
	sum := sound(n) + 2
	twice := func() int { return sum * 2 }
	for _, x := range list {
		if x > twice() {
			sum += x
		} else {
			n = sound(faulty(n, x+sum) + 7)
		}
	}
	return sum + n
}
`
	const want = `// case (3)
func f(n int, list []int) int {
	n = faulty(n, 1)
	return 1
}
`
	builds := 0
	got, err := Shrink(source, func(sources []string) (showsFault []bool) {
		builds++
		for _, s := range sources {
			showsFault = append(showsFault, compiles(s) && strings.Contains(s, "faulty(n, "))
		}
		return showsFault
	})
	if err != nil || got != want {
		t.Errorf("got %v\n%s\nwant\n%s", err, got, want)
	}
	if builds > 12 {
		t.Errorf("it took %d builds", builds)
	}
}

func TestShrinkRefusesWhatIsNotGo(t *testing.T) {
	if _, err := Shrink("func f( {", nil); err == nil {
		t.Error("got no error")
	}
}
