package golangci

import (
	"encoding/json"
	"fmt"
	"strings"
	"testing"

	"github.com/golangci/plugin-module-register/register"
	"golang.org/x/tools/go/analysis"
)

// build returns the analyzers that golangci-lint would get for settings in JSON.
func build(t *testing.T, text string) ([]*analysis.Analyzer, error) {
	t.Helper()
	var settings any
	if err := json.Unmarshal([]byte(text), &settings); err != nil {
		t.Fatal(err)
	}
	newPlugin, err := register.GetPlugin("linqvet")
	if err != nil {
		t.Fatal(err)
	}
	p, err := newPlugin(settings)
	if err != nil {
		return nil, err
	}
	return p.BuildAnalyzers()
}

func TestSettingsChooseAnalyzers(t *testing.T) {
	for settings, want := range map[string]string{
		`null`: "[untranslatable sqlpreview schemacheck stalegen]",
		`{"stalegen": false, "schemacheck": true, "sqlpreview": null}`: "[untranslatable sqlpreview schemacheck]",
	} {
		got, err := build(t, settings)
		if err != nil || analysis.Validate(got) != nil || fmt.Sprint(got) != want {
			t.Errorf("%s: got %v, %v", settings, got, err)
		}
	}
}

func TestSettingsSetFlags(t *testing.T) {
	for _, want := range []string{"true", "false"} {
		all, err := build(t, strings.ReplaceAll(`{"untranslatable": {"strict": X}, "schemacheck": {"scans": X, "timeout": "3s"}}`, "X", want))
		if err != nil {
			t.Fatal(err)
		}
		strict := all[0].Flags.Lookup("strict").Value
		scans := all[2].Flags.Lookup("scans").Value
		if strict.String() != want || scans.String() != want {
			t.Errorf("strict is %v and scans is %v, want %s", strict, scans, want)
		}
	}
}

func TestBadSettings(t *testing.T) {
	for settings, want := range map[string]string{
		`[]`:                                        "must be a map",
		`{"strict": true}`:                          `unknown setting "strict"; the keys are untranslatable, sqlpreview, schemacheck, stalegen`,
		`{"schemacheck": {"scan": true}}`:           `unknown setting "schemacheck.scan"; schemacheck has scans, timeout`,
		`{"stalegen": {"x": true}}`:                 "stalegen has no flags",
		`{"stalegen": "off"}`:                       "must be true, false or a map",
		`{"schemacheck": {"scans": [true]}}`:        "must be a single value",
		`{"schemacheck": {"timeout": 5}}`:           `schemacheck.timeout cannot be "5": give a positive duration`,
		`{"schemacheck": {"dsn": "u:hunter2@/db"}}`: "set LINQVET_DSN",
	} {
		if _, err := build(t, settings); err == nil || !strings.Contains(err.Error(), want) || strings.Contains(err.Error(), "hunter2") {
			t.Errorf("%s: got %v, want %s", settings, err, want)
		}
	}
}
