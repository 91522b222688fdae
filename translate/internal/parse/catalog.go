package parse

import (
	"github.com/linqvet/linqvet/internal/base/dbschema"
	"github.com/linqvet/linqvet/internal/base/finding"
	"github.com/linqvet/linqvet/translate/tree"
)

// Catalog returns the real tables of a schema struct of any package, or nil if
// none were pulled for the dialect. The result is shared, and must not be changed.
//
// To go on without a catalog that is damaged could give wrong SQL, so that
// panics with a [finding.Abort].
func (p *Package) Catalog(schema *tree.Schema, dialect string) *dbschema.Database {
	section, err := p.catalogs.Find(schema, dialect)
	if err != nil {
		panic(finding.Abort{Finding: p.catalogs.Finding(schema, err)})
	}
	if section == nil {
		return nil
	}
	return section.Database
}
