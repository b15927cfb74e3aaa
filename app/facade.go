package app

import (
	"context"

	"huso/analysis/learn/metrics"
	"huso/annotations"
	"huso/app/detectors"
	"huso/app/internal/agreement"
	"huso/app/internal/cohort"
	"huso/app/internal/jobs"
	"huso/app/internal/number"
	"huso/app/internal/review"
)

// The logic behind a study lives in packages of one job each. These are the parts of them that callers need.
type (
	// Figure is a number that is NaN when undefined, and then null in JSON.
	Figure = number.Figure

	// Jobs runs work one job at a time, in order, leaving a core to the window.
	Jobs = jobs.Jobs
	// Job is work in the background.
	Job = jobs.Job

	// Review picks and orders the marks of one type, or of its kin.
	Review = review.Review
	// Listing is the result of a Review. Its zero value is ready for Relist.
	Listing = review.Listing

	// EventAgreement compares events one to one.
	EventAgreement = agreement.EventAgreement
	// StageAgreement compares the epochs that both have scored.
	StageAgreement = agreement.StageAgreement
	// Comparison is one scorer's work against another's.
	Comparison = agreement.Comparison

	// Evaluation is a detector's agreement with a manifest's scorings, pooled and by subject.
	Evaluation = cohort.Evaluation
	// SubjectResult is one subject's part of an evaluation.
	SubjectResult = cohort.SubjectResult
	// KindConfusion counts the matched events by the reference's type, and then by the detector's.
	KindConfusion = cohort.KindConfusion
)

// Start queues work. done gets its result, or its error or panic, or context.Canceled.
func Start[T any](j *Jobs, title string, work func(context.Context) (T, error), done func(T, error)) {
	jobs.Start(j, title, work, done)
}

// Aside runs short work at once, outside the queue. The returned function cancels it, and done is then not called.
func Aside[T any](j *Jobs, work func(context.Context) (T, error), done func(T, error)) context.CancelFunc {
	return jobs.Aside(j, work, done)
}

// DefaultIoU is the overlap at which two marks are one event.
const DefaultIoU = agreement.DefaultIoU

// CompareEvents matches marks by time alone.
func CompareEvents(reference, other []annotations.Mark, iou float64) EventAgreement {
	return agreement.CompareEvents(reference, other, iou)
}

// CompareStages looks up the other's stage at the middle of each of the reference's epochs.
func CompareStages(reference, other []annotations.Mark) StageAgreement {
	return agreement.CompareStages(reference, other)
}

// NewStageAgreement reads a confusion matrix.
func NewStageAgreement(c metrics.Confusion) StageAgreement { return agreement.NewStageAgreement(c) }

// Evaluate tests a detector. With study it also runs the detector's study tools, for SavePlots.
func Evaluate(
	ctx context.Context,
	d *detectors.Detector,
	request detectors.Request,
	examples []detectors.Example,
	study bool,
) (Evaluation, error) {
	return cohort.Evaluate(ctx, d, request, examples, study)
}

// NewJobs returns a queue for work that belongs to no one study.
func NewJobs(dispatch func(func())) *Jobs { return jobs.New(dispatch) }

// CloseJobs cancels such a queue's work, and waits for it to end.
func CloseJobs(j *Jobs) { jobs.Close(j) }

// Reliability is the check between scorers that accredited laboratories make.
type Reliability = agreement.Reliability

// CheckReliability compares two sorted scorings over the epochs that both have staged.
func CheckReliability(reference, other []annotations.Mark) Reliability {
	return agreement.CheckReliability(reference, other)
}
