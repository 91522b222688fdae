package generate

import (
	"errors"
	"fmt"
	"go/format"
	"slices"
	"strings"

	"github.com/linqvet/linqvet/internal/base/gosrc"
	"github.com/linqvet/linqvet/internal/base/plan"
	"github.com/linqvet/linqvet/translate/tree"
)

// ErrFindings says that a query function has a finding.
var ErrFindings = errors.New("a query function has findings")

// File returns the generated file for a package, or nil if it has no query function.
func File(in plan.Input, p *plan.Package) ([]byte, error) {
	functions, err := queryFunctions(p)
	if err != nil || functions == nil {
		return nil, err
	}
	imports := newImports(in.Pkg)
	declarations(functions, imports) // only to find the imports, which variables must then not hide
	body := declarations(functions, imports)
	source, err := format.Source([]byte("package " + in.Pkg.Name() + "\n\n" + imports.declaration() + "\n" + body))
	if err == nil { // the first pass may break a line, after which gofmt would break more
		source, err = format.Source(source)
	}
	if err != nil {
		return nil, fmt.Errorf("linqgen wrote invalid Go; please report that as a bug, with the package's queries: %w", err)
	}
	return withHeader(source), nil
}

// queryFunctions returns the functions to generate, in an order that moving code does not change.
func queryFunctions(p *plan.Package) (functions []*plan.Function, err error) {
	for _, f := range p.Functions {
		if !f.IsQuery {
			continue
		}
		if f.Findings.Blocks() {
			return nil, ErrFindings
		}
		if f.Method == nil || f.Method.Body == nil {
			return nil, fmt.Errorf("query function %s, or a helper that it uses, does not compile", f.Name)
		}
		functions = append(functions, f)
	}
	slices.SortFunc(functions, func(a, b *plan.Function) int { return strings.Compare(fullName(a.Method), fullName(b.Method)) })
	return functions, nil
}

func fullName(m *plan.Method) string { return m.Receiver() + "." + m.Name }

// declarations returns all of the file that follows its imports.
func declarations(functions []*plan.Function, imports *imports) string {
	var b strings.Builder
	p := &gosrc.Printer{Names: newScope(imports, nil, nil)}
	fmt.Fprintf(&b, "const _ = %s // fails with a run-time package that is too old\n\n", p.Support(fmt.Sprint("Format", formatVersion)))
	for i, f := range functions {
		if i == 0 || f.Method.Receiver() != functions[i-1].Method.Receiver() {
			b.WriteString(receiver(p, f.Method))
		}
		b.WriteString(methods(f, imports))
	}
	b.WriteString("// The methods above stand in for these functions, which are therefore in use.\nvar (\n")
	for _, f := range functions {
		fmt.Fprintf(&b, "_ = %s\n", p.Print(f.Method.Func))
	}
	return b.String() + ")\n"
}

// receiver returns the type that has m, with its constructors and the methods that every such type has.
func receiver(p *gosrc.Printer, m *plan.Method) string {
	text := `// QUERIES runs the query functions of SCHEMA on a database.
// It is safe for concurrent use if its connection is.
type QUERIES struct{ db *{DB} }

`
	const constructor = `// NEW returns the queries for TITLE. conn is a *sql.DB, *sql.Tx or *sql.Conn.
func NEW(conn {Conn}, options ...{Option}) *QUERIES {
	return &QUERIES{db: {NewDB}(conn, DIALECT, options...)}
}

`
	for _, d := range m.Dialects {
		names := strings.NewReplacer("NEW", m.Constructor(d), "TITLE", d.Title, "DIALECT", p.Support(d.Title))
		text += names.Replace(constructor)
	}
	text += `// WithTx returns the same queries, running inside tx.
func (q *QUERIES) WithTx(tx *{Tx}) *QUERIES { return &QUERIES{db: q.db.WithTx(tx)} }

// Close releases the prepared statements. It does not close the database.
func (q *QUERIES) Close() error { return q.db.Close() }

`
	return strings.NewReplacer(
		"QUERIES", m.Receiver(),
		"SCHEMA", m.Schema.Name,
		"{DB}", p.Support("DB"),
		"{Conn}", p.Support("Conn"),
		"{Option}", p.Support("Option"),
		"{NewDB}", p.Support("NewDB"),
		"{Tx}", p.Symbol(tree.Symbol{Pkg: tree.Package{Path: "database/sql", Name: "sql"}, Name: "Tx"}),
	).Replace(text)
}
