package translate

import (
	"go/ast"
	"go/types"
	"maps"
	"slices"

	"github.com/linqvet/linqvet/internal/base/linqtype"
	"github.com/linqvet/linqvet/internal/base/plan"
	"github.com/linqvet/linqvet/translate/internal/dialect"
	"github.com/linqvet/linqvet/translate/internal/directivecheck"
	"github.com/linqvet/linqvet/translate/internal/fingerprint"
	"github.com/linqvet/linqvet/translate/internal/fix"
	"github.com/linqvet/linqvet/translate/internal/model"
	"github.com/linqvet/linqvet/translate/internal/parse"
	"github.com/linqvet/linqvet/translate/internal/queryfunc"
	"github.com/linqvet/linqvet/translate/internal/transform"
	"github.com/linqvet/linqvet/translate/internal/zeroschema"
	"github.com/linqvet/linqvet/translate/tree"
)

var builtinOperators = model.Builtin()

// A compiler plans one package.
type compiler struct {
	*parse.Package
	opts plan.Options
	out  *plan.Package

	// The stages, as the extensions have left them.
	processors []Processor
	rules      []transform.Rule
	operators  model.Operators

	// What the functions of the package share.
	fingerprints fingerprint.Hasher
	tooLarge     map[*tree.Lambda]bool
	called       map[*ast.FuncDecl]bool // nil until it is needed
}

func newCompiler(in plan.Input, exts []Extension) *compiler {
	c := &compiler{
		Package:    parse.New(in),
		out:        new(plan.Package),
		processors: builtinProcessors(),
		operators:  builtinOperators,
		tooLarge:   map[*tree.Lambda]bool{},
	}
	var parser Parser = ParserFunc(func(s Source) *tree.Def { return c.Declaration(s.Decl) })
	for _, ext := range exts {
		if ext.Parser != nil {
			parser = ext.Parser(parser)
		}
		if ext.Processors != nil {
			c.processors = ext.Processors(c.processors)
		}
		for _, t := range ext.Transformers {
			c.rules = append(c.rules, t.rule)
		}
		c.operators = maps.Clone(c.operators)
		for _, op := range ext.Operators {
			c.operators[op.Func] = op.Bind
		}
	}
	c.rules = append(c.rules, transform.Builtin...)
	c.Parse = func(decl ast.Decl) *tree.Def {
		return parser.Parse(Source{Decl: decl, Fset: in.Fset, Pkg: in.Pkg, Info: in.Info})
	}
	return c
}

// Compile plans the queries of a package. It is for the tools of this module:
// its types are internal, and not part of the public API.
func Compile(in plan.Input, opts plan.Options, exts ...Extension) *plan.Package {
	c := newCompiler(in, exts)
	c.opts = opts
	c.out.Schemas = queryfunc.Schemas(c.Package, &c.out.Findings)
	c.out.Ignores = directivecheck.Check(c.Input, c.isSchema, &c.out.Findings)
	decls := c.declarations()
	c.addFunctions(decls)
	c.out.Findings = append(c.out.Findings, zeroschema.Check(c.Package, decls, c.out.Functions)...)
	queryfunc.CheckNames(c.Files, c.out.Functions)
	fix.Suggest(c.Input, c.out)
	return c.out
}

// addFunctions plans the declarations that may have queries, and adds them in source order.
func (c *compiler) addFunctions(decls []ast.Decl) {
	planned := make([]*plan.Function, len(decls))
	hasQueries := c.opts.Only != nil // those left out may have some
	for i, decl := range decls {
		if c.MentionsQueries(decl) {
			planned[i] = c.function(decl)
			hasQueries = true
		}
	}
	// A function that mentions no query may still hand a lambda to one that does.
	// Most packages have no query at all, and are spared that search.
	for i, decl := range decls {
		if hasQueries && planned[i] == nil && c.PassesLambdas(decl) {
			planned[i] = c.function(decl)
		}
	}
	for _, f := range planned {
		if f != nil && (f.Queries != nil || f.Findings != nil || f.IsQuery) {
			c.out.Functions = append(c.out.Functions, f)
		}
	}
}

// declarations returns those that the options ask for.
func (c *compiler) declarations() []ast.Decl {
	var decls []ast.Decl
	for _, file := range c.Files {
		for _, decl := range file.Decls {
			if c.opts.Only == nil || c.opts.Only(decl) {
				decls = append(decls, decl)
			}
		}
	}
	return decls
}

// isSchema reports whether spec declares a schema, or may do so once its type errors are mended.
func (c *compiler) isSchema(spec *ast.TypeSpec) bool {
	obj := c.Info.Defs[spec.Name]
	return obj == nil || linqtype.IsSchema(obj.Type()) || parse.HasTypeErrors(obj.Type())
}

// Summarize returns what importers of a package need to know of it. Like
// [Compile], it is for the tools of this module.
func Summarize(in plan.Input, exts ...Extension) map[types.Object][]byte {
	return newCompiler(in, exts).Facts()
}

// Dialects lists the dialects, the default first.
func Dialects() []string { return dialect.Names() }

// isCalled reports whether another function of the package calls decl. A call from a
// test counts only for a function in a test, so that the answer is the same with and without tests.
func (c *compiler) isCalled(decl *ast.FuncDecl) bool {
	if c.called != nil {
		return c.called[decl]
	}
	c.called = map[*ast.FuncDecl]bool{}
	for _, file := range c.Files {
		for _, caller := range file.Decls {
			c.Calls(caller, func(callee *ast.FuncDecl) {
				if callee != caller && (!c.InTest(caller) || c.InTest(callee)) {
					c.called[callee] = true
				}
			})
		}
	}
	return c.called[decl]
}

// dialectsOf returns the dialects to check a query on schema for. With no
// schema in sight, those are the ones that the package declares.
func (c *compiler) dialectsOf(schema *tree.Schema) []string {
	if c.opts.Dialect != "" {
		return []string{c.opts.Dialect}
	}
	if schema != nil {
		return queryfunc.Dialects(schema)
	}
	var declared tree.Schema
	for _, s := range c.out.Schemas {
		for _, name := range s.Dialects {
			if !slices.Contains(declared.Dialects, name) {
				declared.Dialects = append(declared.Dialects, name)
			}
		}
	}
	return queryfunc.Dialects(&declared)
}
