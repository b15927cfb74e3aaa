package app

import (
	"crypto/sha256"
	"fmt"
	"path/filepath"
	"slices"

	"huso/annotations"
	"huso/annotations/formats"
	"huso/annotations/store"
	"huso/app/internal/pairing"
	"huso/internal/i18n"
	"huso/internal/table"
	"huso/recording"
)

// Decline stops a scoring beside the recording from being offered again, until it changes.
func (s *Study) Decline(path string) {
	s.setSettings(map[string]string{declinedKey + filepath.Base(path): s.versionOf(path)})
}

// Declined reports whether a scoring, as it is now, has been imported or turned down.
func (s *Study) Declined(path string) bool {
	version := s.settings[declinedKey+filepath.Base(path)]
	return version == anyVersion || version != "" && version == s.versionOf(path)
}

const anyVersion = "true"

func (s *Study) versionOf(path string) string {
	if table.SameFile(path, s.Recording.Path) {
		return anyVersion
	}
	content, err := table.ReadFile(path, 32<<20)
	if err != nil {
		return anyVersion
	}
	return fmt.Sprintf("%.12x", sha256.Sum256(content))
}

// Beside is the scorings in a recording's folder.
type Beside struct {
	Paths []string // those that belong to it, and are scorings or may be once a question is answered
	// Unused names the files that might belong to it and are not among Paths, each with the reason.
	Unused []string
}

// FindBeside pairs a recording with the scorings in its folder.
func FindBeside(r *recording.Recording) Beside {
	name := filepath.Base(r.Path)
	folder, _ := pairing.List(filepath.Dir(r.Path), r.Format == "text", name) // a folder that cannot be listed offers nothing
	paths, unused := folder.ScoringsOf(name)
	return Beside{paths, pairing.Reasons(unused)}
}

// ScoringsBeside returns FindBeside's paths.
func ScoringsBeside(r *recording.Recording) []string { return FindBeside(r).Paths }

// HoldsScoring reports whether a recording has annotations of its own.
func HoldsScoring(r *recording.Recording) bool {
	notes, err := r.Annotations()
	return err == nil && len(notes) > 0 || formats.HasEventChannels(r)
}

// Gathered says where the people's marks of a study came from.
type Gathered struct {
	Sources  []string // paths
	Warnings []string
}

// Gather settles whose marks count where nobody can be asked. They are those of the scoring file,
// if anyone has worked in it; otherwise the scorings beside the recording are joined and imported.
func (s *Study) Gather(beside Beside, options formats.Options) (Gathered, error) {
	g := Gathered{Warnings: slices.Clone(beside.Unused)}
	if s.problem != nil {
		return g, s.problem
	}
	wanted := firstScorer(options.Scorer, among(s.Workers()))
	worked, err := s.switchToWork(wanted)
	if err != nil {
		return g, fmt.Errorf("%s: %w", s.scoringFile, err)
	}
	if worked && wanted == "" && options.Scorer != "" {
		g.Warnings = append(
			g.Warnings,
			fmt.Sprintf("none of %s has scored it, so the work of %s is used", options.Scorer, s.Scoring.Scorer),
		)
	}
	var paths []string
	for _, path := range beside.Paths {
		switch unused := (pairing.Unused{Path: path}); {
		case worked && s.Declined(path):
		case worked:
			unused.Reason = i18n.Later("the scoring file holds a person's work, so import it in the window")
			g.Warnings = append(g.Warnings, unused.String())
		case s.Declined(path):
			unused.Reason = i18n.Later("it was turned down in the window, or exported from it")
			g.Warnings = append(g.Warnings, unused.String())
		default:
			paths = append(paths, path)
		}
	}
	if worked {
		g.Sources = []string{s.scoringFile}
	} else if len(paths) > 0 {
		err = s.importJoined(paths, options, &g)
	}
	if r := s.Recording; len(g.Sources) == 0 && !r.Synthetic && !s.Declined(r.Path) && scoresItself(r) {
		g.Warnings = append(
			g.Warnings,
			i18n.Later(
				"the stages or events inside the recording are not used: convert them to a file beside it, or import them in the window",
			),
		)
	}
	return g, err
}

func scoresItself(r *recording.Recording) bool {
	notes, _ := r.Annotations() // what cannot be read is no scoring
	seen := map[string]bool{}
	return slices.ContainsFunc(notes, func(note recording.Annotation) bool {
		if seen[note.Text] || note.Duration == 0 {
			return false
		}
		seen[note.Text] = true
		t := formats.TypeNamed(note.Text)
		return t.IsStage() || slices.Contains(annotations.EventTypes, t)
	})
}

// switchToWork makes the wanted scorer, or the only one who has worked, the current one.
func (s *Study) switchToWork(wanted string) (worked bool, _ error) {
	var sheets []store.Sheet
	for _, scoring := range s.scorings {
		sheets = append(sheets, store.Sheet{Scorer: scoring.Scorer, Marks: scoring.All()})
	}
	worked = slices.ContainsFunc(sheets, store.Sheet.HoldsDecisions)
	if wanted == "" && !worked && s.Locked() {
		return true, nil
	}
	if !worked && wanted != "" {
		s.SwitchScorer(wanted)
		return false, nil
	}
	sheet, err := formats.ChooseSheet(sheets, wanted)
	if err == nil {
		s.SwitchScorer(sheet.Scorer)
	}
	return sheet.HoldsDecisions() || s.Locked(), err
}

func (s *Study) importJoined(paths []string, options formats.Options, g *Gathered) error {
	sources, warnings, err := readSources(paths, options, s.Recording)
	g.Warnings = append(g.Warnings, warnings...)
	s.together(func() {
		for _, source := range sources {
			if !(store.Sheet{Marks: source.Marks}).HoldsDecisions() {
				unused := pairing.Unused{Path: source.Path, Reason: i18n.Later("it holds only a detector's candidates")}
				g.Warnings = append(g.Warnings, unused.String())
				continue
			}
			s.importInto(s.Scoring, source.Path, source.File, nil)
			g.Sources = append(g.Sources, source.Path)
		}
	})
	return err
}
