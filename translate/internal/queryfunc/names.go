package queryfunc

import (
	"go/ast"
	"slices"

	"github.com/linqvet/linqvet/internal/base/finding"
	"github.com/linqvet/linqvet/internal/base/plan"
	"github.com/linqvet/linqvet/translate/tree"
)

// CheckNames reports the query functions whose generated code would need a name that is taken.
func CheckNames(files []*ast.File, functions []*plan.Function) {
	if !slices.ContainsFunc(functions, func(f *plan.Function) bool { return f.Method != nil }) {
		return
	}
	n := namespace{declared: packageNames(files), schemas: map[string]*tree.Type{}, methods: map[string]*tree.Func{}}
	for _, f := range functions {
		if f.Method != nil && n.claimReceiver(f) {
			n.claimMethods(f)
		}
	}
}

// A namespace holds the names that the package declares, and those that generated code has claimed so far.
type namespace struct {
	declared map[string]*ast.Ident
	schemas  map[string]*tree.Type // by the name of the generated type
	methods  map[string]*tree.Func // the query functions, by Type.Method
}

// claimReceiver claims the generated type of f's schema, and its constructors.
// It returns false if another schema has that type.
func (n *namespace) claimReceiver(f *plan.Function) bool {
	m := f.Method
	receiver := m.Receiver()
	if owner := n.schemas[receiver]; owner != nil {
		if tree.Identical(owner, m.Schema) {
			return true
		}
		refuse(f, clash(m, "schemas %s and %s would both generate type %s; put //linq:prefix %[2]s on %[2]s",
			owner.Name, m.Schema.Name, receiver))
		return false
	}
	n.schemas[receiver] = m.Schema
	names := []string{receiver}
	for _, d := range m.Dialects {
		names = append(names, m.Constructor(d))
	}
	for _, name := range names {
		if id := n.declared[name]; id != nil {
			found := clash(m, "the generated file needs the name %s, which this package declares; "+
				"rename that, or put //linq:prefix %s on the schema struct", name, m.Schema.Name)
			refuse(f, found.Relate(id.Pos(), name+" is declared here"))
		}
	}
	return true
}

// claimMethods claims the methods that are generated for f.
func (n *namespace) claimMethods(f *plan.Function) {
	m := f.Method
	receiver := m.Receiver()
	names := []string{m.Name}
	if m.Row != nil {
		names = append(names, m.Name+"Seq")
	}
	// A transaction or a stream has its body in this method. Only the user's own can clash with it.
	if body := "run" + m.Name; n.declared[receiver+"."+body] != nil {
		names = append(names, body)
	}
	for _, name := range names {
		key := receiver + "." + name
		isAlwaysGenerated := name == "WithTx" || name == "Close" || name == "WithPgxTx" && m.Schema.Schema.Pgx
		switch other := n.methods[key]; {
		case isAlwaysGenerated || n.declared[key] != nil:
			refuse(f, clash(m, "%s already has a method %s; rename the query function", receiver, name))
		case other != nil:
			found := clash(m, "%s and %s would both generate method %s; rename one", other.Name, m.Func.Name, name)
			refuse(f, found.Relate(other.Pos, "the other is declared here"))
		default:
			n.methods[key] = m.Func
		}
	}
}

func clash(m *plan.Method, format string, args ...any) finding.Finding {
	return finding.At(m.Func.Origin, finding.Clash, format, args...)
}

// refuse adds a finding to f, and keeps its method from being generated.
func refuse(f *plan.Function, found finding.Finding) {
	f.Findings.Add(found)
	f.Method.Body = nil
}

// packageNames returns what files declare: package-level names, imports that
// are given one, and methods as Type.Method.
func packageNames(files []*ast.File) map[string]*ast.Ident {
	names := map[string]*ast.Ident{}
	add := func(ids ...*ast.Ident) {
		for _, id := range ids {
			if id != nil {
				names[id.Name] = id
			}
		}
	}
	for _, file := range files {
		ast.Inspect(file, func(n ast.Node) bool {
			switch n := n.(type) {
			case *ast.File, *ast.GenDecl:
				return true
			case *ast.ImportSpec:
				add(n.Name)
			case *ast.TypeSpec:
				add(n.Name)
			case *ast.ValueSpec:
				add(n.Names...)
			case *ast.FuncDecl:
				if n.Recv == nil || len(n.Recv.List) == 0 {
					add(n.Name)
				} else {
					names[receiverName(n.Recv.List[0].Type)+"."+n.Name.Name] = n.Name
				}
			}
			return false
		})
	}
	return names
}

func receiverName(e ast.Expr) string {
	switch e := e.(type) {
	case *ast.StarExpr:
		return receiverName(e.X)
	case *ast.Ident:
		return e.Name
	}
	return ""
}
