package ddl

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// maxEntries bounds the folder entries that one pattern may look at.
const maxEntries = 100_000

// Match returns the files that a pattern of //linq:ddl names, in version
// order and without the down migrations. The pattern is relative to dir, and
// a folder stands for the .sql files in it.
func Match(dir, pattern string) ([]string, error) {
	m := matcher{room: maxEntries}
	found, err := m.glob(dir, filepath.FromSlash(pattern))
	if err != nil {
		return nil, err
	}
	var paths []string
	for _, path := range found {
		if info, err := os.Stat(path); err != nil || !info.IsDir() {
			paths = append(paths, path)
			continue
		}
		inside, err := m.entries(path, "*")
		if err != nil {
			return nil, err
		}
		paths = append(paths, slices.DeleteFunc(inside, notSQL)...)
	}
	if len(paths) == 0 {
		return nil, errors.New("matches no file; it is relative to this Go file")
	}
	// migrations/* also matches a README, or the Go file that embeds the rest.
	if sql := slices.DeleteFunc(slices.Clone(paths), notSQL); len(sql) > 0 {
		paths = sql
	}
	paths = slices.DeleteFunc(paths, isDown)
	if len(paths) == 0 {
		return nil, errors.New("matches only down migrations")
	}
	slices.SortFunc(paths, compareVersions)
	return paths, nil
}

func notSQL(path string) bool { return !strings.EqualFold(filepath.Ext(path), ".sql") }

// A matcher differs from filepath.Glob in that its work is bounded, and that
// the folder it starts from is never taken for a pattern.
type matcher struct{ room int }

func (m *matcher) glob(dir, pattern string) ([]string, error) {
	const separator = string(filepath.Separator)
	if filepath.IsAbs(pattern) {
		volume := filepath.VolumeName(pattern)
		dir = volume + separator
		pattern = pattern[len(volume):]
	}
	paths := []string{dir}
	for segment := range strings.SplitSeq(pattern, separator) {
		if _, err := filepath.Match(segment, ""); err != nil {
			return nil, errors.New("is not a valid pattern")
		}
		var next []string
		for _, path := range paths {
			found, err := m.entries(path, segment)
			if err != nil {
				return nil, err
			}
			next = append(next, found...)
		}
		paths = next
	}
	return paths, nil
}

// entries returns what one segment of a pattern matches in dir. As in a shell,
// wildcards pass over hidden files, such as the locks that editors leave.
func (m *matcher) entries(dir, segment string) ([]string, error) {
	if !strings.ContainsAny(segment, `*?[\`) {
		path := filepath.Join(dir, segment)
		if _, err := os.Lstat(path); err != nil {
			return nil, m.spend(1)
		}
		return []string{path}, m.spend(1)
	}
	entries, err := os.ReadDir(dir)
	if errors.Is(err, os.ErrPermission) {
		return nil, fmt.Errorf("cannot be matched: %w", err)
	}
	var paths []string
	for _, entry := range entries {
		hidden := strings.HasPrefix(entry.Name(), ".") && !strings.HasPrefix(segment, ".")
		if ok, _ := filepath.Match(segment, entry.Name()); ok && !hidden {
			paths = append(paths, filepath.Join(dir, entry.Name()))
		}
	}
	return paths, m.spend(len(entries))
}

func (m *matcher) spend(entries int) error {
	m.room -= entries
	if m.room < 0 {
		return fmt.Errorf("searches more than %d files; narrow it", maxEntries)
	}
	return nil
}
