package viewer

import (
	"image/color"

	"huso/annotations"
	"huso/internal/i18n"
	"huso/recording"
)

// Inks are the colours that a trace can be given.
var Inks = []string{
	i18n.Later("ink"),
	i18n.Later("blue"),
	i18n.Later("green"),
	i18n.Later("rose"),
	i18n.Later("violet"),
	i18n.Later("teal"),
	i18n.Later("amber"),
}

// Palette is a theme's colours, all opaque.
type Palette struct {
	Paper, Margin     color.RGBA // behind the traces; behind their names
	Grid, StrongGrid  color.RGBA
	Text, Faint       color.RGBA
	Expert, Automatic color.RGBA // marks
	Second, Accent    color.RGBA // another scorer's marks; the selection
	Stages            [6]color.RGBA
	Inks              [7]color.RGBA // in the order of Inks
}

func rgb(v uint32) color.RGBA { return color.RGBA{uint8(v >> 16), uint8(v >> 8), uint8(v), 255} }

// The two themes.
var (
	Light = Palette{
		Paper:      rgb(0xfffefb),
		Margin:     rgb(0xf3f4f6),
		Grid:       rgb(0xeeeeec),
		StrongGrid: rgb(0xd6d8dc),
		Text:       rgb(0x1f2530),
		Faint:      rgb(0x69727f),
		Expert:     rgb(0xd62839),
		Automatic:  rgb(0x2b9be0),
		Second:     rgb(0xc77700),
		Accent:     rgb(0x3563d9),
		Stages:     [6]color.RGBA{rgb(0x69727f), rgb(0xd98e04), rgb(0x3aa6b9), rgb(0x3570c9), rgb(0x33318c), rgb(0xc2408f)},
		Inks:       [7]color.RGBA{rgb(0x161b24), rgb(0x1d4f9e), rgb(0x1e6b3c), rgb(0x9c3a52), rgb(0x61409e), rgb(0x0f6e78), rgb(0x94590a)},
	}
	Dark = Palette{
		Paper:      rgb(0x12151b),
		Margin:     rgb(0x1b1f27),
		Grid:       rgb(0x1d2129),
		StrongGrid: rgb(0x323844),
		Text:       rgb(0xe2e6ee),
		Faint:      rgb(0x929bab),
		Expert:     rgb(0xff5c69),
		Automatic:  rgb(0x6cc7ff),
		Second:     rgb(0xffb347),
		Accent:     rgb(0x7ba2ff),
		Stages:     [6]color.RGBA{rgb(0x929bab), rgb(0xf2b544), rgb(0x63d0dd), rgb(0x6099f0), rgb(0x918cff), rgb(0xf07cc0)},
		Inks:       [7]color.RGBA{rgb(0xdde3ec), rgb(0x93b8f5), rgb(0x88d1a0), rgb(0xe39aa9), rgb(0xbba4ee), rgb(0x76cdd4), rgb(0xe3b870)},
	}
)

var roleInks = map[recording.Role]int{
	recording.EOG: 1, recording.Chin: 2, recording.ECG: 3, recording.LegLeft: 4, recording.LegRight: 4, recording.Leg: 4,
	recording.Flow: 5, recording.Effort: 1, recording.Snore: 2, recording.SpO2: 6, recording.CO2: 4, recording.PAP: 1, recording.Pulse: 3,
}

func (p *Palette) inkOf(l Lane) color.RGBA {
	for i, name := range Inks {
		if name == l.Colour {
			return p.Inks[i]
		}
	}
	return p.Inks[roleInks[l.Source.Role]]
}

// OfState returns the colour of a mark in that state.
func (p *Palette) OfState(state annotations.State) color.RGBA {
	switch state {
	case annotations.Candidate:
		return p.Automatic
	case annotations.Rejected:
		return p.Faint
	default:
		return p.Expert
	}
}

// Mix returns a with a share of b mixed in.
func Mix(a, b color.RGBA, share float64) color.RGBA {
	mix := func(x, y uint8) uint8 { return uint8(float64(x) + share*(float64(y)-float64(x)) + 0.5) }
	return color.RGBA{mix(a.R, b.R), mix(a.G, b.G), mix(a.B, b.B), 255}
}

// From dark blue through teal to yellow, rising in lightness, so that it reads in grey too.
var heatStops = []color.RGBA{rgb(0x14123a), rgb(0x2c3f8f), rgb(0x1f7fa3), rgb(0x35b38a), rgb(0xb5d648), rgb(0xfff3a0)}

// Heat returns the colour of a level from 0 to 1 in a spectrogram.
func Heat(level float64) color.RGBA {
	if !(level > 0) {
		return heatStops[0]
	}
	position := min(level, 0.9999) * float64(len(heatStops)-1)
	return Mix(heatStops[int(position)], heatStops[int(position)+1], position-float64(int(position)))
}
