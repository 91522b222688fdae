//go:build cgo

package engine

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strings"

	"github.com/mattn/go-sqlite3"

	"github.com/linqvet/linqvet/internal/base/dbschema"
	"github.com/linqvet/linqvet/internal/base/sqltoken"
)

func (db *sqlite) Describe(ctx context.Context, names []dbschema.Name) (*dbschema.Database, error) {
	schema := &dbschema.Database{Dialect: SQLite, Engine: "SQLite", FoldsTables: true, FoldsColumns: true}
	schema.Version, _, _ = sqlite3.Version()
	schema.Tables = slices.Clone(db.tables)
	// A table of the main database may have its qualifier, and one of an attached database may lack it.
	for _, name := range names {
		if schema.Table(name.Namespace, name.Table) != nil {
			continue
		}
		i := slices.IndexFunc(db.tables, func(t *dbschema.Table) bool {
			isReached := name.Namespace == "" || t.Namespace == "" && strings.EqualFold(name.Namespace, mainDatabase)
			return isReached && strings.EqualFold(t.Name, name.Table)
		})
		if i >= 0 {
			alias := *db.tables[i]
			alias.Namespace = name.Namespace
			schema.Tables = append(schema.Tables, &alias)
			continue
		}
		if !strings.HasPrefix(strings.ToLower(name.Table), "sqlite_") {
			continue
		}
		// SQLite's own tables declare no constraints, so they are described as views are.
		own := &dbschema.Table{Namespace: name.Namespace, Name: name.Table, Kind: dbschema.View}
		err := db.within(ctx, func() error { return db.readColumns(own) })
		if _, refused := errors.AsType[*Refusal](err); err != nil && !refused {
			return nil, err
		}
		if len(own.Columns) > 0 {
			schema.Tables = append(schema.Tables, own)
		}
	}
	return schema, nil
}

// readTables describes the tables of the main database, and then those of the attached ones.
func (l *loader) readTables() ([]*dbschema.Table, error) {
	databases, err := l.pragma("database_list")
	if err != nil {
		return nil, err
	}
	var all []*dbschema.Table
	for _, row := range databases {
		if row[1] == "temp" {
			continue
		}
		tables, err := l.tablesIn(row[1])
		if err != nil {
			return nil, err
		}
		all = append(all, tables...)
	}
	return all, nil
}

func (l *loader) tablesIn(database string) ([]*dbschema.Table, error) {
	prefix := sqltoken.Quote(database, `"`) + "."
	objects, err := l.query("SELECT type, tbl_name, sql FROM " + prefix + "sqlite_schema WHERE tbl_name NOT GLOB 'sqlite_*' ORDER BY tbl_name")
	if err != nil {
		return nil, err
	}
	hasTrigger := map[string]bool{}
	hasCollations := false
	for _, row := range objects {
		if row[0] == "trigger" {
			hasTrigger[strings.ToLower(row[1])] = true
		}
		hasCollations = hasCollations || strings.Contains(strings.ToUpper(row[2]), "COLLATE")
	}
	var tables []*dbschema.Table
	for _, row := range objects {
		t := &dbschema.Table{Name: row[1], Home: database}
		if database != mainDatabase {
			t.Namespace = database
		}
		switch {
		case row[0] == "view":
			t.Kind = dbschema.View
			t.ReadOnly = !hasTrigger[strings.ToLower(t.Name)]
		case row[0] != "table":
			continue
		case l.virtual[strings.ToLower(t.Name)]:
			t.Kind = dbschema.External
		}
		err := l.withStubs(func() error { return l.readTable(t, row[2], hasCollations) })
		if refusal, ok := errors.AsType[*Refusal](err); ok {
			t.Broken = refusal.Reason
		} else if err != nil {
			return nil, err
		}
		tables = append(tables, t)
	}
	completeForeignKeys(tables)
	markShadows(tables)
	return tables, nil
}

// readTable fills in t, which the statement create has made. It may be called again after a refusal.
func (l *loader) readTable(t *dbschema.Table, create string, hasCollations bool) error {
	if err := l.readColumns(t); err != nil {
		return err
	}
	if hasCollations {
		if err := l.readCollations(t); err != nil {
			return err
		}
	}
	if t.Kind == dbschema.View {
		return nil
	}
	if err := errors.Join(l.readIndexes(t), l.readForeignKeys(t)); err != nil {
		return err
	}
	readComments(t, create)
	options := tableOptions(create)
	t.Strict = slices.Contains(options, "STRICT")
	hidesRowid := slices.ContainsFunc(t.Columns, func(c *dbschema.Column) bool { return strings.EqualFold(c.Name, "rowid") })
	if !slices.Contains(options, "ROWID") && !hidesRowid {
		t.Columns = append(t.Columns, &dbschema.Column{Name: "rowid", Type: "INTEGER", Generation: dbschema.AutoIncrement, Hidden: true})
	}
	putInOrder(t)
	return nil
}

// tableOptions returns, in upper case, the words after the columns in a CREATE TABLE.
func tableOptions(create string) (options []string) {
	for t := range sqltoken.All(create) {
		if t.Is(")") {
			options = options[:0]
		} else if t.Kind == sqltoken.Word {
			options = append(options, strings.ToUpper(t.Text))
		}
	}
	return options
}

// pragmaOn runs a pragma on a table, or on one of its indexes.
func (l *loader) pragmaOn(t *dbschema.Table, pragma, object string) ([][]string, error) {
	return l.pragma(sqltoken.Quote(cmp.Or(t.Namespace, mainDatabase), `"`) + "." + pragma + "(" + sqltoken.Quote(object, `"`) + ")")
}

// sqliteGenerations is indexed by the column "hidden" of table_xinfo.
var sqliteGenerations = map[string]dbschema.Generation{"2": dbschema.Virtual, "3": dbschema.Stored}

// readColumns sets the columns of t and, as its only index so far, its primary key.
func (l *loader) readColumns(t *dbschema.Table) error {
	rows, err := l.pragmaOn(t, "table_xinfo", t.Name)
	t.Columns = nil
	t.Indexes = nil
	for _, row := range rows {
		// For history's sake SQLite lets NULL into a key, but no program means it to.
		notNull := row[3] != "0" || row[5] != "0"
		c := &dbschema.Column{Name: row[1], Type: row[2], Nullable: t.Kind.HasConstraints() && !notNull, Generation: sqliteGenerations[row[6]]}
		if !strings.EqualFold(row[4], "NULL") {
			c.Default = strings.ReplaceAll(row[4], "\r\n", "\n")
		}
		if mayHoldText(c) {
			c.Charset = "UTF-8"
			c.Collation = "BINARY"
		}
		if row[5] == "1" {
			t.Indexes = []*dbschema.Index{{Columns: []string{c.Name}, Primary: true, Unique: true}}
		}
		t.Columns = append(t.Columns, c)
	}
	return err
}

func mayHoldText(c *dbschema.Column) bool {
	return affinity(c.Type) != "INT" && affinity(c.Type) != "REAL" && !strings.EqualFold(c.Type, "BLOB")
}

// readCollations reads the program of a query, since no pragma gives a column's collation.
// Each call of nullif follows an instruction that names the collation of its argument.
func (l *loader) readCollations(t *dbschema.Table) error {
	calls := make([]string, len(t.Columns))
	for i, c := range t.Columns {
		calls[i] = "nullif(" + sqltoken.Quote(c.Name, `"`) + ", 0)"
	}
	program, err := l.query("EXPLAIN SELECT " + strings.Join(calls, ", ") + " FROM " + sqliteName(t))
	if err != nil {
		return err
	}
	var collations []string
	for i := 1; i < len(program); i++ {
		if program[i-1][1] == "CollSeq" && strings.HasPrefix(program[i][5], "nullif(") {
			collations = append(collations, strings.ToUpper(strings.TrimSuffix(program[i-1][5], "-8"))) // for UTF-8
		}
	}
	// A view's own calls come first.
	for i, collation := range collations[max(len(collations)-len(t.Columns), 0):] {
		if collation != "BINARY" {
			t.Columns[i].Collation = collation
		}
	}
	return nil
}

func sqliteName(t *dbschema.Table) string {
	if t.Namespace == "" {
		return sqltoken.Quote(t.Name, `"`)
	}
	return sqltoken.Quote(t.Namespace, `"`) + "." + sqltoken.Quote(t.Name, `"`)
}

func (l *loader) readIndexes(t *dbschema.Table) error {
	rows, err := l.pragmaOn(t, "index_list", t.Name)
	if err != nil {
		return err
	}
	isPrimary := func(row []string) bool { return row[3] == "pk" }
	if slices.ContainsFunc(rows, isPrimary) {
		t.Indexes = nil
	} else if len(t.Indexes) > 0 { // a key that has no index of its own is the rowid, which SQLite fills in
		isKey := func(c *dbschema.Column) bool { return c.Name == t.Indexes[0].Columns[0] }
		t.Columns[slices.IndexFunc(t.Columns, isKey)].Generation = dbschema.AutoIncrement
	}
	for _, row := range rows {
		x := &dbschema.Index{Name: row[1], Unique: row[2] == "1", Primary: isPrimary(row), Partial: row[4] == "1"}
		columns, err := l.pragmaOn(t, "index_info", x.Name)
		if err != nil {
			return err
		}
		for _, column := range columns {
			x.Columns = append(x.Columns, column[2])
			x.Expression = x.Expression || column[1] == "-2"
		}
		t.Indexes = append(t.Indexes, x)
	}
	return nil
}

func (l *loader) readForeignKeys(t *dbschema.Table) error {
	rows, err := l.pragmaOn(t, "foreign_key_list", t.Name)
	t.ForeignKeys = nil
	for _, row := range rows {
		if startsKey := row[1] == "0"; startsKey {
			t.ForeignKeys = append(t.ForeignKeys, &dbschema.ForeignKey{Target: dbschema.Name{Namespace: t.Namespace, Table: row[2]}})
		}
		key := t.ForeignKeys[len(t.ForeignKeys)-1]
		key.Columns = append(key.Columns, row[3])
		if row[4] != "" {
			key.TargetColumns = append(key.TargetColumns, row[4])
		}
	}
	return err
}

// completeForeignKeys gives the primary key of its target to each foreign key that names no columns there.
func completeForeignKeys(tables []*dbschema.Table) {
	schema := &dbschema.Database{Tables: tables, FoldsTables: true}
	for _, t := range tables {
		for _, key := range t.ForeignKeys {
			if key.TargetColumns != nil {
				continue
			}
			if target := schema.Table(key.Target.Namespace, key.Target.Table); target != nil && len(target.Indexes) > 0 && target.Indexes[0].Primary {
				key.TargetColumns = target.Indexes[0].Columns
			}
		}
	}
}
