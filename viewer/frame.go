package viewer

import (
	"image"
	"math"
	"time"

	"huso/analysis"
	"huso/annotations"
	"huso/internal/i18n"
	"huso/recording"
)

var timeSteps = []time.Duration{
	time.Second, 5 * time.Second, 10 * time.Second, 30 * time.Second, time.Minute, 2 * time.Minute, 5 * time.Minute, 10 * time.Minute,
	30 * time.Minute, time.Hour, 2 * time.Hour, 6 * time.Hour, 12 * time.Hour, 24 * time.Hour, 7 * 24 * time.Hour,
}

// step returns the shortest round time that is at least this many pixels wide.
func (a Axis) step(pixels int) time.Duration {
	for _, step := range timeSteps {
		if a.X(step)-a.X(0) >= float64(pixels) {
			return step
		}
	}
	return timeSteps[len(timeSteps)-1]
}

func (r *Renderer) drawBackground(page Page) {
	p, axis := r.palette, r.Layout.Axis
	plot, whole := axis.Plot, r.img.Rect
	paper := image.Rect(plot.Min.X, plot.Min.Y, plot.Max.X, plot.Max.Y+r.px(eventsHeight))
	r.fill(image.Rect(0, 0, plot.Min.X, whole.Max.Y), p.Margin)
	r.fill(image.Rect(0, 0, whole.Max.X, plot.Min.Y), p.Margin)
	r.fill(image.Rect(0, paper.Max.Y, whole.Max.X, whole.Max.Y), p.Margin)

	// Everything that is the same down the page is drawn on one row and copied.
	column := func(t time.Duration, width int) image.Rectangle {
		x := int(math.Round(axis.X(t)))
		return image.Rect(x, paper.Min.Y, x+width, paper.Min.Y+1).Intersect(paper)
	}
	r.fill(image.Rect(paper.Min.X, paper.Min.Y, paper.Max.X, paper.Min.Y+1), p.Paper)
	for _, outside := range outsideOf(page.Counted, page.Span) {
		r.fill(axis.Band(outside, paper.Min.Y, paper.Min.Y+1), p.Margin)
	}
	origin := time.Duration(0)
	if len(page.Epochs) > 0 {
		origin = page.Epochs[0].Start
	}
	fine, labelled := axis.step(r.px(9)), axis.step(r.px(140))
	for t := origin - time.Minute.Truncate(fine); t < page.Span.End; t += fine {
		if (t-origin)%labelled == 0 && labelled > fine {
			r.fill(column(t, r.px(1)), Mix(p.Grid, p.StrongGrid, 0.6))
		} else {
			r.fill(column(t, r.px(1)), p.Grid)
		}
	}
	for _, missing := range page.Missing {
		if missing.Overlaps(page.Span) {
			r.fill(axis.Band(missing, paper.Min.Y, paper.Min.Y+1), Mix(p.Margin, p.StrongGrid, 0.4))
		}
	}
	for _, epoch := range page.Epochs {
		r.fill(column(epoch.Start, r.px(1)), Mix(p.StrongGrid, p.Faint, 0.3))
	}
	r.repeatRow(paper)
	r.fill(image.Rect(plot.Min.X, plot.Max.Y, plot.Max.X, plot.Max.Y+r.px(1)), p.Grid)

	for _, missing := range page.Missing {
		if band := axis.Band(missing, plot.Min.Y, plot.Max.Y); band.Dx() > r.px(110) {
			r.text(i18n.T("No signal recorded"), (band.Min.X+band.Max.X)/2, (band.Min.Y+band.Max.Y)/2, plainText, p.Faint, alignCentre)
		}
	}
	r.drawGuides(page)
	r.drawEpochs(page)
	for t := origin; t < page.Span.End; t += labelled {
		if x := int(axis.X(t)); t >= page.Span.Start && x+r.px(100) < plot.Max.X {
			end := r.text(Clock(page.Start, t), x+r.px(2), paper.Max.Y+r.px(axisHeight/2), smallText, p.Text, alignLeft)
			if !page.Start.IsZero() {
				r.text("+"+Elapsed(t), end+r.px(6), paper.Max.Y+r.px(axisHeight/2), smallText, p.Faint, alignLeft)
			}
		}
	}
}

// drawGuides rules ±37.5 µV on the EEG: a slow wave crosses both lines.
func (r *Renderer) drawGuides(page Page) {
	plot := r.Layout.Plot
	for i, lane := range page.Lanes {
		box := r.Layout.Lanes[i]
		offset := int(math.Round(37.5 / lane.Range * float64(box.Height)))
		if lane.Source.Role != recording.EEG || !lane.Source.Calibrated || offset < 3 || offset > box.Height {
			continue
		}
		for _, y := range []int{box.Middle() - offset, box.Middle() + offset} {
			r.dashes(image.Rect(plot.Min.X, y, plot.Max.X, y+r.px(1)).Intersect(plot), r.palette.StrongGrid, r.px(3), r.px(4))
		}
	}
}

func (r *Renderer) drawEpochs(page Page) {
	p, top := r.palette, r.Layout.Plot.Min.Y
	middle := top/2 - r.px(1)
	for _, epoch := range page.Epochs {
		band := r.Layout.Band(epoch.Span, top-r.px(3), top)
		roomy := band.Dx() > r.px(260)
		x := band.Min.X + r.px(6)
		if roomy {
			x = r.text(i18n.Tf("Epoch %d", epoch.Number), x, middle, plainText, p.Faint, alignLeft) + r.px(10)
		}
		if epoch.Scored != annotations.Unscored {
			r.fill(band, p.Stages[epoch.Scored.DrawnAs()])
			if band.Dx() > r.px(26) {
				x = r.text(epoch.Scored.String(), x, middle, textStyle{14, true}, p.Stages[epoch.Scored.DrawnAs()], alignLeft) + r.px(12)
			}
		} else if epoch.Suggested != annotations.Unscored {
			r.dashes(band, p.Automatic, r.px(6), r.px(4))
		}
		if suggested := epoch.Suggested; suggested != annotations.Unscored && suggested != epoch.Scored && roomy {
			x = r.text(i18n.Tf("suggested %s (%.2f)", suggested, epoch.Confidence), x, middle, plainText, p.Automatic, alignLeft) + r.px(12)
		} else if suggested != annotations.Unscored && epoch.Scored == annotations.Unscored && band.Dx() > r.px(32) {
			r.text(suggested.String()+"?", x, middle, plainText, p.Automatic, alignLeft)
		}
		if roomy && epoch.Second != "" && band.Max.X-x > r.px(40) {
			x = r.text(r.fit(epoch.Second, boldText, band.Max.X-x), x, middle, boldText, p.Second, alignLeft) + r.px(12)
		}
		if name := TypeName(epoch.Position); epoch.Position != "" && roomy && x+r.textWidth(name, plainText) < band.Max.X {
			x = r.text(name, x, middle, plainText, p.OfType(epoch.Position), alignLeft) + r.px(12)
		}
		if roomy && x+r.textWidth(epoch.Remark, plainText) < band.Max.X {
			r.text(epoch.Remark, x, middle, plainText, p.Faint, alignLeft)
		}
	}
	if page.Synthetic {
		r.text(i18n.T("SYNTHETIC"), r.px(8), middle, textStyle{10.5, true}, p.Second, alignLeft)
	}
}

// outsideOf returns the parts of a span before and after the counted time, if there is one.
func outsideOf(counted, span recording.Span) []recording.Span {
	if counted.Length() == 0 {
		return nil
	}
	return analysis.Without([]recording.Span{span}, []recording.Span{counted})
}
