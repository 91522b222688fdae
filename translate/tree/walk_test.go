package tree_test

import (
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/linqvet/linqvet/translate/tree"
)

// The nodes, each with the children that the walkers visit, in their order.
var (
	exprs = map[tree.Expr]string{
		&tree.Const{}:       "",
		&tree.Zero{}:        "",
		&tree.Ref{}:         "",
		&tree.Global{}:      "",
		&tree.Func{}:        "",
		&tree.MethodValue{}: "Recv",
		&tree.Field{}:       "X",
		&tree.Call{}:        "Fun Args",
		&tree.Builtin{}:     "Args",
		&tree.Unary{}:       "X",
		&tree.Binary{}:      "X Y",
		&tree.Convert{}:     "X",
		&tree.Assert{}:      "X",
		&tree.Index{}:       "X Key",
		&tree.Slice{}:       "X Low High Max",
		&tree.Composite{}:   "Keys Elems",
		&tree.Lambda{}:      "Body Value",
		&tree.Cond{}:        "If Then Else",
		&tree.Let{}:         "Value Body",
		&tree.Opaque{}:      "X",
		&tree.Table{}:       "",
		&tree.Choice{}:      "Guards.Cond Variants",
		&tree.Optional{}:    "Guard.Cond Call.Args",
		&tree.Repeat{}:      "Source Steps.Guard.Cond Steps.Call.Args",
		&tree.Param{}:       "",
		&tree.Column{}:      "Each",
		&tree.Query{}:       "Source Clauses.Guard.Cond Clauses.Args",
	}
	stmts = map[tree.Stmt]string{
		&tree.Declare{}:     "Values",
		&tree.Assign{}:      "Targets Values",
		&tree.Do{}:          "X",
		&tree.If{}:          "Cond Then Else",
		&tree.For{}:         "Init Cond Body Post",
		&tree.Range{}:       "X Body",
		&tree.Block{}:       "Body",
		&tree.Branch{}:      "",
		&tree.Return{}:      "Values",
		&tree.Unsupported{}: "Body",
		&tree.SelectStmt{}:  "Cases.Comm Cases.Body",
		&tree.Run{}:         "Query",
	}
)

// notChildren lists the fields that hold an expression which the walkers leave alone on purpose.
var notChildren = map[string][]string{
	"Const":    {"Built"},                       // it stands in place of the constant
	"Global":   {"Value", "Init"},               // it belongs to the variable's declaration
	"Param":    {"Value", "Guard"},              // to SQL, a parameter is a leaf
	"Optional": {"Call.Fun"},                    // it only names the operator
	"Repeat":   {"Loop.List", "Steps.Call.Fun"}, // a Loop is shared, and known by its identity
	"Query":    {"Clauses.Loop.List"},
}

func kindOf(node any) string { return reflect.TypeOf(node).Elem().Name() }

// A marker is a constant that holds the path of the field in which it stands.
func marker(path string) tree.Expr { return &tree.Const{Symbol: tree.Symbol{Name: path}} }

// filled returns a new node of the same kind as node, with leaf(path) wherever an expression fits.
func filled[N any](node N, leaf func(path string) tree.Expr) N {
	fresh := reflect.New(reflect.TypeOf(node).Elem())
	fill(fresh.Elem(), "", leaf)
	return fresh.Interface().(N)
}

func fill(v reflect.Value, path string, leaf func(path string) tree.Expr) {
	switch v.Addr().Interface().(type) {
	case *tree.Expr:
		v.Set(reflect.ValueOf(leaf(path)))
		return
	case *tree.Stmt:
		v.Set(reflect.ValueOf(&tree.Do{X: leaf(path)}))
		return
	case *tree.Origin, **tree.Type, **tree.Var, **tree.Func, **tree.Def:
		return // a node refers to these, and does not contain them
	}
	switch v.Kind() {
	case reflect.Struct:
		for i := range v.NumField() {
			fieldPath := strings.TrimPrefix(path+"."+v.Type().Field(i).Name, ".")
			fill(v.Field(i), fieldPath, leaf)
		}
	case reflect.Slice:
		v.Set(reflect.MakeSlice(v.Type(), 1, 1))
		fill(v.Index(0), path, leaf)
	case reflect.Pointer:
		v.Set(reflect.New(v.Type().Elem()))
		fill(v.Elem(), path, leaf)
	case reflect.String:
		v.SetString(path)
	case reflect.Bool:
		v.SetBool(true)
	case reflect.Int:
		v.SetInt(1)
	}
}

// checkWalker holds mapNode to its contract on one kind of node.
func checkWalker[N comparable](t *testing.T, kind N, children string, mapNode func(N, func(tree.Expr) tree.Expr) N) {
	node := filled(kind, marker)
	if mapNode(node, func(e tree.Expr) tree.Expr { return e }) != node {
		t.Error("a node that does not change is copied")
	}

	var visited []string
	mapped := mapNode(node, func(e tree.Expr) tree.Expr {
		path := e.(*tree.Const).Symbol.Name
		visited = append(visited, path)
		return marker("new " + path)
	})
	if got := strings.Join(visited, " "); got != children {
		t.Errorf("visited %q, want %q", got, children)
	}
	want := filled(kind, func(path string) tree.Expr {
		if slices.Contains(notChildren[kindOf(kind)], path) {
			return marker(path)
		}
		if !slices.Contains(visited, path) {
			t.Errorf("field %s is not visited; add it to the walker, or to notChildren", path)
		}
		return marker("new " + path)
	})
	if !reflect.DeepEqual(mapped, want) {
		t.Errorf("got %+v, want %+v", mapped, want)
	}
	if !reflect.DeepEqual(node, filled(kind, marker)) {
		t.Error("the old node was changed")
	}
}

func TestMapChildren(t *testing.T) {
	for kind, children := range exprs {
		t.Run(kindOf(kind), func(t *testing.T) { checkWalker(t, kind, children, tree.MapChildren) })
	}
}

func TestMapStmt(t *testing.T) {
	for kind, children := range stmts {
		t.Run(kindOf(kind), func(t *testing.T) { checkWalker(t, kind, children, mapDeep) })
	}
}

// mapDeep applies f to the expressions of s and of the statements inside it.
func mapDeep(s tree.Stmt, f func(tree.Expr) tree.Expr) tree.Stmt {
	return tree.MapStmt(s, f, func(body []tree.Stmt) (mapped []tree.Stmt) {
		for _, inner := range body {
			mapped = append(mapped, mapDeep(inner, f))
		}
		return mapped
	})
}

func TestWith(t *testing.T) {
	meta := tree.Meta{Origin: tree.Origin{Pos: 1, End: 2}, Type: tree.String}
	for kind := range exprs {
		t.Run(kindOf(kind), func(t *testing.T) {
			node := filled(kind, marker)
			want := filled(kind, marker)
			*want.Info() = meta
			if got := tree.With(node, meta); !reflect.DeepEqual(got, want) {
				t.Errorf("got %+v, want %+v", got, want)
			}
			if node.Info().Type != nil {
				t.Error("the old node was changed")
			}
		})
	}
}

// The tests above know only the nodes in their tables, so those must be complete.
func TestEveryNodeIsListed(t *testing.T) {
	listed := []string{"Clause"} // it embeds Meta, but is only ever a part of a Query
	for kind := range exprs {
		listed = append(listed, kindOf(kind))
	}
	for kind := range stmts {
		listed = append(listed, kindOf(kind))
	}
	slices.Sort(listed)
	if declared := declaredNodes(t); !slices.Equal(declared, listed) {
		t.Errorf("the package declares\n%v\nbut the tables of this test list\n%v", declared, listed)
	}
}

// declaredNodes returns the sorted names of the package's structs that embed Meta or StmtMeta.
func declaredNodes(t *testing.T) (names []string) {
	entries, err := os.ReadDir(".")
	if err != nil {
		t.Fatal(err)
	}
	for _, entry := range entries {
		if filepath.Ext(entry.Name()) != ".go" {
			continue
		}
		file, err := parser.ParseFile(token.NewFileSet(), entry.Name(), nil, 0)
		if err != nil {
			t.Fatal(err)
		}
		for n := range ast.Preorder(file) {
			if spec, ok := n.(*ast.TypeSpec); ok && isNode(spec) {
				names = append(names, spec.Name.Name)
			}
		}
	}
	slices.Sort(names)
	return names
}

func isNode(spec *ast.TypeSpec) bool {
	s, ok := spec.Type.(*ast.StructType)
	return ok && slices.ContainsFunc(s.Fields.List, func(f *ast.Field) bool {
		name := types.ExprString(f.Type)
		return f.Names == nil && (name == "Meta" || name == "StmtMeta")
	})
}

func TestRewriteSharesWhatItKeeps(t *testing.T) {
	equal := &tree.Binary{Op: token.EQL, X: marker("x"), Y: marker("y")}
	both := &tree.Binary{Op: token.LAND, X: equal, Y: marker("z")}
	got := tree.Rewrite(both, func(e tree.Expr) tree.Expr {
		if e == equal {
			return tree.Not(equal)
		}
		return e
	}).(*tree.Binary)
	unequal := got.X.(*tree.Binary)
	if unequal.Op != token.NEQ || unequal.X != equal.X || got.Y != both.Y || both.X != equal {
		t.Errorf("got %+v, with %+v", got, unequal)
	}
}

func TestInspectStopsWhereTold(t *testing.T) {
	inner := &tree.Unary{X: marker("hidden")}
	outer := &tree.Binary{X: inner, Y: marker("seen")}
	var got []tree.Expr
	tree.Inspect(outer, func(e tree.Expr) bool {
		got = append(got, e)
		return e != inner
	})
	if want := []tree.Expr{outer, inner, outer.Y}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestInspectStmtsEntersLambdasButNotRuns(t *testing.T) {
	body := []tree.Stmt{
		&tree.Do{X: &tree.Lambda{Body: []tree.Stmt{&tree.Return{}}}},
		&tree.Run{Query: &tree.Lambda{Body: []tree.Stmt{&tree.Branch{}}}},
	}
	var got []string
	tree.InspectStmts(body, func(s tree.Stmt) { got = append(got, kindOf(s)) })
	if want := []string{"Return", "Do", "Run"}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
