package gosrc

import (
	"go/token"
	"strings"
	"unicode/utf8"

	"github.com/linqvet/linqvet/internal/base/mapping"
	"github.com/linqvet/linqvet/translate/tree"
)

// Runtime is the package that supports generated code.
var Runtime = tree.Package{Path: tree.LinqPath + "/linqrt", Name: "linqrt"}

// A Printer prints trees. Its zero value prints them for people; with Names
// set, what it prints compiles.
type Printer struct {
	Names Names

	// Expr and Stmt, if set, get the first try at each node.
	Expr func(tree.Expr) (string, bool)
	Stmt func(tree.Stmt) (string, bool)

	// Depth counts the function literals around what is being printed.
	Depth int

	inHeader    bool                 // of a for statement
	inCondition bool                 // of an if or for, or after range
	targets     []*tree.Label        // of the loops and blocks around what is being printed
	usedLabels  map[*tree.Label]bool // those that some branch had to name
}

func (p *Printer) forPeople() bool   { return p.Names == nil }
func (p *Printer) forCompiler() bool { return p.Names != nil }

// Names spells what a file has to declare or import.
type Names interface {
	Symbol(tree.Symbol) string
	Type(*tree.Type) string // a defined type, without its type arguments
	Label(*tree.Label) string
	Declare(*tree.Var) string
	Use(*tree.Var) string
	Live(*tree.Var) bool // something reads it
}

// maxText is the most bytes of Go that a message quotes.
const maxText = 80

// Text returns e on one line, shortened if it is long.
func Text(e tree.Expr) string { return shortened(e, maxText) }

// FullText returns e on one line. It shortens only what has grown far beyond anything that a person writes.
func FullText(e tree.Expr) string { return shortened(e, 50*maxText) }

func shortened(e tree.Expr, limit int) string {
	// A tree shares its nodes, so printing all of it could take exponential time.
	nodesLeft := 4 * limit
	p := Printer{Expr: func(tree.Expr) (string, bool) {
		nodesLeft--
		return "…", nodesLeft < 0
	}}
	text := p.Print(e)
	if strings.Contains(text, "\n") {
		text = strings.Join(strings.Fields(text), " ")
	}
	if len(text) <= limit {
		return text
	}
	cut := limit
	for !utf8.RuneStart(text[cut]) {
		cut--
	}
	return text[:cut] + "…"
}

// Type returns t as Go.
func (p *Printer) Type(t *tree.Type) string {
	if p.forPeople() {
		return t.Format(func(t *tree.Type) string { return t.Name })
	}
	return t.Format(p.Names.Type)
}

// Symbol returns the name of a package-level object.
func (p *Printer) Symbol(s tree.Symbol) string {
	if p.forCompiler() {
		return p.Names.Symbol(s)
	}
	if isExported(s.Name) && isWellKnown(s.Pkg) {
		return s.Pkg.Name + "." + s.Name
	}
	return s.Name
}

// isWellKnown reports whether pkg is linq or looks like a part of the standard
// library. Any other may be the user's own, whose names need no qualifier.
func isWellKnown(pkg tree.Package) bool {
	if pkg.Name == "main" {
		return false
	}
	return pkg.Path == tree.LinqPath || !strings.Contains(pkg.Path, ".")
}

// Support returns the name of a function of the run-time package.
func (p *Printer) Support(name string) string { return p.Symbol(tree.Symbol{Pkg: Runtime, Name: name}) }

func isExported(name string) bool { return name != "" && strings.ToLower(name[:1]) != name[:1] }

func (p *Printer) declare(v *tree.Var) string {
	if p.forPeople() {
		return v.Name
	}
	return p.Names.Declare(v)
}

// live reports whether v, which may be nil, has to be declared.
func (p *Printer) live(v *tree.Var) bool {
	if v == nil || v.Name == "_" {
		return false
	}
	return p.forPeople() || p.Names.Live(v)
}

// Indent returns the lines of text moved right by one tab.
func Indent(text string) string {
	if text == "" {
		return ""
	}
	return "\t" + strings.ReplaceAll(strings.TrimSuffix(text, "\n"), "\n", "\n\t") + "\n"
}

// braces returns a block. Generated code is indented by gofmt, which knows
// where raw strings are.
func (p *Printer) braces(body string) string {
	if p.forPeople() {
		body = Indent(body)
	}
	return "{\n" + body + "}"
}

// LocalName returns a field's name as that of a variable: userID for UserID, and id for ID.
func LocalName(field string) string {
	first, _, _ := strings.Cut(mapping.SnakeCase(field), "_")
	if len(first) > len(field) || !strings.EqualFold(first, field[:len(first)]) {
		return field
	}
	if name := first + field[len(first):]; token.IsIdentifier(name) {
		return name
	}
	return field
}
