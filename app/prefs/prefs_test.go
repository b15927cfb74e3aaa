package prefs

import (
	"errors"
	"os"
	"testing"

	"huso/internal/testkit/sandbox"
)

func TestTwoWindowsKeepEachOthersSettings(t *testing.T) {
	sandbox.Home(t)
	first, _ := Load()
	second, _ := Load()
	_ = first.Update(func(p *Preferences) { p.Theme = "dark" })
	_ = second.Update(func(p *Preferences) { p.Scorer = "ana" })
	if p, err := Load(); p.Theme != "dark" || p.Scorer != "ana" || err != nil {
		t.Fatal(p, err)
	}
}

func TestNewerSettingsAreNotWrittenOver(t *testing.T) {
	sandbox.Home(t)
	const newer = `{"version": 99, "theme": {"name": "sepia"}}`
	_ = os.MkdirAll(Dir(), 0o755)
	_ = os.WriteFile(path(), []byte(newer), 0o644)
	p, loadErr := Load()
	updateErr := p.Update(func(p *Preferences) { p.Theme = "dark" })
	if data, _ := os.ReadFile(path()); loadErr == nil || updateErr == nil || string(data) != newer {
		t.Fatal(loadErr, updateErr, string(data))
	}
}

func TestSettingsMayStartWithAByteOrderMark(t *testing.T) {
	sandbox.Home(t)
	err := errors.Join(os.MkdirAll(Dir(), 0o755), os.WriteFile(path(), []byte("\ufeff{\"version\": 1, \"scorer\": \"ana\"}"), 0o644))
	if err != nil {
		t.Fatal(err)
	}
	if p, err := Load(); p.Scorer != "ana" {
		t.Error(p, err)
	}
}
