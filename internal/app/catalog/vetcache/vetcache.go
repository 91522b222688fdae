// Package vetcache makes go vet's cache see the schema.
//
// go vet reuses a package's findings until its Go source, the flags or the
// tool's -V=full line change. The schema is in none of the first two, so the
// tool puts a digest of it into that line.
package vetcache

import (
	"context"
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"io"
	"os"

	"github.com/linqvet/linqvet/internal/app/catalog"
	"github.com/linqvet/linqvet/internal/app/catalog/ddl"
	"github.com/linqvet/linqvet/internal/app/catalog/engine"
	"github.com/linqvet/linqvet/internal/base/dbschema"
	"github.com/linqvet/linqvet/internal/base/plan"
)

// Digest sums up what go vet, run in dir, could check against: the files of
// every //linq:ddl, and the schema of the database that the environment names.
// It is nil if there is neither.
func Digest(ctx context.Context, dir string) []byte {
	roots := modules(dir)
	var found search
	for _, root := range roots {
		found.module(root)
	}
	dsn := os.Getenv(catalog.DSNVariable)
	if len(roots) == 0 || len(found.patterns) == 0 && dsn == "" {
		return nil
	}
	hash := sha256.New()
	for _, p := range found.patterns {
		_, _ = fmt.Fprintln(hash, p, writeFiles(hash, p))
	}
	if dsn != "" {
		// The DSN itself stays out: a digest of a password can be guessed at.
		_, _ = fmt.Fprintln(hash, writeDatabase(ctx, hash, dsn, roots, found.namespaces))
	}
	return hash.Sum(nil)
}

func writeFiles(w io.Writer, p pattern) error {
	paths, err := ddl.Match(p.dir, p.text)
	if err != nil {
		return err
	}
	files, err := ddl.Read(paths, nil)
	for _, f := range files {
		_, _ = fmt.Fprintf(w, "%q %x\n", f.Path, sha256.Sum256(f.Data))
	}
	return err
}

func writeDatabase(ctx context.Context, w io.Writer, text string, roots, namespaces []string) error {
	dsn, err := engine.ParseDSN(text)
	if err != nil {
		return err
	}
	if dsn.Dialect == engine.SQLite {
		for _, root := range roots {
			_, _ = fmt.Fprintln(w, writeSQLite(ctx, w, dsn.Files(root)))
		}
		return nil
	}
	db, err := dsn.Connect(ctx, catalog.DefaultTimeout)
	if err != nil {
		return fmt.Errorf("%v: %w", dsn, err)
	}
	defer func() { _ = db.Close() }()
	var names []dbschema.Name
	for _, namespace := range namespaces {
		names = append(names, dbschema.Name{Namespace: namespace})
	}
	schema, err := db.Describe(ctx, names)
	if err != nil {
		return err
	}
	functions, err := db.Functions(ctx)
	if err != nil {
		return err
	}
	return json.NewEncoder(w).Encode([]any{schema, functions})
}

// writeSQLite writes the schema of a database, and the forms in which it holds values.
func writeSQLite(ctx context.Context, w io.Writer, files []engine.DatabaseFile) error {
	dumps, err := engine.Dump(ctx, files, catalog.DefaultTimeout)
	if err != nil {
		return err
	}
	_, _ = fmt.Fprintf(w, "%q\n", dumps)
	db, err := engine.Load(ctx, dumps, catalog.DefaultTimeout)
	if err != nil {
		return err
	}
	defer func() { _ = db.Close() }()
	schema, err := db.Describe(ctx, nil)
	if err != nil {
		return err
	}
	var tables []plan.Table
	for _, t := range schema.Tables {
		if t.Kind != dbschema.View { // it has the values of its tables, and may be slow
			tables = append(tables, plan.Table{Namespace: t.Namespace, Name: t.Name})
		}
	}
	probes := engine.Probes(schema, tables)
	err = engine.Sample(ctx, files, probes, catalog.DefaultTimeout)
	for _, probe := range probes {
		holds, _ := probe.Holds()
		_, _ = fmt.Fprintln(w, holds)
	}
	return err
}
