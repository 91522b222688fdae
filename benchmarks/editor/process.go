package main

import (
	"fmt"
	"os"
	"strconv"
	"strings"
	"time"
)

// settle waits until the server's work in the background is over: until it has
// used at most one clock tick in longer than gopls delays its diagnostics.
func (s *session) settle() error {
	for last := -2; ; time.Sleep(1200 * time.Millisecond) {
		fields, err := s.stat()
		if err != nil {
			return err
		}
		ticks := fields[userTicks] + fields[systemTicks]
		if ticks-last <= 1 {
			return nil
		}
		last = ticks
	}
}

// resident returns the server's resident memory in megabytes.
func (s *session) resident() (float64, error) {
	fields, err := s.stat()
	return float64(fields[residentPages]*os.Getpagesize()) / 1e6, err
}

// The numbers of fields in /proc/PID/stat.
const (
	firstAfterName = 3
	userTicks      = 14
	systemTicks    = 15
	residentPages  = 24
)

func (s *session) stat() (map[int]int, error) {
	content, err := os.ReadFile(fmt.Sprintf("/proc/%d/stat", s.PID()))
	if err != nil {
		return nil, err
	}
	line := string(content)
	fields := map[int]int{}
	for i, field := range strings.Fields(line[strings.LastIndexByte(line, ')')+1:]) {
		fields[firstAfterName+i], _ = strconv.Atoi(field) // those we use are numbers
	}
	return fields, nil
}
