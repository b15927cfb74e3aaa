package app

import (
	"strconv"

	"huso/annotations"
	"huso/app/detectors"
	"huso/internal/i18n"
)

// Pass is one question that a night is scored for.
type Pass struct {
	ID    string // in files and JSON
	Title string // translatable
	// Types are those that a person reviews in it.
	Types []annotations.Type
}

// The passes.
var (
	StagesPass    = &Pass{string(annotations.StagesPass), i18n.Later("Stages"), annotations.StageTypes}
	ArousalsPass  = eventPass(annotations.ArousalsPass, i18n.Later("Arousals"))
	BreathingPass = eventPass(annotations.BreathingPass, i18n.Later("Breathing"))
	LegsPass      = eventPass(annotations.LegsPass, i18n.Later("Legs"))
	WavesPass     = eventPass(annotations.WavesPass, i18n.Later("Waves"))

	// Passes lists them in the order in which a night is scored.
	Passes = []*Pass{StagesPass, ArousalsPass, BreathingPass, LegsPass, WavesPass}
)

func eventPass(id annotations.Pass, title string) *Pass { return &Pass{string(id), title, id.Queued()} }

const skippedKey = "skipped/" // before a pass

// Skips reports whether a pass has been left out of this study. Waves are, until someone asks for them.
func (s *Study) Skips(p *Pass) bool {
	return s.settings[skippedKey+p.ID] == "true" || s.settings[skippedKey+p.ID] == "" && p == WavesPass
}

// SetSkipped chooses whether a pass belongs to this study.
func (s *Study) SetSkipped(p *Pass, skipped bool) {
	s.setSettings(map[string]string{skippedKey + p.ID: strconv.FormatBool(skipped)})
}

// Channels returns what is known of the recording's channels, for work on any goroutine.
func (s *Study) Channels() *detectors.Night { return s.night }

const doubtKey = "doubt/" // before a scorer

// Doubt returns the confidence under which a suggested stage needs a person. The others can be accepted together.
func (s *Study) Doubt() float64 {
	if doubt, err := strconv.ParseFloat(s.settings[doubtKey+s.Scoring.Scorer], 64); err == nil {
		return doubt
	}
	return 0.7
}

// SetDoubt changes it.
func (s *Study) SetDoubt(confidence float64) {
	s.setSettings(map[string]string{doubtKey + s.Scoring.Scorer: strconv.FormatFloat(confidence, 'f', 2, 64)})
	s.OnMarks()
}
