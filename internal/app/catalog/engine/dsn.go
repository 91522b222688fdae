package engine

import (
	"cmp"
	"context"
	"errors"
	"net/url"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/linqvet/linqvet/internal/base/gomod"
)

// A DSN names a live database. It never prints its password.
type DSN struct {
	Dialect string

	text  string         // for a server's driver
	files []DatabaseFile // of a SQLite database, the main one first
}

// A DatabaseFile is a file of a SQLite database.
type DatabaseFile struct {
	Namespace string // the name that it is attached under, or "" for the main one
	Path      string
}

// String describes the database, without any part of the DSN.
func (d DSN) String() string { return "the live " + d.Dialect + " database" }

// Files returns the SQLite files that d names for code in dir. A relative path
// starts at the module's root, since go vet runs its tool in each package's folder.
func (d DSN) Files(dir string) []DatabaseFile {
	files := slices.Clone(d.files)
	for i, f := range files {
		if !filepath.IsAbs(f.Path) {
			files[i].Path = filepath.Join(cmp.Or(gomod.FindRoot(dir, os.ReadFile), dir), f.Path)
		}
	}
	return files
}

// PreferringFilesIn returns d, with each relative path taken from dir if there is such a file.
func (d DSN) PreferringFilesIn(dir string) DSN {
	d.files = slices.Clone(d.files)
	for i, f := range d.files {
		if _, err := os.Stat(filepath.Join(dir, f.Path)); err == nil && !filepath.IsAbs(f.Path) {
			d.files[i].Path = filepath.Join(dir, f.Path)
		}
	}
	return d
}

// errBadDSN quotes nothing: where a DSN does not parse, any part may be the password.
var errBadDSN = errors.New("the DSN is not valid; write postgres://user:password@host/db, mysql://user:password@host/db or sqlite:path, with a password's punctuation percent-encoded")

// ParseDSN tells which engine a DSN is for.
func ParseDSN(text string) (DSN, error) {
	text = strings.TrimSpace(text)
	scheme, rest, hasScheme := strings.Cut(text, ":")
	scheme = strings.ToLower(scheme)
	isURL := strings.HasPrefix(rest, "//")
	matches := func(pattern string) bool { return regexp.MustCompile(pattern).MatchString(text) }
	switch {
	case isURL && (scheme == "postgres" || scheme == "postgresql"):
		return DSN{Dialect: Postgres, text: scheme + ":" + rest}, checkURL(text)
	case isURL && (scheme == "mysql" || scheme == "mariadb"):
		return DSN{Dialect: MySQL, text: "mysql:" + rest}, nil
	case hasScheme && (scheme == "sqlite" || scheme == "sqlite3" || scheme == "file"):
		return sqliteDSN(scheme, rest)
	case isURL:
		return DSN{}, errBadDSN
	case matches(`(^|\s)(host|hostaddr|dbname|user|service)\s*=`):
		return DSN{Dialect: Postgres, text: text}, nil
	case matches(`(^|@)(tcp|unix)\(.*\)/|@/`):
		return DSN{Dialect: MySQL, text: text}, nil
	case text != "" && !strings.ContainsAny(text[len(filepath.VolumeName(text)):], ":@="):
		return DSN{Dialect: SQLite, files: []DatabaseFile{{Path: text}}}, nil
	}
	return DSN{}, errBadDSN
}

// sqliteDSN reads what follows the scheme. Of the settings it takes only each attach=NAME:PATH.
func sqliteDSN(scheme, rest string) (DSN, error) {
	path, query, _ := strings.Cut(strings.TrimPrefix(rest, "//"), "?")
	if unescaped, err := url.PathUnescape(path); err == nil && scheme == "file" {
		path = unescaped
	}
	dsn := DSN{Dialect: SQLite, files: []DatabaseFile{{Path: filepath.FromSlash(path)}}}
	settings, _ := url.ParseQuery(query) // the others are a driver's, and may be spelt in any way
	for _, attach := range settings["attach"] {
		namespace, path, _ := strings.Cut(attach, ":")
		if namespace == "" || path == "" {
			return DSN{}, errors.New("the DSN is not valid; write an attached database as attach=NAME:PATH")
		}
		dsn.files = append(dsn.files, DatabaseFile{Namespace: namespace, Path: filepath.FromSlash(path)})
	}
	return dsn, nil
}

// checkURL refuses a URL whose password has a bare / ? or #. Parts of it would
// pass for the host or the database, which errors do name.
func checkURL(text string) error {
	_, rest, _ := strings.Cut(text, "://")
	end := strings.IndexAny(rest, "/?#")
	if end < 0 {
		end = len(rest)
	}
	authority := rest[:end]
	tail := rest[end:]
	path, query, _ := strings.Cut(tail, "?")
	firstKey, _, _ := strings.Cut(query, "=")
	if strings.Count(authority, "@") > 1 || strings.Contains(path+firstKey, "@") {
		return errBadDSN
	}
	return nil
}

// Connect opens a read-only session on a server. The time limit holds for
// the connection and for each request after it.
func (d DSN) Connect(ctx context.Context, limit time.Duration) (Server, error) {
	if d.Dialect == MySQL {
		return connectMySQL(ctx, d.text, limit)
	}
	return connectPostgres(ctx, d.text, limit)
}

// A guard bounds the requests to a server, and keeps the password out of their errors.
type guard struct {
	limit    time.Duration
	password string
}

func (g guard) within(ctx context.Context, request func(context.Context) error) error {
	limited, cancel := context.WithTimeout(ctx, g.limit)
	defer cancel()
	err := request(limited)
	var refusal *Refusal
	switch {
	case err == nil:
		return nil
	case ctx.Err() != nil:
		return ctx.Err()
	case limited.Err() != nil:
		return timeLimitError(g.limit)
	case errors.As(err, &refusal):
		return refusal
	}
	message := err.Error()
	if g.password != "" {
		message = strings.ReplaceAll(message, g.password, "xxxxx")
	}
	return errors.New(strings.Join(strings.Fields(message), " "))
}
