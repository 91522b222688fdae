package workspace

import (
	"hash/maphash"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"time"
)

// A file written this recently can change again without a new timestamp.
const timestampGrain = 2 * time.Second

// Files is the disk with the editor's buffers laid over it. It remembers what
// was read, so that it can tell what has changed since.
type Files struct {
	mu         sync.Mutex
	buffers    map[string][]byte
	stamps     map[string]stamp
	searches   map[string]search
	changed    map[string]bool
	generation Generation
}

// A Generation counts changes. A result is current if the counts are the same
// after it was computed as before.
type Generation struct {
	Go   uint64 // to Go files, which give a new Package
	Data uint64 // to anything else, which may not
}

// A search is a way to find files, and what it found.
type search struct {
	run   func() []string
	found []string
}

// A stamp is the state of a file or folder when it was read.
type stamp struct {
	info    fs.FileInfo // nil if it did not exist
	digest  uint64
	settled bool // info alone will show a change
}

var digestSeed = maphash.MakeSeed()

// NewFiles returns the disk with no buffer over it.
func NewFiles() *Files {
	return &Files{buffers: map[string][]byte{}, stamps: map[string]stamp{}, searches: map[string]search{}, changed: map[string]bool{}}
}

// Generation returns the counts of changes so far.
func (f *Files) Generation() Generation {
	f.mu.Lock()
	defer f.mu.Unlock()
	return f.generation
}

// Set lays a buffer over path. A go.mod and its kin count only as saved, as
// they do for the go command.
func (f *Files) Set(path string, content []byte) {
	if isProjectFile(path) {
		return
	}
	f.mu.Lock()
	defer f.mu.Unlock()
	_, wasOpen := f.buffers[path]
	f.buffers[path] = content
	if read := f.stamps[path]; !wasOpen && read.info != nil && read.digest == maphash.Bytes(digestSeed, content) {
		f.generation.Go++ // only opened: what was computed from it stands
		return
	}
	f.markChanged(path)
}

// Unset goes back to the disk for path.
func (f *Files) Unset(path string) {
	f.mu.Lock()
	defer f.mu.Unlock()
	if _, ok := f.buffers[path]; ok {
		delete(f.buffers, path)
		f.markChanged(path)
	}
}

// Outdate makes every result so far an old one.
func (f *Files) Outdate() {
	f.mu.Lock()
	defer f.mu.Unlock()
	f.generation.Data++
}

func (f *Files) markChanged(path string) {
	delete(f.stamps, path)
	f.changed[path] = true
	if strings.HasSuffix(path, ".go") {
		f.generation.Go++
	} else {
		f.generation.Data++
	}
}

func (f *Files) takeChanges() map[string]bool {
	f.mu.Lock()
	defer f.mu.Unlock()
	if len(f.changed) == 0 {
		return nil
	}
	changed := f.changed
	f.changed = map[string]bool{}
	return changed
}

func (f *Files) buffer(path string) ([]byte, bool) {
	f.mu.Lock()
	defer f.mu.Unlock()
	content, ok := f.buffers[path]
	return content, ok
}

// buffersIn returns the names of the buffers in dir.
func (f *Files) buffersIn(dir string) []string {
	f.mu.Lock()
	defer f.mu.Unlock()
	var names []string
	for path := range f.buffers {
		if filepath.Dir(path) == dir {
			names = append(names, filepath.Base(path))
		}
	}
	return names
}

// Read returns the buffer at path, or else the file, which it then watches.
func (f *Files) Read(path string) ([]byte, error) {
	if content, ok := f.buffer(path); ok {
		return content, nil
	}
	return f.readDisk(path)
}

func (f *Files) readDisk(path string) ([]byte, error) {
	info := stat(path)
	content, err := os.ReadFile(path)
	f.record(path, newStamp(info, content))
	return content, err
}

// goFiles returns the sorted names of the Go files in dir, saved or not.
func (f *Files) goFiles(dir string, watch bool) []string {
	info := stat(dir)
	names := goFilesOnDisk(dir)
	if watch {
		f.record(dir, newStamp(info, []byte(strings.Join(names, "/"))))
	}
	names = append(names, slices.DeleteFunc(f.buffersIn(dir), func(name string) bool { return !isGoFile(name) })...)
	slices.Sort(names)
	return slices.Compact(names)
}

func goFilesOnDisk(dir string) []string {
	entries, _ := os.ReadDir(dir) // a missing folder has no files
	var names []string
	for _, e := range entries {
		if !e.IsDir() && isGoFile(e.Name()) {
			names = append(names, e.Name())
		}
	}
	return names
}

func isGoFile(name string) bool {
	return strings.HasSuffix(name, ".go") && name[0] != '.' && name[0] != '_'
}

// Watch makes Refresh notice when find gives other files than it does now.
func (f *Files) Watch(key string, find func() []string) {
	f.mu.Lock()
	_, watched := f.searches[key]
	f.mu.Unlock()
	if watched {
		return
	}
	found := find()
	f.mu.Lock()
	defer f.mu.Unlock()
	f.searches[key] = search{find, found}
}

func (f *Files) record(path string, now stamp) {
	f.mu.Lock()
	defer f.mu.Unlock()
	if old, ok := f.stamps[path]; ok && !old.sameContent(now) {
		f.markChanged(path)
	}
	f.stamps[path] = now
}

// Refresh looks for changes on disk to anything that was read.
func (f *Files) Refresh() {
	f.mu.Lock()
	stamps := maps.Clone(f.stamps)
	searches := maps.Clone(f.searches)
	f.mu.Unlock()
	for path, old := range stamps {
		info := stat(path)
		if old.settled && sameInfo(old.info, info) {
			continue
		}
		var content []byte
		if info != nil && info.IsDir() {
			content = []byte(strings.Join(goFilesOnDisk(path), "/"))
		} else {
			content, _ = os.ReadFile(path)
		}
		f.record(path, newStamp(info, content))
	}
	for key, s := range searches {
		if !slices.Equal(s.run(), s.found) {
			f.mu.Lock()
			delete(f.searches, key)
			f.generation.Data++
			f.mu.Unlock()
		}
	}
}

func stat(path string) fs.FileInfo {
	info, err := os.Stat(path)
	if err != nil {
		return nil
	}
	return info
}

func newStamp(info fs.FileInfo, content []byte) stamp {
	settled := info == nil || time.Since(info.ModTime()).Abs() > timestampGrain
	return stamp{info: info, digest: maphash.Bytes(digestSeed, content), settled: settled}
}

func (s stamp) sameContent(t stamp) bool {
	return (s.info == nil) == (t.info == nil) && s.digest == t.digest
}

func sameInfo(a, b fs.FileInfo) bool {
	if a == nil || b == nil {
		return a == nil && b == nil
	}
	return a.Size() == b.Size() && a.ModTime().Equal(b.ModTime()) && a.Mode() == b.Mode() && os.SameFile(a, b)
}
