package parse

import (
	"fmt"
	"go/types"
	"maps"
	"slices"
	"strings"

	"github.com/linqvet/linqvet/internal/base/catalogfile"
	"github.com/linqvet/linqvet/internal/base/directive"
	"github.com/linqvet/linqvet/internal/base/linqtype"
	"github.com/linqvet/linqvet/translate/internal/codec"
	"github.com/linqvet/linqvet/translate/tree"
)

// maxFactSize caps the bytes of one helper's tree, with all that it calls.
const maxFactSize = 256 << 10

// Facts returns what other packages need to know of this one: the trees of
// its exported helpers, the variance of its other functions, and the directives and catalogs of its schema structs.
func (p *Package) Facts() map[types.Object][]byte {
	facts := map[types.Object][]byte{}
	if path := p.Pkg.Path(); path == tree.LinqPath || strings.HasPrefix(path, tree.LinqPath+"/") {
		return facts
	}
	for f, decl := range p.funcs {
		if !f.Exported() {
			continue
		}
		if data := p.factAbout(f, p.Def(decl)); data != nil {
			facts[f] = data
		}
	}
	for _, c := range slices.Collect(maps.Keys(p.constants)) {
		if c.Exported() && isGlobal(c) && p.differsByBuild(c, "") {
			facts[c] = byBuildFact
		}
	}
	for name, doc := range p.typeDocs {
		if !name.IsAlias() && p.converts(name) {
			facts[name] = convertsFact
		}
		if !linqtype.IsSchema(name.Type()) {
			continue
		}
		if catalog := p.catalogs.Export(name); catalog != "" || len(directive.In(doc)) > 0 {
			settings, _ := codec.Encode(directive.Settings(doc), maxFactSize)
			facts[name] = catalogfile.JoinFact(settings, catalog)
		}
	}
	return facts
}

// factAbout returns the fact about an exported function, or nil if there is nothing to say.
func (p *Package) factAbout(f *types.Func, def *tree.Def) []byte {
	fact := *def
	fact.Variance = p.varianceOf(f)
	if isUseful := def.Body != nil || def.SQL != nil; def.Broken || !isUseful {
		if fact.Variance == tree.MayVary {
			return nil
		}
		fact = tree.Def{Variance: fact.Variance}
	}
	data, ok := codec.Encode(&fact, maxFactSize)
	if !ok {
		withoutBody := &tree.Def{SQL: def.SQL, Variance: fact.Variance, Opaque: "it is too large to inline across packages"}
		data, _ = codec.Encode(withoutBody, maxFactSize)
	}
	return data
}

func tellsOnlyVariance(fact *tree.Def) bool {
	return fact.Body == nil && fact.SQL == nil && fact.Opaque == ""
}

// importFact returns the fact about an object of another package, or nil if it has none.
// To go on without a fact that is damaged could give wrong SQL, so that panics.
func importFact[T tree.Def | tree.Schema](p *Package, obj types.Object) *T {
	if p.Fact == nil || obj.Pkg() == nil || obj.Pkg() == p.Pkg {
		return nil
	}
	data := p.Fact(obj)
	if data == nil {
		return nil
	}
	if _, isSchema := obj.(*types.TypeName); isSchema {
		data, _ = catalogfile.SplitFact(data)
	}
	fact, err := codec.Decode[T](data)
	if err != nil {
		panic(fmt.Errorf("reading the fact about %s.%s: %w", obj.Pkg().Path(), obj.Name(), err))
	}
	return fact
}
