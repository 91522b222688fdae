// Package watch notices when the Go source under some folders changes.
//
// It polls. That works alike on every system and file system, and for every way in which editors save.
package watch

import (
	"context"
	"io/fs"
	"maps"
	"path/filepath"
	"strings"
	"time"

	"github.com/linqvet/linqvet/internal/base/plan"
)

const (
	shortestPause = 200 * time.Millisecond
	pausePerScan  = 10 // so that a large tree takes a tenth of one core at most
)

// A Snapshot has the size and the time of each file that can change generated code.
type Snapshot struct {
	roots []string
	files map[string]stamp
}

type stamp struct{ size, modified int64 }

// Take returns a snapshot of the trees under some folders.
func Take(roots []string) Snapshot {
	s := Snapshot{roots: roots, files: map[string]stamp{}}
	for _, root := range roots {
		// What cannot be read now is noticed once it can.
		_ = filepath.WalkDir(root, func(path string, entry fs.DirEntry, err error) error {
			switch {
			case err != nil:
			case entry.IsDir() && path != root && isPassedOver(entry.Name()):
				return filepath.SkipDir
			case matters(entry.Name()):
				if info, err := entry.Info(); err == nil {
					s.files[path] = stamp{info.Size(), info.ModTime().UnixNano()}
				}
			}
			return nil
		})
	}
	return s
}

func isPassedOver(folder string) bool {
	return strings.HasPrefix(folder, ".") || folder == "node_modules"
}

func matters(file string) bool {
	isSource := filepath.Ext(file) == ".go" && !strings.HasPrefix(file, ".") && !plan.IsGeneratedFile(file)
	return isSource || file == "go.mod" || file == "go.work"
}

// Wait returns true once the files differ from s and have come to rest, and false once ctx is done.
func (s Snapshot) Wait(ctx context.Context) bool {
	pause := shortestPause
	for last := s; ; {
		select {
		case <-ctx.Done():
			return false
		case <-time.After(pause):
		}
		start := time.Now()
		now := Take(s.roots)
		pause = max(shortestPause, pausePerScan*time.Since(start))
		if !maps.Equal(now.files, s.files) && maps.Equal(now.files, last.files) {
			return true
		}
		last = now
	}
}
