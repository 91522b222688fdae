package buildtag

import (
	"go/parser"
	"go/token"
	"testing"
)

func TestOf(t *testing.T) {
	for _, c := range []struct{ name, head, want string }{
		{"shop.go", "", ""},
		{"linux.go", "", ""},
		{"my_shop.go", "", ""},
		{"shop.go", "//go:build pro || (a && !b)\n\n", "pro || (a && !b)"},
		{"shop_linux.go", "", "linux"},
		{"my_shop_arm64.go", "", "arm64"},
		{"shop_darwin_arm64_test.go", "", "darwin && arm64"},
		{"shop_windows.go", "// A licence.\n\n//go:build a || b\n\n", "(a || b) && windows"},
		{"linq_gen.shop_linux.go", "", ""},
	} {
		fset := token.NewFileSet()
		file, err := parser.ParseFile(fset, c.name, c.head+"package p\n\n//go:build late\n", parser.ParseComments)
		if err != nil {
			t.Fatal(err)
		}
		if got := Of(fset, file); got != c.want {
			t.Errorf("%s with %q has the constraint %q, want %q", c.name, c.head, got, c.want)
		}
	}
}
