package catalogfile

import (
	"slices"
	"sync"
)

// maxCached is the number of texts that stay parsed.
const maxCached = 16

// A parsed is the outcome of parsing a text.
type parsed struct {
	text     string
	sections []*Section
	err      error
}

// cache spares the editor, which compiles again on every keystroke, from parsing a catalog again.
var cache struct {
	sync.Mutex
	entries []*parsed // the latest used is last
}

// parseOnce is [parse] with a result that is shared. It takes bytes too, so that a fact is not copied to be found.
func parseOnce[Text string | []byte](text Text) *parsed {
	cache.Lock()
	defer cache.Unlock()
	for i, entry := range cache.entries {
		if entry.text == string(text) {
			cache.entries = append(slices.Delete(cache.entries, i, i+1), entry)
			return entry
		}
	}
	entry := &parsed{text: string(text)}
	entry.sections, entry.err = parse(entry.text)
	if len(cache.entries) == maxCached {
		cache.entries = slices.Delete(cache.entries, 0, 1)
	}
	cache.entries = append(cache.entries, entry)
	return entry
}
