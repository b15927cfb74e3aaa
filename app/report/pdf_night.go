package report

import (
	"fmt"
	"image/color"
	"math"
	"slices"
	"time"

	"huso/analysis/dsp/series"
	"huso/annotations"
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
	c := &nightChart{document: d, span: d.Period}
	for i := 0; d.Period.Length() == 0 && i < len(d.Scoring.Marks); i++ {
		c.span.End = max(c.span.End, d.Scoring.Marks[i].End())
	}
	d.heading(i18n.T("The night"), 0)
	if c.span.Length() == 0 {
		d.paragraph(i18n.T("Nothing is scored."), faint)
		return
	}
	c.y = d.GetY()
	n, top := d.night, c.y
	c.drawHypnogram()
	for _, position := range annotations.PositionTypes {
		if spans := n.positions[position]; len(spans) > 0 {
			c.drawSpans(viewer.TypeName(position), spans, nil, ink.OfType(position))
		}
	}
	c.drawSpans(i18n.T("Arousals"), spansOf(n.byType[annotations.Arousal]), n.lost(annotations.OfEEG), ink.OfType(annotations.Arousal))
	for _, kind := range append(slices.Clone(eventKinds), annotations.RERA) {
		marks := annotations.OfTypes(d.Breathing.events.marks, kind)
		if kind == annotations.RERA {
			marks = n.byType[kind]
		}
		c.drawSpans(viewer.TypeName(kind), spansOf(marks), n.lost(annotations.OfBreathing), ink.OfType(kind))
	}
	c.drawSignals()
	c.drawSpans(
		i18n.T("Leg movements"),
		spansOf(n.byType[annotations.LegMovement]),
		n.lost(annotations.OfLegs),
		ink.OfType(annotations.LegMovement),
	)
	if d.Parts != nil {
		c.box(c.x(n.options.Split), top, 0.3, c.y-top, ink.Text)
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
	if c.HomeTest {
		return
	}
	const step = 4.2
	stages := c.night.stages
	top := c.lane("", 5*step, c.night.lost(annotations.OfEEG))
	level := func(stage annotations.Stage) float64 { return top + step*(0.5+float64(viewer.HypnogramLevels[stage])) }
	for _, stage := range annotations.Stages {
		c.label(stage.String(), left+nameWidth-1.5, level(stage), endsAt, nameWidth, pen{7, true, ink.Stages[stage]})
		for _, run := range c.night.inStage[stage] {
			if before := stages.At(run.Start - 1); before != annotations.Unscored && run.Start > c.span.Start {
				c.box(c.x(run.Start), min(level(stage), level(before)), 0.1, math.Abs(level(stage)-level(before)), ink.Faint)
			}
			c.bar(run, level(stage)-0.6, 1.2, ink.Stages[stage])
		}
	}
}

func (c *nightChart) drawSignals() {
	oxygen := c.SpO2
	step := c.Scoring.Duration / time.Duration(max(1, len(c.SpO2)))
	var heart []float64
	if s := c.night.signals; s != nil {
		oxygen, heart, step = s.oxygen, s.heartRate, time.Second
	}
	if lowest, _ := series.Range(oxygen); known(oxygen) > 0 {
		c.drawCurve("SpO2, %", oxygen, step, min(80, 10*math.Floor(lowest/10)), 90, 100, ink.Inks[6])
	}
	if lowest, highest := series.Range(heart); known(heart) > 0 {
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
		if lo, hi := series.Range(values[t/step : min(len(values), int((t+width)/step)+1)]); known(values[t/step:][:1]) > 0 {
			c.bar(recording.Span{Start: t, End: t + width}, y(hi)-0.1, y(lo)-y(hi)+0.2, colour)
		}
	}
}

func (c *nightChart) drawAxis() {
	step, start := time.Minute, c.Scoring.Start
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
