package engine

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/linqvet/linqvet/internal/base/dbschema"
	"github.com/linqvet/linqvet/internal/base/sqltoken"
)

// Each query takes the name of a database, and its rows start with the name of a table.
// Joins of information_schema are slow on MariaDB, so each view is read alone.
const (
	mysqlTables = `SELECT table_name, table_type, create_options, table_comment FROM information_schema.tables
		WHERE table_schema = ? ORDER BY CAST(table_name AS BINARY)`
	mysqlColumns = `SELECT table_name, column_name, column_type, is_nullable, column_default IS NULL, column_default, extra,
		character_set_name, collation_name, column_comment FROM information_schema.columns WHERE table_schema = ? ORDER BY ordinal_position`
	mysqlReadOnlyViews = `SELECT table_name FROM information_schema.views WHERE table_schema = ? AND is_updatable = 'NO'`
	mysqlTriggers      = `SELECT event_object_table FROM information_schema.triggers
		WHERE event_object_schema = ? AND event_manipulation = 'INSERT' AND action_timing = 'BEFORE'`
	mysqlIndexes = `SELECT table_name, index_name, column_name, non_unique, index_type, sub_part
		FROM information_schema.statistics WHERE table_schema = ? ORDER BY seq_in_index`
	mysqlForeignKeys = `SELECT table_name, ordinal_position, column_name, referenced_table_schema, referenced_table_name, referenced_column_name
		FROM information_schema.key_column_usage WHERE table_schema = ? AND referenced_table_name IS NOT NULL
		ORDER BY CAST(constraint_name AS BINARY), ordinal_position`
	mariaDBChecks = `SELECT table_name, check_clause FROM information_schema.check_constraints WHERE constraint_schema = ?`
)

const mysqlNamespaces = `SELECT schema_name FROM information_schema.schemata
	WHERE schema_name NOT IN ('information_schema', 'mysql', 'performance_schema', 'sys') ORDER BY 1`

const mysqlFunctions = `SELECT routine_name FROM information_schema.routines WHERE routine_schema = database() ORDER BY 1`

func (db *mySQL) Describe(ctx context.Context, names []dbschema.Name) (*dbschema.Database, error) {
	schema := &dbschema.Database{Dialect: MySQL, Engine: "MySQL", FoldsTables: db.foldsTables, FoldsColumns: true}
	schema.Version, _, _ = strings.Cut(db.version, "-")
	if db.isMariaDB() {
		schema.Engine = "MariaDB"
	}
	for _, namespace := range namespacesOf(names) {
		tables, err := db.tablesIn(ctx, namespace)
		if err != nil {
			return nil, err
		}
		// The case of these names never matters.
		if strings.EqualFold(namespace, "information_schema") {
			spellAsIn(names, tables)
		}
		schema.Tables = append(schema.Tables, tables...)
	}
	return schema, nil
}

// spellAsIn renames each table whose name is among names in another case.
func spellAsIn(names []dbschema.Name, tables []*dbschema.Table) {
	for _, t := range tables {
		for _, name := range names {
			if name.Namespace == t.Namespace && strings.EqualFold(name.Table, t.Name) {
				t.Name = name.Table
			}
		}
	}
}

func (db *mySQL) Functions(ctx context.Context) ([]string, error) {
	rows, err := db.rows(ctx, mysqlFunctions)
	return slices.Concat(rows...), err
}

func (db *mySQL) Namespaces(ctx context.Context) (namespaces []Namespace, err error) {
	rows, err := db.rows(ctx, mysqlNamespaces)
	for _, row := range rows {
		if row[0] != db.name { // its tables need no qualifier
			namespaces = append(namespaces, Namespace{Name: row[0]})
		}
	}
	return namespaces, err
}

func (db *mySQL) HasZero(ctx context.Context, t *dbschema.Table, c *dbschema.Column) (found bool, err error) {
	err = db.within(ctx, func(ctx context.Context) error {
		_, rows, err := db.query(ctx, zeroQuery(t, c, "`"))
		found = len(rows) > 0
		if _, isRefused := errors.AsType[*Refusal](mysqlRefusal(err)); isRefused {
			return nil
		}
		return err
	})
	return found, err
}

// rows is [mySQL.query] within the time limit.
func (db *mySQL) rows(ctx context.Context, query string, args ...any) (rows [][]string, err error) {
	err = db.within(ctx, func(ctx context.Context) (err error) {
		_, rows, err = db.query(ctx, query, args...)
		return err
	})
	return rows, err
}

// A mysqlDetail is a query about tables, and what each of its rows adds to its table.
type mysqlDetail struct {
	query string
	add   func(t *dbschema.Table, row []string)
}

func (db *mySQL) tablesIn(ctx context.Context, namespace string) ([]*dbschema.Table, error) {
	database := cmp.Or(namespace, db.name)
	rows, err := db.rows(ctx, mysqlTables, database)
	if err != nil {
		return nil, err
	}
	var tables []*dbschema.Table
	byName := map[string]*dbschema.Table{}
	for _, row := range rows {
		t := &dbschema.Table{Namespace: namespace, Name: row[0], Home: database, Kind: mysqlKind(row[1], row[2])}
		if t.Kind != dbschema.View { // for which the comment is the word VIEW
			t.Comment = row[3]
		}
		if row[1] == "SEQUENCE" {
			t.Belongs = "a sequence"
		}
		tables = append(tables, t)
		byName[t.Name] = t
	}
	details := []mysqlDetail{
		{mysqlColumns, db.addColumn},
		{mysqlIndexes, addMySQLIndex},
		{mysqlForeignKeys, db.addForeignKey},
		{mysqlTriggers, func(t *dbschema.Table, _ []string) { t.Triggered = true }},
		{mysqlReadOnlyViews, func(t *dbschema.Table, _ []string) { t.ReadOnly = true }},
	}
	if db.isMariaDB() {
		details = append(details, mysqlDetail{mariaDBChecks, noteJSONAlias})
	}
	for _, detail := range details {
		rows, err := db.rows(ctx, detail.query, database)
		if err != nil {
			return nil, err
		}
		for _, row := range rows {
			if t := byName[row[0]]; t != nil {
				detail.add(t, row)
			}
		}
	}
	for _, t := range tables {
		if err := db.restoreLabels(ctx, database, t); err != nil {
			return nil, err
		}
		putInOrder(t)
		if len(t.Columns) == 0 {
			t.Broken = "it refers to a table or a column that is gone, or that this user may not read"
		}
	}
	return tables, nil
}

func mysqlKind(tableType, options string) dbschema.Kind {
	switch {
	case strings.HasSuffix(tableType, "VIEW"):
		return dbschema.View
	case strings.Contains(options, "partitioned"):
		return dbschema.Partitioned
	}
	return dbschema.Plain
}

// addColumn reads a row of mysqlColumns.
func (db *mySQL) addColumn(t *dbschema.Table, row []string) {
	extra := strings.ToLower(row[6])
	c := &dbschema.Column{
		Name:      row[1],
		Type:      row[2],
		Labels:    mysqlLabels(row[2]),
		Nullable:  row[3] == "YES" && t.Kind.HasConstraints(),
		OnUpdate:  strings.Contains(extra, "on update"),
		Hidden:    strings.Contains(extra, "invisible"),
		Charset:   row[7],
		Collation: row[8],
		Comment:   row[9],
	}
	switch hasDefault := row[4] == "0"; {
	case strings.Contains(extra, "auto_increment"):
		c.Generation = dbschema.AutoIncrement
	case strings.Contains(extra, "stored generated"):
		c.Generation = dbschema.Stored
	case strings.Contains(extra, "virtual generated"):
		c.Generation = dbschema.Virtual
	case hasDefault && db.isMariaDB():
		c.Default = mariaDBDefault(row[5], db.name)
	case hasDefault:
		c.Default = mysqlDefault(c, row[5], extra)
	}
	t.Columns = append(t.Columns, c)
}

// mariaDBDefault takes SQL, in which the server has qualified each sequence with its database.
func mariaDBDefault(text, database string) string {
	if text == "NULL" {
		return ""
	}
	return strings.ReplaceAll(text, "("+sqltoken.Quote(database, "`")+".", "(")
}

// mysqlDefault returns as SQL a default of MySQL, which does not quote one that is a string.
func mysqlDefault(c *dbschema.Column, text, extra string) string {
	isExpression := strings.Contains(extra, "default_generated")
	isString := c.Charset != "" || text == "" || strings.Contains(c.Type, "date") || strings.HasPrefix(c.Type, "time")
	if isString && !isExpression {
		return sqltoken.Quote(strings.ReplaceAll(text, `\`, `\\`), "'")
	}
	return text
}

var (
	mysqlLabel    = regexp.MustCompile(`(?s)'((?:[^'\\]|''|\\.)*)'`)
	mysqlUnescape = strings.NewReplacer("''", "'", `\\`, `\`, `\0`, "\x00", `\n`, "\n", `\r`, "\r", `\Z`, "\x1a")
)

// mysqlLabels returns the labels in a type such as enum('a','b').
func mysqlLabels(columnType string) (labels []string) {
	if !strings.HasPrefix(columnType, "enum(") && !strings.HasPrefix(columnType, "set(") {
		return nil
	}
	for _, match := range mysqlLabel.FindAllStringSubmatch(columnType, -1) {
		labels = append(labels, mysqlUnescape.Replace(match[1]))
	}
	return labels
}

// restoreLabels mends the labels in which information_schema shows a character of four bytes, such as an
// emoji, as a question mark. Only MariaDB can tell the real ones, through a variable of the column's type.
func (db *mySQL) restoreLabels(ctx context.Context, database string, t *dbschema.Table) error {
	for _, c := range t.Columns {
		for i, label := range c.Labels {
			if !db.isMariaDB() || !strings.Contains(label, "?") {
				continue
			}
			number := uint64(i + 1)
			if strings.HasPrefix(c.Type, "set(") {
				number = 1 << i
			}
			column := sqltoken.Quote(database, "`") + "." + sqltoken.Quote(t.Name, "`") + "." + sqltoken.Quote(c.Name, "`")
			block := fmt.Sprintf("BEGIN NOT ATOMIC DECLARE v TYPE OF %s DEFAULT %d; SELECT v; END", column, number)
			err := db.within(ctx, func(ctx context.Context) error {
				return mysqlRefusal(db.conn.QueryRowContext(ctx, block).Scan(&c.Labels[i]))
			})
			// A table that this user may not read must not keep the others from being described.
			if _, refused := errors.AsType[*Refusal](err); err != nil && !refused {
				return err
			}
		}
	}
	return nil
}

// noteJSONAlias reads a row of mariaDBChecks. MariaDB's JSON is longtext with such a check.
func noteJSONAlias(t *dbschema.Table, row []string) {
	w := slices.Collect(sqltoken.All(row[1]))
	if len(w) != 4 || !w[0].Is("json_valid") {
		return
	}
	for _, c := range t.Columns {
		if c.Name == w[2].Value() && c.Type == "longtext" {
			c.Type = "json"
		}
	}
}

// addMySQLIndex reads a row of mysqlIndexes, which is one column of an index.
func addMySQLIndex(t *dbschema.Table, row []string) {
	name := row[1]
	column := row[2]
	i := slices.IndexFunc(t.Indexes, func(x *dbschema.Index) bool { return x.Name == name })
	if i < 0 {
		i = len(t.Indexes)
		t.Indexes = append(t.Indexes, &dbschema.Index{Name: name, Primary: name == "PRIMARY", Unique: row[3] == "0"})
	}
	x := t.Indexes[i]
	x.Columns = append(x.Columns, column)
	x.Expression = x.Expression || column == ""
	x.Prefix = x.Prefix || row[5] != ""
	if method := strings.ToLower(row[4]); method != "btree" {
		x.Method = method
	}
}

// addForeignKey reads a row of mysqlForeignKeys, which is one column of a key.
func (db *mySQL) addForeignKey(t *dbschema.Table, row []string) {
	if startsKey := row[1] == "1"; startsKey || len(t.ForeignKeys) == 0 {
		target := dbschema.Name{Table: row[4]}
		if row[3] != db.name {
			target.Namespace = row[3]
		}
		t.ForeignKeys = append(t.ForeignKeys, &dbschema.ForeignKey{Target: target})
	}
	key := t.ForeignKeys[len(t.ForeignKeys)-1]
	key.Columns = append(key.Columns, row[2])
	key.TargetColumns = append(key.TargetColumns, row[5])
}
