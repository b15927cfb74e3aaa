package pdf

import (
	"fmt"
	"image/color"
	"math"
	"slices"
	"time"

	"huso/analysis"
	"huso/analysis/dsp/series"
	"huso/annotations"
	"huso/app/internal/number"
	"huso/app/report/internal/count"
	"huso/internal/i18n"
	"huso/recording"
	"huso/viewer"
)

// nightChart draws lanes on one time axis, from the top down.
type nightChart struct {
	*document
	span recording.Span
	y    float64
}

const nameWidth = 27.0

func (c *nightChart) x(t time.Duration) float64 {
	return left + nameWidth + (c.width-nameWidth)*max(0, min(1, float64(t-c.span.Start)/float64(c.span.Length())))
}

func (c *nightChart) bar(s recording.Span, y, h float64, colour color.RGBA) {
	if s.Widen(1).Overlaps(c.span) {
		c.box(c.x(s.Start), y, max(0.12, c.x(s.End)-c.x(s.Start)), h, colour)
	}
}

// lane names and shades the next lane, with the time that is lost in grey, and returns its top.
func (c *nightChart) lane(name string, height float64, lost []recording.Span) float64 {
	top := c.y
	c.label(name, left+nameWidth-1.5, top+height/2, endsAt, nameWidth-1.5, pen{7, false, ink.Faint})
	c.bar(c.span, top, height, viewer.Mix(ink.Margin, ink.Paper, 0.3))
	for _, span := range lost {
		c.bar(span, top, height, ink.StrongGrid)
	}
	c.y += height + 0.6
	return top
}

func (d *document) drawNight() {
	c := &nightChart{document: d, span: d.timeline.Span}
	d.heading(i18n.T("The night"), 0)
	if c.span.Length() == 0 {
		d.paragraph(i18n.T("Nothing is scored."), faint)
		return
	}
	c.y = d.GetY()
	top := c.y
	c.drawHypnogram()
	for _, position := range annotations.PositionTypes {
		if spans := c.timeline.Positions[position]; len(spans) > 0 {
			c.drawSpans(viewer.TypeName(position), spans, nil, ink.OfType(position))
		}
	}
	c.drawSpans(
		i18n.T("Arousals"),
		annotations.Spans(c.timeline.Marks[annotations.Arousal]),
		c.timeline.Lost[annotations.OfEEG],
		ink.OfType(annotations.Arousal),
	)
	for _, kind := range append(slices.Clone(count.EventKinds), annotations.RERA) {
		marks := annotations.OfTypes(d.timeline.Breathing, kind)
		if kind == annotations.RERA {
			marks = c.timeline.Marks[kind]
		}
		c.drawSpans(viewer.TypeName(kind), annotations.Spans(marks), c.timeline.Lost[annotations.OfBreathing], ink.OfType(kind))
	}
	c.drawSignals()
	c.drawPressures()
	c.drawSpans(
		i18n.T("Leg movements"),
		annotations.Spans(c.timeline.Marks[annotations.LegMovement]),
		c.timeline.Lost[annotations.OfLegs],
		ink.OfType(annotations.LegMovement),
	)
	if d.Parts != nil {
		c.box(c.x(recording.Seconds(float64(d.Parts[1].From))), top, 0.3, c.y-top, ink.Text)
	}
	c.drawAxis()
	d.SetY(c.y + 5)
}

func (c *nightChart) drawSpans(name string, spans, lost []recording.Span, colour color.RGBA) {
	if len(spans) == 0 {
		return
	}
	const height = 3
	top := c.lane(name, height, lost)
	for _, span := range spans {
		c.bar(span, top+0.3, height-0.6, colour)
	}
}

func (c *nightChart) drawHypnogram() {
	if !c.Staged() {
		return
	}
	const step = 4.2
	stages := c.timeline.Stages
	top := c.lane("", 5*step, c.timeline.Lost[annotations.OfEEG])
	level := func(stage annotations.Stage) float64 {
		return top + step*(0.5+float64(viewer.HypnogramLevels[stage.DrawnAs()]))
	}
	for _, stage := range annotations.Stages {
		c.label(stage.String(), left+nameWidth-1.5, level(stage), endsAt, nameWidth, pen{7, true, ink.Stages[stage]})
	}
	for _, t := range annotations.StageTypes {
		stage := t.Stage()
		colour := ink.Stages[stage.DrawnAs()]
		if stage == annotations.NREM { // in N2's row, but not in its colour
			colour = ink.Faint
		}
		for _, run := range analysis.Common(stages.TimeIn(stage), []recording.Span{c.span}) {
			if before := stages.At(run.Start - 1); before != annotations.Unscored && run.Start > c.span.Start {
				c.box(c.x(run.Start), min(level(stage), level(before)), 0.1, math.Abs(level(stage)-level(before)), ink.Faint)
			}
			c.bar(run, level(stage)-0.6, 1.2, colour)
		}
	}
}

func (c *nightChart) drawSignals() {
	oxygen, heart, step := c.timeline.SpO2, c.timeline.HeartRate, time.Second
	if oxygen == nil && heart == nil {
		oxygen, step = c.SpO2, c.SpO2Step
	}
	if lowest, _ := series.Range(oxygen); number.CountKnown(oxygen) > 0 {
		c.drawCurve("SpO2, %", oxygen, step, min(80, 10*math.Floor(lowest/10)), 90, 100, ink.Inks[6])
	}
	if lowest, highest := series.Range(c.timeline.CO2); number.CountKnown(c.timeline.CO2) > 0 {
		c.drawCurve(
			"CO2, mmHg",
			c.timeline.CO2,
			time.Second,
			min(30, 10*math.Floor(lowest/10)),
			50,
			max(60, 10*math.Ceil(highest/10)),
			ink.Inks[4],
		)
	}
	if lowest, highest := series.Range(heart); number.CountKnown(heart) > 0 {
		low := 20 * math.Floor(lowest/20)
		high := 20*math.Floor(highest/20) + 20
		c.drawCurve(i18n.T("Heart rate"), heart, step, low, (low+high)/2, high, ink.Inks[3])
	}
}

// drawCurve keeps the lowest and highest value of each narrow column, so that no dip is lost.
func (c *nightChart) drawCurve(name string, values []float64, step time.Duration, low, guide, high float64, colour color.RGBA) {
	const height, columns = 15, 900
	top := c.lane("", height, nil)
	y := func(v float64) float64 { return top + height*(high-max(low, min(high, v)))/(high-low) }
	c.label(name, left+nameWidth-6.5, top+height/2, endsAt, nameWidth-6.5, pen{7, false, ink.Faint})
	c.bar(c.span, y(guide), 0.1, ink.StrongGrid)
	for _, v := range []float64{low, guide, high} {
		c.label(fmt.Sprint(v), left+nameWidth-1, max(top+1, min(top+height-1, y(v))), endsAt, 6, pen{5.5, false, ink.Faint})
	}
	width := max(step, c.span.Length()/columns)
	for t := max(0, c.span.Start); t < c.span.End && int(t/step) < len(values); t += width {
		if lo, hi := series.Range(values[t/step : min(len(values), int((t+width)/step)+1)]); number.CountKnown(values[t/step:][:1]) > 0 {
			c.bar(recording.Span{Start: t, End: t + width}, y(hi)-0.1, y(lo)-y(hi)+0.2, colour)
		}
	}
}

func (c *nightChart) drawAxis() {
	step, start := time.Minute, c.Start()
	for _, factor := range []time.Duration{2, 5, 3, 2, 2, 3, 4, 7} {
		if c.span.Length()/step > 10 {
			step *= factor
		}
	}
	for t := start.Add(c.span.Start + step - 1).Truncate(step).Sub(start); t <= c.span.End; t += step {
		clock := viewer.Clock(start, t)
		c.box(c.x(t), c.y-0.6, 0.15, 1.2, ink.Faint)
		c.label(clock[:len(clock)-3], c.x(t), c.y+2.2, centred, 16, pen{7, false, ink.Faint})
	}
}

func (c *nightChart) drawPressures() {
	const height = 5
	if len(c.timeline.Pressures) == 0 {
		return
	}
	top := c.lane("cmH2O", height, nil)
	for _, step := range c.timeline.Pressures {
		c.bar(step.Span, top, height, viewer.Mix(ink.Paper, ink.Accent, min(0.6, step.Upper/30)))
		if room := c.x(step.End) - c.x(step.Start); room > 3 {
			c.label(step.String(), c.x(step.Middle()), top+height/2, centred, room, pen{7, true, ink.Text})
		}
	}
}

// drawTrials gives each its own hypnogram, all at one scale.
func (d *document) drawTrials() {
	var longest time.Duration
	for _, trial := range d.timeline.Trials {
		longest = max(longest, trial.Length(), time.Minute)
	}
	for i, trial := range d.timeline.Trials {
		d.makeRoom(32)
		d.paragraph(i18n.Tf("Trial %d", i+1), pen{8.5, true, ink.Accent})
		c := &nightChart{document: d, span: recording.Span{Start: trial.Start, End: trial.Start + longest}, y: d.GetY()}
		c.drawHypnogram()
		c.drawAxis()
		d.SetY(c.y + 3)
	}
}
