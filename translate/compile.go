package translate

import (
	"go/ast"
	"go/types"
	"maps"
	"slices"

	"github.com/linqvet/linqvet/internal/base/finding"
	"github.com/linqvet/linqvet/internal/base/plan"
	"github.com/linqvet/linqvet/translate/internal/dialect"
	"github.com/linqvet/linqvet/translate/internal/directivecheck"
	"github.com/linqvet/linqvet/translate/internal/dump"
	"github.com/linqvet/linqvet/translate/internal/fix"
	"github.com/linqvet/linqvet/translate/internal/model"
	"github.com/linqvet/linqvet/translate/internal/parse"
	"github.com/linqvet/linqvet/translate/internal/queryfunc"
	"github.com/linqvet/linqvet/translate/internal/transform"
	"github.com/linqvet/linqvet/translate/tree"
)

var builtinOperators = model.Builtin()

type compiler struct {
	*parse.Package
	opts       plan.Options
	processors []Processor
	rules      []transform.Rule
	operators  model.Operators
	out        *plan.Package
	hasher     dump.Hasher
	tooLarge   map[*tree.Lambda]bool
	called     map[*ast.FuncDecl]bool
}

func newCompiler(in plan.Input, exts []Extension) *compiler {
	c := &compiler{Package: parse.New(in), processors: builtinProcessors(), operators: builtinOperators, out: new(plan.Package)}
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
	c.Parse = func(decl ast.Decl) *tree.Def { return parser.Parse(Source{decl, in.Fset, in.Pkg, in.Info}) }
	return c
}

// Compile plans the queries of a package. It is for the tools of this module:
// its types are internal, and not part of the public API.
func Compile(in plan.Input, opts plan.Options, exts ...Extension) *plan.Package {
	c := newCompiler(in, exts)
	c.opts, c.tooLarge = opts, map[*tree.Lambda]bool{}
	c.out.Schemas = queryfunc.Schemas(c.Package, &c.out.Findings)
	c.out.Ignores = directivecheck.Check(c.Input, c.isSchema, &c.out.Findings)
	var decls, others []ast.Decl
	order := map[ast.Decl]int{}
	for _, file := range c.Files {
		for _, decl := range file.Decls {
			if opts.Only == nil || opts.Only(decl) {
				order[decl], decls = len(decls), append(decls, decl)
			}
		}
	}
	for _, decl := range decls {
		if c.MentionsQueries(decl) {
			c.add(decl)
		} else {
			others = append(others, decl)
		}
	}
	if len(others) < len(decls) || opts.Only != nil {
		for _, decl := range slices.DeleteFunc(others, func(decl ast.Decl) bool { return !c.PassesLambdas(decl) }) {
			c.add(decl)
		}
		slices.SortStableFunc(c.out.Functions, func(a, b *plan.Function) int { return order[a.Decl] - order[b.Decl] })
	}
	queryfunc.CheckNames(c.Files, c.out.Functions)
	fix.Suggest(c.Input, c.out)
	return c.out
}

func (c *compiler) add(decl ast.Decl) {
	if f := c.function(decl); f.Queries != nil || f.Findings != nil || f.IsQuery {
		c.out.Functions = append(c.out.Functions, f)
	}
}

func (c *compiler) isSchema(spec *ast.TypeSpec) bool {
	obj := c.Info.Defs[spec.Name]
	return obj == nil || parse.IsSchema(obj.Type()) || parse.HasTypeErrors(obj.Type())
}

// Summarize returns what importers of a package need to know of it. Like
// [Compile], it is for the tools of this module.
func Summarize(in plan.Input, exts ...Extension) map[types.Object][]byte {
	return newCompiler(in, exts).Facts()
}

// Dialects lists the dialects, the default first.
func Dialects() []string { return dialect.Names() }

// isCalled reports whether another function of the package calls decl.
// A call from a test does not count, so that the answer is the same with and without tests.
func (c *compiler) isCalled(decl *ast.FuncDecl) bool {
	if c.called == nil {
		c.called = map[*ast.FuncDecl]bool{}
		for _, file := range c.Files {
			for _, caller := range file.Decls {
				c.Calls(caller, func(callee *ast.FuncDecl) {
					c.called[callee] = c.called[callee] || callee != caller && (!c.InTest(caller) || c.InTest(callee))
				})
			}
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
	if schema == nil {
		schema = new(tree.Schema)
		for _, s := range c.out.Schemas {
			for _, name := range s.Dialects {
				if !slices.Contains(schema.Dialects, name) {
					schema.Dialects = append(schema.Dialects, name)
				}
			}
		}
	}
	return queryfunc.Dialects(schema)
}

// contain runs f, and turns a panic into a finding about at.
func contain(at tree.Origin, findings *finding.List, f func()) {
	defer func() {
		if r := recover(); r != nil {
			findings.Add(failure(at, r))
		}
	}()
	f()
}
