package catalog

import (
	"errors"
	"slices"
	"strings"

	"github.com/linqvet/linqvet/internal/app/catalog/ddl"
	"github.com/linqvet/linqvet/internal/app/catalog/engine"
	"github.com/linqvet/linqvet/internal/base/catalogfile"
	"github.com/linqvet/linqvet/internal/base/finding"
	"github.com/linqvet/linqvet/internal/base/plan"
	"github.com/linqvet/linqvet/translate/tree"
)

// findCatalogs sets the sections of t, and reports a catalog that cannot be read.
func (c *check) findCatalogs(t *target, p *plan.Package) {
	t.catalogs = map[string]*catalogfile.Section{}
	for _, dialect := range t.dialects {
		section, err := c.finder.Find(t.settings, dialect)
		if section != nil {
			t.catalogs[dialect] = section
		}
		if err == nil {
			continue
		}
		t.hasBadCatalog = true
		// The compiler says the same as soon as a query needs the catalog.
		fault := c.finder.Finding(t.settings, err)
		isSame := func(f finding.Finding) bool { return f.Pos == fault.Pos && f.Message == fault.Message }
		saysIt := func(f *plan.Function) bool { return slices.ContainsFunc(f.Findings, isSame) }
		if !t.foreign && !slices.ContainsFunc(p.Functions, saysIt) {
			c.report(t.at, finding.Catalog, fault.Message, "%s", fault.Message)
		}
	}
}

// recordedSources returns the catalog as a source for each dialect of t that is not among the answered ones.
func recordedSources(t *target, answered []string) (sources []*source) {
	for _, dialect := range t.dialects {
		if section := t.catalogs[dialect]; section != nil && !slices.Contains(answered, dialect) {
			sources = append(sources, &source{dialect: dialect, name: "the " + dialect + " catalog", schema: section.Database, plans: true})
		}
	}
	return sources
}

// checkDigests reports each section that was pulled when the files of //linq:ddl were not what they are now.
// It returns the dialects of those.
func (c *check) checkDigests(t *target) (outdated []string) {
	if t.foreign || len(t.ddl) == 0 || len(t.catalogs) == 0 {
		return nil
	}
	set, err := ddl.Find(t.dir, t.ddl, c.config.ReadFile)
	if fault, ok := errors.AsType[*ddl.PatternError](err); ok {
		c.report(originOfPattern(fault.Pattern), finding.DDL, err.Error(), "%v", err)
		return nil
	}
	digest := ddl.Digest(set.Files)
	for _, dialect := range t.dialects {
		if section := t.catalogs[dialect]; section != nil && section.Struct != "" && section.DDL != digest {
			outdated = append(outdated, dialect)
		}
	}
	if outdated == nil {
		return nil
	}
	advice := "run linqgen pull"
	if !slices.Equal(outdated, []string{engine.SQLite}) {
		advice = "apply them to a database, and run linqgen pull on that"
	}
	c.report(originOfPattern(t.ddl[0]), finding.Catalog, "digest",
		"the DDL files have changed since the catalog was pulled for %s; %s", strings.Join(outdated, " and "), advice)
	return outdated
}

func originOfPattern(d plan.DDL) tree.Origin { return tree.Origin{Pos: d.Pos, End: d.End} }

// reportNotPulled reports a table that a schema struct names and its catalog lacks.
func (c *check) reportNotPulled(declared plan.Table, dialect string) {
	c.report(originOfField(declared, declared.Field), finding.Catalog, missingSubject(declared, declared.Name),
		"the %s catalog has no table %q; run linqgen pull", dialect, nameOf(declared))
}
