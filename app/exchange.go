package app

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"path/filepath"
	"slices"

	"huso/annotations"
	"huso/annotations/formats"
	"huso/annotations/rules"
	"huso/app/internal/pairing"
	"huso/app/internal/scoringfile"
	"huso/internal/table"
	"huso/recording"
)

// ReadScoring loads a scoring and, if r is not nil, places it on that recording's clock.
// A scoring file that was made for another recording is refused.
func ReadScoring(path string, options formats.Options, r *recording.Recording) (formats.File, error) {
	file, err := formats.Read(path, options)
	rules.UpdateCauses(file.Marks)
	if file.Settings == nil { // a scoring file knows which of its marks were imported
		annotations.FlagImported(file.Marks)
	}
	if err != nil || r == nil {
		return file, err
	}
	if file.Fingerprint != "" {
		identity, err := scoringfile.IdentityOf(r)
		if err := cmp.Or(err, identity.Check(path, file.Fingerprint)); err != nil {
			return file, err
		}
	}
	// A scoring file's marks, and a recording's own notes, count from the first sample whatever the clock says.
	if file.Fingerprint != "" || slices.ContainsFunc(r.Files, func(own string) bool { return table.SameFile(own, path) }) {
		file.Start = r.Start
	}
	if err := file.Place(r.Start, r.Duration); err != nil {
		return file, fmt.Errorf("%s: %w", path, err)
	}
	file.Synthetic = file.Synthetic || r.Synthetic
	return file, nil
}

// ReadScorings loads several scorings of one night and joins them. Without a
// recording they are placed on the clock of the one that starts first.
func ReadScorings(paths []string, options formats.Options, r *recording.Recording) (formats.File, error) {
	sources, warnings, err := readSources(paths, options, r)
	if err != nil {
		return formats.File{}, err
	}
	file := sources[0].File
	if len(paths) == 1 {
		return file, nil
	}
	file.Warnings, file.Unread, file.LeftOut = warnings, nil, nil
	scoring := annotations.NewScoring("", nil, nil)
	for _, source := range sources {
		scoring.Import("", source.Marks) // which lets a decision stand in for a candidate
		file.Synthetic = file.Synthetic || source.Synthetic
		file.Duration = max(file.Duration, source.Duration)
		file.Unread = append(file.Unread, source.Unread...)
		file.LeftOut = append(file.LeftOut, source.LeftOut...)
		if file.Settings == nil {
			file.Settings = source.Settings
			file.Scorer = source.Scorer
			file.Ran = source.Ran
			file.Thresholds = source.Thresholds
			file.GrownFrom = source.GrownFrom
		}
	}
	file.Marks = scoring.All()
	return file, nil
}

// readSources returns the files that are used, at least one, each with the marks that it adds.
func readSources(paths []string, options formats.Options, r *recording.Recording) (_ []pairing.Source, warnings []string, _ error) {
	var sources []pairing.Source
	var unused []pairing.Unused
	var refusal error
	options.Scorer = firstScorer(options.Scorer, func(name string) bool {
		return slices.ContainsFunc(paths, func(path string) bool {
			return pairing.NamesScorer(path, name) || among(scorersIn(path, options))(name)
		})
	})
	for _, path := range paths {
		file, err := readChosen(path, options, r, len(paths) > 1)
		if _, isChoice := errors.AsType[*formats.ChoiceError](err); isChoice && options.Scorer != "" {
			refusal = err
			unused = append(unused, pairing.Unused{Path: path, Reason: fmt.Sprintf("it holds no scoring by %s", options.Scorer)})
			continue
		} else if err != nil {
			return nil, nil, err
		}
		sources = append(sources, pairing.Source{Path: path, File: file})
	}
	if len(sources) == 0 {
		return nil, nil, refusal
	}
	if r == nil {
		if err := OnOneClock(filesOf(sources)...); err != nil {
			return nil, nil, err
		}
	}
	sources, repeated, err := pairing.Join(sources, options.Scorer)
	for _, source := range sources {
		for _, warning := range source.Warnings {
			warnings = append(warnings, filepath.Base(source.Path)+": "+warning)
		}
	}
	return sources, append(warnings, pairing.Reasons(append(unused, repeated...))...), err
}

// scorersIn names the people whose marks a file holds.
func scorersIn(path string, options formats.Options) (names []string) {
	options.Scorer = ""
	file, err := formats.Read(path, options)
	if choice, several := errors.AsType[*formats.ChoiceError](err); several {
		return choice.Choices
	}
	for _, m := range file.Marks {
		if m.State != annotations.Candidate && !slices.Contains(names, m.Scorer) {
			names = append(names, m.Scorer)
		}
	}
	return append(names, file.Scorer)
}

// readChosen lets the scorer's name choose a file among several, where the file has no scorer of that name inside.
func readChosen(path string, options formats.Options, r *recording.Recording, amongSeveral bool) (formats.File, error) {
	file, err := ReadScoring(path, options, r)
	if _, isChoice := errors.AsType[*formats.ChoiceError](err); isChoice && amongSeveral && pairing.NamesScorer(path, options.Scorer) {
		options.Scorer = ""
		return ReadScoring(path, options, r)
	}
	return file, err
}

func filesOf(sources []pairing.Source) (files []*formats.File) {
	for i := range sources {
		files = append(files, &sources[i].File)
	}
	return files
}

// OnOneClock places scorings of one night, whose recording is not at hand, on the same clock.
// One with no start counts from the first sample, so a file that states the recording's start leads.
func OnOneClock(files ...*formats.File) error {
	lead := slices.MinFunc(files, func(a, b *formats.File) int {
		return cmp.Or(cmp.Compare(clockRank(b), clockRank(a)), formats.CompareStarts(a, b))
	})
	start := lead.Start
	for _, file := range files {
		if file.Fingerprint != "" && lead.Fingerprint != "" {
			if !file.SameSamples(lead) {
				return errors.New("the scoring files belong to different recordings")
			}
			file.Start = start
		}
		if file != lead && !start.IsZero() {
			duration := file.Duration
			if err := file.Place(start, 0); err != nil {
				return err
			}
			file.Duration = duration
		}
	}
	return nil
}

// clockRank says how sure it is that a file's start is the recording's.
func clockRank(file *formats.File) int {
	switch {
	case file.Start.IsZero():
		return 0
	case file.Fingerprint != "":
		return 3
	case file.Duration > 0:
		return 2
	}
	return 1
}

// Rivals returns the types of which a scorer has one version and a file another. Importing would add them up.
func (s *Study) Rivals(file formats.File, scorer string) []annotations.Type {
	if s.ScoringOf(scorer) == nil {
		return nil
	}
	_, rivals := pairing.Beyond(s.ScoringOf(scorer).All(), file.Marks)
	return rivals
}

// Import adds a placed scoring to a scorer's marks, as one undo step. Marks that are there already count once.
func (s *Study) Import(path string, file formats.File, scorer string) (added, skipped int) {
	s.together(func() {
		if s.ScoringOf(scorer) == nil {
			s.setSettings(map[string]string{comparedKey + scorer: "true"})
		}
		added = s.importInto(s.ensureScorer(scorer), path, file, nil)
	})
	return added, len(file.Marks) - added
}

// ImportInstead is Import, after the scorer's own marks of some types have been removed in the same undo step.
func (s *Study) ImportInstead(path string, file formats.File, types []annotations.Type) (added, skipped int) {
	s.together(func() { added = s.importInto(s.Scoring, path, file, types) })
	return added, len(file.Marks) - added
}

// importInto notes a file as imported, and adds its marks in place of those of some types.
func (s *Study) importInto(scoring *annotations.Scoring, path string, file formats.File, replaced []annotations.Type) (added int) {
	if len(file.Unread) > 0 { // so that every later report can name the stages that were not understood
		s.setSettings(formats.UnreadSetting(scoring.Scorer, file.Unread))
	}
	marks := slices.Clone(file.Marks)
	annotations.FlagImported(marks)
	kept := slices.DeleteFunc(scoring.All(), func(m annotations.Mark) bool { return slices.Contains(replaced, m.Type) })
	marks, _ = pairing.Beyond(kept, marks)
	for i, m := range marks {
		if m.State == annotations.Candidate {
			marks[i].Scorer = annotations.AutoScorer
		} else if m.Scorer == "" && m.Imported { // not the file's name, which often holds the patient's
			marks[i].Scorer = annotations.ImportedScorer
		}
	}
	s.imported = append(s.imported, path)
	s.Decline(path)
	if scoring == s.Scoring {
		s.reviseProposal(file.Marks)
	}
	added, _ = scoring.ImportInstead(filepath.Base(path), marks, replaced)
	return added
}

// Snapshot returns the current scorer's marks that pass a filter, ready to export.
func (s *Study) Snapshot(filter annotations.Filter) formats.File {
	filter.MinConfidence = s.thresholds
	r := s.Recording
	file := formats.File{
		Marks: s.Scoring.All(), Unread: formats.Unread(s.settings, s.Scoring.Scorer),
		Start: r.Start, Duration: r.Duration, Synthetic: r.Synthetic, Scorer: s.Scoring.Scorer,
	}
	file = s.Joined(file).Filtered(filter)
	rules.UpdateCauses(file.Marks)
	return file
}

// Joined returns a scoring from the study's own scoring file, with what the study knows beyond that file.
func (s *Study) Joined(file formats.File) formats.File {
	r := s.Recording
	file.Settings = maps.Clone(s.settings)
	file.Reading = readingOf(r, r.Start, r.Duration)
	growth := formats.GrowthIn(s.settings)
	file.GrownFrom = growth.From
	if scoring := s.ScoringOf(file.Scorer); scoring != nil || file.Scorer == s.Scoring.Scorer {
		file.Ran = growth.DetectorsSince(cmp.Or(scoring, s.Scoring).Log())
	}
	return file
}
