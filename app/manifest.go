package app

import (
	"cmp"
	"context"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"huso/annotations"
	"huso/annotations/formats"
	"huso/app/detectors"
	"huso/app/internal/cohort"
	"huso/recording"
)

// Manifest is a table of scored recordings, open for reading.
type Manifest struct {
	Examples []detectors.Example
	Files    []string // all that it reads
	Warnings []string
	// HasReviews says that some scoring has review states, and Unreviewed counts the candidates that nobody has decided.
	HasReviews bool
	Unreviewed int

	studies []*Study
}

// Close releases the recordings.
func (m *Manifest) Close() {
	for _, s := range m.studies {
		_ = s.Close() // only ever read
	}
}

// OpenManifest opens every row for a detector. The options serve rows that do not give their own.
func OpenManifest(path string, d *detectors.Detector, signals recording.Options, scorings formats.Options) (*Manifest, error) {
	m := &Manifest{Files: []string{path}}
	rows, foreign, err := cohort.ReadManifest(path)
	if foreign {
		m.Warnings = append(m.Warnings, fmt.Sprintf("%s: %v", filepath.Base(path), cohort.ErrForeignManifest))
	}
	for i := 0; err == nil && i < len(rows); i++ {
		if err = m.add(rows[i], d, signals, scorings); err != nil {
			err = rows[i].Errorf("%w", err)
		}
	}
	if err != nil {
		m.Close()
		if foreign {
			err = fmt.Errorf("%w; %w", err, cohort.ErrForeignManifest)
		}
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return m, nil
}

func (m *Manifest) add(row cohort.Row, d *detectors.Detector, signals recording.Options, scorings formats.Options) error {
	for _, column := range []string{"recording", "scoring", "subject"} {
		if row.Text(column) == "" {
			return fmt.Errorf("the %s is missing", column)
		}
	}
	rate, rateErr := row.Number("rate", signals.Rate)
	from, fromErr := row.Number("from", 0)
	to, toErr := row.Number("to", recording.MaxDuration.Seconds())
	offset, offsetErr := row.Number("offset", scorings.Offset.Seconds())
	if err := cmp.Or(rateErr, fromErr, toErr, offsetErr); err != nil {
		return err
	}
	signals.Rate, scorings.Offset = rate, 0
	study, err := OpenFor(row.Path("recording"), Options{Recording: signals, BeatsWillDo: d.TakesBeats}, row.Path("scoring"))
	if err != nil {
		return err
	}
	r := study.Recording
	m.studies = append(m.studies, study)
	m.Files = append(m.Files, study.Inputs()...)
	m.Warnings = append(m.Warnings, study.warnings...)
	if from < 0 || to <= from || from >= r.Duration.Seconds() {
		return fmt.Errorf("from %g to %g s is not a stretch of a recording of %g s", from, to, r.Duration.Seconds())
	}
	scorings.StageCodes = cmp.Or(row.Text("stage codes"), scorings.StageCodes)
	scorings.Scorer = cmp.Or(row.Text("scorer"), scorings.Scorer)
	var marks []annotations.Mark
	for _, column := range []string{"scoring", "hypnogram"} {
		if row.Text(column) != "" {
			if column == "hypnogram" || row.Text("hypnogram") == "" {
				scorings.Offset = recording.Seconds(offset)
			}
			file, err := ReadScoring(row.Path(column), scorings, r)
			if err != nil {
				return err
			}
			if column == "hypnogram" { // the stages are its alone, and nothing else is
				marks = slices.DeleteFunc(marks, func(mark annotations.Mark) bool { return mark.Type.IsStage() })
				file.Marks = annotations.OfTypes(file.Marks, annotations.StageTypes...)
			}
			m.Files = append(m.Files, row.Path(column))
			marks = append(marks, file.Marks...)
			m.Warnings = append(m.Warnings, file.Warnings...)
		}
	}
	scored := recording.Span{Start: recording.Seconds(from), End: recording.Seconds(min(to, r.Duration.Seconds()))}
	truth := annotations.Starting(annotations.Filter{ReviewedOnly: true}.Apply(marks), scored) // a candidate is nobody's opinion
	request := detectors.Request{
		Channels: strings.FieldsFunc(row.Text("channel"), func(r rune) bool { return r == ',' }),
		Grid:     annotations.NewHypnogram(truth).EpochSpan(0),
	}
	if !slices.Contains(d.Types, annotations.Artifact) {
		request.Marks = annotations.OfTypes(truth, annotations.Artifact)
	}
	groups, err := d.Signals(r, request.Channels)
	if err != nil {
		return err
	}
	if len(annotations.OfTypes(truth, d.Types...)) == 0 && !d.TakesBeats { // a night without apnea is as it should be
		m.Warnings = append(m.Warnings, fmt.Sprintf("line %d: the scoring holds no %s in the scored time", row.Line, d.Name))
	}
	review := annotations.Starting(annotations.OfTypes(marks, d.Types...), scored)
	complete := !slices.ContainsFunc(review, annotations.Mark.Automatic)
	m.HasReviews = m.HasReviews || !complete
	m.Unreviewed += len(annotations.Filter{}.Apply(review)) - len(annotations.Filter{ReviewedOnly: true}.Apply(review))
	for _, group := range groups {
		own := marksOnGroup(truth, group, len(groups))
		in, err := d.Prepare(context.Background(), r, group, request)
		if err != nil {
			return err
		}
		m.Examples = append(
			m.Examples,
			detectors.Example{
				Input:    in,
				Source:   fmt.Sprint(r.Path, rate, row.Text("channel"), group[0].Name),
				Subject:  row.Text("subject"),
				Truth:    own,
				Scored:   scored,
				Review:   marksOnGroup(review, group, len(groups)),
				Complete: complete,
			},
		)
	}
	return nil
}

// CheckUnchanged returns an error if any of the recordings has been replaced since it was opened.
func (m *Manifest) CheckUnchanged() error {
	for _, s := range m.studies {
		if err := s.CheckUnchanged(); err != nil {
			return err
		}
	}
	return nil
}

// marksOnGroup returns those that concern one of a detector's runs.
func marksOnGroup(marks []annotations.Mark, group []recording.Signal, runs int) []annotations.Mark {
	return slices.DeleteFunc(slices.Clone(marks), func(m annotations.Mark) bool {
		return runs > 1 && !annotations.SameChannel(m.Channel, group[0].Name)
	})
}
