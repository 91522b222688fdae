package queryfunc

import (
	"go/ast"

	"github.com/linqvet/linqvet/internal/base/finding"
	"github.com/linqvet/linqvet/internal/base/plan"
	"github.com/linqvet/linqvet/translate/tree"
)

// CheckNames reports the query functions whose generated code would need a name that is taken.
func CheckNames(files []*ast.File, functions []*plan.Function) {
	var declared map[string]*ast.Ident
	schemas := map[string]*tree.Type{}
	owners := map[string]*tree.Func{}
	for _, f := range functions {
		m := f.Method
		if m == nil {
			continue
		}
		if declared == nil {
			declared = packageNames(files)
		}
		clash := func(found finding.Finding) {
			f.Findings.Add(found)
			m.Body = nil
		}
		receiver := m.Receiver()
		if first := schemas[receiver]; first == nil {
			schemas[receiver] = m.Schema
			names := []string{receiver}
			for _, d := range m.Dialects {
				names = append(names, m.Constructor(d))
			}
			for _, name := range names {
				if id := declared[name]; id != nil {
					clash(finding.At(m.Func.Origin, finding.Clash, "the generated file needs the name %s, which this package declares; rename that, or put //linq:prefix %s on the schema struct",
						name, m.Schema.Name).Relate(id.Pos(), name+" is declared here"))
				}
			}
		} else if !tree.Identical(first, m.Schema) {
			clash(finding.At(m.Func.Origin, finding.Clash, "schemas %s and %s would both generate type %s; put //linq:prefix %[2]s on %[2]s", first.Name, m.Schema.Name, receiver))
			continue
		}
		methods := []string{m.Name}
		if m.Row != nil {
			methods = append(methods, m.Name+"Seq")
		}
		if body := "run" + m.Name; declared[receiver+"."+body] != nil { // a transaction or a stream needs it
			methods = append(methods, body)
		}
		for _, name := range methods {
			switch other, own := owners[receiver+"."+name], declared[receiver+"."+name]; {
			case name == "WithTx" || name == "Close" || own != nil:
				clash(finding.At(m.Func.Origin, finding.Clash, "%s already has a method %s; rename the query function", receiver, name))
			case other != nil:
				clash(finding.At(m.Func.Origin, finding.Clash, "%s and %s would both generate method %s; rename one", other.Name, m.Func.Name, name).Relate(other.Pos, "the other is declared here"))
			default:
				owners[receiver+"."+name] = m.Func
			}
		}
	}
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
