package linqrt

import (
	"maps"
	"slices"
	"strings"
	"time"
)

// This file turns what a lambda searches into lists for SQL, and does the same searches in Go.

// An Entry is a key of a map, or an index of a slice, with its value.
type Entry[K, V any] struct {
	Key   K
	Value V
}

// Entries returns the entries of m, in any order.
func Entries[M ~map[K]V, K comparable, V any](m M) []Entry[K, V] {
	entries := make([]Entry[K, V], 0, len(m))
	for key, value := range m {
		entries = append(entries, Entry[K, V]{Key: key, Value: value})
	}
	return entries
}

// Numbered returns the elements of list with their indexes.
func Numbered[V any](list []V) []Entry[int, V] {
	entries := make([]Entry[int, V], len(list))
	for i, value := range list {
		entries[i] = Entry[int, V]{Key: i, Value: value}
	}
	return entries
}

// Keys returns the keys of m, in any order.
func Keys[M ~map[K]V, K comparable, V any](m M) []K { return slices.Collect(maps.Keys(m)) }

// TrueKeys returns those keys of m whose value is true.
func TrueKeys[M ~map[K]V, K comparable, V ~bool](m M) []K {
	return slices.DeleteFunc(Keys(m), func(key K) bool { return !bool(m[key]) })
}

// Characters returns each character of s as a string.
func Characters(s string) []string { return strings.Split(string([]rune(s)), "") }

// Find returns the first element of list that passes test, or else the zero T.
func Find[T any](list []T, test func(T) bool) (found T) {
	if i := slices.IndexFunc(list, test); i >= 0 {
		return list[i]
	}
	return found
}

type number interface {
	~int | ~int8 | ~int16 | ~int32 | ~int64 | ~uint | ~uint8 | ~uint16 | ~uint32 | ~uint64 | ~uintptr | ~float32 | ~float64
}

// SumFunc returns the sum of f over the elements of list.
func SumFunc[T any, N number](list []T, f func(T) N) (sum N) {
	for _, element := range list {
		sum += f(element)
	}
	return sum
}

// HowMany returns the number of tests that hold.
func HowMany(tests ...bool) (n int) {
	for _, holds := range tests {
		if holds {
			n++
		}
	}
	return n
}

// Offset returns the seconds by which a fixed zone is ahead of UTC. For nil, which a guard may leave, it is 0.
func Offset(zone *time.Location) int {
	if zone == nil {
		return 0
	}
	_, offset := time.Time{}.In(zone).Zone()
	return offset
}
