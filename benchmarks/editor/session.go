package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"regexp"
	"strconv"
	"strings"
	"time"

	"go.lsp.dev/protocol"

	"github.com/linqvet/linqvet/benchmarks/internal/measure"
	"github.com/linqvet/linqvet/internal/app/server/lsptest"
	"github.com/linqvet/linqvet/internal/app/server/text"
)

const (
	openFiles       = 10
	editsPerSession = 20
	keystrokeGap    = 150 * time.Millisecond
	firstValue      = 100000 // of the constant that each edit changes
)

// A result holds one session's figures, in milliseconds and megabytes.
type result struct{ first, warm, edit, memory float64 }

// A session is a server with one file open for editing.
type session struct {
	*lsptest.Client
	ctx      context.Context
	path     string
	text     *text.Document // as first opened; edits move nothing
	version  int32
	use      protocol.Position // of the constant, inside a lambda
	constant protocol.Range    // its value
}

// start returns once the server has answered its first hover.
func start(ctx context.Context, server string, m module) (*session, error) {
	s := &session{ctx: ctx, path: m.queries(m.packages - 1), version: 1}
	content, err := os.ReadFile(s.path)
	if err != nil {
		return nil, err
	}
	s.text = text.New(content, protocol.PositionEncodingKindUTF16)
	s.use = s.text.Position(strings.LastIndex(string(content), "edited"))
	value := strings.Index(string(content), strconv.Itoa(firstValue))
	s.constant = s.text.Range(value, value+len(strconv.Itoa(firstValue)))

	cmd := exec.CommandContext(ctx, server)
	cmd.Dir = m.dir
	cmd.Env = append(os.Environ(), "GOPLSCACHE="+m.cache)
	if s.Client, err = lsptest.Start(cmd); err != nil {
		return nil, err
	}
	if _, err := s.Initialize(ctx, m.dir, `{"textDocument": {"hover": {"contentFormat": ["markdown"]}}}`, "{}"); err != nil {
		return nil, err
	}
	if err := s.Open(s.path, string(content)); err != nil {
		return nil, err
	}
	return s, s.expect(s.use, s.value())
}

func (s *session) value() string { return strconv.Itoa(firstValue + int(s.version) - 1) }

// expect makes sure that what is timed is a real answer.
func (s *session) expect(at protocol.Position, part string) error {
	got, _, err := s.Hover(s.ctx, s.path, at)
	if err == nil && !strings.Contains(got, part) {
		err = fmt.Errorf("the hover at %v lacks %q: %q\n%s", at, part, got, s.Logs())
	}
	return err
}

// edit changes the constant, and waits for a hover that shows the new value.
func (s *session) edit() error {
	s.version++
	if err := s.Change(s.path, s.version, s.constant, s.value()); err != nil {
		return err
	}
	return s.expect(s.use, s.value())
}

var hoverSites = regexp.MustCompile(`linq:query\nfunc (\w+)|\.(Where|Take|City)\b`)

func measureSession(ctx context.Context, server string, m module) (r result, err error) {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	began := time.Now()
	s, err := start(ctx, server, m)
	if err != nil {
		return r, err
	}
	r.first = since(began)

	for i := 1; i < openFiles; i++ {
		path := m.queries(i * (m.packages - 1) / openFiles)
		content, err := os.ReadFile(path)
		if err == nil {
			err = s.Open(path, string(content))
		}
		if err != nil {
			return r, err
		}
	}
	if err := s.settle(); err != nil {
		return r, err
	}

	// Each site is hovered once, so that no answer is a repeat.
	var warm, edits []float64
	for _, match := range hoverSites.FindAllIndex(s.text.Bytes, -1) {
		began := time.Now()
		if err := s.expect(s.text.Position(match[1]-1), "```"); err != nil {
			return r, err
		}
		warm = append(warm, since(began))
	}
	for range editsPerSession {
		began := time.Now()
		if err := s.edit(); err != nil {
			return r, err
		}
		edits = append(edits, since(began))
		time.Sleep(keystrokeGap)
	}
	r.warm = measure.Median(warm)
	r.edit = measure.Median(edits)
	if err := s.settle(); err != nil {
		return r, err
	}
	r.memory, err = s.resident()
	return r, errors.Join(err, s.Quit(ctx))
}

// endure returns the median memory early and late in a long run of edits.
// Every tenth edit waits for its diagnostics too.
func endure(ctx context.Context, server string, m module, edits int) (early, late float64, err error) {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	s, err := start(ctx, server, m)
	if err != nil {
		return 0, 0, err
	}
	var samples []float64
	for i := range edits {
		if err := s.edit(); err != nil {
			return 0, 0, err
		}
		if i%10 == 0 {
			if err := s.Await(ctx, s.diagnosed); err != nil {
				return 0, 0, err
			}
		}
		memory, err := s.resident()
		if err != nil {
			return 0, 0, err
		}
		samples = append(samples, memory)
	}
	tenth := edits / 10
	return measure.Median(samples[tenth : 2*tenth]), measure.Median(samples[edits-tenth:]), s.Quit(ctx)
}

func (s *session) diagnosed(received []lsptest.Message) bool {
	for _, m := range received[max(0, len(received)-4):] {
		var p protocol.PublishDiagnosticsParams
		if m.Method == protocol.MethodTextDocumentPublishDiagnostics && protocol.Unmarshal(m.Params, &p) == nil {
			if version, _ := p.Version.Get(); version == s.version {
				return true
			}
		}
	}
	return false
}

func since(began time.Time) float64 { return time.Since(began).Seconds() * 1000 }
