// Package plan holds the compiler's input and its result. The analyzers, the
// server and the generator only consume plans.
package plan

import (
	"go/ast"
	"go/token"
	"go/types"
	"path/filepath"
	"strings"

	"github.com/linqvet/linqvet/internal/base/dbschema"
	"github.com/linqvet/linqvet/internal/base/finding"
	"github.com/linqvet/linqvet/internal/base/mapping"
	"github.com/linqvet/linqvet/translate/tree"
)

// GeneratedFile is the name of the file that linqgen writes.
const GeneratedFile = "linq_gen.go"

// GeneratedFileFor returns the name of the file that linqgen writes for a source file with a build constraint.
// The go command reads no system from what follows a dot, so only the file's own line constrains it.
func GeneratedFileFor(source string) string { return GeneratedPrefix + filepath.Base(source) }

// GeneratedPrefix starts the name of each generated file.
const GeneratedPrefix = "linq_gen."

// IsGeneratedFile reports whether path has the name of a file that linqgen writes.
func IsGeneratedFile(path string) bool {
	name := filepath.Base(path)
	return strings.HasPrefix(name, GeneratedPrefix) && strings.HasSuffix(name, ".go")
}

// Input is a type-checked package. It may have type errors.
type Input struct {
	Fset  *token.FileSet
	Files []*ast.File
	Pkg   *types.Package
	Info  *types.Info // with Types, Defs, Uses, Implicits, Selections and Instances

	// Fact returns what Summarize gave for an object of another package, or nil.
	Fact func(types.Object) []byte
}

// Options narrow or widen a compilation. The zero value is what the analyzers use.
type Options struct {
	Dialect string              // replaces the declared dialects
	Only    func(ast.Decl) bool // if set, the declarations to compile
	Stages  bool                // fill Statement.Stages
	Terms   bool                // fill Statement.Terms
	Probe   ast.Expr            // a query-typed expression to translate as it stands; see Query.Probe

	// Check verifies the tree of each statement after binding and after every
	// rewrite, and makes a fault an internal finding. It is slow, and is for tests.
	Check bool
}

// A Package is the plan of a Go package.
type Package struct {
	Functions []*Function  // those with queries, in source order
	Schemas   []*Schema    // those declared here
	Findings  finding.List // those outside functions: directives, row types, names
	Ignores   []Ignore
}

// An Ignore is a //linq:ignore directive. It covers its own line and, if it
// stands alone there, the next line of code.
type Ignore struct {
	Code     finding.Code
	Pos, End token.Pos // of the comment
	From, To token.Pos // of the lines it covers
	Word     token.Pos // of the code
}

// A Schema is a schema struct.
type Schema struct {
	Name     string
	Pos      token.Pos
	Settings *tree.Schema // the same pointer as in Query.Schema
	Dialects []string     // never empty
	DDL      []DDL
	Tables   []Table
}

// A DDL is one pattern of a //linq:ddl directive, relative to its Go file.
type DDL struct {
	Pattern  string
	Pos, End token.Pos
}

// A Table is a field of a schema struct.
type Table struct {
	Namespace string // the database's schema that holds it, or "" for the default
	Name      string
	Field     tree.StructField
	Columns   []mapping.Column
}

// A Function is a declaration that has queries in it.
type Function struct {
	Name     string
	Decl     ast.Decl // a *ast.FuncDecl, or a var declaration
	Queries  []*Query
	Findings finding.List
	Resolved []Structural
	IsQuery  bool    // it has //linq:query
	Method   *Method // set for a //linq:query function with a valid signature
}

// A Method is what the generator needs to write a query function's twin.
type Method struct {
	Name     string
	Schema   *tree.Type
	Dialects []Dialect
	Func     *tree.Func
	Row      *tree.Type   // if the function returns a query
	Body     *tree.Lambda // without the schema parameter; nil after a finding
	Doc      string       // the function's doc comment, without directives
	Build    string       // the build constraint of its file, or ""
	File     string       // that file

	SchemaIndex   int  // of the schema among the function's parameters, a receiver included
	PassesContext bool // the first parameter of Body is a context, for which the method passes its own

	// QuietLoops are those of Body whose writes may be sent after the loop. It is set only for a schema with pgx.
	QuietLoops map[tree.Stmt]bool

	Fingerprint string
	// FirstFingerprint returns the fingerprint of the first release, which misses some edits. Its files have no other.
	FirstFingerprint func() string
}

// A Dialect has a name for directives, and one for Go.
type Dialect struct{ Name, Title string }

// Receiver returns the name of the generated type that has the method.
func (m *Method) Receiver() string { return ReceiverName(m.Schema.Schema.Prefix) }

// Constructor returns the name of the function that makes the receiver for a dialect.
func (m *Method) Constructor(d Dialect) string {
	return ConstructorName(m.Schema.Schema.Prefix, d.Title)
}

// ReceiverName is [Method.Receiver] for a schema with the given //linq:prefix.
func ReceiverName(prefix string) string { return prefix + "Queries" }

// ConstructorName is the same for [Method.Constructor].
func ConstructorName(prefix, dialectTitle string) string { return "New" + prefix + dialectTitle }

// A Structural is a structural parameter whose values are known.
type Structural struct {
	Pos, End token.Pos
	Name     string
	Variants []string
}

// A Query is one place where a query runs, or leaves its function.
type Query struct {
	Pos, End   token.Pos
	Run        *tree.Run
	Schema     *tree.Schema // nil if none is in sight
	Probe      bool         // it is Options.Probe, and not a real run
	Statements []*Statement // one for each dialect that can express it; the first is previewed
	Findings   finding.List // the Function has these too

	// Misjudged returns a "table.column" whose real type in db would change the query's SQL, as
	// assuming a plain column could give wrong results. It returns "" if there is none, or a catalog.
	Misjudged func(db *dbschema.Database) (column string)
}

// Stages lists the names of the stages, in order.
var Stages = []string{"tree", "evaluated", "model", "bound", "sql"}

// A Statement is a query's translation for one dialect.
type Statement struct {
	Dialect   string
	Op        tree.Op // the operation that ends the query; Slice for plain rows
	SQL       Text
	Columns   int
	Projector tree.Expr // builds a result from tree.Columns
	Write     *Write
	Locks     bool     // the query says ForUpdate or SkipLocked
	InGo      []string // the parts of the projection that run in Go
	Notes     []string // where the SQL's meaning differs from the Go's
	Filters   []Filter
	Selects   []UserSelect
	Real      []string // what a catalog says of the columns of its tables, for the fingerprint
	Stages    map[string]string
	Terms     []Term
}

// A UserSelect is the //linq:sql of a function that returns a query.
type UserSelect struct {
	Function string
	Decl     token.Pos        // of its name
	Probe    Text             // gives all its columns, and no rows
	Fields   []mapping.Column // of its row type
}

// A Term is the SQL of a Go expression inside a lambda.
type Term struct {
	Pos, End token.Pos
	SQL      string
}
