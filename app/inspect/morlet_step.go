package inspect

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"gonum.org/v1/gonum/floats"

	"huso/analysis/dsp/pursuit"
	"huso/analysis/dsp/series"
	"huso/analysis/spindle"
	"huso/app/figure"
	"huso/internal/i18n"
	"huso/recording"
)

// Atom is a Morlet wave's shape. Its zero value is none.
type Atom struct {
	Frequency float64 // Hz
	Beta      float64 // 1/s
	Shift     float64 // ms from the zone's largest sample
}

// placed is an atom at the amplitude that best fits some target.
type placed struct {
	Atom
	amplitude      float64
	wave, envelope []float64
	left           float64 // ‖what it leaves‖ / ‖zone‖
}

// step is one step of one zone's pursuit.
type step struct {
	Morlet
	zone          spindle.Zone
	number, atoms int       // the zone's, and the atoms taken, from 1
	mode, target  []float64 // the zone, and what the earlier atoms leave of it
	winner        placed
	own           *placed // set by hand
}

func (m Morlet) stepOf(o Options) step {
	s := step{Morlet: m, number: max(0, min(len(m.Zones)-1, o.Zone)) + 1}
	s.zone = m.Zones[s.number-1]
	s.atoms = max(1, min(len(s.zone.Atoms), o.Atoms))
	s.mode = m.cut(m.Modes[m.Mode], s.zone.Span)
	s.target = slices.Clone(s.mode)
	if s.atoms > 1 {
		floats.Sub(s.target, s.zone.Steps[s.atoms-2])
	}
	s.winner = m.place(m.shapeOf(s.zone.Atoms[s.atoms-1]), s.mode, s.target)
	if o.Hand != (Atom{}) {
		s.own = new(m.place(o.Hand, s.mode, s.target))
	}
	return s
}

func (m Morlet) shapeOf(a pursuit.Atom) Atom {
	return Atom{a.Frequency, a.Beta, 1000 * float64(a.Shift) / m.Block.Rate}
}

func (m Morlet) place(a Atom, mode, target []float64) placed {
	p := placed{Atom: a}
	p.wave, p.envelope = pursuit.Wave(len(mode), float64(pursuit.Centre(mode))+a.Shift/1000*m.Block.Rate, a.Frequency, a.Beta, m.Block.Rate)
	p.amplitude = floats.Dot(p.wave, target) / (floats.Dot(p.wave, p.wave) + 1e-300)
	floats.Scale(p.amplitude, p.wave)
	floats.Scale(math.Abs(p.amplitude), p.envelope)
	p.left = floats.Distance(target, p.wave, 2) / floats.Norm(mode, 2)
	return p
}

func (s step) contest() string {
	text := i18n.Tf("Your atom leaves an error of %.3f, and the pursuit's %.3f.", s.own.left, s.winner.left)
	if s.own.left < s.winner.left-0.0005 {
		text += " " + i18n.T("You beat it: its dictionary is only a grid.")
	}
	return text
}

func (m Morlet) view() recording.Span { return m.Span.Widen(250 * time.Millisecond) }

func (m Morlet) timed(title, caption, unit string, all ...figure.Series) figure.Panel {
	limits := [2]float64{m.view().Start.Seconds(), m.view().End.Seconds()}
	return figure.Panel{Title: title, Caption: caption, XLabel: i18n.T("Time (s)"), YLabel: unit, X: limits, Series: all}
}

// waveLimits are the same at every step, so that the residual is seen to shrink.
func (m Morlet) waveLimits() [2]float64 {
	lo, hi := series.Range(m.cut(m.Modes[m.Mode], m.Span))
	return [2]float64{-1.25 * max(hi, -lo), 1.25 * max(hi, -lo)}
}

func atomSeries(name string, t []float64, p placed, colour figure.Colour) []figure.Series {
	below := floats.ScaleTo(make([]float64, len(t)), -1, p.envelope)
	return []figure.Series{
		{Name: name, X: t, Y: p.wave, Colour: colour},
		{X: t, Y: p.envelope, Colour: colour, Style: figure.Dashed},
		{X: t, Y: below, Colour: colour, Style: figure.Dashed},
	}
}

func (s step) fitPanel() figure.Panel {
	caption := i18n.T("An atom is a cosine under a Gaussian envelope; t0 is the zone's largest sample.")
	if len(s.Zones) > 1 {
		caption += " " + i18n.T("Click a zone to select it.")
	}
	panel := s.timed(i18n.Tf("The fit: zone %d of %d, atom %d", s.number, len(s.Zones), s.atoms), caption, "µV",
		figure.Series{Name: i18n.T("mode"), X: s.times(s.view()), Y: s.cut(s.Modes[s.Mode], s.view())})
	panel.Y, panel.Downward = s.waveLimits(), true
	for i, z := range s.Zones {
		if mode := s.cut(s.Modes[s.Mode], z.Span); i+1 != s.number {
			panel.Bands = append(panel.Bands, band(z.Span, figure.Faint))
			panel.Series = append(
				panel.Series,
				atomSeries("", s.times(z.Span), s.place(s.shapeOf(z.Atoms[0]), mode, mode), figure.Amber)...)
		}
	}
	t, shown := s.times(s.zone.Span), s.winner
	panel.Bands = append(panel.Bands, band(s.zone.Span, figure.Blue))
	if s.atoms > 1 {
		panel.Series = append(
			panel.Series,
			figure.Series{Name: i18n.Tf("all %d atoms", s.atoms), X: t, Y: s.zone.Steps[s.atoms-1], Colour: figure.Blue},
		)
	}
	panel.Series = append(panel.Series, atomSeries(i18n.T("the pursuit's atom"), t, s.winner, figure.Red)...)
	if s.own != nil {
		panel.Series = append(panel.Series, atomSeries(i18n.T("your atom"), t, *s.own, figure.Green)...)
		shown = *s.own
	}
	formula := fmt.Sprintf(
		"%.1f µV · exp(–(%.1f·τ)²) · cos(2π·%.2f·τ),  τ = t – t0 %+.0f ms",
		shown.amplitude,
		shown.Beta,
		shown.Frequency,
		0-shown.Shift,
	)
	panel.Footer = strings.ReplaceAll(formula, "-", "–")
	return panel
}

func (s step) dictionaryPanel() figure.Panel {
	m := new(pursuit.Pursuer).Map(s.mode, s.target, s.zone.Frequency, s.Block.Rate)
	edges := func(centres []float64) [2]float64 {
		half := (centres[1] - centres[0]) / 2
		return [2]float64{centres[0] - half, centres[len(centres)-1] + half}
	}
	panel := figure.Panel{
		Title:   i18n.T("The dictionary"),
		Caption: i18n.T("Each atom's correlation with what is left, at its best shift."),
		XLabel:  "f (Hz)",
		YLabel:  "β (1/s)",
		X:       edges(m.Frequencies),
		Y:       edges(m.Dampings),
		Heat:    &figure.Heat{Values: m.Correlations, High: 1, Unit: "|r|"},
	}
	frame := func(name string, a Atom, colour figure.Colour) figure.Series {
		const half = 0.25
		x := []float64{-half, half, half, -half, -half}
		y := []float64{-half, -half, half, half, -half}
		floats.AddConst(a.Frequency, x)
		floats.AddConst(a.Beta, y)
		return figure.Series{Name: name, X: x, Y: y, Colour: colour}
	}
	panel.Series = []figure.Series{
		frame(i18n.T("the winner"), s.winner.Atom, figure.Red),
		{X: []float64{s.winner.Frequency}, Y: []float64{s.winner.Beta}, Style: figure.Points, Colour: figure.Red},
	}
	if s.own != nil {
		panel.Series = append(panel.Series, frame(i18n.T("your atom"), s.own.Atom, figure.Green))
	}
	return panel
}

func (s step) residualPanel() figure.Panel {
	t := s.times(s.zone.Span)
	left := floats.SubTo(make([]float64, len(s.mode)), s.mode, s.zone.Steps[s.atoms-1])
	panel := s.timed(
		i18n.T("The residual"),
		"",
		"µV",
		figure.Series{
			Name:   i18n.T("before this atom"),
			X:      t,
			Y:      s.target,
			Colour: figure.Faint,
		},
		figure.Series{Name: i18n.T("after it"), X: t, Y: left, Colour: figure.Red},
	)
	panel.Y, panel.Downward = s.waveLimits(), true
	if s.own != nil {
		panel.Series = append(
			panel.Series,
			figure.Series{
				Name:   i18n.T("after yours"),
				X:      t,
				Y:      floats.SubTo(slices.Clone(left), s.target, s.own.wave),
				Colour: figure.Green,
			},
		)
	}
	return panel
}

func (s step) errorPanel() figure.Panel {
	errors := append([]float64{1}, s.zone.Errors...)
	count := figure.Steps(len(errors), 0, 1)
	panel := figure.Panel{
		Title:   i18n.Tf("Error %.2f after atom %d", errors[s.atoms], s.atoms),
		Caption: i18n.T("The pursuit stops once it is in the green."),
		XLabel:  i18n.T("Atoms"),
		YLabel:  i18n.T("Residual / zone"),
		Y:       [2]float64{0, 1},
		Bands:   []figure.Band{{To: s.Options.StopError, Level: true, Colour: figure.Green}},
		Series: []figure.Series{
			{X: count, Y: errors},
			{X: count[s.atoms:][:1], Y: errors[s.atoms:][:1], Style: figure.Points, Colour: figure.Red},
		},
	}
	for i := 0; i < len(count) && len(count) <= 6; i++ { // there is no half an atom
		panel.XNames = append(panel.XNames, strconv.Itoa(i))
	}
	return panel
}
