package app

import (
	"slices"
	"strconv"

	"huso/annotations"
	"huso/annotations/formats"
	"huso/app/detectors"
	"huso/internal/i18n"
	"huso/recording"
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

// Skips reports whether a pass is no part of this study. Waves are not, until a person asks for them or works on them.
func (s *Study) Skips(p *Pass) bool {
	switch setting := s.settings[skippedKey+p.ID]; {
	case p == StagesPass:
		return !s.Protocol().Kind.Staged()
	case setting == "" && p == WavesPass:
		return !slices.ContainsFunc(s.Scoring.OfType(annotations.Spindle), isDecided)
	default:
		return setting == "true"
	}
}

func isDecided(m *annotations.Mark) bool { return m.State != annotations.Candidate }

// Belonging says whether a pass is part of a study.
type Belonging int

// The answers.
const (
	Included Belonging = iota
	Excluded
	// Undeclared is for the waves of a study in which nobody has asked for them or left them out.
	Undeclared
)

// Belongs says whether a pass of events is part of the study that a scoring is of.
func (p *Pass) Belongs(file formats.File) Belonging {
	setting := file.Settings[skippedKey+p.ID]
	if setting == "true" {
		return Excluded
	}
	if setting != "" || p != WavesPass || file.Settings == nil {
		return Included
	}
	for _, marks := range [][]annotations.Mark{file.Marks, file.LeftOut} {
		for i := range marks {
			if marks[i].Type == annotations.Spindle && isDecided(&marks[i]) {
				return Included
			}
		}
	}
	if file.Settings[sealKey+file.Scorer] != "" { // Finish showed them as no part of it
		return Excluded
	}
	return Undeclared
}

// SetSkipped chooses whether a pass belongs to this study.
func (s *Study) SetSkipped(p *Pass, skipped bool) {
	s.setSettings(map[string]string{skippedKey + p.ID: strconv.FormatBool(skipped)})
	s.OnMarks()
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

// passNeeds has the roles of which one allows a pass.
var passNeeds = map[*Pass][]recording.Role{
	ArousalsPass:  {recording.EEG},
	BreathingPass: {recording.Flow, recording.Effort, recording.SpO2},
	LegsPass:      recording.LegRoles,
	WavesPass:     {recording.EEG},
}

// Allows reports whether the recording has the channels for a pass, or the scoring its marks. Stages go by the kind of study.
func (s *Study) Allows(p *Pass) bool {
	if p == StagesPass {
		return s.Protocol().Kind.Staged()
	}
	if _, naps := s.Protocol().Kind.Naps(); naps {
		return false
	}
	r := s.Recording
	unknown := !slices.ContainsFunc(r.Channels, func(c recording.Channel) bool { return c.Role != recording.Other })
	has := func(c recording.Channel) bool { return slices.Contains(passNeeds[p], c.Role) }
	marked := slices.ContainsFunc(p.Types, func(t annotations.Type) bool { return len(s.Scoring.OfType(t)) > 0 })
	return unknown || marked || slices.ContainsFunc(r.Channels, has)
}
