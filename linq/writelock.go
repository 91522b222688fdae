package linq

import (
	"reflect"
	"runtime"
	"sync"
)

// A writeLock puts the writes to one table in sequence.
type writeLock struct{ mu sync.Mutex }

// do runs write with the lock held. A write from the lambda of another write
// would wait for itself, so it panics.
func (l *writeLock) do(write func()) {
	if !l.mu.TryLock() {
		if insideWrite() {
			panic("linq: the lambdas of a write must not write to a table")
		}
		l.mu.Lock()
	}
	defer l.mu.Unlock()
	runWrite(write)
}

// runWrite leaves the stack frame that insideWrite looks for.
//
//go:noinline
func runWrite(write func()) { write() }

func insideWrite() bool {
	var callers [256]uintptr
	marker := reflect.ValueOf(runWrite).Pointer()
	for _, pc := range callers[:runtime.Callers(0, callers[:])] {
		if f := runtime.FuncForPC(pc); f != nil && f.Entry() == marker {
			return true
		}
	}
	return false
}
