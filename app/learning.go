package app

import (
	"context"
	"errors"
	"slices"

	"huso/analysis"
	"huso/annotations"
	"huso/annotations/store"
	"huso/app/detectors"
	"huso/app/internal/agreement"
	"huso/internal/i18n"
	"huso/recording"
)

// Lessons is how many decisions are enough to set a detector's threshold to a scorer.
const Lessons = 20

// Account says what learning did.
type Account struct {
	Came, Went int // candidates
	// Decisions is how many were held out in turn, and Before and After how many of them the detector agrees with.
	Decisions, Before, After int
}

// LearnAndTell is Learn with an account. The agreement is measured in folds, each learning without the decisions that it is tested on.
func (s *Study) LearnAndTell(d *detectors.Detector, request detectors.Request, done func(Account, *detectors.Model, error)) {
	scoring, r := s.Scoring, s.Recording
	request = s.learningRequest(d, request)
	var model *detectors.Model
	var account Account
	Start(s.Jobs, i18n.T("Learning"), func(ctx context.Context) (result detectors.Result, err error) {
		if result, model, err = d.Learn(analysis.Part(ctx, 0, 5), r, request); err == nil {
			account, err = heldOutAgreement(ctx, d, r, request)
		}
		return result, err
	}, func(result detectors.Result, err error) {
		if err == nil {
			before := candidatesOf(scoring, d)
			scoring.Rerank(result.Detection)
			after := candidatesOf(scoring, d)
			account.Came = len(agreement.Lacking(after, before))
			account.Went = len(agreement.Lacking(before, after))
		}
		done(account, model, err)
	})
}

func candidatesOf(scoring *annotations.Scoring, d *detectors.Detector) []annotations.Mark {
	return slices.DeleteFunc(scoring.All(d.Types...), func(m annotations.Mark) bool { return m.State != annotations.Candidate })
}

func heldOutAgreement(ctx context.Context, d *detectors.Detector, r *recording.Recording, request detectors.Request) (a Account, _ error) {
	const folds = 3
	unlearnt, err := d.Run(analysis.Part(ctx, 1, 5), r, request)
	all := request.Marks
	for fold := 0; fold < folds && err == nil; fold++ {
		var held []annotations.Mark
		seen := 0
		request.Marks = slices.DeleteFunc(slices.Clone(all), func(m annotations.Mark) bool {
			if !slices.Contains(d.Types, m.Type) || m.State == annotations.Candidate {
				return false
			}
			seen++
			if seen%folds == fold {
				held = append(held, m)
			}
			return seen%folds == fold
		})
		var learnt detectors.Result
		learnt, _, err = d.Learn(analysis.Part(ctx, 2+fold, 5), r, request)
		if errors.Is(err, detectors.ErrTooLittleReview) {
			return Account{}, nil // too few to spare any
		}
		a.Decisions += len(held)
		a.Before += agreement.Agreeing(held, unlearnt.Marks)
		a.After += agreement.Agreeing(held, learnt.Marks)
	}
	return a, err
}

// OfferLessons proposes the spindle candidates that the detector would learn most from, and hands done their IDs.
// Some lie under its threshold, and are proposed only for this.
func (s *Study) OfferLessons(done func(ids []int64, err error)) {
	scoring := s.Scoring
	r := s.Recording
	d := detectors.ForType(annotations.Spindle)
	request := s.learningRequest(d, s.UsualRequest(d))
	Start(s.Jobs, i18n.T("Learning"), func(ctx context.Context) ([]annotations.Mark, error) {
		return d.Lessons(ctx, r, request, Lessons)
	}, func(offered []annotations.Mark, err error) {
		standing := candidatesOf(scoring, d)
		scoring.Revise(
			annotations.Detection{Detector: d.Name, Types: d.Types, Marks: append(standing, agreement.Lacking(offered, standing)...)},
		)
		var ids []int64
		for _, m := range offered {
			for proposed := range scoring.Within(m.Span(), m.Type) {
				if proposed.State == annotations.Candidate && proposed.Channel == m.Channel {
					ids = append(ids, proposed.ID)
				}
			}
		}
		done(ids, err)
	})
}

// Reviews returns the current scorer's decisions on a detector's marks, as examples of one subject. There are none without a decision.
func (s *Study) Reviews(ctx context.Context, d *detectors.Detector, subject string) (examples []detectors.Example, _ error) {
	review := s.Scoring.All(d.Types...)
	if !(store.Sheet{Marks: review}).HoldsDecisions() {
		return nil, nil
	}
	request := s.learningRequest(d, detectors.Request{})
	if len(request.Channels) == 0 {
		request.Channels = s.UsualRequest(d).Channels
	}
	groups, err := d.Signals(s.Recording, request.Channels)
	if err != nil {
		return nil, err
	}
	for _, group := range groups {
		in, err := d.Prepare(ctx, s.Recording, group, request)
		if err != nil {
			return nil, err
		}
		examples = append(examples, detectors.Example{
			Input: in, Source: s.Recording.Path + group[0].Name, Subject: subject,
			Scored: recording.Span{End: s.Recording.Duration}, Review: marksOnGroup(review, group, len(groups)),
		})
	}
	return examples, nil
}
