package scaffold

import (
	"regexp"
	"slices"
	"strings"

	"github.com/linqvet/linqvet/internal/base/dbschema"
)

// migrationTables are those in which the tools for migrations keep their own records.
var migrationTables = strings.Fields(`__diesel_schema_migrations __drizzle_migrations __efmigrationshistory _prisma_migrations
	_sqlx_migrations alembic_version ar_internal_metadata atlas_schema_revisions bun_migration_locks bun_migrations
	databasechangelog databasechangeloglock django_migrations doctrine_migration_versions flyway_schema_history goose_db_version
	gorp_migrations knex_migrations knex_migrations_lock schema_migration schema_migrations schema_version sequelizemeta`)

// A filter is the flag -tables. Its zero value takes every table.
type filter struct{ pattern *regexp.Regexp }

func (f filter) takes(t *dbschema.Table) bool {
	return f.pattern == nil || f.pattern.MatchString(t.Name) || f.pattern.MatchString(t.FullName().String())
}

// spellsOut reports whether the pattern has a name in it. That asks for what would otherwise be passed over.
func (f filter) spellsOut(name string) bool {
	return f.pattern != nil && strings.Contains(f.pattern.String(), regexp.QuoteMeta(name))
}

// whyNotTable returns why t gets no field, or "".
func (f filter) whyNotTable(t *dbschema.Table) string {
	const override = "; name it in -tables to have it"
	switch {
	case t.Broken != "":
		return "it cannot be read: " + t.Broken
	case whyNoTag(t.Name) != "":
		return whyNoTag(t.Name)
	case strings.Contains(t.Namespace, ","):
		return "a db tag cannot spell the name of its schema"
	case f.spellsOut(t.Name):
		return ""
	case t.Belongs != "":
		return "it is " + t.Belongs + override
	case slices.Contains(migrationTables, strings.ToLower(t.Name)):
		return "it belongs to a migration tool" + override
	}
	return ""
}

// whyNoTag returns why a db tag cannot hold a name, or "".
func whyNoTag(name string) string {
	if strings.Contains(name, ",") || name == "-" || name == "" {
		return "a db tag cannot spell its name"
	}
	return ""
}
