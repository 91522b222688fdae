package codec_test

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"go/ast"
	"go/constant"
	"go/token"
	"hash/crc32"
	"maps"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/linqvet/linqvet/internal/test/testsrc"
	"github.com/linqvet/linqvet/translate/internal/codec"
	"github.com/linqvet/linqvet/translate/internal/parse"
	"github.com/linqvet/linqvet/translate/tree"
)

const noLimit = 1 << 30

// source has every kind of node that the parser makes, and every kind of constant.
const source = `
//linq:query
func everything(db Shop, list *List, value any, done chan<- bool) (total int) {
	const huge uint64 = 1<<64 - 1
	_, _, _, _, _, _ = huge, -0.1, 2 + 3i, "", "é\x00", true
	var none *List = nil
	names := map[string][]int{"a": {1, 2}}
	length := list.Len
	add := func(n int) { total += n }
outer:
	for i := 0; i < len(names["a"][1:]); i++ {
		for _, c := range db.Customers.Slice() {
			switch {
			case c.Region == nil:
				break
			case !value.(bool):
				continue outer
			}
			add(int(c.ID) + length() + double(first([]int{i})))
		}
	}
	if none == list {
		goto end
	}
	done <- true
end:
	return total
}

type List struct{ Next *List }

func (l *List) Len() int {
	if l == nil {
		return 0
	}
	return 1 + l.Next.Len()
}

var double = func(n int) int { return 2 * n }

//linq:sql postgres: {0}[1]
func first[T any](list []T) T { return list[0] }
` + testsrc.Shop

// parsed returns the tree of the function everything, and its encoding.
func parsed(t *testing.T) (*tree.Def, []byte) {
	in := testsrc.Check(t, testsrc.Snippet(t, source))
	decls := in.Files[0].Decls
	first := slices.IndexFunc(decls, func(decl ast.Decl) bool {
		_, isFunc := decl.(*ast.FuncDecl)
		return isFunc
	})
	def := parse.New(in).Def(decls[first])
	data, ok := codec.Encode(def, noLimit)
	if !ok {
		t.Fatal("the tree is too large")
	}
	return def, data
}

// A comparison checks that two trees are the same graph, but for positions:
// what one of them shares, the other shares too.
type comparison struct {
	t         *testing.T
	copies    map[any]any // from each pointer of the original to its copy
	originals map[any]any
	kinds     map[string]bool
}

func (c *comparison) compare(path string, old, decoded reflect.Value) {
	if old.Type() != decoded.Type() {
		c.t.Fatalf("%s: a %v became a %v", path, old.Type(), decoded.Type())
	}
	switch want := old.Interface().(type) {
	case token.Pos, tree.Origin:
		if !decoded.IsZero() {
			c.t.Errorf("%s: a position was kept", path)
		}
		return
	case constant.Value:
		got := decoded.Interface().(constant.Value)
		if got.Kind() != want.Kind() || !constant.Compare(got, token.EQL, want) {
			c.t.Errorf("%s: %v became %v", path, want, got)
		}
		return
	}
	switch old.Kind() {
	case reflect.Struct:
		for i := range old.NumField() {
			c.compare(path+"."+old.Type().Field(i).Name, old.Field(i), decoded.Field(i))
		}
	case reflect.Slice, reflect.Pointer, reflect.Interface:
		c.compareNilable(path, old, decoded)
	default:
		if !old.Equal(decoded) {
			c.t.Errorf("%s: %v became %v", path, old, decoded)
		}
	}
}

func (c *comparison) compareNilable(path string, old, decoded reflect.Value) {
	switch {
	case old.IsNil() || decoded.IsNil():
		if old.IsNil() != decoded.IsNil() {
			c.t.Errorf("%s: only one side is nil", path)
		}
	case old.Kind() == reflect.Slice:
		if old.Len() != decoded.Len() {
			c.t.Fatalf("%s: %d elements became %d", path, old.Len(), decoded.Len())
		}
		for i := range old.Len() {
			c.compare(fmt.Sprintf("%s[%d]", path, i), old.Index(i), decoded.Index(i))
		}
	case old.Kind() == reflect.Interface:
		c.kinds[old.Elem().Type().Elem().Name()] = true
		c.compare(path, old.Elem(), decoded.Elem())
	case c.copies[old.Interface()] == nil && c.originals[decoded.Interface()] == nil:
		c.copies[old.Interface()] = decoded.Interface()
		c.originals[decoded.Interface()] = old.Interface()
		c.compare(path, old.Elem(), decoded.Elem())
	case c.copies[old.Interface()] != decoded.Interface():
		c.t.Fatalf("%s: a %v lost its identity", path, old.Type())
	}
}

func TestRoundTrip(t *testing.T) {
	def, data := parsed(t)
	decoded, err := codec.Decode[tree.Def](data)
	if err != nil {
		t.Fatal(err)
	}
	c := comparison{t: t, copies: map[any]any{}, originals: map[any]any{}, kinds: map[string]bool{}}
	c.compare("Def", reflect.ValueOf(def), reflect.ValueOf(decoded))

	const parserMakes = "Assert Assign Binary Block Branch Builtin Call Composite Const Convert Declare Do Field " +
		"For Func Global If Index Lambda MethodValue Range Ref Return Slice Unary Unsupported Zero"
	if got := strings.Join(slices.Sorted(maps.Keys(c.kinds)), " "); got != parserMakes {
		t.Errorf("the source covers\n%s\nwant\n%s", got, parserMakes)
	}
	if again, _ := codec.Encode(decoded, noLimit); !bytes.Equal(again, data) {
		t.Error("the copy encodes differently")
	}

	list := decoded.Body.Params[1].Type.Elem
	if list.Fields[0].Type.Elem != list {
		t.Error("the type List does not refer to itself")
	}
	usesResult := tree.Has(decoded.Body, func(e tree.Expr) bool {
		inner, ok := e.(*tree.Lambda)
		return ok && slices.Contains(inner.Free, decoded.Body.Results[0])
	})
	if !usesResult {
		t.Error("the closure add does not share the variable total")
	}
}

func TestLimit(t *testing.T) {
	def, data := parsed(t)
	size := len(data) - crc32.Size
	if _, ok := codec.Encode(def, size); !ok {
		t.Error("a tree of exactly the limit is refused")
	}
	if _, ok := codec.Encode(def, size-1); ok {
		t.Error("a tree over the limit is accepted")
	}
}

func TestDamageIsAnError(t *testing.T) {
	_, data := parsed(t)
	for i := range data {
		if _, err := codec.Decode[tree.Def](data[:i]); err == nil {
			t.Fatalf("the first %d bytes decode", i)
		}
		damaged := slices.Clone(data)
		damaged[i] ^= 1 << (i % 8)
		if _, err := codec.Decode[tree.Def](damaged); err == nil {
			t.Fatalf("a change of byte %d goes unnoticed", i)
		}
	}
	if _, err := codec.Decode[tree.Schema](data); err == nil {
		t.Error("a function decodes as a schema")
	}
}

// encoding returns numbers as the codec writes them, with a checksum that is right.
func encoding(numbers ...int64) (data []byte) {
	for _, n := range numbers {
		data = binary.AppendVarint(data, n)
	}
	return binary.BigEndian.AppendUint32(data, crc32.ChecksumIEEE(data))
}

// The checksum does not catch bytes that were written for another shape of tree.
func TestMalformedContentIsAnError(t *testing.T) {
	type holder struct {
		Name string
		List []tree.Expr
	}
	const (
		constNode  = 0
		zeroNode   = 1
		returnNode = 28
		integer    = int64(constant.Int)
	)
	if _, err := codec.Decode[holder](encoding(0, -1, 1, zeroNode, 0, -1)); err != nil {
		t.Fatalf("a list of one Zero: %v", err)
	}
	for name, data := range map[string][]byte{
		"nothing":                      encoding(),
		"too few fields":               encoding(0, -1),
		"bytes left over":              encoding(0, -1, -1, 0),
		"a string past the end":        encoding(0, 0, 100),
		"a string of negative length":  encoding(0, 0, -5),
		"an unknown string":            encoding(0, 7, -1),
		"a huge slice":                 encoding(0, -1, 1<<30),
		"a slice of negative length":   encoding(0, -1, -2),
		"an unknown kind of node":      encoding(0, -1, 1, 999, 0, -1),
		"a statement as an expression": encoding(0, -1, 1, returnNode, 0, -1),
		"an unknown pointer":           encoding(0, -1, 1, zeroNode, 9),
		"a pointer of another type":    encoding(0, -1, 1, zeroNode, 1),
		"an integer with no digits":    encoding(0, -1, 1, constNode, 0, -1, integer, -1, -1, -1, -1),
	} {
		if _, err := codec.Decode[holder](data); err == nil {
			t.Errorf("%s: no error", name)
		}
	}
}
