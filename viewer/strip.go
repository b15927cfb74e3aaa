package viewer

import (
	"fmt"
	"image"
	"math"
	"slices"
	"time"

	"huso/analysis/dsp/series"
	"huso/annotations"
	"huso/internal/i18n"
	"huso/recording"
)

// Night is what the whole-night strip shows.
type Night struct {
	Span     recording.Span
	Start    time.Time
	Missing  []recording.Span
	Stages   []*annotations.Mark // scored and suggested
	Second   []*annotations.Mark // another scorer's stages
	Rows     []MarkRow
	Filter   annotations.Filter
	Overview *Overview // nil until it has been computed
	// HasEEG and HasSpO2 reserve the overview's rows, so that the page does not jump when it arrives.
	HasEEG, HasSpO2 bool
	// Probabilities shows a row of the suggestions' stage probabilities.
	Probabilities bool
	// NoStages leaves the hypnogram out, for a home test, and Compact makes it lower.
	NoStages, Compact bool
	Positions         map[annotations.Type][]recording.Span
	// Counted is the time from lights off to on; the time outside it is shaded. Zero shades nothing.
	Counted recording.Span
	// Bands are the trials, or the pressures. CO2 is in mmHg, a value a second.
	Bands     []Bar
	BandsName string
	CO2       []float64
	Inks      map[annotations.Type]string // of the laboratory's own types
}

// Heights in device-independent pixels.
const (
	stripAxis      = 15
	stripHypnogram = 55
	stripSpectrum  = 36
	stripChances   = 14
	stripRow       = 11
	stripSpO2      = 20
)

// Height returns the strip's height in device-independent pixels.
func (n Night) Height() float64 {
	height := stripAxis + n.hypnogramHeight() + stripRow*len(n.Rows) + 4
	if len(n.Positions) > 0 {
		height += stripRow
	}
	if len(n.Bands) > 0 {
		height += stripRow
	}
	if len(n.CO2) > 0 {
		height += stripSpO2
	}
	if n.HasEEG {
		height += stripSpectrum + 2
	}
	if n.Probabilities {
		height += stripChances + 2
	}
	if n.HasSpO2 {
		height += n.oxygenHeight()
	}
	return float64(height)
}

// Strip draws the whole night into one reused image.
type Strip struct {
	surface
	Axis    Axis
	palette *Palette
	rows    []ticks
}

// NewStrip returns a strip that writes in these fonts.
func NewStrip(fonts Fonts) *Strip { return &Strip{surface: surface{fonts: fonts}} }

// Draw returns the picture, valid until the next call.
func (s *Strip) Draw(night Night, palette *Palette, size image.Point, scale float64) *image.RGBA {
	s.resize(image.Pt(max(size.X, 1), max(size.Y, 1)), scale)
	s.palette = palette
	s.Axis = Axis{image.Rectangle{image.Pt(s.px(marginWidth), s.px(stripAxis)), size.Sub(image.Pt(0, s.px(2)))}, night.Span}
	s.fill(s.img.Rect, palette.Margin)
	if s.Axis.Plot.Dx() < 8 || s.Axis.Plot.Dy() < 8 {
		return s.img
	}
	s.fill(s.Axis.Plot, palette.Paper)
	for _, outside := range outsideOf(night.Counted, night.Span) {
		s.fill(s.Axis.Band(outside, s.Axis.Plot.Min.Y, s.Axis.Plot.Max.Y), Mix(palette.Margin, palette.StrongGrid, 0.45))
	}
	for _, missing := range night.Missing {
		s.fill(s.Axis.Band(missing, s.Axis.Plot.Min.Y, s.Axis.Plot.Max.Y), Mix(palette.Margin, palette.StrongGrid, 0.6))
	}
	s.drawHours(night)
	y := s.Axis.Plot.Min.Y
	next := func(height float64) image.Rectangle {
		y += s.px(height)
		return image.Rect(s.Axis.Plot.Min.X, y-s.px(height), s.Axis.Plot.Max.X, y).Intersect(s.Axis.Plot)
	}
	if !night.NoStages {
		s.drawHypnogram(night, next(float64(night.hypnogramHeight())))
	}
	if night.Probabilities {
		s.drawProbabilities(night, next(stripChances))
		next(2)
	}
	if night.HasEEG {
		s.drawSpectrogram(night.Overview, next(stripSpectrum))
		next(2)
	}
	if len(night.Positions) > 0 {
		s.drawPositions(night, next(stripRow))
	}
	if len(night.Bands) > 0 {
		s.drawBands(night, next(stripRow))
	}
	if len(night.CO2) > 0 {
		s.drawTrend("CO2 30–70 mmHg", night.CO2, 30, 70, recording.CO2, next(stripSpO2))
	}
	for i, row := range night.Rows {
		if i == len(s.rows) {
			s.rows = append(s.rows, ticks{})
		}
		s.rows[i].update(row, night.Filter, night.Span, s.Axis.Plot.Dx())
		s.drawRow(&s.rows[i], next(stripRow), night.Inks)
	}
	if night.HasSpO2 {
		s.drawSpO2(night.Overview, next(float64(night.oxygenHeight())))
	}
	return s.img
}

func (s *Strip) label(text string, y int) {
	style := textStyle{size: 9.5}
	s.text(s.fit(text, style, s.Axis.Plot.Min.X-s.px(10)), s.Axis.Plot.Min.X-s.px(6), y, style, s.palette.Faint, alignRight)
}

func (s *Strip) drawHours(night Night) {
	step := max(time.Minute, s.Axis.step(s.px(70)))
	first := time.Duration(0)
	if !night.Start.IsZero() {
		first = night.Start.Truncate(step).Sub(night.Start)
	}
	for t := first; t < night.Span.End; t += step {
		if x := int(s.Axis.X(t)); t >= night.Span.Start {
			s.fill(image.Rect(x, s.Axis.Plot.Min.Y, x+s.px(1), s.Axis.Plot.Max.Y), s.palette.Grid)
			if clock := Clock(night.Start, t); x+s.px(18) < s.Axis.Plot.Max.X {
				s.text(clock[:len(clock)-3], x, s.px(stripAxis/2), smallText, s.palette.Faint, alignCentre)
			}
		}
	}
}

// HypnogramLevels gives each stage's row from the top: W, R, N1, N2, N3.
var HypnogramLevels = [6]int{annotations.Wake: 0, annotations.REM: 1, annotations.N1: 2, annotations.N2: 3, annotations.N3: 4}

func (s *Strip) drawHypnogram(night Night, box image.Rectangle) {
	rowOf := func(stage annotations.Stage) int {
		return box.Min.Y + box.Dy()*(2*HypnogramLevels[stage.DrawnAs()]+1)/10
	}
	for _, stage := range annotations.Stages {
		// In the stages' own colours, as the key to the row of probabilities.
		s.text(stage.String(), box.Min.X-s.px(6), rowOf(stage), textStyle{9.5, true}, s.palette.Stages[stage], alignRight)
	}
	for _, m := range night.Stages {
		if y := rowOf(m.Type.Stage()); m.State == annotations.Candidate {
			s.fill(s.Axis.Band(m.Span(), y+s.px(2), y+s.px(4)), Mix(s.palette.Paper, s.palette.Automatic, 0.75))
		}
	}
	own := annotations.NewHypnogram(annotations.Values(slices.Clone(night.Stages[:len(night.Stages)*min(1, len(night.Second))])))
	for _, m := range night.Second { // only where it differs, so that both can be read
		if y := rowOf(m.Type.Stage()); own.At(m.Span().Middle()) != m.Type.Stage() {
			s.fill(s.Axis.Band(m.Span(), y-s.px(4), y-s.px(2)), s.palette.Second)
		}
	}
	var last *annotations.Mark
	for _, m := range night.Stages {
		if !m.State.Confirmed() {
			continue
		}
		y := rowOf(m.Type.Stage())
		band := s.Axis.Band(m.Span(), y-s.px(2), y+s.px(2))
		if last != nil && last.End() == m.Onset && last.Type != m.Type {
			s.fill(image.Rect(band.Min.X, rowOf(last.Type.Stage()), band.Min.X+s.px(1), y), Mix(s.palette.StrongGrid, s.palette.Faint, 0.4))
		}
		colour := s.palette.Stages[m.Type.Stage().DrawnAs()]
		if m.Type.Stage() == annotations.NREM { // in N2's row, but not in its colour
			colour = s.palette.Faint
		}
		s.fill(band, colour)
		last = m
	}
}

// drawProbabilities stacks each epoch's five in the stages' colours: a mixed column is a doubtful epoch.
func (s *Strip) drawProbabilities(night Night, box image.Rectangle) {
	s.label(i18n.T("Suggested"), (box.Min.Y+box.Max.Y)/2)
	drawn := 0
	for _, m := range night.Stages {
		band := s.Axis.Band(m.Span(), box.Min.Y, box.Min.Y)
		sum := float32(0)
		if band.Max.X == drawn || m.Probabilities == [5]float32{} {
			continue
		}
		for k, p := range m.Probabilities {
			sum += p
			band.Min.Y = band.Max.Y
			band.Max.Y = box.Min.Y + int(sum*float32(box.Dy())+0.5)
			s.fill(band, s.palette.Stages[k+1])
		}
		drawn = band.Max.X
	}
}

// columnOf returns which of n equal columns over the recording a pixel falls in.
func (s *Strip) columnOf(x, n int) int {
	return min(n-1, (x-s.Axis.Plot.Min.X)*n/s.Axis.Plot.Dx())
}

var heatTable = func() (table [256][3]uint8) {
	for i := range table {
		c := Heat(float64(i) / 255)
		table[i] = [3]uint8{c.R, c.G, c.B}
	}
	return table
}()

func (s *Strip) drawSpectrogram(o *Overview, box image.Rectangle) {
	if o == nil || len(o.Levels) == 0 || box.Empty() {
		return
	}
	s.label(o.Channel, (box.Min.Y+box.Max.Y)/2-s.px(6))
	s.label(fmt.Sprintf("0–%g Hz", o.TopHz), (box.Min.Y+box.Max.Y)/2+s.px(6))
	for x := box.Min.X; x < box.Max.X; x++ {
		levels := o.Levels[s.columnOf(x, len(o.Levels))]
		for y := box.Min.Y; y < box.Max.Y && len(levels) > 0; y++ {
			level := int(levels[(box.Max.Y-1-y)*len(levels)/box.Dy()] * 255)
			*(*[3]uint8)(s.img.Pix[s.img.PixOffset(x, y):]) = heatTable[max(0, min(255, level))]
		}
	}
}

func (s *Strip) drawSpO2(o *Overview, box image.Rectangle) {
	if o == nil || len(o.SpO2) == 0 || box.Empty() {
		return
	}
	lowest, _ := series.Range(o.SpO2)
	lowest = max(50, min(90, 5*math.Floor(lowest/5)))
	s.drawTrend(i18n.Tf("SpO2 %.0f–100 %%", lowest), o.SpO2, lowest, 100, recording.SpO2, box)
}

// drawTrend spreads some values evenly over the night.
func (s *Strip) drawTrend(name string, values []float64, lowest, highest float64, role recording.Role, box image.Rectangle) {
	s.label(name, (box.Min.Y+box.Max.Y)/2)
	var line stroke
	step := float64(box.Dx()) / float64(len(values))
	gain := -float64(box.Dy()-s.px(2)) / (highest - lowest)
	line.trace(values, step/2, step, float64(box.Max.Y-s.px(1))-gain*lowest, gain, box.Dx())
	line.paint(s.img, box, box.Min.X, s.scale, s.palette.Inks[roleInks[role]], make([]int32, s.img.Rect.Dy()+2))
}

func (s *Strip) drawBands(night Night, box image.Rectangle) {
	middle, style := (box.Min.Y+box.Max.Y)/2, textStyle{size: 8.5}
	s.label(night.BandsName, middle)
	for _, bar := range night.Bands {
		band := s.Axis.Band(bar.Span, box.Min.Y+s.px(1), box.Max.Y)
		band.Max.X -= s.px(1)
		s.fill(band, Mix(s.palette.Paper, s.palette.Accent, 0.35))
		if s.textWidth(bar.Label, style) < band.Dx()-s.px(2) {
			s.text(bar.Label, band.Min.X+s.px(2), middle+s.px(0.5), style, s.palette.Text, alignLeft)
		}
	}
}

func (n Night) hypnogramHeight() int {
	switch {
	case n.NoStages:
		return 0
	case n.Compact:
		return 45
	}
	return stripHypnogram
}

// drawPositions names each stretch that has room, which is the row's legend.
func (s *Strip) drawPositions(night Night, box image.Rectangle) {
	middle := (box.Min.Y + box.Max.Y) / 2
	style := textStyle{size: 8.5}
	s.label(i18n.T("Body position"), middle)
	for _, position := range annotations.PositionTypes {
		for _, span := range night.Positions[position] {
			band := s.Axis.Band(span, box.Min.Y+s.px(1), box.Max.Y)
			s.fill(band, Mix(s.palette.Paper, s.palette.OfType(position), 0.45))
			if name := TypeName(position); s.textWidth(name, style) < band.Dx()-s.px(4) {
				s.text(name, band.Min.X+s.px(2), middle+s.px(0.5), style, s.palette.Text, alignLeft)
			}
		}
	}
}

// oxygenHeight gives a home test's SpO2 the hypnogram's room.
func (n Night) oxygenHeight() int {
	if n.NoStages {
		return stripHypnogram
	}
	return stripSpO2
}
