package app

import (
	"context"
	"maps"
	"slices"

	"huso/annotations"
	"huso/app/detectors"
	"huso/internal/i18n"
	"huso/recording"
)

// Detect runs a detector in the background and proposes its marks to the scorer who asked.
func (s *Study) Detect(d *detectors.Detector, request detectors.Request, done func(detectors.Result, error)) {
	scoring, r := s.Scoring, s.Recording
	request = s.InView(s.byAge(d, request))
	Start(s.Jobs, i18n.T(d.Title), func(ctx context.Context) (detectors.Result, error) {
		return d.Run(ctx, r, request)
	}, func(result detectors.Result, err error) {
		if err == nil && s.isSigned(scoring.Scorer) {
			err = ErrLocked
		}
		if err == nil {
			scoring.Propose(result.Detection)
			s.KeepWarnings(d.Name, result.Warnings)
			s.requests[d.Name] = request
		}
		done(result, err)
	})
}

// InView gives a request what the scorer has marked, and what is known of the channels.
func (s *Study) InView(request detectors.Request) detectors.Request {
	request.Marks = s.Shown(Display{}).Apply(s.Scoring.All())
	request.Grid = s.Grid().Span(0)
	request.Night = s.night
	request.Others = map[string]detectors.Request{}
	for _, d := range detectors.All {
		request.Others[d.Name] = s.byAge(d, s.UsualRequest(d))
	}
	return request
}

// RunPlan runs detectors, at once, with what the scorer has marked and any further marks in view. It proposes nothing.
func (s *Study) RunPlan(ctx context.Context, plan detectors.Plan, further []annotations.Mark) ([]annotations.Detection, []string, error) {
	plan.Request.Marks = s.Shown(Display{}).Apply(append(s.Scoring.All(), further...))
	plan.Request.Night = s.night
	plan.Child = s.Protocol().Child()
	if plan.Usual == nil {
		plan.Usual = map[string]detectors.Request{}
		for _, d := range detectors.All {
			plan.Usual[d.Name], _ = s.sharedRequest(d)
		}
	}
	if plan.Request.Grid.Length() == 0 {
		plan.Request.Grid = s.Grid().Span(0)
	}
	if len(plan.Only) == 0 && !s.Protocol().Kind.Staged() {
		plan.Skip = append(slices.Clone(plan.Skip), detectors.ForType(annotations.Wake.Type()))
	}
	return plan.Run(ctx, s.Recording)
}

// NotYetRun returns the detectors that the channels allow and that have never finished for this scorer.
func (s *Study) NotYetRun() []*detectors.Detector {
	ran := s.ran()
	return slices.DeleteFunc(detectors.Allowed(s.Recording), func(d *detectors.Detector) bool {
		_, naps := s.Protocol().Kind.Naps()
		return slices.Contains(ran, d.Name) || naps && !d.Types[0].IsStage() && d.Types[0] != annotations.Artifact ||
			d.Types[0].IsStage() && !s.Protocol().Kind.Staged()
	})
}

// Undecided returns the candidates of some detections, less those for events that a person has decided on.
func Undecided(found []annotations.Detection, known []annotations.Mark) []annotations.Mark {
	var decided []annotations.Mark
	for _, m := range known {
		m.ID = 0
		if m.State != annotations.Candidate && !m.Type.IsStage() {
			decided = append(decided, m)
		}
	}
	scoring := annotations.NewScoring("", decided, nil)
	var undecided []*annotations.Mark
	for _, detection := range found {
		undecided = append(undecided, scoring.Undecided(detection)...)
	}
	marks := annotations.Values(undecided)
	for i := range marks {
		marks[i].ID = int64(i + 1)
		marks[i].State, marks[i].Scorer = annotations.Candidate, annotations.AutoScorer
	}
	return marks
}

// AffectedSince returns the detectors whose channels, roles or units differ from those in an earlier opening.
func (s *Study) AffectedSince(before *recording.Recording) []*detectors.Detector {
	return slices.DeleteFunc(detectors.Allowed(s.Recording), func(d *detectors.Detector) bool {
		was, _ := d.Signals(before, nil)
		now, _ := d.Signals(s.Recording, nil)
		return slices.EqualFunc(slices.Concat(was...), slices.Concat(now...), func(a, b recording.Signal) bool {
			return a.Name == b.Name && a.Role == b.Role && a.Rate == b.Rate && a.PerUnit == b.PerUnit && a.Calibrated == b.Calibrated &&
				a.Inverted == b.Inverted && a.Unplaced == b.Unplaced
		})
	})
}

// Learn refits a detector on the scorer's decisions in the background, and
// re-ranks the unreviewed candidates as one undo step. done gets the new model.
func (s *Study) Learn(d *detectors.Detector, request detectors.Request, done func(detectors.Result, *detectors.Model, error)) {
	scoring, r := s.Scoring, s.Recording
	request = s.learningRequest(d, request)
	var model *detectors.Model
	Start(s.Jobs, i18n.T("Learning"), func(ctx context.Context) (result detectors.Result, err error) {
		result, model, err = d.Learn(ctx, r, request)
		return result, err
	}, func(result detectors.Result, err error) {
		if err == nil {
			scoring.Rerank(result.Detection)
		}
		done(result, model, err)
	})
}

// learningRequest has every mark in view, and names the channels that the reviewed ones came from.
func (s *Study) learningRequest(d *detectors.Detector, request detectors.Request) detectors.Request {
	request = s.byAge(d, request)
	request.Marks = s.Scoring.All()
	request.Grid = s.Grid().Span(0)
	request.Night = s.night
	for _, m := range annotations.OfTypes(request.Marks, d.Types...) {
		if _, err := s.Recording.Signal(m.Channel); m.Origin.Detector == d.Name && m.State != annotations.Candidate && err == nil &&
			d.PerChannel {
			request.Channels = append(request.Channels, m.Channel)
		}
	}
	request.Channels = slices.Compact(slices.Sorted(slices.Values(request.Channels)))
	return request
}

// RunAsUsual is RunPlan for some detectors, each set up as in the window. One that fails is a warning.
func (s *Study) RunAsUsual(ctx context.Context, chosen []*detectors.Detector) ([]annotations.Detection, []string, error) {
	plan := detectors.Plan{Usual: map[string]detectors.Request{}}
	for _, d := range detectors.All {
		plan.Usual[d.Name] = s.UsualRequest(d)
		if !slices.Contains(chosen, d) {
			plan.Skip = append(plan.Skip, d)
		}
	}
	return s.RunPlan(ctx, plan, nil)
}

const warningsKey = "warnings"

// ProposeAll proposes some detections and keeps their warnings, all in one transaction.
func (s *Study) ProposeAll(found []annotations.Detection, warnings []string) {
	s.together(func() {
		for _, detection := range found {
			s.Scoring.Propose(detection)
		}
		s.KeepWarnings("", warnings)
	})
}

// KeepWarnings stores what a detector has said, in place of what it said before. The empty name is for a run of several.
func (s *Study) KeepWarnings(detector string, warnings []string) {
	kept := maps.Collect(maps.All(setting[keptWarnings](s, warningsKey)))
	if detector == "" {
		warnings = slices.Compact(slices.Sorted(slices.Values(append(kept[""], warnings...))))
	}
	if len(warnings)+len(kept[detector]) > 0 {
		kept[detector] = warnings
		setSetting(s, warningsKey, keptWarnings(kept))
	}
}

// keptWarnings is by detector.
type keptWarnings map[string][]string

// KeptWarnings returns what the detectors said when they last ran.
func (s *Study) KeptWarnings() (all []string) {
	kept := setting[keptWarnings](s, warningsKey)
	for _, detector := range slices.Sorted(maps.Keys(kept)) {
		for _, warning := range kept[detector] {
			if !slices.Contains(all, warning) {
				all = append(all, warning)
			}
		}
	}
	return all
}

func (s *Study) byAge(d *detectors.Detector, request detectors.Request) detectors.Request {
	if s.Protocol().Child() {
		return d.ForAChild(request)
	}
	return request
}
