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
)

// Digest sums up what go vet, run in dir, could check against: the files of
// every //linq:ddl, and the schema of the database that the environment names.
// It is nil if there is neither.
func Digest(ctx context.Context, dir string) []byte {
	roots := modules(dir)
	var patterns []pattern
	for _, root := range roots {
		patterns = append(patterns, patternsUnder(root)...)
	}
	dsn := os.Getenv(catalog.DSNVariable)
	if len(roots) == 0 || len(patterns) == 0 && dsn == "" {
		return nil
	}
	hash := sha256.New()
	for _, p := range patterns {
		_, _ = fmt.Fprintln(hash, p, writeFiles(hash, p))
	}
	if dsn != "" {
		// The DSN itself stays out: a digest of a password can be guessed at.
		_, _ = fmt.Fprintln(hash, writeDatabase(ctx, hash, dsn, roots))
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

func writeDatabase(ctx context.Context, w io.Writer, text string, roots []string) error {
	dsn, err := engine.ParseDSN(text)
	if err != nil {
		return err
	}
	if dsn.Dialect == engine.SQLite {
		for _, root := range roots {
			dumps, err := engine.Dump(ctx, dsn.Files(root), catalog.DefaultTimeout)
			_, _ = fmt.Fprintf(w, "%q %v\n", dumps, err)
		}
		return nil
	}
	db, err := dsn.Connect(ctx, catalog.DefaultTimeout)
	if err != nil {
		return fmt.Errorf("%v: %w", dsn, err)
	}
	defer func() { _ = db.Close() }()
	schema, err := db.Describe(ctx, nil)
	if err != nil {
		return err
	}
	functions, err := db.Functions(ctx)
	if err != nil {
		return err
	}
	return json.NewEncoder(w).Encode([]any{schema, functions})
}
