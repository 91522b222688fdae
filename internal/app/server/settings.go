package server

import (
	"bytes"
	"encoding/json"
	"fmt"
	"maps"
	"reflect"
	"slices"
	"strings"

	"go.lsp.dev/protocol"

	"github.com/linqvet/linqvet/internal/app/catalog"
	"github.com/linqvet/linqvet/translate"
)

type settings struct {
	Dialect   string // previewed in place of the first that a schema declares
	DSN       string
	BuildTags []string
	Strict    bool
	Scans     bool

	GenerateOnSave bool
}

var defaultSettings = settings{GenerateOnSave: true}

// A setting is one field of settings under its public name.
type setting struct {
	field any // a pointer
	kind  string
}

func (s *settings) byName() map[string]setting {
	return map[string]setting{
		"dialect":   {&s.Dialect, "a string"},
		"dsn":       {&s.DSN, "a string"},
		"buildTags": {&s.BuildTags, "a list of strings"},
		"strict":    {&s.Strict, "true or false"},
		"scans":     {&s.Scans, "true or false"},

		"generateOnSave": {&s.GenerateOnSave, "true or false"},
	}
}

// parseSettings takes them bare or under "linqls", as editors differ. A bad
// one keeps its default. Complaints quote no value but a dialect: it may be a password.
func parseSettings(raw []byte) (s settings, found bool, complaints []string) {
	s = defaultSettings
	var values map[string]json.RawMessage
	_ = json.Unmarshal(raw, &values) // null, or Lua's empty table, sets nothing
	known := s.byName()
	if section, ok := values[name]; ok {
		values = nil
		found = true
		_ = json.Unmarshal(section, &values)
	}
	for _, key := range slices.Sorted(maps.Keys(values)) {
		setting, ok := known[key]
		switch {
		case ok:
			found = true
			if json.Unmarshal(values[key], setting.field) != nil {
				reflect.ValueOf(setting.field).Elem().Set(reflect.ValueOf(defaultSettings.byName()[key].field).Elem())
				complaints = append(complaints, fmt.Sprintf("The setting %s must be %s.", key, setting.kind))
			}
		case !bytes.HasPrefix(values[key], []byte("{")): // else another server's section
			complaints = append(complaints, fmt.Sprintf("There is no setting %q. The settings are %s.",
				key, strings.Join(slices.Sorted(maps.Keys(known)), ", ")))
		}
	}
	if s.Dialect != "" && !slices.Contains(translate.Dialects(), s.Dialect) {
		complaints = append(complaints, fmt.Sprintf("There is no dialect %q. The dialects are %s.", s.Dialect, strings.Join(translate.Dialects(), ", ")))
		s.Dialect = ""
	}
	return s, found, complaints
}

// A config is the settings, and what is made from them.
type config struct {
	settings
	catalog *catalog.Checker
}

func (s *server) newConfig(from settings) *config {
	return &config{from, catalog.New(catalog.Config{DSN: from.DSN, Scans: from.Scans, ReadFile: s.readDDL})}
}

func (s *server) currentConfig() *config {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.config
}

// configure reports whether raw had settings for this server.
func (s *server) configure(raw []byte) bool {
	parsed, found, complaints := parseSettings(raw)
	for _, complaint := range complaints {
		s.editor.Warn(complaint)
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	if old := s.config; found && !reflect.DeepEqual(parsed, old.settings) {
		s.config = s.newConfig(parsed)
		s.files.Outdate()
		s.scheduleDiagnostics()
		go func() { // it may wait for a check in flight
			if err := old.catalog.Close(); err != nil {
				s.log.Printf("closing the schemas: %v", err)
			}
		}()
	}
	return found
}

func (s *server) didChangeConfiguration(p *protocol.DidChangeConfigurationParams) error {
	if !s.configure(p.Settings) {
		s.pullSettings()
	}
	return nil
}

func (s *server) pullSettings() {
	if !s.editor.pullSettings {
		return
	}
	go func() {
		var sections []protocol.LSPAny
		params := &protocol.ConfigurationParams{Items: []protocol.ConfigurationItem{{Section: new(name)}}}
		if s.editor.call(protocol.MethodWorkspaceConfiguration, params, &sections) && len(sections) == 1 {
			s.configure(sections[0])
		}
	}()
}
