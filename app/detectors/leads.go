package detectors

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"time"

	"huso/analysis"
	"huso/analysis/cardiac"
	"huso/analysis/quality"
	"huso/annotations"
	"huso/internal/i18n"
	"huso/internal/problem"
	"huso/recording"
)

// Prepare returns the input of one run: its signals are the best sound ones stretch by stretch, unless the request names them.
func (d *Detector) Prepare(ctx context.Context, r *recording.Recording, signals []recording.Signal, request Request) (Input, error) {
	in := request.input(slices.Clone(signals))
	in.night = request.nightOf(r)
	in.detector = d
	in.named = len(request.Channels) > 0
	if in.named && !d.PerChannel {
		in.asked, _ = d.named(r, request.Channels) // they have been found before
	}
	if signals[0].Unplaced && !in.named && !d.raw {
		return in, problem.ChooseLeads.Newf(
			"the EEG is from a numbered cap, whose labels such as %q do not say where a site lies",
			signals[0].Name,
		)
	}
	for i, s := range signals {
		spliceable := s.Role == recording.EEG || i == 0 && s.Role == recording.ECG && len(r.WithRole(recording.ECG)) > 1
		if !spliceable || d.raw || s.Beats != nil {
			continue
		}
		spliced, err := in.splice(ctx, s)
		if err != nil {
			return in, err
		}
		if len(spliced.Stretches) == 0 && in.anotherWillDo(i) {
			in.warnings = append(
				in.warnings,
				fmt.Sprintf("channel %q is of no use at any time: %v", s.Name, faultOf(spliced.Leads[0], s.Runs)),
			)
		} else if err := in.account(ctx, spliced); err != nil {
			return in, err
		}
		in.Signals[i] = spliced.Signal
		if i == 0 {
			in.spliced = &spliced
		}
	}
	return in, nil
}

func (in Input) anotherWillDo(i int) bool {
	return slices.ContainsFunc(
		slices.Delete(slices.Clone(in.Signals), i, i+1),
		func(s recording.Signal) bool { return s.Role == recording.EEG },
	)
}

// backupsOf returns a signal and those that can stand in for it, the best first.
func backupsOf(r *recording.Recording, s recording.Signal) []recording.Signal {
	others := r.WithRole(s.Role)
	if s.Role == recording.EEG {
		region := recording.Central
		for _, other := range []recording.Region{recording.Frontal, recording.Occipital} {
			if over, found := r.EEGOver(other); found && over.Name == s.Name {
				region = other
			}
		}
		others = r.EEGLeads(region)
	}
	const most, leastRate = 8, 50
	others = slices.DeleteFunc(others, func(other recording.Signal) bool { return other.Name == s.Name || other.Rate < leastRate })
	return append([]recording.Signal{s}, others[:min(len(others), most)]...)
}

func (in Input) splice(ctx context.Context, s recording.Signal) (quality.Spliced, error) {
	pool := []recording.Signal{s}
	if !in.named {
		pool = backupsOf(in.night.recording, s)
	}
	return quality.Splice(len(pool), func(i int) (quality.Lead, error) { return in.reviewedLead(ctx, pool[i]) })
}

// reviewedLead is a lead as people have corrected it: without the flaws that they rejected, and with the artifacts that they marked.
func (in Input) reviewedLead(ctx context.Context, s recording.Signal) (quality.Lead, error) {
	lead, err := in.night.lead(ctx, s)
	cleared := in.cleared(s.Name)
	var flaws []quality.Flaw
	for _, f := range lead.Flaws {
		for _, span := range analysis.Without([]recording.Span{f.Span}, cleared) {
			flaws = append(flaws, quality.Flaw{Span: span, Fault: f.Fault, Smooth: f.Smooth})
		}
	}
	for _, span := range in.marked(s.Name) {
		flaws = append(flaws, quality.Flaw{Span: span, Fault: markedFault})
	}
	lead.Flaws = flaws
	lead.Poor = analysis.Without(lead.Poor, cleared)
	return lead, err
}

const markedFault quality.Fault = "marked"

// marked returns the time that people have marked as artifact on a channel, sorted and disjoint.
func (in Input) marked(channel string) []recording.Span {
	var spans []recording.Span
	for _, m := range annotations.OfTypes(in.Marks, annotations.Artifact) {
		// The detector's own are in the lead's flaws already, unless a person has moved them.
		itsOwn := m.Origin.Detector != "" && m.State != annotations.Edited
		if m.State != annotations.Rejected && !itsOwn && annotations.SameChannel(m.Channel, channel) {
			spans = append(spans, m.Span())
		}
	}
	return analysis.Union(spans, 0)
}

// cleared returns the time of the detector's artifacts on a channel that people have rejected or moved.
func (in Input) cleared(channel string) []recording.Span {
	var spans []recording.Span
	for _, m := range annotations.OfTypes(in.Marks, annotations.Artifact) {
		if !annotations.SameChannel(m.Channel, channel) {
			continue
		}
		if m.ProposedDuration > 0 {
			spans = append(spans, m.Proposed().Widen(time.Millisecond))
		} else if m.State == annotations.Rejected {
			spans = append(spans, m.Span().Widen(time.Millisecond))
		}
	}
	return analysis.Union(spans, 0)
}

// artifacts returns the time in which the input's first signal can hold no mark, sorted and disjoint.
func (in Input) artifacts() []recording.Span {
	if in.spliced == nil {
		return in.marked(in.Signals[0].Name)
	}
	spoilt := slices.Clone(in.spliced.Unjudged)
	ofWaves := in.detector != nil && in.detector.findsWaves
	for i, lead := range in.spliced.Leads {
		flawed := lead.Spans(func(f quality.Flaw) bool {
			return f.Fault != quality.Flat && f.Fault != quality.Clipped && (!f.Smooth || !ofWaves)
		})
		spoilt = append(spoilt, analysis.Common(flawed, in.spliced.TimeOf(i))...)
	}
	return analysis.Union(spoilt, 0)
}

var faultWords = map[quality.Fault]string{
	quality.Flat:    i18n.Later("it is flat"),
	quality.Clipped: i18n.Later("it is clipped"),
	quality.Mains:   i18n.Later("it holds only mains hum"),
	quality.Noise:   i18n.Later("it holds only noise"),
	quality.NoValue: i18n.Later("it has no values"),
	markedFault:     i18n.Later("it is marked as artifact"),
}

// faultOf words what is mostly wrong with a lead in some time.
func faultOf(lead quality.Lead, spans []recording.Span) string {
	worst, most := quality.Noise, time.Duration(0)
	for _, fault := range slices.Sorted(maps.Keys(faultWords)) {
		if time := analysis.Total(analysis.Common(lead.Spans(func(f quality.Flaw) bool { return f.Fault == fault }), spans)); time > most {
			worst, most = fault, time
		}
	}
	return faultWords[worst]
}

// account says which leads stood in, and what could not be judged. Detectors tell of flat and clipped time themselves.
func (in *Input) account(ctx context.Context, s quality.Spliced) error {
	first := s.Leads[0]
	warnf := func(format string, args ...any) { in.warnings = append(in.warnings, fmt.Sprintf(format, args...)) }
	for i, lead := range s.Leads {
		used := s.TimeOf(i)
		if len(used) > 0 && i > 0 {
			warnf(
				"%q stands in for %q for %s, first at %.0f s: %v",
				lead.Name,
				first.Name,
				analysis.Total(used).Round(time.Second),
				used[0].Start.Seconds(),
				faultOf(first, used),
			)
		}
		if len(used) > 0 && lead.Heartbeat > 0 && lead.Calibrated {
			warnf("channel %q carries a heartbeat of about %.0f µV, which is taken out by the ECG's beats", lead.Name, lead.Heartbeat)
		}
		if poor := analysis.Total(analysis.Common(used, lead.Poor)); poor > analysis.Total(s.Runs)/2 && poor >= 5*time.Minute {
			warnf("channel %q has the spectrum of noise and not of an EEG; no better one was found", lead.Name)
		}
	}
	deceptive := analysis.Common(
		s.Unjudged,
		first.Spans(func(f quality.Flaw) bool { return f.Fault == quality.Mains || f.Fault == quality.Noise }),
	)
	if len(deceptive) > 0 && len(s.Stretches) == 0 {
		return fmt.Errorf("channel %q is of no use at any time: %v", first.Name, faultOf(first, deceptive))
	} else if len(deceptive) > 0 {
		warnf(
			"channel %q is left unjudged for %s, first at %.0f s: %v",
			first.Name,
			analysis.Total(deceptive).Round(time.Second),
			deceptive[0].Start.Seconds(),
			faultOf(first, deceptive),
		)
	}
	if r := in.night.recording; s.Role == recording.EEG && !in.named && !recording.GivesPosition(s.Name) && r.GuessesLeads() &&
		len(r.WithRole(recording.EEG)) > 1 {
		guess := problem.NameChannel.Newf("the label %q does not give the electrode's position, so that choice of EEG is a guess", s.Name)
		in.warnings = append(in.warnings, problem.Warn(ctx, guess))
	}
	if s.Role == recording.EEG && len(in.night.recording.WithRole(recording.ECG)) == 0 && cardiac.ShowsHeartbeat(s.Signal) {
		warnf("channel %q seems to carry a heartbeat, and there is no ECG to take it out by: spindles may be missed", s.Name)
	}
	return nil
}
