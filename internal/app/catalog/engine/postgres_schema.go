package engine

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"slices"
	"strings"

	"github.com/linqvet/linqvet/internal/base/dbschema"
)

// Each query gives rows of one column of JSON, whose keys are the fields of a Go struct.
const (
	// The column that holds a provider's locale has another name from PostgreSQL 17 on, and none before 15.
	postgresSettings = `
SELECT json_build_object('Version', split_part(current_setting('server_version'), ' ', 1), 'Charset', pg_encoding_to_char(encoding),
	'Collation', coalesce(to_jsonb(d) ->> 'datlocale', to_jsonb(d) ->> 'daticulocale', datcollate::text))
FROM pg_database d WHERE datname = current_database()`

	// postgresTypes has the domains and the enums, and the arrays of those.
	postgresTypes = `
SELECT json_build_object('ID', t.oid::int8, 'Base', t.typbasetype::int8, 'Element', coalesce(e.oid::int8, 0),
	'BaseSpelling', CASE WHEN t.typtype = 'd' THEN format_type(t.typbasetype, t.typtypmod) END,
	'NotNull', t.typnotnull, 'Default', pg_get_expr(t.typdefaultbin, 0),
	'Labels', (SELECT json_agg(enumlabel ORDER BY enumsortorder) FROM pg_enum WHERE enumtypid = t.oid))
FROM pg_type t LEFT JOIN pg_type e ON e.typarray = t.oid AND e.typtype IN ('d', 'e')
WHERE t.typtype IN ('d', 'e') OR e.oid IS NOT NULL`

	// postgresTables takes the namespaces, and the unqualified names. A table comes once for each way to name it.
	postgresTables = `
SELECT json_build_object('Namespace', wanted.namespace, 'Name', c.relname, 'RelKind', c.relkind,
	'Home', n.nspname, 'Comment', obj_description(c.oid, 'pg_class'),
	'Belongs', coalesce(
		(SELECT 'a partition of ' || inhparent::regclass FROM pg_inherits WHERE inhrelid = c.oid AND c.relispartition),
		(SELECT 'a part of the extension ' || x.extname FROM pg_depend p JOIN pg_extension x ON x.oid = p.refobjid
			WHERE p.classid = 'pg_class'::regclass AND p.objid = c.oid AND p.deptype = 'e')),
	'Triggered', EXISTS (SELECT FROM pg_trigger g WHERE g.tgrelid = c.oid AND g.tgtype & 7 = 7), -- row, before, insert
	'ReadOnly', CASE c.relkind WHEN 'm' THEN true WHEN 'v' THEN pg_relation_is_updatable(c.oid, true) = 0 ELSE false END,
	'Attributes', (
		SELECT json_agg(json_build_object('Name', a.attname, 'TypeID', a.atttypid::int8, 'Type', format_type(a.atttypid, a.atttypmod),
			'NotNull', a.attnotnull, 'Default', pg_get_expr(d.adbin, d.adrelid), 'Identity', a.attidentity, 'Generated', a.attgenerated,
			'Comment', col_description(c.oid, a.attnum), 'Collation', l.collname, 'Nondeterministic', NOT l.collisdeterministic) ORDER BY a.attnum)
		FROM pg_attribute a
		LEFT JOIN pg_attrdef d ON d.adrelid = a.attrelid AND d.adnum = a.attnum
		LEFT JOIN pg_collation l ON l.oid = a.attcollation
		WHERE a.attrelid = c.oid AND a.attnum > 0 AND NOT a.attisdropped),
	'Indexes', (
		SELECT json_agg(json_build_object('Name', i.relname, 'Method', nullif(m.amname, 'btree'),
			'Primary', x.indisprimary, 'Unique', x.indisunique, 'Deferrable', NOT x.indimmediate,
			'Partial', x.indpred IS NOT NULL, 'Expression', x.indexprs IS NOT NULL,
			'Columns', ARRAY(
				SELECT (SELECT attname FROM pg_attribute WHERE attrelid = c.oid AND attnum = x.indkey[k])
				FROM generate_series(0, x.indnkeyatts - 1) k ORDER BY k)))
		FROM pg_index x JOIN pg_class i ON i.oid = x.indexrelid JOIN pg_am m ON m.oid = i.relam
		WHERE x.indrelid = c.oid AND x.indisvalid),
	'ForeignKeys', (
		SELECT json_agg(json_build_object(
			'Target', json_build_object('Table', r.relname,
				'Namespace', (SELECT nspname FROM pg_namespace WHERE oid = r.relnamespace AND NOT pg_table_is_visible(r.oid))),
			'Columns', ARRAY(
				SELECT (SELECT attname FROM pg_attribute WHERE attrelid = c.oid AND attnum = f.conkey[k])
				FROM generate_subscripts(f.conkey, 1) k ORDER BY k),
			'TargetColumns', ARRAY(
				SELECT (SELECT attname FROM pg_attribute WHERE attrelid = r.oid AND attnum = f.confkey[k])
				FROM generate_subscripts(f.confkey, 1) k ORDER BY k)))
		FROM pg_constraint f JOIN pg_class r ON r.oid = f.confrelid
		WHERE f.conrelid = c.oid AND f.contype = 'f'
			-- A key to a partitioned table has a copy for each partition.
			AND NOT EXISTS (SELECT FROM pg_constraint p WHERE p.oid = f.conparentid AND p.conrelid = c.oid)))
FROM pg_class c
JOIN pg_namespace n ON n.oid = c.relnamespace
JOIN json_array_elements_text($1::json) wanted (namespace) ON CASE wanted.namespace
	WHEN '' THEN pg_table_is_visible(c.oid) AND (n.nspname <> 'pg_catalog' OR $2::jsonb ? c.relname::text)
	ELSE n.nspname::text = wanted.namespace END
WHERE c.relkind IN ('r', 'p', 'v', 'm', 'f')
ORDER BY wanted.namespace, c.relname`

	postgresNamespaces = `
SELECT json_build_object('Name', nspname, 'IsInDatabase', true,
	'IsReached', nspname = ANY(current_schemas(false)) OR (SELECT source <> 'client' FROM pg_settings WHERE name = 'search_path'))
FROM pg_namespace n
WHERE nspname !~ '^pg_' AND nspname <> 'information_schema' AND has_schema_privilege(oid, 'USAGE')
	AND EXISTS (SELECT FROM pg_class WHERE relnamespace = n.oid AND relkind IN ('r', 'p', 'v', 'm', 'f'))
ORDER BY nspname`

	postgresFunctions = `
SELECT to_json(concat(proname, ' ', proargtypes, ' ', prorettype)) FROM pg_proc
WHERE pronamespace <> 'pg_catalog'::regnamespace AND pg_function_is_visible(oid) ORDER BY proname, oid`
)

type postgresDefaults struct{ Version, Charset, Collation string }

// A postgresType is a domain, an enum, or an array of either.
type postgresType struct {
	ID           int64
	Base         int64 // of a domain
	BaseSpelling string
	NotNull      bool
	Default      string
	Element      int64 // of an array
	Labels       []string
}

type postgresTable struct {
	dbschema.Table
	RelKind    string
	Attributes []postgresAttribute
}

type postgresAttribute struct {
	dbschema.Column
	TypeID              int64
	NotNull             bool
	Identity, Generated string
}

var (
	postgresKinds = map[string]dbschema.Kind{
		"r": dbschema.Plain, "p": dbschema.Partitioned, "v": dbschema.View, "m": dbschema.MaterializedView, "f": dbschema.External,
	}
	postgresIdentities  = map[string]dbschema.Generation{"a": dbschema.IdentityAlways, "d": dbschema.Identity}
	postgresGenerations = map[string]dbschema.Generation{"s": dbschema.Stored, "v": dbschema.Virtual}
)

func (db *postgres) Describe(ctx context.Context, names []dbschema.Name) (*dbschema.Database, error) {
	unqualified := []string{}
	for _, name := range names {
		if name.Namespace == "" {
			unqualified = append(unqualified, name.Table)
		}
	}
	defaults, err := queryJSON[postgresDefaults](ctx, db, postgresSettings)
	if err != nil {
		return nil, err
	}
	if len(defaults) != 1 {
		return nil, errors.New("pg_database does not list it")
	}
	types, err := queryJSON[*postgresType](ctx, db, postgresTypes)
	if err != nil {
		return nil, err
	}
	tables, err := queryJSON[*postgresTable](ctx, db, postgresTables, namespacesOf(names), unqualified)
	if err != nil {
		return nil, err
	}
	describer := postgresDescriber{defaults: defaults[0], types: map[int64]*postgresType{}}
	for _, t := range types {
		describer.types[t.ID] = t
	}
	schema := &dbschema.Database{Dialect: Postgres, Engine: "PostgreSQL", Version: defaults[0].Version}
	for _, t := range tables {
		schema.Tables = append(schema.Tables, describer.table(t))
	}
	return schema, nil
}

func (db *postgres) Functions(ctx context.Context) ([]string, error) {
	return queryJSON[string](ctx, db, postgresFunctions)
}

func (db *postgres) Namespaces(ctx context.Context) ([]Namespace, error) {
	return queryJSON[Namespace](ctx, db, postgresNamespaces)
}

func (db *postgres) HasZero(ctx context.Context, t *dbschema.Table, c *dbschema.Column) (found bool, err error) {
	err = db.within(ctx, func(ctx context.Context) error {
		result := db.conn.ExecParams(ctx, zeroQuery(t, c, `"`), nil, nil, nil, nil).Read()
		found = len(result.Rows) > 0
		if isRefused := postgresCode(result.Err) != ""; isRefused {
			return db.conn.Exec(ctx, "ROLLBACK TO clean").Close()
		}
		return result.Err
	})
	return found, err
}

// queryJSON runs a query whose parameters and whose one column are JSON.
func queryJSON[Row any](ctx context.Context, db *postgres, query string, args ...[]string) ([]Row, error) {
	params := make([][]byte, len(args))
	for i, arg := range args {
		params[i], _ = json.Marshal(arg) // it cannot fail on strings
	}
	var rows []Row
	err := db.within(ctx, func(ctx context.Context) error {
		result := db.conn.ExecParams(ctx, query, params, nil, nil, nil).Read()
		rows = make([]Row, len(result.Rows))
		for i, row := range result.Rows {
			if err := json.Unmarshal(row[0], &rows[i]); err != nil {
				return err
			}
		}
		return result.Err
	})
	return rows, err
}

// A postgresDescriber completes tables with what their types and their database imply.
type postgresDescriber struct {
	defaults postgresDefaults
	types    map[int64]*postgresType
}

func (d postgresDescriber) table(row *postgresTable) *dbschema.Table {
	t := row.Table
	t.Kind = postgresKinds[row.RelKind]
	for _, attribute := range row.Attributes {
		t.Columns = append(t.Columns, d.column(attribute, t.Kind))
	}
	putInOrder(&t)
	return &t
}

func (d postgresDescriber) column(a postgresAttribute, kind dbschema.Kind) *dbschema.Column {
	c := a.Column
	notNull := a.NotNull
	for domain := d.types[a.TypeID]; domain != nil && domain.Base != 0; domain = d.types[domain.Base] {
		notNull = notNull || domain.NotNull
		c.Default = cmp.Or(c.Default, domain.Default)
	}
	c.Nullable = kind.HasConstraints() && !notNull
	c.Generation = cmp.Or(postgresIdentities[a.Identity], postgresGenerations[a.Generated])
	if c.Generation != "" || isPostgresNull(c.Default) {
		c.Default = ""
	}
	c.Base, c.Labels = d.resolve(a.TypeID, c.Type)
	if c.Base == c.Type {
		c.Base = ""
	}
	if c.Collation != "" {
		c.Charset = d.defaults.Charset
	}
	if c.Collation == "default" {
		c.Collation = d.defaults.Collation
	}
	return &c
}

func isPostgresNull(expression string) bool {
	return expression == "NULL" || strings.HasPrefix(expression, "NULL::")
}

// resolve returns the spelling of a type without its domains, and the labels of the enum that it comes down to.
func (d postgresDescriber) resolve(id int64, spelling string) (base string, labels []string) {
	switch t := d.types[id]; {
	case t == nil:
		return spelling, nil
	case t.Base != 0:
		return d.resolve(t.Base, t.BaseSpelling)
	case t.Element != 0:
		base, labels = d.resolve(t.Element, strings.TrimSuffix(spelling, "[]"))
		return base + "[]", labels
	default:
		return spelling, slices.Clone(t.Labels)
	}
}
