package parse

import (
	"fmt"
	"go/types"
	"strings"

	"github.com/linqvet/linqvet/internal/base/catalogfile"
	"github.com/linqvet/linqvet/internal/base/directive"
	"github.com/linqvet/linqvet/translate/internal/codec"
	"github.com/linqvet/linqvet/translate/tree"
)

// maxFactSize caps the bytes of one helper's tree, with all that it calls.
const maxFactSize = 256 << 10

// Facts returns what other packages need to know of this one: the trees of
// its exported helpers, and the directives and catalogs of its schema structs.
func (p *Package) Facts() map[types.Object][]byte {
	facts := map[types.Object][]byte{}
	if path := p.Pkg.Path(); path == tree.LinqPath || strings.HasPrefix(path, tree.LinqPath+"/") {
		return facts
	}
	for f, decl := range p.funcs {
		if !f.Exported() {
			continue
		}
		def := p.Def(decl)
		isUseful := def.Body != nil || def.SQL != nil
		if def.Broken || !isUseful {
			continue
		}
		data, ok := codec.Encode(def, maxFactSize)
		if !ok {
			withoutBody := &tree.Def{SQL: def.SQL, Opaque: "it is too large to inline across packages"}
			data, _ = codec.Encode(withoutBody, maxFactSize)
		}
		facts[f] = data
	}
	for name, doc := range p.typeDocs {
		if !name.IsAlias() && p.converts(name) {
			facts[name] = convertsFact
		}
		if !IsSchema(name.Type()) {
			continue
		}
		if catalog := p.catalogs.Export(name); catalog != "" || len(directive.In(doc)) > 0 {
			settings, _ := codec.Encode(directive.Settings(doc), maxFactSize)
			facts[name] = catalogfile.JoinFact(settings, catalog)
		}
	}
	return facts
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
