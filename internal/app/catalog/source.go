package catalog

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/linqvet/linqvet/internal/app/catalog/ddl"
	"github.com/linqvet/linqvet/internal/app/catalog/engine"
	"github.com/linqvet/linqvet/internal/base/dbschema"
	"github.com/linqvet/linqvet/internal/base/finding"
	"github.com/linqvet/linqvet/translate/tree"
)

// A source is a schema that answers for one dialect: a real one, or a catalog.
type source struct {
	engine.Database // nil for a catalog
	dialect         string
	name            string // as messages call it
	plans           bool   // it is the one to ask for plans
	isLive          bool
	files           []engine.DatabaseFile // of a live SQLite database

	// These are about the target that is being checked.
	schema *dbschema.Database
	probes map[*dbschema.Column]*engine.Probe // on SQLite
}

func (s *source) isCatalog() bool { return s.Database == nil }

// sources opens the real sources of t, and reports those that do not open.
func (c *check) sources(t *target) []*source {
	var sources []*source
	live, liveErr := c.liveSource(t)
	if liveErr != nil {
		c.reportUnreadable(t, t.at, liveErr)
	}
	switch hasDDL := len(t.ddl) > 0; {
	case hasDDL && slices.Contains(t.dialects, engine.SQLite):
		s, err := c.ddlSource(t)
		if fault, failed := errors.AsType[*ddl.PatternError](err); failed {
			c.reportUnreadable(t, originOfPattern(fault.Pattern), fault.Err)
			break
		}
		s.plans = live == nil || live.dialect != engine.SQLite
		sources = append(sources, s)
	case hasDDL && live == nil && liveErr == nil && len(t.catalogs) == 0 && !t.hasBadCatalog:
		c.reportUnreadable(t, originOfPattern(t.ddl[0]), fmt.Errorf(
			"DDL is loaded only for sqlite; to check this schema, apply it to a %s database and set %s to that database's DSN, or run linqgen pull on it",
			strings.Join(t.dialects, " or "), DSNVariable))
	}
	if live != nil {
		sources = append(sources, live)
	}
	return sources
}

// reportUnreadable reports a source that does not open. For a schema of
// another package that is left to the check of its own package.
func (c *check) reportUnreadable(t *target, at tree.Origin, err error) {
	if errors.Is(err, engine.ErrNoCgo) {
		if t.catalogs[engine.SQLite] != nil || slices.ContainsFunc(c.found, NeedsCgo) {
			return
		}
		err = engine.ErrNoCgo
	}
	if !t.foreign {
		c.report(at, finding.DDL, err.Error(), "%v", err)
	}
}

// planSource returns the source whose plans count for a dialect, or nil.
func (c *check) planSource(t *target, dialect string) (*source, error) {
	only := *t
	only.dialects = []string{dialect}
	if live, err := c.liveSource(&only); live != nil || err != nil {
		return live, err
	}
	if dialect != engine.SQLite || len(t.ddl) == 0 || !slices.Contains(t.dialects, dialect) {
		return nil, nil
	}
	return c.ddlSource(t)
}

// ddlSource loads the DDL of t. Its error is a *ddl.PatternError.
func (c *check) ddlSource(t *target) (*source, error) {
	set, err := ddl.Find(t.dir, t.ddl, c.config.ReadFile)
	if err != nil {
		return nil, err
	}
	db, err := c.loadFiles(set.Files)
	if err != nil {
		return nil, set.Blame(err)
	}
	name := "the DDL"
	if len(t.ddl) == 1 {
		name = t.ddl[0].Pattern
	}
	return &source{Database: db, dialect: engine.SQLite, name: name}, nil
}

func (c *check) loadFiles(files []ddl.File) (engine.Database, error) {
	db, release, err := c.loaded.get(c.ctx, files, c.config.Timeout)
	c.releases = append(c.releases, release)
	return db, err
}

// liveSource returns the live database, if there is one for a dialect of t.
func (c *check) liveSource(t *target) (*source, error) {
	if c.config.DSN == "" {
		return nil, nil
	}
	dsn, err := engine.ParseDSN(c.config.DSN)
	if err != nil || !slices.Contains(t.dialects, dsn.Dialect) {
		return nil, err
	}
	if c.live == nil && c.liveErr == nil {
		if db, err := c.connect(dsn, t.dir); err != nil {
			c.liveErr = fmt.Errorf("cannot read %v: %w", dsn, err)
		} else {
			c.live = &source{Database: db, dialect: dsn.Dialect, name: dsn.String(), plans: true, isLive: true, files: dsn.Files(t.dir)}
		}
	}
	return c.live, c.liveErr
}

func (c *check) connect(dsn engine.DSN, dir string) (engine.Database, error) {
	if dsn.Dialect != engine.SQLite {
		db, release, err := c.server.connect(c.ctx, dsn, c.config.Timeout)
		c.releases = append(c.releases, release)
		return db, err
	}
	files, err := engine.Dump(c.ctx, dsn.Files(dir), c.config.Timeout)
	if err != nil {
		return nil, err
	}
	return c.loadFiles(files)
}
